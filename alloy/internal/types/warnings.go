package types

import "cidcheck/alloy/internal/syntax"

const maxWarnings = 100

func (c *checker) warnf(at syntax.Span, format string, args ...any) {
	if len(c.Warnings) >= maxWarnings {
		return
	}
	if d := c.diagnostic(at, format, args...); d != nil {
		d.Warning = true
		c.Warnings = append(c.Warnings, d)
	}
}

// warn looks for what is legal, but probably not what the author meant.
func (c *checker) warn() {
	for _, command := range c.Commands {
		if command.Syntax.Chained {
			c.warnf(command.Syntax.Span, "commands chained with => are answered separately")
		}
	}
	for _, s := range c.Sigs {
		if s.InLibrary || s.Meta {
			continue
		}
		if s.Abstract && len(s.Children) == 0 && s.module.path == "" {
			c.warnf(s.Sig.Name.Span, "%s is abstract but nothing extends it, so it has atoms of its own", s.Name)
		}
		// A member that is listed in its enum names its parent at the place of the enum's own name.
		if s.Parent != nil && s.Parent.Enum && s.Parents[0].Span != s.Parent.Sig.Name.Span {
			c.warnf(s.Sig.Name.Span, "%s extends the enum %s, and so becomes one more member of it", s.Name, s.Parent.Name)
		}
		for _, f := range s.Fields {
			c.inspect(f.Bound)
		}
		c.inspect(s.Fact)
	}
	for _, f := range c.Funcs {
		if f.InLibrary {
			continue
		}
		c.inspect(f.Body)
		if f.Result != nil && disjoint(f.Result, f.Body) {
			c.warnf(f.Body.Span, "%s is declared to give %s, but its body has the disjoint type %s", f.Syntax.Name.Text, f.Result.Type, f.Body.Type)
		}
	}
	for _, fact := range c.Facts {
		if !fact.module.Builtin {
			c.inspect(fact.Body)
		}
	}
	for _, m := range c.modules {
		for _, a := range m.assertList {
			c.inspect(a.Body)
		}
	}
	for _, command := range c.Commands {
		c.inspect(command.Body)
	}
}

func disjoint(a, b *Expr) bool {
	return a.Type.hasTuple() && b.Type.hasTuple() && !a.Type.overlaps(b.Type)
}

func (c *checker) inspect(e *Expr) {
	if e == nil || e.expanded {
		return
	}
	for _, arg := range e.Args {
		c.inspect(arg)
	}
	for _, d := range e.Decls {
		c.inspect(d.Bound)
		for _, v := range d.Vars {
			if !v.used && !d.Disjoint && e.Op != syntax.Comprehension && e.Op != syntax.Sum {
				c.warnf(v.Span, "variable %s is never used", v.Text)
			}
		}
	}
	if len(e.Args) != 2 {
		return
	}
	a, b := e.Args[0], e.Args[1]
	switch e.Op {
	case syntax.Join, syntax.Domain, syntax.Range, syntax.Intersection:
		if noun := "join"; a.Type.hasTuple() && b.Type.hasTuple() && !e.Type.hasTuple() {
			if e.Op == syntax.Intersection {
				noun = "intersection"
			} else if e.Op != syntax.Join {
				noun = "restriction"
			}
			c.warnf(e.operator(), "this %s is always empty: its sides have types %s and %s", noun, a.Type, b.Type)
		}
	case syntax.Equal, syntax.In:
		if disjoint(a, b) {
			c.warnf(e.operator(), "this compares the disjoint types %s and %s", a.Type, b.Type)
		}
	case syntax.Difference:
		if disjoint(a, b) {
			c.warnf(e.operator(), "this difference removes nothing: its sides have the disjoint types %s and %s", a.Type, b.Type)
		}
	}
}
