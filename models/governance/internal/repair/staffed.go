package repair

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"cidcheck/finder"
	"cidcheck/models/governance/internal/org"
	"cidcheck/models/governance/internal/staffing"
	"cidcheck/sat"
)

// This file keeps workflows staffed. Most smallest repairs do so by themselves. Where the first one does not, the
// question is put again with a plan for each workflow among its unknowns.

// UnstaffedError says that every repair leaves one of these workflows without a plan.
type UnstaffedError struct{ Workflows []string }

func (e *UnstaffedError) Error() string {
	return fmt.Sprintf("every repair leaves one of the workflows %q without a plan", e.Workflows)
}

// errNoChoice says that no choice of roles to keep satisfies the clauses. Without a plan among them, that is a fault.
var errNoChoice = fmt.Errorf("%w: withdrawing every role leaves a finding", finder.ErrInternal)

// Staffed returns those of the workflows that have a plan.
func Staffed(ctx context.Context, staff *org.Staff, workflows []org.Workflow) (staffed []org.Workflow, err error) {
	for _, w := range workflows {
		if w.Duties == nil {
			continue
		}
		plan, err := staffing.New(staff, &w).Plan(ctx)
		if err != nil {
			return nil, err
		}
		if plan != nil {
			staffed = append(staffed, w)
		}
	}
	return staffed, nil
}

// keepStaffed takes classes with a smallest repair, and returns them with a smallest that keeps the workflows
// staffed.
func keepStaffed(ctx context.Context, staff *org.Staff, rules [][]*variant, classes []*class) ([]*class, error) {
	workflows, err := Staffed(ctx, staff, staff.Workflows)
	if len(workflows) == 0 {
		return classes, err
	}
	still, err := Staffed(ctx, org.NewStaff(applied(staff.Policy, classes)), workflows)
	if err != nil || len(still) == len(workflows) {
		return classes, err
	}

	rest, people := singleOut(staff.Policy, classes, workflows)
	solveFor := func(workflows ...org.Workflow) error {
		ch := newChoices(staff.Policy, rules, slices.Concat(people, involved(staff.Policy, rest)))
		for i := range workflows {
			ch.requirePlan(&workflows[i], people)
		}
		return ch.solveForGroups(ctx)
	}
	if err := solveFor(workflows...); !errors.Is(err, errNoChoice) {
		return slices.Concat(rest, people), err
	}

	// Only those workflows are named that have a part in the conflict.
	for i := len(workflows) - 1; i >= 0 && len(workflows) > 1; i-- {
		others := slices.Delete(slices.Clone(workflows), i, i+1)
		if err := solveFor(others...); errors.Is(err, errNoChoice) {
			workflows = others
		} else if err != nil {
			return nil, err
		}
	}
	unstaffed := &UnstaffedError{}
	for _, w := range workflows {
		unstaffed.Workflows = append(unstaffed.Workflows, w.Name)
	}
	return nil, unstaffed
}

// singleOut makes a class of each user who may be needed in a plan. Users with the same roles can no longer be treated
// alike, as one may have to keep what another gives up. But the plans need no more of them than they can do steps.
func singleOut(p *org.Policy, classes []*class, workflows []org.Workflow) (rest, people []*class) {
	var steps, teams []org.Duty
	for _, w := range workflows {
		steps = append(steps, w.Duties...)
		for _, c := range w.Constraints {
			teams = append(teams, c.Teams...)
		}
	}
	asked := org.Rule{Duties: slices.Concat(steps, teams)}
	inGroups := map[*class]bool{}
	for _, c := range involved(p, classes) {
		inGroups[c] = true
	}

	taken := map[string]int{} // of those who have no cause to give up a role, by what they can do
	for _, c := range classes {
		possible := asked.MayDo(c.held, nil)
		wanted, _ := slices.BinarySearch(possible, len(steps))
		n := min(wanted, len(c.users))
		if !inGroups[c] && !c.offends(p) && slices.Equal(possible, asked.Done(c.held)) {
			n = min(n, wanted-taken[possible.Key()])
			taken[possible.Key()] += n
		}

		for _, user := range c.users[:n] {
			person := *c
			person.users = org.Set{user}
			people = append(people, &person)
		}
		c.users = c.users[n:]
		if len(c.users) > 0 {
			rest = append(rest, c)
		}
	}
	return rest, people
}

