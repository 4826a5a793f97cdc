package load

import (
	"cmp"
	"slices"
	"strings"

	"cidcheck/internal/source"
	"cidcheck/internal/yamlfile"
	"cidcheck/models/governance/internal/breach"
	"cidcheck/models/governance/internal/eventlog"
	"cidcheck/models/governance/internal/org"
)

var (
	untriedList    = source.NewDoubt("untried-constraint", "no case of a log has enough steps to breach a constraint")
	absentActivity = source.NewCode("absent-activity", "no event has one of several activities that a step lists")
)

// logEntry is what a workflow says of its log.
type logEntry struct {
	file            *yamlfile.Node
	keys            eventlog.Keys
	except, unknown []string
	activities      [][]cellName // for each step, those that steps lists for it
}

// readLogEntry reads a path, or the long form, such as {file: loans.csv, user: Resource, except: [batch]}.
func readLogEntry(w *workflow, node *yamlfile.Node) *logEntry {
	e := &logEntry{file: node, activities: make([][]cellName, len(w.Steps))}
	if node.Kind() != yamlfile.Mapping {
		text(node) // refuses an empty path
		return e
	}

	fields := node.Fields("file", "case", "activity", "user", "time", "except", "unknown", "steps")
	key := func(name string) string { return text(fields.Get(name)) }
	e.file = fields.Require("file")
	text(e.file)
	e.keys = eventlog.Keys{Case: key("case"), Activity: key("activity"), User: key("user"), Time: key("time")}
	e.except, e.unknown = textList(fields.Get("except")), textList(fields.Get("unknown"))
	for _, entry := range fields.Get("steps").Entries() {
		step := w.stepNamed(entry.Key)
		for _, activity := range entry.Value.List() {
			if step >= 0 {
				e.activities[step] = append(e.activities[step], cellName{text(activity), at(activity)})
			}
		}
	}
	return e
}

// readLogs reads each log once, however many workflows share it.
func (d *draft) readLogs() {
	type pass struct {
		path string
		keys eventlog.Keys
	}
	var passes []pass
	readers := map[pass][]*workflow{}
	for _, w := range d.workflows {
		if w.log == nil {
			continue
		}
		p := pass{w.log.file.Path(), w.log.keys}
		if readers[p] == nil {
			passes = append(passes, p)
		}
		readers[p] = append(readers[p], w)
	}

	for _, p := range passes {
		wanted := map[string]bool{}
		for _, w := range readers[p] {
			for activity := range w.stepsByActivity() {
				wanted[activity] = true
			}
		}
		log, err := eventlog.Read(p.path, p.keys, wanted)
		if err != nil {
			d.refuseFile(readers[p][0].log.file, err)
			continue
		}

		d.policy.Inputs = append(d.policy.Inputs, org.Input{File: log.File, SHA256: log.SHA256})
		for _, w := range readers[p] {
			d.buildHistory(w, log)
		}
		d.doubtCases(log, at(readers[p][0].log.file))
	}
}

// stepsByActivity gives the steps that each activity counts as: that of its name, and those that list it.
func (w *workflow) stepsByActivity() map[string]org.Set {
	steps := map[string]org.Set{}
	for step, name := range w.Steps {
		steps[name] = steps[name].Union(org.Set{step})
		for _, activity := range w.log.activities[step] {
			steps[activity.text] = steps[activity.text].Union(org.Set{step})
		}
	}
	return steps
}

func (d *draft) buildHistory(w *workflow, log *eventlog.Log) {
	h := &org.History{Log: log, Keys: w.log.keys, Steps: w.stepsByActivity(), Unknown: w.log.unknown}
	for _, activity := range log.Activities {
		h.StepsOf = append(h.StepsOf, h.Steps[activity])
	}

	// To except a person's batch account must not pass over what the person does under other accounts.
	account := func(text string) string { return d.people.identity.apply(d.shortName(text)) }
	isExcepted := map[string]bool{}
	for _, user := range w.log.except {
		h.Except = append(h.Except, account(user))
		isExcepted[account(user)] = true
	}
	for _, user := range log.Users {
		person, excepted := "", false
		if user != "" && !slices.Contains(w.log.unknown, user) {
			person = d.person(user)
			excepted = isExcepted[person] || isExcepted[account(user)]
		}
		h.People = append(h.People, person)
		h.Excepted = append(h.Excepted, excepted)
	}

	w.History = h
	d.checkActivities(w)
	if d.failed() {
		return
	}
	d.doubtActivities(w)
	d.doubtLogUsers(w)
	for _, i := range breach.Untried(&w.Workflow) {
		place := w.Constraints[i].Place
		d.warn(mention{line: place.Line, column: place.Column}, untriedList,
			"check which column tells the case, or give a longer log",
			"no case of %s has enough of these steps to breach this constraint", log.File)
	}
}

// checkActivities looks for the slips that would leave a step without some or all of its events.
func (d *draft) checkActivities(w *workflow) {
	h := w.History
	for step, name := range w.Steps {
		listed := w.log.activities[step]
		report, code := d.warn, absentActivity
		if !slices.ContainsFunc(h.StepsOf, func(steps org.Set) bool { return steps.Has(step) }) {
			report, code = d.refuse, source.UnknownName
			if len(listed) == 0 {
				listed = []cellName{{name, w.steps[step].at}}
			}
		}
		for _, activity := range listed {
			if !slices.Contains(h.Log.Activities, activity.text) && !d.messages.Full() {
				report(activity.at, code, suggestActivity(name, activity.text, h.Log),
					"no event of %s has the activity %q", h.Log.File, activity.text)
			}
		}
	}
}

func suggestActivity(step, activity string, log *eventlog.Log) string {
	const shown = 8
	some := strings.Join(log.Activities[:min(len(log.Activities), shown)], ", ")
	if len(log.Activities) > shown {
		some += " and others"
	}
	return cmp.Or(source.DidYouMean(activity, log.Activities),
		"it has "+some+"\nsay which are this step: log: {file: FILE, steps: {"+step+": [ACTIVITY]}}")
}
