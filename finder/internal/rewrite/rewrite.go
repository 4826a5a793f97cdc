// Package rewrite takes formulas apart, substitutes in them, and recognises those that say the same in the same way.
package rewrite

import (
	"slices"

	"cidcheck/relational"
)

// Replacer returns a function that rebuilds a node with other leaves. leaf gives nil for a node that is not to be
// replaced. No variable is renamed. Nodes that were shared stay shared, across calls too.
func Replacer(leaf func(*relational.Node) *relational.Node) func(*relational.Node) *relational.Node {
	var replace func(*relational.Node) *relational.Node
	replace = memoised(func(n *relational.Node) *relational.Node {
		if result := leaf(n); result != nil {
			return result
		}
		return mapChildren(n, replace)
	})
	return replace
}

// mapChildren rebuilds a node with f applied to its arguments and its variables' domains.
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

// withoutOrigins is the formula below any origins at the top of n.
func withoutOrigins(n *relational.Node) *relational.Node {
	for n.Op() == relational.OpOrigin {
		n = n.Args()[0]
	}
	return n
}

// implication gives the sides of "p implies q", and nil for any other formula.
func implication(n *relational.Node) (premise, conclusion *relational.Node) {
	if args := n.Args(); n.Op() == relational.OpOr && len(args) == 2 && args[0].Op() == relational.OpNot {
		return args[0].Args()[0], args[1]
	}
	return nil, nil
}

func formula(n *relational.Node) relational.Formula { return relational.Formula{Node: n} }

// innermostOrigin is the last of the origins at the top of n, or nil.
func innermostOrigin(n *relational.Node) (origin *relational.Origin) {
	for ; n.Op() == relational.OpOrigin; n = n.Args()[0] {
		origin = n.Origin()
	}
	return origin
}

// binds reports whether something in n declares the variable.
func binds(n *relational.Node, v *relational.Variable) (found bool) {
	n.Walk(func(below *relational.Node) {
		found = found || slices.ContainsFunc(below.Decls(), func(d relational.Decl) bool { return d.Var == v })
	})
	return found
}

// Rest is the body of a quantifier's first variable: the quantifier over the others, if there are any.
func Rest(quantifier *relational.Node) relational.Formula {
	if decls := quantifier.Decls(); len(decls) > 1 {
		return relational.Formula{Node: quantifier.Rebuild(quantifier.Args(), decls[1:])}
	}
	return relational.Formula{Node: quantifier.Args()[0]}
}

// Bind puts a value in the place of a variable. The value must be the same in every state in which f reads it.
func Bind(f relational.Formula, v *relational.Variable, value relational.Expr) relational.Formula {
	replace := Replacer(func(n *relational.Node) *relational.Node {
		switch {
		case n == v.Node:
			return value.Node
		case !slices.Contains(n.Free(), v):
			return n
		}
		return nil
	})
	return relational.Formula{Node: replace(f.Node)}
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

// occurrences remembers which nodes mention any of some relations.
type occurrences struct {
	relations []*relational.Relation
	known     map[*relational.Node]bool
}

func newOccurrences(relations []*relational.Relation) *occurrences {
	return &occurrences{relations: relations, known: map[*relational.Node]bool{}}
}

// inDomains reports whether one of the relations occurs in the domain of a variable that n binds.
func (o *occurrences) inDomains(n *relational.Node) bool {
	return slices.ContainsFunc(n.Decls(), func(d relational.Decl) bool { return o.in(d.Domain.Node) })
}

// in reports whether one of the relations occurs at or below n.
func (o *occurrences) in(n *relational.Node) bool {
	found, ok := o.known[n]
	if !ok {
		found = slices.Contains(o.relations, n.Relation()) || slices.ContainsFunc(n.Args(), o.in) || o.inDomains(n)
		o.known[n] = found
	}
	return found
}

// memoised returns f with a memory, for walks over formulas that share their parts.
func memoised[K comparable](f func(K) *relational.Node) func(K) *relational.Node {
	done := map[K]*relational.Node{}
	return func(key K) *relational.Node {
		result, ok := done[key]
		if !ok {
			result = f(key)
			done[key] = result
		}
		return result
	}
}

// mapArgs rebuilds a node with f applied to its arguments, and its variables' domains as they are.
func mapArgs(n *relational.Node, f func(*relational.Node) *relational.Node) *relational.Node {
	args := make([]*relational.Node, len(n.Args()))
	for i, arg := range n.Args() {
		args[i] = f(arg)
	}
	return n.Rebuild(args, n.Decls())
}
