package org

import (
	"slices"

	"cidcheck/internal/source"
	"cidcheck/models/governance/internal/eventlog"
)

// Workflow is a process whose steps must, in each case, be shared among users in certain ways.
type Workflow struct {
	Name        string
	Steps       []string
	Duties      []Duty // for each step; nil in a policy without roles
	Constraints []Constraint
	History     *History // nil without a log
	Place       source.Place
}

// ConstraintKind is the key under which a workflow lists a constraint.
type ConstraintKind string

// The kinds of constraint.
const (
	Different ConstraintKind = "different" // no user does two of the steps
	Same      ConstraintKind = "same"      // one user does all of them
	AtMost    ConstraintKind = "at_most"   // no more than so many users do
	OneTeam   ConstraintKind = "one_team"  // the holders of one role do
)

// Constraint is one rule of a workflow.
//
// Invariant: Steps has no repeats, and People is 1 for Same.
type Constraint struct {
	Kind   ConstraintKind
	Steps  []int
	People int    // for Same and AtMost
	Teams  []Duty // for OneTeam; each is the holding of a role
	Place  source.Place
}

// History is what a log says of one workflow.
type History struct {
	Keys    eventlog.Keys  // as the policy gives them
	Steps   map[string]Set // those that an activity counts as, by its name
	Except  []string       // the people and the accounts whose events are passed over
	Unknown []string       // the names that stand for no known user

	Log      *eventlog.Log
	StepsOf  []Set    // Steps for each of the log's activities
	People   []string // for each of the log's users, the person; empty where that is unknown
	Excepted []bool   // for each of the log's users, whether Except names the account or the person
}

// Deputy says that User stands in while For is away.
type Deputy struct {
	User, For int
	Place     source.Place
}

// StandingIn returns the roles that a deputy holds while the other user is away.
func (p *Policy) StandingIn(d Deputy) Set {
	return p.Holds(p.Users[d.User].Assigned.Union(p.Users[d.For].Assigned))
}

// StandIn lends a deputy the roles that are assigned to the user who is away.
func (s *State) StandIn(d Deputy) {
	s.changed[d.User] = Holding{s.policy.Users[d.User].Assigned, s.policy.Users[d.For].Assigned}
}

// WorkflowIndex stands for a workflow where the index of a rule is wanted: the workflows follow the rules.
func (p *Policy) WorkflowIndex(workflow int) int { return len(p.Rules) + workflow }

// WorkflowAt gives the workflow for which an index stands, or nil.
func (p *Policy) WorkflowAt(index int) *Workflow {
	if index < len(p.Rules) {
		return nil
	}
	return &p.Workflows[index-len(p.Rules)]
}

// StepNames names steps, in the order given.
func (w *Workflow) StepNames(steps []int) []string {
	return names(steps, func(i int) string { return w.Steps[i] })
}

// Plan gives the user of each step.
type Plan []int

// Users returns the users who have a step.
func (p Plan) Users() Set { return NewSet(slices.Clone(p)...) }

// Admits reports whether a plan keeps to the workflow, given the roles that each user holds. It follows the definition
// of the format to the letter, and so serves to check what the search finds.
func (w *Workflow) Admits(plan Plan, held func(user int) Set) bool {
	for step, duty := range w.Duties {
		if !duty.OpenTo(held(plan[step])) {
			return false
		}
	}
	return !slices.ContainsFunc(w.Constraints, func(c Constraint) bool { return !c.admits(plan, held) })
}

func (c *Constraint) admits(plan Plan, held func(user int) Set) bool {
	var part Plan
	for _, step := range c.Steps {
		part = append(part, plan[step])
	}
	users := part.Users()

	switch c.Kind {
	case Different:
		return len(users) == len(c.Steps)
	case OneTeam:
		return c.HasTeamWith(users, held)
	}
	return len(users) <= c.People
}

// HasTeamWith reports whether one of the constraint's teams has all these users.
func (c *Constraint) HasTeamWith(users []int, held func(user int) Set) bool {
	return slices.ContainsFunc(c.Teams, func(team Duty) bool {
		return !slices.ContainsFunc(users, func(user int) bool { return !team.OpenTo(held(user)) })
	})
}
