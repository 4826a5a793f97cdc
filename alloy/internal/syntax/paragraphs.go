package syntax

import "cidcheck/internal/source"

// file reads every paragraph. After an error it goes on at the next one.
func (p *parser) file() {
	p.imply("util/integer", "integer", Span{File: p.module.File})
	if p.is("module") && !p.attempt(p.header) {
		p.skipParagraph()
	}
	for p.token.kind != tokenEOF && len(p.errors) < MaxErrors {
		start := p.token.start
		if !p.attempt(p.paragraph) {
			if p.token.start == start {
				p.previous, p.token = p.token, p.lexer.next()
			}
			p.skipParagraph()
		}
	}
}

func (p *parser) skipParagraph() {
	for p.token.kind != tokenEOF && !p.atParagraph() {
		p.previous, p.token = p.token, p.lexer.next()
	}
}

func (p *parser) atParagraph() bool {
	return p.isAny("sig", "abstract", "enum", "fact", "assert", "run", "check", "open") ||
		p.isAny("pred", "fun") && !p.peek().is("/")
}

func (p *parser) header() {
	p.expect("module")
	p.module.Name = p.name().Text
	if !p.accept("[") {
		return
	}
	for more := true; more; more = p.accept(",") {
		exact := p.accept("exactly")
		p.module.Params = append(p.module.Params, Param{p.newName(), exact})
	}
	p.expect("]")
}

// imply opens a module on behalf of a keyword.
func (p *parser) imply(path, alias string, at Span, args ...Ident) {
	for _, open := range p.module.Opens {
		if len(args) == 0 && open.Implied && open.Path.Text == path {
			return
		}
	}
	p.module.Opens = append(p.module.Opens, &Open{Path: Ident{path, at}, Alias: alias, Args: args, Implied: true})
}

func (p *parser) paragraph() {
	doc := p.doc()
	private := p.accept("private")
	if p.is("open") {
		p.open(private)
		return
	}
	p.pastHeader = true
	switch {
	case p.isAny("sig", "abstract", "one", "lone", "some", "var"):
		p.sig(private, doc)
	case p.is("enum"):
		p.enum(private, doc)
	case p.isAny("pred", "fun"):
		p.function(private, doc)
	case p.is("let"):
		p.macro(private)
	case private:
		p.unexpected("sig, enum, pred, fun, let or open")
	case p.is("fact"):
		p.module.Facts = append(p.module.Facts, p.formulaParagraph(doc))
	case p.is("assert"):
		p.module.Asserts = append(p.module.Asserts, p.formulaParagraph(doc))
	case p.isAny("run", "check"), p.token.kind == tokenName && p.peek().is(":"):
		p.command(doc)
	case p.is("module"):
		p.fail(p.token.start, "", "module must come first in the file, and only once")
	case p.token.kind == tokenName:
		starters := []string{"sig", "abstract", "enum", "fact", "pred", "fun", "assert", "run", "check", "open", "module"}
		p.fail(p.token.start, source.DidYouMean(p.token.text, starters),
			"expected sig, fact, pred, fun, assert, run or check, found %q", p.token.text)
	default:
		p.unexpected("sig, fact, pred, fun, assert, run or check")
	}
}

func (p *parser) open(private bool) {
	if start := p.advance().start; p.pastHeader {
		p.fail(start, "", "open must come before every signature, fact, function and command")
	}
	open := &Open{Path: p.name(), Private: private}
	if p.accept("[") {
		for more := !p.is("]"); more; more = p.accept(",") {
			open.Args = append(open.Args, p.sigName())
		}
		p.expect("]")
	}
	if p.accept("as") {
		open.Alias = p.newName().Text
	}
	p.module.Opens = append(p.module.Opens, open)
}

func (p *parser) sig(private bool, doc string) {
	sig := Sig{Private: private, Doc: doc}
	for !p.accept("sig") {
		var repeated bool
		switch mult := multiplicity(p.token); {
		case p.is("abstract"):
			repeated, sig.Abstract = sig.Abstract, true
		case p.is("private"):
			repeated, sig.Private = sig.Private, true
		case p.is("var"):
			repeated, sig.Var, p.module.HasVar = sig.Var, true, true
		case mult > MultSet:
			repeated, sig.Mult = sig.Mult != MultNone, mult
		default:
			p.unexpected(`"sig"`)
		}
		if t := p.advance(); repeated {
			p.fail(t.start, "", "%s repeats or contradicts an earlier qualifier", t.text)
		}
	}
	names := p.newNames()
	if p.accept("extends") {
		sig.Parents = []Ident{p.sigName()}
	} else if p.isAny("in", "=") {
		sig.Subset, sig.Equal = true, p.advance().text == "="
		for more := true; more; more = p.accept("+") {
			sig.Parents = append(sig.Parents, p.sigName())
		}
	}
	p.expect("{")
	sig.Fields = p.declList("}", true)
	if p.is("{") {
		sig.Fact = p.block()
	}
	for _, name := range names {
		each := sig
		each.Name = name
		p.module.Sigs = append(p.module.Sigs, &each)
	}
}

