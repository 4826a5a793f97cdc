package cdcl

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestSortByUpperHalf(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for n := range 100 {
		keys := make([]uint64, n)
		for i := range keys {
			keys[i] = random.Uint64()>>(32+n%32)<<32 | uint64(i)
		}
		want := slices.Sorted(slices.Values(keys))
		require.True(t, slices.Equal(want, sortByUpperHalf(keys, make([]uint64, n))), "%d keys", n)
	}
}

func TestQueueKeepsItsOrderWhenTheClockRunsOut(t *testing.T) {
	q := queue{links: make([]link, 6), clock: ^uint32(0) - 3}
	for _, v := range []uint32{1, 2, 3, 4, 5, 2} {
		q.moveToFront(v)
	}
	var order []uint32
	for v := q.front; v != 0; v = q.links[v].older {
		require.Greater(t, q.links[v].stamp, q.links[q.links[v].older].stamp)
		order = append(order, v)
	}
	require.Equal(t, []uint32{2, 5, 4, 3, 1}, order)
}
