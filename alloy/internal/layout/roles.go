package layout

import "cidcheck/alloy/internal/syntax"

// role is what only the tree can tell about a token.
type role struct {
	paragraph     bool // it starts a paragraph
	formula       bool // it starts one of the several formulas of a block
	entry         bool // it starts a field, or a member of an enum
	sign          bool // it starts a number, so that a minus is no difference
	comprehension bool // it is the opening brace of one
	declares      bool // it names a predicate, function or macro, so that a parenthesis after it holds parameters
	binderEnd     int  // if it starts a quantifier, sum or let, the offset at which that ends
}

// roles has the role of the token at each offset.
type roles map[int]*role

func (r roles) at(offset int) role {
	if found := r[offset]; found != nil {
		return *found
	}
	return role{}
}

// of gives the role of a span's first token, to be filled in.
func (r roles) of(span syntax.Span) *role {
	if r[span.Start] == nil {
		r[span.Start] = &role{}
	}
	return r[span.Start]
}

func rolesOf(module *syntax.Module) roles {
	r := roles{}
	r.of(module.Header).paragraph = true
	for _, open := range module.Opens {
		if !open.Implied {
			r.of(open.Span).paragraph = true
		}
	}
	r.addSigs(module.Sigs)

	for _, f := range module.Funcs {
		r.addParagraph(f.Span, f.Result, f.Body)
		r.of(f.Name.Span).declares = true
		r.addDecls(f.Params)
	}
	for _, m := range module.Macros {
		r.addParagraph(m.Span, m.Body)
		r.of(m.Name.Span).declares = true
	}
	for _, list := range [][]*syntax.Paragraph{module.Facts, module.Asserts} {
		for _, p := range list {
			r.addParagraph(p.Span, p.Body)
		}
	}

	chained := false
	for _, c := range module.Commands {
		r.addExpr(c.Body)
		r.of(c.Span).paragraph = !chained
		chained = c.Chained
	}
	return r
}

func (r roles) addSigs(sigs []*syntax.Sig) {
	var first *syntax.Sig // of those that one paragraph declares
	for _, s := range sigs {
		if first != nil && first.Span == s.Span {
			r.of(s.Name.Span).entry = first.Enum
			continue
		}

		first = s
		r.addParagraph(s.Span, s.Fact)
		r.addDecls(s.Fields)
		for _, field := range s.Fields {
			r.of(field.Span).entry = true
		}
	}
}

func (r roles) addParagraph(span syntax.Span, parts ...*syntax.Expr) {
	r.of(span).paragraph = true
	for _, e := range parts {
		r.addExpr(e)
	}
}

func (r roles) addDecls(decls []*syntax.Decl) {
	for _, d := range decls {
		r.addExpr(d.Bound)
	}
}

func (r roles) addExpr(e *syntax.Expr) {
	if e == nil {
		return
	}
	switch {
	case e.Op == syntax.Number:
		r.of(e.Span).sign = true
	case e.Op == syntax.Comprehension:
		r.of(e.Span).comprehension = true
	case len(e.Decls) > 0:
		r.of(e.Span).binderEnd = e.Span.End
	case e.IsBlock():
		for _, formula := range e.Args {
			r.of(formula.Extent()).formula = true
		}
	}

	r.addDecls(e.Decls)
	for _, arg := range e.Args {
		r.addExpr(arg)
	}
}
