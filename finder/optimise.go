package finder

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"cidcheck/finder/internal/rewrite"
	"cidcheck/relational"
)

// Objective is a number that a witness is to make as small, or as large, as it can.
type Objective struct {
	// Value is taken in the first state, and does not wrap around. It may mention the goal's outermost existential
	// variables.
	Value    relational.Int
	Maximise bool
}

// Optimum is the answer to a problem with an objective.
type Optimum struct {
	Result     // its witness is the best that was found, and a shortest one of that value
	Value  int // that of the objective in the witness

	// Unproved is nil if no instance has a better value. Otherwise it is the error that ended the search for one.
	Unproved error
}

// Optimise is Solve for the best witness. It asks for ever better ones in strides that double, and once a question has
// no witness, halves the gap that is left.
func Optimise(ctx context.Context, p *relational.Problem, objective Objective, opts Options) (Optimum, error) {
	o, err := newOptimiser(p, objective, opts)
	if err != nil {
		return Optimum{}, err
	}
	best, err := o.solve(ctx, o.problem)
	if best.Verdict != Sat {
		return best, err
	}

	direction := -1
	if objective.Maximise {
		direction = 1
	}
	stride := 1
	room := o.roomBeyond(best.Value) // no instance is better than the best by more than room
	for room > 0 && best.Unproved == nil {
		step := min(stride, (room+1)/2)
		better, err := o.solve(ctx, o.reaching(best.Value+direction*step))
		switch {
		case errors.Is(err, ErrInternal), errors.Is(err, errNoValue):
			return Optimum{}, err
		case better.Verdict == Unsat:
			room = step - 1
		case better.Verdict == Unknown:
			best.Unproved = err
		case direction*(better.Value-best.Value) < step:
			return Optimum{}, fmt.Errorf("%w: a witness misses the value that was asked of it", ErrInternal)
		default:
			room -= direction * (better.Value - best.Value)
			best = better
			stride *= 2
		}
	}
	best.Stats = o.stats
	return best, nil
}

var errNoValue = errors.New("the objective has no value in a witness: it divides by zero, or needs a larger Int scope")

// optimiser asks the questions of one optimisation.
type optimiser struct {
	Objective
	given   *relational.Problem
	problem *relational.Problem // the given one, with wider arithmetic if the objective needs it
	opts    Options
	stats   Stats // of all the questions so far
}

func newOptimiser(p *relational.Problem, objective Objective, opts Options) (*optimiser, error) {
	problem := *p
	if problem.Goal.Node == nil {
		problem.Goal = relational.True()
	}
	o := &optimiser{Objective: objective, given: p, problem: &problem, opts: opts}

	asked := o.reaching(0)
	if asked.Goal.Node == nil {
		return nil, errors.New("the objective mentions variables that the goal does not choose together")
	}
	if err := asked.Validate(); err != nil {
		return nil, err
	}

	// A count can be compared as it is. Other arithmetic gets more bits, in which the problem's own still wraps around.
	measured := o.Value.Equal(o.Value)
	alone := &relational.Problem{Bounds: p.Bounds, Goal: measured}
	if o.counted().Node != nil || !rewrite.OverflowsOf(alone).Any() {
		return o, nil
	}
	if !opts.NoOverflow {
		o.problem = rewrite.WithPlainShifts(o.problem)
	}
	overflows := rewrite.OverflowsOf(o.reaching(0))
	exact, wrapping := overflows.Exact(), overflows.Wrapping()
	o.Value = relational.Int{Node: exact(measured).Args()[0]}
	o.opts.KeepHarmless = false
	o.problem = widened(o.problem, func(f relational.Formula) relational.Formula {
		if opts.NoOverflow && exact(f) != wrapping(f) {
			return relational.And(exact(f), wrapping(f))
		}
		return wrapping(f)
	})
	return o, nil
}

// counted is the expression of an objective that is a plain count, and otherwise the zero one.
func (o *optimiser) counted() relational.Expr {
	if o.Value.Node == nil || o.Value.Op() != relational.OpCount {
		return relational.Expr{}
	}
	return relational.Expr{Node: o.Value.Args()[0]}
}

// roomBeyond is how far the arithmetic lets the objective improve on a value.
func (o *optimiser) roomBeyond(value int) int {
	largest := 1<<(o.problem.Bounds.Universe().ArithmeticWidth()-1) - 1
	least := ^largest
	if o.counted().Node != nil {
		least, largest = 0, 1<<(exactWidth-1)-1
	}
	if o.Maximise {
		return largest - value
	}
	return value - least
}

// reaching is the problem whose instances have a value, or a better one.
func (o *optimiser) reaching(value int) *relational.Problem {
	var reached relational.Formula
	switch counted := o.counted(); {
	case counted.Node != nil && o.Maximise:
		reached = counted.AtLeast(value)
	case counted.Node != nil:
		reached = counted.AtMost(value)
	case o.Maximise:
		reached = relational.Number(value).LessOrEqual(o.Value)
	default:
		reached = o.Value.LessOrEqual(relational.Number(value))
	}

	p := *o.problem
	p.Goal = rewrite.Constrain(p.Goal, reached)
	return &p
}

// solve answers one question within the work that is left, and makes its witness one of the given problem.
func (o *optimiser) solve(ctx context.Context, p *relational.Problem) (found Optimum, err error) {
	opts := o.opts
	if opts.MaxWork > 0 {
		opts.MaxWork = max(opts.MaxWork-o.stats.Work, 1)
	}
	found.Result, err = Solve(ctx, p, opts)
	o.stats.add(found.Stats)
	if found.Verdict != Sat {
		return found, err
	}

	in := found.Instance
	found.Value, err = o.valueIn(ctx, in)
	if err == nil && in.Universe != o.given.Bounds.Universe() {
		in.Universe = o.given.Bounds.Universe()
		found.Overflow, err = newSearch(ctx, Options{}).verify(o.given, in)
		found.Overflow = found.Overflow && !opts.NoOverflow // it has been shown to be harmless
	}
	if err != nil {
		return Optimum{}, err
	}
	return found, nil
}

// valueIn evaluates the objective, with the values that the witness gives the goal's variables.
func (o *optimiser) valueIn(ctx context.Context, in *relational.Instance) (int, error) {
	evaluator, bindings := relational.NewEvaluator(ctx, in), slices.Concat(in.Choices, in.Skolems)
	if counted := o.counted(); counted.Node != nil {
		tuples, err := evaluator.Tuples(counted, 0, bindings...)
		return tuples.Len(), err
	}

	evaluator.NoOverflow = true
	value, err := evaluator.Number(o.Value, 0, bindings...)
	if errors.Is(err, relational.ErrOverflow) {
		return 0, errNoValue
	}
	return value, err
}
