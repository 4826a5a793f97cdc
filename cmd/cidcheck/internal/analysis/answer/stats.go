package answer

import (
	"math"
	"time"
)

// seconds rounds to microseconds, which keeps the JSON short.
func seconds(d time.Duration) float64 { return math.Round(d.Seconds()*1e6) / 1e6 }

// recordPhase notes under --stats that a phase, which began at start, has ended.
func (j *job) recordPhase(name string, start time.Time) {
	if !j.options.Stats {
		return
	}
	if j.result.Stats == nil {
		j.result.Stats = &Stats{Atoms: j.query.Resolved.Universe.Size()}
	}
	j.result.Stats.Phases = append(j.result.Stats.Phases, Phase{name, seconds(time.Since(start))})
}

func (j *job) recordStats() {
	stats := j.found.Stats
	j.result.Variables, j.result.Clauses = stats.Variables, stats.Clauses
	if j.options.Stats {
		j.result.Stats.Conflicts = stats.Conflicts
		for _, phase := range stats.Phases {
			j.result.Stats.Phases = append(j.result.Stats.Phases, Phase{phase.Name, seconds(phase.Time)})
		}
	}
}
