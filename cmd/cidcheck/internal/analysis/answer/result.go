// Package answer answers the commands of Alloy models: it schedules them on the cores, judges each
// verdict against what is expected, looks for vacuity, and explains what has no instance.
package answer

import (
	"slices"

	"cidcheck/alloy"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/relational"
)

// Report is the JSON of a check. It holds all that any other format is made from.
type Report struct {
	Schema  int      `json:"schema"`
	Results []Result `json:"results"` // each with the messages about its own command
	report.Shared

	omitted []report.Ref // the commands that --command or --shard left out; nil where they are not known
}

// Verdict is the solver's answer to a command.
type Verdict string

// The verdicts.
const (
	Sat     Verdict = "sat"
	Unsat   Verdict = "unsat"
	Unknown Verdict = "unknown"
	Error   Verdict = "error"
)

// Result is the answer to one command.
type Result struct {
	Index     int     `json:"index"`
	Name      string  `json:"name"`
	Verdict   Verdict `json:"verdict"`
	Expect    *int    `json:"expect,omitempty"`
	Vacuous   bool    `json:"vacuous"`
	Overflow  bool    `json:"overflow"`
	Minimal   bool    `json:"minimal,omitempty"`
	Proved    bool    `json:"proved,omitempty"`    // for traces of any length
	AnyScope  bool    `json:"any_scope,omitempty"` // it is proved for every size of the signatures
	Certified bool    `json:"certified,omitempty"`
	Variables int     `json:"variables"`
	Clauses   int     `json:"clauses"`

	MayBeShorter bool `json:"may_be_shorter,omitempty"` // the witness is not known to be a shortest one

	Proof    *Proof           `json:"proof,omitempty"`
	Optimum  *Optimum         `json:"optimum,omitempty"`
	Open     *Open            `json:"open,omitempty"`
	Core     *Core            `json:"core,omitempty"`
	Stats    *Stats           `json:"stats,omitempty"`
	Messages []report.Message `json:"messages,omitempty"`
	Found    *Found           `json:"-"`

	report.Item
}

// Found is a witness as the finder gave it, from which further questions can start.
type Found struct {
	Query    *alloy.Query
	Instance *relational.Instance
}

// Core is a set of constraints that no instance satisfies together.
type Core struct {
	Minimal     bool         `json:"minimal"`
	Constraints []Constraint `json:"constraints"`
}

// Constraint is one formula of a model.
type Constraint struct {
	report.Location
	Text string `json:"text"`
	Goal bool   `json:"goal,omitempty"` // it belongs to the command, not to the facts
}

// Stats is where a command's time went.
type Stats struct {
	Atoms     int     `json:"atoms"`
	Conflicts int64   `json:"conflicts"`
	Phases    []Phase `json:"phases"`
}

// Phase is the time spent on one kind of work.
type Phase struct {
	Name    string  `json:"name"`
	Seconds float64 `json:"seconds"`
}

// Document gives the report in the neutral form.
func (r *Report) Document() *report.Document {
	doc := r.NewDocument("check")
	doc.Omitted = r.omitted
	doc.Partial = doc.Partial && r.omitted == nil // where the omitted commands are known, any other is deleted

	doc.Items = make([]report.Item, len(r.Results))
	for i := range r.Results {
		result := &r.Results[i]
		doc.Items[i] = result.Item
		for _, message := range result.Messages {
			if message.IsWarning() {
				doc.Items[i].Warnings = append(slices.Clip(doc.Items[i].Warnings), message)
			}
		}
	}

	var targets []string
	for _, input := range doc.Inputs {
		if input.Target {
			targets = append(targets, input.File)
		}
	}
	doc.UnlistDoubts(targets...)
	return doc
}
