// Package privacy checks a system architecture against a data protection policy, with the languages and the three
// conformance relations of Ta and Eiza's DataProVe (PoPETs 2022).
//
// The answer is exact for the architecture as it is written: there is no scope. Names are folded to lower case.
// Errors about a file, and warnings, start with "file:line:column:".
package privacy

import (
	"embed"
	"io/fs"

	"cidcheck/internal/limits"
	"cidcheck/internal/record"
	"cidcheck/internal/source"
	"cidcheck/models/privacy/internal/arch"
	"cidcheck/models/privacy/internal/policy"
)

// The types that errors.As finds in this package's errors and warnings.
type (
	// Diagnostic is an error or a warning about a place in a file, with its code.
	Diagnostic = source.Diagnostic
	// Diagnostics is several of those as one error.
	Diagnostics = source.Diagnostics
	// LimitError says that the input is past a stated limit.
	LimitError = limits.Error
)

//go:embed starter
var starter embed.FS

// Starter returns a small banking example: policy.yaml and architecture.txt.
func Starter() fs.FS {
	files, _ := fs.Sub(starter, "starter") // fails only for a malformed path
	return files
}

// Policy says who may have, link, collect, use, store and be sent each data type, and how soon it is deleted.
type Policy struct{ policy *policy.Policy }

// ParsePolicy reads the YAML form or DataProVe's .pol form, in any common encoding. name is used in messages.
// errors.As finds a *Diagnostic in its error, and a *LimitError too if the file is past a limit.
func ParsePolicy(name string, data []byte) (*Policy, error) {
	file, err := source.Decode(name, data)
	if err != nil {
		return nil, err
	}
	p, err := policy.Read(file)
	if err != nil {
		return nil, err
	}
	return &Policy{p}, nil
}

// Warnings returns what is suspect in the policy by itself.
func (p *Policy) Warnings() []error { return p.policy.Warnings.Unwrap() }

// YAML returns the policy in the YAML form.
func (p *Policy) YAML() []byte { return p.policy.YAML() }

// Question says what a policy demands and what it allows, in the form that a baseline holds a later policy to.
type Question = record.Question

// Question returns that of the policy, with the doubts that its comments and those of an architecture accept.
func (p *Policy) Question(a *Architecture) Question {
	q := p.policy.Question()
	q.Subjects = record.Comments(p.policy.File, a.arch.File)
	return q
}

// DataTypes returns the data types, in the order of their declaration.
func (p *Policy) DataTypes() []string {
	names := make([]string, len(p.policy.Types))
	for i, t := range p.policy.Types {
		names[i] = t.Name()
	}
	return names
}

// Architecture is what the entities of a system do with data, and which has access to which.
type Architecture struct{ arch *arch.Architecture }

// ParseArchitecture reads DataProVe's text form or its .arch form, in any common encoding. name is used in messages.
// It fails as ParsePolicy does.
func ParseArchitecture(name string, data []byte) (*Architecture, error) {
	file, err := source.Decode(name, data)
	if err != nil {
		return nil, err
	}
	a, err := arch.Read(file)
	if err != nil {
		return nil, err
	}
	return &Architecture{a}, nil
}

// Place is a position in an input. Lines and columns count from 1; the zero Place is nowhere.
type Place struct {
	File         string
	Line, Column int
}

// Action is one action of an architecture.
type Action struct {
	Verb    string // own, receive, create, calculate, store or delete
	Entity  string
	Data    string
	Source  string // what Data is calculated from, or ""
	Consent bool   // Data is a consent
	Text    string // the line as it was written
	Place   Place
}

// Access gives From all that To holds.
type Access struct {
	From, To string
	Place    Place
}

// Actions returns the actions in the file's order.
func (a *Architecture) Actions() []Action { return exportActions(a.arch.Actions) }

// Access returns the access relation in the file's order.
func (a *Architecture) Access() []Access {
	all := make([]Access, len(a.arch.Access))
	for i, access := range a.arch.Access {
		all[i] = Access{access.From, access.To, Place(access.Place)}
	}
	return all
}

func exportActions(actions []*arch.Action) []Action {
	all := make([]Action, len(actions))
	for i, a := range actions {
		all[i] = Action{
			Verb: string(a.Verb), Entity: a.Entity, Data: a.Data.Text, Consent: a.Data.IsConsent(),
			Text: a.Text, Place: Place(a.Place),
		}
		if a.Source != nil {
			all[i].Source = a.Source.Text
		}
	}
	return all
}
