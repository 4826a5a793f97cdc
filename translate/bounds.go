package translate

import (
	"slices"

	"cidcheck/relational"
	"cidcheck/translate/internal/symmetry"
)

// classesOf finds the atoms that neither the bounds nor the constants tell apart.
func classesOf(bounds *relational.Bounds, constants []relational.TupleSet, usesInts bool) *symmetry.Classes {
	sets := append([]relational.TupleSet(nil), constants...)
	for _, r := range bounds.Relations() {
		sets = append(sets, bounds.Upper(r))
		if lower := bounds.Lower(r); lower.Len() != bounds.Upper(r).Len() {
			sets = append(sets, lower)
		}
	}
	if ints := bounds.Universe().Ints(); usesInts {
		sets = append(sets, ints.Project(0, 0))
	} else {
		sets = append(sets, ints)
	}
	return symmetry.Detect(bounds.Universe().Size(), sets)
}

// fixOrders returns the bounds with each total order made exact whose atoms are interchangeable.
// Every instance has a renaming in which such an order is that of the universe.
func fixOrders(problem *relational.Problem) *relational.Bounds {
	var orders []*relational.Node
	seen := map[*relational.Node]bool{}
	var find func(*relational.Node)
	find = func(n *relational.Node) {
		if seen[n] {
			return
		}
		switch seen[n] = true; n.Op() {
		case relational.OpTotalOrder:
			orders = append(orders, n)
		case relational.OpAnd, relational.OpOrigin, relational.OpAlways:
			for _, arg := range n.Args() {
				find(arg)
			}
		}
	}
	find(relational.And(problem.Facts...).Node)
	if orders == nil {
		return problem.Bounds
	}
	var constants []relational.TupleSet
	problem.Formula().Walk(func(n *relational.Node) {
		if n.Op() == relational.OpConstant {
			constants = append(constants, n.Tuples())
		}
	})
	bounds := problem.Bounds.Clone()
	for _, order := range orders {
		fixOrder(bounds, classesOf(bounds, constants, true), order.Args())
	}
	return bounds
}

func fixOrder(bounds *relational.Bounds, classes *symmetry.Classes, args []*relational.Node) {
	elements, first, next := args[0].Tuples(), args[1].Relation(), args[2].Relation()
	if r := args[0].Relation(); r != nil && bounds.Lower(r).Len() == bounds.Upper(r).Len() {
		elements = bounds.Upper(r)
	}
	if first == nil || next == nil || first.Changes() || next.Changes() || !classes.IsClass(elements) {
		return
	}
	var steps []relational.Atom
	for i := 1; i < elements.Len(); i++ {
		steps = append(steps, elements.At(i - 1)[0], elements.At(i)[0])
	}
	start, path := relational.NewTupleSet(1, elements.At(0)...), relational.NewTupleSet(2, steps...)
	allows := func(r *relational.Relation, value relational.TupleSet) bool {
		return bounds.Lower(r).SubsetOf(value) && value.SubsetOf(bounds.Upper(r))
	}
	if allows(first, start) && allows(next, path) {
		bounds.Exact(first, start)
		bounds.Exact(next, path)
	}
}

// Shrink returns bounds that keep at most n atoms of each kind that no relation is bound to hold.
// They lie within the plan's, so an instance within them is an instance of the same problem.
func (p *Plan) Shrink(n int) *relational.Bounds {
	bounds, classes := p.bounds, p.classes
	if !p.options.uses(Symmetry) {
		classes = classesOf(bounds, nil, true)
	}
	kept := make([]bool, len(classes.Rank))
	for a := range kept {
		_, isInt := bounds.Universe().IntValue(relational.Atom(a))
		kept[a] = isInt || int(classes.Rank[a]) < n
	}
	for _, r := range bounds.Relations() {
		for t := range bounds.Lower(r).All() {
			for _, a := range t {
				kept[a] = true
			}
		}
	}
	if !slices.Contains(kept, false) {
		return bounds
	}
	smaller := bounds.Clone()
	for _, r := range bounds.Relations() {
		smaller.Bound(r, bounds.Lower(r), bounds.Upper(r).Filter(func(t relational.Tuple) bool {
			return !slices.ContainsFunc(t, func(a relational.Atom) bool { return !kept[a] })
		}))
	}
	return smaller
}
