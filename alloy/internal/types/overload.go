package types

import (
	"slices"
	"strings"

	"cidcheck/alloy/internal/syntax"
)

// try is settle without reports.
func (c *checker) try(e *Expr, relevant Type) *Expr {
	c.quiet++
	defer func() { c.quiet-- }()
	return c.settle(c.value(e), relevant)
}

// settle is the downward pass: it makes the choices in e, given the part of its type that matters
// to its context.
func (c *checker) settle(e *Expr, relevant Type) *Expr {
	if !e.open {
		return e
	}
	c.spend(e.Span, 1+len(e.Type.Rows))
	if e.Op == opChoice {
		return c.choose(e, relevant)
	}
	node, args := *e, slices.Clone(e.Args)
	for i, want := range c.relevantToOperands(e, relevant) {
		if args[i] = c.settle(args[i], want); isBad(args[i]) {
			return args[i]
		}
	}
	switch e.Op {
	case OpCall:
		node.weight, node.Type = node.Value, Type{}
		if settled := c.call(node, args); settled.Op == OpCall || !fitsArity(e.Func, args) {
			return c.value(settled)
		}
		node.Args, node.Type, node.open = args, e.Type, false // of a disjoint type, so always empty
		return &node
	case syntax.Let:
		node.Args, node.Type = args, args[0].Type
		return finish(node)
	}
	return c.build(node, args...)
}

func fitsArity(f *Func, args []*Expr) bool {
	return slices.EqualFunc(f.Params, args, func(p *Var, arg *Expr) bool { return arg.Type.sharesArity(p.Type) })
}

func (c *checker) relevantToOperands(e *Expr, p Type) []Type {
	switch e.Op {
	case OpCall:
		wants := make([]Type, len(e.Args))
		for i, param := range e.Func.Params {
			wants[i] = param.Type
		}
		return wants
	case syntax.IfElse:
		then, otherwise := e.Args[1].Type.intersect(p), e.Args[2].Type.intersect(p)
		then.Formula, otherwise.Formula = p.Formula, p.Formula
		return []Type{formulaType, then, otherwise}
	case syntax.Transpose:
		return []Type{e.Args[0].Type.intersect(p.transpose())}
	case syntax.Closure, syntax.ReflexiveClosure:
		return []Type{onPaths(e.Args[0].Type.ofArity(2), p.ofArity(2))}
	case syntax.Let, syntax.Prime, syntax.Bound:
		return []Type{p}
	}
	a, b := e.Args[0].Type, e.Args[1].Type
	c.spend(e.Span, len(a.Rows)*len(b.Rows)*len(p.Rows)/8)
	switch e.Op {
	case syntax.Union, syntax.Override, syntax.Intersection:
		return []Type{a.intersect(p), b.intersect(p)}
	case syntax.Difference:
		return []Type{p, b.intersect(p)}
	case syntax.Join:
		return relevantToJoin(a, b, p)
	}
	return relevantToColumns(e.Op, a, b, p)
}

// contributions calls visit with each non-empty part of row that is relevant.
func contributions(row Row, relevant Type, visit func(Row)) {
	for _, r := range relevant.Rows {
		if len(r) == len(row) {
			if part := r.meet(row); !part.Empty() {
				visit(part)
			}
		}
	}
}

// relevantToJoin keeps the pairs of rows that add to the relevant type; failing that those that
// meet; failing that those of the right arity.
func relevantToJoin(a, b, p Type) []Type {
	var left, right [3]Type
	for _, x := range a.Rows {
		for _, y := range b.Rows {
			if !p.hasArity(len(x) + len(y) - 2) {
				continue
			}
			left[2].add(x)
			right[2].add(y)
			middle := Row{meet(x[len(x)-1], y[0])}
			if middle.Empty() {
				continue
			}
			left[1].add(x)
			right[1].add(y)
			contributions(x.join(y), p, func(part Row) {
				left[0].add(slices.Concat(part[:len(x)-1], middle))
				right[0].add(slices.Concat(middle, part[len(x)-1:]))
			})
		}
	}
	best := 0
	for best < 2 && !left[best].isSet() {
		best++
	}
	return []Type{left[best], right[best]}
}

