package relational

import "fmt"

// State gives each relation its value at one moment. Static relations are in every state.
type State map[*Relation]TupleSet

// Instance is an infinite trace in the shape of a lasso: after the last state comes States[Loop] again.
// An instance of a static problem has one state.
//
// Invariant: 0 <= Loop < len(States), and a static relation has the same value in each state. [Instance.Within]
// checks that.
type Instance struct {
	Universe *Universe
	States   []State
	Loop     int

	// Skolems are the values of the outermost existential variables, those of a negated "all" included.
	Skolems []Binding

	// Choices are further values that the search gave to higher-order variables. The evaluator tries them, and
	// the skolems, where it cannot try every subset.
	Choices []Binding

	// Decider, if not nil, is what the evaluator asks about each quantifier over sets or relations. A search sets it
	// where the problem has one that no choice settles.
	Decider Decider
}

// Binding is a variable's value.
type Binding struct {
	Var   *Variable
	Value TupleSet
}

// Index gives the index in States of the state at a position of the infinite trace.
func (in *Instance) Index(position int) int {
	if position < len(in.States) {
		return position
	}
	return in.Loop + (position-in.Loop)%(len(in.States)-in.Loop)
}

// At gives the state at a position of the infinite trace.
func (in *Instance) At(position int) State { return in.States[in.Index(position)] }

// Within returns an error unless the instance keeps to the problem's bounds and steps.
func (in *Instance) Within(p *Problem) error {
	n := len(in.States)
	if n < max(p.Steps.Min, 1) || n > max(p.Steps.Max, 1) || in.Loop < 0 || in.Loop >= n {
		return fmt.Errorf("a lasso of %d states that loops to state %d is out of bounds", n, in.Loop)
	}

	for _, r := range p.Bounds.relations {
		for i, state := range in.States {
			value := state[r]
			if i > 0 && !r.changes {
				if !value.Equal(in.States[0][r]) {
					return fmt.Errorf("static relation %s changes in state %d", r.name, i)
				}
			} else if !p.Bounds.Lower(r).SubsetOf(value) || !value.SubsetOf(p.Bounds.Upper(r)) {
				return fmt.Errorf("relation %s is out of bounds in state %d", r.name, i)
			}
		}
	}
	return nil
}
