package baseline

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/record"
	"cidcheck/internal/source"
)

// verdictsOnlyNote says what the entries of version 1 cannot catch.
const verdictsOnlyNote = "%d of the %d entries hold only a verdict, as in version 1. Until --update-baseline they " +
	"cannot catch a weakened check or rule, a new waiver, a deleted exclusive group, a lost proof, a shorter trace, " +
	"a new doubt, or every new offender"

// changedBasisNote says what a baseline cannot tell of the failures that it knows, and which command can.
const changedBasisNote = "the model has changed, so %s may fail in new ways: see 'cidcheck diff OLD %s'"

// Apply holds a run to the baseline. With update it also records the run, unless the run was
// interrupted or had bad input. What the run did not cover or could not decide stays as recorded.
func (b *Baseline) Apply(doc *report.Document, update bool) (*report.Comparison, error) {
	if b.Command != "" && b.Command != doc.Command {
		return nil, source.Errorf(source.Place{File: b.path, Line: 1, Column: 1},
			"this is a baseline of 'cidcheck %s', not of 'cidcheck %s'", b.Command, doc.Command)
	}

	m := newMatching(b, doc, update)
	m.keepOmitted()
	m.matchItems(b.Entries)
	uncompared := m.judgeUnmatched(b.Entries)

	comparison := m.comparison
	if !update && m.verdictsOnly > 0 {
		comparison.Notes = append(comparison.Notes, fmt.Sprintf(verdictsOnlyNote, m.verdictsOnly, len(b.Entries)))
	}
	for _, file := range slices.Sorted(maps.Keys(m.changedBasis)) {
		note := fmt.Sprintf(changedBasisNote, record.List(m.changedBasis[file]), file)
		comparison.Notes = append(comparison.Notes, source.Printable(note))
	}
	switch {
	case !update && uncompared > 0:
		note := fmt.Sprintf("this run does not cover %d of the %d recorded", uncompared, len(b.Entries))
		comparison.Notes = append(comparison.Notes, note)
	case update && !m.completed:
		comparison.Notes = []string{"the baseline is left as it was, because the run did not complete"}
	case update:
		comparison.Updated = true
		if len(b.Entries) == 0 {
			comparison.Regressions = []report.Change{} // a first recording has nothing to be worse than
		}
		b.Command, b.Entries = doc.Command, m.next
		return comparison, b.save()
	}
	return comparison, nil
}

// matching pairs the items of a run with the entries of a baseline.
type matching struct {
	doc       *report.Document
	completed bool // the run was not interrupted, and had no bad input
	version   int  // of the baseline
	files     *files
	unmatched map[report.Ref]*Entry

	comparison   *report.Comparison
	next         []Entry // what an update would record
	verdictsOnly int     // the matched entries that lack the record which their item has
	weakened     bool    // a question is gone or asks less, which may be why a finding is gone

	changedBasis map[string][]string // by file, the known failures whose counterexamples may have changed
}

func newMatching(b *Baseline, doc *report.Document, update bool) *matching {
	m := &matching{
		doc:        doc,
		completed:  !doc.Interrupted && doc.Tally().Errors == 0,
		version:    b.Version,
		files:      relate(b, doc, update),
		unmatched:  make(map[report.Ref]*Entry, len(b.Entries)),
		comparison: &report.Comparison{File: b.path, Regressions: []report.Change{}, Improvements: []report.Change{}},

		changedBasis: map[string][]string{},
	}
	for i := range b.Entries {
		m.unmatched[b.Entries[i].ref()] = &b.Entries[i]
	}
	return m
}

func (m *matching) refOf(file, key string) report.Ref {
	return report.Ref{File: m.files.earlier[file], Key: key}
}

// take gives the entry of an item, or nil, and counts it as matched.
func (m *matching) take(file, key string) *Entry {
	ref := m.refOf(file, key)
	entry := m.unmatched[ref]
	delete(m.unmatched, ref)
	return entry
}

