package governance

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"cidcheck/finder"
	"cidcheck/models/governance/internal/org"
	"cidcheck/models/governance/internal/repair"
)

// repair fills in the proposal as far as it gets, and checks it with a second audit.
func (a *auditor) repair(ctx context.Context, proposal *Repair) error {
	if a.options.Progress != nil {
		a.options.Progress("repair")
	}

	withdrawals, policy, err := repair.Withdraw(ctx, a.Staff, a.waived)
	if unstaffed, ok := errors.AsType[*repair.UnstaffedError](err); ok {
		proposal.Unstaffed = unstaffed.Workflows
		return nil
	}
	if err != nil {
		return err
	}
	for _, w := range withdrawals {
		proposal.Withdraw = append(proposal.Withdraw, Withdrawal{a.Users[w.User].Name, a.Roles[w.Role].Name})
	}

	policy = a.endArrangements(policy, proposal)

	changes, policy, err := repair.Tighten(ctx, org.NewStaff(policy), a.search)
	if err != nil {
		return err
	}
	for _, change := range changes {
		move := a.Moves[change.Move]
		t := Tightening{Action: string(move.Action), Rule: a.Spell(move), Place: placeOf(move.Place)}
		if change.Stricter != nil {
			t.Replacement = a.Spell(*change.Stricter)
		}
		proposal.Tighten = append(proposal.Tighten, t)
	}

	if err := a.checkRepaired(ctx, policy); err != nil {
		return err
	}
	proposal.Checked = true
	return nil
}

// checkStillStaffed returns an error unless each workflow that has a plan today has one after the repair.
func (a *auditor) checkStillStaffed(ctx context.Context, repaired *org.Policy) error {
	today, err := repair.Staffed(ctx, a.Staff, a.Workflows)
	if len(today) == 0 {
		return err
	}
	after, err := repair.Staffed(ctx, org.NewStaff(repaired), today)
	if err == nil && len(after) < len(today) {
		return fmt.Errorf("%w: the repair leaves a workflow without a plan", finder.ErrInternal)
	}
	return err
}

// checkRepaired audits the repaired policy, and returns an error unless every finding that remains is waived.
func (a *auditor) checkRepaired(ctx context.Context, repaired *org.Policy) error {
	if err := a.checkStillStaffed(ctx, repaired); err != nil {
		return err
	}

	// No withdrawal changes a log, and the plans have just been checked.
	rulesOnly := *repaired
	rulesOnly.Workflows, rulesOnly.Waivers = nil, nil
	again := *a
	again.Staff = org.NewStaff(&rulesOnly)
	again.standIns = standIns(repaired)
	again.search.Prove = false
	again.options.Record = false
	result, err := again.run(ctx)
	if err != nil {
		return err
	}

	for _, r := range result.Rules {
		if r.Fails() {
			return fmt.Errorf("%w: the repair leaves %s broken", finder.ErrInternal, r.Name)
		}
		if r.Undecided != "" {
			return cmp.Or(ctx.Err(), errors.New(r.Undecided))
		}
	}
	if slices.ContainsFunc(result.Exclusive, func(c Clash) bool { return !c.Waived }) {
		return fmt.Errorf("%w: the repair leaves a user with exclusive roles", finder.ErrInternal)
	}
	return nil
}