// relevantToColumns serves the product and the two restrictions.
func relevantToColumns(op syntax.Op, a, b, p Type) []Type {
	var left, right Type
	for _, x := range a.Rows {
		for _, y := range b.Rows {
			switch {
			case op == syntax.Domain && len(x) == 1:
				contributions(y.restrict(0, x[0]), p, func(part Row) { left.add(part[:1]); right.add(part) })
			case op == syntax.Range && len(y) == 1:
				contributions(x.restrict(len(x)-1, y[0]), p, func(part Row) { left.add(part); right.add(part[len(x)-1:]) })
			case op != syntax.Domain && op != syntax.Range:
				contributions(slices.Concat(x, y).normal(), p, func(part Row) { left.add(part[:len(x)]); right.add(part[len(x):]) })
			}
		}
	}
	switch {
	case left.isSet():
		return []Type{left, right}
	case op == syntax.Domain:
		return []Type{a.ofArity(1), b.likeArity(p)}
	case op == syntax.Range:
		return []Type{a.likeArity(p), b.ofArity(1)}
	}
	return []Type{a, b}
}

// onPaths keeps the edges that lie on some path between the ends of a relevant pair.
func onPaths(edges, relevant Type) Type {
	paths := edges.closure()
	leads := func(from, to *Sig) bool { return meet(from, to) != nil || paths.overlaps(sigType(from, to)) }
	kept := edges.filter(func(edge Row) bool {
		return slices.ContainsFunc(relevant.Rows, func(ends Row) bool { return leads(ends[0], edge[0]) && leads(edge[1], ends[1]) })
	})
	if !kept.isSet() {
		return edges
	}
	return kept
}

// choose picks one meaning. If several fit as they stand, each is settled and they compete again.
func (c *checker) choose(e *Expr, relevant Type) *Expr {
	fitting := bestFits(e.Args, relevant)
	if len(fitting) > 1 {
		settled := make([]*Expr, len(fitting))
		for i, meaning := range fitting {
			settled[i] = c.try(meaning, relevant)
		}
		if settled = bestFits(settled, relevant); len(settled) > 0 {
			fitting = settled
		}
	}
	switch {
	case len(fitting) == 1:
		return c.settle(fitting[0], relevant)
	case len(fitting) == 0:
		return c.fail(e.operator(), "no meaning of %s fits here: it could be %s", e.Text, describe(e.Args))
	}
	arity := fitting[0].Type.Arity()
	if slices.ContainsFunc(fitting, func(m *Expr) bool { return m.Type.hasTuple() || m.Type.Arity() != arity }) || arity < 1 {
		return c.failHint(e.operator(), "qualify a field as in Sig <: name, and anything else as in module/name",
			"%s is ambiguous: it could be %s", e.Text, describe(fitting))
	}
	empty := sigExpr(c.None, e.Span) // as every meaning is
	for range arity - 1 {
		empty = c.build(Expr{Op: syntax.Product, Span: e.Span, At: e.At}, sigExpr(c.None, e.Span), empty)
	}
	return empty
}

// bestFits keeps the meanings that overlap the relevant type, or else those of its arity; and of
// these the lightest.
func bestFits(meanings []*Expr, relevant Type) []*Expr {
	keep := func(from []*Expr, fits func(*Expr) bool) []*Expr {
		return slices.DeleteFunc(slices.Clone(from), func(m *Expr) bool { return !fits(m) })
	}
	fitting := keep(meanings, func(m *Expr) bool { return m.Type.Formula && relevant.Formula || m.Type.overlaps(relevant) })
	if len(fitting) == 0 {
		fitting = keep(meanings, func(m *Expr) bool { return m.Type.sharesArity(relevant) })
	}
	if len(fitting) < 2 {
		return fitting
	}
	lightest := slices.MinFunc(fitting, func(a, b *Expr) int { return a.weight - b.weight }).weight
	return keep(fitting, func(m *Expr) bool { return m.weight == lightest })
}

func describe(meanings []*Expr) string {
	var names []string
	for _, m := range meanings {
		for m.Op == syntax.Join || m.Op == opBadJoin {
			m = m.Args[1]
		}
		var name string
		switch {
		case m.Func != nil:
			name = m.Func.module.describe(m.Func.Syntax.Name.Text)
			if at := m.Func.Syntax.Name.Span; !m.Func.InLibrary {
				name += " (" + at.File.Place(at.Start).String() + ")"
			}
		case m.Field != nil:
			name = "field " + m.Field.Sig.Name + " <: " + m.Field.Name.Text
		case m.Sig != nil:
			name = "signature " + m.Sig.Label
		default:
			continue
		}
		if len(names) == 6 {
			names = append(names, "others")
			break
		}
		names = append(names, name)
	}
	return strings.Join(slices.Compact(names), " or ")
}
