// Package lower turns a checked Alloy command into a relational problem.
package lower

import (
	"context"
	"errors"
	"slices"

	"cidcheck/alloy/internal/syntax"
	"cidcheck/alloy/internal/types"
	"cidcheck/internal/limits"
	"cidcheck/internal/source"
	"cidcheck/relational"
	"cidcheck/scopes"
)

// Frame says what a program's names stand for in one problem. It never changes after Build.
type Frame struct {
	Problem  *relational.Problem
	Resolved *scopes.Resolved
	Sigs     map[*types.Sig]*SigValue
	Fields   map[*types.Field]relational.Expr
	Orders   []Order

	program    *types.Program
	places     *Places
	univ, iden relational.Expr
	// steady says that no atom comes or goes, so that every value lies within univ.
	steady bool
}

// SigValue is a signature in a problem.
type SigValue struct {
	Expr         relational.Expr
	Relation     *relational.Relation // nil where Expr is made of other signatures
	Lower, Upper relational.TupleSet
	Scope        *scopes.Bound // nil for built-in and subset signatures
}

func (v *SigValue) fixed() bool { return v.Lower.Len() == v.Upper.Len() }

// Order is the fact of an instance of util/ordering.
type Order struct{ First, Next *relational.Relation }

// Request is a command with what bounds it.
type Request struct {
	Command *types.Command
	Scope   scopes.Scope
	Usage   *Usage
	Data    *Data
}

// Build lowers a command.
func Build(ctx context.Context, program *types.Program, places *Places, request Request) (*Frame, error) {
	known, err := bindData(program, request.Data)
	if err != nil {
		return nil, err
	}
	if request.Data != nil && request.Scope.Bitwidth == scopes.Unset {
		request.Scope.Bitwidth = known.bitwidth(request.Usage)
	}
	resolved, err := scopes.Resolve(request.Scope, scopes.Model{
		Sigs:     known.scopeSigs(),
		Strings:  slices.Concat(request.Usage.Strings, known.strings),
		Temporal: request.Usage.Temporal,
	})
	if err != nil {
		return nil, err
	}
	frame := &Frame{
		Problem:  &relational.Problem{Bounds: relational.NewBounds(resolved.Universe), Steps: resolved.Steps},
		Resolved: resolved,
		Sigs:     map[*types.Sig]*SigValue{},
		Fields:   map[*types.Field]relational.Expr{},
		program:  program,
		places:   places,
	}
	err = frame.lowering(ctx, func(l *lowerer) {
		l.known = known
		l.declareSigs()
		l.declareFields()
		l.constrainFields()
		l.addFacts()
		l.Problem.Goal = l.goal(request.Command)
	})
	if err != nil {
		return nil, err
	}
	return frame, nil
}

// Term lowers an expression, given values for its free variables.
func (f *Frame) Term(ctx context.Context, e *types.Expr, values map[*types.Var]relational.Expr) (node *relational.Node, err error) {
	err = f.lowering(ctx, func(l *lowerer) {
		for v, value := range values {
			l.values[v] = value.Node
		}
		node = l.lower(e)
	})
	return node, err
}

// Predicate lowers a predicate over fresh variables.
func (f *Frame) Predicate(ctx context.Context, pred *types.Func) (params []relational.Decl, body relational.Formula, err error) {
	err = f.lowering(ctx, func(l *lowerer) { params, body = l.open(pred) })
	return params, body, err
}

// lowerer holds the state of one pass over expressions.
type lowerer struct {
	*Frame
	ctx   context.Context
	known *knownData

	values  map[*types.Var]*relational.Node // as there is no recursion, a variable has one value at a time
	shared  map[shape]*relational.Node
	calls   map[callKey]*relational.Node
	lists   map[argList]int
	calling map[*types.Func]bool

	terms, maxTerms int
	nextPoll        int // the value of terms at which to look at the context again
	depth, maxDepth int
	cells           int // atoms in the upper bounds so far
}

// failure unwinds the lowerer.
type failure struct{ err error }

// depthPerNesting allows for calls, each of which may nest as deeply as the parser permits.
const depthPerNesting = 10

