package syntax

import (
	"strings"

	"cidcheck/internal/source"
)

// Recover reads as much as it can of a file that Parse refuses, for an editor. An expression that it cannot read
// becomes Missing, and a paragraph whose heading it cannot read is left out. Module.Broken lists the paragraphs in
// which either happened. It gives nil if the file has no Alloy text, or passes a limit.
//
// It reports no errors: those of Parse are the ones to show.
func Recover(file *source.File) *Module {
	text, fault := alloyText(file)
	if fault != nil {
		return nil
	}

	best := recoverAs(file, text, false)
	if !best.module.HasVar {
		legacy := recoverAs(file, text, true)
		if legacy.module.Legacy != nil && len(legacy.module.Broken) < len(best.module.Broken) {
			best = legacy
		}
	}
	if best.limit != nil {
		return nil
	}
	return best.module
}

// Reread is Recover for another text of the module's file, in the dialect in which the module was read.
func (m *Module) Reread(text string) *Module {
	file := &source.File{Name: m.File.Name, Text: text}
	code, _ := alloyText(file)
	return recoverAs(file, code, m.lexer.legacy).module
}

func recoverAs(file *source.File, text string, legacy bool) *parser {
	p := newParser(file, text, legacy)
	p.recovering = true
	p.startFile()
	for p.token.kind != tokenEOF {
		p.recoverParagraph()
	}
	return p
}

// recoverParagraph reads one paragraph, or skips to the next.
func (p *parser) recoverParagraph() {
	start := p.token.start
	p.damaged = false
	if !p.attempt(p.paragraph) {
		p.damaged = true
		if p.token.start == start {
			p.skip()
		}
		for !p.atEndOfParagraph() {
			p.skip()
		}
	}
	if p.damaged {
		p.module.Broken = append(p.module.Broken, p.from(start))
	}
}

// lack deals with something that should come next, but does not. A parser that recovers notes the damage and goes on,
// and any other fails.
func (p *parser) lack(wanted string) {
	if !p.recovering {
		p.unexpected(wanted)
	}
	p.damaged = true
}

// missing stands for an expression that should follow the token consumed last.
func (p *parser) missing() *Expr { return p.node(Missing, p.previous.end, p.previous.end) }

// atEndOfParagraph tells whether the file ends here, or a paragraph starts, perhaps with a qualifier or a label.
func (p *parser) atEndOfParagraph() bool {
	if p.token.kind == tokenEOF || p.atParagraph() {
		return true
	}

	ahead := parser{lexer: p.lexer, token: p.token}
	if ahead.token.kind == TokenName && ahead.peek().is(":") {
		ahead.skip()
		ahead.skip()
		return ahead.isAny("run", "check")
	}
	const mostQualifiers = 3
	for range mostQualifiers {
		if ahead.isAny("private", "var", "one", "lone", "some") {
			ahead.skip()
		}
	}
	return ahead.atParagraph()
}

// recoverBlock reads a block. A formula that cannot be read is Missing, and the next one is sought on a new line.
func (p *parser) recoverBlock() *Expr {
	start := p.token.start
	if !p.accept("{") {
		p.damaged = true
		return p.missing()
	}

	var parts []*Expr
	for !p.is("}") && !p.atEndOfParagraph() {
		if !p.recoverItem(func() { parts = append(parts, p.expr()) }) {
			parts = append(parts, p.missing())
		}
	}
	p.expect("}")
	return p.enclose(conjunction(p.from(start), parts), start)
}

// recoverDecls reads declarations up to and including closer, and leaves out those that cannot be read.
func (p *parser) recoverDecls(closer string, fields bool) (decls []*Decl) {
	for !p.isAny(closer, "{", "}") && !p.atEndOfParagraph() {
		if p.accept(",") {
			continue
		}
		p.recoverItem(func() { decls = append(decls, p.decl(fields)) }, ",", closer)
		p.damaged = p.damaged || !p.isAny(",", closer)
	}
	p.expect(closer)
	return decls
}

// recoverItem runs parse, and tells whether it read something. If not, it skips to one of the stops, or to the end of
// the line or of the enclosing braces, whichever comes first.
func (p *parser) recoverItem(parse func(), stops ...string) bool {
	start, depth := p.token.start, p.depth
	if p.attempt(parse) && p.token.start > start {
		return true
	}
	p.damaged, p.depth = true, depth

	for braces := 0; !p.atEndOfParagraph(); p.skip() {
		startsLine := strings.Contains(p.lexer.text[p.previous.end:p.token.start], "\n")
		switch {
		case braces == 0 && p.token.start > start && (startsLine || p.is("}") || p.isAny(stops...)):
			return false
		case p.is("{"):
			braces++
		case p.is("}"):
			braces--
		}
	}
	return false
}
