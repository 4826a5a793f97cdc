package finder

import (
	"fmt"
	"slices"
	"strings"

	"cidcheck/finder/internal/rewrite"
	"cidcheck/relational"
)

// placement gives each atom of one universe its atom in another, or nowhere. No two get the same.
type placement []relational.Atom

const nowhere relational.Atom = -1

// tuples moves a set. It leaves out the tuples with an atom that has no place.
func (p placement) tuples(set relational.TupleSet, arity int) relational.TupleSet {
	var atoms []relational.Atom
	for t := range set.All() {
		if !slices.ContainsFunc(t, func(a relational.Atom) bool { return p[a] == nowhere }) {
			for _, a := range t {
				atoms = append(atoms, p[a])
			}
		}
	}
	return relational.NewTupleSet(arity, atoms...)
}

func (p placement) inverse(size int) placement {
	back := slices.Repeat(placement{nowhere}, size)
	for from, to := range p {
		if to != nowhere {
			back[to] = relational.Atom(from)
		}
	}
	return back
}

// mover returns a function that moves formulas and expressions into a universe. Known relations become constants,
// so that they compare by value, and the others become what values says, if anything.
func (p placement) mover(from *relational.Bounds, to *relational.Universe, values map[*relational.Relation]relational.Expr) func(*relational.Node) *relational.Node {
	all := relational.Constant(relational.NewTupleSet(1, p...))
	return rewrite.Replacer(func(n *relational.Node) *relational.Node {
		switch op := n.Op(); {
		case op == relational.OpConstant:
			return relational.Constant(p.tuples(n.Tuples(), n.Arity())).Node
		case op == relational.OpRelation && isExact(from, n.Relation()):
			return relational.Constant(p.tuples(from.Upper(n.Relation()), n.Arity())).Node
		case op == relational.OpUniv && len(p) < to.Size():
			return all.Node
		case op == relational.OpIden && len(p) < to.Size():
			return relational.Iden().RestrictDomain(all).Node
		}
		return values[n.Relation()].Node
	})
}

// instance moves an instance.
func (p placement) instance(in *relational.Instance, to *relational.Universe) *relational.Instance {
	moved := &relational.Instance{Universe: to, Loop: in.Loop}
	for _, state := range in.States {
		values := make(relational.State, len(state))
		for r, value := range state {
			values[r] = p.tuples(value, r.Arity())
		}
		moved.States = append(moved.States, values)
	}
	for _, choice := range in.Choices {
		moved.Choices = append(moved.Choices, relational.Binding{Var: choice.Var, Value: p.tuples(choice.Value, choice.Var.Arity())})
	}
	return moved
}

func isAnonymous(name string) bool {
	stem := strings.TrimRight(name, "0123456789")
	return stem != name && strings.HasSuffix(stem, "$")
}

func atomNames(u *relational.Universe) []string {
	names := make([]string, u.Size()-u.Ints().Len())
	for a := range names {
		names[a] = u.Name(relational.Atom(a))
	}
	return names
}

// mergeUniverses returns a universe with room for both sides, and each side's place in it. Their atoms go to mine
// of the same name, or else to one that can be in the same views, so that a renaming is seldom needed.
func mergeUniverses(mine, theirs *relational.Bounds, views []sharedView) (u *relational.Universe, my, their placement) {
	names, theirNames := atomNames(mine.Universe()), atomNames(theirs.Universe())
	myKinds, theirKinds := make([]string, mine.Universe().Size()), make([]string, theirs.Universe().Size())
	for i, v := range views {
		markKinds(myKinds, i, columnsOf(mine, v.mine.Node))
		markKinds(theirKinds, i, columnsOf(theirs, v.theirs.Node))
	}
	for a := range names {
		my = append(my, relational.Atom(a))
	}
	their = slices.Repeat(placement{nowhere}, len(theirNames))
	taken := make([]bool, len(names))
	pair := func(key func(name, kind string) string) {
		free := map[string][]relational.Atom{}
		for a, name := range names {
			if k := key(name, myKinds[a]); !taken[a] {
				free[k] = append(free[k], relational.Atom(a))
			}
		}
		for b, name := range theirNames {
			if k := key(name, theirKinds[b]); their[b] == nowhere && len(free[k]) > 0 {
				their[b], taken[free[k][0]], free[k] = free[k][0], true, free[k][1:]
			}
		}
	}
	for _, part := range []func(name, kind string) string{
		func(name, _ string) string { return name },
		func(_, kind string) string { return kind },
		func(_, kind string) string { first, _, _ := strings.Cut(kind, " "); return first },
		func(_, _ string) string { return "" },
	} {
		pair(func(name, kind string) string {
			if isAnonymous(name) {
				return "anonymous " + part(name, kind)
			}
			return "named " + name
		})
	}
	for b, name := range theirNames {
		if their[b] == nowhere {
			their[b], names = relational.Atom(len(names)), append(names, name)
		}
	}
	u = relational.NewUniverse(names, mine.Universe().Bitwidth())
	for t := range u.Ints().All() {
		my, their = append(my, t[0]), append(their, t[0])
	}
	return u, my, their
}

// markKinds adds to each atom's kind the columns of a view that may hold it.
func markKinds(kinds []string, view int, columns []relational.TupleSet) {
	for i, column := range columns {
		mark := fmt.Sprintf("%d.%d ", view, i)
		for t := range column.All() {
			kinds[t[0]] += mark
		}
	}
}

// columnsOf gives, for each column of an expression, a set that holds all its atoms.
func columnsOf(b *relational.Bounds, n *relational.Node) []relational.TupleSet {
	columns, upper := make([]relational.TupleSet, n.Arity()), n.Tuples()
	switch n.Op() {
	case relational.OpProduct:
		return append(columnsOf(b, n.Args()[0]), columnsOf(b, n.Args()[1])...)
	case relational.OpUnion:
		left, right := columnsOf(b, n.Args()[0]), columnsOf(b, n.Args()[1])
		for i := range columns {
			columns[i] = left[i].Union(right[i])
		}
		return columns
	case relational.OpRelation:
		upper = b.Upper(n.Relation())
	case relational.OpConstant:
	default:
		return slices.Repeat([]relational.TupleSet{b.Universe().All()}, n.Arity())
	}
	for i := range columns {
		columns[i] = upper.Project(i)
	}
	return columns
}
