package finder

import (
	"slices"
	"time"
)

// meter charges time to the current phase, and tells the caller of each new one.
type meter struct {
	progress           func(Progress)
	phases             []Phase
	current            int // the index in phases of the one that has run since the last charge
	since              time.Time
	variables, clauses int
	conflicts, work    int64
}

// enter starts a phase, or goes back to it.
func (m *meter) enter(phase string, states int) {
	m.switchTo(phase)
	if m.progress != nil {
		m.progress(Progress{phase, states})
	}
}

// interrupt charges time to another phase until resume is called, and does not tell the caller.
func (m *meter) interrupt(phase string) (resume func()) {
	outer := m.current
	m.switchTo(phase)
	return func() {
		m.charge()
		m.current = outer
	}
}

func (m *meter) switchTo(phase string) {
	m.charge()
	m.current = slices.IndexFunc(m.phases, func(p Phase) bool { return p.Name == phase })
	if m.current < 0 {
		m.current = len(m.phases)
		m.phases = append(m.phases, Phase{Name: phase})
	}
}

// charge adds the time since the last call to the current phase.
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
	return Stats{Variables: m.variables, Clauses: m.clauses, Conflicts: m.conflicts, Phases: m.phases, Work: m.work}
}

// add counts another search in. The size is that of the larger one.
func (s *Stats) add(other Stats) {
	s.Variables = max(s.Variables, other.Variables)
	s.Clauses = max(s.Clauses, other.Clauses)
	s.Conflicts += other.Conflicts
	s.Work += other.Work
	for _, phase := range other.Phases {
		if i := slices.IndexFunc(s.Phases, func(p Phase) bool { return p.Name == phase.Name }); i >= 0 {
			s.Phases[i].Time += phase.Time
		} else {
			s.Phases = append(s.Phases, phase)
		}
	}
}
