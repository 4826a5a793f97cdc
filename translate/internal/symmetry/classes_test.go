package symmetry

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"cidcheck/relational"
)

func TestDetect(t *testing.T) {
	low, high := relational.Range(0, 3), relational.Range(3, 5)
	for want, sets := range map[string][]relational.TupleSet{
		"[[0 1 2 3 4]]":         nil,
		"[[0 1 2] [3 4]]":       {low.Product(high)},
		"[[0 2] [1] [3 4]]":     {low, relational.Range(1, 2).Product(high)},
		"[[0] [1] [2] [3 4]]":   {low.Project(0, 0)},
		"[[0] [1] [2] [3] [4]]": {relational.NewTupleSet(2, 0, 1, 1, 2, 2, 3)},
	} {
		assert.Equal(t, want, fmt.Sprint(Detect(5, sets).Members))
	}
}

func TestATooCoarsePartitionIsNoticed(t *testing.T) {
	tooCoarse := partition([]uint64{7, 7, 9})
	assert.False(t, tooCoarse.respect(relational.NewTupleSet(2, 0, 2)))
	assert.False(t, tooCoarse.respect(relational.NewTupleSet(2, 0, 0, 1, 1)))
	assert.True(t, tooCoarse.respect(relational.NewTupleSet(2, 0, 2, 1, 2, 2, 2)))
}
