package types

import (
	"slices"

	"cidcheck/alloy/internal/syntax"
)

// declareMeta adds a singleton A$ for each signature and A$f for each field, under sig$ and field$.
func (c *checker) declareMeta() {
	main, plain := c.modules[0], slices.Clone(c.Sigs)
	start := syntax.Span{File: main.File}
	c.metaSig = c.addMetaSig(main, syntax.Sig{Name: syntax.Ident{Text: "sig$", Span: start}, Abstract: true}, nil)
	c.metaField = c.addMetaSig(main, syntax.Sig{Name: syntax.Ident{Text: "field$", Span: start}, Abstract: true}, nil)
	ofSig, ofFields := map[*Sig]*Sig{}, map[*Sig][]*Sig{}
	byVar := map[bool][]*Sig{}
	for _, s := range plain {
		name := s.Sig.Name
		declared := syntax.Sig{Name: syntax.Ident{Text: name.Text + "$", Span: name.Span}, Mult: syntax.MultOne, Private: s.Private}
		meta := c.addMetaSig(s.module, declared, c.metaSig)
		meta.Name = s.Name + "$"
		c.defineMeta(meta, "value", sigExpr(s, name.Span))
		ofSig[s], byVar[s.Var] = meta, append(byVar[s.Var], meta)
		for _, f := range s.Fields {
			declared.Name.Text, declared.Private = name.Text+"$"+f.Name.Text, s.Private || f.Decl.Private
			meta := c.addMetaSig(s.module, declared, c.metaField)
			meta.Name = s.Name + "$" + f.Name.Text
			c.defineMeta(meta, "value", fieldExpr(f, f.Name.Span))
			ofFields[s], byVar[f.Decl.Var] = append(ofFields[s], meta), append(byVar[f.Decl.Var], meta)
		}
	}
	for _, s := range plain {
		var parent, below []*Sig
		if !s.Subset && !s.TopLevel() {
			parent = []*Sig{ofSig[s.Parent]}
		}
		for family := []*Sig{s}; len(family) > 0; family = append(family[1:], family[0].Children...) {
			below = append(below, ofFields[family[0]]...)
		}
		c.defineMeta(ofSig[s], "fields", c.unionOf(ofFields[s], start))
		c.defineMeta(ofSig[s], "subfields", c.unionOf(below, start))
		c.defineMeta(ofSig[s], "parent", c.unionOf(parent, start))
	}
	for i, name := range []string{"static$", "var$"} {
		s := c.addSig(main, &syntax.Sig{Name: syntax.Ident{Text: name, Span: start}, Subset: true, Equal: true})
		s.Meta = true
		c.placeSubset(s, byVar[i == 1])
		c.Sigs = append(c.Sigs, s)
	}
	for _, s := range []*Sig{c.metaSig, c.metaField} {
		if len(s.Children) == 0 {
			s.Fact = &Expr{Op: syntax.Or, Type: formulaType, Span: start}
		}
	}
}

func (c *checker) addMetaSig(m *module, declared syntax.Sig, parent *Sig) *Sig {
	s := c.addSig(m, &declared)
	s.Meta, s.Parent = true, c.Univ
	if parent != nil {
		s.Parent, parent.Children = parent, append(parent.Children, s)
	}
	s.depth, s.Type = s.Parent.depth+1, sigType(s)
	s.This = &Var{Ident: syntax.Ident{Text: "this", Span: declared.Name.Span}, Type: s.Type}
	c.Sigs = append(c.Sigs, s)
	return s
}

func (c *checker) defineMeta(s *Sig, name string, value *Expr) {
	bound := &Expr{Op: syntax.Bound, Right: syntax.MultExactly, Span: value.Span, Type: value.Type, Args: []*Expr{value}}
	c.addField(s, syntax.Ident{Text: name, Span: s.Sig.Name.Span}, &syntax.Decl{Span: s.Sig.Name.Span}, bound)
}

func (c *checker) unionOf(sigs []*Sig, at syntax.Span) *Expr {
	union := sigExpr(c.None, at)
	for _, s := range sigs {
		union = c.build(Expr{Op: syntax.Union, Span: at}, union, sigExpr(s, at))
	}
	return union
}

// metaAtoms lists the meta signatures that a quantifier ranges over, if it is one that must be
// unrolled: x.value has another type for each of them.
func (c *checker) metaAtoms(e *syntax.Expr, bound *Expr) (atoms []*Sig, ok bool) {
	if c.metaSig == nil || len(e.Decls) != 1 || len(e.Decls[0].Names) != 1 || !bound.Type.hasTuple() ||
		e.Op != syntax.ForAll && e.Op != syntax.ForSome && e.Op != syntax.Comprehension ||
		bound.Op == syntax.Bound && bound.Right != syntax.MultOne {
		return nil, false
	}
	for _, r := range bound.Type.Rows {
		if len(r) != 1 || !r[0].Within(c.metaSig) && !r[0].Within(c.metaField) {
			return nil, false
		}
	}
	for _, s := range slices.Concat(c.metaSig.Children, c.metaField.Children) {
		if s.Type.overlaps(bound.Type) {
			atoms = append(atoms, s)
		}
	}
	return atoms, true
}

func (s *scope) unroll(e *syntax.Expr, bound *Expr, atoms []*Sig) *Expr {
	c, name := s.checker, e.Decls[0].Names[0]
	build := func(op syntax.Op, args ...*Expr) *Expr { return c.build(Expr{Op: op, Span: e.Span, At: e.At}, args...) }
	if bound.Op == syntax.Bound {
		bound = bound.Args[0]
	}
	var cases []*Expr
	union := sigExpr(c.None, e.Span)
	for _, sig := range atoms {
		atom := sigExpr(sig, name.Span)
		s.bind(name.Text, atom)
		member, body := build(syntax.In, atom, bound), s.expr(e.Args[0])
		s.unbind(name.Text)
		switch e.Op {
		case syntax.ForAll:
			cases = append(cases, build(syntax.Implies, member, body))
		case syntax.ForSome:
			cases = append(cases, build(syntax.And, member, body))
		default:
			union = build(syntax.Union, union, build(syntax.IfElse, build(syntax.And, member, body), atom, sigExpr(c.None, e.Span)))
		}
	}
	switch e.Op {
	case syntax.ForAll:
		union = build(syntax.And, cases...)
	case syntax.ForSome:
		union = build(syntax.Or, cases...)
	}
	union.expanded = true
	return union
}
