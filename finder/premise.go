package finder

import (
	"context"
	"errors"

	"cidcheck/finder/internal/rewrite"
	"cidcheck/relational"
)

// An implication whose premise never holds passes for no good reason. That is antecedent failure, the simplest kind
// of vacuity in Beer, Ben-David, Eisner and Rodeh, "Efficient Detection of Vacuity in Temporal Model Checking", 2001.

// premiseConflicts is the work spent on showing that a premise never holds.
const premiseConflicts = 1000

// IdlePremise reports whether the goal negates an implication whose premise the facts never let hold. The
// implication may stand under "all" and "always"; of a conjunction, every part must be such an implication.
// It spends a fixed number of conflicts, or [Options.MaxWork] if that ends first, and says false where that is not
// enough. The origin may be nil.
func IdlePremise(ctx context.Context, p *relational.Problem, opts Options) (bool, *relational.Origin, error) {
	verdict, origin, err := askPremise(ctx, p, opts)
	if verdict == Unsat {
		return true, origin, nil
	}
	if isTooHard(err) || errors.Is(err, ErrWork) {
		err = nil
	}
	return false, nil, err
}

// LivePremise reports whether [IdlePremise] would say false however much work it had, because the premise can hold or
// there is none. It says false where the same limits do not let it tell.
func LivePremise(ctx context.Context, p *relational.Problem, opts Options) bool {
	verdict, _, err := askPremise(ctx, p, opts)
	return verdict == Sat && err == nil
}

// askPremise says whether the premise can hold, within a fixed number of conflicts. A goal without one gives Sat.
func askPremise(ctx context.Context, p *relational.Problem, opts Options) (Verdict, *relational.Origin, error) {
	triggered, origin := withPremiseMet(p)
	if triggered == nil {
		return Sat, nil, nil
	}

	opts.Solver = "" // an external program keeps to no budget
	opts.Certify = false
	result, err := newSearch(ctx, opts).limited(premiseConflicts).find(opts.posed(triggered), anyLength)
	return result.Verdict, origin, err
}

// IdlePremise is the function [IdlePremise] without its limit on conflicts.
func (d *Doubts) IdlePremise() (bool, *relational.Origin, error) {
	triggered, origin := withPremiseMet(d.problem)
	if triggered == nil {
		return false, nil, nil
	}

	if in, err := d.inquire().ask(triggered); in != nil || err != nil {
		return false, nil, err
	}
	return true, origin, nil
}

// withPremiseMet gives the problem in whose instances a premise of the assertion holds, or nil if that has none.
func withPremiseMet(p *relational.Problem) (*relational.Problem, *relational.Origin) {
	met, origin := rewrite.PremiseMet(p.Goal)
	if met.Node == nil {
		return nil, nil
	}
	triggered := *p
	triggered.Goal = met
	return &triggered, origin
}
