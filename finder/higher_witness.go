package finder

import (
	"errors"
	"fmt"
	"slices"

	"cidcheck/finder/internal/rewrite"
	"cidcheck/relational"
)

// Questions about one instance of a higher-order problem.

// ErrSetOverflow marks a search under [Options.NoOverflow] whose witness holds only if numbers wrap around for some
// value of a higher-order variable. It wraps [ErrUndecided].
var ErrSetOverflow = fmt.Errorf("%w: an integer overflows within a quantifier over all sets", ErrUndecided)

// questionAbout is a problem whose goal says that f holds in a state of a given instance, under some bindings.
func questionAbout(
	in *relational.Instance, f relational.Formula, state int, bindings []relational.Binding,
) *relational.Problem {
	p := &relational.Problem{Bounds: relational.NewBounds(in.Universe)}
	for _, b := range bindings {
		value := relational.NewRelation(b.Var.Name(), b.Var.Arity())
		p.Bounds.Exact(value, b.Value)
		f = rewrite.Bind(f, b.Var, value.Expr)
	}

	var changing []*relational.Relation
	spansStates := false
	f.Walk(func(n *relational.Node) {
		spansStates = spansStates || n.Op().IsTemporal()
		if r := n.Relation(); r != nil && !p.Bounds.Has(r) {
			p.Bounds.Exact(r, in.At(state)[r])
			if r.Changes() {
				changing = append(changing, r)
			}
		}
	})
	p.Goal = f
	if !spansStates {
		return p
	}

	for _, r := range changing {
		lower, upper := in.States[0][r], in.States[0][r]
		for _, later := range in.States[1:] {
			lower, upper = lower.Intersect(later[r]), upper.Union(later[r])
		}
		p.Bounds.Bound(r, lower, upper)
	}
	p.Steps = stepsOf(in)
	p.Facts = []relational.Formula{alongTrace(in, changing, relational.Expr.Equal)}
	p.Goal = rewrite.Later(f, state)
	return p
}

// alongTrace compares each relation, at every position of a lasso as long as the instance, with its value there.
//
// Two lassos of n states that agree at the first 3n positions agree at all: both repeat from position n on, and then
// for as long as their periods together.
func alongTrace(
	in *relational.Instance, relations []*relational.Relation,
	compare func(r, value relational.Expr) relational.Formula,
) relational.Formula {
	positions := 3 * len(in.States)
	if len(in.States) == 1 {
		positions = 1
	}

	var later []relational.Formula
	for position := positions - 1; ; position-- {
		for _, r := range relations {
			later = append(later, compare(r.Expr, constantOf(r, in.At(position)[r])))
		}
		if position == 0 {
			return relational.And(later...)
		}
		later = []relational.Formula{relational.And(later...).After()}
	}
}

// enumerationWork is what the evaluator may spend on going through the values of higher-order variables by itself.
const enumerationWork = 2_000_000

// verifyHigherOrder is verify for a witness that has a decider. The evaluator does without that where it can.
func (s *search) verifyHigherOrder(p *relational.Problem, in *relational.Instance) (overflows bool, err error) {
	evaluate := func(in *relational.Instance, noOverflow bool, maxWork int64) (bool, error) {
		evaluator := relational.NewEvaluator(s.ctx, in)
		evaluator.NoOverflow, evaluator.MaxWork = noOverflow, maxWork
		defer func() { s.meter.work += workPerEvaluation * evaluator.Work() }()
		return evaluator.Holds(p.Formula(), 0)
	}

	alone := *in
	alone.Decider = nil
	holds, err := evaluate(&alone, true, enumerationWork)
	if isIndefinite(err) && !errors.Is(err, relational.ErrOverflow) {
		holds, err = evaluate(in, true, 0)
	}
	overflows = errors.Is(err, relational.ErrOverflow)
	if overflows && s.opts.NoOverflow {
		return false, ErrSetOverflow
	}
	if overflows {
		holds, err = evaluate(in, false, 0)
	}

	if err == nil && !holds {
		err = fmt.Errorf("%w: the evaluator rejects the witness that refinement found", ErrInternal)
	}
	return overflows, err
}

// minimiseHigherOrder is minimise for a witness that has a decider.
func (s *search) minimiseHigherOrder(
	p *relational.Problem, in *relational.Instance, noOverflow bool,
) (smallest *relational.Instance, minimal bool, err error) {
	trial := *s
	trial.opts.NoOverflow = noOverflow
	trial.opts.Certify = false
	trial.opts.Solver = ""
	r := &refinement{search: &trial}
	open := slices.DeleteFunc(slices.Clone(p.Bounds.Relations()), p.Bounds.IsFixed)

	for {
		within := &relational.Problem{Bounds: boundsWithin(p.Bounds, in), Goal: p.Goal, Steps: stepsOf(in)}
		within.Facts = append(slices.Clip(p.Facts),
			alongTrace(in, open, relational.Expr.In), alongTrace(in, open, relational.Expr.Equal).Not())
		result, err := r.refine(within, anyLength)
		if result.Verdict == Sat {
			_, err = trial.verify(p, result.Instance)
		}

		switch {
		case errors.Is(err, ErrInternal):
			return in, false, err
		case err != nil || result.Verdict == Unsat:
			return in, err == nil, nil
		}
		in = result.Instance
	}
}
