package finder

import (
	"context"
	"errors"

	"cidcheck/relational"
	"cidcheck/translate"
)

// Solve looks for an instance. Without a verdict it returns an error too, and whatever it has learnt.
func Solve(ctx context.Context, p *relational.Problem, opts Options) (Result, error) {
	s := newSearch(ctx, opts)
	posed := opts.posed(p)
	result, err := s.find(posed, shortest)
	if result.MayBeShorter && errors.Is(ctx.Err(), context.DeadlineExceeded) {
		// The time ran out on looking for a shorter witness, which must not cost the one that was found.
		ctx = context.WithoutCancel(ctx)
		s.ctx = ctx
	}
	if result.Verdict == Sat {
		err = s.finish(posed, &result)
		if err == nil {
			err = bringBack(ctx, result.Instance, p)
		}
		if err != nil {
			result = Result{}
		}
	}

	result.Certified = opts.Certify && result.Verdict == Unsat
	result.Stats = s.meter.stats()
	return result, err
}

// Consistent says whether the facts alone have an instance. It is quicker than Solve, since any length will do.
func Consistent(ctx context.Context, p *relational.Problem, opts Options) (Verdict, error) {
	facts := *p
	facts.Goal = relational.Formula{}
	opts.Likely = true
	result, err := newSearch(ctx, opts).findChecked(opts.posed(&facts), anyLength)
	return result.Verdict, err
}

// Find gives any one instance, with few tuples, or nil if there is none. Integers wrap around, whatever the options.
// It is what alloy.Options needs to unfold recursion.
func (o Options) Find(ctx context.Context, p *relational.Problem) (*relational.Instance, error) {
	o.NoOverflow = false
	s := newSearch(ctx, o)
	in, err := s.checked(p, anyLength)
	if in == nil {
		return nil, err
	}

	smaller, _, err := s.limited(minimiseConflicts).minimise(p, in, false)
	if errors.Is(err, ErrInternal) {
		return nil, err
	}
	return smaller, nil
}

// findChecked is find, with a witness that the evaluator has accepted.
func (s *search) findChecked(p *relational.Problem, want length) (Result, error) {
	result, err := s.find(p, want)
	if result.Verdict != Sat {
		return result, err
	}
	if _, err := s.verify(p, result.Instance); err != nil {
		return Result{}, err
	}
	return result, nil
}

// length says which witness is wanted.
type length bool

const (
	shortest  length = true
	anyLength length = false
)

// find answers a problem. Its witness has not been checked yet.
func (s *search) find(p *relational.Problem, want length) (Result, error) {
	plan, err := s.prepare(p)
	if isHigherOrder(err) {
		return s.findHigherOrder(p, want)
	}
	if err != nil {
		return Result{}, err
	}

	steps := stepsToSearch(p)
	small, err := s.inSmallScopes(p, plan, steps)
	if err != nil {
		return Result{}, err
	}
	if small == nil {
		main, rival := s.race(p, plan)
		result, err := s.unroll(main, steps, p.Steps.Temporal(), rival)
		if result.Verdict == Sat && want == shortest {
			return s.shorten(p, plan, result)
		}
		return result, err
	}

	result := Result{Verdict: Sat, Instance: small, States: steps.Min - 1}
	if want == shortest {
		return s.orShorter(plan, result) // More atoms may allow a shorter trace.
	}
	return result, nil
}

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

// checked returns an instance that the evaluator has accepted, or nil.
func (s *search) checked(p *relational.Problem, want length) (*relational.Instance, error) {
	result, err := s.findChecked(p, want)
	return result.Instance, err
}
