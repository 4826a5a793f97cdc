package finder

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"cidcheck/internal/randomlogic"
	rel "cidcheck/relational"
)

func at(line int) *rel.Origin { return &rel.Origin{File: "model", Line: line} }

func lines(origins []*rel.Origin) (list []int) {
	for _, o := range origins {
		list = append(list, o.Line)
	}
	return list
}

func TestCoresAreUnsatisfiableAndMinimal(t *testing.T) {
	for name, config := range families {
		t.Run(name, func(t *testing.T) {
			config.Open = min(config.Open, 7-config.States*5/3)
			sizes := map[int]int{}
			for seed := range seeds(50) {
				g, noOverflow := randomlogic.New(seed, config), config.Ints && seed%2 == 1
				base := g.Problem()
				var parts []rel.Formula
				for tries := 0; len(parts) < 8 && tries < 30; tries++ {
					alone := &rel.Problem{Bounds: base.Bounds, Goal: g.Formula(1), Steps: base.Steps}
					if tries%10 == 9 || randomlogic.Shortest(alone, noOverflow) > 0 {
						parts = append(parts, alone.Goal)
					}
				}
				parts = append(parts, rel.True(), base.Goal)

				keeping := func(keep func(line int) bool) *rel.Problem {
					var fs [3][]rel.Formula
					for line, part := range parts {
						if keep(line) {
							fs[line%3] = append(fs[line%3], part.From(at(line)))
						}
					}
					facts := append(fs[0], rel.And(fs[1]...).Always())
					return &rel.Problem{Bounds: base.Bounds, Steps: base.Steps, Facts: facts, Goal: rel.And(fs[2]...)}
				}

				p := keeping(func(int) bool { return true })
				core, err := Explain(t.Context(), p, Options{NoOverflow: noOverflow})
				if randomlogic.Shortest(p, noOverflow) > 0 {
					require.ErrorContains(t, err, "has an instance", "%v", describe{seed, p})
					continue
				}
				require.NoError(t, err, "%v", describe{seed, p})
				require.True(t, core.Minimal)

				listed := lines(slices.Concat(core.Facts, core.Goal))
				for _, without := range append([]int{-1}, listed...) {
					rest := keeping(func(line int) bool { return line != without && slices.Contains(listed, line) })
					satisfiable := randomlogic.Shortest(rest, noOverflow) > 0
					require.Equal(t, without >= 0, satisfiable, "%v without %d: %v", listed, without, describe{seed, p})
				}
				sizes[min(len(listed), 2)]++
			}
			require.Greater(t, sizes[2], 5, "the generator should give conflicts between constraints")
		})
	}
}

// sets gives a problem over the changing sets a, b and c.
func sets() (p *rel.Problem, a, b, c rel.Expr) {
	u := rel.NewUniverse([]string{"A$0", "A$1"}, 0)
	p = &rel.Problem{Bounds: rel.NewBounds(u), Steps: rel.Steps{Min: 1, Max: 3}}
	set := func(name string) rel.Expr {
		r := rel.NewVarRelation(name, 1)
		p.Bounds.Bound(r, rel.TupleSet{}, u.All())
		return r.Expr
	}
	return p, set("a"), set("b"), set("c")
}

func TestCoresNameTheRightPlaces(t *testing.T) {
	p, a, b, c := sets()
	x, implicit := rel.NewVariable("x", 1), at(1)
	implicit.Implicit = true
	block := rel.And(x.In(b).From(at(6)), x.In(c).From(at(7)))
	for name, test := range map[string]struct {
		facts           []rel.Formula
		goal            rel.Formula
		inFacts, inGoal []int
	}{
		"a redundant written fact": {
			[]rel.Formula{a.No().From(at(2)), a.No().From(implicit)}, a.Some().From(at(9)),
			[]int{1}, []int{9},
		},
		"implicit where needed": {
			[]rel.Formula{b.No().From(at(2)), a.In(b).From(implicit)}, a.Some().From(at(9)),
			[]int{2, 1}, []int{9},
		},
		"no origin is given": {
			[]rel.Formula{b.No().From(at(2)), a.In(b)}, a.Some(),
			[]int{2}, nil,
		},
		"facts alone": {
			[]rel.Formula{a.No().From(at(2)), a.Some().From(at(3))}, b.Some().From(at(9)),
			[]int{2, 3}, nil,
		},
		"a line of a block under all": {
			[]rel.Formula{c.No().From(at(2)), rel.All(block, x.OneOf(a)).From(at(5))}, a.Some().From(at(9)),
			[]int{2, 7}, []int{9},
		},
		"a line of a block under some": {
			[]rel.Formula{c.No().From(at(2))}, rel.Exists(block, x.OneOf(a)).From(at(5)),
			[]int{2}, []int{7},
		},
		"an empty domain": {
			[]rel.Formula{a.No().From(at(2))}, rel.Exists(block, x.OneOf(a)).From(at(5)),
			[]int{2}, []int{5},
		},
		"a negated call": {
			[]rel.Formula{a.Some().From(at(3)).Not().From(at(2))}, a.Some().From(at(9)),
			[]int{2}, []int{9},
		},
		"an assertion": {
			[]rel.Formula{a.No().Always().From(at(2))}, a.In(b).From(at(8)).Always().From(at(9)).Not(),
			[]int{2}, []int{9},
		},
	} {
		p.Facts, p.Goal = test.facts, test.goal
		core, err := Explain(t.Context(), p, Options{})
		require.NoError(t, err, name)
		require.Equal(t, test.inFacts, lines(core.Facts), name)
		require.Equal(t, test.inGoal, lines(core.Goal), name)
	}
}

