// Package alloytext writes each witness as an Alloy predicate and a run, to be pasted into its model as a test.
//
// The predicate names the atoms by quantified variables, and equates every signature and field with its tuples,
// state by state. So the run has an instance for just as long as the model's facts allow that witness.
package alloytext

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"cidcheck/alloy"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
)

// Write writes a test for each witness of the document. All else is in comments.
func Write(w io.Writer, d *report.Document) error {
	var out text
	for _, m := range d.AllMessages() {
		out.comment(m.Line())
	}

	predicates := names{}
	for i := range d.Items {
		it := &d.Items[i]
		if !it.HasWitness() {
			for _, note := range it.Notes {
				out.comment(it.Title + ": note: " + note)
			}
			continue
		}

		title, _, _ := strings.Cut(it.Title, " (")
		out.paragraph()
		out.test(it, predicates.fresh(title+"_witness"))
	}

	if len(predicates) == 0 {
		out.comment("No witness: " + d.Tally().String() + ".")
	}
	_, err := io.WriteString(w, out.String())
	return err
}

// test writes one item's predicate and run, under its story.
func (t *text) test(it *report.Item, name string) {
	t.comment(fmt.Sprintf("For %s. %s: %s.", cmp.Or(it.File, it.Location.File), it.Title, it.Headline()))
	for _, line := range slices.Concat(it.Story, it.Conclusion) {
		t.comment("  " + strings.TrimSpace(line.Label+" "+line.Text))
	}
	for _, note := range it.Notes {
		t.comment("Note: " + note)
	}

	t.open("pred " + name)
	newPredicate(t, it.Witness).write()
	t.closeAll()

	// A scope that the user's tables decide is told in words, which are no Alloy.
	scope := ""
	if it.Scope != "" && alloy.CheckScope(it.Scope) == nil {
		scope = " for " + it.Scope
	}
	t.paragraph()
	t.line("run " + name + scope + " expect 1")
}

// text is Alloy text that is written line by line.
type text struct {
	strings.Builder
	depth int // the number of open blocks
}

const (
	indentation = "  "
	lineWidth   = 120
)

func (t *text) line(content string) {
	t.WriteString(strings.Repeat(indentation, t.depth) + content + "\n")
}

func (t *text) comment(content string) { t.line("-- " + source.OneLine(content)) }

func (t *text) paragraph() {
	if t.Len() > 0 {
		t.WriteString("\n")
	}
}

// list writes items between a head and a tail, and breaks the line after a separator where it would grow too long.
func (t *text) list(head string, items []string, separator, tail string) {
	current := head + items[0]
	for _, item := range items[1:] {
		if t.depth*len(indentation)+len(current)+2*len(separator)+len(item) > lineWidth {
			t.line(current + strings.TrimRight(separator, " "))
			current = indentation + item
		} else {
			current += separator + item
		}
	}
	t.line(current + tail)
}

func (t *text) open(head string) {
	t.line(strings.TrimSpace(head + " {"))
	t.depth++
}

func (t *text) close(tail string) {
	t.depth--
	t.line("}" + tail)
}

func (t *text) closeAll() {
	for t.depth > 0 {
		t.close("")
	}
}
