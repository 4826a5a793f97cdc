package staffing

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cidcheck/models/governance/internal/org"
)

// jobs gives each of the users one role, and a workflow whose steps are open to the roles that can picks.
func jobs(steps, roles, users int, can func(step, role int) bool) (*org.Staff, *org.Workflow) {
	p, w := &org.Policy{Roles: make([]org.Role, roles)}, &org.Workflow{}
	for user := range users {
		p.Users = append(p.Users, org.User{Assigned: org.Set{user % roles}})
	}
	for step := range steps {
		var grant org.Set
		for role := range roles {
			if can(step, role) {
				grant = append(grant, role)
			}
		}
		w.Steps = append(w.Steps, fmt.Sprint("s", step))
		w.Duties = append(w.Duties, org.Duty{{Grant: grant}})
	}
	return org.NewStaff(p), w
}

// The tests of package governance compare the plain search with brute force, on cases too small to count as hard.
func TestAnticipatingLosesNoPlan(t *testing.T) {
	staffed := 0
	for seed := range uint64(150) {
		r := rand.New(rand.NewPCG(seed, 5))
		staff, w := jobs(12, 25, 25, func(int, int) bool { return r.IntN(10) < 3 })
		for range 6 {
			w.Constraints = append(w.Constraints,
				org.Constraint{Kind: org.Different, Steps: r.Perm(12)[:2]},
				org.Constraint{Kind: org.AtMost, People: 2 + r.IntN(2), Steps: r.Perm(12)[:5]})
		}

		p := New(staff, w)
		plain, err := p.Plan(t.Context())
		require.NoError(t, err)
		s := newSearch(w, p.pool, nil, newBudget(), false)
		s.anticipate()
		plan, err := p.checked(t.Context(), s, p.staff.Held)
		require.NoError(t, err)
		require.Equal(t, plain == nil, plan == nil, "seed %d", seed)
		if plan != nil {
			staffed++
		}
	}
	assert.InDelta(t, 75, staffed, 55, "the seeds must give both answers")
}

func TestThePoolFollowsTheStepsAndNotTheUsers(t *testing.T) {
	staff, w := jobs(20, 4, 100_000, func(step, role int) bool { return step%4 == role })
	assert.Len(t, New(staff, w).pool.users, 4*(5+1))
}

// Either is a pigeonhole problem, which no solver refutes by clauses about single users.
func TestManyDifferentPeopleAreCounted(t *testing.T) {
	const steps = 40
	apart := org.Constraint{Kind: org.Different, Steps: rand.New(rand.NewPCG(1, 1)).Perm(steps)[:30]}
	for users, want := range map[int]int{29: 0, 30: 30, 1000: 30} {
		staff, w := jobs(steps, 1, users, func(int, int) bool { return true })
		w.Constraints = []org.Constraint{apart}
		p := New(staff, w)
		plan, err := p.Plan(t.Context())
		if plan != nil {
			plan, err = p.Fewest(t.Context(), plan)
		}
		require.NoError(t, err)
		assert.Len(t, plan.Users(), want)
	}
}
