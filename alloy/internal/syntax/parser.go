package syntax

import (
	"slices"
	"strconv"

	"cidcheck/internal/limits"
	"cidcheck/internal/source"
)

// parser reads by recursive descent, and climbs precedence for the binary operators.
type parser struct {
	lexer    lexer
	token    token // the next one to be consumed
	previous token
	module   *Module

	errors     source.Collector
	failed     bool
	firstError int   // the offset at which it first failed
	limit      error // set if that was for a limit

	depth, maxDepth int
	terms, maxTerms int
	binderEnd       int // where the latest quantifier or let ended
	pastHeader      bool

	recovering bool // it reads for Recover, and records no errors
	damaged    bool // it has recovered from a fault in the current paragraph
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
	p.module.lexer = p.lexer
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

// fail records an error and abandons the paragraph.
func (p *parser) fail(offset int, hint, format string, args ...any) {
	if p.recovering {
		panic(bailout{})
	}
	if !p.failed {
		p.failed, p.firstError = true, offset
	}
	p.errors.Add(p.module.File.Errorf(offset, format, args...).WithCode(source.Syntax).WithHint(hint))
	panic(bailout{})
}

// exceed gives up on the rest of the text.
func (p *parser) exceed(limit limits.Limit) {
	if !p.failed {
		p.failed, p.firstError = true, p.token.start
		p.limit = Span{p.module.File, p.token.start, p.token.end}.Exceeds(limit)
	}
	p.lexer.offset = len(p.lexer.text)
	p.token = p.lexer.next()
	panic(bailout{})
}

func (p *parser) err() error {
	if err := p.errors.Err(); err != nil {
		return err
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
	case t.kind == TokenSymbol && wanted == "a name" && startsName(rune(p.lexer.text[t.start])):
		hint = p.lexer.text[t.start:t.end] + " is a reserved word"
	}
	p.fail(t.start, hint, "expected %s, found %q", wanted, p.lexer.text[t.start:t.end])
}

func (p *parser) advance() token {
	p.previous, p.token = p.token, p.lexer.next()
	p.terms++
	if p.terms > p.maxTerms {
		p.exceed(limits.Expansion)
	}

	t := p.previous
	if p.lexer.legacy && p.module.Legacy == nil && t.is("disj") && p.lexer.text[t.start:t.end] == "disjoint" {
		p.module.Legacy = &Ident{"disjoint", p.from(t.start)}
	}
	return t
}

// skip passes a token that is not parsed.
func (p *parser) skip() { p.previous, p.token = p.token, p.lexer.next() }

// peek is the token after the next one.
func (p *parser) peek() token {
	ahead := p.lexer
	return ahead.next()
}

func (t token) is(symbol string) bool { return t.kind == TokenSymbol && t.text == symbol }

func (p *parser) is(symbol string) bool { return p.token.is(symbol) }

func (p *parser) isAny(symbols ...string) bool {
	return p.token.kind == TokenSymbol && slices.Contains(symbols, p.token.text)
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
		p.lack(strconv.Quote(symbol))
	}
}

// from spans from start to the end of the token consumed last.
func (p *parser) from(start int) Span { return Span{p.module.File, start, p.previous.end} }

// doc gives the comment above the next token.
func (p *parser) doc() string {
	return docComment(p.lexer.text[p.previous.end:p.token.start], p.previous.end == 0)
}

// nest counts one more level of the tree. The caller restores depth.
func (p *parser) nest() {
	p.depth++
	if p.depth > p.maxDepth {
		p.exceed(limits.Nesting)
	}
}
