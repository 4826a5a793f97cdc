package answer

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/finder"
	"cidcheck/internal/source"
	"cidcheck/relational"
)

// explain records a core of p, which is the command's problem or its facts alone.
func (j *job) explain(ctx context.Context, p *problem, heading string) error {
	if j.options.VerdictsOnly {
		return nil
	}
	j.announce()
	defer j.recordPhase("explain", time.Now())
	options := j.finder
	if !j.options.Explain {
		options = j.coreShare()
	}

	var core finder.Core
	var err error
	if p == j.facts.problem {
		core, err = j.facts.explain(ctx, options)
	} else {
		core, err = finder.Explain(ctx, p, options)
	}

	r := &j.result
	if err != nil && !j.unanswerable(err) {
		return err
	}
	if err != nil && len(core.Facts)+len(core.Goal) == 0 {
		r.Notes = append(r.Notes, "there is no explanation: "+j.whyIncomplete(err))
		return nil
	}

	if r.Outcome == report.Holds {
		core.Goal = nil // the assertion is not what it rests on
	}
	r.Core = &Core{
		Minimal:     core.Minimal,
		Constraints: slices.Concat(constraints(core.Facts, false), constraints(core.Goal, true)),
	}
	r.Conclusion = r.Core.lines(heading, r.Outcome)
	if !core.Minimal {
		r.Notes = append(r.Notes, "fewer constraints may do: "+j.whyIncomplete(err))
	}
	return nil
}

// whyIncomplete says why an explanation is missing or not minimal.
func (j *job) whyIncomplete(err error) string {
	switch {
	case err == nil:
		return "one of them could not be shown to be needed"
	case errors.Is(err, finder.ErrWork):
		return "the search was cut short; --explain goes on until --timeout"
	}
	return j.reason(err)
}

// constraints lists the formulas of a core in the order of the text, each once.
func constraints(origins []*relational.Origin, goal bool) []Constraint {
	list := []Constraint{}
	for _, o := range origins {
		if o != nil {
			oneLine := strings.Join(strings.Fields(o.Text), " ")
			list = append(list, Constraint{Location: report.AtOrigin(o), Text: oneLine, Goal: goal})
		}
	}
	slices.SortStableFunc(list, func(a, b Constraint) int {
		return cmp.Or(cmp.Compare(a.File, b.File), a.Line-b.Line, a.Column-b.Column)
	})
	return slices.Compact(list)
}

// lines words a core under a heading, which it replaces where the core is too small for it to be true.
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
		text := source.Shorten(constraint.Text, longest)
		lines = append(lines, report.Line{Text: "  " + text, Location: constraint.Location})
	}
	return lines
}
