package lower

import (
	"context"
	"slices"
	"strconv"

	"cidcheck/alloy/internal/syntax"
	"cidcheck/alloy/internal/types"
	"cidcheck/internal/source"
	"cidcheck/relational"
	"cidcheck/scopes"
)

// Sort is a top-level signature, Int or String, in a problem without a scope.
type Sort struct {
	Name string
	// Named are the atoms that every instance has, all different: "one" signatures and string literals.
	Named []relational.Atom
	// Members holds the signature's atoms. It is nil if those are just the named ones.
	Members *relational.Relation
	// Others stands for all atoms that are not named, if Members is set. It occurs only in upper bounds.
	Others relational.Atom
}

// Unbounded is a command without a scope.
//
// Invariant: every instance of the command, at whatever scope, satisfies the facts and the goal of its problem. The
// problem's universe is a template, with the named atoms and one more for the rest of each sort. So the only bounds
// that are fixed are those that no scope can change, and the others tell no more than the sorts of a relation.
type Unbounded struct {
	*Frame
	Sorts []Sort
	// Unknown has the relations that stand for what the bitwidth decides, such as the largest integer.
	Unknown map[*relational.Relation]bool

	atoms    []string
	extremes map[syntax.Op]*relational.Node
}

// BuildUnbounded lowers a command so that nothing in it depends on a scope.
func BuildUnbounded(
	ctx context.Context, program *types.Program, places *syntax.Places, command *types.Command, usage *Usage,
) (*Unbounded, error) {
	known, err := bindData(program, nil)
	if err != nil {
		return nil, err
	}
	u := &Unbounded{
		Frame: &Frame{
			Resolved: &scopes.Resolved{Strings: map[string]relational.Atom{}},
			Sigs:     map[*types.Sig]*SigValue{},
			Fields:   map[*types.Field]relational.Expr{},
			program:  program,
			places:   places,
		},
		Unknown: map[*relational.Relation]bool{},
	}
	u.unbounded = u
	u.allocate(usage)
	u.Resolved.Universe = relational.NewUniverse(u.atoms, 0)
	u.Problem = &relational.Problem{Bounds: relational.NewBounds(u.Resolved.Universe)}

	err = u.lowering(ctx, func(l *lowerer) {
		l.known = known
		u.declareSigs(l)
		l.declareFields()
		u.addBoundsAsFacts(l)
		l.constrainFields()
		l.addFacts()
		l.Problem.Goal = l.goal(command)
	})
	if err != nil {
		return nil, err
	}
	return u, nil
}

// tops are the signatures that each make a sort, in the order of Sorts.
func (u *Unbounded) tops() []*types.Sig {
	tops := slices.DeleteFunc(slices.Clone(u.program.Sigs), func(s *types.Sig) bool { return !s.TopLevel() })
	return append(tops, u.program.Int, u.program.String)
}

func (u *Unbounded) newAtom(name string) relational.Atom {
	u.atoms = append(u.atoms, name)
	return relational.Atom(len(u.atoms) - 1)
}

func setOf(atoms ...relational.Atom) relational.TupleSet { return relational.NewTupleSet(1, atoms...) }

// allocate makes the template universe, and bounds each signature that is no subset.
func (u *Unbounded) allocate(usage *Usage) {
	p := u.program
	for _, top := range u.tops() {
		sort := Sort{Name: top.Name, Others: u.newAtom("other " + top.Name)}
		switch top {
		case p.Int:
			u.Sigs[p.Int] = &SigValue{Lower: setOf(), Upper: setOf(sort.Others)}
			u.Sigs[p.SeqInt] = &SigValue{Lower: setOf(), Upper: setOf(sort.Others)}
		case p.String:
			for _, text := range slices.Compact(slices.Sorted(slices.Values(usage.Strings))) {
				u.Resolved.Strings[text] = u.newAtom(strconv.Quote(text))
				sort.Named = append(sort.Named, u.Resolved.Strings[text])
			}
			literals := setOf(sort.Named...)
			u.Sigs[p.String] = &SigValue{Lower: literals, Upper: literals.Union(setOf(sort.Others))}
		default:
			u.allocateFamily(top, &sort, sort.Others)
		}
		u.Sorts = append(u.Sorts, sort)
	}
}

// allocateFamily bounds a signature and its descendants. Their atoms without a name of their own are all spare,
// which is the sort's Others or, below a "one" signature, that signature's atom.
func (u *Unbounded) allocateFamily(s *types.Sig, sort *Sort, spare relational.Atom) {
	v := &SigValue{Lower: setOf(), Upper: setOf()}
	u.Sigs[s] = v
	if s.Mult == syntax.MultOne && !s.Var && spare == sort.Others {
		spare = u.newAtom(s.Name)
		sort.Named = append(sort.Named, spare)
		v.Lower, v.Upper = setOf(spare), setOf(spare)
	}
	if !isCovered(s) {
		v.Upper = setOf(spare)
	}
	for _, child := range s.Children {
		u.allocateFamily(child, sort, spare)
		v.Lower = v.Lower.Union(u.Sigs[child].Lower)
		v.Upper = v.Upper.Union(u.Sigs[child].Upper)
	}
}

