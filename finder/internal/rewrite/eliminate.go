package rewrite

import (
	"cmp"
	"slices"

	"cidcheck/relational"
)

// Definition returns e if f is "r = e", the like if it is "no r" or "all x: X | x.r = e", and otherwise nil.
func Definition(f relational.Formula, r *relational.Relation) *relational.Node {
	n := f.Node
	if n.Op() == relational.OpNot {
		if some := n.Args()[0]; some.Op() == relational.OpAtLeast && some.Number() == 1 {
			return solveFor(r, some.Args()[0], relational.None(some.Args()[0].Arity()))
		}
	}
	if n.Op() == relational.OpEqual {
		left, right := n.Args()[0], n.Args()[1]
		return cmp.Or(solveFor(r, left, relational.Expr{Node: right}), solveFor(r, right, relational.Expr{Node: left}))
	}
	if _, rows := rowDefinition(f, r); n.Op() == relational.OpAll {
		return rows.Node
	}
	return nil
}

// solveFor returns the value of r that gives n a value, where n is r, "atom -> r" or "atom.(atom -> r)" for a
// known atom. A field of a signature with one atom has those forms.
func solveFor(r *relational.Relation, n *relational.Node, value relational.Expr) *relational.Node {
	args := n.Args()
	switch {
	case n == r.Node:
		return value.Node
	case len(args) != 2 || args[0].Arity() != 1 || args[0].Tuples().Len() != 1:
	case n.Op() == relational.OpProduct && args[1] == r.Node:
		return relational.Expr{Node: args[0]}.Join(value).Node
	case n.Op() == relational.OpJoin && args[1].Op() == relational.OpProduct:
		return solveFor(r, args[1], relational.Expr{Node: args[0]}.Product(value))
	}
	return nil
}

// rowDefinition reads "x.r = e" or "all x: X | x.r = e" as the first atoms that it speaks of, and r's tuples for them.
func rowDefinition(f relational.Formula, r *relational.Relation) (atoms, rows relational.Expr) {
	n, decls := f.Node, f.Decls()
	if n.Op() == relational.OpAll && len(decls) == 1 && decls[0].Mult == relational.One {
		for n = n.Args()[0]; n.Op() == relational.OpOrigin; {
			n = n.Args()[0]
		}
	}
	for i, side := range n.Args() {
		if n.Op() != relational.OpEqual || side.Op() != relational.OpJoin || side.Args()[1] != r.Node || side.Args()[0].Arity() != 1 {
			continue
		}
		x, value := relational.Expr{Node: side.Args()[0]}, relational.Expr{Node: n.Args()[1-i]}
		if decls == nil {
			return x, x.Product(value)
		} else if x.Node == decls[0].Var.Node {
			rest := relational.NewVariable("rest", value.Arity())
			return decls[0].Domain, relational.Comprehension(relational.True(), decls[0], rest.OneOf(value))
		}
	}
	return atoms, rows
}

// Unknown is a relation to eliminate, with values to try where nothing defines it. It needs at least one.
type Unknown struct {
	Relation *relational.Relation
	Defaults []relational.Expr
}

// maxCases bounds the cases of an elimination. Those past it count as false.
const maxCases = 2000

// Eliminate returns a formula without the unknowns, which implies that some values of them satisfy f. It goes into
// each case of f, and takes the values that the case gives. The unknowns must not stand under an operator of time.
func Eliminate(f relational.Formula, unknowns []Unknown) relational.Formula {
	e := &eliminator{}
	return e.solve(f, unknowns)
}

type eliminator struct{ cases int }

func (e *eliminator) solve(f relational.Formula, unknowns []Unknown) relational.Formula {
	var relations []*relational.Relation
	for _, u := range unknowns {
		relations = append(relations, u.Relation)
	}
	var settled, open []relational.Formula
	for _, c := range Conjuncts(f) {
		if Mentions(c.Body.Node, relations) == nil {
			settled = append(settled, c.Formula())
		} else {
			open = append(open, c.Body)
		}
	}
	if open == nil {
		return f
	}
	if e.cases++; e.cases > maxCases {
		return relational.False()
	}
	return relational.And(append(settled, e.solveOpen(open, unknowns, relations))...)
}

