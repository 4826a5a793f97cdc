package types

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"cidcheck/alloy/internal/syntax"
	"cidcheck/internal/limits"
	"cidcheck/internal/source"
)

// Check links the main unit with all that it opens, and checks them. The error is
// source.Diagnostics, or that of syntax.Span.Exceeds.
func Check(main *Unit) (*Program, error) {
	c := newChecker(&Program{})
	c.run(func() {
		c.declareBuiltins()
		// After a fault in the modules or the hierarchy, further messages would mislead.
		for _, phase := range []func(){func() { c.link(main) }, c.declareSigs} {
			if phase(); len(c.errors) > 0 {
				return
			}
		}
		if c.declareFields() {
			c.checkBodies()
		}
		if len(c.errors) == 0 {
			c.warn()
		}
	})
	if err := c.err(); err != nil {
		return nil, err
	}
	c.Warnings = c.sorted(c.Warnings)
	return c.Program, nil
}

// CheckExpr checks an expression as if it stood in the main module. The function extra gives the
// variable for a name that the model does not have, or nil.
func (p *Program) CheckExpr(e *syntax.Expr, extra func(name string) *Var) (*Expr, error) {
	c := newChecker(p)
	c.extra = extra
	var checked *Expr
	c.run(func() {
		checked = c.in(p.modules[0]).expr(e)
		checked = c.settle(c.value(checked), checked.Type)
	})
	if err := c.err(); err != nil {
		return nil, err
	}
	return checked, nil
}

// SetType is the type of a relation whose columns lie in the given signatures.
func SetType(rows [][]*Sig, arity int) Type {
	t := Type{Rows: []Row{make(Row, arity)}}
	for _, r := range rows {
		t.add(r)
	}
	return t
}

type checker struct {
	*Program
	errors   source.Diagnostics
	limit    error
	reported map[report]bool
	quiet    int // above 0 while a meaning is only being tried
	extra    func(string) *Var

	work, maxWork, maxArity, maxDepth int
}

type report struct {
	span    syntax.Span
	message string
}

// errStop ends checking early, once the reason is recorded.
var errStop = errors.New("stop")

func newChecker(p *Program) *checker {
	return &checker{
		Program: p, reported: map[report]bool{},
		maxWork: limits.Expansion.Value(), maxArity: limits.Arity.Value(), maxDepth: limits.Nesting.Value(),
	}
}

func (c *checker) run(check func()) {
	defer func() {
		if r := recover(); r != nil && r != errStop { //nolint:errorlint // it is never wrapped
			panic(r)
		}
	}()
	check()
}

// diagnostic returns nil for a repeat, as a module's instances and a macro's uses share their text.
func (c *checker) diagnostic(at syntax.Span, format string, args ...any) *source.Diagnostic {
	key := report{at, fmt.Sprintf(format, args...)}
	if c.reported[key] {
		return nil
	}
	c.reported[key] = true
	return at.Errorf("%s", key.message)
}

// fail reports an error, and returns the expression that stands for it.
func (c *checker) fail(at syntax.Span, format string, args ...any) *Expr {
	return c.failHint(at, "", format, args...)
}

func (c *checker) failHint(at syntax.Span, hint, format string, args ...any) *Expr {
	if c.quiet == 0 {
		if d := c.diagnostic(at, format, args...); d != nil {
			d.Hint = hint
			c.errors = append(c.errors, d)
		}
		if len(c.errors) >= syntax.MaxErrors {
			panic(errStop)
		}
	}
	return bad(at)
}

func (c *checker) exceed(at syntax.Span, limit limits.Limit) {
	c.limit = at.Exceeds(limit)
	panic(errStop)
}

func (c *checker) err() error {
	if len(c.errors) > 0 {
		return c.sorted(c.errors)
	}
	return c.limit
}

// spend counts work, which macros and overloading can make exponential.
func (c *checker) spend(at syntax.Span, amount int) {
	if c.work += amount; c.work > c.maxWork {
		c.exceed(at, limits.Expansion)
	}
}

func bad(at syntax.Span) *Expr { return &Expr{Op: opBad, Span: at, At: at.Start} }

func isBad(e *Expr) bool { return e.Op == opBad }

// sorted puts messages in the order of the files, and of the text in each.
func (c *checker) sorted(ds source.Diagnostics) source.Diagnostics {
	rank := map[string]int{}
	for i, m := range slices.Backward(c.modules) {
		rank[m.File.Name] = i
	}
	slices.SortStableFunc(ds, func(a, b *source.Diagnostic) int {
		return cmp.Or(rank[a.File]-rank[b.File], a.Line-b.Line, a.Column-b.Column)
	})
	return ds
}

