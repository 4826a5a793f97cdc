package cdcl

import (
	"context"
	"math"
)

// Solve searches for a model in which the assumptions hold. It returns Unknown when the context
// ends or the budget is spent, and a later call goes on from there.
func (s *Solver) Solve(ctx context.Context, assumptions []int32) Result {
	s.ctx = ctx
	s.extension.forgetModel()
	s.pose(assumptions)
	if s.cancelled() || !s.absorbInput() || !s.restoreWatches() {
		return Unknown
	}
	limit := int64(math.MaxInt64)
	if s.budget > 0 {
		limit = s.stats.Conflicts + min(s.budget, limit-s.stats.Conflicts)
	}
	defer s.pauseHelpers()
	result := s.search(limit)
	if result != Unknown {
		s.team.openSince = s.searchTicks()
	}
	return result
}

// pollTicks is the work between two looks at the context and the helpers, well under a millisecond.
const pollTicks = 10_000

func (s *Solver) search(conflictLimit int64) Result {
	nextPoll, conflicts := s.ticks+s.interval(pollTicks), s.stats.Conflicts
	for !s.refuted {
		if conflict := s.propagate(); conflict != noRef {
			if s.level() == 0 {
				s.refute()
			} else {
				s.analyze(conflict)
			}
			continue
		}
		switch {
		case s.stats.Conflicts != conflicts:
			conflicts = s.stats.Conflicts
			s.maintain()
			if !s.restoreWatches() {
				return Unknown
			}
		case s.stats.Conflicts >= conflictLimit:
			return Unknown
		case s.ticks >= nextPoll:
			nextPoll = s.ticks + s.interval(pollTicks)
			if s.cancelled() {
				return Unknown
			}
			if s.pollTeam() {
				return Unsat
			}
		case s.level() < s.question.levels():
			if !s.assume() {
				return Unsat
			}
		case !s.decide():
			return Sat
		}
	}
	return Unsat
}
