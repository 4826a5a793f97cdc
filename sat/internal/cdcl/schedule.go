package cdcl

// schedule says when each kind of upkeep is next due.
type schedule struct {
	reduce, rephase int64 // in conflicts
	upkeepTicks     int64
	cleanedUnits    int
	arrived         int
}

func (s *Solver) initSchedule() {
	s.schedule.reduce = s.interval(1000)
	s.schedule.rephase = s.interval(1000)
	s.restarts.turnEnd = s.interval(1000)
}

// interval is a number of conflicts, shortened in an eager solver.
func (s *Solver) interval(conflicts int64) int64 {
	if s.Eager {
		return 1 + conflicts/250
	}
	return conflicts
}

func (s *Solver) searchTicks() int64 { return s.ticks - s.schedule.upkeepTicks }

// maintain does whatever is due after a conflict.
func (s *Solver) maintain() {
	switch {
	case s.on(Stabilize) && s.turnIsOver():
		s.switchMode()
	case s.stats.Conflicts >= s.schedule.reduce:
		s.reduce()
	case s.on(Rephase) && s.stable && s.stats.Conflicts >= s.schedule.rephase:
		s.rephase()
	case s.restartDue():
		s.restart()
	}
}
