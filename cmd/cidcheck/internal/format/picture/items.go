package picture

import (
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
)

// mostItems is the most results in one picture file.
const mostItems = 20

// Drawable reports whether an item has a picture.
func Drawable(it *report.Item) bool {
	return it.HasWitness() || it.Graph != nil && len(it.Graph.Nodes) > 0
}

// chosen gives the items that a picture file shows: findings first, and scenarios that turned out
// possible only if there is nothing else. The note says what was passed over.
func chosen(d *report.Document) (items []*report.Item, note string) {
	var others []*report.Item
	for _, it := range d.FindingsFirst() {
		if Drawable(it) && (it.Kind != report.Run || it.Status == report.Fail) {
			items = append(items, it)
		} else if Drawable(it) {
			others = append(others, it)
		}
	}

	if len(items) == 0 {
		items, others = others, items
	}
	if len(items) > mostItems {
		others = append(others, items[mostItems:]...)
		items = items[:mostItems]
	}

	switch {
	case len(items) == 0:
		note = "Nothing to draw: " + d.Tally().String() + "."
	case len(others) > 0:
		note = "Not drawn: " + source.Count(len(others), "other result") + ". The HTML report has them all."
	}
	return items, note
}

// remarks gives a line for each error and warning, and for the first notes on results, whether they are drawn or not.
func remarks(d *report.Document) (lines []string) {
	for _, m := range d.AllMessages() {
		lines = append(lines, m.Line())
	}

	var notes []string
	for _, it := range d.FindingsFirst() {
		for _, note := range it.Notes {
			notes = append(notes, it.Title+": note: "+note)
		}
	}
	if len(notes) > mostItems {
		rest := "Not shown: " + source.Count(len(notes)-mostItems, "other note") + ". The HTML report has them all."
		notes = append(notes[:mostItems], rest)
	}
	return append(lines, notes...)
}
