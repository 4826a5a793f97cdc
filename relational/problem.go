package relational

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Unbounded as Steps.Max allows traces of any length.
const Unbounded = math.MaxInt32

// Steps bounds the number of states of a lasso. The zero value means one state: a static problem.
type Steps struct{ Min, Max int }

// Temporal reports whether the steps are those of traces, and not of a static problem.
func (s Steps) Temporal() bool { return s != Steps{} }

// Problem asks for an instance within the bounds in whose first state the facts and the goal hold.
type Problem struct {
	Bounds *Bounds
	Facts  []Formula
	Goal   Formula // what is sought, such as a negated assertion; the zero value means true
	Steps  Steps
}

// Formula is the conjunction of the facts and the goal.
func (p *Problem) Formula() Formula {
	if p.Goal.Node == nil {
		return And(p.Facts...)
	}
	return And(append(slices.Clip(p.Facts), p.Goal)...)
}

// Validate reports a misused builder, a free variable, a relation without bounds, or bounds that make no sense.
func (p *Problem) Validate() error {
	if p.Bounds == nil || p.Bounds.universe == nil {
		return errors.New("the problem has no bounds")
	}
	if p.Steps.Min < 0 || p.Steps.Max < p.Steps.Min {
		return fmt.Errorf("%d..%d steps is an empty range", p.Steps.Min, p.Steps.Max)
	}
	if err := p.Bounds.validate(); err != nil {
		return err
	}

	f := p.Formula()
	if f.err != nil {
		return f.err
	}
	if len(f.free) > 0 {
		return fmt.Errorf("variable %s is not bound", f.free[0].name)
	}

	var err error
	f.Walk(func(n *Node) {
		if n.op == OpRelation && !p.Bounds.Has(n.relation) {
			err = fmt.Errorf("relation %s has no bounds", n.relation.name)
		} else if !p.Bounds.universe.holds(n.Tuples()) {
			err = errors.New("a constant reaches outside the universe")
		}
	})
	return err
}
