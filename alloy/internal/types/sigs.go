package types

import (
	"slices"

	"cidcheck/alloy/internal/syntax"
	"cidcheck/internal/limits"
)

func (c *checker) declareBuiltins() {
	builtin := func(name string, parent *Sig) *Sig {
		s := &Sig{Sig: &syntax.Sig{}, Name: name, Label: name, Parent: parent, Builtin: true, state: visited}
		if s.Type = sigType(s); parent != nil {
			s.depth = parent.depth + 1
		}
		return s
	}
	c.Univ = builtin("univ", nil)
	c.Int = builtin("Int", c.Univ)
	c.SeqInt = builtin("seq/Int", c.Int)
	c.String = builtin("String", c.Univ)
	c.None = builtin("none", nil)
	c.None.Type = sigType(nil)
}

func (c *checker) declareSigs() {
	uses := map[string]int{}
	for _, m := range c.modules {
		for _, s := range m.sigList {
			uses[s.Name]++
		}
	}
	for _, m := range c.modules {
		for _, s := range m.sigList {
			if m.path != "" && (s.Private || uses[s.Name] > 1) {
				s.Name = s.Label
			}
		}
	}
	for _, m := range c.modules {
		for _, s := range m.sigList {
			c.placeSig(s, 0)
		}
	}
}

// placeSig puts a signature into the hierarchy, after its parents.
func (c *checker) placeSig(s *Sig, depth int) {
	at := s.Sig.Name.Span
	switch {
	case s.state == visited:
		return
	case s.state == visiting:
		c.fail(at, "%s is its own ancestor", s.Name)
		panic(errStop)
	case depth > c.maxDepth:
		c.exceed(at, limits.Nesting)
	}
	s.state = visiting
	var parents []*Sig
	for _, name := range s.Parents {
		if parent := c.sigNamed(s.module, name); parent != nil {
			c.placeSig(parent, depth+1)
			parents = append(parents, parent)
		}
	}
	if s.Subset {
		c.placeSubset(s, parents)
	} else {
		c.extend(s, parents)
	}
	if s.depth > c.maxDepth {
		c.exceed(at, limits.Nesting)
	}
	s.This = &Var{Ident: syntax.Ident{Text: "this", Span: at}, Type: s.Type}
	s.state = visited
	c.Sigs = append(c.Sigs, s)
}

func (c *checker) placeSubset(s *Sig, parents []*Sig) {
	s.Supersets = parents
	for _, parent := range parents {
		s.Type, s.depth = s.Type.merge(parent.Type), max(s.depth, parent.depth+1)
	}
	if s.Abstract {
		c.fail(s.Sig.Name.Span, "subset signature %s cannot be abstract", s.Name)
	}
	if len(parents) == len(s.Parents) && !s.Type.hasTuple() && !s.Meta {
		c.fail(s.Sig.Name.Span, "%s needs a parent other than none", s.Name)
	}
	if !s.Type.isSet() {
		s.Type = c.None.Type
	}
}

func (c *checker) extend(s *Sig, parents []*Sig) {
	s.Parent = c.Univ
	if len(parents) > 0 {
		switch parent, at := parents[0], s.Parents[0].Span; {
		case parent.Subset:
			c.failHint(at, "write in instead of extends", "%s cannot extend the subset signature %s", s.Name, parent.Name)
		case parent.Builtin && parent != c.Univ:
			c.failHint(at, "write in instead of extends", "%s cannot extend the built-in %s", s.Name, parent.Name)
		case parent.Enum && s.Mult != syntax.MultOne:
			c.fail(at, "only a one sig can extend the enum %s", parent.Name)
		case parent.Parent != nil && parent.Parent.Enum:
			c.fail(at, "%s cannot extend %s, a member of an enum", s.Name, parent.Name)
		default:
			s.Parent = parent
		}
	}
	s.depth, s.Type = s.Parent.depth+1, sigType(s)
	if s.Parent != c.Univ {
		s.Parent.Children = append(s.Parent.Children, s)
	}
}

// inherits tells whether s has the fields of t.
func (s *Sig) inherits(t *Sig) bool {
	if !s.Subset {
		return !t.Subset && s.Within(t)
	}
	seen := map[*Sig]bool{}
	for stack := []*Sig{s}; len(stack) > 0; {
		next := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; next == t || !next.Subset && next.inherits(t) {
			return true
		}
		if !seen[next] {
			seen[next], stack = true, append(stack, next.Supersets...)
		}
	}
	return false
}

// declareFields checks plain fields first, as function headers may use them, and then the fields
// defined with "=", which may call functions. It tells whether bodies can be checked: a faulty
// declaration only silences the uses of its name, but a clash or missing meta atoms would mislead.
func (c *checker) declareFields() bool {
	for _, s := range c.Sigs {
		c.addFields(s, false)
	}
	for _, f := range c.Funcs {
		c.declareFunc(f)
	}
	for _, s := range c.Sigs {
		c.addFields(s, true)
	}
	if slices.ContainsFunc(c.modules, func(m *module) bool { return m.HasDollar }) {
		if len(c.errors) > 0 {
			return false
		}
		c.declareMeta()
	}
	earlier := len(c.errors)
	byName := map[string][]*Field{}
	for _, s := range c.Sigs {
		for _, f := range s.Fields {
			c.Fields = append(c.Fields, f)
			if !s.Meta {
				c.rejectClash(f, byName[f.Name.Text])
				byName[f.Name.Text] = append(byName[f.Name.Text], f)
			}
		}
	}
	return len(c.errors) == earlier
}

func (c *checker) rejectClash(f *Field, namesakes []*Field) {
	c.spend(f.Name.Span, len(namesakes)/16)
	for _, other := range namesakes {
		if other.Sig == f.Sig {
			c.fail(f.Name.Span, "%s has two fields named %s", f.Sig.Name, f.Name.Text)
		} else if other.Sig.Type.overlaps(f.Sig.Type) {
			c.fail(f.Name.Span, "%s and %s overlap, so they cannot both have a field named %s", other.Sig.Name, f.Sig.Name, f.Name.Text)
		}
	}
}

func (c *checker) addFields(s *Sig, defined bool) {
	for _, decl := range s.Sig.Fields {
		if (decl.Bound.Right == syntax.MultExactly) != defined {
			continue
		}
		scope := c.inSig(s)
		scope.noCalls, scope.ownFields = !defined, !defined
		bound := c.set(scope.expr(decl.Bound))
		if !isBad(bound) && !bound.Type.hasTuple() {
			bound = c.fail(bound.Span, "field %s is bound by an expression that is always empty", decl.Names[0].Text)
		}
		for _, name := range decl.Names {
			c.addField(s, name, decl, bound)
		}
	}
}

func (c *checker) addField(s *Sig, name syntax.Ident, decl *syntax.Decl, bound *Expr) {
	c.spend(name.Span, 1)
	f := &Field{Name: name, Decl: decl, Sig: s, Bound: bound, Type: s.Type.product(bound.Type)}
	s.Fields = append(s.Fields, f)
	s.module.fields[name.Text] = append(s.module.fields[name.Text], f)
}
