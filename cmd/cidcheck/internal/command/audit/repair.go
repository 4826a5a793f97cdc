package audit

import (
	"fmt"
	"strings"

	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
	"cidcheck/models/governance"
)

const repairTitle = "Proposed repair"

func (r *Report) addRepair(doc *report.Document) {
	t := report.Table{Title: repairTitle, Header: []string{"change", "where"}}
	for _, line := range r.repairLines() {
		t.Rows = append(t.Rows, []string{line.Text, line.Location.String()})
	}
	addTable(doc, t)
}

func (r *Report) repairLines() (lines []report.Line) {
	if r.Repair == nil {
		return nil
	}
	for _, w := range r.Repair.Withdraw {
		lines = append(lines, report.Line{Text: fmt.Sprintf("withdraw %s from %s", w.Role, w.User)})
	}
	for _, d := range r.Repair.End {
		lines = append(lines, report.Line{Text: ending(d), Location: location(d.Place)})
	}
	for _, t := range r.Repair.Tighten {
		lines = append(lines, report.Line{Text: change(t), Location: location(t.Place)})
	}
	return append(lines, report.Line{Text: r.verdictOnRepair()})
}

func (r *Report) repairRows(write func(row)) {
	if r.Repair == nil {
		return
	}
	for _, w := range r.Repair.Withdraw {
		write(row{kind: "withdraw", status: "proposed", user: w.User, role: w.Role})
	}
	for _, d := range r.Repair.End {
		write(row{kind: "end", status: "proposed", user: d.User, detail: ending(d), place: location(d.Place)})
	}
	for _, t := range r.Repair.Tighten {
		write(row{kind: "tighten", status: "proposed", detail: change(t), place: location(t.Place)})
	}
	write(row{kind: "repair", status: "note", detail: r.verdictOnRepair()})
}

func ending(d governance.Deputy) string { return "let " + d.User + " no longer stand in for " + d.For }

func change(t governance.Tightening) string {
	if t.Replacement == "" {
		return fmt.Sprintf("remove %s %s", t.Action, t.Rule)
	}
	return fmt.Sprintf("tighten %s to %s", t.Action, t.Replacement)
}

func (r *Report) verdictOnRepair() string {
	var beyond []string
	for i := range r.Workflows {
		if r.Workflows[i].Fails() {
			beyond = append(beyond, r.Workflows[i].Name)
		}
	}

	repair := r.Repair
	changes := len(repair.Withdraw) + len(repair.End) + len(repair.Tighten)
	found, remark := "nothing", ""
	if beyond != nil {
		found, remark = "no rule broken", " The findings of "+source.And(beyond)+" are beyond a repair."
	}
	switch {
	case len(repair.Unstaffed) > 0:
		return "Every repair leaves " + strings.Join(repair.Unstaffed, " or ") + " without a plan, so none is proposed."
	case !repair.Checked:
		return "The repair is incomplete: " + repair.Undecided + "."
	case changes == 0 && r.NoChanges:
		return "There is nothing to repair." + remark
	case changes == 0:
		return "There is nothing to repair within " + source.Count(r.Steps, "step") + "." + remark
	}
	const format = "With these changes a second audit finds %s within %s.%s No file was changed."
	return fmt.Sprintf(format, found, source.Count(r.Steps, "step"), remark)
}
