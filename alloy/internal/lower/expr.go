package lower

import (
	"fmt"

	"cidcheck/alloy/internal/syntax"
	"cidcheck/alloy/internal/types"
	"cidcheck/internal/limits"
	"cidcheck/relational"
)

// shape identifies an expression by its operator and operands, so that equal ones share a node.
type shape struct {
	op     syntax.Op
	a, b   *relational.Node
	number int
}

// The operators of shapes that no expression has.
const (
	asSetOp syntax.Op = 250 + iota
	wholeUnivOp
	wholeIdenOp
)

// share builds the node of a shape only once.
func (l *lowerer) share(s shape, build func() *relational.Node) *relational.Node {
	node := l.shared[s]
	if node == nil {
		node = build()
		l.shared[s] = node
	}
	return node
}

func (l *lowerer) formula(e *types.Expr) relational.Formula {
	return relational.Formula{Node: l.lower(e)}
}
func (l *lowerer) set(e *types.Expr) relational.Expr    { return l.asSet(l.lower(e)) }
func (l *lowerer) integer(e *types.Expr) relational.Int { return l.asInt(l.lower(e)) }

// located is a formula marked with its text.
func (l *lowerer) located(e *types.Expr) relational.Formula {
	l.spend()
	return l.formula(e).From(l.origin(e.Span))
}

func (l *lowerer) asSet(n *relational.Node) relational.Expr {
	if n.Op().IsInt() {
		n = l.share(shape{op: asSetOp, a: n}, func() *relational.Node { return relational.Int{Node: n}.Set().Node })
	}
	return relational.Expr{Node: n}
}

func (l *lowerer) asInt(n *relational.Node) relational.Int {
	if !n.Op().IsInt() {
		sum := func() *relational.Node { return relational.Expr{Node: n}.Sum().Node }
		n = l.share(shape{op: syntax.SumOf, a: n}, sum)
	}
	return relational.Int{Node: n}
}

// lower gives a formula, an integer or a set. An integer stays one until a set is needed.
func (l *lowerer) lower(e *types.Expr) *relational.Node {
	l.spend()
	l.depth++
	if l.depth > l.maxDepth {
		l.check(limits.Nesting.Exceeded())
	}
	node := l.dispatch(e)
	l.depth--
	return node
}

func (l *lowerer) dispatch(e *types.Expr) *relational.Node {
	if l.unbounded != nil {
		if node := l.unbounded.lowerWithoutScope(l, e); node != nil {
			return node
		}
	}
	switch e.Op {
	case types.OpSig:
		return l.Sigs[e.Sig].Expr.Node
	case types.OpField:
		return l.Fields[e.Field].Node
	case types.OpVar:
		return l.values[e.Var]
	case types.OpIden:
		return l.iden.Node
	case types.OpCall:
		args := make([]*relational.Node, len(e.Args))
		for i, arg := range e.Args {
			args[i] = l.lower(arg)
		}
		return l.call(e.Func, args, e.Span)
	case syntax.Number, syntax.IntMin, syntax.IntMax, syntax.IntNext, syntax.String:
		return l.constant(e)
	case syntax.Bound:
		return l.lower(e.Args[0])
	case syntax.SumOf:
		return l.integer(e.Args[0]).Node
	case syntax.IfElse:
		return l.conditional(e)
	case syntax.Let:
		for _, d := range e.Decls {
			l.values[d.Vars[0]] = l.lower(d.Bound)
		}
		return l.lower(e.Args[0])
	case syntax.Join:
		return l.joinOf(e.Args[0], e.Args[1]).Node
	}

	switch {
	case len(e.Decls) > 0:
		return l.quantified(e)
	case e.Op <= syntax.Triggered:
		return l.connective(e).Node
	case e.Op <= syntax.TotalOrder:
		return l.atomic(e).Node
	case e.Op >= syntax.Add && e.Op <= syntax.ShiftRightUnsigned:
		a, b := l.integer(e.Args[0]), l.integer(e.Args[1])
		build := func() *relational.Node { return arithmetic(e.Op, a, b).Node }
		return l.share(shape{op: e.Op, a: a.Node, b: b.Node}, build)
	case len(e.Args) == 1:
		return l.apply(e.Op, l.set(e.Args[0]), relational.Expr{}).Node
	case e.Op == syntax.Intersection:
		return l.apply(e.Op, l.masked(e.Args[0], e.Args[1]), l.masked(e.Args[1], e.Args[0])).Node
	}
	return l.apply(e.Op, l.set(e.Args[0]), l.set(e.Args[1])).Node
}

