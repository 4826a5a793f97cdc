package lower

import (
	"slices"
	"strings"

	"cidcheck/alloy/internal/syntax"
	"cidcheck/alloy/internal/types"
	"cidcheck/internal/limits"
	"cidcheck/relational"
)

// singleton tells whether s is one atom that is known in advance. Its fields need no column for it.
func (l *lowerer) singleton(s *types.Sig) bool {
	v := l.Sigs[s]
	return s.Mult == syntax.MultOne && v.fixed() && v.Upper.Len() == 1
}

func (l *lowerer) declareFields() {
	fixed := l.enumOrders()
	for _, f := range l.program.Fields {
		owner := l.Sigs[f.Sig]
		if f.Sig.Meta { // these follow all other fields
			l.Fields[f] = owner.Expr.Product(l.set(f.Bound))
			continue
		}
		var lower, upper relational.TupleSet
		arity := f.Type.Arity()
		if l.singleton(f.Sig) {
			arity--
		}
		if table := l.known.fields[f]; table != nil {
			if lower = l.tuples(table); l.singleton(f.Sig) {
				lower = owner.Upper.Join(lower)
			}
			upper = lower
		} else if tuples, ok := fixed[f]; ok {
			lower, upper = tuples, tuples
		} else if lower, upper = relational.NewTupleSet(arity), l.upperBound(f.Bound); !l.singleton(f.Sig) {
			upper = l.product(owner.Upper, upper)
		}
		r := l.newRelation(f.Sig.Name+"."+f.Name.Text, arity, f.Decl.Var, lower, upper)
		if l.Fields[f] = r.Expr; l.singleton(f.Sig) {
			l.Fields[f] = owner.Expr.Product(r.Expr)
		}
	}
	for _, s := range l.program.Sigs {
		if _, first, next := l.orderOf(s); first != nil {
			l.Orders = append(l.Orders, Order{l.Fields[first].Args()[1].Relation(), l.Fields[next].Args()[1].Relation()})
		}
	}
}

// orderOf recognises the signature with which util/ordering orders another.
func (l *lowerer) orderOf(s *types.Sig) (elements *types.Sig, first, next *types.Field) {
	if s.Fact == nil || s.Fact.Op != syntax.TotalOrder || !l.singleton(s) || len(s.Fields) != 2 {
		return nil, nil, nil
	}
	args := s.Fact.Args
	for i, f := range s.Fields {
		if e := args[i+1]; e.Op != syntax.Join || e.Args[0].Var != s.This || e.Args[1].Field != f {
			return nil, nil, nil
		}
	}
	if args[0].Op != types.OpSig {
		return nil, nil, nil
	}
	return args[0].Sig, s.Fields[0], s.Fields[1]
}

// enumOrders gives the values that order each enum as its members are declared.
func (l *lowerer) enumOrders() map[*types.Field]relational.TupleSet {
	values := map[*types.Field]relational.TupleSet{}
	for _, s := range l.program.Sigs {
		elements, first, next := l.orderOf(s)
		if elements == nil || !elements.Enum || slices.ContainsFunc(elements.Children, func(m *types.Sig) bool { return !l.singleton(m) }) {
			continue
		}
		var pairs []relational.Atom
		for i, member := range elements.Children[1:] {
			pairs = append(pairs, l.Sigs[elements.Children[i]].Upper.At(0)[0], l.Sigs[member].Upper.At(0)[0])
		}
		values[first], values[next] = l.Sigs[elements.Children[0]].Upper, relational.NewTupleSet(2, pairs...)
	}
	return values
}

// upperBound is a set that holds every value of e.
func (l *lowerer) upperBound(e *types.Expr) relational.TupleSet {
	l.spend()
	switch e.Op {
	case types.OpSig:
		return l.Sigs[e.Sig].Upper
	case syntax.Bound:
		return l.upperBound(e.Args[0])
	case syntax.Product, syntax.Seq:
		return l.product(l.upperBound(e.Args[0]), l.upperBound(e.Args[1]))
	case syntax.Union:
		return l.unite(l.upperBound(e.Args[0]), l.upperBound(e.Args[1]))
	}
	all := relational.NewTupleSet(e.Type.Arity())
	for _, row := range e.Type.Rows {
		if row.Empty() {
			continue
		}
		tuples := l.Sigs[row[0]].Upper
		for _, s := range row[1:] {
			tuples = l.product(tuples, l.Sigs[s].Upper)
		}
		all = l.unite(all, tuples)
	}
	return all
}