// requirePlan says that the people keep enough roles for a plan.
func (ch choices) requirePlan(w *org.Workflow, people []*class) {
	does := make([][]sat.Lit, len(w.Steps)) // for each step and person; 0 where that cannot be
	for step, duty := range w.Duties {
		does[step] = make([]sat.Lit, len(people))
		var someone []sat.Lit
		for i, person := range people {
			if duty.MayOpen(person.held, nil) {
				does[step][i] = ch.surelyCan(person, duty)
				someone = append(someone, does[step][i])
			}
		}
		ch.Add(someone...)
	}

	for _, c := range w.Constraints {
		parts := make([][]sat.Lit, len(people)) // for each person, the doing of the constraint's steps
		for _, step := range c.Steps {
			for i, lit := range does[step] {
				if lit != 0 {
					parts[i] = append(parts[i], lit)
				}
			}
		}

		switch c.Kind {
		case org.Different:
			for _, part := range parts {
				ch.limit(part, 1)
			}
		case org.Same, org.AtMost:
			ch.limit(ch.takingPart(parts), c.People)
		case org.OneTeam:
			ch.requireOneTeam(c.Teams, people, parts)
		}
	}
}

// takingPart returns, for each person with a part, a literal that holds if they do any of it.
func (ch choices) takingPart(parts [][]sat.Lit) (all []sat.Lit) {
	for _, part := range parts {
		if len(part) == 0 {
			continue
		}
		takesPart := ch.NewLit()
		for _, does := range part {
			ch.Add(-does, takesPart)
		}
		all = append(all, takesPart)
	}
	return all
}

func (ch choices) requireOneTeam(teams []org.Duty, people []*class, parts [][]sat.Lit) {
	var some []sat.Lit
	for _, team := range teams {
		chosen := ch.NewLit()
		some = append(some, chosen)
		for i, part := range parts {
			for _, does := range part {
				ch.Add(-chosen, -does, ch.surelyCan(people[i], team))
			}
		}
	}
	ch.Add(some...)
}

// limit says that at most so many of the literals hold, with a counter that runs along them.
func (ch choices) limit(lits []sat.Lit, most int) {
	if len(lits) <= most {
		return
	}
	var before []sat.Lit // for each n, that more than n of the literals so far hold
	for _, lit := range lits {
		after := make([]sat.Lit, min(len(before), most)+1)
		for n := range after {
			after[n] = ch.NewLit()
			if n < len(before) {
				ch.Add(-before[n], after[n])
			}
			if n > 0 {
				ch.Add(-before[n-1], -lit, after[n])
			}
		}
		ch.Add(-lit, after[0])
		before = after
	}
	ch.Add(-before[most])
}

// surelyCan is the converse of can: it returns a literal that may hold only if the class keeps enough roles to do the
// duty, and none that denies it.
func (ch choices) surelyCan(c *class, duty org.Duty) sat.Lit {
	can := ch.NewLit()
	some := []sat.Lit{-can}
	for _, option := range duty {
		open := ch.NewLit()
		some = append(some, open)
		for _, part := range option.All {
			ch.Add(-open, ch.surelyCan(c, part))
		}
		if option.All == nil {
			ch.Add(append(ch.giving(c, option.Grant), -open)...)
			for _, denial := range ch.giving(c, option.Block) {
				ch.Add(-open, -denial)
			}
		}
	}
	ch.Add(some...)
	return can
}
