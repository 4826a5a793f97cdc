package privacy

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/record"
	"cidcheck/internal/source"
	"cidcheck/models/privacy"
)

func (r *run) fillDocument() {
	r.doc.Settings = []report.Setting{{Name: "links", Value: r.links()}, {Name: "attacker", Value: r.attacker()}}
	for _, f := range r.findings() {
		r.doc.Items = append(r.doc.Items, item(f))
	}
	r.doc.Items = append(r.doc.Items, r.coverage())
	if table, ok := r.repairTable(); ok {
		r.doc.Tables = append(r.doc.Tables, table)
	}
}

// coverage is the item that says what was checked. Under a baseline, checking less is a regression: findings
// that go with a data type, an attacker or a demand of the policy have not been mended.
func (r *run) coverage() report.Item {
	count := func(yes bool) int {
		if yes {
			return 1
		}
		return 0
	}
	attacker := r.Options.Attacker
	it := report.Item{
		Key: "coverage", Kind: report.Rule, Outcome: report.Holds, Status: report.Pass,
		Group: "What was checked", Title: "Flow of data", Scope: r.scope(),
		Summary:  source.Count(len(r.architecture.Actions()), "action") + " checked",
		Location: report.Location{File: r.doc.Inputs[1].File, Line: 1, Column: 1},
		Bounds: map[string]int{
			"data types":        len(r.policy.DataTypes()),
			"unlisted links":    count(!r.Options.ExplicitLinks),
			"external attacker": count(attacker == privacy.External || attacker == privacy.Hybrid),
			"insider attacker":  count(attacker == privacy.Insider || attacker == privacy.Hybrid),
		},
		Record: &record.Record{Asks: r.policy.Question(r.architecture)},
	}

	if r.result == nil {
		it.Outcome, it.Status = report.Unknown, report.Undecided
		it.Summary = "undecided: " + r.stopped
		return it
	}
	it.Graph, it.Notes = flow(r.architecture, r.findings())
	return it
}

// key identifies a finding in a baseline, whichever way round the policy names the types of a link.
func key(f privacy.Finding) string {
	fields := []string{string(f.Relation), f.Kind, f.Entity, f.DataType, f.Other}
	if strings.HasPrefix(f.Kind, "link") {
		slices.Sort(fields[3:])
	}
	for i, field := range fields {
		fields[i] = dashed(field)
	}
	return strings.Join(fields, " ")
}

// dashed gives "-" for an empty field.
func dashed(field string) string { return cmp.Or(field, "-") }

func relationName(relation privacy.Relation) string {
	switch relation {
	case privacy.Privacy:
		return "Privacy"
	case privacy.DPR:
		return "Data protection (DPR)"
	}
	return "Functional"
}

// item tells a finding by its derivation, whose last step is the conclusion.
func item(f privacy.Finding) report.Item {
	it := report.Item{
		Key: key(f), Kind: report.Finding, Outcome: report.Violated, Status: report.Fail,
		Group: relationName(f.Relation), Title: f.Summary, Summary: string(f.Relation) + " " + f.Kind,
	}

	if f.Cases != nil {
		it.Record = &record.Record{Offenders: map[string]int{}}
		for _, name := range f.Cases {
			it.Record.Offenders[name] = 0
		}
	}

	// The finding belongs to the first action that it cites, or else to the policy's line.
	cited := slices.IndexFunc(f.Derivation, func(s privacy.Step) bool {
		return s.Place.File != "" && s.Rule != "access"
	})
	it.Location = report.Location(f.Derivation[cited].Place)
	for i, step := range f.Derivation {
		line := report.Line{Text: step.Text, Location: report.Location(step.Place)}
		if i == len(f.Derivation)-1 {
			it.Conclusion = []report.Line{line}
		} else {
			line.Label = strconv.Itoa(i + 1)
			it.Story = append(it.Story, line)
		}
	}
	return it
}

// repairTable gives the answer of --repair, if it was asked for and the check came to its end.
func (r *run) repairTable() (report.Table, bool) {
	table := report.Table{Header: []string{}, Rows: [][]string{}}
	switch {
	case !r.Repair || r.result == nil:
		return table, false
	case r.repair == nil:
		table.Title = "Repair: undecided: " + r.stopped
	case !r.repair.Possible:
		table.Title = "Repair: there is none. Whatever actions are removed, one of these is true"
		table.Header = []string{"relation", "finding"}
		for _, f := range r.repair.Conflict {
			table.Rows = append(table.Rows, []string{string(f.Relation), f.Summary})
		}
	case len(r.repair.Remove) == 0:
		table.Title = "Repair: none is needed, since there is no privacy violation"
	default:
		table.Title = "Repair: remove " + source.Count(len(r.repair.Remove), "action") +
			" to end every privacy violation and lose no functional goal"
		table.Header = []string{"place", "action"}
		for _, action := range r.repair.Remove {
			table.Rows = append(table.Rows, []string{report.Location(action.Place).String(), action.Text})
		}
	}
	return table, true
}
