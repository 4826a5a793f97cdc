package rewrite

import (
	"cmp"
	"context"
	"slices"

	"cidcheck/relational"
)

// Slicer cuts relations along a column of moments: the ordered atoms with which a static model spells time.
// "r.t" for a known moment t becomes a relation of its own, so that a constraint on one step mentions only its slices.
type Slicer struct {
	// Failed says that the formula grew too large, so the results are of no use.
	Failed bool

	moments   relational.TupleSet
	cuts      map[*relational.Relation]cut
	sliced    *occurrences // of the relations that were cut
	evaluator *relational.Evaluator
	done      map[*relational.Node]*relational.Node
}

// cut is the slices of one relation.
type cut struct {
	first  bool // the moments are in the first column, and otherwise in the last
	slices map[relational.Atom]*relational.Relation
}

// maxSlicerNodes bounds the work of writing out quantifiers over moments.
const maxSlicerNodes = 200_000

// NewSlicer starts with no relation cut.
func NewSlicer(ctx context.Context, u *relational.Universe, moments relational.TupleSet) *Slicer {
	return &Slicer{
		moments:   moments,
		cuts:      map[*relational.Relation]cut{},
		done:      map[*relational.Node]*relational.Node{},
		sliced:    newOccurrences(nil),
		evaluator: relational.NewEvaluator(ctx, &relational.Instance{Universe: u, States: []relational.State{{}}}),
	}
}

// Cut bounds a slice of r for each moment, and returns them. It returns nil unless r is static, has no lower bound,
// and has the moments in its first or last column. All cuts come before the first Apply.
func (s *Slicer) Cut(r *relational.Relation, from, to *relational.Bounds) map[relational.Atom]*relational.Relation {
	if r.Arity() < 2 || r.Changes() || from.Lower(r).Len() > 0 {
		return nil
	}
	upper := from.Upper(r)
	c := cut{upper.Project(0).Equal(s.moments), map[relational.Atom]*relational.Relation{}}
	if !c.first && !upper.Project(r.Arity()-1).Equal(s.moments) {
		return nil
	}

	for t := range s.moments.All() {
		slice, moment := relational.NewRelation(r.Name(), r.Arity()-1), relational.NewTupleSet(1, t...)
		c.slices[t[0]] = slice
		if c.first {
			to.Bound(slice, relational.TupleSet{}, moment.Join(upper))
		} else {
			to.Bound(slice, relational.TupleSet{}, upper.Join(moment))
		}
	}

	s.cuts[r] = c
	s.sliced.relations = append(s.sliced.relations, r)
	return c.slices
}

// Whole is a relation that was cut, put together again.
func (s *Slicer) Whole(r *relational.Relation) relational.Expr {
	c, whole := s.cuts[r], relational.None(r.Arity())
	for t := range s.moments.All() {
		moment := relational.Constant(relational.NewTupleSet(1, t...))
		if c.first {
			whole = whole.Union(moment.Product(c.slices[t[0]].Expr))
		} else {
			whole = whole.Union(c.slices[t[0]].Product(moment))
		}
	}
	return whole
}

// Apply returns a formula of the same meaning, with slices for the relations that were cut.
func (s *Slicer) Apply(f relational.Formula) relational.Formula {
	wholes := map[*relational.Relation]relational.Expr{}
	for r := range s.cuts {
		wholes[r] = s.Whole(r)
	}
	return relational.Formula{Node: Substitute(wholes)(s.simplify(f.Node))}
}

// simplify writes out the quantifiers over moments, and folds what is then known.
func (s *Slicer) simplify(n *relational.Node) *relational.Node {
	if result := s.done[n]; result != nil {
		return result
	}
	if len(s.done) > maxSlicerNodes {
		s.Failed = true
	}
	if s.Failed {
		return n
	}

	var result *relational.Node
	if op := n.Op(); (op == relational.OpAll || op == relational.OpExists) && s.sliced.in(n) {
		result = s.quantifier(n)
	} else {
		result = s.fold(mapChildren(n, s.simplify))
	}
	s.done[n] = result
	return result
}

