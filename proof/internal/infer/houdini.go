package infer

import (
	"slices"

	"cidcheck/proof/internal/ground"
	"cidcheck/proof/internal/logic"
	"cidcheck/proof/internal/system"
	"cidcheck/sat"
)

// Suggest makes hints of those closed formulas that speak of one state, and only of what the system does.
func Suggest(s *system.System, formulas []*logic.Formula) (hints []Lemma) {
	known := s.Symbols()
	isForeign := func(symbol *logic.Symbol) bool {
		return symbol.Kind != logic.Exists && (isUnwritten(symbol) || !slices.Contains(known, symbol))
	}
	for i, f := range formulas {
		isNew := slices.Index(formulas, f) == i && f != s.Safe()
		if isNew && f.ReadsNow && !f.ReadsNext && !slices.ContainsFunc(logic.Symbols(f), isForeign) {
			hints = append(hints, Lemma{literals: []*logic.Formula{s.Not(f)}})
		}
	}
	return hints
}

// historyHints suggest that nothing has ever happened to a spare element. No lemma that is learnt speaks of those.
func historyHints(s *system.System) (hints []Lemma) {
	for _, symbol := range s.Symbols() {
		for _, param := range symbol.Params {
			if symbol.Kind == logic.Since && param.Sort.Members != nil {
				happened := s.Exists(s.And(s.Atom(symbol, symbol.Params...), s.Not(s.Member(param))), symbol.Params...)
				hints = append(hints, Lemma{literals: []*logic.Formula{happened}, OfSpares: true})
			}
		}
	}
	return hints
}

// candidate is a lemma that a question to the solver may assume, or ask to be violated by the step.
type candidate struct {
	Lemma
	active, violated sat.Lit
}

func (p *search) candidates(lemmas []Lemma) []*candidate {
	var candidates []*candidate
	for _, lemma := range lemmas {
		c := &candidate{lemma, p.step.NewInput(), p.step.violation(p.Builder, lemma, 1)}
		p.step.enforce(p.Builder, lemma, c.active)
		candidates = append(candidates, c)
	}
	return candidates
}

// only gives the assumptions that state these candidates, and no other lemma.
func (p *search) only(set []*candidate) []sat.Lit {
	assumptions := []sat.Lit{-p.provedActive}
	for _, f := range p.frames {
		assumptions = append(assumptions, -f.active)
	}
	for _, c := range set {
		assumptions = append(assumptions, c.active)
	}
	return assumptions
}

// inductivePart drops candidates until the rest are inductive, as Flanagan and Leino's Houdini does. With safely, it
// fails as soon as they do not keep the assertion.
func (p *search) inductivePart(set []*candidate, safely bool) (part []*candidate, found bool) {
	for {
		failures := []sat.Lit{-ground.True}
		if safely {
			failures[0] = p.bad
		}
		for _, c := range set {
			failures = append(failures, c.violated)
		}

		if !p.step.Satisfiable(failures, p.only(set)) {
			return set, true
		}
		if safely && p.step.Value(p.bad) {
			return nil, false
		}
		set = slices.DeleteFunc(slices.Clone(set), func(c *candidate) bool { return p.step.Value(c.violated) })
	}
}

// takeHints learns the hints that are inductive together.
func (p *search) takeHints(hints []Lemma) {
	failsAtFirst := func(l Lemma) bool { return p.first.canViolate(p.Builder, l, 0, nil) }
	initial := slices.DeleteFunc(slices.Clone(hints), failsAtFirst)
	inductive, _ := p.inductivePart(p.candidates(initial), false)
	for _, c := range inductive {
		p.learn(c.Lemma, forever)
	}
}

// variableWeight is how many literals count as much as one variable, in telling which of two lemmas is the plainer.
const variableWeight = 4

// needed cuts an inductive set of lemmas down to those that the assertion needs. It prefers the ones with few variables
// and literals, which are the likeliest to hold at other sizes. suffice, if not nil, is a further test of the lemmas
// that some assumptions state.
func (p *search) needed(lemmas []Lemma, suffice func(assumptions []sat.Lit) bool) []Lemma {
	weight := func(l Lemma) int { return variableWeight*len(l.variables) + len(l.literals) }
	slices.SortStableFunc(lemmas, func(a, b Lemma) int { return weight(a) - weight(b) })

	all := p.candidates(lemmas)
	kept := all
	for _, c := range slices.Backward(all) {
		at := slices.Index(kept, c)
		if at < 0 {
			continue
		}
		rest, isSafe := p.inductivePart(slices.Delete(slices.Clone(kept), at, at+1), true)
		if isSafe && (suffice == nil || suffice(p.only(rest))) {
			kept = rest
		}
	}

	var result []Lemma
	for _, c := range kept {
		result = append(result, c.Lemma)
	}
	return result
}
