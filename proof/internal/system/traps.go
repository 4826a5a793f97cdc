package system

import (
	"slices"
	"strconv"

	"cidcheck/proof/internal/logic"
)

// Trap is one link in the argument that a system has no infinite run. It has a set of states for each value of its
// variables, and the steps of an ending cross the border of that set in one direction at most.
//
// Walls and shoals are those of the search at a fixed scope, with quantifiers.
type Trap struct {
	Kind   TrapKind
	Inside *logic.Formula // of one state; its free variables are the trap's
	// Promise is set in a shoal. It is an Until of the present state, among the conjuncts of Inside.
	Promise *logic.Formula
}

// TrapKind says what must be shown of a trap, and what follows.
type TrapKind uint8

// The kinds of trap. Each wall can be crossed just once for each of finitely many tuples, so in the end it is not
// crossed at all.
const (
	GrowingWall   TrapKind = iota // no step leaves it
	ShrinkingWall                 // no step enters it
	Shoal                         // no step leaves it or keeps its promise, so no run is ever inside
)

// Escape says that a step does what none may do, if this is a trap.
func (s *System) Escape(t Trap) *logic.Formula {
	if t.Inside.ReadsNext {
		panic("system: a trap is not a formula of one state")
	}
	leaves, enters := s.crossings(t)
	switch t.Kind {
	case GrowingWall:
		return leaves
	case ShrinkingWall:
		return enters
	}

	if !t.Promise.Is(logic.Until) || !slices.Contains(t.Inside.Conjuncts(), t.Promise) {
		panic("system: a shoal has no promise")
	}
	kept := s.And(t.Inside, s.Apply(t.Promise.Symbol.Body, t.Promise))
	return s.Or(leaves, s.Exists(kept, t.Inside.Free...))
}

// Lesson is what holds of every step of an ending, if none escapes.
func (s *System) Lesson(t Trap) *logic.Formula {
	if t.Kind == Shoal {
		outside := s.Not(s.Exists(t.Inside, t.Inside.Free...))
		return s.And(outside, s.Next(outside))
	}
	leaves, enters := s.crossings(t)
	return s.Not(s.Or(leaves, enters))
}

func (s *System) crossings(t Trap) (leaves, enters *logic.Formula) {
	now, next := t.Inside, s.Next(t.Inside)
	return s.Exists(s.And(now, s.Not(next)), now.Free...), s.Exists(s.And(s.Not(now), next), now.Free...)
}

// endingObligations lists what shows that no run has an ending, given all that holds of each of its steps. Each trap
// may rest on the lessons of those before it.
func (s *System) endingObligations(stepping []logic.Axiom, traps []Trap) (obligations []Obligation) {
	assumed := slices.Concat(stepping, s.Ending)
	for i, trap := range traps {
		name := "trap-" + strconv.Itoa(i+1)
		obligations = append(obligations, Obligation{
			name, trapClaims[trap.Kind], slices.Clip(assumed), logic.Axiom{Formula: s.Escape(trap)},
		})
		assumed = append(assumed, logic.Axiom{Formula: s.Lesson(trap), Law: "what follows from " + name})
	}
	return append(obligations, Obligation{
		"loop", "No step is left that a counterexample could repeat.", assumed, logic.Axiom{Formula: s.True},
	})
}

var trapClaims = map[TrapKind]string{
	GrowingWall:   "In a loop this set only grows, so it does not change.",
	ShrinkingWall: "In a loop this set only shrinks, so it does not change.",
	Shoal:         "In a loop no step leaves these states or keeps their promise, so it has none of them.",
}
