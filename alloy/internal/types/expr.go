package types

import (
	"cidcheck/alloy/internal/syntax"
)

// expr is the upward pass. The result may still be open, or lack a type.
func (s *scope) expr(e *syntax.Expr) *Expr {
	s.spend(e.Span, 1)
	s.noteCursor(e)
	node := Expr{Op: e.Op, Left: e.Left, Right: e.Right, Span: e.Span, At: e.At, Value: e.Value, Text: e.Text}
	switch e.Op {
	case syntax.Name:
		return s.name(e)
	case syntax.Missing:
		return bad(e.Span)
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
		args[0] = c.set(c.plain(args[0]))
		e.Type = formulaType
	case op == syntax.Count:
		args[0] = c.set(c.plain(args[0]))
		e.Type = c.Int.Type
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

// finish completes a node from its operands. It is bad if one of them is.
func finish(e Expr) *Expr {
	e.weight, e.open = 0, false
	for _, arg := range e.Args {
		if isBad(arg) {
			return bad(e.Span)
		}
		e.absorb(arg)
	}
	return &e
}

// absorb adds to a node what it takes over from an operand.
func (e *Expr) absorb(arg *Expr) {
	e.weight += arg.weight
	e.open = e.open || arg.open
}

// operator is the place of a node's operator.
func (e *Expr) operator() syntax.Span { return syntax.Span{File: e.Span.File, Start: e.At, End: e.At} }
