// Package alloy reads models in the Alloy 6 language, and those written for Alloy 4 and 5, and turns
// their commands into relational problems.
//
// Load a Model, pick one of its Commands, build a Query, and give Query.Problem to package finder.
// A Model and a Query never change, and are safe for concurrent use.
//
// A tool that works on the text finds tokens and comments in [Model.Syntax], and what each name means
// in [Model.Index]. [LoadDraft] and [Complete] serve an editor, whose text is unsaved and may have errors.
package alloy

import (
	"cidcheck/alloy/internal/syntax"
	"cidcheck/alloy/internal/types"
	"cidcheck/internal/source"
	"cidcheck/scopes"
)

// Model is a file and the modules that it opens, parsed and type-checked.
type Model struct {
	// Files are the user's files, the main one first. The built-in util modules are left out.
	Files []*File
	// Syntax has the parse of each of Files.
	Syntax []*Syntax
	// Warnings include the note that a file was read as Alloy 4 or 5, and the doubts that the text alone raises.
	Warnings Diagnostics
	// Commands are the main file's. A file without any gets "run Default {}", marked Implicit.
	Commands []*Command
	// Sigs are the signatures of all modules, parents first. Their Expr is set only in a Query.
	Sigs []Sig
	// Fields are the fields of all signatures. Their Expr is set only in a Query.
	Fields []Field

	program *types.Program
	index   func() *Index
	legacy  bool // some file is in Alloy 4 or 5
	places  syntax.Places

	labels     func() map[string]string
	factsPrint func() (digest string, reads []string)

	accepted map[string][]source.Accepted // the doubts that comments accept, by the name of the file
}

// Kind tells a run from a check.
type Kind string

// The kinds of command.
const (
	Run   Kind = "run"
	Check Kind = "check"
)

// NoExpect is the Expect of a command without "expect".
const NoExpect = -1

// Command is a run or a check.
type Command struct {
	Index    int // from 0
	Kind     Kind
	Name     string       // the label, else the predicate or assertion, else as in "run$1"
	Scope    scopes.Scope // as written; its String is as in "4 but 8 steps"
	Expect   int          // 0, 1 or NoExpect
	Place    Place
	Span     Span   // from its label or keyword to the end of its scope and expect
	Doc      string // the comment above the command, else TargetDoc
	Implicit bool   // the default command of a file that has none

	// TargetDoc and TargetPlace describe the assertion or predicate that the command names, if any.
	TargetDoc   string
	TargetPlace Place

	checked *types.Command
}

// ExpectsInstance tells whether finding an instance is the outcome that passes.
func (c *Command) ExpectsInstance() bool {
	return c.Expect == 1 || c.Expect == NoExpect && c.Kind == Run
}
