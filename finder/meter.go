package finder

import (
	"slices"
	"time"
)

// meter charges time to the current phase, and tells the caller of each new one.
type meter struct {
	progress           func(Progress)
	phases             []Phase
	current            int
	since              time.Time
	variables, clauses int
	conflicts          int64
}

func (m *meter) enter(phase string, states int) {
	m.charge()
	m.current = slices.IndexFunc(m.phases, func(p Phase) bool { return p.Name == phase })
	if m.current < 0 {
		m.current, m.phases = len(m.phases), append(m.phases, Phase{Name: phase})
	}
	if m.progress != nil {
		m.progress(Progress{phase, states})
	}
}

func (m *meter) charge() {
	now := time.Now()
	if m.phases != nil {
		m.phases[m.current].Time += now.Sub(m.since)
	}
	m.since = now
}

// size records a CNF's size, if it is the largest yet.
func (m *meter) size(variables, clauses int) {
	if clauses > m.clauses {
		m.variables, m.clauses = variables, clauses
	}
}

func (m *meter) stats() Stats {
	m.charge()
	return Stats{Variables: m.variables, Clauses: m.clauses, Conflicts: m.conflicts, Phases: m.phases}
}
