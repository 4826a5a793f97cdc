package types

import (
	"slices"

	"cidcheck/alloy/internal/syntax"
	"cidcheck/internal/limits"
)

// expr is the upward pass. The result may still be open, or lack a type.
func (s *scope) expr(e *syntax.Expr) *Expr {
	s.spend(e.Span, 1)
	node := Expr{Op: e.Op, Left: e.Left, Right: e.Right, Span: e.Span, At: e.At, Value: e.Value, Text: e.Text}
	switch e.Op {
	case syntax.Name:
		return s.name(e)
	case syntax.Join:
		return s.apply(e, s.expr(e.Args[0]), s.expr(e.Args[1]))
	case syntax.Seq:
		node.Right = syntax.MultLone
		return s.build(node, sigExpr(s.SeqInt, e.Span), s.expr(e.Args[0]))
	case syntax.Let:
		return s.let(e, node)
	case syntax.ForAll, syntax.ForNo, syntax.ForSome, syntax.ForLone, syntax.ForOne, syntax.Sum, syntax.Comprehension:
		return s.quantified(e, node)
	}
	args := make([]*Expr, len(e.Args))
	for i, arg := range e.Args {
		args[i] = s.expr(arg)
	}
	return s.build(node, args...)
}

func isRelational(op syntax.Op) bool {
	return op >= syntax.Union && op <= syntax.Prime || op == syntax.Bound || op == syntax.Seq
}

// build checks an operator's operands and gives the node its type. It owns args.
func (c *checker) build(e Expr, args ...*Expr) *Expr {
	e.Args = args
	each := func(check func(*Expr) *Expr) {
		for i, arg := range args {
			args[i] = check(arg)
		}
	}
	switch op := e.Op; {
	case op == syntax.Number, op == syntax.IntMin, op == syntax.IntMax:
		e.Type = c.Int.Type
	case op == syntax.IntNext:
		e.Type = sigType(c.Int, c.Int)
	case op == syntax.String:
		e.Type = c.String.Type
	case op >= syntax.Not && op <= syntax.Triggered:
		each(c.formula)
		e.Type = formulaType
	case op == syntax.IfElse:
		return c.conditional(e)
	case op >= syntax.No && op <= syntax.One:
		e.Type, args[0] = formulaType, c.set(c.plain(args[0]))
	case op == syntax.Count:
		e.Type, args[0] = c.Int.Type, c.set(c.plain(args[0]))
	case op == syntax.In, op == syntax.Equal:
		return c.comparison(e)
	case op >= syntax.Less && op <= syntax.GreaterEqual:
		each(c.integer)
		e.Type = formulaType
	case op >= syntax.Add && op <= syntax.ShiftRightUnsigned:
		each(c.integer)
		e.Type = c.Int.Type
	case op == syntax.SumOf, op == syntax.Disjoint, op == syntax.TotalOrder:
		return c.builtinCall(e)
	default:
		return c.relational(e)
	}
	return finish(e)
}

// finish sums up the operands of a node.
func finish(e Expr) *Expr {
	e.weight, e.open = 0, false
	for _, arg := range e.Args {
		if isBad(arg) {
			return bad(e.Span)
		}
		e.weight, e.open = e.weight+arg.weight, e.open || arg.open
	}
	return &e
}

// operator is the place of a node's operator.
func (e *Expr) operator() syntax.Span { return syntax.Span{File: e.Span.File, Start: e.At, End: e.At} }

func (c *checker) relational(e Expr) *Expr {
	isArrow := e.Op == syntax.Product || e.Op == syntax.Seq
	var operands [2]Type
	e.hasMult = e.Op == syntax.Bound || e.Left > syntax.MultSet || e.Right > syntax.MultSet
	for i, arg := range e.Args {
		switch arg = c.needSet(arg); {
		case e.Op == syntax.Bound && e.Right == syntax.MultSet && arg.hasMult:
			return arg
		case isArrow && arg.Op != syntax.Bound:
			e.hasMult = e.hasMult || arg.hasMult
		default:
			arg = c.plain(arg)
		}
		if isBad(arg) {
			e.Op = opBad
		}
		e.Args[i], operands[i] = arg, arg.Type
	}
	if e.Op == opBad {
		return bad(e.Span)
	}
	a, b := operands[0], operands[1]
	c.spend(e.Span, len(a.Rows)*max(len(a.Rows), len(b.Rows))/32)
	if e.Type = c.relationalType(&e, a, b); e.Type.isSet() {
		if slices.ContainsFunc(e.Type.Rows, func(r Row) bool { return len(r) > c.maxArity }) {
			c.exceed(e.operator(), limits.Arity)
		}
		return finish(e)
	}
	switch e.Op {
	case syntax.Bound:
		return c.failHint(e.Span, "put the multiplicity on the arrow: A -> lone B", "one, lone and some need a set, but this has type %s", a)
	case syntax.Transpose, syntax.Closure, syntax.ReflexiveClosure:
		return c.failHint(e.Span, c.closureHint(&e), "~, ^ and * need a binary relation, but this has type %s", a)
	case syntax.Domain:
		return c.fail(e.Args[0].Span, "the left of <: must be a set, but has type %s", a)
	case syntax.Range:
		return c.fail(e.Args[1].Span, "the right of :> must be a set, but has type %s", b)
	case syntax.Join:
		return c.value(&Expr{Op: opBadJoin, Span: e.Span, At: e.At, Args: e.Args})
	}
	return c.arityMismatch(&e)
}

