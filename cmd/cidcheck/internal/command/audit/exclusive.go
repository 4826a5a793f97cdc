package audit

import (
	"slices"
	"strings"

	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
	"cidcheck/models/governance"
)

// exclusiveRule is the name by which waivers refer to the exclusive groups.
const exclusiveRule = "exclusive"

// addClashes adds an item for each set of exclusive roles that someone holds.
func (r *Report) addClashes(doc *report.Document) {
	remarks := r.clashRemarks()
	for _, clashes := range r.clashesByRoles() {
		doc.Items = append(doc.Items, r.clashItem(clashes, remarks))
	}
	if r.ExclusiveRecord != nil {
		doc.Unlisted = append(doc.Unlisted, report.Item{
			Key: exclusiveRule + ": the groups", Kind: report.Rule, Title: "exclusive groups",
			Outcome: report.Holds, Status: report.Pass, Record: r.ExclusiveRecord,
		})
	}
}

// clashRemarks gives the remarks of the waivers for exclusive roles. There are none if a rule has taken their name.
func (r *Report) clashRemarks() map[string]string {
	if slices.ContainsFunc(r.Rules, func(rule governance.RuleResult) bool { return rule.Name == exclusiveRule }) {
		return nil
	}
	return r.waiverRemarks(exclusiveRule)
}

// clashesByRoles splits the clashes, which come sorted by their roles.
func (r *Report) clashesByRoles() (groups [][]governance.Clash) {
	for i, clash := range r.Exclusive {
		if i == 0 || !slices.Equal(clash.Roles, r.Exclusive[i-1].Roles) {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], clash)
	}
	return groups
}

func clashReasons(clashes []governance.Clash) (reasons []governance.Reason) {
	for _, clash := range clashes {
		reasons = append(reasons, clash.Reasons...)
	}
	return reasons
}

// clashOffenders gives the users who hold one set of exclusive roles.
func (r *Report) clashOffenders(clashes []governance.Clash, remarks map[string]string) []report.Offender {
	isWaived := map[string]bool{}
	for _, clash := range clashes {
		isWaived[clash.User] = clash.Waived
	}

	all := r.offenders(clashReasons(clashes), "")
	for i := range all {
		all[i].Waived, all[i].Waiver = isWaived[all[i].User], remarks[all[i].User]
	}
	return all
}

func (r *Report) clashItem(clashes []governance.Clash, remarks map[string]string) report.Item {
	roles := clashes[0].Roles
	it := report.Item{
		Key: exclusiveRule + ": " + strings.Join(roles, " + "), Kind: report.Finding, Group: "Exclusive roles",
		Title: source.And(roles), Summary: "exclusive, but held together by " + source.Count(len(clashes), "user"),
		Location: location(clashes[0].Place), Outcome: report.Violated, Status: report.Pass,
		Audit: &report.Breaches{Today: r.clashOffenders(clashes, remarks)},
	}
	it.Graph = graph(it.Audit, clashReasons(clashes), nil, nil)

	for _, clash := range clashes {
		if !clash.Waived {
			it.Status = report.Fail
			it.Findings = append(it.Findings, report.Today+clash.User)
		}
	}
	if r.ExclusiveRecord != nil {
		it.Record = &governance.Record{Offenders: map[string]int{}}
		for _, clash := range clashes {
			it.Record.Offenders[clash.User] = 0
		}
	}
	if it.Status == report.Pass {
		it.Summary += " (waived)"
	}
	return it
}

func (r *Report) clashRows(write func(row)) {
	remarks := r.clashRemarks()
	for _, clashes := range r.clashesByRoles() {
		base := row{kind: "exclusive", rule: source.And(clashes[0].Roles), place: location(clashes[0].Place)}
		holders := r.clashOffenders(clashes, remarks)
		for i := range holders {
			write(base.with(holders[i : i+1]))
		}
	}
}
