package sat

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestCertifyCatchesAFaultySolver(t *testing.T) {
	solver := New(Options{Certify: true})
	solver.Add(1, 2)
	solver.core.Add([]int32{-1}) // behind the checker's back
	for _, assumptions := range [][]Lit{{-2}, {1}} {
		result, err := solver.Solve(t.Context(), assumptions...)
		require.ErrorIs(t, err, ErrUncertified)
		require.Equal(t, Unknown, result)
	}
}