func (l *lowerer) product(a, b relational.TupleSet) relational.TupleSet {
	l.reserve(float64(a.Len())*float64(b.Len()), a.Arity()+b.Arity())
	return a.Product(b)
}

func (l *lowerer) unite(a, b relational.TupleSet) relational.TupleSet {
	l.reserve(float64(max(a.Len(), b.Len())), a.Arity())
	return a.Union(b)
}

// cellsPerTuple turns the limit on one relation's tuples into one on the memory of all bounds.
const cellsPerTuple = 8

// reserve stops before bounds grow past the limit.
func (l *lowerer) reserve(tuples float64, arity int) {
	if tuples < 1000 && l.cells < 1000 {
		return
	}
	l.check(l.ctx.Err())
	if most := float64(limits.Tuples.Value()); tuples > most || float64(l.cells)+tuples*float64(arity) > most*cellsPerTuple {
		l.check(limits.Tuples.Exceeded())
	}
}

func (l *lowerer) constrainFields() {
	for _, s := range l.program.Sigs {
		if s.Meta {
			continue
		}
		var group []relational.Expr // the fields of one declaration so far
		for _, f := range s.Fields {
			names := strings.Join(strings.Fields(f.Decl.Span.Text()), " ")
			state := func(constraint relational.Formula) { l.addInvariant(constraint, f.Name.Span, s.Name+" { "+names+" }") }
			if constraints := l.fieldConstraints(f); len(constraints) > 0 {
				state(and(constraints))
			}
			if group = append(group, l.Fields[f]); len(group) == len(f.Decl.Names) {
				if f.Decl.Disjoint && len(group) > 1 {
					state(disjoint(group))
				}
				group = nil
			}
		}
	}
}

func (l *lowerer) fieldConstraints(f *types.Field) (constraints []relational.Formula) {
	field, owner := l.Fields[f], l.Sigs[f.Sig]
	own := l.forEach(f.Sig, func(this relational.Expr) relational.Formula {
		value, bound := l.join(this, field), l.set(f.Bound)
		switch {
		case f.Defined() || len(bound.Free()) > 0:
			if !owner.fixed() {
				constraints = append(constraints, firstColumn(field).In(owner.Expr))
			}
			return l.conforms(value, f.Bound, l.impliedOne(value, f.Bound)...)
		case owner.fixed() && l.isFixed(f.Bound) && l.known.fields[f] == nil: // the bounds say it all
		case l.singleton(f.Sig):
			constraints = append(constraints, value.In(bound))
		default:
			constraints = append(constraints, field.In(owner.Expr.Product(bound)))
		}
		return and(append(l.impliedOne(value, f.Bound), l.multiplicities(value, f.Bound)...))
	})
	if !trivial(own) {
		constraints = append(constraints, own)
	}
	if f.Decl.DisjointEach && f.Sig.Mult != syntax.MultOne {
		constraints = append(constraints, l.forTuples(l.join(relational.Univ(), field), func(columns []relational.Expr) relational.Formula {
			return dropColumns(field, columns, false).Lone()
		}))
	}
	return constraints
}

// trivial recognises truth, perhaps under a universal quantifier.
func trivial(f relational.Formula) bool {
	node := f.Node
	if node.Op() == relational.OpAll {
		node = node.Args()[0]
	}
	return node.Op() == relational.OpAnd && len(node.Args()) == 0
}

// impliedOne is the multiplicity of a set that is declared without a keyword.
func (l *lowerer) impliedOne(value relational.Expr, bound *types.Expr) []relational.Formula {
	if bound.Op == syntax.Bound || value.Arity() > 1 {
		return nil
	}
	return []relational.Formula{value.One()}
}

// isFixed tells whether e always equals its upperBound.
func (l *lowerer) isFixed(e *types.Expr) bool {
	switch e.Op {
	case types.OpSig:
		return l.Sigs[e.Sig].fixed()
	case syntax.Bound, syntax.Product, syntax.Seq, syntax.Union:
		return !slices.ContainsFunc(e.Args, func(arg *types.Expr) bool { return !l.isFixed(arg) })
	}
	return false
}

func firstColumn(e relational.Expr) relational.Expr {
	return dropColumns(e, slices.Repeat([]relational.Expr{relational.Univ()}, e.Arity()-1), false)
}
