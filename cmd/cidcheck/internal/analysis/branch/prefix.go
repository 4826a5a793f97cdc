package branch

import (
	"slices"

	"cidcheck/relational"
)

// following gives the command's problem, held to the configuration of a trace and to its first so many states.
func (s Search) following(from *Trace, kept int) *relational.Problem {
	p := *s.Query.Problem
	p.Bounds = p.Bounds.Clone()
	for _, r := range p.Bounds.Relations() {
		if !r.Changes() {
			p.Bounds.Exact(r, from.States[0][r])
		}
	}

	p.Facts = slices.Clone(p.Facts)
	for state := range kept {
		p.Facts = append(p.Facts, at(state, s.is(from.At(state))))
	}

	// A shorter lasso could hold the state that follows in a later turn of its loop, where no stepper reaches it.
	p.Steps.Min = max(p.Steps.Min, min(kept+1, p.Steps.Max))
	return &p
}

// unseen says that after the kept states comes none that follows them in a trace that has been seen.
func (s Search) unseen(from *Trace, kept int) relational.Formula {
	var seen []relational.Formula
	for _, other := range append([]*relational.Instance{from.Instance}, s.Seen...) {
		if s.agree(from.Instance, other, kept) {
			seen = append(seen, s.is(other.At(kept)))
		}
	}
	return at(kept, relational.Or(seen...).Not())
}

// agree reports whether two traces have the same configuration, and the same first so many states.
func (s Search) agree(a, b *relational.Instance, states int) bool {
	for _, r := range s.Query.Problem.Bounds.Relations() {
		compared := states
		if !r.Changes() {
			compared = 1
		}
		for state := range compared {
			if !a.At(state)[r].Equal(b.At(state)[r]) {
				return false
			}
		}
	}
	return true
}

// is holds where every relation that can change has its value in a state.
func (s Search) is(state relational.State) relational.Formula {
	var equations []relational.Formula
	for _, r := range s.Query.Problem.Bounds.Relations() {
		switch {
		case !r.Changes():
		case state[r].Len() == 0:
			equations = append(equations, r.No())
		default:
			equations = append(equations, r.Equal(relational.Constant(state[r])))
		}
	}
	return relational.And(equations...)
}

// at holds at the start of a trace in which f holds in the given state.
func at(state int, f relational.Formula) relational.Formula {
	for range state {
		f = f.After()
	}
	return f
}
