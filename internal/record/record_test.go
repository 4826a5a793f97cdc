package record

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestLacks(t *testing.T) {
	old := Question{
		Claims: []string{"a"}, Allows: []string{"x"}, Duties: [][]string{{"A", "B"}, {"C"}}, People: 3,
		Exclusive: [][]string{{"P", "Q", "R"}}, Waivers: map[string]string{"ann": "2030-01-01"},
		Terms: map[string]string{"same": "company"},
	}
	longerWaiver := map[string]string{"ann": "2030-01-02"}
	for want, edit := range map[string]func(q *Question){
		"what it asks has changed":              func(q *Question) { q.Claims = []string{"b"} },
		"it now allows y":                       func(q *Question) { q.Allows = []string{"x", "y"} },
		"it no longer separates (A or B) and C": func(q *Question) { q.Duties = [][]string{{"A"}, {"C"}} },
		"it takes 2 people, and took 3":         func(q *Question) { q.People = 2 },
		"no longer exclusive: P and R, Q and R": func(q *Question) { q.Exclusive = [][]string{{"P", "Q"}} },
		"new or longer waiver: ann":             func(q *Question) { q.Waivers = longerWaiver },
		"its same changed":                      func(q *Question) { q.Terms = nil },
	} {
		now := old
		edit(&now)
		assert.Equal(t, []string{want}, now.Lacks(old))
	}

	stricter := Question{
		Claims: []string{"a", "b"}, Duties: [][]string{{"A", "B", "D"}}, People: 4,
		Exclusive: [][]string{{"P", "Q"}, {"P", "R"}, {"Q", "R", "S"}}, Terms: old.Terms,
	}
	assert.Empty(t, stricter.Lacks(old))
}

func TestASubjectIsComparedOnlyIfBothHaveIt(t *testing.T) {
	strict := Question{Subjects: map[string]Question{"a.csv": {}}}
	lax := Question{Subjects: map[string]Question{"a.csv": {Allows: []string{"x"}}}}
	assert.Equal(t, []string{"it now allows x"}, lax.Lacks(strict))
	assert.Empty(t, strict.Lacks(lax))
	assert.Empty(t, lax.Lacks(Question{}))
	assert.Empty(t, Question{}.Lacks(strict))
}

func TestRepeatsAreComparedOnlyIfTheyWereCounted(t *testing.T) {
	twice := &Record{Repeats: map[string]int{"ann": 2}}
	assert.Equal(t, []string{"more cases: ann (2, was 1)"}, twice.Worse(&Record{Repeats: map[string]int{}}, nil))
	assert.Empty(t, twice.Worse(twice, nil))
	assert.Empty(t, twice.Worse(&Record{}, nil))
}

func TestWorse(t *testing.T) {
	old := &Record{Offenders: map[string]int{"ann": 0, "bob": 3}, Excess: map[string]int{"ann": 2}, Rest: "r"}
	for want, now := range map[string]Record{
		"new offender: cy after 4 steps":         {Offenders: map[string]int{"cy": 4}},
		"fewer steps: bob after 2 steps (was 3)": {Offenders: map[string]int{"ann": 1, "bob": 2}},
		"ann is off by 3, was 2":                 {Excess: map[string]int{"ann": 3}},
		"new doubt: vacuous":                     {Doubts: []string{"vacuous"}},

		"its offenders cannot all be listed, and what they depend on has changed": {Rest: "s"},
	} {
		assert.Equal(t, []string{want}, now.Worse(old, nil))
	}
	assert.Empty(t, old.Worse(old, nil))
}
