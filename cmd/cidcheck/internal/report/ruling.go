package report

import (
	"cmp"
	"slices"
	"strings"
)

// Ruling is how a rule of an audit came out. It is finer than Status, which only decides the exit code: a rule
// that does not fail the run has not always passed.
type Ruling int

// The rulings, most urgent first.
const (
	BrokenToday    Ruling = iota
	Breakable             // by permitted changes, within the steps that were asked for
	BreakableLater        // by a longer series of them
	Unanswered
	Waived // it is broken today, but only by users with a waiver
	NotApplicable
	Passed
)

// String gives the words for a ruling.
func (s Ruling) String() string {
	return [...]string{
		"broken today", "breakable", "breakable in more steps", "undecided", "waived", "not applicable", "passed",
	}[s]
}

// Ruling gives the ruling of an audit's item.
func (it *Item) Ruling() Ruling {
	b := it.Audit
	switch {
	case it.Status == Fail && (b == nil || slices.ContainsFunc(b.Today, func(o Offender) bool { return !o.Waived })):
		return BrokenToday
	case it.Status == Fail:
		return Breakable
	case b != nil && b.Longer:
		return BreakableLater
	case it.Status == Undecided:
		return Unanswered
	case it.Outcome == Violated:
		return Waived
	case it.Outcome == Vacuous:
		return NotApplicable
	}
	return Passed
}

// fallsShortOfPass reports whether a rule that nobody breaks today must still not be shown as passed.
func (it *Item) fallsShortOfPass() bool {
	return it.Kind == Rule && it.Status == Pass && (it.Ruling() == BreakableLater || it.Ruling() == NotApplicable)
}

// Level is the level of an audit's rule, or "".
func (it *Item) Level() string {
	if it.Audit == nil {
		return ""
	}
	return it.Audit.Level
}

// levelRanks orders the usual words for levels, in English and German.
var levelRanks = map[string]int{
	"critical": -6, "kritisch": -6, "very high": -5, "sehr hoch": -5, "high": -4, "hoch": -4,
	"medium": -3, "moderate": -3, "mittel": -3, "low": -2, "niedrig": -2, "gering": -2, "info": -1,
	"": 1,
}

// ByLevel gives the items by level, within a level by urgency, and otherwise in their order. Levels other than the
// usual words follow those alphabetically, and rules without a level come last.
func (d *Document) ByLevel() []*Item {
	items := make([]*Item, len(d.Items))
	rulings := map[*Item]Ruling{}
	for i := range d.Items {
		items[i] = &d.Items[i]
		rulings[items[i]] = items[i].Ruling()
	}

	slices.SortStableFunc(items, func(a, b *Item) int {
		x, y := strings.ToLower(a.Level()), strings.ToLower(b.Level())
		return cmp.Or(levelRanks[x]-levelRanks[y], cmp.Compare(x, y), cmp.Compare(rulings[a], rulings[b]))
	})
	return items
}

// Chapter is a part of an audit's report: all that is told under one heading.
type Chapter struct {
	Title   string
	Entries []Entry
}

// Entry is what one chapter tells of an item. A rule that is broken today, and that someone else can come to break,
// has an entry for each.
type Entry struct {
	Item
	Whole  *Item
	Ruling Ruling
}

// chapterTitles are the headings in their order. Today's findings come before those that a change could cause.
var chapterTitles = []struct {
	title   string
	rulings []Ruling
}{
	{"Broken today", []Ruling{BrokenToday}},
	{"Broken today, but waived", []Ruling{Waived}},
	{"Breakable by permitted changes", []Ruling{Breakable, BreakableLater}},
	{"Undecided", []Ruling{Unanswered}},
	{"Not applicable", []Ruling{NotApplicable}},
	{"Passed", []Ruling{Passed}},
}

// Chapters sorts an audit's items under their headings, and under each by level.
func (d *Document) Chapters() (chapters []Chapter) {
	var entries []Entry
	for _, it := range d.ByLevel() {
		entries = append(entries, it.entries()...)
	}

	for _, heading := range chapterTitles {
		chapter := Chapter{Title: heading.title}
		for _, entry := range entries {
			if slices.Contains(heading.rulings, entry.Ruling) {
				chapter.Entries = append(chapter.Entries, entry)
			}
		}
		if chapter.Entries != nil {
			chapters = append(chapters, chapter)
		}
	}
	return chapters
}

func (it *Item) entries() []Entry {
	whole := Entry{Item: *it, Whole: it, Ruling: it.Ruling()}
	b := it.Audit
	if b == nil || len(b.Today) == 0 || len(b.After) == 0 && !b.Longer {
		return []Entry{whole}
	}

	today := whole
	now := *b
	now.After, now.Longer = nil, false
	today.Story, today.Audit = nil, &now
	if today.Ruling != BrokenToday {
		today.Ruling, today.Status = Waived, Pass
	}

	later := Entry{Whole: it, Ruling: Breakable, Item: Item{
		Key: it.Key, Kind: it.Kind, Outcome: Violated, Status: Fail, Title: it.Title, About: it.About,
		Summary: b.Outlook, Location: it.Location, Story: it.Story,
		Audit: &Breaches{Level: b.Level, Description: b.Description, After: b.After, Longer: b.Longer},
	}}
	if b.Longer {
		later.Ruling, later.Outcome, later.Status = BreakableLater, Holds, Pass
	}
	return []Entry{today, later}
}