// quantifier writes out a quantifier's first variable if it ranges over known moments.
func (s *Slicer) quantifier(n *relational.Node) *relational.Node {
	d, rest := n.Decls()[0], Rest(n).Node
	d.Domain.Node = s.simplify(d.Domain.Node)
	if d.Mult != relational.One || !s.areMoments(d.Domain.Node) || binds(rest, d.Var) {
		return n.Rebuild([]*relational.Node{s.simplify(rest)}, []relational.Decl{d})
	}

	var cases []relational.Formula
	for t := range d.Domain.Tuples().All() {
		moment := relational.Constant(relational.NewTupleSet(1, t...))
		cases = append(cases, formula(s.simplify(Bind(formula(rest), d.Var, moment).Node)))
	}

	if n.Op() == relational.OpAll {
		return s.fold(relational.And(cases...).Node)
	}
	return s.fold(relational.Or(cases...).Node)
}

func (s *Slicer) areMoments(n *relational.Node) bool {
	return n.Op() == relational.OpConstant && n.Arity() == 1 && n.Tuples().SubsetOf(s.moments)
}

// fold simplifies one node, whose arguments are simplified.
func (s *Slicer) fold(n *relational.Node) *relational.Node {
	op, args := n.Op(), n.Args()
	is := func(op relational.Op) func(*relational.Node) bool {
		return func(n *relational.Node) bool { return n.Op() == op && len(n.Args()) == 0 }
	}
	isTrue, isFalse := is(relational.OpAnd), is(relational.OpOr)
	isUnknown := func(arg *relational.Node) bool { return arg.Op() != relational.OpConstant }
	known := len(args) > 0 && !slices.ContainsFunc(args, isUnknown)

	switch {
	case op == relational.OpOrigin:
		return args[0]
	case op == relational.OpAnd && slices.ContainsFunc(args, isFalse), op == relational.OpNot && isTrue(args[0]):
		return relational.False().Node
	case op == relational.OpOr && slices.ContainsFunc(args, isTrue), op == relational.OpNot && isFalse(args[0]):
		return relational.True().Node
	case op == relational.OpAnd || op == relational.OpOr:
		args = slices.DeleteFunc(slices.Clone(args), is(op))
		if len(args) == 1 {
			return args[0]
		}
		return n.Rebuild(args, nil)
	case known && op.IsFormula():
		holds, err := s.evaluator.Holds(relational.Formula{Node: n}, 0)
		switch {
		case err != nil:
		case holds:
			return relational.True().Node
		default:
			return relational.False().Node
		}
	case known && !op.IsInt() && op != relational.OpProduct:
		if value, err := s.evaluator.Tuples(relational.Expr{Node: n}, 0); err == nil {
			return relational.Constant(value).Node
		}
	case op == relational.OpJoin:
		return cmp.Or(s.slice(args[1], args[0], true), s.slice(args[0], args[1], false), n)
	case op == relational.OpSubset && s.cuts[args[0].Relation()].slices != nil:
		return s.declaration(args[0].Relation(), relational.Expr{Node: args[1]})
	}
	return n
}

// slice returns "moment.n" if first is true, and otherwise "n.moment", over a slice. It may return nil.
func (s *Slicer) slice(n, moment *relational.Node, first bool) *relational.Node {
	c := s.cuts[n.Relation()]
	switch {
	case !s.areMoments(moment) || moment.Tuples().Len() > 1:
	case c.slices != nil && c.first == first && moment.Tuples().Len() == 0:
		return relational.None(n.Arity() - 1).Node
	case c.slices != nil && c.first == first:
		return c.slices[moment.Tuples().At(0)[0]].Node
	case !first && n.Op() == relational.OpJoin && n.Args()[1].Arity() > 2: // (x.r).t is x.(r.t)
		if inner := s.slice(n.Args()[1], moment, false); inner != nil {
			return relational.Expr{Node: n.Args()[0]}.Join(relational.Expr{Node: inner}).Node
		}
	}
	return nil
}

// declaration is "r in bound", slice by slice.
func (s *Slicer) declaration(r *relational.Relation, bound relational.Expr) *relational.Node {
	var each []relational.Formula
	for t := range s.moments.All() {
		c, moment := s.cuts[r], relational.Constant(relational.NewTupleSet(1, t...))
		if c.first {
			each = append(each, c.slices[t[0]].In(moment.Join(bound)))
		} else {
			each = append(each, c.slices[t[0]].In(bound.Join(moment)))
		}
	}
	return relational.And(each...).Node
}
