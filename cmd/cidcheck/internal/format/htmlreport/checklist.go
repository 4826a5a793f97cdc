package htmlreport

import "cidcheck/cmd/cidcheck/internal/report"

// checklist is a regulation's clauses, each with links to its results.
type checklist struct {
	*report.Checklist
	Rows []clause
}

type clause struct {
	*report.Clause
	Tone  string // the CSS class that colours its standing
	Items []item
}

var standingTones = map[report.Standing]string{
	report.Met:       "passed",
	report.Breached:  "failed",
	report.Unsettled: "undecided",
}

func newChecklists(d *report.Document, sections []section) (lists []checklist) {
	for i := range d.Checklists {
		list := checklist{Checklist: &d.Checklists[i]}
		for at := range list.Clauses {
			row := clause{Clause: &list.Clauses[at], Tone: standingTones[list.Clauses[at].Standing]}
			for _, s := range sections {
				for _, it := range s.Items {
					if list.Cites(it.Item, row.Clause) || list.IsGap(it.Item, row.Clause) {
						row.Items = append(row.Items, it)
					}
				}
			}
			list.Rows = append(list.Rows, row)
		}
		lists = append(lists, list)
	}
	return lists
}
