package types

import (
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"cidcheck/alloy/internal/syntax"
	"cidcheck/internal/limits"
	"cidcheck/internal/source"
)

// module is a unit with values for its parameters. Equal arguments share one module.
type module struct {
	*Unit
	path    string // the aliases that lead here from the main module
	args    []*Sig
	opens   []*opening
	visible []*module // itself and what it opens, directly or not; nil until linking ends

	sigList    []*Sig
	assertList []*Paragraph
	sigs       map[string]*Sig
	fields     map[string][]*Field
	funcs      map[string][]*Func
	asserts    map[string]*Paragraph
	macros     map[string]*macro
}

// opening is an open of one module.
type opening struct {
	*syntax.Open
	alias    string
	unit     *Unit
	from, to *module
}

type macro struct {
	*syntax.Macro
	module *module
}

// link instantiates modules until every open is served. An argument may be a signature of a module
// that is opened later, so an open waits until its arguments can be found.
func (c *checker) link(main *Unit) {
	waiting := c.instantiate(main, "", nil).opens
	var circular []*opening
	for len(waiting) > 0 {
		var later []*opening
		progress := false
		for _, o := range waiting {
			if args := c.arguments(o); slices.Contains(args, nil) {
				later = append(later, o)
			} else {
				later, progress = append(later, c.connect(o, args)...), true
			}
		}
		if !progress { // the arguments may be signatures of the very modules that wait for them
			circular = append(circular, later[0])
			later = append(later[1:], c.connect(later[0], make([]*Sig, len(later[0].Args)))...)
		}
		waiting = later
	}
	for _, o := range circular {
		for i, name := range o.Args {
			o.to.args[i] = c.sigNamed(o.from, name)
		}
	}
	for _, m := range c.modules {
		m.visible = m.reach()
		for _, o := range m.opens {
			c.applyArguments(o)
		}
	}
}

func (c *checker) arguments(o *opening) []*Sig {
	args := make([]*Sig, len(o.Args))
	for i, name := range o.Args {
		if found := c.sigsNamed(o.from, name.Text); len(found) == 1 {
			args[i] = found[0]
		}
	}
	return args
}

// connect finds or makes the opened module, and returns the opens of a new one.
func (c *checker) connect(o *opening, args []*Sig) []*opening {
	if len(args) != len(o.unit.Params) {
		c.fail(o.Path.Span, "%s takes %s, but is given %d", o.Path.Text, count(len(o.unit.Params), "argument"), len(args))
		panic(errStop)
	}
	for _, m := range c.modules {
		if m.Unit == o.unit && slices.Equal(m.args, args) && !slices.Contains(args, nil) {
			o.to = m
			return nil
		}
	}
	if len(c.modules) >= limits.Modules.Value() {
		c.exceed(o.Path.Span, limits.Modules)
	}
	o.to = c.instantiate(o.unit, path.Join(o.from.path, o.alias), args)
	return o.to.opens
}

func (c *checker) applyArguments(o *opening) {
	for i, arg := range o.to.args {
		switch {
		case arg == c.None:
			c.fail(o.Args[i].Span, "none cannot be the argument of a module")
		case arg == nil || !o.to.Params[i].Exact || arg.Builtin:
		case arg.Var:
			c.fail(o.Args[i].Span, "%s makes the scope of %s exact, which a var signature cannot be", o.Path.Text, o.Args[i].Text)
		case arg.ExactBy == nil:
			arg.Exact, arg.ExactBy = true, o.Open
		}
	}
}

