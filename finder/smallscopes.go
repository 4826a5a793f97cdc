package finder

import (
	"errors"

	"cidcheck/relational"
	"cidcheck/translate"
)

const (
	// A scope is tried first only if the problem has this many open tuples, and so many times those of that scope.
	minTuplesToShrink = 300
	shrinkRatio       = 4

	smallScopeConflicts = 1500
	smallScopeSteps     = 32
)

// inSmallScopes spends a little work on the problem with fewer atoms, since most flaws need only a few.
// It returns nil if it finds no witness.
func (s *search) inSmallScopes(
	p *relational.Problem, plan *translate.Plan, steps relational.Steps,
) (*relational.Instance, error) {
	full := openTuples(plan.Bounds())
	if !s.uses(smallScopes) || full < minTuplesToShrink || s.opts.Solver != "" {
		return nil, nil
	}

	steps.Max = min(steps.Max, steps.Min+smallScopeSteps)
	tried := -1
	for atoms := 2; ; atoms *= 2 {
		small := *p
		small.Bounds = plan.Shrink(atoms)
		size := openTuples(small.Bounds)
		if size*shrinkRatio > full || size == tried {
			return nil, nil
		}
		tried = size

		trial := s.limited(smallScopeConflicts)
		trial.opts.Certify = false
		smallPlan, err := trial.prepare(&small)
		if err != nil {
			return nil, err
		}

		result, err := trial.unroll(smallPlan, steps, false, nil)
		if errors.Is(err, errBudget) {
			return nil, nil
		}
		if result.Verdict != Unsat {
			return result.Instance, err
		}
	}
}

// openTuples counts the tuples that the bounds leave to the solver, in one state.
func openTuples(b *relational.Bounds) (n int) {
	for _, r := range b.Relations() {
		n += b.Upper(r).Len() - b.Lower(r).Len()
	}
	return n
}
