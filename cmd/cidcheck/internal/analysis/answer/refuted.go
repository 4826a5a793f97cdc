package answer

import (
	"cmp"
	"context"
	"errors"
	"time"

	"cidcheck/alloy"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/finder"
	"cidcheck/internal/source"
	"cidcheck/relational"
)

// refuted records that there is no counterexample or no instance, and looks into why.
func (j *job) refuted(ctx context.Context) error {
	if err := j.checkDataForOverflow(ctx); err != nil {
		return err
	}

	if err := j.proveAgain(ctx); err != nil {
		return err
	}

	r := &j.result
	r.Proved = j.temporal() && j.provedAtEachSize()
	r.Certified = j.found.Certified
	summary := j.refutation()
	if j.command.Kind == alloy.Run {
		j.judge(Unsat, report.Impossible, summary)
		if r.Status == report.Fail || j.options.Explain {
			return j.explain(ctx, j.query.Problem, "These constraints conflict:")
		}
		return nil
	}

	started := time.Now()
	consistent, err := j.facts.consistent(ctx, j.finder)
	j.recordPhase("vacuity", started)
	if consistent == finder.Unsat {
		j.judgeVacuous("scope " + r.Scope)
		return j.explain(ctx, j.facts.problem, "These constraints conflict:")
	}

	j.judge(Unsat, report.Holds, summary)
	if consistent == finder.Sat {
		err = j.recordProof()
	}
	if j.unanswerable(err) {
		j.warn(vacuityUnknown, r.Location, "cannot tell whether check %s is vacuous: %s", r.Name, j.reason(err))
		return nil
	}
	if err != nil || j.options.VerdictsOnly {
		return err
	}
	j.doubtAhead(ctx)
	if err := j.warnOfIdlePremise(ctx); err != nil || !j.options.Explain {
		return err
	}
	return j.explain(ctx, j.query.Problem, "It rests on:")
}

// provedAtEachSize reports whether no trace of any length is a witness, at any size of a range and not just the last.
func (j *job) provedAtEachSize() bool {
	return j.found.Proved && (j.earlier.Unproved == 0 || j.proofCoversFixedScopes())
}

// refutation words the absence of a witness.
func (j *job) refutation() string {
	summary := "no " + j.sought()
	switch {
	case j.dataFixesAll():
		// Every state is the same, so steps are not worth a word.
	case j.result.Proved:
		summary += " for any number of steps"
	case j.temporal() && j.query.Scope.Steps.Max == 0:
		// The scope's own words leave this bound out.
		summary += " within " + source.Count(j.query.Problem.Steps.Max, "step")
	}
	if j.result.Certified {
		summary += ", certified"
	}
	return summary
}

// judgeVacuous records that a check holds only because its facts have no instance at some scopes.
func (j *job) judgeVacuous(scopes string) {
	r := &j.result
	j.judge(Unsat, report.Vacuous, "vacuous, as the facts have no instance")
	r.Vacuous = true
	r.Proved = false
	if j.command.Expect == 0 {
		j.warn(vacuous, r.Location, "check %s is vacuous: the facts have no instance at %s", r.Name, scopes)
	} else {
		r.Status = report.Fail
	}
}

// warnOfIdlePremise warns of a check of the form "P implies Q" whose P can never hold.
func (j *job) warnOfIdlePremise(ctx context.Context) error {
	if j.judgesTables() {
		return nil // A bank without a system abroad meets the rule on such systems, and there is nothing to mend.
	}
	defer j.recordPhase("premise", time.Now())
	if j.earlyPremise.rulesOut() {
		return nil
	}

	idle, premise, err := j.askIdlePremise(ctx)
	if idle {
		at := j.result.Location
		if premise != nil && premise.Line > 0 {
			at = report.AtOrigin(premise)
		}
		j.warn(idlePremise, at, "the premise of check %s can never hold at scope %s, so it holds vacuously",
			j.command.Name, j.result.Scope)
	}
	return j.endSearch(idlePremise, err)
}

// askIdlePremise goes to the end under --strict, unless a comment at the command accepts the doubt.
func (j *job) askIdlePremise(ctx context.Context) (bool, *relational.Origin, error) {
	if j.options.Strict && !j.accepted(idlePremise) {
		return j.newAsker(ctx, j.query.Problem).IdlePremise()
	}
	return finder.IdlePremise(ctx, j.query.Problem, j.share(premiseShare))
}

// reason words why a question could not be answered.
func (j *job) reason(err error) string { return cmp.Or(j.options.Undecided(err), err.Error()) }

// unanswerable reports whether a question that follows the verdict merely could not be answered.
// Any other error casts doubt on the verdict too.
func (j *job) unanswerable(err error) bool {
	return errors.Is(err, finder.ErrWork) || j.options.Undecided(err) != ""
}
