// Package staffing says whether a workflow can be staffed, by how few users, and whom it cannot do without.
//
// No constraint cares who a user is, so the search is over patterns, which say only which steps share a user, and the
// users are then matched to them. Its cost follows the steps, and hardly the users. The idea is that of Karapetyan,
// Parkes, Gutin and Gagarin, "Pattern-Based Approach to the Workflow Satisfiability Problem with User-Independent
// Constraints", 2019.
//
// Every plan is checked against the policy before anything is concluded from it. Plan searches to the end. Each other
// question has a budget of work, and returns a *limits.Error when that is spent.
package staffing

import (
	"context"
	"fmt"
	"math"
	"slices"

	"cidcheck/finder"
	"cidcheck/models/governance/internal/org"
	"cidcheck/sat"
)

// Planner answers the questions about one workflow.
type Planner struct {
	staff    *org.Staff
	workflow *org.Workflow
	pool     *pool
	deputies map[int][]org.Deputy // by the user for whom they stand in
}

// New prepares for questions about a workflow, which must have its duties.
func New(staff *org.Staff, w *org.Workflow) *Planner {
	p := &Planner{staff: staff, workflow: w, deputies: map[int][]org.Deputy{}}
	mostDeputies := 0
	for _, d := range staff.Deputies {
		p.deputies[d.For] = append(p.deputies[d.For], d)
		mostDeputies = max(mostDeputies, len(p.deputies[d.For]))
	}
	p.pool = newPool(staff, w, 1+mostDeputies)
	return p
}

// Plan returns a plan, or nil if there is none.
func (p *Planner) Plan(ctx context.Context) (org.Plan, error) {
	return p.checked(ctx, newSearch(p.workflow, p.pool, nil, &budget{math.MaxInt64}, false), p.staff.Held)
}

// checked solves, and holds the plan to the workflow.
func (p *Planner) checked(
	ctx context.Context, s *search, held func(user int) org.Set, assumptions ...sat.Lit,
) (org.Plan, error) {
	plan, err := s.solve(ctx, assumptions...)
	if plan != nil && !p.workflow.Admits(plan, held) {
		return nil, fmt.Errorf("%w: the plan does not keep to the workflow", finder.ErrInternal)
	}
	return plan, err
}

// Vacant returns the steps that nobody can do.
func (p *Planner) Vacant() (steps []int) {
	for step := range p.workflow.Steps {
		if p.pool.able[step].First() < 0 {
			steps = append(steps, step)
		}
	}
	return steps
}

// Fewest improves a plan until none needs fewer users. With an error it returns the best one so far.
func (p *Planner) Fewest(ctx context.Context, plan org.Plan) (org.Plan, error) {
	s := newSearch(p.workflow, p.pool, plan, newBudget(), false)
	moreThan := s.countPeople(org.Below(len(plan)))

	for {
		people := len(plan.Users())
		s.solver.Add(-moreThan[people-1])
		better, err := p.checked(ctx, s, p.staff.Held)
		if better == nil {
			return plan, err
		}
		if len(better.Users()) >= people {
			return plan, fmt.Errorf("%w: a plan for fewer people has no fewer", finder.ErrInternal)
		}
		plan = better
	}
}

// KeyPeople returns every user whose absence alone leaves no plan, given a plan for when all are there.
func (p *Planner) KeyPeople(ctx context.Context, plan org.Plan) (key org.Set, err error) {
	// Someone outside the plan matters too if a deputy is in it, since a role that the deputy gains may deny a step.
	planned := plan.Users()
	suspects := slices.Clone(planned)
	for _, d := range p.staff.Deputies {
		if planned.Has(d.User) {
			suspects = append(suspects, d.For)
		}
	}

	work, plans := newBudget(), []org.Plan{plan}
	for _, absent := range org.NewSet(suspects...) {
		changed, held := p.without(absent)
		if slices.ContainsFunc(plans, func(known org.Plan) bool { return p.workflow.Admits(known, held) }) {
			continue
		}

		other, err := p.checked(ctx, newSearch(p.workflow, p.pool.changed(changed, held), plan, work, false), held)
		switch {
		case err != nil:
			return nil, err
		case other == nil:
			key = append(key, absent)
		default:
			plans = append(plans, other)
		}
	}
	return key, nil
}

// without says whose roles differ while a user is away, and what everyone holds then.
func (p *Planner) without(absent int) (changed org.Set, held func(user int) org.Set) {
	differing := map[int]org.Set{absent: nil}
	users := []int{absent}
	for _, d := range p.deputies[absent] {
		differing[d.User] = p.staff.StandingIn(d)
		users = append(users, d.User)
	}

	return org.NewSet(users...), func(user int) org.Set {
		if roles, differs := differing[user]; differs {
			return roles
		}
		return p.staff.Held(user)
	}
}

// Conflict returns, for a workflow without a plan, constraints that leave none, and of which none can be spared. With
// an error they still leave no plan, but fewer might do.
func (p *Planner) Conflict(ctx context.Context) ([]int, error) {
	s := newSearch(p.workflow, p.pool, nil, newBudget(), true)
	conflict := org.Below(len(s.switches))

	// The constraints before needed are in every conflict within this one.
	for needed := 0; needed < len(conflict); {
		others := slices.Delete(slices.Clone(conflict), needed, needed+1)
		var switches []sat.Lit
		for _, i := range others {
			switches = append(switches, s.switches[i])
		}

		plan, err := s.solve(ctx, switches...)
		if err != nil {
			return conflict, err
		}
		if plan != nil {
			needed++
			continue
		}
		failed := s.solver.Failed()
		conflict = slices.DeleteFunc(others, func(i int) bool { return !slices.Contains(failed, s.switches[i]) })
	}
	return conflict, nil
}
