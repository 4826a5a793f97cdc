package lower

import (
	"slices"

	"cidcheck/alloy/internal/syntax"
	"cidcheck/alloy/internal/types"
	"cidcheck/relational"
)

func hasMult(e relational.Expr, m syntax.Mult) relational.Formula {
	switch m {
	case syntax.MultOne:
		return e.One()
	case syntax.MultLone:
		return e.Lone()
	}
	return e.Some()
}

func restricts(m syntax.Mult) bool { return m >= syntax.MultOne && m <= syntax.MultSome }

// conforms is "value in bound", with the multiplicities of bound and any more.
func (l *lowerer) conforms(value relational.Expr, bound *types.Expr, more ...relational.Formula) relational.Formula {
	if bound.Defines() {
		return value.Equal(l.set(bound))
	}
	return and(slices.Concat([]relational.Formula{value.In(l.set(bound))}, more, l.multiplicities(value, bound)))
}

// hasMultiplicities tells whether a bound says more than the set that it stands for.
func (l *lowerer) hasMultiplicities(bound *types.Expr) bool {
	l.spend()
	switch bound.Op {
	case syntax.Bound, syntax.Product, syntax.Seq:
		return restricts(bound.Left) || restricts(bound.Right) || slices.ContainsFunc(bound.Args, l.hasMultiplicities)
	}
	return false
}

// multiplicities is what a bound says of a value, given that the value lies within it.
func (l *lowerer) multiplicities(value relational.Expr, bound *types.Expr) (constraints []relational.Formula) {
	if !l.hasMultiplicities(bound) {
		return nil
	}
	if bound.Op == syntax.Bound {
		if !restricts(bound.Right) {
			return l.multiplicities(value, bound.Args[0])
		}
		return []relational.Formula{hasMult(value, bound.Right)}
	}
	left, right := bound.Args[0], bound.Args[1]
	constraints = slices.Concat(l.arrowSide(value, left, right, bound.Right, true), l.arrowSide(value, right, left, bound.Left, false))
	if bound.Op == syntax.Seq { // no gaps: only index 0 lacks a predecessor
		indexes := firstColumn(value)
		constraints = append(constraints, indexes.Minus(indexes.Join(l.intNext())).In(relational.Number(0).Set()))
	}
	return constraints
}

// arrowSide says that for each tuple of one side of an arrow, its image fits the other side.
func (l *lowerer) arrowSide(value relational.Expr, from, to *types.Expr, mult syntax.Mult, fromLeft bool) []relational.Formula {
	if !restricts(mult) && !l.hasMultiplicities(to) {
		return nil
	}
	tuples := l.set(from)
	if !demandsTuple(mult) && allowsEmpty(to) && l.isData(value) { // data is sparse: skip the empty images
		others := slices.Repeat([]relational.Expr{relational.Univ()}, value.Arity()-tuples.Arity())
		tuples = dropColumns(value, others, !fromLeft)
	}
	return []relational.Formula{l.forTuples(tuples, func(columns []relational.Expr) relational.Formula {
		image := dropColumns(value, columns, fromLeft)
		fits := l.multiplicities(image, to)
		if restricts(mult) {
			fits = slices.Insert(fits, 0, hasMult(image, mult))
		}
		// As in the Analyzer, only a tuple that meets its own side's multiplicities counts.
		tuple := columns[0]
		for _, column := range columns[1:] {
			tuple = tuple.Product(column)
		}
		if guards := l.multiplicities(tuple, from); len(guards) > 0 {
			return and(guards).Implies(and(fits))
		}
		return and(fits)
	})}
}

// dropColumns joins sets, given from left to right, to the first or last columns of a relation.
func dropColumns(relation relational.Expr, sets []relational.Expr, first bool) relational.Expr {
	for i, set := range sets {
		if first {
			relation = set.Join(relation)
		} else {
			relation = relation.Join(sets[len(sets)-1-i])
		}
	}
	return relation
}

func demandsTuple(m syntax.Mult) bool { return m == syntax.MultOne || m == syntax.MultSome }

// allowsEmpty tells whether the empty relation is sure to meet the multiplicities of a bound.
func allowsEmpty(bound *types.Expr) bool {
	if bound.Op != syntax.Product && bound.Op != syntax.Seq {
		return true
	}
	return !demandsTuple(bound.Left) && !demandsTuple(bound.Right) && allowsEmpty(bound.Args[0]) && allowsEmpty(bound.Args[1])
}