// matchItems judges each item of the run against its entry.
func (m *matching) matchItems(entries []Entry) {
	var items []*report.Item
	for _, list := range [][]report.Item{m.doc.Items, m.doc.Unlisted} {
		for i := range list {
			items = append(items, &list[i])
		}
	}

	for i, old := range m.pair(items, entries) {
		it := items[i]
		if it.Outcome == report.Broken || it.Outcome == report.Unknown && m.doc.Interrupted {
			continue
		}

		now := entryOf(it)
		worse, better := judge(old, &now)
		if old == nil && m.version > 1 && now.Kind == report.Finding && len(worse) == 0 {
			worse = []string{"new finding, though accepted"}
			if slices.ContainsFunc(it.Warnings, report.Message.IsDoubt) {
				worse = []string{"new doubt"}
			}
		}
		m.comparison.Regressions = append(m.comparison.Regressions, changes(it, worse)...)
		m.comparison.Improvements = append(m.comparison.Improvements, changes(it, better)...)
		m.weakened = m.weakened || old != nil && len(worse) > 0 && len(uncovered(old, &now)) > 0
		if old != nil && now.Record != nil {
			m.noteLimits(it, old.Record)
		}

		if it.Outcome == report.Unknown && old != nil {
			if old.Outcome == report.Unknown && m.version > 1 {
				m.comparison.Undecided++
			}
			now = *old
		}
		now.File, now.Key = m.files.current[it.File], it.Key
		m.next = append(m.next, now)
	}
}

// noteLimits notes where the record of an item's entry, which may be nil, cannot show that the item is no worse.
func (m *matching) noteLimits(it *report.Item, old *record.Record) {
	switch {
	case old == nil && it.Kind != report.Finding:
		m.verdictsOnly++
	case old != nil && old.Basis != "" && it.Record.Basis != "" && old.Basis != it.Record.Basis:
		m.changedBasis[it.File] = append(m.changedBasis[it.File], it.Title)
	}
}

// keepOmitted carries over the entries of the items that the run is known to have left out.
func (m *matching) keepOmitted() {
	for _, ref := range m.doc.Omitted {
		if old := m.take(ref.File, ref.Key); old != nil {
			kept := *old
			kept.File = m.files.current[ref.File]
			m.next = append(m.next, kept)
		}
	}
}

// judgeUnmatched reports the entries without an item as gone, where the run would have shown them. It keeps the
// others, and returns their number.
func (m *matching) judgeUnmatched(entries []Entry) (uncompared int) {
	var goneFindings []report.Change
	for _, old := range entries {
		if m.unmatched[old.ref()] == nil {
			continue
		}
		file, covered := m.files.covered[old.File]
		if m.doc.Partial || !m.completed || !covered && !m.files.gone(old.File) {
			uncompared++
			m.next = append(m.next, old)
			continue
		}

		if !covered {
			file = strings.TrimPrefix(old.File, builtIn)
		}
		change := report.Change{File: file, Key: old.Key, Title: old.Key, Gone: true}
		if old.Kind == report.Finding {
			change.What = "finding is gone"
			goneFindings = append(goneFindings, change)
		} else {
			m.weakened = true
			change.What = "deleted " + string(old.Kind)
			m.comparison.Regressions = append(m.comparison.Regressions, change)
		}
	}

	if !m.weakened {
		m.comparison.Improvements = append(m.comparison.Improvements, goneFindings...)
	}
	return uncompared
}

func entryOf(it *report.Item) Entry {
	entry := Entry{
		Key: it.Key, Kind: it.Kind, Outcome: it.Outcome, Status: it.Status, Scope: it.Scope,
		Bounds: it.Bounds, Floors: it.Floors, Findings: slices.Compact(slices.Sorted(slices.Values(it.Findings))),
	}
	if it.Record == nil {
		return entry
	}

	withDoubts := *it.Record
	codes := slices.Clone(withDoubts.Doubts)
	for _, warning := range it.Warnings {
		if warning.IsDoubt() {
			codes = append(codes, string(warning.Code))
		}
	}
	slices.Sort(codes)

	// A second doubt with one code is a new doubt too.
	withDoubts.Doubts = nil
	seen := map[string]int{}
	for _, code := range codes {
		seen[code]++
		if seen[code] > 1 {
			code = fmt.Sprintf("%s #%d", code, seen[code])
		}
		withDoubts.Doubts = append(withDoubts.Doubts, code)
	}
	entry.Record = &withDoubts
	return entry
}

func changes(it *report.Item, whats []string) []report.Change {
	var list []report.Change
	for _, what := range whats {
		list = append(list, report.Change{File: it.File, Key: it.Key, Title: it.Title, What: what})
	}
	return list
}
