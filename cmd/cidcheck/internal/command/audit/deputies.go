package audit

import (
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
	"cidcheck/models/governance"
)

// addDeputies adds an item for each rule that someone breaks while standing in for another.
func (r *Report) addDeputies(doc *report.Document) {
	for i := range r.Rules {
		if rule := &r.Rules[i]; len(rule.Deputies) > 0 {
			doc.Items = append(doc.Items, r.deputyItem(rule))
		}
	}
}

func (r *Report) deputyItem(rule *governance.RuleResult) report.Item {
	it := report.Item{
		Key: rule.Name + ": deputies", Kind: report.Finding, Group: "Deputies", Title: rule.Name + ", by deputies",
		About: demand(rule), Summary: "broken in " + source.Count(len(rule.Deputies), "arrangement") + " to stand in",
		Location: location(rule.Deputies[0].Place), Outcome: report.Violated, Status: report.Pass,
		Audit: &report.Breaches{Level: rule.Level, Description: rule.Description, Today: r.deputyOffenders(rule)},
	}
	if rule.Record != nil {
		it.Record = &governance.Record{Offenders: map[string]int{}}
	}

	for _, deputy := range rule.Deputies {
		if it.Record != nil {
			it.Record.Offenders[deputy.String()] = 0
		}
		if !deputy.Waived {
			it.Status = report.Fail
			it.Findings = append(it.Findings, deputy.String())
		}
	}
	if it.Status == report.Pass {
		it.Summary += " (waived)"
	}
	return it
}

// deputyOffenders gives an offender for each arrangement, so a user may stand there more than once.
func (r *Report) deputyOffenders(rule *governance.RuleResult) (all []report.Offender) {
	remarks := r.waiverRemarks(rule.Name)
	for _, deputy := range rule.Deputies {
		offender := r.offenders(deputy.Reasons, rule.Same)[0]
		offender.Waived, offender.Waiver = deputy.Waived, remarks[deputy.User]
		when := "while standing in for " + deputy.For
		if offender.Same != "" {
			when += ", " + offender.Same
		}
		offender.Same = when
		all = append(all, offender)
	}
	return all
}

func (r *Report) deputyRows(write func(row)) {
	for i := range r.Rules {
		rule := &r.Rules[i]
		if len(rule.Deputies) == 0 {
			continue
		}
		offenders := r.deputyOffenders(rule)
		for at, deputy := range rule.Deputies {
			base := row{kind: "deputy", rule: rule.Name, level: rule.Level, description: rule.Description}
			base.place = location(deputy.Place)
			write(base.with(offenders[at : at+1]))
		}
	}
}

// failsWithoutDeputies reports whether the rule's own item fails. Its deputies have another.
func failsWithoutDeputies(rule *governance.RuleResult) bool {
	return len(rule.Unwaived) > 0 || rule.Trace != nil
}
