// Package report holds the Document: the one form of a run's results that every command fills and every format
// reads. It also has what the commands' JSON reports share, the exit codes, and the writers of text, JUnit, SARIF
// and Markdown.
//
// Every string in a Document is the user's text as it is: whoever writes a format escapes it.
package report

import (
	"cmp"
	"slices"

	"cidcheck/internal/record"
)

// Schema is the version of the JSON reports.
const Schema = 1

// Document is the result of one run.
type Document struct {
	Command  string    `json:"command"` // such as "check"
	Version  string    `json:"version"` // of cidcheck; see Version
	Inputs   []Input   `json:"inputs"`
	Settings []Setting `json:"settings,omitempty"`
	Items    []Item    `json:"items"`
	Messages []Message `json:"messages,omitempty"`
	Tables   []Table   `json:"tables,omitempty"` // about the run as a whole, such as repairs

	// Audited says what an audit covered: its date, its population and what was left out. Only an audit has it.
	Audited []Setting `json:"-"`

	// Unlisted is what only a baseline sees: questions whose violations are items of the kind Finding, and doubts.
	Unlisted []Item `json:"unlisted,omitempty"`

	// Checklists sum the items up by the clauses of a regulation.
	Checklists []Checklist `json:"checklists,omitempty"`

	// Partial says that the run left items out, so that a missing one has not been deleted.
	Partial bool `json:"partial,omitempty"`
	// Omitted lists the items that --command or --shard left out, where they are known.
	Omitted []Ref `json:"-"`
	// Interrupted says that the user stopped the run.
	Interrupted bool `json:"interrupted,omitempty"`
	// Strict says that a doubt is a finding.
	Strict bool `json:"strict,omitempty"`
	// Comparison is nil unless the run was held to a baseline.
	Comparison *Comparison `json:"baseline,omitempty"`
}

// Input is a file that the results depend on.
type Input struct {
	File    string `json:"file"`
	SHA256  string `json:"sha256"`
	BuiltIn bool   `json:"builtin,omitempty"` // the file is part of cidcheck, and File is no path
	Target  bool   `json:"target,omitempty"`  // the run covers the items whose File this is, even if there are none
}

// Ref identifies an item.
type Ref struct{ File, Key string }

// Setting is an option that the results depend on, such as {"steps", "4"}.
type Setting struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// Kind is the sort of question that an item answers.
type Kind string

// The kinds of item.
const (
	Check   Kind = "check"   // an assertion of a model
	Run     Kind = "run"     // a scenario of a model
	Rule    Kind = "rule"    // a rule of a policy, reported whether it holds or not
	Finding Kind = "finding" // reported only while it is broken: its going is an improvement
)

// Outcome is what was found.
type Outcome string

// The outcomes. Possible and Impossible are those of a Run.
const (
	Holds      Outcome = "holds"
	Violated   Outcome = "violated"
	Vacuous    Outcome = "vacuous"
	Possible   Outcome = "possible"
	Impossible Outcome = "impossible"
	Unknown    Outcome = "unknown"
	Broken     Outcome = "error" // the question could not be put
)

// Status is whether the outcome is acceptable. A known flaw or a waived finding is Violated, yet passes.
type Status string

// The statuses.
const (
	Pass      Status = "pass"
	Fail      Status = "fail"
	Undecided Status = "undecided"
)

// Today starts a finding that names one of today's offenders.
const Today = "today: "