func (c *checker) closureHint(e *Expr) string {
	if e.Op == syntax.ReflexiveClosure && e.Args[0].Type.overlaps(c.Int.Type) {
		return "to multiply, write mul[a, b]"
	}
	return atSignHint(e.Args[0])
}

func (c *checker) arityMismatch(e *Expr) *Expr {
	return c.fail(e.operator(), "the two sides must have the same arity, but have types %s and %s", e.Args[0].Type, e.Args[1].Type)
}

// relationalType gives an empty type where the operands do not fit.
func (c *checker) relationalType(e *Expr, a, b Type) Type {
	switch e.Op {
	case syntax.Union, syntax.Override:
		return a.union(b)
	case syntax.Difference:
		return a.likeArity(b)
	case syntax.Intersection:
		return a.intersect(b)
	case syntax.Product, syntax.Seq:
		return a.product(b)
	case syntax.Domain:
		return b.restrictDomain(a)
	case syntax.Range:
		return a.restrictRange(b)
	case syntax.Join:
		return a.join(b)
	case syntax.Transpose:
		return a.transpose()
	case syntax.Closure:
		return a.closure()
	case syntax.ReflexiveClosure:
		if !a.hasArity(2) {
			return Type{}
		}
		return sigType(c.Univ, c.Univ)
	case syntax.Bound:
		if e.Right != syntax.MultSet && e.Right != syntax.MultExactly {
			return a.ofArity(1)
		}
	}
	return a.sets()
}

func (c *checker) comparison(e Expr) *Expr {
	if e.Op == syntax.Equal && !e.Args[0].Type.isSet() && e.Args[0].Type.Formula {
		return c.failHint(e.operator(), "compare formulas with iff", "= compares expressions, not formulas")
	}
	left, right := c.plain(c.needSet(e.Args[0])), c.needSet(e.Args[1])
	if e.Op == syntax.Equal || e.Text == "not" {
		right = c.plain(right)
	}
	if isBad(left) || isBad(right) {
		return bad(e.Span)
	}
	a, b := left.Type, right.Type
	if !a.sharesArity(b) {
		return c.arityMismatch(&e)
	}
	if left.open || right.open {
		switch common := a.intersect(b); {
		case e.Op == syntax.In:
			a, b = a.likeArity(b), common
		case common.hasTuple():
			a, b = common, common
		default:
			a, b = a.likeArity(b), b.likeArity(a)
		}
		// The Analyzer lets only the right of "in" learn from the left; the left does too where it must.
		if settled := c.try(left, a); isBad(settled) {
			a = b
		}
		left, right = c.settle(left, a), c.settle(right, b)
	}
	e.Type, e.Args = formulaType, []*Expr{left, right}
	if !isBad(left) && !isBad(right) && !left.Type.sharesArity(right.Type) {
		return c.arityMismatch(&e)
	}
	return finish(e)
}

func (c *checker) conditional(e Expr) *Expr {
	e.Args = []*Expr{c.formula(e.Args[0]), c.plain(c.value(e.Args[1])), c.plain(c.value(e.Args[2]))}
	a, b := e.Args[1].Type, e.Args[2].Type
	e.Type = a.union(b)
	e.Type.Formula = a.Formula && b.Formula
	if a.exists() && b.exists() && !e.Type.exists() {
		return c.fail(e.operator(), "the two branches must have the same arity, but have types %s and %s", a, b)
	}
	return finish(e)
}

