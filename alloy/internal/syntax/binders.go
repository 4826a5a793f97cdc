package syntax

// declarationFollows tells whether the tokens ahead are "disj a, b:".
func declarationFollows(ahead *lexer) bool {
	t := ahead.next()
	if t.is("var") {
		t = ahead.next()
	}
	if t.is("disj") {
		t = ahead.next()
	}
	for t.kind == TokenName {
		t = ahead.next()
		if !t.is(",") {
			return t.is(":")
		}
		t = ahead.next()
	}
	return false
}

func (p *parser) atBinder() bool {
	ahead := p.lexer
	return p.isAny("let", "all") || p.isAny("no", "some", "lone", "one", "sum") && declarationFollows(&ahead)
}

// binder reads a quantifier, a sum or a let.
func (p *parser) binder() *Expr {
	outer := p.depth
	t := p.advance()
	e := &Expr{At: t.start}
	switch t.text {
	case "let":
		e.Op = Let
	case "all":
		e.Op = ForAll
	case "no":
		e.Op = ForNo
	case "some":
		e.Op = ForSome
	case "lone":
		e.Op = ForLone
	case "one":
		e.Op = ForOne
	default:
		e.Op = Sum
	}

	for more := true; more; more = p.accept(",") {
		if e.Op != Let {
			e.Decls = append(e.Decls, p.variables())
			continue
		}
		p.nest()
		name := p.newName()
		p.expect("=")
		value := p.expr()
		e.Decls = append(e.Decls, &Decl{Names: []Ident{name}, Bound: value, Span: p.from(name.Span.Start)})
	}

	e.Args = []*Expr{p.body()}
	e.Span = p.from(t.start)
	p.binderEnd, p.depth = p.previous.end, outer
	return e
}

// variables reads a declaration of quantified variables, each of which is one level of nesting.
func (p *parser) variables() *Decl {
	d := p.decl(false)
	if d.Bound.Op == Bound && d.Bound.Right == MultExactly {
		p.fail(d.Span.Start, "write : for a range of values, or use let",
			"a quantified variable cannot be defined with =")
	}
	for range d.Names {
		p.nest()
	}
	return d
}

func (p *parser) body() *Expr {
	if p.accept("|") {
		return p.binary(levelOr)
	}
	if !p.is("{") {
		p.lack(`"|" or "{"`)
	}
	return p.block()
}

func (p *parser) comprehension() *Expr {
	outer := p.depth
	start := p.advance().start
	e := &Expr{Op: Comprehension, At: start}
	for more := true; more; more = p.accept(",") {
		e.Decls = append(e.Decls, p.variables())
	}

	switch {
	case p.is("}"):
		e.Args = []*Expr{p.node(And, start, start)} // an empty conjunction is true
	case p.accept("|"):
		e.Args = []*Expr{p.expr()}
	default:
		e.Args = []*Expr{p.body()}
	}
	p.expect("}")
	e.Span = p.from(start)
	p.depth = outer
	return e
}
