package check

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"cidcheck/alloy"
	"cidcheck/finder"
	"cidcheck/internal/report"
	"cidcheck/relational"
)

// explainBudget is the time for a core that the user did not ask for, beyond what the verdict took.
const explainBudget = 3 * time.Second

// refuted records that there is no counterexample or no instance, and looks into why.
func (j *job) refuted(ctx context.Context) error {
	r := &j.result
	r.Proved, r.Certified = j.found.Proved && j.temporal(), j.found.Certified
	summary := "no " + j.sought()
	if r.Proved {
		summary += " for any number of steps"
	} else if j.temporal() && j.query.Scope.Steps.Max == 0 {
		summary += " within " + report.Count(j.query.Problem.Steps.Max, "step") // a bound that the scope's words leave out
	}
	if r.Certified {
		summary += ", certified"
	}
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
		return j.vacuous(ctx)
	}
	j.judge(Unsat, report.Holds, summary)
	if err != nil {
		return j.tolerate(err, "cannot tell whether check %s is vacuous: %s")
	}
	if j.options.VerdictsOnly {
		return nil
	}
	if err := j.warnOfIdlePremise(ctx); err != nil || !j.options.Explain {
		return err
	}
	return j.explain(ctx, j.query.Problem, "It rests on:")
}

// tolerate turns a limit that was met after the verdict into a warning, and returns any other error.
// The format takes the command's name and the reason.
func (j *job) tolerate(err error, format string) error {
	reason := j.options.Undecided(err)
	if reason == "" {
		return err
	}
	j.warn(j.result.Location, format, j.command.Name, reason)
	return nil
}

func (j *job) vacuous(ctx context.Context) error {
	r := &j.result
	j.judge(Unsat, report.Vacuous, "vacuous, as the facts have no instance")
	r.Vacuous, r.Proved = true, false
	if j.command.Expect == 0 {
		j.warn(r.Location, "check %s is vacuous: the facts have no instance at scope %s", r.Name, r.Scope)
	} else {
		r.Status = report.Fail
	}
	return j.explain(ctx, j.facts.problem, "These constraints conflict:")
}

func (j *job) warnOfIdlePremise(ctx context.Context) error {
	defer j.recordPhase("premise", time.Now())
	idle, premise, err := finder.IdlePremise(ctx, j.query.Problem, j.finder)
	if idle {
		at := j.result.Location
		if premise != nil && premise.Line > 0 {
			at = origin(premise)
		}
		j.warn(at, "the premise of check %s can never hold at scope %s, so it holds vacuously", j.command.Name, j.result.Scope)
	}
	if j.options.Undecided(err) != "" {
		return nil
	}
	return err
}

// explain records a core of p, which is the command's problem or its facts alone.
func (j *job) explain(ctx context.Context, p *problem, heading string) error {
	if j.options.VerdictsOnly {
		return nil
	}
	defer j.recordPhase("explain", time.Now())
	budgeted := ctx
	if !j.options.Explain {
		var cancel context.CancelFunc
		budgeted, cancel = context.WithTimeout(ctx, explainBudget+time.Since(j.started))
		defer cancel()
	}
	var core finder.Core
	var err error
	if p == j.facts.problem {
		core, err = j.facts.explain(budgeted, j.finder)
	} else {
		core, err = finder.Explain(budgeted, p, j.finder)
	}
	r := &j.result
	if err != nil && j.options.Undecided(err) == "" {
		return err
	}
	if err != nil && len(core.Facts)+len(core.Goal) == 0 {
		r.Notes = append(r.Notes, "no explanation was found in time; --explain goes on until --timeout")
		return nil
	}
	if r.Outcome == report.Holds {
		core.Goal = nil // the assertion is not what it rests on
	}
	r.Core = &Core{Minimal: core.Minimal, Constraints: slices.Concat(constraints(core.Facts, false), constraints(core.Goal, true))}
	r.Conclusion = r.Core.lines(heading, r.Outcome)
	if !core.Minimal {
		r.Notes = append(r.Notes, "fewer constraints may do: the search ran out of time; --explain goes on until --timeout")
	}
	return nil
}

func constraints(origins []*relational.Origin, goal bool) []Constraint {
	list := []Constraint{}
	for _, o := range origins {
		if o != nil {
			list = append(list, Constraint{Location: origin(o), Text: strings.Join(strings.Fields(o.Text), " "), Goal: goal})
		}
	}
	slices.SortStableFunc(list, func(a, b Constraint) int {
		return cmp.Or(cmp.Compare(a.File, b.File), a.Line-b.Line, a.Column-b.Column)
	})
	return slices.Compact(list)
}

func (c *Core) lines(heading string, outcome report.Outcome) []report.Line {
	switch {
	case len(c.Constraints) == 0 && outcome == report.Holds:
		heading = "It rests on no fact: it follows from the signatures and the scope."
	case len(c.Constraints) == 0:
		heading = "The signatures have no instance at this scope."
	case len(c.Constraints) == 1 && outcome != report.Holds:
		heading = "This constraint cannot hold at this scope:"
	}
	lines := []report.Line{{Text: heading}}
	for _, constraint := range c.Constraints {
		const longest = 200
		text := []rune(constraint.Text)
		if len(text) > longest {
			text = append(text[:longest], '…')
		}
		lines = append(lines, report.Line{Text: "  " + string(text), Location: constraint.Location})
	}
	return lines
}
