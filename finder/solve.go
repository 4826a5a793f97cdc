package finder

import (
	"context"
	"errors"

	"cidcheck/relational"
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

// checked returns an instance that the evaluator has accepted, or nil.
func (s *search) checked(p *relational.Problem, want length) (*relational.Instance, error) {
	result, err := s.findChecked(p, want)
	return result.Instance, err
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
