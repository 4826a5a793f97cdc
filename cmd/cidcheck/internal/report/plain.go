package report

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"cidcheck/cmd/cidcheck/internal/host/terminal"
	"cidcheck/internal/source"
)

// WriteLines writes story lines at an indent, each with its details and its location.
// It ignores write errors: w is expected to remember them.
func WriteLines(w io.Writer, style terminal.Style, indent string, lines []Line) {
	labelWidth := 0
	for _, line := range lines {
		labelWidth = max(labelWidth, utf8.RuneCountInString(line.Label))
	}

	for _, line := range lines {
		lead, under := indent, indent
		if labelWidth > 0 {
			lead += fmt.Sprintf("%*s  ", labelWidth, source.Printable(line.Label))
			under += strings.Repeat(" ", labelWidth+2)
		}
		text := lead + source.Printable(line.Text)
		if line.Location.File != "" {
			text += "     " + style.Faint(source.Printable(line.Location.String()))
		}
		fmt.Fprintln(w, text)

		if _, err := strconv.Atoi(line.Label); err == nil || line.Label == "" {
			under += "  " // a step's details stand under it, whereas those after a word continue a list
		}
		for _, detail := range line.Details {
			fmt.Fprintln(w, under+source.Printable(detail))
		}
	}
}

// WriteTable writes a table in aligned columns at an indent. It ignores write errors.
func WriteTable(w io.Writer, style terminal.Style, indent string, table Table) {
	if table.Title != "" {
		fmt.Fprintln(w, indent+style.Bold(source.Printable(table.Title)))
	}

	var widths []int
	for _, row := range append([][]string{table.Header}, table.Rows...) {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], utf8.RuneCountInString(source.Printable(cell)))
		}
	}
	align := func(row []string) string {
		var b strings.Builder
		for i, cell := range row {
			fmt.Fprintf(&b, "%-*s  ", widths[i], source.Printable(cell))
		}
		return strings.TrimRight(b.String(), " ")
	}

	if len(table.Header) > 0 {
		fmt.Fprintln(w, indent+style.Faint(align(table.Header)))
	}
	for _, row := range table.Rows {
		fmt.Fprintln(w, indent+align(row))
	}
}

// WriteSection writes a table's title at the margin, and its rows at an indent. It ignores write errors.
func WriteSection(w io.Writer, style terminal.Style, indent string, table Table) {
	fmt.Fprintln(w, style.Bold(source.Printable(table.Title)))
	table.Title = ""
	WriteTable(w, style, indent, table)
}

// WriteDetails writes all that stands under an item's headline. It ignores write errors.
func WriteDetails(w io.Writer, style terminal.Style, it *Item) {
	if it.About != "" && it.Outcome != Holds && it.Outcome != Possible {
		fmt.Fprintln(w, "  "+style.Faint(source.Printable(it.About)))
	}
	WriteLines(w, style, "    ", it.told())
	if it.Witness != nil && (len(it.Story) == 0 || it.ShowStates) {
		it.Witness.WriteText(w, style, "    ")
	}
	for _, table := range it.Tables {
		WriteTable(w, style, "    ", table)
	}
	WriteLines(w, style, "  ", it.Conclusion)
	for _, note := range it.Remarks() {
		fmt.Fprintln(w, "  "+style.Warn("note:"), source.Printable(note))
	}
}

// Mark is the sign before an item: ✓ for a good answer, ✗ for a failure or a known flaw, ? for none,
// and ! for one that means less than a pass.
func (it *Item) Mark() string {
	switch {
	case it.Status == Fail || it.Outcome == Violated:
		return "✗"
	case it.Status == Undecided:
		return "?"
	case it.Outcome == Vacuous || it.fallsShortOfPass():
		return "!"
	}
	return "✓"
}

// WriteText writes an item for a terminal. It ignores write errors.
func WriteText(w io.Writer, style terminal.Style, it *Item) {
	WriteHeadline(w, style, it)
	WriteDetails(w, style, it)
}

// WriteHeadline writes the line that gives an item's verdict.
func WriteHeadline(w io.Writer, style terminal.Style, it *Item) {
	paint := style.Warn
	if it.Status == Fail {
		paint = style.Bad
	} else if it.Mark() == "✓" {
		paint = style.Good
	}
	title := style.Bold(source.Printable(it.Title))
	fmt.Fprintf(w, "%s %s: %s\n", paint(it.Mark()), title, source.Printable(it.Headline()))
}

// WriteDocument writes a whole document for a terminal, findings first. It ignores write errors.
func WriteDocument(w io.Writer, style terminal.Style, doc *Document) {
	for _, it := range doc.FindingsFirst() {
		WriteText(w, style, it)
	}
	for _, table := range doc.Tables {
		WriteTable(w, style, "", table)
	}
	fmt.Fprintf(w, "\n%s\n", doc.Tally())
}

// WriteMessages writes errors and warnings as a terminal shows them, each after an empty line.
func WriteMessages(w io.Writer, messages []Message) error {
	for _, m := range messages {
		if _, err := fmt.Fprintf(w, "\n%s\n", m); err != nil {
			return err
		}
	}
	return nil
}

// WriteText lists the regressions and improvements for a terminal. It ignores write errors.
func (c *Comparison) WriteText(w io.Writer, style terminal.Style) {
	fmt.Fprintln(w, "\n"+style.Bold(source.Printable(c.Verdict())))
	label := style.Bad("regression ")
	if c.Updated {
		label = style.Warn("accepted   ")
	}
	for _, change := range c.Regressions {
		fmt.Fprintln(w, " ", label, source.Printable(change.String()))
	}
	for _, change := range c.Improvements {
		fmt.Fprintln(w, " ", style.Good("improvement"), source.Printable(change.String()))
	}
	for _, note := range c.Notes {
		fmt.Fprintln(w, " ", style.Warn("note:"), source.Printable(note))
	}
}

// details is WriteDetails as plain text.
func (it *Item) details() string {
	var b strings.Builder
	WriteDetails(&b, terminal.Style{}, it)
	return b.String()
}
