package audit

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/record"
	"cidcheck/internal/source"
	"cidcheck/models/governance"
)

var unauthorisedStep = source.NewCode("unauthorised-step", "a log shows a step by someone who cannot do it today")

// mostUnauthorised is the most users that the warning about one log names. Its table has them all.
const mostUnauthorised = 5

// logItem tells who breached a workflow in which cases.
func (r *Report) logItem(w *governance.WorkflowResult) report.Item {
	log := w.Log
	it := logVerdict(w)
	it.Audit = &report.Breaches{Today: r.logOffenders(w)}
	var breached []governance.Constraint
	for i := range log.Breaches {
		b := &log.Breaches[i]
		breached = append(breached, b.Constraint)
		if !b.Waived {
			it.Findings = append(it.Findings, b.Offences()...)
		}
	}
	// The plan is no part of what happened, so this picture goes without it.
	if !asksForPlan(w) || breached != nil {
		it.Graph = workflowGraph(&governance.WorkflowResult{Steps: w.Steps, Constraints: w.Constraints}, breached)
	}

	if len(log.Breaches) > 0 {
		it.Tables = append(it.Tables, breachTable(log))
	}
	if len(log.Unauthorised) > 0 {
		it.Tables = append(it.Tables, unauthorisedTable(log))
	}
	hasTeams := slices.ContainsFunc(w.Constraints, func(c governance.Constraint) bool { return c.Teams != nil })
	if log.Unknown > 0 {
		event := "an event without a user"
		if hasTeams {
			event += ", or by someone whose team is not known,"
		}
		it.Notes = append(it.Notes, event+" may hide a breach in "+record.List(log.UnknownCases))
	}
	if hasTeams {
		it.Notes = append(it.Notes, "the teams are today's, as a log does not say who was in which")
	}
	it.Warnings = logWarnings(w)
	return it
}

// logVerdict gives the item without its details. A log with unknown cases has not passed.
func logVerdict(w *governance.WorkflowResult) report.Item {
	log := w.Log
	it := report.Item{
		Key: w.Name + ": log", Kind: report.Rule, Group: workflowGroup, Title: w.Name + ", in the log",
		About:    "Each case of " + log.File + " must keep to the workflow's constraints.",
		Location: location(w.Place), Record: log.Record, Summary: logSummary(log),
		Outcome: report.Holds, Status: report.Pass,
	}
	if len(log.Breaches) > 0 {
		it.Outcome = report.Violated
	}
	switch {
	case log.Fails():
		it.Status = report.Fail
	case log.Undecided != "" || log.Unknown > 0 && len(log.Breaches) == 0:
		it.Outcome, it.Status = report.Unknown, report.Undecided
	case log.Unknown > 0:
		it.Status = report.Undecided
	}
	return it
}

func logSummary(log *governance.LogResult) string {
	if log.Undecided != "" {
		return "undecided: " + log.Undecided
	}
	breached, unwaived := map[string]bool{}, map[string]bool{}
	for i := range log.Breaches {
		b := &log.Breaches[i]
		breached[b.Case] = true
		if !b.Waived {
			unwaived[b.Case] = true
		}
	}

	cases := source.Count(log.Cases, "case")
	text := fmt.Sprintf("breached in %d of %s", len(breached), cases)
	if len(breached) == 0 {
		text = "no breach found in " + cases
	}
	if waived := len(breached) - len(unwaived); waived > 0 {
		text += fmt.Sprintf(" (%d waived)", waived)
	}
	if log.Unknown > 0 {
		text += fmt.Sprintf("; %d unknown for want of a user", log.Unknown)
	}
	return text
}

