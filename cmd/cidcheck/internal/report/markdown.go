package report

import (
	"fmt"
	"io"
	"math"
	"strings"
)

const (
	// markdownBytes keeps a summary below the 1 MiB at which GitHub drops it, with room for a step's other output.
	markdownBytes = 900 << 10
	// storyBytes is what one finding's details or one message may take of a summary that is too large.
	storyBytes = 16 << 10
	// lineBytes is what a name, a headline or a cell may take of it.
	lineBytes = 1 << 10
)

// WriteMarkdown writes a summary for a pull request: regressions, errors, doubts and warnings, then findings with
// their stories, then a table of every answer with its scope. A summary that would be too large keeps the verdict
// and the counts, and says what it leaves out.
func WriteMarkdown(w io.Writer, d *Document) error {
	head, foot := d.markdownHead(), d.markdownFoot()
	room := markdownBytes - len(head) - len(foot)

	sections := summary{d, math.MaxInt, math.MaxInt}.sections()
	if totalSize(sections) > room {
		sections = summary{d, storyBytes, lineBytes}.sections()
	}
	_, err := io.WriteString(w, head+fitSections(sections, room)+foot)
	return err
}

func (d *Document) markdownHead() string {
	mark := "✓"
	if d.Exit() != ExitOK {
		mark = "✗"
	}
	head := fmt.Sprintf("## %s cidcheck %s: %s\n", mark, MarkdownText(d.Command), d.Tally())
	if d.Interrupted {
		head += "\nThe run was interrupted.\n"
	}
	if d.Strict && len(d.Doubts()) > 0 {
		head += "\nUnder `--strict`, a doubt is a finding.\n"
	}
	if d.Comparison != nil {
		head += "\n**" + MarkdownText(d.Comparison.Verdict()) + "**\n"
	}
	return head
}

func (d *Document) markdownFoot() string {
	foot := "\ncidcheck " + MarkdownText(d.Version)
	for _, setting := range d.Settings {
		foot += MarkdownText(", " + setting.Name + " " + clip(setting.Value, lineBytes))
	}
	return foot + ". An answer with a scope says nothing beyond that scope.\n"
}

// summary makes the sections of a document, with each block and each line clipped to so many bytes.
type summary struct {
	*Document
	blockBytes, lineBytes int
}

func (s summary) line(text string) string    { return MarkdownText(clip(text, s.lineBytes)) }
func (s summary) opening(text string) string { return markdownOpening(clip(text, s.lineBytes)) }
func (s summary) block(text string) string   { return MarkdownBlock(clipLines(text, s.blockBytes)) }

func (s summary) sections() []markdownSection {
	sections := append([]markdownSection{s.changes()}, s.messages()...)
	for i := range s.Checklists {
		table := s.table(s.Checklists[i].Table())
		table.entries = append(table.entries, "\n"+s.opening(s.Checklists[i].Note)+"\n")
		if basis := s.Checklists[i].BasisText(); basis != "" {
			table.entries = append(table.entries, "\n"+s.line(basis)+"\n")
		}
		sections = append(sections, table)
	}

	findings := markdownSection{noun: "finding"}
	notes := markdownSection{head: "\n### Notes\n\n", noun: "note"}
	all := Table{Title: "All results", Header: []string{"", "Name", "Result", "Scope", "Where"}}
	for _, it := range s.FindingsFirst() {
		all.Rows = append(all.Rows, []string{it.Mark(), it.Title, it.Summary, it.Scope, it.Location.String()})
		if it.Outcome == Broken || s.fails(it) || s.leavesUndecided(it) {
			heading := fmt.Sprintf("\n### %s %s\n\n%s\n", it.Mark(), s.line(it.Title), s.opening(s.headline(it)))
			findings.entries = append(findings.entries, heading+s.block(it.details()))
			continue
		}
		for _, note := range it.Notes {
			notes.entries = append(notes.entries, "- "+s.opening(it.Title+": "+note)+"\n")
		}
	}

	if len(all.Rows) > 0 {
		sections = append(sections, findings, s.table(all), notes)
	}
	for _, table := range s.Tables {
		sections = append(sections, s.table(table))
	}
	return sections
}

// changes lists how the run differs from its baseline.
func (s summary) changes() markdownSection {
	section := markdownSection{head: "\n", noun: "change"}
	if s.Comparison == nil {
		return section
	}
	add := func(label, text string) {
		section.entries = append(section.entries, "- "+label+": "+s.line(text)+"\n")
	}
	for _, change := range s.Comparison.Regressions {
		add("Regression", change.String())
	}
	for _, change := range s.Comparison.Improvements {
		add("Improvement", change.String())
	}
	for _, note := range s.Comparison.Notes {
		add("Note", note)
	}
	return section
}

// messages gives a section each for the errors, the doubts and the other warnings.
func (s summary) messages() []markdownSection {
	errors := markdownSection{noun: "error"}
	doubts := markdownSection{head: "\n### Doubts\n", noun: "doubt"}
	warnings := markdownSection{head: "\n### Warnings\n", noun: "warning"}
	for _, m := range s.AllMessages() {
		section := &errors
		if m.IsDoubt() {
			section = &doubts
		} else if m.IsWarning() {
			section = &warnings
		}
		section.entries = append(section.entries, s.block(m.String()))
	}
	return []markdownSection{errors, doubts, warnings}
}

// table gives a table under its title. One without rows is only its title, which then is a statement.
func (s summary) table(table Table) markdownSection {
	section := markdownSection{noun: "row"}
	if table.Title != "" {
		section.head = "\n### " + s.line(table.Title) + "\n"
	}
	if len(table.Rows) == 0 {
		return markdownSection{entries: []string{section.head}, noun: "title"}
	}

	row := func(cells []string) string {
		var b strings.Builder
		for _, cell := range cells {
			b.WriteString("| " + s.line(cell) + " ")
		}
		return b.String() + "|\n"
	}
	section.head += "\n" + row(table.Header) + strings.Repeat("| --- ", len(table.Header)) + "|\n"
	for _, cells := range table.Rows {
		section.entries = append(section.entries, row(cells))
	}
	return section
}
