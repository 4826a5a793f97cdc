package alloy

import (
	"context"
	"errors"
	"io/fs"

	"cidcheck/internal/source"
	"cidcheck/relational"
	"cidcheck/scopes"
)

var errPending = errors.New("the Alloy front end is not complete")

// Load reads a file and the modules that it opens. The error is source.Diagnostics.
func Load(path string) (*Model, error) { return nil, errPending }

// LoadBytes is Load for text that is already read. It finds modules relative to name.
func LoadBytes(name string, data []byte) (*Model, error) { return nil, errPending }

// LoadFS is Load within fsys. In messages the files are named prefix + their path, as in "finma/" + "access.als".
func LoadFS(fsys fs.FS, path, prefix string) (*Model, error) { return nil, errPending }

// CheckScope reports a syntax error in text that is meant for Options.Scope.
func CheckScope(text string) error { return errPending }

// Options change how a command is bounded. The zero value takes the command as it is written.
type Options struct {
	// Scope replaces the command's whole scope with these words. Its steps are ignored in a static model.
	Scope string
	// Profile adjusts the scope.
	Profile *scopes.Profile
	// Data fixes signatures and fields.
	Data *Data
}

// Query is one command as a relational problem.
type Query struct {
	Command *Command
	// Problem has the model's constraints as Facts, and the run's body or the negated assertion as Goal.
	Problem  *relational.Problem
	Scope    scopes.Scope // after the options
	Resolved *scopes.Resolved
	Warnings source.Diagnostics // about this scope
	Sigs     []Sig
	Fields   []Field
}

// Query builds the problem of one of the model's commands. The error is source.Diagnostics, a
// *DataError, a *limits.Error or the context's.
func (m *Model) Query(ctx context.Context, c *Command, options Options) (*Query, error) {
	return nil, errPending
}

// AtomNames gives each atom of the universe, by its index, the name to show in an instance: after
// its most specific signature and numbered from 0, as in "Role$0", and in its order if it has one.
// Known atoms keep their names, strings are in quotes, and integers are decimal.
func (q *Query) AtomNames(in *relational.Instance) []string { return nil }

// Term is a lowered expression: exactly one of its fields has a Node.
type Term struct {
	Formula relational.Formula
	Int     relational.Int
	Expr    relational.Expr
}

// Term reads an expression for evaluation in an instance of the query. Besides the model's names it
// may use those of AtomNames, and those of the skolems with or without a leading $; both become
// constants. The error is as for Model.Query.
func (q *Query) Term(ctx context.Context, text string, in *relational.Instance) (Term, error) {
	return Term{}, errPending
}

// Predicates lowers the predicates of the user's files, in the order of their declaration. It leaves
// out those that call themselves or use a string that the query's universe lacks.
func (q *Query) Predicates(ctx context.Context) ([]Predicate, error) { return nil, errPending }