// pigeons has one pigeon too many, each with a constraint of its own. The constants leave no symmetry to use.
func pigeons(holes int) *rel.Problem {
	u := rel.NewUniverse(slices.Repeat([]string{"atom"}, holes), 0)
	p := &rel.Problem{Bounds: rel.NewBounds(u)}
	taken := rel.None(1)
	for i := range holes + 1 {
		nest := rel.NewRelation(fmt.Sprint("nest", i), 1)
		p.Bounds.Bound(nest, rel.TupleSet{}, u.All())
		p.Facts = append(p.Facts, nest.Some().From(at(i+1)), nest.Intersect(taken).No())
		taken = taken.Union(nest.Expr)
	}
	return p
}

func TestHardQueriesArePutOffAndAskedAgain(t *testing.T) {
	p := pigeons(8)
	p.Facts = append(p.Facts, p.Bounds.Relations()[0].Lone().Not().Not().From(at(99)))
	s := newSearch(t.Context(), Options{NoSymmetry: true, without: switchedCores})
	e := newExplanation(s, p)
	require.NoError(t, e.run())
	require.Greater(t, e.budget, int64(coreConflicts*coreGrowth), "one round should not be enough")
	for _, c := range e.constraints {
		require.Equal(t, c.origin.Line != 99, e.kept[c])
	}
}

func TestAnInterruptedExplanationIsStillACore(t *testing.T) {
	p, a, b, c := sets()
	for line, f := range []rel.Formula{c.Lone(), b.Lone(), c.Some(), b.Some(), a.No(), a.Lone(), a.Some()} {
		p.Facts = append(p.Facts, f.From(at(line)))
	}
	partial := 0
	for phases := 0; ; phases++ {
		ctx, cancel := context.WithCancel(t.Context())
		left := phases
		core, err := Explain(ctx, p, Options{Progress: func(Progress) {
			left--
			if left < 0 {
				cancel()
			}
		}})
		cancel()
		if err == nil {
			require.Equal(t, []int{4, 6}, lines(core.Facts))
			break
		}
		require.ErrorIs(t, err, context.Canceled)
		require.False(t, core.Minimal)
		if core.Facts != nil {
			require.Subset(t, lines(core.Facts), []int{4, 6})
			partial++
		}
	}
	require.Positive(t, partial)
}

func TestIdlePremise(t *testing.T) {
	p, a, b, c := sets()
	p.Facts = []rel.Formula{a.No().Always(), b.No()}
	x := rel.NewVariable("x", 1)
	never, later := a.Some().Implies(c.Some()).From(at(3)), b.Some().Implies(c.In(c))
	higherOrder := rel.All(x.In(c), rel.Decl{Var: x, Mult: rel.Set, Domain: b})
	for name, test := range map[string]struct {
		assertion rel.Formula
		idle      bool
	}{
		"plain":                    {never, true},
		"under all and always":     {rel.All(x.In(a).Implies(x.In(c)).From(at(3)), x.OneOf(c)).Always(), true},
		"second of two premises":   {c.Some().Implies(never), true},
		"all conjuncts":            {rel.And(never, later), true},
		"premise holds later":      {later.Always(), false},
		"one conjunct is used":     {rel.And(never, later.Always()), false},
		"one conjunct is absolute": {rel.And(never, a.In(c)), false},
		"no implication":           {a.In(c), false},
		"higher-order premise":     {higherOrder.Implies(rel.True()), false},
	} {
		p.Goal = test.assertion.From(at(3)).Not()
		idle, origin, err := IdlePremise(t.Context(), p, Options{})
		require.NoError(t, err, name)
		require.Equal(t, test.idle, idle, name)
		if idle {
			require.Equal(t, 3, origin.Line, name)
		}
	}
}

func TestIdlePremiseGivesUpQuietly(t *testing.T) {
	p := pigeons(11)
	p.Facts, p.Goal = nil, rel.And(p.Facts...).Implies(rel.True()).Not()
	idle, _, err := IdlePremise(t.Context(), p, Options{NoSymmetry: true})
	require.NoError(t, err)
	require.False(t, idle)

	doubts := NewDoubts(t.Context(), p, Options{NoSymmetry: true})
	doubts.LimitTo(Stats{})
	_, _, err = doubts.IdlePremise()
	require.ErrorIs(t, err, ErrUndecided, "as a doubt, it says that it gave up")
}

func TestIdlePremiseAgreesWithBruteForce(t *testing.T) {
	seen := map[bool]int{}
	for seed := range seeds(150) {
		g := randomlogic.New(seed, randomlogic.Config{Atoms: 2, Open: 3, States: 3})
		p, premise := g.Problem(), g.Formula(2)
		p.Goal = premise.Eventually()
		want := randomlogic.Shortest(p, false) == 0
		p.Goal = premise.Implies(rel.True()).Always().Not()
		idle, _, err := IdlePremise(t.Context(), p, Options{})
		require.NoError(t, err)
		require.Equal(t, want, idle, "%v", describe{seed, p})
		seen[idle]++
	}
	require.Len(t, seen, 2)
}
