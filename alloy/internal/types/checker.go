package types

import (
	"errors"
	"slices"

	"cidcheck/alloy/internal/syntax"
	"cidcheck/internal/limits"
	"cidcheck/internal/source"
)

// checker holds the state of one check. Only that of Check may write to the Program.
type checker struct {
	*Program
	notes    *notes // nil unless the check is for an Index
	draft    *draft // nil unless the check goes on in spite of errors
	messages source.Collector
	places   syntax.Places
	files    map[string]*source.File // those that messages are about, by name
	failures int                     // the errors so far, repeats included
	limit    error
	quiet    int // above 0 while a meaning is only being tried
	extra    func(string) *Var

	work, maxWork, maxArity, maxDepth int
}

var (
	ambiguousName  = source.NewCode("ambiguous-name", "a name has several meanings, and nothing picks one")
	badDeclaration = source.NewCode("bad-declaration", "a signature, field or open is not allowed as it is declared")
	typeError      = source.NewCode("type-error", "an expression is not of a kind or type that its place allows")

	// Recursion is the code for a macro here, for a function when it is lowered, and for a module when it is loaded.
	Recursion = source.NewCode("recursion", "a macro calls itself, a module opens itself, or a call cannot be unfolded")
)

// errStop ends checking early, once the reason is recorded.
var errStop = errors.New("stop")

func newChecker(p *Program) *checker {
	c := &checker{
		Program: p, files: map[string]*source.File{},
		maxWork: limits.Expansion.Value(), maxArity: limits.Arity.Value(), maxDepth: limits.Nesting.Value(),
	}
	c.messages.CompareFiles = func(a, b string) int { return c.fileOrder(a) - c.fileOrder(b) }
	return c
}

// fileOrder puts the messages of the main file first, and then those of the modules as they were opened.
func (c *checker) fileOrder(name string) int {
	return slices.IndexFunc(c.modules, func(m *module) bool { return m.File.Name == name })
}

// run calls check, which may end early with errStop.
func (c *checker) run(check func()) {
	defer func() {
		if r := recover(); r != nil && r != errStop { //nolint:errorlint // it is never wrapped
			panic(r)
		}
	}()
	check()
}

// diagnostic makes a message without its line of text. Most messages are dropped as repeats, since a
// module's instances and a macro's uses share their text, so withLines adds the lines at the end.
func (c *checker) diagnostic(at syntax.Span, format string, args ...any) *source.Diagnostic {
	c.files[at.File.Name] = at.File
	return source.Errorf(c.places.Place(at), format, args...)
}

func (c *checker) withLines(messages source.Diagnostics) source.Diagnostics {
	for _, d := range messages {
		d.Source = c.files[d.File].Line(d.Line)
	}
	return messages
}

// fail reports an error, and returns the expression that stands for it.
func (c *checker) fail(code source.Code, at syntax.Span, format string, args ...any) *Expr {
	return c.failHint(code, at, "", format, args...)
}

func (c *checker) failHint(code source.Code, at syntax.Span, hint, format string, args ...any) *Expr {
	if c.draft != nil {
		if code == source.UnknownName {
			c.draft.countUnknownName()
		}
		if c.messages.Full() || c.draft.mayFollowFromDamage(code, at) {
			return bad(at)
		}
	}

	if c.quiet == 0 {
		c.failures++
		c.messages.Add(c.diagnostic(at, format, args...).WithCode(code).WithHint(hint))
		if c.messages.Full() && c.draft == nil {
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
	if faults, failed := errors.AsType[source.Diagnostics](c.messages.Err()); failed {
		return c.withLines(faults)
	}
	return c.limit
}

// spend counts work, which macros and overloading can make exponential.
func (c *checker) spend(at syntax.Span, amount int) {
	c.work += amount
	if c.work > c.maxWork {
		c.exceed(at, limits.Expansion)
	}
}

func bad(at syntax.Span) *Expr { return &Expr{Op: opBad, Span: at, At: at.Start} }

func isBad(e *Expr) bool { return e.Op == opBad }
