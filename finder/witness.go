package finder

import (
	"errors"
	"fmt"

	"cidcheck/relational"
)

// verify has the evaluator check a witness, and says whether it depends on an integer overflow.
func (s *search) verify(p *relational.Problem, in *relational.Instance) (overflows bool, err error) {
	s.meter.enter("evaluate", 0)
	if err := in.Within(p); err != nil {
		return false, fmt.Errorf("%w: %w", ErrInternal, err)
	}
	strict := relational.NewEvaluator(s.ctx, in)
	strict.NoOverflow = true
	holds, err := strict.Holds(p.Formula(), 0)
	if isDoubt(err) && !s.opts.NoOverflow {
		overflows = true
		holds, err = relational.NewEvaluator(s.ctx, in).Holds(p.Formula(), 0)
	}
	if isDoubt(err) || err == nil && !holds {
		err = fmt.Errorf("%w: the evaluator rejects the witness that the solver found", ErrInternal)
	}
	return overflows, err
}

func isDoubt(err error) bool {
	return errors.Is(err, relational.ErrOverflow) || errors.Is(err, relational.ErrHigherOrder)
}

// overflowConflicts is the work spent on finding a witness without overflow in place of one with.
const overflowConflicts = 10_000

// finish checks a witness, and improves it where that is cheap. Running out of time on an improvement keeps the witness.
func (s *search) finish(p *relational.Problem, result *Result) (err error) {
	if result.Overflow, err = s.verify(p, result.Instance); err != nil {
		return err
	}
	if result.Overflow {
		exact, trial := *p, s.limited(overflowConflicts)
		exact.Steps.Min, exact.Steps.Max = len(result.Instance.States), len(result.Instance.States)
		trial.opts.NoOverflow, trial.opts.Certify, trial.opts.without = true, false, trial.opts.without|prefixes
		other, err := trial.find(&exact, anyLength)
		if other.Verdict == Sat {
			if _, err = trial.verify(p, other.Instance); err == nil {
				result.Instance, result.Overflow = other.Instance, false
			}
		}
		if errors.Is(err, ErrInternal) {
			return err
		}
	}
	if s.opts.Minimal {
		smaller, minimal, err := s.limited(minimiseConflicts).minimise(p, result.Instance, !result.Overflow)
		if errors.Is(err, ErrInternal) {
			return err
		}
		result.Instance, result.Minimal = smaller, minimal
	}
	s.meter.enter("evaluate", 0)
	return nameSkolems(s.ctx, p, result.Instance)
}
