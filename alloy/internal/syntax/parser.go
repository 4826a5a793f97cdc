package syntax

import (
	"slices"
	"strconv"
	"strings"

	"cidcheck/internal/limits"
	"cidcheck/internal/source"
)

// MaxErrors is the number of errors after which reading stops.
const MaxErrors = 20

// Parse reads a file as Alloy 6, or else as Alloy 4 or 5 if it declares a name that only those
// allow. The error is source.Diagnostics, or that of Span.Exceeds.
func Parse(file *source.File) (*Module, error) {
	text, fault := alloyText(file)
	if fault != nil {
		return nil, source.Diagnostics{fault}
	}
	modern := newParser(file, text, false)
	if modern.file(); modern.err() == nil {
		return modern.module, nil
	}
	if modern.limit != nil || modern.module.HasVar {
		return nil, modern.err()
	}
	legacy := newParser(file, text, true)
	switch legacy.file(); {
	case legacy.module.Legacy == nil:
	case legacy.err() == nil:
		return legacy.module, nil
	case legacy.firstError > modern.firstError:
		return nil, legacy.err()
	}
	return nil, modern.err()
}

// ParseLegacy reads a file as Alloy 4 or 5.
func ParseLegacy(file *source.File) (*Module, error) {
	text, fault := alloyText(file)
	if fault != nil {
		return nil, source.Diagnostics{fault}
	}
	p := newParser(file, text, true)
	if p.file(); p.err() != nil {
		return nil, p.err()
	}
	return p.module, nil
}

// ParseExpr reads a file that holds one expression, or several formulas.
func ParseExpr(file *source.File, legacy bool) (*Expr, error) {
	p := newParser(file, file.Text, legacy)
	var e *Expr
	if !p.attempt(func() {
		parts := []*Expr{p.expr()}
		for p.token.kind != tokenEOF {
			parts = append(parts, p.expr())
		}
		e = conjunction(p.from(0), parts)
	}) {
		return nil, p.err()
	}
	return e, nil
}

// ParseScope reads a file that holds the words after "for", with or without that keyword.
func ParseScope(file *source.File) (*Scope, error) {
	p := newParser(file, file.Text, false)
	var scope *Scope
	if !p.attempt(func() {
		p.accept("for")
		if scope = p.scope(); p.token.kind != tokenEOF {
			p.unexpected("the end of the scope")
		}
	}) {
		return nil, p.err()
	}
	return scope, nil
}

type parser struct {
	lexer    lexer
	token    token // the next one to be consumed
	previous token
	module   *Module

	errors     source.Diagnostics
	firstError int // its offset
	limit      error

	depth, maxDepth int
	terms, maxTerms int
	binderEnd       int // where the latest quantifier or let ended
	pastHeader      bool
}

// bailout unwinds the parser to the enclosing attempt.
type bailout struct{}

func newParser(file *source.File, text string, legacy bool) *parser {
	p := &parser{
		lexer:    lexer{text: text, legacy: legacy},
		module:   &Module{File: file},
		maxDepth: limits.Nesting.Value(),
		maxTerms: limits.Expansion.Value(),
	}
	p.token = p.lexer.next()
	return p
}

// attempt runs parse and tells whether it got through without an error.
func (p *parser) attempt(parse func()) (ok bool) {
	defer func() {
		if r := recover(); r != nil {
			if _, expected := r.(bailout); !expected {
				panic(r)
			}
			p.depth = 0
		}
	}()
	parse()
	return true
}

func (p *parser) fail(offset int, hint, format string, args ...any) {
	d := p.module.File.Errorf(offset, format, args...)
	d.Hint = hint
	if len(p.errors) == 0 {
		p.firstError = offset
	}
	p.errors = append(p.errors, d)
	panic(bailout{})
}

// exceed gives up on the rest of the text.
func (p *parser) exceed(limit limits.Limit) {
	if len(p.errors) == 0 {
		p.firstError, p.limit = p.token.start, Span{p.module.File, p.token.start, p.token.end}.Exceeds(limit)
	}
	p.lexer.offset = len(p.lexer.text)
	p.token = p.lexer.next()
	panic(bailout{})
}

func (p *parser) err() error {
	if len(p.errors) > 0 {
		return p.errors
	}
	return p.limit
}