// masked lowers an operand whose atoms matter only where they occur in other. If those all lie in
// univ, then univ and iden need not be cut down to the atoms in use.
func (l *lowerer) masked(e, other *types.Expr) relational.Expr {
	isUniv := func(e *types.Expr) bool { return e.Op == types.OpSig && e.Sig == l.program.Univ }
	switch {
	case !l.staticUniv || isUniv(other) || other.Op == types.OpIden:
	case isUniv(e):
		return l.whole(wholeUnivOp, relational.Univ)
	case e.Op == types.OpIden:
		return l.whole(wholeIdenOp, relational.Iden)
	}
	return l.set(e)
}

// whole gives the one node for univ or iden over all atoms, whether in use or not.
func (l *lowerer) whole(op syntax.Op, build func() relational.Expr) relational.Expr {
	return relational.Expr{Node: l.share(shape{op: op}, func() *relational.Node { return build().Node })}
}

// joinOf reads a.*r as a + a.^r, which spares the identity on the whole universe.
func (l *lowerer) joinOf(left, right *types.Expr) relational.Expr {
	closure := func(e *types.Expr) relational.Expr {
		return l.apply(syntax.Closure, l.set(e.Args[0]), relational.Expr{})
	}
	switch {
	case l.staticUniv && right.Op == syntax.ReflexiveClosure:
		a := l.set(left)
		return l.apply(syntax.Union, a, l.join(a, closure(right)))
	case l.staticUniv && left.Op == syntax.ReflexiveClosure:
		path, b := closure(left), l.set(right)
		return l.apply(syntax.Union, b, l.join(path, b))
	}
	return l.join(l.masked(left, right), l.masked(right, left))
}

// join finds the relation behind the field of a singleton.
func (l *lowerer) join(a, b relational.Expr) relational.Expr {
	if b.Op() == relational.OpProduct && b.Args()[0] == a.Node && a.Op() == relational.OpRelation && a.Arity() == 1 &&
		l.Problem.Bounds.Lower(a.Relation()).Len() > 0 {
		return relational.Expr{Node: b.Args()[1]}
	}
	return l.apply(syntax.Join, a, b)
}

// apply builds a relational operation, or a count. A unary one ignores b.
func (l *lowerer) apply(op syntax.Op, a, b relational.Expr) relational.Expr {
	return relational.Expr{Node: l.share(shape{op: op, a: a.Node, b: b.Node}, func() *relational.Node {
		switch op {
		case syntax.Union:
			return a.Union(b).Node
		case syntax.Difference:
			return a.Minus(b).Node
		case syntax.Intersection:
			return a.Intersect(b).Node
		case syntax.Override:
			return a.Override(b).Node
		case syntax.Product, syntax.Seq:
			return a.Product(b).Node
		case syntax.Domain:
			return b.RestrictDomain(a).Node
		case syntax.Range:
			return a.RestrictRange(b).Node
		case syntax.Join:
			return a.Join(b).Node
		case syntax.Transpose:
			return a.Transpose().Node
		case syntax.Closure:
			return a.Closure().Node
		case syntax.ReflexiveClosure:
			return l.apply(syntax.Closure, a, b).Union(l.iden).Node
		case syntax.Count:
			return a.Count().Node
		case syntax.Prime:
			if !a.Changes() {
				return a.Node
			}
			return a.Prime().Node
		}
		panic(unlowered(op))
	})}
}

// unlowered is the panic for an operator that has no case here, which must never pass for another one.
func unlowered(op syntax.Op) string { return fmt.Sprint("lower: no case for operator ", op) }

func (l *lowerer) conditional(e *types.Expr) *relational.Node {
	condition := l.formula(e.Args[0])
	then, otherwise := l.lower(e.Args[1]), l.lower(e.Args[2])
	switch {
	case then.Op().IsFormula():
		return relational.IfFormula(condition, relational.Formula{Node: then}, relational.Formula{Node: otherwise}).Node
	case then.Op().IsInt() && otherwise.Op().IsInt():
		return relational.IfInt(condition, l.asInt(then), l.asInt(otherwise)).Node
	}
	return relational.IfExpr(condition, l.asSet(then), l.asSet(otherwise)).Node
}
