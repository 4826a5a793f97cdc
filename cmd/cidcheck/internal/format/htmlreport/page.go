package htmlreport

import (
	"fmt"
	"slices"

	"cidcheck/cmd/cidcheck/internal/format/picture"
	"cidcheck/cmd/cidcheck/internal/report"
)

// page is what page.html is given.
type page struct {
	*report.Document
	frame

	Verdict  string
	Tone     string // the CSS class that colours the verdict
	Scopes   []scope
	Sections []section
	Lists    []checklist
}

// section holds the items that came out alike, such as the findings. Its ID serves as a CSS class.
type section struct {
	ID, Name, Intro string
	Items           []item
}

// item is one result.
type item struct {
	*report.Item
	ID          string
	Open        bool   // it is unfolded when the page opens
	Under       string // the heading that comes before it, if it is the first of its group
	Place       string
	Regressions []string
	Evidence    *evidence
}

// mostOpen is the most results that are unfolded when the page opens.
const mostOpen = 12

// The indexes of the sections.
const (
	errorSection = iota
	failedSection
	undecidedSection
	acceptedSection
	passedSection
)

// emptySections are the sections in the order of the page.
var emptySections = [...]section{
	errorSection:     {ID: "error", Name: "Errors", Intro: "These questions could not be put, so they have no answer."},
	failedSection:    {ID: "failed", Name: "Findings"},
	undecidedSection: {ID: "undecided", Name: "Undecided", Intro: "No answer was reached. These have not passed."},
	acceptedSection: {
		ID: "accepted", Name: "Accepted",
		Intro: "These do not fail the run, yet each is a known or waived violation, or holds only vacuously.",
	},
	passedSection: {ID: "passed", Name: "Passed"},
}

func newPage(d *report.Document) *page {
	p := &page{Document: d, frame: newFrame(d, pageStyle, pageScript), Scopes: scopes(d)}

	sections := emptySections
	grouped := slices.ContainsFunc(d.Items, func(it report.Item) bool { return it.Heading() != d.Items[0].Heading() })
	opened := 0
	for i, it := range d.FindingsFirst() {
		index := sectionOf(it)
		s := &sections[index]
		one := newItem(d, it, i+1)

		needsALook := index == errorSection || index == failedSection || index == acceptedSection
		if opened < mostOpen && (needsALook || it.Graph != nil || len(d.Items) == 1) {
			one.Open = true
			opened++
		}
		if grouped && (len(s.Items) == 0 || s.Items[len(s.Items)-1].Heading() != it.Heading()) {
			one.Under = it.Heading()
		}
		s.Items = append(s.Items, one)
	}

	p.Verdict, p.Tone = verdict(d, len(sections[acceptedSection].Items), len(p.Scopes) > 0)
	p.Sections = slices.DeleteFunc(sections[:], func(s section) bool { return s.Items == nil })
	p.Lists = newChecklists(d, p.Sections)
	if len(p.Lists) == 1 {
		p.Title = p.Lists[0].Title
	}
	return p
}

// sectionOf gives the index of the section in which an item belongs.
func sectionOf(it *report.Item) int {
	switch {
	case it.Outcome == report.Broken:
		return errorSection
	case it.Status == report.Fail:
		return failedSection
	case it.Status == report.Undecided:
		return undecidedSection
	case it.Outcome == report.Violated || it.Outcome == report.Vacuous:
		return acceptedSection
	}
	return passedSection
}

func newItem(d *report.Document, it *report.Item, number int) item {
	one := item{Item: it, ID: fmt.Sprintf("result-%d", number), Place: place(it), Regressions: d.RegressionsOf(it)}
	if picture.Drawable(it) {
		one.Evidence = newEvidence(it)
	}
	return one
}

// place is where an item is stated, unless one of its lines already says so.
func place(it *report.Item) string {
	lines := slices.Concat(it.Story, it.Conclusion)
	if slices.ContainsFunc(lines, func(l report.Line) bool { return l.Location == it.Location }) {
		return ""
	}
	return it.Location.String()
}
