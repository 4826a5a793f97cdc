package htmlreport

import (
	"fmt"
	"html/template"
	"slices"
	"strings"

	"cidcheck/cmd/cidcheck/internal/format/picture"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
)

// auditPage is what audit.html is given.
type auditPage struct {
	*report.Document
	frame

	Verdict, Tone string
	Counts        []rulingCount
	Levels        []level
	HasOutlook    bool // some rule says what permitted changes can do
	Chapters      []auditChapter
	Listings      []listing
	Warnings      []report.Message
	Data          template.HTML // in base64, which needs no escaping

	data     *auditData
	previews int // how many lines each entry shows where the script does not run
	pictures int // drawn so far
}

// rulingCount is the number of rules that came out alike.
type rulingCount struct {
	report.Ruling
	Tone  string
	Rules int
}

// level is the rules of one level in the table of rules. Name is empty if no rule has a level.
type level struct {
	Name  string
	Total report.BreachCounts
	Rules []ruleRow
}

type ruleRow struct {
	*report.Item
	ID, Tone string // ID is that of the item's first entry
	Counts   report.BreachCounts
}

type auditChapter struct {
	Title   string
	Entries []auditEntry
}

// auditEntry is one foldable part of the view by rule. Its Number is its place in the page's data.
type auditEntry struct {
	report.Entry
	Number      int
	Tone        string
	Open        bool
	Regressions []string
	Preview     []report.Line // the first of today's offenders
	IsCut       bool          // Preview leaves some out
	Listings    []listing
	Evidence    *evidence
	NotDrawn    bool
	LacksRows   bool // some of its findings do not name the row that assigns a role
}

// listing is a table with only its first rows. The page's data has them all, under Number.
type listing struct {
	report.Table
	Number, Total int
}

// tones gives each ruling its CSS class. Each colour has one meaning on the page.
var tones = map[report.Ruling]string{
	report.BrokenToday: "failed", report.Breakable: "breakable", report.BreakableLater: "breakable",
	report.Unanswered: "unanswered", report.NotApplicable: "unanswered",
	report.Waived: "accepted", report.Passed: "passed",
}

const (
	// previewLines is the most lines of offenders that all entries together show where the script does not run.
	previewLines = 1000
	// previewRows is the same for one table.
	previewRows = 100
	// mostPictures keeps a page of many rules small.
	mostPictures = 20
	// mostOpenEntries is the most entries that are unfolded when the page opens.
	mostOpenEntries = 5
)

func newAuditPage(d *report.Document) (*auditPage, error) {
	p := &auditPage{Document: d, frame: newFrame(d, auditStyle, auditScript), data: newAuditData()}
	p.Warnings = d.AllMessages()
	p.previews = max(previewLines/max(len(d.Items), 1), 1)

	ids := map[*report.Item]string{}
	for _, chapter := range d.Chapters() {
		shown := auditChapter{Title: chapter.Title}
		for _, entry := range chapter.Entries {
			one := p.newEntry(entry, ids[entry.Whole] == "")
			if ids[entry.Whole] == "" {
				ids[entry.Whole] = fmt.Sprint("entry-", one.Number)
			}
			shown.Entries = append(shown.Entries, one)
		}
		p.Chapters = append(p.Chapters, shown)
	}
	p.Listings = p.newListings(d.Tables)
	p.Levels = levels(d, ids)
	p.HasOutlook = slices.ContainsFunc(d.Items, func(it report.Item) bool {
		return it.Audit != nil && it.Audit.Outlook != ""
	})
	p.Counts = rulingCounts(d)
	p.Verdict, p.Tone = auditVerdict(d, p.Counts)

	encoded, err := p.data.encode()
	p.Data = template.HTML(encoded)
	return p, err
}

