package reach

import (
	"context"
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cidcheck/internal/source"
	"cidcheck/models/governance/internal/load"
	"cidcheck/models/governance/internal/org"
)

func TestAProofDependsOnWorkAlone(t *testing.T) {
	p, err := load.Parse(&source.File{Name: "p.yaml", Text: `version: 1
roles: {A: , B: , Boss: }
users: {boss: Boss, ann: A}
separate: [{name: pair, duties: ["role:A", "role:B"]}]
assign: [{role: A, by: Boss, unless: B}, {role: B, by: Boss, unless: A}]
revoke: [{role: A, by: Boss}, {role: B, by: Boss}]`}, time.Time{})
	require.NoError(t, err)

	for work, proved := range map[int64]bool{1: false, 10_000_000: true} {
		options := Options{Steps: 2, Prove: true, ProofWork: work}
		answer, err := Search(t.Context(), org.NewStaff(p), &p.Rules[0], nil, options)
		require.NoError(t, err)
		assert.Equal(t, Answer{Proved: proved}, answer, "with the work %d", work)
	}
}

// countdown is a context whose deadline comes when it has been asked so many times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	c.left--
	if c.left < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

// With many users alike, the model finder first finds a trace among a few of them, and then looks for a shorter one.
func TestADeadlineNeverTurnsATraceIntoNone(t *testing.T) {
	text := `version: 1
roles: {Boss: , Staff: , A: , B: , Key: }
separate: [{name: key, duties: ["role:Key"]}]
assign:
  - {role: A, by: Boss}
  - {role: B, by: A, requires: Staff}
  - {role: Key, by: B, requires: Staff}
users:
  boss: Boss
`
	for i := range 30 {
		text += fmt.Sprintf("  s%d: Staff\n", i)
	}
	p, err := load.Parse(&source.File{Name: "p.yaml", Text: text}, time.Time{})
	require.NoError(t, err)

	for polls := 0; ; polls++ {
		ctx := &countdown{t.Context(), polls}
		answer, err := Search(ctx, org.NewStaff(p), &p.Rules[0], nil, Options{Steps: 16})
		if err == nil {
			require.Len(t, answer.Trace, 3, "with a deadline after %d polls", polls)
			return
		}
		require.ErrorIs(t, err, context.DeadlineExceeded)
	}
}
