package system

import (
	"slices"
	"strconv"

	"cidcheck/proof/internal/logic"
)

// Obligation is a set of axioms over two states that must be shown to contradict each other.
type Obligation struct {
	Name    string // fit for a file
	Claim   string // what the contradiction shows
	Assumed []logic.Axiom
	Denied  logic.Axiom
}

// Axioms lists what is denied, and then all that is assumed.
func (o Obligation) Axioms() []logic.Axiom { return append([]logic.Axiom{o.Denied}, o.Assumed...) }

// Selections lists the obligation with different parts of its costly laws: first with none, and last with all. Each law
// brings atoms that distract from a proof which does not need it.
func (o Obligation) Selections() []Obligation {
	var selections []Obligation
	add := func(families logic.Family, also logic.Axiom) {
		part := o
		part.Assumed = slices.DeleteFunc(slices.Clone(o.Assumed), func(axiom logic.Axiom) bool {
			return axiom.Family&^families != 0 && axiom != also
		})
		isSame := func(other Obligation) bool { return slices.Equal(other.Assumed, part.Assumed) }
		if !slices.ContainsFunc(selections, isSame) {
			selections = append(selections, part)
		}
	}

	alone := []logic.Family{0, logic.Unfolding | logic.Growth, logic.Extremes, logic.Induction, logic.Ends}
	for _, families := range alone {
		add(families, logic.Axiom{})
	}
	// An induction mostly needs one least counterexample, and an edge that leads to it.
	for _, axiom := range o.Assumed {
		if axiom.Family == logic.Extremes && len(selections) < maxSelections {
			add(logic.Unfolding, axiom)
		}
	}
	add(^logic.Family(0), logic.Axiom{})
	return selections
}

const maxSelections = 16

// Safe is the formula of one state that rules out Bad, or nil if Bad reads two states.
func (s *System) Safe() *logic.Formula {
	if s.Bad.Formula.ReadsNext {
		return nil
	}
	return s.Not(s.Bad.Formula)
}

// Obligations lists what shows that there is no counterexample, given closed formulas of one state that are to hold in
// every reachable one. A system that is not temporal needs none, and only an endless one needs traps.
func (s *System) Obligations(lemmas []*logic.Formula, traps []Trap) []Obligation {
	if !s.Temporal {
		assumed := slices.Concat(s.Always, s.Init)
		if slices.ContainsFunc(append(logic.Formulas(s.Init), s.Bad.Formula), readsLaterStates) {
			assumed = slices.Concat(s.Transition(), s.Init)
		}
		return []Obligation{{"assertion", "The facts imply the assertion.", assumed, s.Bad}}
	}

	var invariant []logic.Axiom
	var names []string
	if safe := s.Safe(); safe != nil && !s.Endless {
		invariant, names = []logic.Axiom{{Formula: safe, Origin: s.Bad.Origin}}, []string{"assertion"}
	}
	for i, lemma := range lemmas {
		if lemma.ReadsNext || len(lemma.Free) > 0 {
			panic("system: a lemma is not a closed formula of one state")
		}
		invariant = append(invariant, logic.Axiom{Formula: lemma})
		names = append(names, "lemma-"+strconv.Itoa(i+1))
	}

	denial := func(f *logic.Formula) logic.Axiom { return logic.Axiom{Formula: s.Not(f), Origin: s.Bad.Origin} }
	obligations := []Obligation{{
		"start", "The invariant holds in the first state.",
		slices.Concat(s.Always, s.Init), denial(s.And(logic.Formulas(invariant)...)),
	}}
	stepping := slices.Concat(s.Transition(), invariant)
	for i, part := range invariant {
		obligations = append(obligations, Obligation{
			"step-" + names[i], "A step from the invariant keeps its part " + names[i] + ".",
			stepping, denial(s.Next(part.Formula)),
		})
	}
	if s.Endless {
		return append(obligations, s.endingObligations(stepping, traps)...)
	}
	if s.Safe() == nil {
		obligations = append(obligations, Obligation{
			"assertion", "A step from the invariant does not violate the assertion.", stepping, s.Bad,
		})
	}
	return obligations
}

// Transition lists all that holds of a state and its successor.
func (s *System) Transition() []logic.Axiom {
	axioms := slices.Concat(s.Always, s.Step)
	for _, axiom := range s.Always {
		if axiom.Formula.Changes() {
			axiom.Formula = s.Next(axiom.Formula)
			axioms = append(axioms, axiom)
		}
	}
	return axioms
}

// readsLaterStates reports whether the laws of a step can bear on a formula about the first state.
func readsLaterStates(f *logic.Formula) bool {
	isFuture := func(symbol *logic.Symbol) bool { return symbol.Kind == logic.Until || symbol.Kind == logic.Alias }
	return f.ReadsNext || slices.ContainsFunc(logic.Symbols(f), isFuture)
}