// logOffenders sums the breaches up by user, with a ground for each constraint that they have breached.
func (r *Report) logOffenders(w *governance.WorkflowResult) (all []report.Offender) {
	cases := map[string]map[string][]string{} // by user and constraint
	unwaived := map[string]bool{}
	for i := range w.Log.Breaches {
		b := &w.Log.Breaches[i]
		constraint := b.Demand()
		for _, user := range b.Users {
			if cases[user] == nil {
				cases[user] = map[string][]string{}
			}
			cases[user][constraint] = append(cases[user][constraint], b.Case)
			unwaived[user] = unwaived[user] || !b.Waived
		}
	}

	remarks := r.waiverRemarks(w.Name)
	for _, user := range slices.Sorted(maps.Keys(cases)) {
		offender := report.Offender{User: user, Waived: !unwaived[user], Waiver: remarks[user]}
		for _, constraint := range slices.Sorted(maps.Keys(cases[user])) {
			names := cases[user][constraint]
			text := fmt.Sprintf("%s against %s: %s", source.Count(len(names), "case"), constraint, some(names, 6))
			path := &report.Path{Duty: constraint, Text: text, Roles: []string{""}, Direct: true}
			offender.Grounds = append(offender.Grounds, report.Ground{Path: path})
		}
		all = append(all, offender)
	}
	return all
}

func breachTable(log *governance.LogResult) report.Table {
	t := report.Table{Title: "Breaches by case", Header: []string{"case", "against", "who did what"}}
	for i := range log.Breaches {
		b := &log.Breaches[i]
		deeds := strings.Join(deedsOf(b), "; ")
		if b.Waived {
			deeds += " (waived)"
		}
		t.Rows = append(t.Rows, []string{b.Case, b.Demand(), deeds})
	}
	return t
}

// deedsOf gives "ben: Enter at 2027-06-30 09:00" for each event.
func deedsOf(b *governance.Breach) (deeds []string) {
	for _, e := range b.Events {
		deed := e.User + ": " + e.Step
		if e.Time != "" {
			deed += " at " + e.Time
		}
		deeds = append(deeds, deed)
	}
	return deeds
}

func unauthorisedTable(log *governance.LogResult) report.Table {
	t := report.Table{Title: "Steps by someone who cannot do them today", Header: []string{"user", "step", "cases"}}
	for _, u := range log.Unauthorised {
		t.Rows = append(t.Rows, []string{u.User, u.Step, strconv.Itoa(u.Cases)})
	}
	return t
}

func logWarnings(w *governance.WorkflowResult) []report.Message {
	var doers []string
	for _, u := range w.Log.Unauthorised {
		doers = append(doers, u.User)
	}
	if doers == nil {
		return nil
	}
	const format = "%s did steps of %s that they cannot do today"
	who := some(slices.Compact(doers), mostUnauthorised)
	return []report.Message{report.Warn(unauthorisedStep, location(w.Place), format, who, w.Name)}
}

// logRows gives a row for the log, and one for each breach, each unknown case and each unauthorised step.
func (r *Report) logRows(w *governance.WorkflowResult, write func(row)) {
	log, it := w.Log, logVerdict(w)
	write(row{kind: "log", rule: w.Name, status: ruleStatuses[it.Ruling()], detail: it.Summary, place: it.Location})

	remarks := r.waiverRemarks(w.Name)
	for i := range log.Breaches {
		b := &log.Breaches[i]
		var waivers, evidence valueList
		for _, e := range b.Events {
			waivers.add(remarks[e.User])
			evidence.add(r.row(governance.Place{File: log.File, Line: e.Line}).String())
		}
		breach := row{
			kind: "breach", rule: w.Name, status: failed, caseName: b.Case, place: location(b.Place),
			user: strings.Join(b.Users, separator), users: strconv.Itoa(len(b.Users)),
			duty: strings.Join(b.Steps, separator), description: b.Demand(),
			detail: strings.Join(deedsOf(b), separator), waiver: waivers.String(), evidence: evidence.String(),
		}
		if b.Waived {
			breach.status = waived
		}
		write(breach)
	}

	for _, name := range log.UnknownCases {
		write(row{kind: "unknown", rule: w.Name, status: string(report.Undecided), caseName: name})
	}
	for _, u := range log.Unauthorised {
		write(row{
			kind: "unauthorised", rule: w.Name, status: string(report.Warning), user: u.User, duty: u.Step,
			detail: "done in " + source.Count(u.Cases, "case") + ", and not permitted today",
		})
	}
}
