package report

import (
	"io"
	"slices"
	"strings"

	"cidcheck/cmd/cidcheck/internal/host/terminal"
	"cidcheck/internal/source"
)

// Checklist is the clauses of a regulation as a model lists them, each with what the checks that cite it found.
type Checklist struct {
	File    string   `json:"file"` // that of the checks
	Title   string   `json:"title"`
	Note    string   `json:"note,omitempty"`
	Clauses []Clause `json:"clauses"`

	// Basis has the size of each table that was judged, and the values that the model shows.
	Basis []Setting `json:"basis,omitempty"`
}

// Clause is one numbered part of a regulation.
type Clause struct {
	Name     string   `json:"name"` // "margin 53"
	Demand   string   `json:"demand,omitempty"`
	Beyond   string   `json:"beyond,omitempty"` // what no check shows, and a person must judge
	Checks   []string `json:"checks,omitempty"` // the keys of the items that cite it
	Standing Standing `json:"standing"`
	Breaches int      `json:"breaches,omitempty"` // where the items count them

	RestsOn []string `json:"rests_on,omitempty"` // the keys of the checks that the tables are whole enough to judge it
	Gaps    []string `json:"gaps,omitempty"`     // those of them that are violated
}

// Standing is how a clause came out.
type Standing string

// The standings.
const (
	Met          Standing = "met"           // every check that cites it holds, and each that it rests on
	Breached     Standing = "breached"      // one is violated, even if that was expected
	Unsettled    Standing = "undecided"     // one was left out, has no answer or is vacuous, or there is a gap
	NotCheckable Standing = "not checkable" // no check cites it
)

// Judge sets the standing of each clause.
func (list *Checklist) Judge(items []Item) {
	for i := range list.Clauses {
		clause := &list.Clauses[i]
		isWhole := list.findGaps(clause, items)
		held, violated := 0, 0
		clause.Breaches = 0
		for at := range items {
			if it := &items[at]; list.Cites(it, clause) && it.Outcome == Violated {
				violated++
				clause.Breaches += it.Breaches
			} else if list.Cites(it, clause) && it.Outcome == Holds {
				held++
			}
		}

		switch {
		case violated > 0:
			clause.Standing = Breached
		case len(clause.Checks) == 0:
			clause.Standing = NotCheckable
		case held == len(clause.Checks) && isWhole:
			clause.Standing = Met
		default:
			clause.Standing = Unsettled
		}
	}
}

// findGaps sets a clause's gaps, and reports whether every check that it rests on holds.
func (list *Checklist) findGaps(clause *Clause, items []Item) (isWhole bool) {
	isWhole = true
	clause.Gaps = nil
	for _, key := range clause.RestsOn {
		at := slices.IndexFunc(items, func(it Item) bool { return it.File == list.File && it.Key == key })
		isWhole = isWhole && at >= 0 && items[at].Outcome == Holds
		if at >= 0 && items[at].Outcome == Violated {
			clause.Gaps = append(clause.Gaps, key)
		}
	}
	return isWhole
}

// IsGap reports whether an item shows that the tables lack something that a clause rests on.
func (list *Checklist) IsGap(it *Item, clause *Clause) bool {
	return it.File == list.File && slices.Contains(clause.Gaps, it.Key)
}

// Cites reports whether an item is one of a clause's checks.
func (list *Checklist) Cites(it *Item, clause *Clause) bool {
	return it.File == list.File && slices.Contains(clause.Checks, it.Key)
}

// Result is the standing, with the number of breaches if they are counted, or with what keeps it undecided.
func (c *Clause) Result() string {
	if c.Breaches > 0 {
		return string(c.Standing) + " (" + source.Count(c.Breaches, "case") + ")"
	}
	if c.Standing == Unsettled && c.Gaps != nil {
		return string(c.Standing) + " (gap in the tables)"
	}
	return string(c.Standing)
}

// Table gives the checklist as rows of text.
func (list *Checklist) Table() Table {
	table := Table{Title: list.Title, Header: []string{"Clause", "Result", "Demand", "Not shown by any check"}}
	for i := range list.Clauses {
		clause := &list.Clauses[i]
		table.Rows = append(table.Rows, []string{clause.Name, clause.Result(), clause.Demand, clause.Beyond})
	}
	return table
}

// BasisText gives the basis as a sentence, or "" if there is none.
func (list *Checklist) BasisText() string {
	if list.Basis == nil {
		return ""
	}
	var parts []string
	for _, part := range list.Basis {
		parts = append(parts, part.Name+": "+part.Value)
	}
	return "Judged on " + strings.Join(parts, ", ") + "."
}

// WriteText writes the table for a terminal, which has no room for its last column. It ignores write errors.
func (list *Checklist) WriteText(w io.Writer, style terminal.Style) {
	table := list.Table()
	table.Header = nil
	for i, row := range table.Rows {
		table.Rows[i] = row[:len(row)-1]
	}
	WriteSection(w, style, "  ", table)
}
