package audit

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
	"cidcheck/models/governance"
)

var keyPerson = source.NewCode("key-person", "a workflow has no plan while one user is away")

const workflowGroup = "Workflows"

// addWorkflows adds, for each workflow, an item for its plans and one for its log.
func (r *Report) addWorkflows(doc *report.Document) {
	for i := range r.Workflows {
		w := &r.Workflows[i]
		if asksForPlan(w) {
			it := staffingItem(w)
			it.Graph = workflowGraph(w, w.Conflict)
			doc.Items = append(doc.Items, it)
		}
		if w.Log != nil {
			doc.Items = append(doc.Items, r.logItem(w))
		}
	}
}

// asksForPlan is false in a policy without roles.
func asksForPlan(w *governance.WorkflowResult) bool { return w.Staffed != nil || w.Undecided != "" }

func staffingItem(w *governance.WorkflowResult) report.Item {
	it := report.Item{
		Key: w.Name, Kind: report.Rule, Group: workflowGroup, Title: w.Name, Location: location(w.Place),
		About:   "Each of " + source.Count(len(w.Steps), "step") + " needs a user, within the constraints.",
		Seconds: w.Seconds, Record: w.Record, Outcome: report.Holds, Status: report.Pass,
	}
	switch {
	case w.Staffed == nil:
		it.Outcome, it.Status, it.Summary = report.Unknown, report.Undecided, "undecided: "+w.Undecided
	case w.IsUnstaffed():
		it.Outcome, it.Status = report.Violated, report.Fail
		tellConflict(w, &it)
	default:
		tellPlan(w, &it)
	}
	return it
}

func tellConflict(w *governance.WorkflowResult, it *report.Item) {
	if len(w.Vacant) > 0 {
		it.Summary = "cannot be staffed: nobody can do " + source.And(w.Vacant)
		return
	}

	it.Summary = "cannot be staffed: no users meet " + source.Count(len(w.Conflict), "constraint")
	if len(w.Conflict) > 1 {
		it.Summary += " together"
	}
	for _, c := range w.Conflict {
		it.Story = append(it.Story, report.Line{Text: c.Demand(), Location: location(c.Place)})
	}
	if w.Undecided != "" {
		it.Notes = append(it.Notes, "fewer of them may conflict too: "+w.Undecided)
	}
}

func tellPlan(w *governance.WorkflowResult, it *report.Item) {
	users, steps := planByUser(w)
	for _, user := range users {
		it.Story = append(it.Story, report.Line{Text: user + " does " + source.And(steps[user])})
	}

	it.Summary = "can be staffed by " + people(len(users))
	if w.Fewest != nil {
		it.Summary += ", and by no fewer"
	} else {
		it.Notes = append(it.Notes, "fewer people may do: "+w.Undecided)
	}
	switch {
	case w.KeyPeople == nil:
		it.Notes = append(it.Notes, "its key people are not known: "+w.Undecided)
	case len(w.KeyPeople) == 0:
		it.Summary += "; anyone can be away"
	default:
		it.Summary += "; key people: " + strings.Join(w.KeyPeople, ", ")
	}
	it.Warnings = keyPersonWarnings(w)
}

func keyPersonWarnings(w *governance.WorkflowResult) (warnings []report.Message) {
	for _, user := range w.KeyPeople {
		warning := report.Warn(keyPerson, location(w.Place), "%s cannot be staffed while %s is away", w.Name, user)
		warnings = append(warnings, warning)
	}
	return warnings
}

func workflowWarnings(workflows []governance.WorkflowResult) (warnings []report.Message) {
	for i := range workflows {
		w := &workflows[i]
		warnings = append(warnings, keyPersonWarnings(w)...)
		if w.Log != nil {
			warnings = append(warnings, logWarnings(w)...)
		}
	}
	return warnings
}

func people(n int) string {
	if n == 1 {
		return "1 person"
	}
	return fmt.Sprintf("%d people", n)
}

// planByUser gives the plan's users in the order of their first steps, and the steps of each.
func planByUser(w *governance.WorkflowResult) (users []string, steps map[string][]string) {
	steps = map[string][]string{}
	for _, step := range w.Steps {
		user := w.Plan[step]
		if steps[user] == nil {
			users = append(users, user)
		}
		steps[user] = append(steps[user], step)
	}
	return users, steps
}

// workflowGraph draws the users of the plan, the steps, and the constraints over them. What is marked is the trouble:
// a key person, a step that nobody can do, and the given constraints.
func workflowGraph(w *governance.WorkflowResult, marked []governance.Constraint) *report.Graph {
	d := &drawing{ids: map[[2]string]int{}}
	for _, step := range w.Steps {
		box := d.node("step", step, slices.Contains(w.Vacant, step))
		if user, planned := w.Plan[step]; planned {
			from := d.node("user", user, slices.Contains(w.KeyPeople, user))
			d.Edges = append(d.Edges, report.Edge{From: from, To: box, Label: "does"})
		}
	}

	troubled := map[string]bool{}
	for _, c := range marked {
		troubled[c.Demand()] = true
	}
	for _, c := range w.Constraints {
		text := c.Demand()
		box := d.node("constraint", text, troubled[text])
		// The whole text tells one box from another, but the arrows already show the steps.
		label := strings.TrimSuffix(text, " for "+strings.Join(c.Steps, ", "))
		d.Nodes[d.ids[[2]string{"constraint", text}]].Label = label
		for _, step := range c.Steps {
			d.Edges = append(d.Edges, report.Edge{From: d.node("step", step, false), To: box, Marked: troubled[text]})
		}
	}
	return &d.Graph
}

// workflowRows gives a row for each workflow, and after it those of its plan or its conflict, and of its log.
func (r *Report) workflowRows(write func(row)) {
	for i := range r.Workflows {
		w := &r.Workflows[i]
		if asksForPlan(w) {
			staffingRows(w, write)
		}
		if w.Log != nil {
			r.logRows(w, write)
		}
	}
}

func staffingRows(w *governance.WorkflowResult, write func(row)) {
	it := staffingItem(w)
	head := row{kind: "workflow", rule: w.Name, status: string(it.Status), place: it.Location}
	head.duty = strings.Join(w.Steps, separator)
	head.detail = strings.Join(append([]string{it.Summary}, it.Notes...), separator)
	if w.Fewest != nil {
		head.users = strconv.Itoa(*w.Fewest)
	}
	write(head)

	for _, step := range w.Steps {
		if user, planned := w.Plan[step]; planned {
			write(row{kind: "plan", rule: w.Name, status: "note", user: user, duty: step})
		}
	}
	for _, user := range w.KeyPeople {
		write(row{kind: "key person", rule: w.Name, status: string(report.Warning), user: user})
	}
	for _, step := range w.Vacant {
		write(row{kind: "conflict", rule: w.Name, status: failed, duty: step, detail: "nobody can do it"})
	}
	for _, c := range w.Conflict {
		write(row{
			kind: "conflict", rule: w.Name, status: failed, duty: strings.Join(c.Steps, separator),
			detail: c.Demand(), place: location(c.Place),
		})
	}
}

// joinWorkflows puts the workflows of all shards back in the order of the policy.
func joinWorkflows(shards []*Report) (all []governance.WorkflowResult) {
	for _, shard := range shards {
		all = append(all, shard.Workflows...)
	}
	slices.SortStableFunc(all, func(a, b governance.WorkflowResult) int {
		return cmp.Or(a.Place.Line-b.Place.Line, a.Place.Column-b.Place.Column)
	})
	return all
}
