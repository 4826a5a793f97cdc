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
				e = p.apply(e, arg, start, t.start)
				if e.Op == Join {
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
		target.Args = append(target.Args, arg)
		target.Span, target.enclosed = p.from(start), nil
		return target
	}
	return p.node(Join, start, at, arg, target)
}

func (p *parser) unary() *Expr {
	start, outer := p.token.start, p.depth
	var e *Expr
	if p.isAny("~", "^", "*") {
		op := Transpose
		switch p.advance().text {
		case "^":
			op = Closure
		case "*":
			op = ReflexiveClosure
		}
		if op == ReflexiveClosure && p.token.kind == TokenNumber {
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
	case p.token.kind == TokenName, p.isAny("univ", "Int", "String", "none"),
		p.isAny("this", "seq") && p.peek().is("/"):
		return nameExpr(p.sigName())
	case p.token.kind == TokenNumber, p.is("-"):
		sign := 1
		if p.accept("-") {
			sign = -1
			if p.token.kind != TokenNumber {
				p.fail(start, "write negate[x]", "a minus sign can only precede a number")
			}
		}
		value := sign * p.number()
		return &Expr{Op: Number, Value: value, Span: p.from(start), At: start}
	case p.token.kind == TokenString:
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
	p.lack("an expression")
	return p.missing()
}

func (p *parser) parenthesised() *Expr {
	start, afterName := p.token.start, p.previous.kind == TokenName
	p.expect("(")
	e := p.expr()
	if afterName && p.is(",") {
		p.fail(p.token.start, "arguments go in square brackets: p[a, b]", `expected ")", found ","`)
	}
	p.expect(")")
	return p.enclose(e, start)
}

// enclose notes that brackets stand around e, from start to the token consumed last.
func (p *parser) enclose(e *Expr, start int) *Expr {
	extent := p.from(start)
	e.enclosed = &extent
	return e
}

// builtin reads one of the values that are written with pred/ or fun/.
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
	if p.recovering {
		return p.recoverBlock()
	}
	start := p.token.start
	p.expect("{")
	var parts []*Expr
	for !p.accept("}") {
		if p.token.kind == tokenEOF || p.atParagraph() {
			p.unexpected(`"}" for the block opened at ` + p.module.File.Place(start).String())
		}
		parts = append(parts, p.expr())
		if len(parts) == 1 && p.is(",") && !parts[0].Op.isFormula() {
			p.fail(p.token.start, "write a set as a union: a + b", `expected "}", found ","`)
		}
	}
	return p.enclose(conjunction(p.from(start), parts), start)
}

func conjunction(span Span, parts []*Expr) *Expr {
	if len(parts) == 1 {
		return parts[0]
	}
	return &Expr{Op: And, Span: span, At: span.Start, Args: parts}
}
