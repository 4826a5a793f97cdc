package system_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cidcheck/proof/internal/herbrand"
	"cidcheck/proof/internal/logic"
	"cidcheck/proof/internal/system"
	"cidcheck/proof/internal/work"
)

// unmet lists the obligations that have a model.
func unmet(t *testing.T, s *system.System, traps []system.Trap) (names []string) {
	t.Helper()
	for _, o := range s.Obligations(nil, traps) {
		finished, err := work.Run(t.Context(), 1_000_000, func(meter *work.Meter) {
			if !herbrand.Refute(meter, s.Named, o.Axioms(), true).Refuted {
				names = append(names, o.Name)
			}
		})
		require.NoError(t, err)
		require.True(t, finished, o.Name)
	}
	return names
}

// The search guesses only traps that are right at some size, so it would hardly show an obligation that asks too
// little.
func TestAWrongTrapIsRefused(t *testing.T) {
	// A lamp is switched at every step, and is lit again and again. A fuse that has blown stays so.
	b := logic.NewBuilder()
	lit := b.Atom(b.NewSymbol(logic.Relation, "lit", nil, true))
	blown := b.Atom(b.NewSymbol(logic.Relation, "blown", nil, true))
	willBeLit := b.Until(b.True, lit)
	always := func(f *logic.Formula) logic.Axiom { return logic.Axiom{Formula: b.Not(b.Until(b.True, b.Not(f)))} }
	facts := []logic.Axiom{
		always(b.Iff(lit, b.Not(b.Next(lit)))), always(willBeLit), always(b.Implies(blown, b.Next(blown))),
	}
	s := system.NewEndless(b, facts, nil)

	dark := b.And(b.Not(lit), willBeLit)
	wrong := map[string]system.Trap{
		"a growing wall that is left":      {Kind: system.GrowingWall, Inside: lit},
		"a shrinking wall that is entered": {Kind: system.ShrinkingWall, Inside: lit},
		"a shoal that is left":             {Kind: system.Shoal, Inside: dark, Promise: willBeLit},
		"a shoal that keeps its promise":   {Kind: system.Shoal, Inside: willBeLit, Promise: willBeLit},
	}
	for name, trap := range wrong {
		assert.Contains(t, unmet(t, s, []system.Trap{trap}), "trap-1", name)
	}

	fuse := []system.Trap{{Kind: system.GrowingWall, Inside: blown}}
	assert.Equal(t, []string{"loop"}, unmet(t, s, fuse), "a right trap that leaves a loop")

	willBlow := b.Until(b.True, b.And(b.Not(blown), b.Next(blown)))
	s = system.NewEndless(b, facts, []logic.Axiom{always(willBlow)})
	never := system.Trap{Kind: system.Shoal, Inside: willBlow, Promise: willBlow}
	assert.Empty(t, unmet(t, s, append(fuse, never)), "a fuse does not blow again and again")
	assert.Equal(t, []string{"trap-1"}, unmet(t, s, []system.Trap{never, fuse[0]}), "a trap rests on no later one")
}