func (c *checker) instantiate(u *Unit, modulePath string, args []*Sig) *module {
	m := &module{
		Unit: u, path: modulePath, args: args,
		sigs: map[string]*Sig{}, fields: map[string][]*Field{}, funcs: map[string][]*Func{},
		asserts: map[string]*Paragraph{}, macros: map[string]*macro{},
	}
	c.modules = append(c.modules, m)
	if len(c.modules) == 1 { // the main module's parameters are plain signatures
		for _, param := range u.Params {
			c.addSig(m, &syntax.Sig{Name: param.Ident}).Exact = param.Exact
		}
	}
	for _, s := range u.Sigs {
		c.addSig(m, s)
	}
	for _, f := range u.Funcs {
		declared := &Func{Syntax: f, InLibrary: u.Builtin, module: m}
		m.funcs[f.Name.Text] = append(m.funcs[f.Name.Text], declared)
		c.Funcs = append(c.Funcs, declared)
	}
	for _, a := range u.Asserts {
		if a.Name.Text != "" && m.asserts[a.Name.Text] != nil {
			c.fail(a.Name.Span, "assertion %s is declared twice", a.Name.Text)
		}
		m.asserts[a.Name.Text] = &Paragraph{Syntax: a, module: m}
		m.assertList = append(m.assertList, m.asserts[a.Name.Text])
	}
	for _, declared := range u.Macros {
		if m.macros[declared.Name.Text] != nil {
			c.fail(declared.Name.Span, "macro %s is declared twice", declared.Name.Text)
		}
		m.macros[declared.Name.Text] = &macro{declared, m}
	}
	c.assignAliases(m)
	return m
}

func (c *checker) addSig(m *module, declared *syntax.Sig) *Sig {
	name := declared.Name.Text
	if m.sigs[name] != nil || m.param(name) >= 0 {
		c.fail(declared.Name.Span, "%s is already a signature or parameter of this module", name)
	}
	s := &Sig{Sig: declared, Name: name, Label: "this/" + name, InLibrary: m.Builtin, module: m}
	if m.path != "" {
		s.Label = m.path + "/" + name
	}
	c.spend(declared.Name.Span, 1)
	m.sigs[name], m.sigList = s, append(m.sigList, s)
	return s
}

// assignAliases names the opens: by "as", else by the path's last word if that is free.
func (c *checker) assignAliases(m *module) {
	taken := map[string]*opening{}
	for i, open := range m.Opens {
		if m.Imports[i] == nil {
			continue
		}
		o := &opening{Open: open, unit: m.Imports[i], from: m}
		m.opens = append(m.opens, o)
		if open.Alias == "" || open.Implied {
			continue
		}
		sameName := func(a, b syntax.Ident) bool { return a.Text == b.Text }
		if other := taken[open.Alias]; other != nil && (other.unit != o.unit || !slices.EqualFunc(other.Args, o.Args, sameName)) {
			c.fail(open.Path.Span, "two different modules are opened as %s", open.Alias)
		}
		o.alias, taken[open.Alias] = open.Alias, o
	}
	for _, implied := range []bool{false, true} {
		for i, o := range m.opens {
			if o.alias != "" || o.Implied != implied {
				continue
			}
			if o.alias = o.Alias; o.alias == "" {
				o.alias = path.Base(o.Path.Text)
			}
			if taken[o.alias] != nil {
				o.alias = "open$" + strconv.Itoa(i+1)
			}
			taken[o.alias] = o
		}
	}
}

// param is the index of a parameter, or -1.
func (m *module) param(name string) int {
	if m.path == "" {
		return -1
	}
	return slices.IndexFunc(m.Params, func(p syntax.Param) bool { return p.Text == name })
}

// reach lists the modules whose names m sees: a private open is not passed on.
func (m *module) reach() []*module {
	if m.visible != nil {
		return m.visible
	}
	found, seen := []*module{m}, map[*module]bool{m: true}
	for i := 0; i < len(found); i++ {
		for _, o := range found[i].opens {
			if o.to != nil && !seen[o.to] && (i == 0 || !o.Private) {
				found, seen[o.to] = append(found, o.to), true
			}
		}
	}
	return found
}

// selector gives a module's declarations of a name; the private ones only to the module itself.
type selector[T any] func(m *module, name string, own bool) []T

func sigsOf(m *module, name string, own bool) []*Sig {
	if s := m.sigs[name]; s != nil && (own || !s.Private) {
		return []*Sig{s}
	}
	return nil
}

func funcsOf(m *module, name string, own bool) []*Func {
	if own {
		return m.funcs[name]
	}
	return slices.DeleteFunc(slices.Clone(m.funcs[name]), func(f *Func) bool { return f.Syntax.Private })
}

func assertsOf(m *module, name string, _ bool) []*Paragraph {
	if a := m.asserts[name]; a != nil {
		return []*Paragraph{a}
	}
	return nil
}