func (c *checker) checkBodies() {
	for _, f := range c.Funcs {
		c.checkFunc(f)
	}
	for _, s := range c.Sigs {
		if s.Sig.Fact != nil {
			scope := c.inSig(s)
			s.Fact = c.formula(scope.expr(s.Sig.Fact))
		}
	}
	for _, m := range c.modules {
		for _, fact := range m.Facts {
			c.Facts = append(c.Facts, &Paragraph{fact, c.formula(c.in(m).expr(fact.Body)), m})
		}
		for _, a := range m.assertList {
			a.Body = c.formula(c.in(m).expr(a.Syntax.Body))
		}
	}
	for _, command := range c.modules[0].Commands {
		c.Commands = append(c.Commands, c.checkCommand(command))
	}
}

func (c *checker) declareFunc(f *Func) {
	scope := c.in(f.module)
	scope.noCalls = true
	f.Decls = scope.decls(f.Syntax.Params)
	for _, d := range f.Decls {
		for _, v := range d.Vars {
			if slices.ContainsFunc(f.Params, func(o *Var) bool { return o.Text == v.Text }) {
				c.fail(v.Span, "parameter %s is declared twice", v.Text)
			}
			if f.Params = append(f.Params, v); len(f.Params) > c.maxDepth {
				c.exceed(v.Span, limits.Nesting)
			}
		}
	}
	if f.Syntax.Result != nil {
		f.Result = c.set(scope.expr(f.Syntax.Result))
	}
	f.state = visited
}

// faulty tells whether an error was reported in the function's header.
func (f *Func) faulty() bool {
	return f.Result != nil && isBad(f.Result) || slices.ContainsFunc(f.Decls, func(d *Decl) bool { return isBad(d.Bound) })
}

func (c *checker) checkFunc(f *Func) {
	scope := c.in(f.module)
	for _, v := range f.Params {
		scope.bindVar(v)
	}
	body := scope.expr(f.Syntax.Body)
	if f.Result == nil {
		f.Body = c.formula(body)
		return
	}
	if isBad(f.Result) {
		f.Body = c.needSet(body)
		return
	}
	// The declared result only breaks a tie: a body may lie outside it.
	if f.Body = c.try(body, body.Type.sets()); isBad(f.Body) || !f.Body.Type.isSet() {
		f.Body = c.settle(c.needSet(body), f.Result.Type)
	}
	if !isBad(f.Body) && f.Body.Type.Arity() != f.Result.Type.Arity() {
		c.fail(f.Body.Span, "%s is declared to give %s, but its body has type %s, of another arity",
			f.Syntax.Name.Text, f.Result.Type, f.Body.Type)
	}
}

func (c *checker) checkCommand(command *syntax.Command) *Command {
	main := c.modules[0]
	checked := &Command{Syntax: command}
	for _, entry := range command.Scope.Sigs {
		c.sigNamed(main, entry.Sig)
	}
	if command.Body != nil {
		checked.Body = c.formula(c.in(main).expr(command.Body))
		return checked
	}
	name := command.Target
	funcs := lookup(main, name.Text, true, funcsOf)
	asserts := lookup(main, name.Text, true, assertsOf)
	switch {
	case command.Check && len(asserts) == 1:
		checked.Assert = asserts[0]
	case !command.Check && len(funcs) == 1:
		checked.Func = funcs[0]
	case command.Check && len(asserts) > 1, !command.Check && len(funcs) > 1:
		c.fail(name.Span, "%s is ambiguous: it is declared more than once", name.Text)
	case len(funcs) > 0:
		c.failHint(name.Span, "write run "+name.Text+", or check { "+name.Text+" }", "check needs an assertion, and %s is not one", name.Text)
	case len(asserts) > 0:
		c.failHint(name.Span, "write check "+name.Text, "run needs a predicate or function, and %s is an assertion", name.Text)
	case command.Check:
		c.failHint(name.Span, source.DidYouMean(name.Text, main.names(assertNames)), "there is no assertion named %s", name.Text)
	default:
		c.failHint(name.Span, source.DidYouMean(name.Text, main.names(funcNames)), "there is no predicate or function named %s", name.Text)
	}
	return checked
}

// SigNamed finds a signature as the main module would. The error is source.Diagnostics.
func (p *Program) SigNamed(name syntax.Ident) (*Sig, error) {
	c := newChecker(p)
	if s := c.sigNamed(p.modules[0], name); s != nil {
		return s, nil
	}
	return nil, c.errors
}