// isData tells whether e is made of relations whose values the data gives.
func (l *lowerer) isData(e relational.Expr) bool {
	if l.known == nil || len(l.known.fields) == 0 {
		return false
	}
	bounds, exact, found := l.Problem.Bounds, true, false
	e.Walk(func(n *relational.Node) {
		if n.Op() == relational.OpRelation {
			found, exact = true, exact && bounds.Lower(n.Relation()).Len() == bounds.Upper(n.Relation()).Len()
		}
	})
	return found && exact
}

// forTuples states something of each tuple of a relation, with a variable for each column.
func (l *lowerer) forTuples(tuples relational.Expr, state func(columns []relational.Expr) relational.Formula) relational.Formula {
	var columns []relational.Expr
	var decls []relational.Decl
	for rest := []relational.Expr{tuples}; len(rest) > 0; {
		l.spend()
		next := rest[0]
		if next.Op() == relational.OpProduct {
			rest = slices.Replace(rest, 0, 1, relational.Expr{Node: next.Args()[0]}, relational.Expr{Node: next.Args()[1]})
			continue
		}
		v := relational.NewVariable("x", 1)
		columns, decls = append(columns, v.Expr), append(decls, v.OneOf(firstColumn(next)))
		if next.Arity() > 1 {
			rest[0] = v.Join(next)
		} else {
			rest = rest[1:]
		}
	}
	return relational.All(state(columns), decls...)
}

// declare binds fresh variables. The guards are what their relational declarations cannot say.
func (l *lowerer) declare(decls []*types.Decl) (declared []relational.Decl, guards []relational.Formula) {
	for _, d := range decls {
		domain, mult := l.set(d.Bound), relational.Set
		switch {
		case d.Scalar():
			mult = relational.One
		case d.Bound.Op == syntax.Bound && d.Bound.Right == syntax.MultLone:
			mult = relational.Lone
		case d.Bound.Op == syntax.Bound && d.Bound.Right == syntax.MultSome:
			mult = relational.Some
		}
		var group []relational.Expr
		for _, name := range d.Vars {
			v := relational.NewVariable(name.Text, domain.Arity())
			l.values[name], group = v.Node, append(group, v.Expr)
			if declared = append(declared, relational.Decl{Var: v, Mult: mult, Domain: domain}); mult == relational.Set {
				guards = append(guards, l.multiplicities(v.Expr, d.Bound)...)
			}
			if d.Bound.Defines() {
				guards = append(guards, domain.In(v.Expr))
			}
		}
		if d.Disjoint {
			guards = append(guards, disjoint(group))
		}
	}
	return declared, guards
}

func (l *lowerer) quantified(e *types.Expr) *relational.Node {
	decls, guards := l.declare(e.Decls)
	if e.Op == syntax.Sum {
		term := l.integer(e.Args[0])
		if len(guards) > 0 {
			term = relational.IfInt(and(guards), term, relational.Number(0))
		}
		return relational.Sum(term, decls...).Node
	}
	body := l.formula(e.Args[0])
	holds := and(append(slices.Clip(guards), body))
	firstOrder := !slices.ContainsFunc(e.Decls, func(d *types.Decl) bool { return !d.Scalar() })
	var f relational.Formula
	switch {
	case e.Op == syntax.Comprehension:
		return relational.Comprehension(holds, decls...).Node
	case e.Op == syntax.ForAll && len(guards) > 0:
		f = relational.All(and(guards).Implies(body), decls...)
	case e.Op == syntax.ForAll:
		f = relational.All(body, decls...)
	case e.Op == syntax.ForSome:
		f = relational.Exists(holds, decls...)
	case e.Op == syntax.ForNo:
		f = relational.All(holds.Not(), decls...)
	case firstOrder && e.Op == syntax.ForOne:
		f = relational.Comprehension(holds, decls...).One()
	case firstOrder:
		f = relational.Comprehension(holds, decls...).Lone()
	case e.Op == syntax.ForOne:
		f = relational.And(relational.Exists(holds, decls...), l.unique(e))
	default:
		f = l.unique(e)
	}
	if !firstOrder { // the place to blame if it cannot be skolemised
		f = f.From(l.places.Origin(e.Span))
	}
	return f.Node
}

// unique is "lone" over sets: any two values that satisfy the body are the same.
func (l *lowerer) unique(e *types.Expr) relational.Formula {
	first, guards := l.declare(e.Decls)
	guards = append(guards, l.formula(e.Args[0]))
	second, more := l.declare(e.Decls)
	guards = append(append(guards, more...), l.formula(e.Args[0]))
	same := make([]relational.Formula, len(first))
	for i := range first {
		same[i] = first[i].Var.Equal(second[i].Var.Expr)
	}
	return relational.All(and(guards).Implies(and(same)), append(first, second...)...)
}