// isCovered tells whether a signature has no atoms but those of its children.
func isCovered(s *types.Sig) bool { return s.Abstract && len(s.Children) > 0 }

// declareSigs gives every signature a relation, and states in facts all that a scope would leave to the bounds.
func (u *Unbounded) declareSigs(l *lowerer) {
	p := u.program
	var all []relational.Expr
	l.staticUniv = true
	for i, top := range u.tops() {
		u.declareFamily(l, top, true)
		v := u.Sigs[top]
		all = append(all, v.Expr)
		l.staticUniv = l.staticUniv && !v.Expr.Changes()
		if v.Upper.Contains(u.Sorts[i].Others) && !v.fixed() {
			u.Sorts[i].Members = v.Relation
		}
	}

	l.univ = union(all)
	l.iden = relational.Iden().RestrictDomain(l.univ)
	u.Sigs[p.Univ] = &SigValue{Expr: l.univ, Lower: setOf(), Upper: u.Resolved.Universe.All()}
	u.Sigs[p.None] = &SigValue{Expr: relational.None(1), Lower: setOf(), Upper: setOf()}
	u.declareIntegers(l)

	for _, s := range p.Sigs {
		if s.Subset {
			l.declareSubset(s)
		}
		if restricts(s.Mult) {
			l.addInvariant(hasMult(u.Sigs[s].Expr, s.Mult), s.Sig.Name.Span, multWord(s.Mult)+" sig "+s.Name)
		}
	}
}

// declareFamily is the lowerer's, without a scope. It does not say that no atom moves between var siblings.
func (u *Unbounded) declareFamily(l *lowerer, s *types.Sig, parentVaries bool) {
	v := u.Sigs[s]
	varies := !s.Builtin && s.Var && parentVaries
	v.Relation = l.newRelation(s.Name, 1, varies, v.Lower, v.Upper)
	v.Expr = v.Relation.Expr
	if s.Builtin || len(s.Children) == 0 {
		return
	}

	var children []relational.Expr
	for _, child := range s.Children {
		u.declareFamily(l, child, varies)
		children = append(children, u.Sigs[child].Expr)
	}
	at := s.Sig.Name.Span
	l.addInvariant(union(children).In(v.Expr), at, "the children of "+s.Name+" are in "+s.Name)
	l.addInvariant(disjoint(children), at, "the children of "+s.Name+" are disjoint")
	if isCovered(s) {
		l.addInvariant(v.Expr.In(union(children)), at, s.Name+" is abstract")
	}
}

// declareIntegers makes a relation, of which nothing is known, of each constant that depends on the bitwidth.
func (u *Unbounded) declareIntegers(l *lowerer) {
	ints := u.Sigs[u.program.Int]
	unknown := func(name string, upper relational.TupleSet) *relational.Relation {
		r := l.newRelation(name, upper.Arity(), false, relational.NewTupleSet(upper.Arity()), upper)
		u.Unknown[r] = true
		return r
	}

	indexes := u.Sigs[u.program.SeqInt]
	indexes.Relation = unknown("seq/Int", ints.Upper)
	indexes.Expr = indexes.Relation.Expr
	l.addFact(indexes.Expr.In(ints.Expr), nil)

	l.shared[shape{op: syntax.IntNext}] = unknown("the order of Int", ints.Upper.Product(ints.Upper)).Node
	u.extremes = map[syntax.Op]*relational.Node{
		syntax.IntMin: unknown("the least Int", ints.Upper).Sum().Node,
		syntax.IntMax: unknown("the largest Int", ints.Upper).Sum().Node,
	}
}

// addBoundsAsFacts states the bounds that speak of named atoms alone. The lowerer leaves out what these imply.
func (u *Unbounded) addBoundsAsFacts(l *lowerer) {
	others := make([]bool, len(u.atoms))
	for _, sort := range u.Sorts {
		others[sort.Others] = true
	}
	isOpen := func(t relational.Tuple) bool {
		return slices.ContainsFunc(t, func(atom relational.Atom) bool { return others[atom] })
	}

	bounds := u.Problem.Bounds
	for _, r := range bounds.Relations() {
		if bounds.IsFixed(r) {
			continue
		}
		if lower := bounds.Lower(r); lower.Len() > 0 {
			l.addFact(invariant(relational.Constant(lower).In(r.Expr)), nil)
		}
		if upper := bounds.Upper(r); upper.Filter(isOpen).Len() == 0 {
			l.addFact(invariant(r.In(relational.Constant(upper))), nil)
		}
	}
}

// lowerWithoutScope lowers the expressions whose usual lowering depends on the scope, and gives nil for any other.
func (u *Unbounded) lowerWithoutScope(l *lowerer, e *types.Expr) *relational.Node {
	isLibraryOrder := func(s *types.Sig) bool { return s.InLibrary && s.Fact == e }
	if e.Op == syntax.TotalOrder && !slices.ContainsFunc(u.program.Sigs, isLibraryOrder) {
		l.fail(source.BadValue, e.Span, "what pred/totalOrder means outside util/ordering depends on the scope")
	}
	return u.extremes[e.Op]
}
