// Package rewrite takes formulas apart, substitutes in them, and recognises those that say the same in the same way.
package rewrite

import (
	"slices"

	"cidcheck/relational"
)

// Replacer returns a function that rebuilds a node with other leaves. leaf gives nil for a node that is not to be
// replaced. No variable is renamed. Nodes that were shared stay shared, across calls too.
func Replacer(leaf func(*relational.Node) *relational.Node) func(*relational.Node) *relational.Node {
	done := map[*relational.Node]*relational.Node{}
	var replace func(*relational.Node) *relational.Node
	replace = func(n *relational.Node) *relational.Node {
		result := done[n]
		if result != nil {
			return result
		}
		if result = leaf(n); result == nil {
			result = mapChildren(n, replace)
		}
		done[n] = result
		return result
	}
	return replace
}

func mapChildren(n *relational.Node, f func(*relational.Node) *relational.Node) *relational.Node {
	args, decls := slices.Clone(n.Args()), slices.Clone(n.Decls())
	for i, arg := range args {
		args[i] = f(arg)
	}
	for i, d := range decls {
		decls[i].Domain.Node = f(d.Domain.Node)
	}
	return n.Rebuild(args, decls)
}

// binds reports whether something in n declares the variable.
func binds(n *relational.Node, v *relational.Variable) (found bool) {
	n.Walk(func(below *relational.Node) {
		found = found || slices.ContainsFunc(below.Decls(), func(d relational.Decl) bool { return d.Var == v })
	})
	return found
}

// Substitute returns a function that puts expressions in the place of relations.
func Substitute(values map[*relational.Relation]relational.Expr) func(*relational.Node) *relational.Node {
	return Replacer(func(n *relational.Node) *relational.Node { return values[n.Relation()].Node })
}

// Mentions lists those of the relations that occur in a node.
func Mentions(n *relational.Node, among []*relational.Relation) (found []*relational.Relation) {
	if len(among) == 0 {
		return nil
	}
	n.Walk(func(below *relational.Node) {
		if r := below.Relation(); r != nil && slices.Contains(among, r) {
			found = append(found, r)
		}
	})
	return found
}

// Conjunct is a formula that is to hold in the first state, or in every one.
type Conjunct struct {
	Body   relational.Formula
	Always bool
	Origin *relational.Origin // the nearest one; may be nil
}

// Formula is the conjunct with its "always" and its origin.
func (c Conjunct) Formula() relational.Formula {
	if c.Always {
		return c.Body.Always().From(c.Origin)
	}
	return c.Body.From(c.Origin)
}

// Conjoin is the conjunction of the conjuncts.
func Conjoin(conjuncts []Conjunct) relational.Formula {
	fs := make([]relational.Formula, len(conjuncts))
	for i, c := range conjuncts {
		fs[i] = c.Formula()
	}
	return relational.And(fs...)
}

// Conjuncts splits a formula through conjunctions, negated disjunctions, "always" and "all".
func Conjuncts(f relational.Formula) []Conjunct {
	s := &splitter{seen: map[position]bool{}}
	s.split(position{f.Node, true, false}, nil)
	return s.found
}

type position struct {
	node          *relational.Node
	holds, always bool
}

type splitter struct {
	seen  map[position]bool
	found []Conjunct
}

func (s *splitter) split(at position, origin *relational.Origin) {
	if s.seen[at] {
		return
	}
	s.seen[at] = true
	n := at.node
	switch op := n.Op(); {
	case op == relational.OpOrigin:
		origin = n.Origin()
	case op == relational.OpNot:
		at.holds = !at.holds
	case op == relational.OpAlways && at.holds || op == relational.OpEventually && !at.holds:
		at.always = true
	case op == relational.OpAnd && at.holds || op == relational.OpOr && !at.holds:
	case op == relational.OpAll && at.holds:
		for _, c := range Conjuncts(relational.Formula{Node: n.Args()[0]}) {
			s.add(relational.All(c.Formula(), n.Decls()...), at.always, origin)
		}
		return
	case at.holds:
		s.add(relational.Formula{Node: n}, at.always, origin)
		return
	default:
		s.add(relational.Formula{Node: n}.Not(), at.always, origin)
		return
	}
	for _, at.node = range n.Args() {
		s.split(at, origin)
	}
}

func (s *splitter) add(f relational.Formula, always bool, origin *relational.Origin) {
	s.found = append(s.found, Conjunct{f, always && f.Changes(), origin})
}

// Forget returns a formula without the relations that follows from f, whatever their values.
func Forget(f relational.Formula, relations []*relational.Relation) relational.Formula {
	w := &forgetter{relations: relations, mentions: map[*relational.Node]bool{}, done: map[position]*relational.Node{}}
	return relational.Formula{Node: w.forget(f.Node, true)}
}

type forgetter struct {
	relations []*relational.Relation
	mentions  map[*relational.Node]bool
	done      map[position]*relational.Node
}

func (w *forgetter) inDomains(n *relational.Node) bool {
	return slices.ContainsFunc(n.Decls(), func(d relational.Decl) bool { return w.in(d.Domain.Node) })
}

func (w *forgetter) in(n *relational.Node) bool {
	found, ok := w.mentions[n]
	if !ok {
		found = slices.Contains(w.relations, n.Relation()) || slices.ContainsFunc(n.Args(), w.in) || w.inDomains(n)
		w.mentions[n] = found
	}
	return found
}

// forget weakens a formula, or unless weaker, strengthens it.
func (w *forgetter) forget(n *relational.Node, weaker bool) *relational.Node {
	at := position{node: n, holds: weaker}
	if !w.in(n) {
		return n
	} else if w.done[at] != nil {
		return w.done[at]
	}
	op, args := n.Op(), slices.Clone(n.Args())
	monotone := op == relational.OpAnd || op == relational.OpOr || op >= relational.OpAll && !w.inDomains(n) ||
		op == relational.OpIfFormula && !w.in(args[0])
	switch {
	case monotone || op == relational.OpNot:
		for i, arg := range args {
			args[i] = w.forget(arg, weaker == monotone)
		}
		w.done[at] = n.Rebuild(args, n.Decls())
	case weaker:
		w.done[at] = relational.True().Node
	default:
		w.done[at] = relational.False().Node
	}
	return w.done[at]
}
