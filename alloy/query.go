package alloy

import (
	"context"
	"errors"
	"slices"

	"cidcheck/alloy/internal/lower"
	"cidcheck/alloy/internal/syntax"
	"cidcheck/internal/source"
	"cidcheck/relational"
	"cidcheck/scopes"
)

// Options change how a command is bounded. The zero value takes the command as it is written.
type Options struct {
	// Scope replaces the command's whole scope with these words. Its steps are ignored in a static model.
	Scope string
	// Profile adjusts the scope.
	Profile *scopes.Profile
	// Data fixes signatures and fields. If the scope gives no bitwidth, one is chosen to fit the data.
	Data *Data
}

// Query is one command as a relational problem.
type Query struct {
	Command *Command // nil for the facts alone
	// Problem has the model's constraints as Facts, and the run's body or the negated assertion as Goal.
	Problem  *relational.Problem
	Scope    scopes.Scope // after the options
	Resolved *scopes.Resolved
	Warnings source.Diagnostics // about this scope
	Sigs     []Sig
	Fields   []Field

	model *Model
	frame *lower.Frame
}

// Query builds the problem of one of the model's commands or, if c is nil, of its facts alone. The
// error is source.Diagnostics, a *DataError, a *limits.Error or the context's.
func (m *Model) Query(ctx context.Context, c *Command, options Options) (*Query, error) {
	q := &Query{Command: c, model: m}
	if c == nil {
		c = &Command{Kind: Run, Scope: scopes.Default(), Expect: NoExpect, checked: defaultCommand(m.Files[0])}
	}
	usage := lower.Survey(m.program, c.checked)
	q.Scope = c.Scope
	written := c.checked.Syntax.Scope
	if options.Scope != "" {
		var err error
		if written, err = parseScope(options.Scope); err != nil {
			return nil, err
		}
		if q.Scope, err = m.scope(written); err != nil {
			return nil, err
		}
		if !usage.Temporal {
			q.Scope.Steps = relational.Steps{}
		}
	}
	if options.Profile != nil {
		q.Scope = options.Profile.Apply(q.Scope, c.ExpectsInstance(), usage.Temporal)
	}
	request := lower.Request{Command: c.checked, Scope: q.Scope, Usage: usage, Data: (*lower.Data)(options.Data)}
	frame, err := lower.Build(ctx, m.program, &m.places, request)
	if err != nil {
		return nil, publicError(err, written, q.Scope)
	}
	q.frame, q.Problem, q.Resolved = frame, frame.Problem, frame.Resolved
	if q.Resolved.Bitwidth != scopes.DefaultBitwidth { // the data may have chosen it
		q.Scope.Bitwidth = q.Resolved.Bitwidth
	}
	q.Sigs, q.Fields = slices.Clone(m.Sigs), slices.Clone(m.Fields)
	for i, s := range m.program.Sigs {
		q.Sigs[i].Expr = frame.Sigs[s].Expr
	}
	for i, f := range m.program.Fields {
		q.Fields[i].Expr = frame.Fields[f]
	}
	q.warn(written, usage)
	return q, nil
}

// publicError gives a fault in a scope its place, and a fault in data its exported type.
func publicError(err error, written *syntax.Scope, scope scopes.Scope) error {
	var inScope *scopes.Error
	var inData *lower.DataError
	switch {
	case errors.As(err, &inScope):
		at := written.Span
		for i, entry := range scope.Sigs {
			if entry.Sig == inScope.Sig {
				at = written.Sigs[i].Sig.Span
			}
		}
		return source.Diagnostics{at.Errorf("%s", inScope.Message)}
	case errors.As(err, &inData):
		return (*DataError)(inData)
	}
	return err
}

// Predicates lowers the predicates of the user's files, in the order of their declaration. It leaves
// out those that call themselves or use a string that the query's universe lacks.
func (q *Query) Predicates(ctx context.Context) ([]Predicate, error) {
	var predicates []Predicate
	for _, f := range q.model.program.Funcs {
		if f.InLibrary || f.Result != nil {
			continue
		}
		params, body, err := q.frame.Predicate(ctx, f)
		if lower.IsModelError(err) {
			continue
		} else if err != nil {
			return nil, err
		}
		name := f.Syntax.Name
		predicates = append(predicates, Predicate{name.Text, f.Syntax.Doc, q.model.places.Place(name.Span), params, body})
	}
	return predicates, nil
}
