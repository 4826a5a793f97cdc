package system

import (
	"slices"

	"cidcheck/proof/internal/logic"
)

// A counterexample to liveness has no state that is bad by itself. What is wrong with it shows in its ending: the steps
// from some state on, where that state may be put off as far as an argument needs.

// NewEndless makes the system whose infinite runs include every counterexample. It has no bad state.
func NewEndless(b *logic.Builder, facts, goal []logic.Axiom) *System {
	s := &System{Builder: b, Bad: logic.Axiom{Formula: b.False}, Temporal: true, Endless: true}
	for _, axiom := range slices.Concat(facts, goal) {
		s.assume(axiom)
	}
	for _, axiom := range s.Init {
		if mentionsUntil(axiom.Formula) {
			axiom.Formula = s.ending(s.first(), axiom.Formula)
			s.Ending = append(s.Ending, axiom)
		}
	}
	// What matters of a plain "eventually" is in its ending, and its promise would only distract.
	s.Init = slices.DeleteFunc(s.Init, func(axiom logic.Axiom) bool {
		_, isEventual := s.eventual(axiom.Formula)
		return isEventual && axiom.Formula.Changes()
	})

	s.addLaws(logic.Formulas(goal))
	for _, symbol := range s.Symbols() {
		if symbol.Guard == s.True {
			s.addEndingLaws(symbol)
		}
	}
	return s
}

// HasPromises reports whether the system speaks of something that must happen, without knowing that it ever does.
func (s *System) HasPromises() bool { return slices.ContainsFunc(s.Symbols(), isUntil) }

func isUntil(symbol *logic.Symbol) bool { return symbol.Kind == logic.Until }

func mentionsUntil(f *logic.Formula) bool { return slices.ContainsFunc(logic.Symbols(f), isUntil) }

// ending gives a formula that holds from some state on, if known and f both hold in any one. It keeps the quantifiers
// of f outside, so that the atoms which a counterexample is about stay the same.
func (s *System) ending(known, f *logic.Formula) *logic.Formula {
	if !mentionsUntil(f) {
		return s.once(s.And(known, f))
	}
	switch {
	case f.Is(logic.Exists):
		variable, body := s.Open(f)
		return s.Exists(s.ending(known, body), variable)
	case f.IsOr():
		return s.InEachCase(f, func(one *logic.Formula) *logic.Formula { return s.ending(known, one) })
	case f.Op == logic.And:
		var parts []*logic.Formula
		for i, conjunct := range f.Args {
			if mentionsUntil(conjunct) {
				others := slices.Delete(slices.Clone(f.Args), i, i+1)
				parts = append(parts, s.ending(s.And(append(others, known)...), conjunct))
			}
		}
		return s.And(parts...)
	case s.keeps(f, true):
		return s.And(f, s.occasion(known, f))
	case f.Is(logic.Until):
		return s.ending(s.once(known), s.Apply(f.Symbol.Body, f))
	case f.Op == logic.Not && f.Args[0].Is(logic.Exists):
		// There are finitely many atoms, so one state is late enough for all of them.
		variable, body := s.Open(f.Args[0])
		return s.And(s.All(s.ending(s.True, s.Not(body)), variable), s.occasion(known, f))
	}
	return s.once(s.And(known, f))
}

// occasion says that known and f once held together, unless that would tell nothing new.
func (s *System) occasion(known, f *logic.Formula) *logic.Formula {
	switch {
	case !known.Changes():
		return known
	case known == s.first() && len(f.Free) == 0:
		return s.True
	}
	return s.once(s.And(known, f))
}

// keeps reports whether it is evident from its form that f, once it has this value, has it in all later states.
func (s *System) keeps(f *logic.Formula, value bool) bool {
	s.Meter.Spend(1)
	switch {
	case !f.Changes():
		return true
	case f.Op == logic.Not:
		return s.keeps(f.Args[0], !value)
	case f.Op == logic.And:
		return !slices.ContainsFunc(f.Args, func(arg *logic.Formula) bool { return !s.keeps(arg, value) })
	case f.Is(logic.Exists):
		return s.keeps(f.Symbol.Body, value)
	case f.Is(logic.Until) && f.Symbol.Guard == s.True:
		return !value || s.keeps(f.Symbol.Body, true)
	case f.Is(logic.Since) && f.Symbol.Guard == s.True:
		return value
	}
	return false
}

// addEndingLaws states what is known of an "eventually" or a "once", beyond the laws of one step.
func (s *System) addEndingLaws(symbol *logic.Symbol) {
	now := s.Atom(symbol, symbol.Params...)

	// For each of finitely many tuples, its value changes at most once.
	s.addLaw(&s.Ending, symbol, "in the end, eventually and once do not change", s.Iff(now, s.Next(now)))

	if symbol.Kind != logic.Since {
		return
	}
	for _, conjunct := range symbol.Body.Conjuncts() {
		if !conjunct.ReadsNext && s.keeps(conjunct, true) {
			s.addLaw(&s.Always, symbol, "what once held for good still holds", s.Implies(now, conjunct))
		}
	}
}
