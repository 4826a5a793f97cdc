package infer

import (
	"slices"

	"cidcheck/proof/internal/ground"
	"cidcheck/proof/internal/logic"
	"cidcheck/sat"
)

// Lemma says that no atoms of the signatures make all its literals true.
type Lemma struct {
	variables []*logic.Term // parameters, each at its index
	literals  []*logic.Formula

	// OfSpares says that the lemma is about elements outside the signatures, and so tells a reader nothing.
	OfSpares bool
}

// Formula is the lemma as a closed formula of one state.
func (l Lemma) Formula(b *logic.Builder) *logic.Formula {
	return b.Not(b.Exists(b.Expand(l.forbidden(b)), l.variables...))
}

func (l Lemma) forbidden(b *logic.Builder) *logic.Formula {
	var conjuncts []*logic.Formula
	for _, variable := range l.variables {
		conjuncts = append(conjuncts, b.Member(variable))
	}
	return b.And(append(conjuncts, l.literals...)...)
}

func (l Lemma) without(drop func(*logic.Formula) bool) Lemma {
	return Lemma{variables: l.variables, literals: slices.DeleteFunc(slices.Clone(l.literals), drop)}
}

// instances visits the literals of each ground instance of a forbidden conjunction, unless it is plainly false.
func (f *finite) instances(
	forbidden *logic.Formula, variables []*logic.Term, state int, canonical bool, visit func([]sat.Lit),
) {
	var lits []sat.Lit
	f.tuples(logic.SortsOf(variables), canonical, func(tuple []ground.Element) {
		lits = lits[:0]
		for _, literal := range forbidden.Conjuncts() {
			lit := f.Encode(literal, state, tuple)
			if lit == -ground.True {
				return
			}
			lits = append(lits, lit)
		}
		visit(lits)
	})
}

// enforce states a lemma of the present state, wherever the literal holds.
func (f *finite) enforce(b *logic.Builder, l Lemma, where sat.Lit) {
	f.instances(l.forbidden(b), l.variables, 0, false, func(lits []sat.Lit) {
		f.Add(append(ground.Negated(lits), -where)...)
		f.Meter.Spend(int64(len(lits)))
	})
}

// canViolate reports whether a state can violate a lemma, under assumptions that treat interchangeable elements alike.
func (f *finite) canViolate(b *logic.Builder, l Lemma, state int, assumptions []sat.Lit) bool {
	return f.Satisfiable(nil, append(slices.Clip(assumptions), f.violation(b, l, state)))
}

// violation gives a literal for "the lemma fails", up to a renaming of elements.
func (f *finite) violation(b *logic.Builder, l Lemma, state int) sat.Lit {
	var cases []sat.Lit
	f.instances(l.forbidden(b), l.variables, state, true, func(lits []sat.Lit) {
		cases = append(cases, f.And(lits...))
	})
	return f.Or(cases...)
}