func macrosOf(m *module, name string, own bool) []*macro {
	if found := m.macros[name]; found != nil && (own || !found.Private) {
		return []*macro{found}
	}
	return nil
}

func fieldsOf(m *module, name string, own bool) []*Field {
	if own {
		return m.fields[name]
	}
	return slices.DeleteFunc(slices.Clone(m.fields[name]), func(f *Field) bool { return f.Decl.Private || f.Sig.Private })
}

// lookup finds what a name means in a module. A qualified name, or any with preferOwn, means the
// declarations of the module that it leads to, and only without any those that the module sees.
func lookup[T any](from *module, name string, preferOwn bool, declared selector[T]) (found []T) {
	m := from
	preferOwn = preferOwn || strings.Contains(name, "/")
	for name = strings.TrimPrefix(name, "this/"); strings.Contains(name, "/"); {
		var alias string
		alias, name, _ = strings.Cut(name, "/")
		i := slices.IndexFunc(m.opens, func(o *opening) bool { return o.alias == alias })
		if i < 0 || m.opens[i].to == nil || m.opens[i].Private && m != from {
			return nil
		}
		m = m.opens[i].to
	}
	for _, seen := range m.reach() {
		if found = append(found, declared(seen, name, seen == from)...); preferOwn && seen == m && len(found) > 0 {
			break
		}
	}
	return found
}

func (c *checker) builtinSig(name string) *Sig {
	for _, s := range [...]*Sig{c.Univ, c.Int, c.SeqInt, c.String, c.None, c.metaSig, c.metaField} {
		if s != nil && s.Name == name {
			return s
		}
	}
	return nil
}

func (c *checker) sigsNamed(m *module, name string) []*Sig {
	if s := c.builtinSig(name); s != nil {
		return []*Sig{s}
	}
	found := lookup(m, name, false, sigsOf)
	if i := m.param(strings.TrimPrefix(name, "this/")); i >= 0 && m.args[i] != nil && !slices.Contains(found, m.args[i]) {
		found = append(found, m.args[i])
	}
	return found
}

// sigNamed finds the one signature of a name, or reports why not and returns nil.
func (c *checker) sigNamed(m *module, name syntax.Ident) *Sig {
	switch found := c.sigsNamed(m, name.Text); len(found) {
	case 1:
		return found[0]
	case 0:
		c.failHint(name.Span, source.DidYouMean(name.Text, m.names(sigNames)), "there is no signature named %s", name.Text)
	default:
		c.fail(name.Span, "%s is ambiguous: it could be %s or %s", name.Text, found[0].Label, found[1].Label)
	}
	return nil
}

func sigNames(m *module) []string {
	names := append(slices.Sorted(maps.Keys(m.sigs)), "Int", "String")
	for _, p := range m.Params {
		names = append(names, p.Text)
	}
	return names
}

func funcNames(m *module) []string   { return slices.Sorted(maps.Keys(m.funcs)) }
func assertNames(m *module) []string { return slices.Sorted(maps.Keys(m.asserts)) }

// capitalNames leaves out the library's functions, which a capitalised name hardly means.
func capitalNames(m *module) []string {
	if m.Builtin {
		return sigNames(m)
	}
	return valueNames(m)
}

func valueNames(m *module) []string {
	return slices.Concat(sigNames(m), slices.Sorted(maps.Keys(m.fields)), funcNames(m), slices.Sorted(maps.Keys(m.macros)))
}

// names gathers candidates for "did you mean".
func (m *module) names(of func(*module) []string) (names []string) {
	for _, seen := range m.reach() {
		names = append(names, of(seen)...)
	}
	for _, o := range m.opens {
		if o.to != nil {
			for _, name := range of(o.to) {
				names = append(names, o.alias+"/"+name)
			}
		}
	}
	return names
}

// describe qualifies a name for a message, by the module's alias if it has one.
func (m *module) describe(name string) string {
	if !strings.Contains(m.path, "$") {
		return path.Join(m.path, name)
	}
	args := make([]string, len(m.args))
	for i, arg := range m.args {
		args[i] = arg.Name
	}
	return name + " of " + m.Name + "[" + strings.Join(args, ", ") + "]"
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(n) + " " + noun + "s"
}