func (p *parser) unexpected(wanted string) {
	t := p.token
	switch t.kind {
	case tokenInvalid:
		p.fail(t.start, "", "%s", t.text)
	case tokenEOF:
		p.fail(max(p.previous.end-1, 0), "", "expected %s, but the text ends here", wanted)
	}
	hint := ""
	switch {
	case p.is("'"):
		hint = "in Alloy 6 a prime means the next state and cannot be part of a name"
	case t.kind == tokenSymbol && wanted == "a name" && startsName(rune(p.lexer.text[t.start])):
		hint = p.lexer.text[t.start:t.end] + " is a reserved word"
	}
	p.fail(t.start, hint, "expected %s, found %q", wanted, p.lexer.text[t.start:t.end])
}

func (p *parser) advance() token {
	p.previous, p.token = p.token, p.lexer.next()
	if p.terms++; p.terms > p.maxTerms {
		p.exceed(limits.Expansion)
	}
	if t := p.previous; p.lexer.legacy && p.module.Legacy == nil && t.is("disj") && t.end-t.start > len(t.text) {
		p.module.Legacy = &Ident{"disjoint", p.from(t.start)}
	}
	return p.previous
}

// peek is the token after the next one.
func (p *parser) peek() token {
	ahead := p.lexer
	return ahead.next()
}

func (t token) is(symbol string) bool { return t.kind == tokenSymbol && t.text == symbol }

func (p *parser) is(symbol string) bool { return p.token.is(symbol) }

func (p *parser) isAny(symbols ...string) bool {
	return p.token.kind == tokenSymbol && slices.Contains(symbols, p.token.text)
}

func (p *parser) accept(symbol string) bool {
	if !p.is(symbol) {
		return false
	}
	p.advance()
	return true
}

func (p *parser) expect(symbol string) {
	if !p.accept(symbol) {
		p.unexpected(strconv.Quote(symbol))
	}
}

// from spans from start to the end of the token consumed last.
func (p *parser) from(start int) Span { return Span{p.module.File, start, p.previous.end} }

func (p *parser) doc() string {
	return docComment(p.lexer.text[p.previous.end:p.token.start], p.previous.end == 0)
}

func (p *parser) nest() {
	if p.depth++; p.depth > p.maxDepth {
		p.exceed(limits.Nesting)
	}
}

// name reads a name that may be qualified.
func (p *parser) name() Ident {
	start := p.token.start
	var parts []string
	if p.isAny("this", "seq") && p.peek().is("/") {
		parts = append(parts, p.advance().text)
		p.advance()
		if parts[0] == "seq" && p.accept("Int") {
			return Ident{"seq/Int", p.from(start)}
		}
	}
	for {
		if p.token.kind != tokenName {
			p.unexpected("a name")
		}
		word := p.advance().text
		p.module.HasDollar = p.module.HasDollar || strings.Contains(word, "$")
		if !p.accept("/") {
			if parts != nil {
				word = strings.Join(append(parts, word), "/")
			}
			return Ident{word, p.from(start)}
		}
		if p.token.kind == tokenNumber {
			p.fail(p.previous.start, "write div[a, b]", "/ does not divide")
		}
		parts = append(parts, word)
	}
}

// newName reads a name that is being declared.
func (p *parser) newName() Ident {
	name := p.name()
	if i := strings.IndexAny(name.Text, "/$"); i >= 0 {
		p.fail(name.Span.Start, "", "a declared name cannot contain %c", name.Text[i])
	}
	if p.module.Legacy == nil && (strings.Contains(name.Text, "'") || IsTemporalKeyword(name.Text)) {
		p.module.Legacy = &name
	}
	return name
}

func (p *parser) newNames() []Ident {
	names := []Ident{p.newName()}
	for p.accept(",") {
		names = append(names, p.newName())
	}
	return names
}

// sigName reads the name of a signature, which may be a built-in one.
func (p *parser) sigName() Ident {
	if p.isAny("univ", "Int", "String", "none") {
		t := p.advance()
		return Ident{t.text, p.from(t.start)}
	}
	return p.name()
}

func (p *parser) number() int {
	if p.token.kind != tokenNumber {
		p.unexpected("a number")
	}
	t := p.advance()
	digits, base := strings.ReplaceAll(t.text, "_", ""), 10
	if rest, ok := strings.CutPrefix(digits, "0x"); ok {
		digits, base = rest, 16
	} else if rest, ok := strings.CutPrefix(digits, "0b"); ok {
		digits, base = rest, 2
	}
	n, err := strconv.ParseUint(digits, base, 31)
	if err != nil && n > 0 {
		p.fail(t.start, "", "this number is larger than 2147483647")
	} else if err != nil {
		p.fail(t.start, "", "%s is not a number, and a name cannot start with a digit", t.text)
	}
	return int(n)
}
