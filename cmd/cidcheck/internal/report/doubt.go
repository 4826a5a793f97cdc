package report

import (
	"fmt"
	"slices"

	"cidcheck/internal/record"
	"cidcheck/internal/source"
)

// IsDoubt reports whether the message warns that a pass may not mean what it seems to.
func (m Message) IsDoubt() bool { return m.IsWarning() && m.Code.IsDoubt() }

// AllMessages lists the messages about the inputs, and then the warnings about each item. One that several items
// share, as when it is about a fact of their model, is listed once.
func (d *Document) AllMessages() []Message {
	all := slices.Clone(d.Messages)
	listed := map[Message]bool{}
	for _, m := range all {
		listed[m] = true
	}

	for i := range d.Items {
		for _, m := range d.Items[i].Warnings {
			if !listed[m] {
				listed[m] = true
				all = append(all, m)
			}
		}
	}
	return all
}

// Adopt adds those of the messages that the document lacks, so that every format has what standard error has shown.
func (d *Document) Adopt(messages []Message) {
	known := map[Message]bool{}
	for _, m := range d.AllMessages() {
		known[m] = true
	}
	for _, m := range messages {
		if !known[m] {
			d.Messages = append(d.Messages, m)
		}
	}
}

// Doubts lists the doubts about the inputs and about the items.
func (d *Document) Doubts() []Message {
	return slices.DeleteFunc(d.AllMessages(), func(m Message) bool { return !m.IsDoubt() })
}

// IsFinding reports whether a warning counts as a finding, which a doubt does under --strict. No baseline excuses it.
func (d *Document) IsFinding(m Message) bool { return d.Strict && m.IsDoubt() }

// Remarks gives the item's notes and the statements of its warnings, for a format that shows them alike.
func (it *Item) Remarks() []string {
	remarks := slices.Clone(it.Notes)
	for _, m := range it.Warnings {
		remarks = append(remarks, m.Statement())
	}
	return remarks
}

// UnlistDoubts lets a baseline see the doubts about the inputs, each of which may hide a finding. They are told apart
// by their code and number alone, since their places change with every export. A doubt about one of the given files
// is counted with that file, so that a run over other files leaves it alone.
func (d *Document) UnlistDoubts(files ...string) {
	seen := map[Ref]int{}
	for _, m := range d.Messages {
		if !m.IsDoubt() {
			continue
		}
		kind := Ref{Key: string(m.Code)}
		if slices.Contains(files, m.Location.File) {
			kind.File = m.Location.File
		}
		seen[kind]++
		name := fmt.Sprintf("%s #%d", m.Code, seen[kind])
		it := Item{
			File: kind.File, Key: "doubt: " + name, Kind: Finding, Title: name,
			Outcome: Violated, Status: Pass, Warnings: []Message{m},
		}
		if omitted := source.Omitted(m.Text); omitted > 0 {
			it.Record = &record.Record{Repeats: map[string]int{"doubts that are not shown": omitted}}
		}
		d.Unlisted = append(d.Unlisted, it)
	}
}
