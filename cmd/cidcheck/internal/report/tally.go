package report

import (
	"fmt"
	"strings"

	"cidcheck/internal/source"
)

// Tally counts items by their status.
type Tally struct {
	Passed, Failed, Undecided, Errors, Doubts int

	// These count the rules of an audit that neither fail the run nor have passed.
	BreakableLater, Waived, NotApplicable int
}

// Tally counts the items, and with them the errors in the inputs and the doubts.
func (d *Document) Tally() Tally {
	t := Tally{Doubts: len(d.Doubts())}
	for i := range d.Items {
		switch it := &d.Items[i]; {
		case it.Outcome == Broken:
			t.Errors++
		case it.Status == Fail:
			t.Failed++
		case it.Status == Undecided:
			t.Undecided++
		case it.fallsShortOfPass() && it.Ruling() == NotApplicable:
			t.NotApplicable++
		case it.fallsShortOfPass():
			t.BreakableLater++
		case d.Audited != nil && it.Ruling() == Waived:
			t.Waived++
		default:
			t.Passed++
		}
	}
	for _, m := range d.Messages {
		if !m.IsWarning() {
			t.Errors++
		}
	}
	return t
}

// String gives "4 passed, 1 failed".
func (t Tally) String() string {
	parts := []string{fmt.Sprintf("%d passed", t.Passed)}
	add := func(count int, words string) {
		if count > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", count, words))
		}
	}

	add(t.Failed, "failed")
	add(t.BreakableLater, BreakableLater.String())
	add(t.Undecided, "undecided")
	add(t.Waived, Waived.String())
	add(t.NotApplicable, NotApplicable.String())
	if t.Errors > 0 {
		parts = append(parts, source.Count(t.Errors, "error"))
	}
	if t.Doubts > 0 {
		parts = append(parts, source.Count(t.Doubts, "doubt"))
	}
	return strings.Join(parts, ", ")
}
