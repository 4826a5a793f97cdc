package finder

import (
	"context"
	"fmt"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cidcheck/internal/limits"
	rel "cidcheck/relational"
)

// graph returns bounds with one binary relation over n interchangeable atoms.
func graph(n, bitwidth int, r *rel.Relation) *rel.Bounds {
	b := rel.NewBounds(rel.NewUniverse(make([]string, n), bitwidth))
	nodes := rel.Range(0, rel.Atom(n))
	b.Bound(r, rel.TupleSet{}, nodes.Product(nodes))
	return b
}

// counter counts from 0 and wraps to 0 after top, in five bits.
func counter(top int, goal func(n rel.Int) rel.Formula) *rel.Problem {
	u, v := rel.NewUniverse(nil, 5), rel.NewVarRelation("n", 1)
	b := rel.NewBounds(u)
	b.Bound(v, rel.TupleSet{}, u.Ints())
	n, zero := v.Sum(), rel.Number(0)
	next := rel.IfInt(n.Equal(rel.Number(top)), zero, n.Plus(rel.Number(1)))
	facts := []rel.Formula{v.Equal(zero.Set()), v.Prime().Equal(next.Set()).Always()}
	return &rel.Problem{Bounds: b, Facts: facts, Goal: goal(n), Steps: rel.Steps{Min: 1, Max: rel.Unbounded}}
}

func TestUnboundedSteps(t *testing.T) {
	reaches := func(value int) func(rel.Int) rel.Formula {
		return func(n rel.Int) rel.Formula { return n.Equal(rel.Number(value)).Eventually() }
	}
	result, err := Solve(t.Context(), counter(12, reaches(3)), Options{})
	require.NoError(t, err)
	assert.Equal(t, 13, states(result), "a prefix that reaches the target is no trace until its loop closes")

	result, err = Solve(t.Context(), counter(5, reaches(14)), Options{Certify: true})
	require.NoError(t, err)
	assert.True(t, result.Proved, "14 follows eight unreachable states, which is beyond induction")
	assert.True(t, result.Certified)

	neverAgain := func(n rel.Int) rel.Formula { return n.Equal(rel.Number(0)).Not().Always().Eventually() }
	result, err = Solve(t.Context(), counter(2, neverAgain), Options{})
	require.NoError(t, err)
	assert.True(t, result.Proved)

	// A set that is chosen anew in each state, and read in all later ones, has no tableau.
	chosen := counter(2, neverAgain)
	v, set := chosen.Bounds.Relations()[0], rel.NewVariable("set", 1)
	chosen.Goal = rel.Exists(v.Equal(set.Expr).Always(), rel.Decl{Var: set, Mult: rel.Set, Domain: v.Expr}).Always()
	result, err = Solve(t.Context(), chosen, Options{})
	require.ErrorIs(t, err, ErrUndecided)
	assert.Equal(t, Unknown, result.Verdict)
	assert.Equal(t, maxOpenLassos, result.States)
}

func TestABoundedAnswerIsNotCalledAProof(t *testing.T) {
	p := counter(12, func(n rel.Int) rel.Formula { return n.Equal(rel.Number(11)).Eventually() })
	p.Steps.Max = 6
	result, err := Solve(t.Context(), p, Options{})
	require.NoError(t, err)
	assert.Equal(t, Unsat, result.Verdict)
	assert.False(t, result.Proved)
}

func TestOverflowIsMarkedOnlyWhereItIsNeeded(t *testing.T) {
	u, x := rel.NewUniverse(nil, 4), rel.NewVariable("x", 1)
	over := func(f rel.Formula) *rel.Problem {
		b, r := rel.NewBounds(u), rel.NewRelation("r", 1)
		b.Bound(r, rel.TupleSet{}, u.Ints())
		return &rel.Problem{Bounds: b, Facts: []rel.Formula{r.One()}, Goal: rel.All(f, x.OneOf(r.Expr))}
	}
	next := x.Sum().Plus(rel.Number(4))
	result, err := Solve(t.Context(), over(next.Less(x.Sum())), Options{})
	require.NoError(t, err)
	assert.True(t, result.Overflow)

	result, err = Solve(t.Context(), over(next.Less(x.Sum())), Options{NoOverflow: true})
	require.NoError(t, err)
	assert.Equal(t, Unsat, result.Verdict)

	result, err = Solve(t.Context(), over(rel.Or(next.Less(x.Sum()), x.Sum().Equal(rel.Number(-3)))), Options{})
	require.NoError(t, err)
	assert.Equal(t, Sat, result.Verdict)
	assert.False(t, result.Overflow)
}

