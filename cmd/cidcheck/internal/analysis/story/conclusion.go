package story

import (
	"fmt"
	"slices"
	"strings"

	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/relational"
)

// maxQuoted is how many characters of a formula are quoted.
const maxQuoted = 100

// conclusion gives a sentence for each violation, and after them each rule that they break. It also gives the
// atoms that each sentence is about.
func (t *teller) conclusion(found findings, steps int) (_ []report.Line, subjects [][]relational.Atom) {
	type lineKey struct {
		text  string
		place report.Location
	}
	said := map[lineKey]bool{}
	appendNew := func(lines []report.Line, line report.Line) []report.Line {
		key := lineKey{line.Text, line.Location}
		if said[key] {
			return lines
		}
		said[key] = true
		return append(lines, line)
	}

	var lines, rules []report.Line
	for _, v := range found.violations {
		sentence, rule := t.worded(v)
		if sentence.Text == "" {
			sentence = t.plain(v)
			rule = report.Line{}
		}
		sentence.Text = v.timePrefix(steps) + sentence.Text
		sentence.State = t.walker.instance.Index(v.state)
		rule.State = sentence.State

		lines = appendNew(lines, sentence)
		if len(lines) > len(subjects) {
			subjects = append(subjects, v.atoms())
		}
		if rule.Text != "" {
			rules = appendNew(rules, rule)
		}
	}

	if found.more {
		text := fmt.Sprintf("There are more than these %d cases.", len(found.violations))
		lines = append(lines, report.Line{Text: text})
	}
	return append(lines, rules...), subjects
}

// timePrefix says when a violation happens, unless that is after the last of the steps told, or all along.
func (v violation) timePrefix(steps int) string {
	switch {
	case v.until == steps || v.forever && v.until == 0:
		return ""
	case v.until == 0:
		return "At the start: "
	}
	return fmt.Sprintf("After step %d: ", v.until)
}

// worded tells a violation by the outermost @story on its path. The rule is that paragraph's own
// comment, or else the nearest one around it, unless Describe gives it already.
// The source line goes with the rule, if there is one.
func (t *teller) worded(v violation) (sentence, rule report.Line) {
	about, _ := Describe(t.query.Command)
	for i, point := range v.path {
		doc := parseDoc(point.origin.Doc)
		if doc.summary != "" && doc.summary != about && (point.origin.Kind == "pred" || doc.story != "") {
			rule.Text = "Rule: " + doc.summary
		}
		if doc.story == "" {
			continue
		}

		// A name in the template means the nearest variable that has it.
		outside := slices.Clone(v.variables[:point.bound])
		slices.Reverse(outside)
		scope := slices.Concat(point.arguments, v.variables[point.bound:], outside)
		text, ok := t.words.fill(doc.story, point.origin.Name, scope, v.state)
		if !ok {
			break
		}

		sentence.Text = text
		place := report.AtOrigin(v.path[min(i+1, len(v.path)-1)].origin)
		if rule.Text == "" {
			sentence.Location = place
		}
		rule.Location = place
		return sentence, rule
	}
	return report.Line{}, report.Line{}
}

// plain quotes the innermost piece of the user's source that fails, with the values that make it fail.
func (t *teller) plain(v violation) report.Line {
	line := report.Line{Text: "The assertion fails", Location: report.At(t.query.Command.Place)}
	values := v.variables
	for _, point := range v.path {
		if o := point.origin; o.Name == "" && !o.Implicit && o.Text != "" && !isLibrary(o) {
			line.Text = "`" + shorten(o.Text, maxQuoted) + "` fails"
			line.Location = report.AtOrigin(o)
		}
		if !isLibrary(point.origin) {
			values = appendUnnamed(values, point.arguments)
		}
	}

	if len(values) > 0 {
		line.Text += " for " + t.words.equations(values)
	}
	if v.offending.Len() > 0 && len(v.variables) == 0 {
		line.Text += " because of " + t.words.tuples(v.offending, v.state)
	}
	line.Text += "."
	return line
}

// appendUnnamed adds the single atoms whose names are new. A relation would fill the line.
func appendUnnamed(values, others []named) []named {
	for _, other := range others {
		taken := slices.ContainsFunc(values, func(v named) bool { return v.name == other.name })
		if !taken && len(atomsOf(other.value)) == 1 {
			values = append(slices.Clip(values), other)
		}
	}
	return values
}

func isLibrary(o *relational.Origin) bool { return strings.HasPrefix(o.File, "util/") }
