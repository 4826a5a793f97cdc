package audit

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
	"cidcheck/models/governance"
)

// some lists at most so many words, and counts the rest: "a, b and 5 more".
func some(words []string, most int) string {
	if len(words) <= most {
		return source.And(words)
	}
	return fmt.Sprintf("%s and %d more", strings.Join(words[:most-1], ", "), len(words)-most+1)
}

// demand says what a rule demands, after its author's description of it.
func demand(r *governance.RuleResult) string {
	duties := slices.Clone(r.Duties)
	for i, duty := range duties {
		if len(duties) > 1 && strings.Contains(duty, " or ") {
			duties[i] = "(" + duty + ")"
		}
	}

	text := fmt.Sprintf("It must take at least %d people to do %s", r.People, source.And(duties))
	if len(duties) == 1 {
		text = "Nobody may do " + duties[0]
	}
	if r.Same != "" {
		text += " for the same " + r.Same
	}
	if r.Description != "" {
		text = strings.TrimRight(r.Description, ". ") + ". " + text
	}
	return text + "."
}

// summary says who breaks a rule today, and then what permitted changes can do.
func (r *Report) summary(rule *governance.RuleResult) string {
	today, outlook := todaySummary(rule), r.outlook(rule)
	switch {
	case !rule.Applicable:
		return "not applicable: nothing grants one of its duties"
	case rule.Undecided != "" && len(rule.Today) == 0:
		return "undecided: " + rule.Undecided
	case rule.Undecided != "":
		return today + "; the rest is undecided: " + rule.Undecided
	case outlook == "":
		return today
	}
	return today + "; " + outlook
}

func todaySummary(r *governance.RuleResult) string {
	switch {
	case len(r.Today) == 0 && r.People > 2:
		return "no group breaks it today"
	case len(r.Today) == 0:
		return "nobody breaks it today"
	}

	text := "broken today by " + source.Count(len(r.Today), "user")
	if r.People > 2 {
		text = fmt.Sprintf("broken today by a group of %d", len(r.Today))
	}
	if len(r.Unwaived) == 0 {
		return text + " (waived)"
	}
	if waived := len(r.Today) - len(r.Unwaived); waived > 0 {
		return fmt.Sprintf("%s (%d waived)", text, waived)
	}
	return text
}

// outlook says what permitted changes can do to a rule, and always how far the search for them went. Where the
// policy permits no change there is nothing to prove, so it gives "".
func (r *Report) outlook(rule *governance.RuleResult) string {
	other, none := "someone", "nobody"
	if rule.People > 2 {
		other, none = "a group", "no group"
	} else if len(rule.Today) > 0 {
		other, none = "someone else", "nobody else"
	}

	switch {
	case rule.Trace != nil:
		return fmt.Sprintf("%s can in %s", other, source.Count(len(rule.Trace), "step"))
	case rule.Longer > 0:
		return fmt.Sprintf("%s can in %s, which is more than --steps", other, source.Count(rule.Longer, "step"))
	case !rule.Applicable, r.NoChanges, rule.People > 2 && len(rule.Unwaived) > 0:
		return ""
	case rule.Undecided != "":
		return "undecided"
	case rule.Proved:
		return none + " can in any number of steps (proved)"
	case r.Steps == 0, rule.People > 2 && len(rule.Today) > 0:
		return "changes were not examined"
	}
	return fmt.Sprintf("%s can within %s", none, source.Count(r.Steps, "step"))
}

// rolesInNote is the most roles that a note names. HTML, CSV and JSON have them all.
const rolesInNote = 20

func notes(r *governance.RuleResult) (notes []string) {
	if len(r.Roles) == 1 {
		notes = append(notes, fmt.Sprintf("the role %s breaks this rule on its own", r.Roles[0]))
	} else if len(r.Roles) > 1 {
		notes = append(notes, fmt.Sprintf("the roles %s each break this rule on their own", some(r.Roles, rolesInNote)))
	}
	if len(r.Unused) > 0 {
		notes = append(notes, "unused, as nothing grants them: "+strings.Join(r.Unused, ", "))
	}
	if len(r.Deputies) > 0 {
		notes = append(notes, "a deputy breaks it while standing in, which is a finding of its own")
	}
	if r.Longer > 0 {
		notes = append(notes, fmt.Sprintf("a longer series breaks it: see --steps %d", r.Longer))
	}
	return notes
}

// path gives "Manager inherits Clerk, which permits Payments, which contains EnterWire".
func path(reason *governance.Reason) string {
	text, which := reason.Roles[0], " "
	if reason.Borrowed {
		text += " (borrowed)"
	}
	add := func(verb string, names ...string) {
		for _, name := range names {
			text += which + verb + " " + name
			which = ", which "
		}
	}

	add("inherits", reason.Roles[1:]...)
	if len(reason.Items) == 0 && len(reason.Roles) == 1 {
		return "holds " + text
	}
	if len(reason.Items) == 0 {
		return text
	}

	add("permits", reason.Items[0])
	if reason.Direct {
		text = "is directly permitted " + reason.Items[0]
	}
	add("contains", reason.Items[1:]...)

	// A pattern or a range does not show by itself what it is wanted for, nor an entry to which function it belongs.
	last, wanted := reason.Items[len(reason.Items)-1], cmp.Or(reason.Entry, reason.Duty)
	isWide := strings.Contains(last, "*") || strings.Contains(last, "..")
	if isWide && !slices.Contains(strings.Split(wanted, " or "), last) {
		add("covers", wanted)
	}
	if !strings.Contains(reason.Duty, wanted) {
		text = reason.Duty + ": " + text
	}
	return text
}

// sentence tells one step of a trace.
func sentence(step governance.Step) string {
	switch step.Action {
	case "assign":
		return fmt.Sprintf("%s (%s) assigns %s to %s", step.By, step.As, step.Role, step.User)
	case "revoke":
		return fmt.Sprintf("%s (%s) takes %s from %s", step.By, step.As, step.Role, step.User)
	}
	return fmt.Sprintf("%s lends %s to %s", step.By, step.Role, step.User)
}

func stepLines(trace []governance.Step) (lines []report.Line) {
	for i, step := range trace {
		line := report.Line{Label: strconv.Itoa(i + 1), Text: sentence(step), Location: location(step.Place)}
		lines = append(lines, line)
	}
	return lines
}

// story tells a trace and where it ends.
func story(trace []governance.Step, after []report.Offender) []report.Line {
	lines := stepLines(trace)
	for i := range after {
		text := after[i].User + " breaks the rule"
		if len(after) > 1 {
			text = after[i].User + " has a part in breaking the rule"
		}
		lines = append(lines, report.Line{Label: "then", Text: text, Details: report.Party{&after[i]}.Reasons()})
	}
	return lines
}
