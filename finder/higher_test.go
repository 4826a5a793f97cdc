package finder

import (
	"errors"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cidcheck/internal/randomlogic"
	rel "cidcheck/relational"
	"cidcheck/translate"
)

var allSets = map[string]randomlogic.Config{
	"static":   {Atoms: 4, Open: 6, AllSets: true},
	"integers": {Atoms: 2, Open: 5, Ints: true, AllSets: true},
	"time":     {Atoms: 2, Open: 2, States: 2, AllSets: true},
}

func TestRefinementAgreesWithBruteForce(t *testing.T) {
	for name, config := range allSets {
		t.Run(name, func(t *testing.T) {
			verdicts := map[Verdict]int{}
			for seed := range seeds(150) {
				p := randomlogic.New(seed, config).Problem()
				if _, err := translate.Prepare(t.Context(), p, translate.Options{}); !isHigherOrder(err) {
					continue
				}

				opts := Options{Minimal: seed%3 == 0, Certify: seed%3 == 1, NoOverflow: config.Ints && seed%4 == 1}
				result, err := Solve(t.Context(), p, opts)
				if errors.Is(err, ErrSetOverflow) {
					continue
				}
				require.NoError(t, err, "%v", describe{seed, p})
				require.Equal(t, randomlogic.Shortest(p, opts.NoOverflow), states(result), "%v", describe{seed, p})
				verdicts[result.Verdict]++

				if seed%4 == 0 {
					want := slices.Compact(traces(p, slices.Collect(randomlogic.Instances(p, false))))
					got := traces(p, enumerate(t, p, VaryAll, Options{NoSymmetry: true}))
					require.Equal(t, want, got, "%v", describe{seed, p})
					require.Len(t, enumerate(t, p, VaryAll, Options{}), classCount(p), "%v", describe{seed, p})
				}
			}
			require.Greater(t, min(verdicts[Sat], verdicts[Unsat]), 5, "the generator should give both verdicts")
		})
	}
}

// The evaluator cannot go through the subsets of 20 atoms, so it has to ask the witness's decider.
func TestAWitnessDecidesQuantifiersOverManySets(t *testing.T) {
	edges := rel.NewRelation("edges", 2)
	bounds := graph(20, 0, edges)
	var ring []rel.Atom
	for a := range rel.Atom(20) {
		ring = append(ring, a, (a+1)%20)
	}
	bounds.Exact(edges, rel.NewTupleSet(2, ring...))

	covers := func(v *rel.Variable) rel.Formula { return rel.Univ().In(v.Union(v.Join(edges.Expr))) }
	chosen, other := rel.NewVariable("chosen", 1), rel.NewVariable("other", 1)
	noneSmaller := rel.All(covers(other).Implies(chosen.Count().LessOrEqual(other.Count())),
		rel.Decl{Var: other, Mult: rel.Set, Domain: rel.Univ()})
	goal := rel.Exists(rel.And(covers(chosen), noneSmaller), rel.Decl{Var: chosen, Mult: rel.Set, Domain: rel.Univ()})

	result, err := Solve(t.Context(), &rel.Problem{Bounds: bounds, Goal: goal}, Options{})
	require.NoError(t, err)
	require.Len(t, result.Instance.Skolems, 1)
	assert.Equal(t, 10, result.Instance.Skolems[0].Value.Len())

	everyAtom := rel.Binding{Var: chosen, Value: bounds.Universe().All()}
	holds, err := rel.NewEvaluator(t.Context(), result.Instance).Holds(noneSmaller, 0, everyAtom)
	require.NoError(t, err)
	assert.False(t, holds)
}

func TestAQuantifierOverSetsWithinAnExpressionNeedsNoAtom(t *testing.T) {
	s := rel.NewVariable("s", 1)
	for mult, want := range map[rel.Mult]Verdict{rel.Set: Unsat, rel.Some: Sat} {
		allHaveAtoms := rel.All(s.Some(), rel.Decl{Var: s, Mult: mult, Domain: rel.Univ()})
		goal := rel.IfInt(allHaveAtoms, rel.Number(0), rel.Number(-1)).Equal(rel.Number(0))
		p := &rel.Problem{Bounds: rel.NewBounds(rel.NewUniverse(nil, 0)), Goal: goal}
		result, err := Solve(t.Context(), p, Options{})
		require.NoError(t, err)
		assert.Equal(t, want, result.Verdict)
	}
}