// newEntry also puts the entry's findings in the page's data. A rule's first entry tells its regressions.
func (p *auditPage) newEntry(entry report.Entry, isFirst bool) auditEntry {
	e := auditEntry{Entry: entry, Number: p.data.addEntry(&entry), Tone: tones[entry.Ruling]}
	e.Open = e.Number < mostOpenEntries && entry.Ruling <= report.Waived
	e.LacksRows = p.data.lacksRows()
	e.Listings = p.newListings(entry.Tables)
	if isFirst {
		e.Regressions = p.RegressionsOf(entry.Whole)
	}

	if entry.Audit != nil {
		lines := entry.Audit.Lines()
		e.Preview = slices.Clone(lines[:min(len(lines), p.previews)])
		e.IsCut = len(e.Preview) < len(lines)
	}

	if picture.Drawable(&entry.Item) {
		e.NotDrawn = p.pictures == mostPictures
		if !e.NotDrawn {
			p.pictures++
			e.Evidence = newEvidence(withoutKinds(entry.Item))
		}
	}
	return e
}

// withoutKinds gives an item whose boxes all look alike, since on this page a colour tells how a rule came out.
func withoutKinds(it report.Item) *report.Item {
	if it.Graph != nil {
		it.Graph = &report.Graph{Nodes: slices.Clone(it.Graph.Nodes), Edges: it.Graph.Edges}
		for i := range it.Graph.Nodes {
			it.Graph.Nodes[i].Kind = ""
		}
	}
	return &it
}

func (p *auditPage) newListings(tables []report.Table) (listings []listing) {
	for _, table := range tables {
		one := listing{Table: table, Number: p.data.addTable(table), Total: len(table.Rows)}
		one.Rows = table.Rows[:min(len(table.Rows), previewRows)]
		listings = append(listings, one)
	}
	return listings
}

// levels gives the table of rules. The users of a level are counted once, however many of its rules they break.
func levels(d *report.Document, ids map[*report.Item]string) (all []level) {
	var users, waived map[string]bool
	for _, it := range d.ByLevel() {
		if len(all) == 0 || !strings.EqualFold(all[len(all)-1].Name, it.Level()) {
			all = append(all, level{Name: it.Level()})
			users, waived = map[string]bool{}, map[string]bool{}
		}

		l, row := &all[len(all)-1], ruleRow{Item: it, ID: ids[it], Tone: tones[it.Ruling()]}
		if it.Audit != nil {
			row.Counts = it.Audit.Counts()
			for _, offender := range it.Audit.Today {
				if offender.Waived {
					waived[offender.User] = true
				} else {
					users[offender.User] = true
				}
			}
		}
		l.Rules = append(l.Rules, row)
		l.Total.Findings += row.Counts.Findings
		l.Total.Users, l.Total.Waived = len(users), len(waived)
	}

	if last := len(all) - 1; last > 0 && all[last].Name == "" {
		all[last].Name = "no level"
	}
	return all
}

func rulingCounts(d *report.Document) (counts []rulingCount) {
	rules := map[report.Ruling]int{}
	for i := range d.Items {
		rules[d.Items[i].Ruling()]++
	}
	for ruling := range report.Passed + 1 {
		if rules[ruling] > 0 {
			counts = append(counts, rulingCount{ruling, tones[ruling], rules[ruling]})
		}
	}
	return counts
}

// auditVerdict names the worst that was found, in its colour. Only a clean and whole audit is green.
func auditVerdict(d *report.Document, counts []rulingCount) (sentence, tone string) {
	rules := source.Count(len(d.Items), "rule")
	switch {
	case len(counts) == 0:
		sentence, tone = "No rule was audited", tones[report.Unanswered]
	case counts[0].Ruling == report.Passed:
		sentence, tone = rules+" passed", counts[0].Tone
	default:
		sentence, tone = fmt.Sprintf("%d of %s %s", counts[0].Rules, rules, counts[0].Ruling), counts[0].Tone
	}

	var caveats []string
	if regressions := len(d.Regressions()); regressions > 0 {
		caveats = append(caveats, source.Count(regressions, "regression"))
	}
	if errors := d.Tally().Errors; errors > 0 {
		caveats = append(caveats, source.Count(errors, "error"))
	}
	if doubts := len(d.Doubts()); doubts > 0 {
		caveats = append(caveats, source.Count(doubts, "doubt"))
	}
	if d.Interrupted {
		caveats = append(caveats, "the run was interrupted")
	}
	if caveats != nil && tone == tones[report.Passed] {
		tone = tones[report.Unanswered]
	}
	return strings.Join(append([]string{sentence}, caveats...), "; "), tone
}