func TestAWrongWitnessIsAnInternalError(t *testing.T) {
	r := rel.NewRelation("r", 2)
	p := &rel.Problem{Bounds: graph(2, 0, r), Goal: r.Some()}
	for _, value := range []rel.TupleSet{{}, rel.NewTupleSet(2, 0, 5)} {
		in := &rel.Instance{Universe: p.Bounds.Universe(), States: []rel.State{{r: value}}}
		_, err := newSearch(t.Context(), Options{}).verify(p, in)
		require.ErrorIs(t, err, ErrInternal)
	}
}

func TestKnownDataNeverReachesTheSolver(t *testing.T) {
	const users, roles = 20_000, 50
	b, holds := rel.NewBounds(rel.NewUniverse(make([]string, users+roles), 0)), rel.NewRelation("holds", 2)
	var tuples []rel.Atom
	for u := range rel.Atom(users) {
		tuples = append(tuples, u, users+u%(roles-1))
	}
	b.Exact(holds, rel.NewTupleSet(2, append(tuples, 777, users+roles-1)...))
	everyone, u := rel.Constant(rel.Range(0, users)), rel.NewVariable("u", 1)
	result, err := Solve(t.Context(), &rel.Problem{
		Bounds: b, Facts: []rel.Formula{holds.In(everyone.Product(rel.Univ()))},
		Goal: rel.All(u.Join(holds.Expr).Lone(), u.OneOf(everyone)).Not(),
	}, Options{Minimal: true})
	require.NoError(t, err)
	assert.Equal(t, []rel.Binding{{Var: u, Value: rel.NewTupleSet(1, 777)}}, result.Instance.Skolems)
	assert.LessOrEqual(t, result.Stats.Clauses, 1)
}

func TestIntegerVariablesAreSolvedNotListed(t *testing.T) {
	u := rel.NewUniverse(nil, 10)
	ints, a, b, c := rel.Constant(u.Ints()), rel.NewVariable("a", 1), rel.NewVariable("b", 1), rel.NewVariable("c", 1)
	associative := a.Sum().Plus(b.Sum()).Plus(c.Sum()).Equal(a.Sum().Plus(b.Sum().Plus(c.Sum())))
	result, err := Solve(t.Context(), &rel.Problem{
		Bounds: rel.NewBounds(u), Goal: rel.All(associative, a.OneOf(ints), b.OneOf(ints), c.OneOf(ints)).Not(),
	}, Options{})
	require.NoError(t, err)
	assert.Equal(t, Unsat, result.Verdict)
}

func TestAnOrderIsFixedOnlyOverInterchangeableAtoms(t *testing.T) {
	first, next := rel.NewRelation("first", 1), rel.NewRelation("next", 2)
	b := graph(3, 0, next)
	b.Bound(first, rel.TupleSet{}, b.Universe().All())
	order := rel.TotalOrder(rel.Constant(b.Universe().All()), first.Expr, next.Expr)
	p := &rel.Problem{Bounds: b, Facts: []rel.Formula{order}}
	assert.Len(t, enumerate(t, p, VaryAll, Options{NoSymmetry: true}), 1)
	p.Goal = first.Equal(rel.Constant(rel.Range(2, 3)))
	assert.Len(t, enumerate(t, p, VaryAll, Options{NoSymmetry: true}), 2)
}

func TestVaryingTheConfigurationOrThePath(t *testing.T) {
	b := rel.NewBounds(rel.NewUniverse([]string{"a"}, 0))
	fixed, moving := rel.NewRelation("s", 1), rel.NewVarRelation("v", 1)
	b.Bound(fixed, rel.TupleSet{}, b.Universe().All())
	b.Bound(moving, rel.TupleSet{}, b.Universe().All())
	p := &rel.Problem{Bounds: b, Steps: rel.Steps{Min: 1, Max: 2}}
	for vary, want := range map[Vary]int{VaryAll: 12, VaryConfiguration: 2, VaryPath: 6} {
		assert.Len(t, enumerate(t, p, vary, Options{}), want)
	}
}

