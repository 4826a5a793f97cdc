package governance_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cidcheck/internal/randomorg"
	"cidcheck/internal/record"
	"cidcheck/models/governance"
)

func TestOffendersAgreeWithExplicitSearch(t *testing.T) {
	tomorrow := 0
	for seed := range *organisations / 2 {
		org, steps := randomorg.Random(seed), 1+int(seed%3)
		org.Rules = org.Rules[:2] // those for two people
		for i, got := range audit(t, org.Text(), governance.Options{Steps: steps, Record: true}).Rules {
			delete(got.Record.Offenders, record.Shortest)
			require.Equal(t, org.Offenders(org.Rules[i], steps), got.Record.Offenders, "seed %d, rule %d", seed, i)
			tomorrow += len(got.Record.Offenders) - len(got.Today)
		}
	}
	require.Greater(t, tomorrow, 50, "the generator must give users who can come to break a rule")
}

// The administrator can be removed, so the users' steps depend on each other and the record needs its digest.
func TestTheRestOfARecordFollowsTheUsersWhoMatter(t *testing.T) {
	const policy = `version: 1
roles: {Admin: , Idle: , A: {permits: a}, B: {permits: b}}
separate: [{name: r, duties: [a, b], people: 3}]
assign: [{role: B, by: Admin, requires: A, unless: Admin}]
revoke: [{role: Admin, by: Admin}]
users: {boss: Admin, %s}`
	rest := func(users string) string {
		return audit(t, fmt.Sprintf(policy, users), governance.Options{Steps: 2, Record: true}).Rules[0].Record.Rest
	}

	before := rest("ann: A, bob: B")
	require.NotEmpty(t, before)
	assert.Equal(t, before, rest("bob: [B, Idle], ann: A, idler: Idle"))
	for _, users := range []string{"ann: B, bob: A", "anna: A, bob: B", "ann: A, bob: B, cy: A", "ann: [A, B], bob: B"} {
		assert.NotEqual(t, before, rest(users), users)
	}
}
