package infer

import (
	"slices"

	"cidcheck/proof/internal/logic"
	"cidcheck/proof/internal/system"
)

// Guess meets a system's obligations at one size.
type Guess struct {
	Lemmas []Lemma
	Traps  []system.Trap // of an endless system
}

// Variables is the most variables of a sort that one lemma or trap has.
func (g Guess) Variables(sort *logic.Sort) (most int) {
	count := func(variables []*logic.Term) {
		isOther := func(variable *logic.Term) bool { return variable.Sort != sort }
		most = max(most, len(slices.DeleteFunc(slices.Clone(variables), isOther)))
	}
	for _, lemma := range g.Lemmas {
		count(lemma.variables)
	}
	for _, trap := range g.Traps {
		count(trap.Inside.Free)
	}
	return most
}