func TestASmallScopeDoesNotHideAShorterTrace(t *testing.T) {
	r, x := rel.NewVarRelation("r", 2), rel.NewVariable("x", 1)
	nodes := rel.NewRelation("nodes", 1)
	b := graph(20, 0, r)
	b.Bound(nodes, rel.TupleSet{}, b.Universe().All())
	// Each step joins one node to all others. Four edges take two steps among two nodes, but one among four.
	step := rel.Exists(r.Prime().Equal(r.Union(x.Product(nodes.Expr))), x.OneOf(nodes.Expr))
	p := &rel.Problem{
		Bounds: b,
		Facts:  []rel.Formula{r.No(), step.Always()},
		Goal:   r.AtLeast(4).Eventually(),
		Steps:  rel.Steps{Min: 1, Max: 5},
	}
	result, err := Solve(t.Context(), p, Options{})
	require.NoError(t, err)
	assert.Equal(t, 2, states(result))
}

func TestAWitnessFromASmallScopeOutlastsTheSearchForAShorterOne(t *testing.T) {
	// The goal takes two steps, or one where there are more pigeons than holes and yet each has its own.
	p := pigeons(24)
	crowded := rel.And(p.Facts...)
	started, done := rel.NewVarRelation("started", 1), rel.NewVarRelation("done", 1)
	p.Bounds.Bound(started, rel.TupleSet{}, p.Bounds.Universe().All())
	p.Bounds.Bound(done, rel.TupleSet{}, p.Bounds.Universe().All())
	p.Facts = []rel.Formula{
		started.No(), done.No(), done.Prime().Some().Implies(rel.Or(started.Some(), crowded)).Always(),
	}
	p.Goal = done.Some().Eventually()
	p.Steps = rel.Steps{Min: 1, Max: 5}

	result, err := Solve(t.Context(), p, Options{NoSymmetry: true, MaxWork: 1_000_000})
	require.NoError(t, err)
	assert.Equal(t, 3, states(result))
	assert.True(t, result.MayBeShorter)
	assert.Equal(t, 1, result.States)
}

func TestASetVariableIsNamedWithTheSolversChoice(t *testing.T) {
	s := rel.NewVariable("s", 1)
	u := rel.NewUniverse(make([]string, 3), 0)
	goal := rel.Exists(s.AtLeast(3), rel.Decl{Var: s, Mult: rel.Set, Domain: rel.Univ()})
	result, err := Solve(t.Context(), &rel.Problem{Bounds: rel.NewBounds(u), Goal: goal}, Options{})
	require.NoError(t, err)
	assert.Equal(t, []rel.Binding{{Var: s, Value: u.All()}}, result.Instance.Skolems)
}

func TestLimitsAndContextsStopTheTranslation(t *testing.T) {
	r := rel.NewRelation("r", 2)
	p := &rel.Problem{Bounds: graph(30, 0, r), Goal: r.Product(r.Closure()).AtLeast(100)}
	for _, limit := range []limits.Limit{limits.Circuit, limits.Tuples} {
		t.Run(limit.What, func(t *testing.T) {
			t.Setenv(limit.Env, "2000")
			result, err := Solve(t.Context(), p, Options{without: smallScopes})
			require.ErrorContains(t, err, limit.Env)
			assert.Equal(t, Unknown, result.Verdict)
		})
	}
	ctx, cancel := context.WithCancel(t.Context())
	var phases []string
	_, err := Solve(ctx, p, Options{without: smallScopes, Progress: func(p Progress) {
		phases = append(phases, p.Phase)
		if len(phases) == 2 {
			cancel()
		}
	}})
	cancel()
	require.ErrorIs(t, err, context.Canceled)
	assert.Equal(t, []string{"translate", "translate"}, phases)
}

func TestSearchesShareAProblemAndCores(t *testing.T) {
	p := counter(9, func(n rel.Int) rel.Formula { return n.Equal(rel.Number(7)).Eventually() })
	cores, got := NewCores(2), make([]string, 4)
	var group sync.WaitGroup
	for i := range got {
		group.Go(func() {
			if cores.Acquire(t.Context()) == nil {
				defer cores.Release()
				result, err := Solve(t.Context(), p, Options{Cores: cores, Minimal: true})
				got[i] = fmt.Sprint(states(result), err)
			}
		})
	}
	group.Wait()
	assert.Equal(t, []string{"10 <nil>", "10 <nil>", "10 <nil>", "10 <nil>"}, got)
}
