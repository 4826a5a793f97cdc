package governance

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"cidcheck/internal/limits"
	"cidcheck/models/governance/internal/breach"
	"cidcheck/models/governance/internal/org"
	"cidcheck/models/governance/internal/staffing"
)

// answerWorkflow fills in the result of one workflow. Its plans and its log each have the time of one rule.
func (a *auditor) answerWorkflow(ctx context.Context, index int, r *WorkflowResult) (err error) {
	w, start := a.WorkflowAt(index), time.Now()
	if a.options.Progress != nil {
		a.options.Progress(w.Name)
	}

	unanswered := WorkflowResult{Name: w.Name, Steps: w.Steps, Place: placeOf(w.Place)}
	for _, c := range w.Constraints {
		unanswered.Constraints = append(unanswered.Constraints, describeConstraint(w, c))
	}
	*r = unanswered

	if w.Duties != nil {
		r.Undecided, err = a.inTime(ctx, func(ctx context.Context) error {
			*r = unanswered
			return a.staff(ctx, w, r)
		})
	}
	if err == nil && w.History != nil {
		log := w.History.Log
		r.Log = &LogResult{File: log.File, Cases: len(log.Cases), Events: log.Total}
		r.Log.Undecided, err = a.inTime(ctx, func(ctx context.Context) error { return a.checkLog(ctx, index, r) })
	}
	if err != nil {
		return fmt.Errorf("workflow %s: %w", w.Name, err)
	}

	if a.options.Record {
		a.recordWorkflow(index, r)
	}
	r.Seconds = time.Since(start).Round(time.Microsecond).Seconds()
	return nil
}

func describeConstraint(w *org.Workflow, c org.Constraint) Constraint {
	described := Constraint{Rule: string(c.Kind), Steps: w.StepNames(c.Steps), Place: placeOf(c.Place)}
	if c.Kind == org.AtMost {
		described.People = c.People
	}
	for _, team := range c.Teams {
		described.Teams = append(described.Teams, strings.TrimPrefix(team.String(), "role:"))
	}
	return described
}

// staff answers the questions about plans, the most important first.
func (a *auditor) staff(ctx context.Context, w *org.Workflow, r *WorkflowResult) error {
	planner := staffing.New(a.Staff, w)
	plan, err := planner.Plan(ctx)
	if err != nil {
		return err
	}
	r.Staffed = new(plan != nil)
	if plan == nil {
		return explainUnstaffed(ctx, planner, r)
	}
	r.Plan = a.describePlan(w, plan)

	// Each question has its own budget, so one that has spent it does not stop the next.
	key, keyErr := planner.KeyPeople(ctx, plan)
	if _, outOfWork := errors.AsType[*limits.Error](keyErr); keyErr != nil && !outOfWork {
		return keyErr
	}
	if keyErr == nil {
		r.KeyPeople = a.UserNames(key)
	}

	plan, err = planner.Fewest(ctx, plan)
	r.Plan = a.describePlan(w, plan)
	if err == nil {
		r.Fewest = new(len(plan.Users()))
	}
	return cmp.Or(err, keyErr)
}

func (a *auditor) describePlan(w *org.Workflow, plan org.Plan) map[string]string {
	users := map[string]string{}
	for step, user := range plan {
		users[w.Steps[step]] = a.Users[user].Name
	}
	return users
}

func explainUnstaffed(ctx context.Context, planner *staffing.Planner, r *WorkflowResult) error {
	for _, step := range planner.Vacant() {
		r.Vacant = append(r.Vacant, r.Steps[step])
	}
	if r.Vacant != nil {
		return nil
	}

	conflict, err := planner.Conflict(ctx)
	for _, i := range conflict {
		r.Conflict = append(r.Conflict, r.Constraints[i])
	}
	return err
}

// checkLog fills in what the workflow's log shows.
func (a *auditor) checkLog(ctx context.Context, index int, r *WorkflowResult) error {
	w := a.WorkflowAt(index)
	found, err := breach.Find(ctx, a.Staff, w, func(user string) bool { return a.lastDays[index][user] != "" })
	if err != nil {
		return err
	}

	log := r.Log
	log.Unknown, log.UnknownCases = len(found.Unknown), found.Unknown
	log.Breaches = make([]Breach, 0, len(found.Breaches))
	for _, b := range found.Breaches {
		described := Breach{Case: b.Case, Constraint: r.Constraints[b.Constraint], Users: b.Users, Waived: b.Waived}
		for _, d := range b.Deeds {
			event := Event{Step: w.Steps[d.Step], User: d.User, Time: d.Event.Time, Line: int(d.Event.Line)}
			described.Events = append(described.Events, event)
		}
		log.Breaches = append(log.Breaches, described)
	}

	if w.Duties != nil {
		log.Unauthorised = a.unauthorised(w, found.Cases)
	}
	return nil
}

// unauthorised lists who did a step that they cannot do today, which includes those who are no users.
func (a *auditor) unauthorised(w *org.Workflow, cases map[breach.Doer]int) (all []Unauthorised) {
	for doer, count := range cases {
		user, isUser := a.UserNamed(doer.User)
		if !isUser || !w.Duties[doer.Step].OpenTo(a.Held(user)) {
			all = append(all, Unauthorised{doer.User, w.Steps[doer.Step], count})
		}
	}
	slices.SortFunc(all, func(x, y Unauthorised) int {
		return cmp.Or(cmp.Compare(x.User, y.User), cmp.Compare(x.Step, y.Step))
	})
	return all
}
