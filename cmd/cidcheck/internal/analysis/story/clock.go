package story

import (
	"slices"

	"cidcheck/alloy"
	"cidcheck/relational"
)

// clock is an ordered signature whose atoms stand for moments. That is how a model without
// "var" describes a trace: a changing field has a column of moments, and an operation takes two.
type clock struct {
	sig     string
	moments []relational.Atom
}

// adoptClock looks for an order that has an operation between each moment and the next.
// If there is one, it becomes the walker's clock, and those operations are returned.
func (w *walker) adoptClock(q *alloy.Query) []*operation {
	var orders []*relational.Node
	for _, fact := range q.Problem.Facts {
		fact.Walk(func(n *relational.Node) {
			if n.Op() == relational.OpTotalOrder && len(n.Free()) == 0 {
				orders = append(orders, n)
			}
		})
	}

	for _, order := range orders {
		c := w.clockOf(q, order)
		hasMoments := func(f alloy.Field) bool { return !f.Internal && c.column(f) >= 0 }
		if c == nil || !slices.ContainsFunc(q.Fields, hasMoments) {
			continue
		}
		w.clock = c
		operations := w.operations(q.Problem, len(c.moments)-1)
		if !slices.Contains(operations, nil) {
			return operations
		}
	}
	w.clock = nil
	return nil
}

// clockOf lists the atoms of a total order. It gives nil unless they are a whole signature of two or more.
func (w *walker) clockOf(q *alloy.Query, order *relational.Node) *clock {
	elements := w.value(order.Args()[0], 0, nil)
	now := w.value(order.Args()[1], 0, nil)
	next := w.value(order.Args()[2], 0, nil)
	at := slices.IndexFunc(q.Sigs, func(s alloy.Sig) bool {
		return !s.Subset && !s.Enum && w.value(s.Expr.Node, 0, nil).Equal(elements)
	})
	if at < 0 || elements.Len() < 2 {
		return nil
	}

	c := &clock{sig: q.Sigs[at].Name}
	for now.Len() == 1 && len(c.moments) < elements.Len() {
		c.moments = append(c.moments, now.At(0)[0])
		now = joined(now, next)
	}
	if len(c.moments) < elements.Len() {
		return nil
	}
	return c
}

// column is a field's column of moments, or -1 unless it has exactly one.
func (c *clock) column(f alloy.Field) int {
	ofMoments := func(sigs []string) bool { return slices.Equal(sigs, []string{c.sig}) }
	at := slices.IndexFunc(f.Columns, ofMoments)
	if at >= 0 && slices.ContainsFunc(f.Columns[at+1:], ofMoments) {
		return -1
	}
	return at
}

// index is the place in time of a value that is one moment, and otherwise -1.
func (c *clock) index(value relational.TupleSet) int {
	if value.Len() != 1 || value.Arity() != 1 {
		return -1
	}
	return slices.Index(c.moments, value.At(0)[0])
}

// step reports whether a call's arguments include a moment and the next. It gives the first of
// them, and the arguments that are no moments.
func (c *clock) step(arguments []named) (state int, others []named, ok bool) {
	var states []int
	for _, argument := range arguments {
		if at := c.index(argument.value); at >= 0 {
			states = append(states, at)
		} else {
			others = append(others, argument)
		}
	}

	if len(states) != 2 || max(states[0], states[1]) != min(states[0], states[1])+1 {
		return 0, nil, false
	}
	return min(states[0], states[1]), others, true
}

// at is the value of a field at one moment, without its column of moments.
func (c *clock) at(field relational.TupleSet, column, state int) relational.TupleSet {
	now := c.moments[min(state, len(c.moments)-1)]
	var atoms []relational.Atom
	for tuple := range field.All() {
		if tuple[column] == now {
			atoms = append(atoms, tuple[:column]...)
			atoms = append(atoms, tuple[column+1:]...)
		}
	}
	if len(atoms) == 0 {
		return relational.TupleSet{}
	}
	return relational.NewTupleSet(field.Arity()-1, atoms...)
}

// rangesOverMoments reports whether a quantifier's variables are all moments.
func (w *walker) rangesOverMoments(c claim) bool {
	moments := relational.NewTupleSet(1, slices.Clone(w.clock.moments)...)
	return !slices.ContainsFunc(c.node.Decls(), func(d relational.Decl) bool {
		domain := w.value(d.Domain.Node, 0, c.bindings)
		return d.Mult != relational.One || domain.Arity() > 1 || !domain.SubsetOf(moments)
	})
}

// place gives each violation the moment that its variables name, so that its wording is read at that moment.
func (c *clock) place(violations []violation) {
	for i := range violations {
		v := &violations[i]
		v.until = len(c.moments) - 1
		for _, variable := range v.variables {
			v.state = max(v.state, c.index(variable.value))
		}
	}
}
