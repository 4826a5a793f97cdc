package baseline

import "cidcheck/cmd/cidcheck/internal/report"

// Pairing is a question of an older run and of a newer one. A side that lacks the question is nil.
type Pairing struct {
	Old, New *report.Item
	// Lost says in which ways the new question is not shown to cover the old one, and Gained the reverse. Both leave
	// out the claims, for which there is Reworded.
	Lost, Gained []string
	// Reworded says that the claims differ by more than a renaming.
	Reworded bool
}

// Pair matches the items of two runs of one file each, as a baseline of the older would.
func Pair(old, now []report.Item) (pairings []Pairing) {
	m := &matching{doc: &report.Document{}, files: &files{}, unmatched: map[report.Ref]*Entry{}}
	entries := make([]Entry, len(old))
	itemOf := map[*Entry]*report.Item{}
	for i := range old {
		entries[i] = entryOf(&old[i])
		m.unmatched[entries[i].ref()] = &entries[i]
		itemOf[&entries[i]] = &old[i]
	}
	items := make([]*report.Item, len(now))
	for i := range now {
		items[i] = &now[i]
	}

	for i, entry := range m.pair(items, entries) {
		p := Pairing{Old: itemOf[entry], New: items[i]}
		if p.Old != nil && p.Old.Record != nil && p.New.Record != nil {
			p.compare(entryOf(p.Old), entryOf(p.New))
		}
		pairings = append(pairings, p)
	}
	for i := range entries {
		if m.unmatched[entries[i].ref()] != nil {
			pairings = append(pairings, Pairing{Old: &old[i]})
		}
	}
	return pairings
}

func (p *Pairing) compare(old, now Entry) {
	p.Reworded = old.Record.Asks.Identity() != now.Record.Asks.Identity() && !now.Record.Model.Renames(old.Record.Model)
	old.Record.Asks.Claims, now.Record.Asks.Claims = nil, nil
	old.Record.Asks.Subjects = nil // They are about comments and tables, and not about what a model means.
	p.Lost, p.Gained = uncovered(&old, &now), uncovered(&now, &old)
}