func (e *eliminator) solveOpen(open []relational.Formula, unknowns []Unknown, relations []*relational.Relation) relational.Formula {
	with := func(i int, value relational.Expr) relational.Formula {
		n := Substitute(map[*relational.Relation]relational.Expr{relations[i]: value})(relational.And(open...).Node)
		return e.solve(relational.Formula{Node: n}, slices.Delete(slices.Clone(unknowns), i, i+1))
	}
	for _, f := range open {
		for i, r := range relations {
			if value := Definition(f, r); value != nil && f.Op() != relational.OpAll && Mentions(value, relations) == nil {
				return with(i, relational.Expr{Node: value})
			}
		}
	}
	for i, f := range open {
		rest := relational.And(slices.Delete(slices.Clone(open), i, i+1)...)
		var cases []relational.Formula
		for _, arg := range f.Args() {
			cases = append(cases, relational.And(relational.Formula{Node: arg}, rest))
		}
		switch {
		case f.Op() == relational.OpExists && !captures(f, cases[0], relations):
			return relational.Exists(e.solve(cases[0], unknowns), f.Decls()...)
		case f.Op() == relational.OpIfFormula:
			condition := relational.Formula{Node: f.Args()[0]}
			cases = []relational.Formula{relational.And(condition, cases[1]), relational.And(condition.Not(), cases[2])}
		case f.Op() != relational.OpOr:
			continue
		}
		for k := range cases {
			cases[k] = e.solve(cases[k], unknowns)
		}
		return relational.Or(cases...)
	}
	var tries []relational.Formula
	for _, value := range unknowns[0].Defaults {
		for _, f := range open {
			if atoms, rows := rowDefinition(f, relations[0]); rows.Node != nil && Mentions(rows.Node, relations) == nil {
				value = value.Minus(value.RestrictDomain(atoms)).Union(rows)
			}
		}
		tries = append(tries, with(0, value))
	}
	return relational.Or(tries...)
}

// captures reports whether an existential cannot be widened over a formula: its domains
// have an unknown in them, or the formula binds one of its variables again.
func captures(exists, over relational.Formula, relations []*relational.Relation) bool {
	return slices.ContainsFunc(exists.Decls(), func(d relational.Decl) bool {
		return Mentions(d.Domain.Node, relations) != nil || slices.Contains(exists.Free(), d.Var) || binds(over.Node, d.Var)
	})
}

// Stepper rewrites formulas so that some relations are only ever read in the current state: Next stands for them
// in the following one.
type Stepper struct {
	Next map[*relational.Relation]*relational.Relation
	// Failed says that one of the relations stood further off in time, so the results are of no use.
	Failed bool

	now, later func(*relational.Node) *relational.Node
}

// NewStepper makes a stand-in for the next value of each relation.
func NewStepper(relations []*relational.Relation) *Stepper {
	s := &Stepper{Next: map[*relational.Relation]*relational.Relation{}}
	for _, r := range relations {
		s.Next[r] = relational.NewRelation(r.Name()+"'", r.Arity())
	}
	w := &forgetter{relations: relations, mentions: map[*relational.Node]bool{}}
	s.now = Replacer(func(n *relational.Node) *relational.Node {
		switch op := n.Op(); {
		case !w.in(n):
			return n
		case op == relational.OpPrime || op == relational.OpAfter:
			return s.later(n.Args()[0])
		case op > relational.OpAfter:
			s.Failed = true
		}
		return nil
	})
	s.later = Replacer(func(n *relational.Node) *relational.Node {
		switch op := n.Op(); {
		case s.Next[n.Relation()] != nil:
			return s.Next[n.Relation()].Node
		case w.in(n):
			s.Failed = s.Failed || op == relational.OpPrime || op >= relational.OpAfter
		case !n.Changes():
			return n
		case op.IsFormula():
			return relational.Formula{Node: n}.After().Node
		case !op.IsInt():
			return relational.Expr{Node: n}.Prime().Node
		}
		return nil
	})
	return s
}

// Now is f, with the stand-ins where it looks one state ahead.
func (s *Stepper) Now(f relational.Formula) relational.Formula {
	return relational.Formula{Node: s.now(f.Node)}
}

// Later is "after f", with the stand-ins.
func (s *Stepper) Later(f relational.Formula) relational.Formula {
	return relational.Formula{Node: s.later(f.Node)}
}
