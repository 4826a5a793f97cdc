package sample

import (
	"slices"

	"cidcheck/relational"
)

// A formula within an expression, as in a comprehension, is wanted neither true nor false. So it is lifted out: a new
// variable holds the bindings under which it is true, and its definition is a formula like any other.

// lifted weakens a comparison, or a quantifier, in whose operands or first domain there is a higher-order quantifier.
func (w *weakening) lifted(n *relational.Node, wanted bool) relational.Formula {
	l := &lift{weakening: w}
	rest := relational.Formula{Node: l.below(n)}

	definition := l.test.Iff(l.formula)
	for _, step := range slices.Backward(l.path) {
		definition = step(definition)
	}
	if wanted {
		return w.formula(relational.Exists(relational.And(definition, rest), l.table).Node, wanted)
	}
	return w.formula(relational.All(definition.Implies(rest), l.table).Node, wanted)
}

// lift takes the first higher-order formula out of a node's expressions.
type lift struct {
	weakening *weakening
	path      []func(relational.Formula) relational.Formula // each leads one step closer to where the formula stands
	scope     []relational.Decl                             // the variables that are bound on the way
	primed    bool

	formula, test relational.Formula // what was taken out, and what stands in its place
	table         relational.Decl
}

// below rebuilds a node that has a higher-order quantifier in a domain or an argument.
func (l *lift) below(n *relational.Node) *relational.Node {
	args, decls := slices.Clone(n.Args()), slices.Clone(n.Decls())
	for i, d := range decls {
		if l.weakening.isHigherOrder(d.Domain.Node) {
			decls[i].Domain.Node = l.below(d.Domain.Node)
			return n.Rebuild(args, decls)
		}
		l.scope = append(l.scope, d)
		l.path = append(l.path, func(f relational.Formula) relational.Formula { return relational.All(f, d) })
	}
	if n.Op() == relational.OpPrime {
		l.path = append(l.path, relational.Formula.After)
		l.primed = true
	}

	i := slices.IndexFunc(args, l.weakening.isHigherOrder)
	if args[i].Op().IsFormula() {
		args[i] = l.take(relational.Formula{Node: args[i]}).Node
	} else {
		args[i] = l.below(args[i])
	}
	return n.Rebuild(args, decls)
}

// take makes the table for a formula, and gives the test that stands in for it.
func (l *lift) take(f relational.Formula) relational.Formula {
	l.formula = f
	if len(l.scope) == 0 {
		truth := relational.NewVariable("truth", 1)
		l.table = relational.Decl{Var: truth, Mult: relational.Set, Domain: relational.Univ()}
		l.test = truth.Some()
		return l.test
	}

	row := l.scope[0].Var.Expr
	for _, d := range l.scope[1:] {
		row = row.Product(d.Var.Expr)
	}
	rows := relational.Comprehension(relational.True(), l.scope...)
	if l.primed { // the domains may belong to later states
		rows = relational.Univ()
		for rows.Arity() < row.Arity() {
			rows = rows.Product(relational.Univ())
		}
	}
	l.table = relational.Decl{Var: relational.NewVariable("rows", row.Arity()), Mult: relational.Set, Domain: rows}
	l.test = row.In(l.table.Var.Expr)
	return l.test
}