// builtinCall checks sum[e], disj[a, b] and pred/totalOrder[set, first, next].
func (c *checker) builtinCall(e Expr) *Expr {
	var arities []int
	switch e.Type = formulaType; {
	case e.Op == syntax.SumOf && len(e.Args) == 1:
		e.Type, arities = c.Int.Type, []int{1}
	case e.Op == syntax.SumOf:
		return c.fail(e.Span, "sum and int take 1 argument")
	case e.Op == syntax.TotalOrder && len(e.Args) == 3:
		arities = []int{1, 1, 2}
	case e.Op == syntax.TotalOrder:
		return c.fail(e.Span, "pred/totalOrder takes 3 arguments: a set, its first element and the successor relation")
	case len(e.Args) < 2:
		return c.fail(e.Span, "disj takes at least 2 arguments")
	}
	common := e.Args[0].Type
	for _, arg := range e.Args {
		common = common.likeArity(arg.Type)
	}
	for i, arg := range e.Args {
		arg = c.plain(c.needSet(arg))
		want := arg.Type.likeArity(common)
		if arities != nil {
			want = arg.Type.ofArity(arities[i])
		}
		switch {
		case isBad(arg):
			return arg
		case !want.isSet() && !slices.ContainsFunc(e.Args, isBad):
			return c.fail(arg.Span, "this argument has the wrong arity: its type is %s", arg.Type)
		case e.Op == syntax.SumOf:
			want = c.Int.Type
		case e.Op == syntax.TotalOrder && i == 1:
			want = e.Args[0].Type
		case e.Op == syntax.TotalOrder && i == 2:
			want = e.Args[0].Type.product(e.Args[0].Type)
		}
		e.Args[i] = c.settle(arg, want)
		if arities == nil && e.Args[i].Type.isSet() {
			common = e.Args[i].Type
		}
	}
	return finish(e)
}

func (s *scope) let(e *syntax.Expr, node Expr) *Expr {
	failed := false
	for _, d := range e.Decls {
		value := s.plain(s.value(s.expr(d.Bound)))
		value = s.settle(value, value.Type)
		v := &Var{Ident: d.Names[0], Type: value.Type}
		node.Decls, failed = append(node.Decls, &Decl{Vars: []*Var{v}, Bound: value, Span: d.Span}), failed || isBad(value)
		s.bindVar(v)
	}
	body := s.plain(s.value(s.expr(e.Args[0])))
	s.unbindAll(node.Decls)
	if failed {
		return bad(e.Span)
	}
	node.Type, node.Args = body.Type, []*Expr{body}
	return finish(node)
}

// decls checks declarations and leaves their variables bound.
func (s *scope) decls(written []*syntax.Decl) []*Decl {
	decls := make([]*Decl, len(written))
	for i, d := range written {
		if d.Var {
			s.warnf(d.Span, "var has no effect here: %s keeps one value in all states", d.Names[0].Text)
		}
		decls[i] = &Decl{Bound: s.set(s.expr(d.Bound)), Disjoint: d.Disjoint && len(d.Names) > 1, Span: d.Span}
		for _, name := range d.Names {
			v := &Var{Ident: name, Type: decls[i].Bound.Type}
			decls[i].Vars = append(decls[i].Vars, v)
			s.bindVar(v)
		}
	}
	return decls
}

func (s *scope) unbindAll(decls []*Decl) {
	for _, d := range decls {
		for _, v := range d.Vars {
			s.unbind(v.Text)
		}
	}
}

// Scalar tells whether each variable of the declaration is one atom.
func (d *Decl) Scalar() bool {
	return d.Bound.Type.Arity() == 1 && (d.Bound.Op != syntax.Bound || d.Bound.Right == syntax.MultOne)
}

func (s *scope) quantified(e *syntax.Expr, node Expr) *Expr {
	node.Decls = s.decls(e.Decls)
	if atoms, ok := s.metaAtoms(e, node.Decls[0].Bound); ok {
		s.unbindAll(node.Decls)
		return s.unroll(e, node.Decls[0].Bound, atoms)
	}
	body := s.expr(e.Args[0])
	s.unbindAll(node.Decls)
	if e.Op == syntax.Sum {
		node.Type, node.Args = s.Int.Type, []*Expr{s.integer(body)}
	} else {
		node.Type, node.Args = formulaType, []*Expr{s.formula(body)}
	}
	for _, d := range node.Decls {
		switch {
		case isBad(d.Bound):
			return bad(e.Span)
		case (e.Op == syntax.Sum || e.Op == syntax.Comprehension) && !d.Scalar():
			return s.fail(d.Bound.Span, "a variable of a sum or comprehension must be one atom of a set")
		case e.Op == syntax.Comprehension:
			for range d.Vars {
				if node.Type.Formula {
					node.Type = d.Bound.Type
				} else if node.Type = node.Type.product(d.Bound.Type); node.Type.Arity() > s.maxArity {
					s.exceed(e.Span, limits.Arity)
				}
			}
		}
	}
	return finish(node)
}
