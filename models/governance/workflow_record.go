package governance

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"cidcheck/internal/record"
	"cidcheck/models/governance/internal/org"
)

// This file says what baselines and Compare hold a workflow to. Its plans are one question, and its log another.

// Demand words the constraint, as in "different people for Enter, Approve".
func (c Constraint) Demand() string {
	steps := strings.Join(c.Steps, ", ")
	switch org.ConstraintKind(c.Rule) {
	case org.Different:
		return "different people for " + steps
	case org.Same:
		return "the same person for " + steps
	case org.OneTeam:
		return fmt.Sprintf("one team of %s for %s", strings.Join(c.Teams, " or "), steps)
	case org.AtMost:
	}
	if c.People == 1 {
		return "at most 1 person for " + steps
	}
	return fmt.Sprintf("at most %d people for %s", c.People, steps)
}

// sorted words a constraint in the same way, whatever the order in which it is written.
func (c Constraint) sorted() Constraint {
	c.Steps, c.Teams = slices.Sorted(slices.Values(c.Steps)), slices.Sorted(slices.Values(c.Teams))
	return c
}

// claims splits a constraint so that a stricter one has all the claims of a weaker one, as far as that is plain: a
// longer list has every pair of a shorter one, and a lower limit every limit above it.
func (c Constraint) claims() (claims []string) {
	c = c.sorted()
	switch org.ConstraintKind(c.Rule) {
	case org.Different, org.Same:
		for i, step := range c.Steps {
			for _, earlier := range c.Steps[:i] {
				claims = append(claims, Constraint{Rule: c.Rule, Steps: []string{earlier, step}}.Demand())
			}
		}
	case org.AtMost:
		// In a log several users may do one step, so a limit counts even if it is no less than the steps.
		for last := max(c.People, len(c.Steps)); c.People <= last; c.People++ {
			claims = append(claims, c.Demand())
		}
	case org.OneTeam:
		claims = append(claims, c.Demand())
	}
	return claims
}

// Offences names a breach once for each of its users, in words that do not depend on the order of a list.
func (b *Breach) Offences() (names []string) {
	for _, user := range b.Users {
		names = append(names, fmt.Sprintf("case %s by %s (%s)", b.Case, user, b.sorted().Demand()))
	}
	return names
}

// recordWorkflow adds the records to a result that is otherwise complete.
func (a *auditor) recordWorkflow(index int, r *WorkflowResult) {
	w := a.WorkflowAt(index)
	shared := scopeQuestion(a.Scope)
	for _, c := range r.Constraints {
		shared.Claims = append(shared.Claims, c.claims()...)
	}

	if w.Duties != nil {
		asks := shared
		asks.Claims = slices.Clone(shared.Claims)
		for step, duty := range w.Duties {
			asks.Claims = append(asks.Claims, "a user for the step "+spellStep(w.Steps[step], duty))
		}
		r.Record = &Record{Asks: asks.Sorted(), Offenders: map[string]int{}}
		for _, user := range r.KeyPeople {
			r.Record.Offenders["key person "+user] = 0
		}
		if r.KeyPeople == nil && !r.IsUnstaffed() {
			r.Record.Rest = a.digestOfInputs()
		}
	}

	if w.History != nil {
		asks := logQuestion(w)
		asks.Claims = append(asks.Claims, shared.Claims...)
		asks.Allows = append(asks.Allows, shared.Allows...)
		asks.Subjects, asks.Waivers = shared.Subjects, a.lastDays[index]
		r.Log.Record = &Record{Asks: asks.Sorted(), Offenders: logOffenders(r.Log)}
	}
}

// spellStep adds what a step stands for, if that is more than its name.
func spellStep(name string, duty org.Duty) string {
	spelt := spellDuties(duty)
	if spelt == name {
		return name
	}
	return name + " (" + spelt + ")"
}

// logQuestion says which events count. The file is no part of it, so that next month's log can take its place.
func logQuestion(w *org.Workflow) record.Question {
	h := w.History
	q := record.Question{Terms: map[string]string{
		"case column": h.Keys.Case, "activity column": h.Keys.Activity, "user column": h.Keys.User,
	}}
	maps.DeleteFunc(q.Terms, func(_, key string) bool { return key == "" })

	for activity, steps := range h.Steps {
		for _, step := range steps {
			q.Claims = append(q.Claims, fmt.Sprintf("that events of %s count as %s", activity, w.Steps[step]))
		}
	}
	for _, user := range h.Except {
		q.Allows = append(q.Allows, "every event of "+user)
	}
	for _, user := range h.Unknown {
		q.Allows = append(q.Allows, user+" to stand for an unknown user")
	}
	return q
}

func logOffenders(log *LogResult) map[string]int {
	offenders := map[string]int{}
	for i := range log.Breaches {
		for _, name := range log.Breaches[i].Offences() {
			offenders[name] = 0
		}
	}
	for _, name := range log.UnknownCases {
		offenders["case "+name+" with an unknown user"] = 0
	}
	return offenders
}
