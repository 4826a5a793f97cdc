package finder

import (
	"cidcheck/relational"
	"cidcheck/translate"
)

// Symmetry breaking shortens refutations, but leaves one witness of each kind, and can make that far harder to find.
// So a hard static problem is searched both with and without it.

// manyInterchangeable is the number of atoms from which keeping them sorted gets in the way of finding a witness:
// each one that the solver adds or changes moves others.
const manyInterchangeable = 6

// race returns the plan for the main search, and a side search on the other plan, or nil.
func (s *search) race(p *relational.Problem, plan *translate.Plan) (*translate.Plan, *sideSearch) {
	canTakeTurns := s.opts.Solver == "" && s.conflicts == nil
	if p.Steps.Temporal() || s.opts.NoSymmetry || !canTakeTurns || !s.uses(unbrokenSymmetry) {
		return plan, nil
	}

	// Atoms that need not exist are mostly records, which a witness makes up one by one as it needs them.
	switch all, optional := plan.Interchangeable(); {
	case s.opts.Likely && optional >= manyInterchangeable:
		return plan.Unbroken(), s.startRival(plan, 2)
	case s.opts.Likely && all >= manyInterchangeable:
		return plan, s.startRival(plan.Unbroken(), 1)
	}
	return plan, s.startRival(plan.Unbroken(), 10)
}

// startRival returns a side search that answers a static plan, and gets one part of work for so many of the main one.
func (s *search) startRival(plan *translate.Plan, ratio int64) *sideSearch {
	const headStart, perTranslation = 200_000, 3
	begun := s.meter.work
	return newSideSearch(ratio, func(side *sideSearch) error {
		// Its clauses are paid for in advance, so that an easy problem never starts it. Those of the main search,
		// which may still be growing, say what they cost.
		for {
			translated := s.meter.work - begun - ratio*side.allowed
			side.spent = headStart + perTranslation*translated
			if side.spent < side.allowed {
				break
			}
			if err := side.pause(); err != nil {
				return err
			}
		}
		return s.answerOnTheSide(plan, side)
	})
}

// answerOnTheSide returns a *foundElsewhere if it finds a witness, and errProved if there is none.
func (s *search) answerOnTheSide(plan *translate.Plan, side *sideSearch) error {
	v, err := s.newSolver()
	if err != nil {
		return err
	}
	side.adopt(v)

	s.meter.enter("translate", 0)
	encoding := plan.EncodeLazily(v.Solver)
	closed, err := encoding.Lasso(s.ctx, 1, true)
	if err != nil {
		return err
	}
	v.Add(closed)

	s.meter.enter("solve", 0)
	found, err := v.satisfiableWhole(encoding)
	if err != nil {
		return err
	}
	if !found {
		return errProved
	}
	instance, err := encoding.Instance(s.ctx)
	if err != nil {
		return err
	}
	return &foundElsewhere{instance}
}
