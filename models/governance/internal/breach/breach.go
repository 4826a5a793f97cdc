// Package breach holds the cases of an event log to the constraints of a workflow.
package breach

import (
	"cmp"
	"context"
	"slices"

	"cidcheck/models/governance/internal/eventlog"
	"cidcheck/models/governance/internal/org"
)

// Deed is the first event of a case in which one user does one step.
type Deed struct {
	Step  int
	User  string // empty where that is unknown, and then every such event is a deed
	Event *eventlog.Event
}

// Breach is a constraint that one case does not keep to.
type Breach struct {
	Case       string
	Constraint int
	Users      []string // in order of name
	Deeds      []Deed   // theirs, at the constraint's steps, in the order of the log
	Waived     bool     // there would be no breach without the users who have a waiver
}

// Outcome is all that a log shows. Cases come in order of name, so that the order of the events does not matter.
type Outcome struct {
	Breaches []Breach
	Unknown  []string // the cases that may breach a constraint through an event without a known user

	// Cases counts, for each user and step, the cases in which the user did it.
	Cases map[Doer]int
}

// Doer is a user who did a step.
type Doer struct {
	User string
	Step int
}

// Find checks every case of a workflow's log. A log does not say who was in which team, so the teams are today's.
func Find(ctx context.Context, staff *org.Staff, w *org.Workflow, waived func(user string) bool) (*Outcome, error) {
	out := &Outcome{Cases: map[Doer]int{}}
	c := newChecker(w)
	c.staff, c.waived = staff, waived
	for index, events := range byCase(w.History) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		deeds := c.deedsOf(events)
		c.checkCase(out, w.History.Log.Cases[index], deeds)
		for _, d := range deeds {
			if d.User != "" {
				out.Cases[Doer{d.User, d.Step}]++
			}
		}
	}

	slices.SortStableFunc(out.Breaches, func(a, b Breach) int { return cmp.Compare(a.Case, b.Case) })
	slices.Sort(out.Unknown)
	return out, nil
}

// Untried returns the constraints of which no case has enough steps for a breach.
func Untried(w *org.Workflow) []int {
	untried, c := org.Below(len(w.Constraints)), newChecker(w)
	for _, events := range byCase(w.History) {
		if len(untried) == 0 {
			break
		}
		deeds := c.deedsOf(events)
		untried = slices.DeleteFunc(untried, func(i int) bool {
			return count(deeds, c.lists[i]).couldBreach(&w.Constraints[i])
		})
	}
	return untried
}

// byCase gives each case's events that count.
func byCase(h *org.History) [][]*eventlog.Event {
	cases := make([][]*eventlog.Event, len(h.Log.Cases))
	for i := range h.Log.Events {
		if e := &h.Log.Events[i]; h.StepsOf[e.Activity] != nil && !h.Excepted[e.User] {
			cases[e.Case] = append(cases[e.Case], e)
		}
	}
	return cases
}

type checker struct {
	*org.Workflow
	lists []org.Set // the steps of each constraint

	staff  *org.Staff
	waived func(user string) bool
}

func newChecker(w *org.Workflow) *checker {
	c := &checker{Workflow: w}
	for _, constraint := range w.Constraints {
		c.lists = append(c.lists, org.NewSet(slices.Clone(constraint.Steps)...))
	}
	return c
}

// deedsOf leaves out what a user repeats.
func (c *checker) deedsOf(events []*eventlog.Event) (deeds []Deed) {
	seen := map[Doer]bool{}
	for _, e := range events {
		for _, step := range c.History.StepsOf[e.Activity] {
			doer := Doer{c.History.People[e.User], step}
			if seen[doer] {
				continue
			}
			deeds = append(deeds, Deed{step, doer.User, e})
			seen[doer] = doer.User != ""
		}
	}
	return deeds
}

func (c *checker) checkCase(out *Outcome, name string, deeds []Deed) {
	unknown := false
	for i := range c.Constraints {
		constraint := &c.Constraints[i]
		t := count(deeds, c.lists[i])
		if constraint.Kind == org.OneTeam {
			t = c.withoutStrangers(t)
		}
		users := c.breaching(constraint, t.doers)
		stands := users != nil && c.breaching(constraint, slices.DeleteFunc(slices.Clone(t.doers), c.waived)) != nil

		// A waiver excuses its own user, and not whoever is behind an event without one.
		unknown = unknown || !stands && t.nameless > 0 && t.couldBreach(constraint)
		if users == nil {
			continue
		}
		theirs := slices.DeleteFunc(slices.Clone(deeds), func(d Deed) bool {
			_, breaches := slices.BinarySearch(users, d.User)
			return !breaches || !c.lists[i].Has(d.Step)
		})
		out.Breaches = append(out.Breaches, Breach{name, i, users, theirs, !stands})
	}
	if unknown {
		out.Unknown = append(out.Unknown, name)
	}
}

// tally is what one case has of the steps of one constraint.
type tally struct {
	steps    org.Set  // those that occur
	doers    []string // sorted, with a user once for each of their steps
	nameless int      // events without a user
}

func count(deeds []Deed, list org.Set) (t tally) {
	for _, d := range deeds {
		if !list.Has(d.Step) {
			continue
		}
		t.steps = append(t.steps, d.Step)
		if d.User == "" {
			t.nameless++
		} else {
			t.doers = append(t.doers, d.User)
		}
	}
	t.steps = org.NewSet(t.steps...)
	slices.Sort(t.doers)
	return t
}

// withoutStrangers counts as nameless the users whom today's export lacks, since their teams are not known.
func (c *checker) withoutStrangers(t tally) tally {
	all := len(t.doers)
	t.doers = slices.DeleteFunc(t.doers, func(name string) bool {
		_, found := c.staff.UserNamed(name)
		return !found
	})
	t.nameless += all - len(t.doers)
	return t
}

func distinct(doers []string) []string { return slices.Compact(slices.Clone(doers)) }

// breaching returns the doers who did two steps that must differ, or all of them if they are too many or share no team.
func (c *checker) breaching(constraint *org.Constraint, doers []string) []string {
	switch constraint.Kind {
	case org.Different:
		return repeated(doers)
	case org.OneTeam:
		if !c.shareTeam(constraint, doers) {
			return distinct(doers)
		}
	case org.Same, org.AtMost:
		if users := distinct(doers); len(users) > constraint.People {
			return users
		}
	}
	return nil
}

func repeated(doers []string) (users []string) {
	for i := 1; i < len(doers); i++ {
		if doers[i] == doers[i-1] {
			users = append(users, doers[i])
		}
	}
	return slices.Compact(users)
}

func (c *checker) shareTeam(constraint *org.Constraint, doers []string) bool {
	users := make([]int, len(doers))
	for i, name := range doers {
		users[i], _ = c.staff.UserNamed(name)
	}
	return constraint.HasTeamWith(users, c.staff.Held)
}

// couldBreach reports whether enough has happened for a breach, had other users done it.
func (t tally) couldBreach(c *org.Constraint) bool {
	switch c.Kind {
	case org.Different:
		return len(t.steps) > 1
	case org.OneTeam:
		return len(t.steps) > 0 // one user may be in none of the teams
	case org.Same, org.AtMost:
	}
	return max(len(t.steps), len(distinct(t.doers))+t.nameless) > c.People
}
