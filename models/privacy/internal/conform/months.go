package conform

import (
	"context"
	"slices"

	"cidcheck/internal/source"
	"cidcheck/models/privacy/internal/arch"
	"cidcheck/models/privacy/internal/messages"
	"cidcheck/models/privacy/internal/policy"
	"cidcheck/models/privacy/internal/term"
)

// MonthDoubts points out the deletions that are in time only because a capital M is read as minutes. In a policy that
// reading only demands more, so it needs no doubt there.
func (c *Checker) MonthDoubts(ctx context.Context) (source.Diagnostics, error) {
	hasCapitalM := func(a *arch.Action) bool { return a.Delay != nil && a.Delay.AsMonths != nil }
	if !slices.ContainsFunc(c.Architecture.Actions, hasCapitalM) {
		return nil, nil
	}

	r := c.newRun(ctx, nil, nil)
	r.lateAsMonths = map[*arch.Action]typeRule{}
	delays := r.shortestDelays()
	for _, t := range c.policy.Types {
		if r.spend(1) {
			r.checkDeletion(t, delays)
		}
	}
	if !r.spend(0) {
		return nil, r.err
	}

	doubts := messages.For(c.Architecture.File)
	for _, deletion := range c.Architecture.Actions {
		if broken, late := r.lateAsMonths[deletion]; late {
			minutes, months := term.Brief(deletion.Delay.Text), term.Brief(deletion.Delay.AsMonths.Text)
			doubts.Warnf(messages.MinutesOrMonths, deletion.Place,
				"M is read as minutes; as months, %s would keep %s for %s, where %s is allowed",
				deletion.Entity, broken.of.Name(), months, broken.Delay.Text).
				WithHint("write " + months + " for months, or " + minutes + " for minutes")
		}
	}
	return doubts.Warnings(), nil
}

// typeRule is a deletion rule with its type.
type typeRule struct {
	policy.Retention
	of *policy.Type
}

// isInTime reports whether a deletion meets a rule of t. For MonthDoubts, it notes one that would not in months.
func (r *run) isInTime(deletion *arch.Action, t *policy.Type, rule policy.Retention) bool {
	if deletion.Delay.Seconds > rule.Delay.Seconds {
		return false
	}

	months := deletion.Delay.AsMonths
	if r.lateAsMonths != nil && months != nil && months.Seconds > rule.Delay.Seconds {
		r.lateAsMonths[deletion] = typeRule{rule, t}
	}
	return true
}
