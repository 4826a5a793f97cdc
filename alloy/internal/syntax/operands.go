package syntax

// joins reads an operand with the dots and brackets that follow it.
func (p *parser) joins() *Expr {
	start, outer := p.token.start, p.depth
	e := p.unary()
	for p.isAny(".", "[", "'") {
		p.nest()
		switch t := p.advance(); t.text {
		case ".":
			e = p.apply(p.unary(), e, start, t.start)
		case "'":
			p.module.HasPrime = true
			e = p.node(Prime, start, t.start, e)
		default:
			var args []*Expr
			for more := !p.is("]"); more; more = p.accept(",") {
				args = append(args, p.expr())
			}
			p.expect("]")
			for _, arg := range args {
				if e = p.apply(e, arg, start, t.start); e.Op == Join {
					p.nest()
				}
			}
		}
	}
	p.depth = outer
	return e
}

// apply joins arg to the left of target, unless target is a built-in that still takes arguments.
func (p *parser) apply(target, arg *Expr, start, at int) *Expr {
	if target.Op == Disjoint || target.Op == TotalOrder || target.Op == SumOf && len(target.Args) == 0 {
		target.Args, target.Span = append(target.Args, arg), p.from(start)
		return target
	}
	return p.node(Join, start, at, arg, target)
}

func (p *parser) unary() *Expr {
	start, outer := p.token.start, p.depth
	var e *Expr
	if p.isAny("~", "^", "*") {
		op := Transpose
		if text := p.advance().text; text == "^" {
			op = Closure
		} else if text == "*" {
			op = ReflexiveClosure
		}
		if op == ReflexiveClosure && p.token.kind == tokenNumber {
			p.fail(start, "write mul[a, b]", "* is the reflexive closure, and does not multiply")
		}
		p.nest()
		e = p.node(op, start, start, p.unary())
	} else {
		e = p.primary()
	}
	for p.is("'") {
		p.nest()
		p.module.HasPrime = true
		e = p.node(Prime, start, p.advance().start, e)
	}
	p.depth = outer
	return e
}

func nameExpr(name Ident) *Expr {
	return &Expr{Op: Name, Text: name.Text, Span: name.Span, At: name.Span.Start}
}

func (p *parser) primary() *Expr {
	start := p.token.start
	switch {
	case p.token.kind == tokenName, p.isAny("univ", "Int", "String", "none"), p.isAny("this", "seq") && p.peek().is("/"):
		return nameExpr(p.sigName())
	case p.token.kind == tokenNumber, p.is("-"):
		sign := 1
		if p.accept("-") {
			if sign = -1; p.token.kind != tokenNumber {
				p.fail(start, "write negate[x]", "a minus sign can only precede a number")
			}
		}
		value := sign * p.number()
		return &Expr{Op: Number, Value: value, Span: p.from(start), At: start}
	case p.token.kind == tokenString:
		text := p.advance().text
		return &Expr{Op: String, Text: text, Span: p.from(start), At: start}
	case p.isAny("this", "iden"):
		text := p.advance().text
		return nameExpr(Ident{text, p.from(start)})
	case p.accept("@"):
		text := "@" + p.name().Text
		return nameExpr(Ident{text, p.from(start)})
	case p.is("("):
		return p.parenthesised()
	case p.is("{"):
		if ahead := p.lexer; declarationFollows(&ahead) {
			return p.comprehension()
		}
		return p.block()
	case p.atBinder():
		return p.binder()
	case p.accept("disj"):
		return p.node(Disjoint, start, start)
	case p.accept("sum"), p.accept("int"):
		return p.node(SumOf, start, start)
	case p.isAny("pred", "fun") && p.peek().is("/"):
		return p.builtin()
	}
	p.unexpected("an expression")
	return nil
}

func (p *parser) parenthesised() *Expr {
	afterName := p.previous.kind == tokenName
	p.expect("(")
	e := p.expr()
	if afterName && p.is(",") {
		p.fail(p.token.start, "arguments go in square brackets: p[a, b]", `expected ")", found ","`)
	}
	p.expect(")")
	return e
}

func (p *parser) builtin() *Expr {
	first := p.advance()
	p.expect("/")
	var op Op
	switch name := first.text + "/" + p.name().Text; name {
	case "pred/totalOrder":
		op = TotalOrder
	case "fun/min":
		op = IntMin
	case "fun/max":
		op = IntMax
	case "fun/next":
		op = IntNext
	default:
		p.fail(first.start, "", "%s is not a built-in value", name)
	}
	return p.node(op, first.start, first.start)
}

func (p *parser) block() *Expr {
	start := p.token.start
	p.expect("{")
	var parts []*Expr
	for !p.accept("}") {
		if p.token.kind == tokenEOF || p.atParagraph() {
			p.unexpected(`"}" for the block opened at ` + p.module.File.Place(start).String())
		}
		parts = append(parts, p.expr())
	}
	return conjunction(p.from(start), parts)
}

func conjunction(span Span, parts []*Expr) *Expr {
	if len(parts) == 1 {
		return parts[0]
	}
	return &Expr{Op: And, Span: span, At: span.Start, Args: parts}
}

// declarationFollows tells whether the tokens ahead are "disj a, b:".
func declarationFollows(ahead *lexer) bool {
	t := ahead.next()
	if t.is("var") {
		t = ahead.next()
	}
	if t.is("disj") {
		t = ahead.next()
	}
	for t.kind == tokenName {
		if t = ahead.next(); !t.is(",") {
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

func (p *parser) binder() *Expr {
	t, outer := p.advance(), p.depth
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
	e.Span, p.binderEnd, p.depth = p.from(t.start), p.previous.end, outer
	return e
}

// variables reads a declaration of quantified variables, each of which is one level of nesting.
func (p *parser) variables() *Decl {
	d := p.decl(false)
	if d.Bound.Op == Bound && d.Bound.Right == MultExactly {
		p.fail(d.Span.Start, "write : for a range of values, or use let", "a quantified variable cannot be defined with =")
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
		p.unexpected(`"|" or "{"`)
	}
	return p.block()
}

func (p *parser) comprehension() *Expr {
	start, outer := p.advance().start, p.depth
	e := &Expr{Op: Comprehension, At: start}
	for more := true; more; more = p.accept(",") {
		e.Decls = append(e.Decls, p.variables())
	}
	switch {
	case p.is("}"):
		e.Args = []*Expr{p.node(And, start, start)}
	case p.accept("|"):
		e.Args = []*Expr{p.expr()}
	default:
		e.Args = []*Expr{p.body()}
	}
	p.expect("}")
	e.Span, p.depth = p.from(start), outer
	return e
}
