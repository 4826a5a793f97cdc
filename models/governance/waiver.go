package governance

import (
	"context"
	"slices"
	"time"

	"cidcheck/models/governance/internal/org"
)

// describeWaiver says whether a waiver is used, unused or expired on the day of the audit.
func (a *auditor) describeWaiver(ctx context.Context, w org.Waiver, result *Result) Waiver {
	described := Waiver{
		Rule: org.ExclusiveRule, User: w.UserName, Owner: w.Owner, Reason: w.Reason,
		Expires: w.Expires.Format(time.DateOnly), State: WaiverUnused, Place: placeOf(w.Place),
	}
	workflow := a.WorkflowAt(w.Rule)
	if workflow != nil {
		described.Rule = workflow.Name
	} else if w.Rule != org.ExclusiveIndex {
		described.Rule = a.Rules[w.Rule].Name
	}

	switch {
	case w.ExpiredOn(a.options.Date):
		described.State = WaiverExpired
	case workflow != nil && hasBreach(result, workflow.Name, w.UserName),
		workflow == nil && w.User >= 0 && a.hasFinding(ctx, w.Rule, w.User):
		described.State = WaiverUsed
	}
	return described
}

// hasBreach reports whether a user has a part in a breach of a workflow. In doubt it says yes.
func hasBreach(result *Result, workflow, user string) bool {
	at := slices.IndexFunc(result.Workflows, func(w WorkflowResult) bool { return w.Name == workflow })
	log := result.Workflows[at].Log
	takesPart := func(b Breach) bool { return slices.Contains(b.Users, user) }
	return log != nil && (log.Undecided != "" || slices.ContainsFunc(log.Breaches, takesPart))
}

// hasFinding reports whether a user breaks a rule, alone or as part of a group. In doubt it says yes, so
// that nobody is told to drop a waiver that is needed.
func (a *auditor) hasFinding(ctx context.Context, index, user int) bool {
	held := a.Held(user)
	if index == org.ExclusiveIndex {
		return len(a.Clashes(held)) > 0
	}

	rule := &a.Rules[index]
	if rule.People == 2 {
		return rule.AllDone(held) || a.breaksAsDeputy(rule, user)
	}
	return slices.ContainsFunc(rule.Variants(), func(variant *org.Rule) bool { return a.isInGroup(ctx, variant, held) })
}

// isInGroup reports whether a holder of these roles can do some duties of a rule, and few enough others the rest.
func (a *auditor) isInGroup(ctx context.Context, rule *org.Rule, held org.Set) bool {
	done := rule.Done(held)
	if len(done) == 0 || len(done) == len(rule.Duties) {
		return len(done) > 0
	}

	others := org.Rule{People: rule.People - 1}
	for i, duty := range rule.Duties {
		if !done.Has(i) {
			others.Duties = append(others.Duties, duty)
		}
	}
	group, err := a.Breakers(ctx, &others, nil)
	return err != nil || len(group) > 0
}
