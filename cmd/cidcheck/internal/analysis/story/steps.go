package story

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"cidcheck/cmd/cidcheck/internal/report"
)

// steps tells the steps of a trace, and how it goes on if it does not simply come to rest.
func (t *teller) steps(found findings) (steps, ending []report.Line) {
	if t.walker.clock != nil {
		t.walker.clock.place(found.violations)
		return t.lines(t.clockSteps), nil
	}
	if !t.query.Problem.Steps.Temporal() {
		return nil, nil
	}

	// A step must be told if a violation looks at it, or if the goal asks for its operation.
	last := len(t.walker.instance.States) - 1
	needed, forever := found.horizon()
	operations := t.walker.operations(t.query.Problem, max(needed, last+1))
	for state, op := range operations {
		if op != nil && op.required {
			needed = max(needed, state+1)
		}
	}

	// The steps that only lead on to a loop are no part of a counterexample to a safety property.
	count := needed
	if forever || len(found.violations) == 0 {
		count = max(count, last+1)
	} else if slices.ContainsFunc(found.violations, func(v violation) bool { return v.premiseForever }) {
		count = max(count, last)
	}
	for count > needed && !t.words.changes(count-1) {
		count--
	}

	steps = t.lines(operations[:count])
	if text := t.ending(count, forever, len(found.violations) > 0); text != "" {
		ending = []report.Line{{Label: "then", Text: text, State: t.walker.instance.Index(count)}}
	}
	return steps, ending
}

// lines tells each step by its operation and its changes.
func (t *teller) lines(operations []*operation) (steps []report.Line) {
	for state, op := range operations {
		text, covered := t.words.operation(op, state)
		details := t.words.difference(state, covered)
		if text == "" && len(details) == 0 {
			text = "nothing changes"
		} else if text == "" {
			text = details[0]
			details = details[1:]
		}
		steps = append(steps, report.Line{
			Label: fmt.Sprint(state + 1), Text: text, Details: details, State: t.walker.instance.Index(state + 1),
		})
		if op != nil {
			steps[state].Operation = op.place
		}
	}
	alignVerbs(steps)
	return steps
}

// ending says how the trace goes on after the steps told.
func (t *teller) ending(told int, forever, broken bool) string {
	in := t.walker.instance
	loops := false
	for state := in.Loop; state < len(in.States); state++ {
		loops = loops || t.words.changes(state)
	}

	switch {
	case !loops && forever:
		return "nothing changes any more"
	case !loops || !forever && broken:
		return ""
	case told >= len(in.States) && in.Loop+1 == len(in.States):
		return fmt.Sprintf("step %d repeats for ever", len(in.States))
	case told >= len(in.States):
		return fmt.Sprintf("steps %d to %d repeat for ever", in.Loop+1, len(in.States))
	case forever:
		return fmt.Sprintf("the state after step %d comes back, for ever", in.Loop)
	}
	return ""
}

// alignVerbs lines up what follows the first gap of two spaces in each step.
func alignVerbs(steps []report.Line) {
	width := 0
	for _, step := range steps {
		if verb, _, ok := strings.Cut(step.Text, verbGap); ok {
			width = max(width, utf8.RuneCountInString(verb))
		}
	}

	for i, step := range steps {
		if verb, rest, ok := strings.Cut(step.Text, verbGap); ok {
			steps[i].Text = verb + strings.Repeat(" ", width-utf8.RuneCountInString(verb)) + verbGap + rest
		}
	}
}
