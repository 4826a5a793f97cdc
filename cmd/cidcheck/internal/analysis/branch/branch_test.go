package branch

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cidcheck/alloy"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/finder"
	"cidcheck/relational"
)

// begin gives a search that has seen the first witness of a model's first command.
func begin(t *testing.T, text string) (*Search, *Trace) {
	model, err := alloy.LoadBytes("m.als", []byte(text))
	require.NoError(t, err)
	q, err := model.Query(t.Context(), model.Commands[0], alloy.Options{})
	require.NoError(t, err)
	found, err := finder.Solve(t.Context(), q.Problem, finder.Options{Minimal: true})
	require.NoError(t, err)
	require.Equal(t, finder.Sat, found.Verdict)
	return &Search{Query: q, Seen: []*relational.Instance{found.Instance}}, &Trace{Instance: found.Instance}
}

// exhaust asks until there is no more, and counts all that has then been seen. The evaluator must accept each.
func exhaust(t *testing.T, s *Search, next func() (*Trace, error)) int {
	for {
		found, err := next()
		require.NoError(t, err)
		if found == nil {
			return len(s.Seen)
		}
		holds, err := relational.NewEvaluator(t.Context(), found.Instance).Holds(s.Query.Problem.Formula(), 0)
		require.NoError(t, err)
		require.True(t, holds)
		require.NoError(t, found.Within(s.Query.Problem))
		s.Seen = append(s.Seen, found.Instance)
	}
}

func TestAnotherFindsEachClassOnce(t *testing.T) {
	// There are 10 binary relations on two unnamed points.
	s, _ := begin(t, "sig A { r: set A } run {} for exactly 2 A")
	assert.Equal(t, 10, exhaust(t, s, func() (*Trace, error) { return s.Another(t.Context(), finder.VaryAll) }))

	s, _ = begin(t, "sig A { r: set A } var sig On in A {} run {} for exactly 2 A, 2 steps")
	another := func() (*Trace, error) { return s.Another(t.Context(), finder.VaryConfiguration) }
	assert.Equal(t, 10, exhaust(t, s, another))
}

func TestForksReachEveryNextState(t *testing.T) {
	// Any of the 8 sets of lamps may come first. After that at most one lamp is switched, which leaves 4 ways on.
	const lamps = `sig Lamp {} var sig On in Lamp {} fact { always lone (On - On') + (On' - On) }
		run {} for exactly 3 Lamp, 5 steps`
	for kept, want := range []int{8, 4, 4} {
		t.Run(fmt.Sprint(kept, " kept"), func(t *testing.T) {
			s, first := begin(t, lamps)
			assert.Equal(t, want, exhaust(t, s, func() (*Trace, error) { return s.Fork(t.Context(), first, kept) }))
			for _, in := range s.Seen[1:] {
				require.Greater(t, len(in.States), kept)
				for state := range kept {
					assert.Equal(t, fmt.Sprint(first.At(state)), fmt.Sprint(in.States[state]))
				}
			}
		})
	}
}

const door = `var lone sig Open, Broken {}
	pred push { no Open + Broken and some Open' and no Broken' }
	pred shut { some Open and no Open' and Broken' = Broken }
	pred kick { no Open and no Open' and some Broken' }
	pred rest { Open' = Open and Broken' = Broken }
	`

func TestAChosenOperationMayLeaveTheGoal(t *testing.T) {
	const behaviour = "fact { no Open + Broken and always (push or shut or kick or rest) }"
	s, first := begin(t, door+behaviour+"check { always no Open }")
	options, err := s.NextOperations(t.Context(), first, 0)
	require.NoError(t, err)
	assert.Equal(t, []Option{{"push", true}, {"shut", false}, {"kick", true}, {"rest", true}}, options)

	for name, summary := range map[string]string{"rest": "counterexample in 2 steps", "kick": "trace in 1 step"} {
		taken, err := s.Take(t.Context(), first, 0, name)
		require.NoError(t, err)
		item, err := s.Tell(t.Context(), taken, &report.Item{})
		require.NoError(t, err)
		assert.Equal(t, summary, item.Summary)
		assert.Equal(t, name, item.Story[0].Text)
		assert.Equal(t, name == "kick", taken.Astray, "a broken door never opens")
	}

	taken, err := s.Take(t.Context(), first, 0, "shut")
	require.NoError(t, err)
	assert.Nil(t, taken)
}

func TestWithoutAlternativesEveryStepPredicateIsOffered(t *testing.T) {
	s, first := begin(t, door+"run { some Open and no Broken }")
	options, err := s.NextOperations(t.Context(), first, 0)
	require.NoError(t, err)
	assert.Equal(t, []Option{{"push", false}, {"shut", true}, {"kick", false}, {"rest", true}}, options)
}