func (p *parser) enum(private bool, doc string) {
	p.expect("enum")
	name := p.newName()
	p.expect("{")
	if p.is("}") {
		p.fail(name.Span.Start, "", "enum %s needs at least one member", name.Text)
	}
	own := Ident{"this/" + name.Text, name.Span}
	p.module.Sigs = append(p.module.Sigs, &Sig{Name: name, Abstract: true, Enum: true, Private: private, Doc: doc})
	for _, member := range p.newNames() {
		p.module.Sigs = append(p.module.Sigs, &Sig{Name: member, Mult: MultOne, Private: private, Parents: []Ident{own}})
	}
	p.expect("}")
	p.imply("util/ordering", "", name.Span, own)
}

func (p *parser) function(private bool, doc string) {
	isFun := p.advance().text == "fun"
	f := &Func{Private: private, Doc: doc}
	if ahead := p.lexer; hasReceiver(&ahead) {
		receiver := p.sigName()
		p.expect(".")
		f.Params = []*Decl{{Names: []Ident{{"this", receiver.Span}}, Bound: nameExpr(receiver), Span: receiver.Span}}
	}
	f.Name = p.newName()
	if p.accept("[") {
		f.Params = append(f.Params, p.declList("]", false)...)
	} else if p.accept("(") {
		f.Params = append(f.Params, p.declList(")", false)...)
	}
	if isFun {
		p.expect(":")
		f.Result = p.bound()
	}
	f.Body = p.block()
	p.module.Funcs = append(p.module.Funcs, f)
}

// hasReceiver tells whether a dot ends the qualified name whose first word was just read.
func hasReceiver(ahead *lexer) bool {
	t := ahead.next()
	for t.is("/") {
		ahead.next()
		t = ahead.next()
	}
	return t.is(".")
}

func (p *parser) macro(private bool) {
	p.expect("let")
	m := &Macro{Name: p.newName(), Private: private}
	if p.isAny("[", "(") {
		closer := "]"
		if p.advance().text == "(" {
			closer = ")"
		}
		if !p.is(closer) {
			m.Params = p.newNames()
		}
		p.expect(closer)
	}
	if p.accept("=") {
		m.Body = p.expr()
	} else {
		m.Body = p.block()
	}
	p.module.Macros = append(p.module.Macros, m)
}

func (p *parser) formulaParagraph(doc string) *Paragraph {
	start := p.advance().start
	para := &Paragraph{Name: Ident{Span: p.from(start)}, Doc: doc}
	if p.token.kind == tokenString {
		t := p.advance()
		para.Name = Ident{t.text, p.from(t.start)}
	} else if !p.is("{") {
		para.Name = p.newName()
	}
	para.Body = p.block()
	return para
}

// declList reads declarations up to and including closer. Spare commas are allowed.
func (p *parser) declList(closer string, fields bool) []*Decl {
	var decls []*Decl
	for !p.accept(closer) {
		if p.accept(",") {
			continue
		}
		decls = append(decls, p.decl(fields))
		if !p.isAny(",", closer) {
			p.unexpected(`"," or "` + closer + `"`)
		}
	}
	return decls
}

func (p *parser) decl(field bool) *Decl {
	start := p.token.start
	d := &Decl{}
	if field {
		d.Doc = p.doc()
		d.Var = p.accept("var")
		d.Private = p.accept("private")
		d.Var = d.Var || p.accept("var")
		p.module.HasVar = p.module.HasVar || d.Var && p.token.kind == tokenName
	} else if p.is("var") && (p.peek().kind == tokenName || p.peek().is("disj")) { // otherwise it is a name of Alloy 4
		d.Var = p.accept("var")
	}
	d.Disjoint = p.accept("disj")
	d.Names = p.newNames()
	if p.accept("=") {
		if d.Disjoint || p.is("disj") {
			p.fail(start, "", "a name defined with = cannot be disj")
		}
		value := p.expr()
		d.Bound = &Expr{Op: Bound, Right: MultExactly, Span: value.Span, At: value.At, Args: []*Expr{value}}
	} else {
		p.expect(":")
		if d.DisjointEach = p.accept("disj"); d.DisjointEach && !field {
			p.fail(p.previous.start, "write disj before the names", "only a field can have disj after its colon")
		}
		d.Bound = p.bound()
	}
	d.Span = p.from(start)
	return d
}
