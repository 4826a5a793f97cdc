package report

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestInternalStatesMustMatchTheWitness(t *testing.T) {
	with := func(internal ...State) *Witness {
		return &Witness{States: []State{{}, {}}, Internal: &Witness{States: internal}}
	}
	assert.True(t, with(State{}, State{"Ord": {{"Ord$0"}}}).WellFormed())
	assert.False(t, with(State{}).WellFormed(), "a state is missing")
	assert.False(t, with(State{}, State{"Ord": {{}}}).WellFormed(), "a tuple is empty")
}

func TestTuplesMustFitTheirField(t *testing.T) {
	with := func(tuple Tuple) *Witness {
		return &Witness{States: []State{{"A.r": {tuple}}}, Fields: []Field{{Key: "A.r", Columns: []string{"A", "A"}}}}
	}
	assert.True(t, with(Tuple{"A$0", "A$1"}).WellFormed())
	assert.False(t, with(Tuple{"A$0"}).WellFormed())
}