func (f *Frame) lowering(ctx context.Context, work func(*lowerer)) (err error) {
	defer func() {
		if r := recover(); r != nil {
			failed, expected := r.(failure)
			if !expected {
				panic(r)
			}
			err = failed.err
		}
	}()
	l := &lowerer{
		Frame: f, ctx: ctx,
		values: map[*types.Var]*relational.Node{}, shared: map[shape]*relational.Node{},
		calls: map[callKey]*relational.Node{}, lists: map[argList]int{}, calling: map[*types.Func]bool{},
		maxTerms: limits.Expansion.Value(), maxDepth: depthPerNesting * limits.Nesting.Value(),
	}
	l.check(ctx.Err())
	work(l)
	return nil
}

func (l *lowerer) check(err error) {
	if err != nil {
		panic(failure{err})
	}
}

func (l *lowerer) fail(at syntax.Span, format string, args ...any) {
	l.check(source.Diagnostics{at.Errorf(format, args...)})
}

// IsModelError tells a fault in the model from a limit or a cancellation.
func IsModelError(err error) bool {
	var diagnostic *source.Diagnostic
	return errors.As(err, &diagnostic)
}

func (l *lowerer) addFact(f relational.Formula, origin *relational.Origin) {
	l.Problem.Facts = append(l.Problem.Facts, f.From(origin))
}

// addInvariant adds a constraint that a declaration implies for every state.
func (l *lowerer) addInvariant(f relational.Formula, at syntax.Span, text string) {
	origin := l.places.Origin(at)
	origin.Text, origin.Implicit = text, true
	l.addFact(invariant(f), origin)
}

func invariant(f relational.Formula) relational.Formula {
	if f.Changes() {
		return f.Always()
	}
	return f
}

func (l *lowerer) addFacts() {
	for _, s := range l.program.Sigs {
		if s.Fact == nil {
			continue
		}
		origin := l.paragraph("fact", s.Sig.Name, "", s.Fact)
		origin.Implicit = s.InLibrary || s.Meta
		fact := l.forEach(s, func(relational.Expr) relational.Formula { return l.body(s.Fact) })
		l.addFact(invariant(fact), origin)
	}
	for _, fact := range l.program.Facts {
		l.addFact(l.body(fact.Body), l.paragraph("fact", fact.Syntax.Name, fact.Syntax.Doc, fact.Body))
	}
}

func (l *lowerer) paragraph(kind string, name syntax.Ident, doc string, body *types.Expr) *relational.Origin {
	origin := l.places.Origin(name.Span)
	origin.Kind, origin.Name, origin.Doc, origin.Text = kind, name.Text, doc, body.Span.Text()
	return origin
}

// body lowers the formula of a paragraph, so that each of its conjuncts has an origin.
func (l *lowerer) body(e *types.Expr) relational.Formula {
	if e.Op == syntax.And {
		return l.formula(e)
	}
	return l.located(e)
}

func (l *lowerer) goal(c *types.Command) relational.Formula {
	if c.Func != nil {
		params, body := l.open(c.Func)
		if len(params) == 0 {
			return body
		}
		return relational.Exists(body, params...).From(l.places.Origin(c.Syntax.Target.Span))
	}
	name, doc, body := syntax.Ident{Text: c.Syntax.Label, Span: c.Syntax.Span}, c.Syntax.Doc, c.Body
	if c.Assert != nil {
		name, doc, body = c.Assert.Syntax.Name, c.Assert.Syntax.Doc, c.Assert.Body
	}
	if c.Syntax.Check {
		return l.body(body).From(l.paragraph("assert", name, doc, body)).Not()
	}
	return l.body(body).From(l.paragraph("pred", name, doc, body))
}

// open lowers a predicate or function as "run" does: with its declarations in force.
func (l *lowerer) open(f *types.Func) ([]relational.Decl, relational.Formula) {
	params, guards := l.declare(f.Decls)
	args := make([]*relational.Node, len(params))
	for i, param := range params {
		args[i] = param.Var.Node
	}
	result := l.call(f, args, f.Syntax.Name.Span)
	if f.Result == nil {
		return params, and(append(guards, relational.Formula{Node: result}))
	}
	value := l.asSet(result)
	guards = append(guards, l.conforms(value, f.Result))
	if f.Result.Op != syntax.Bound && value.Arity() == 1 {
		guards = append(guards, value.One())
	}
	return params, and(guards).From(l.places.Origin(f.Result.Span))
}

func and(fs []relational.Formula) relational.Formula {
	if len(fs) == 1 {
		return fs[0]
	}
	return relational.And(fs...)
}
