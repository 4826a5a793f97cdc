// Package system reads a first-order theory as a transition system, and says what a proof has to show of it.
//
// Every counterexample, unrolled to an infinite trace, is a run of the system that reaches a bad state, once each
// symbol is given its true meaning. The converse need not hold: of closures and of time the system knows only some
// laws. For liveness there is a second reading, [NewEndless].
package system

import (
	"slices"

	"cidcheck/proof/internal/logic"
)

// System describes the traces of a model, at every size.
type System struct {
	*logic.Builder

	Always []logic.Axiom // hold in every state, and read no other
	Init   []logic.Axiom // hold in the first state
	Step   []logic.Axiom // hold of every state with its successor

	// Bad holds in some state of every counterexample. It may read the next state too.
	Bad logic.Axiom
	// Temporal says that Bad may be reached in another state than the first.
	Temporal bool

	// Endless says that Bad is false, and that every counterexample is instead a run that goes on for ever.
	Endless bool
	Ending  []logic.Axiom // hold of every step of such a run, from some state on
}

// New makes the system of a model's facts and a negated assertion.
func New(b *logic.Builder, facts, goal []logic.Axiom) *System {
	s := &System{Builder: b, Bad: logic.Axiom{Formula: b.True}}
	for _, fact := range facts {
		s.assume(fact)
	}

	var conjuncts []logic.Axiom
	for _, part := range goal {
		for _, conjunct := range part.Formula.Conjuncts() {
			conjuncts = append(conjuncts, logic.Axiom{Formula: conjunct, Origin: part.Origin})
		}
	}
	s.aimAt(conjuncts)
	s.addLaws(logic.Formulas(conjuncts))
	return s
}

// Symbols lists all that the system mentions.
func (s *System) Symbols() []*logic.Symbol {
	return logic.Symbols(logic.Formulas(slices.Concat(s.Always, s.Init, s.Step, s.Ending, []logic.Axiom{s.Bad}))...)
}

// aimAt picks the conjunct of the goal that promises something for a later state, and assumes the others.
func (s *System) aimAt(goal []logic.Axiom) {
	target := slices.IndexFunc(goal, func(conjunct logic.Axiom) bool { return s.promises(conjunct.Formula) })
	if target < 0 {
		s.Bad.Formula = s.And(logic.Formulas(goal)...)
		if len(goal) > 0 {
			s.Bad.Origin = goal[len(goal)-1].Origin
		}
		return
	}

	for i, conjunct := range goal {
		if i != target {
			s.assume(conjunct)
		}
	}
	s.Temporal = true
	s.Bad = goal[target]
	if body, exact := s.eventual(s.Bad.Formula); exact {
		s.Bad.Formula = s.outcome(s.True, body)
		return
	}
	s.Bad.Formula = s.outcome(s.first(), s.Bad.Formula)
}

// first holds in the first state alone.
func (s *System) first() *logic.Formula { return s.Not(s.Before(s.True)) }

// assume adds a formula that holds in the first state.
func (s *System) assume(axiom logic.Axiom) {
	for _, conjunct := range axiom.Formula.Conjuncts() {
		axiom.Formula = conjunct
		if never, isInvariant := s.eventual(s.Not(conjunct)); isInvariant {
			axiom.Formula = s.Not(never)
			s.assumeAlways(axiom)
		} else {
			s.Init = append(s.Init, axiom)
		}
	}
}

// assumeAlways adds a formula that holds in every state.
func (s *System) assumeAlways(axiom logic.Axiom) {
	for _, conjunct := range axiom.Formula.Conjuncts() {
		axiom.Formula = conjunct
		never, isInvariant := s.eventual(s.Not(conjunct))
		switch {
		case isInvariant && conjunct.Changes():
			axiom.Formula = s.Not(never)
			s.assumeAlways(axiom)
		case conjunct.ReadsNext:
			s.Step = append(s.Step, axiom)
		default:
			s.Always = append(s.Always, axiom)
		}
	}
}

// eventual finds a body such that f is equivalent to "eventually body", if there is an evident one.
func (s *System) eventual(f *logic.Formula) (body *logic.Formula, found bool) {
	switch {
	case !f.Changes():
		return f, true
	case f.Is(logic.Until) && !f.Next && f.Symbol.Guard == s.True:
		return s.Apply(f.Symbol.Body, f), true
	case f.Is(logic.Exists) && s.promises(f):
		variable, open := s.Open(f)
		if body, found := s.eventual(open); found {
			return s.Exists(body, variable), true
		}
	case f.IsOr():
		if bodies, found := s.allEventual(s.Disjuncts(f)); found {
			return s.Or(bodies...), true
		}
	case f.Op == logic.And && countFunc(f.Args, (*logic.Formula).Changes) == 1:
		if bodies, found := s.allEventual(f.Args); found {
			return s.And(bodies...), true
		}
	}
	return nil, false
}

func (s *System) allEventual(formulas []*logic.Formula) (bodies []*logic.Formula, found bool) {
	for _, f := range formulas {
		body, found := s.eventual(f)
		if !found {
			return nil, false
		}
		bodies = append(bodies, body)
	}
	return bodies, true
}

func countFunc(formulas []*logic.Formula, counts func(*logic.Formula) bool) (n int) {
	for _, f := range formulas {
		if counts(f) {
			n++
		}
	}
	return n
}

// promises reports whether f has an "until" or "eventually" under nothing but "and", "or" and "some".
func (s *System) promises(f *logic.Formula) bool {
	s.Meter.Spend(1)
	switch {
	case !f.Changes():
		return false
	case f.Is(logic.Exists):
		return s.promises(f.Symbol.Body)
	case f.IsOr():
		return slices.ContainsFunc(s.Disjuncts(f), s.promises)
	case f.Op == logic.And:
		return slices.ContainsFunc(f.Args, s.promises)
	}
	return f.Is(logic.Until)
}

// outcome gives a formula that holds, now or later, wherever both known and f hold now. It follows the promises of f to
// the state that keeps them, and says in the past tense what held on the way there.
func (s *System) outcome(known, f *logic.Formula) *logic.Formula {
	switch {
	case !s.promises(f):
		return s.And(known, f)
	case f.Is(logic.Until) && f.Next:
		return s.outcome(s.Before(known), s.Atom(f.Symbol, f.Terms...))
	case f.Is(logic.Until):
		guard, body := s.Apply(f.Symbol.Guard, f), s.Apply(f.Symbol.Body, f)
		if guard == s.True {
			return s.outcome(s.once(known), body)
		}
		return s.outcome(s.Or(known, s.Before(s.Since(guard, s.And(guard, known)))), body)
	case f.Is(logic.Exists):
		variable, body := s.Open(f)
		return s.Exists(s.outcome(known, body), variable)
	case f.IsOr():
		return s.InEachCase(f, func(one *logic.Formula) *logic.Formula { return s.outcome(known, one) })
	}
	i := slices.IndexFunc(f.Args, s.promises)
	others := slices.Delete(slices.Clone(f.Args), i, i+1)
	return s.outcome(s.And(append(others, known)...), f.Args[i])
}

// once says that f holds now or earlier. It keeps what is static outside, and knows that there was a first state.
func (s *System) once(f *logic.Formula) *logic.Formula {
	var static, changing []*logic.Formula
	for _, conjunct := range f.Conjuncts() {
		if conjunct.Changes() {
			changing = append(changing, conjunct)
		} else {
			static = append(static, conjunct)
		}
	}
	if past := s.And(changing...); past != s.first() {
		static = append(static, s.Since(s.True, past))
	}
	return s.And(static...)
}