// Item is one question with its answer.
type Item struct {
	// File and Key identify the item in a baseline. Key is unique within File, and survives
	// reordering and reformatting. File is one of the Inputs, or "" where a run has one subject.
	File string `json:"file,omitempty"`
	Key  string `json:"key"`

	Kind    Kind    `json:"kind"`
	Outcome Outcome `json:"outcome"`
	Status  Status  `json:"status"`
	Group   string  `json:"group,omitempty"`   // a heading to list it under; File if empty
	Title   string  `json:"title"`             // "ClearDataStaysInSwitzerland"
	About   string  `json:"about,omitempty"`   // what the rule demands, in its author's words
	Summary string  `json:"summary,omitempty"` // "counterexample in 3 steps", without the scope
	Scope   string  `json:"scope,omitempty"`   // "4 but 8 steps"

	// Bounds is the scope in numbers, such as {"Role": 4, "steps": 8}. A smaller one is a regression.
	Bounds map[string]int `json:"bounds,omitempty"`
	// Floors gives the lower ends of the scope, as "exactly" sets them. A greater one is a regression.
	Floors map[string]int `json:"floors,omitempty"`
	// Findings names each separate way in which the item is violated, such as "today: u1".
	// One that the baseline lacks is a regression.
	Findings []string `json:"findings,omitempty"`
	// Breaches counts the sentences with which Conclusion opens, where they tell every breach in the user's tables.
	Breaches int `json:"breaches,omitempty"`
	// Record is the question itself, and all else that a baseline holds a later answer to.
	Record *record.Record `json:"record,omitempty"`

	Location   Location  `json:"location,omitzero"`
	Seconds    float64   `json:"seconds"`
	Story      []Line    `json:"story,omitempty"`      // the steps of a trace or a derivation
	Conclusion []Line    `json:"conclusion,omitempty"` // what the story amounts to, or a core
	Notes      []string  `json:"notes,omitempty"`      // remarks on this answer
	Warnings   []Message `json:"warnings,omitempty"`   // about this answer alone, doubts included
	Witness    *Witness  `json:"witness,omitempty"`
	Graph      *Graph    `json:"graph,omitempty"`
	Tables     []Table   `json:"tables,omitempty"`

	// Audit is nil unless the item is a rule of an audit.
	Audit *Breaches `json:"-"`

	// ShowStates asks text for the witness's states even though there is a story.
	ShowStates bool `json:"-"`
	// View says how the witness is drawn.
	View View `json:"-"`
}

// Line is one step of a story, or one sentence about it.
type Line struct {
	Label    string   `json:"label,omitempty"` // the step's number
	Text     string   `json:"text"`
	Details  []string `json:"details,omitempty"` // such as what the step changed
	State    int      `json:"state,omitempty"`   // the state of the item's Witness that the step leads to
	Location Location `json:"location,omitzero"`

	// Operation is where the operation of a step is declared. Only the explorer shows it.
	Operation Location `json:"-"`
}

// Table is rows of text under a header.
type Table struct {
	Title  string     `json:"title,omitempty"`
	Header []string   `json:"header"`
	Rows   [][]string `json:"rows"`
}

// Graph is a picture of an item that has no Witness, such as the path from a user to two duties.
type Graph struct {
	Nodes []Node `json:"nodes"`
	Edges []Edge `json:"edges"`
}

// Node is a box in a Graph. Nodes of one Kind, such as "role", look alike.
type Node struct {
	ID     string `json:"id"`
	Label  string `json:"label"`
	Kind   string `json:"kind,omitempty"`
	Marked bool   `json:"marked,omitempty"`
}

// Edge is an arrow between two nodes, given by their IDs.
type Edge struct {
	From   string `json:"from"`
	To     string `json:"to"`
	Label  string `json:"label,omitempty"`
	Marked bool   `json:"marked,omitempty"`
}

// Heading is what the item is listed under.
func (it *Item) Heading() string { return cmp.Or(it.Group, it.File, it.Location.File) }

// HasWitness reports whether there is a state to show.
func (it *Item) HasWitness() bool { return it.Witness != nil && len(it.Witness.States) > 0 }

// Headline is the summary with its scope: a bounded answer names its bound.
func (it *Item) Headline() string {
	summary := cmp.Or(it.Summary, string(it.Outcome))
	if it.Scope == "" {
		return summary
	}
	return summary + ", scope " + it.Scope
}

// FindingsFirst returns the items by urgency, and otherwise in their order: errors, failures,
// undecided ones, accepted violations, the rest.
func (d *Document) FindingsFirst() []*Item {
	items := make([]*Item, len(d.Items))
	for i := range d.Items {
		items[i] = &d.Items[i]
	}
	rank := func(it *Item) int {
		switch {
		case it.Outcome == Broken:
			return 0
		case it.Status == Fail:
			return 1
		case it.Status == Undecided:
			return 2
		case it.Outcome == Violated || it.Outcome == Vacuous || it.fallsShortOfPass():
			return 3
		}
		return 4
	}
	slices.SortStableFunc(items, func(a, b *Item) int { return rank(a) - rank(b) })
	return items
}
