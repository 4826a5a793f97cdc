package finder

import (
	"errors"
	"fmt"

	"cidcheck/relational"
)

// strictWork is what the evaluator spends on showing that a witness holds whatever its overflows give, before it asks
// whether the witness holds at all. The second question then says how much more the first one is worth.
const strictWork = 100_000

// verify has the evaluator check a witness, and says whether it may depend on an integer overflow.
// No allowance of work cuts the check short.
func (s *search) verify(p *relational.Problem, in *relational.Instance) (overflows bool, err error) {
	s.meter.enter("evaluate", 0)
	if err := in.Within(p); err != nil {
		return false, fmt.Errorf("%w: %w", ErrInternal, err)
	}

	if in.Decider != nil {
		return s.verifyHigherOrder(p, in)
	}

	whole := p.Formula()
	strict, wrapping := relational.NewEvaluator(s.ctx, in), relational.NewEvaluator(s.ctx, in)
	defer func() { s.meter.work += workPerEvaluation * (strict.Work() + wrapping.Work()) }()
	strict.NoOverflow = true
	if !s.opts.NoOverflow && computes(whole) {
		strict.MaxWork = strictWork
	}

	holds, err := strict.Holds(whole, 0)
	gaveUp := errors.Is(err, relational.ErrWork)
	if isIndefinite(err) && !s.opts.NoOverflow {
		overflows = true
		holds, err = wrapping.Holds(whole, 0)
	}
	if isIndefinite(err) || err == nil && !holds {
		return false, fmt.Errorf("%w: the evaluator rejects the witness that the solver found", ErrInternal)
	}

	if gaveUp && err == nil {
		strict.MaxWork += 4 * wrapping.Work()
		holdsOutright, _ := strict.Holds(whole, 0)
		overflows = !holdsOutright
	}
	return overflows, err
}

// computes reports whether a formula has an integer in it.
func computes(f relational.Formula) (found bool) {
	f.Walk(func(n *relational.Node) { found = found || n.Op().IsInt() })
	return found
}

// evaluatorOf returns an evaluator that treats overflow as the search does.
func (s *search) evaluatorOf(in *relational.Instance) *relational.Evaluator {
	evaluator := relational.NewEvaluator(s.ctx, in)
	evaluator.NoOverflow = s.opts.NoOverflow
	return evaluator
}

// satisfies evaluates a formula. One that has no certain value does not hold.
func (s *search) satisfies(in *relational.Instance, f relational.Formula) (bool, error) {
	holds, err := s.evaluatorOf(in).Holds(f, 0)
	if isIndefinite(err) {
		return false, nil
	}
	return holds, err
}

// isIndefinite reports whether the evaluator found a formula to be neither true nor false, or gave up.
func isIndefinite(err error) bool {
	return errors.Is(err, relational.ErrOverflow) || errors.Is(err, relational.ErrHigherOrder) ||
		errors.Is(err, relational.ErrWork)
}

// improvementWork is what each improvement of a witness may cost, beyond a share of what finding it did.
const improvementWork = 1_000_000

// finish checks a witness, and improves it where that is cheap. Running out of time on an improvement keeps the
// witness, so of their errors only an internal one counts.
func (s *search) finish(p *relational.Problem, result *Result) (err error) {
	result.Overflow, err = s.verify(p, result.Instance)
	if err != nil {
		return err
	}

	found := s.meter.work
	if result.Overflow {
		exact, err := s.within(improvementWork+found).withoutOverflow(p, stepsOf(result.Instance))
		if errors.Is(err, ErrInternal) {
			return err
		}
		result.OnlyOverflow = exact.Verdict == Unsat
		if exact.Verdict == Sat {
			result.Instance, result.Overflow = exact.Instance, false
		}
	}

	if s.opts.Minimal {
		trial := s.within(2*improvementWork + found).limited(minimiseConflicts)
		smaller, minimal, err := trial.minimise(p, result.Instance, !result.Overflow)
		if errors.Is(err, ErrInternal) {
			return err
		}
		result.Instance, result.Minimal = smaller, minimal
	}

	s.meter.enter("evaluate", 0)
	return nameSkolems(s.ctx, p, result.Instance, (improvementWork+found)/workPerEvaluation)
}

// withoutOverflow looks for a checked witness that depends on no overflow.
func (s *search) withoutOverflow(p *relational.Problem, steps relational.Steps) (Result, error) {
	trial := *s
	trial.opts.NoOverflow = true
	trial.opts.Certify = false
	trial.opts.without |= prefixes | unbrokenSymmetry

	exact := *p
	exact.Steps = steps
	return trial.findChecked(&exact, anyLength)
}
