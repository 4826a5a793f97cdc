package types

import (
	"maps"
	"slices"
	"strings"

	"cidcheck/alloy/internal/syntax"
	"cidcheck/internal/source"
)

// maxMacroDepth is the Analyzer's bound on macros that expand within macros.
const maxMacroDepth = 20

// scope is where an expression stands.
type scope struct {
	*checker
	module     *module
	locals     map[string][]*Expr // the innermost last
	sig        *Sig               // in a field or a signature's fact
	noCalls    bool               // in a declaration, which cannot call functions
	ownFields  bool               // in a field's bound, which sees only the fields of sig
	macroDepth int
}

func (c *checker) in(m *module) *scope {
	return &scope{checker: c, module: m, locals: map[string][]*Expr{}}
}

func (c *checker) inSig(sig *Sig) *scope {
	s := c.in(sig.module)
	s.sig = sig
	s.bindVar(sig.This)
	return s
}

func (s *scope) bind(name string, value *Expr) { s.locals[name] = append(s.locals[name], value) }

func (s *scope) unbind(name string) { s.locals[name] = s.locals[name][:len(s.locals[name])-1] }

func (s *scope) bindVar(v *Var) { s.bind(v.Text, varExpr(v, v.Span)) }

func varExpr(v *Var, at syntax.Span) *Expr {
	if !v.Type.exists() {
		return bad(at)
	}
	return &Expr{Op: OpVar, Var: v, Type: v.Type, Span: at, At: at.Start}
}

func sigExpr(s *Sig, at syntax.Span) *Expr {
	return &Expr{Op: OpSig, Sig: s, Type: s.Type, Span: at, At: at.Start}
}

func fieldExpr(f *Field, at syntax.Span) *Expr {
	return &Expr{Op: OpField, Field: f, Type: f.Type, Span: at, At: at.Start}
}

// name resolves a name. Variables hide macros, and macros hide all else.
func (s *scope) name(e *syntax.Expr) *Expr {
	if values := s.locals[e.Text]; len(values) > 0 {
		local := *values[len(values)-1]
		if local.Op == OpVar {
			local.Var.used = true
			local.Span, local.At = e.Span, e.At
		}
		return &local
	}
	switch macros := lookup(s.module, e.Text, false, macrosOf); {
	case len(macros) > 1:
		return s.fail(e.Span, "%s is ambiguous: several modules have a macro of that name", e.Text)
	case len(macros) == 1:
		return s.expand(&Expr{Op: opMacro, macro: macros[0], Span: e.Span, At: e.At})
	}
	if e.Text == "iden" {
		return &Expr{Op: OpIden, Type: sigType(s.Univ, s.Univ), Span: e.Span, At: e.At}
	}
	meanings := s.meanings(e)
	if len(meanings) == 0 {
		return s.unknown(e)
	}
	if i := slices.IndexFunc(meanings, isBad); i >= 0 {
		return meanings[i]
	}
	return choice(e.Text, e.Span, meanings)
}

func (s *scope) meanings(e *syntax.Expr) (meanings []*Expr) {
	name, plain := strings.CutPrefix(e.Text, "@")
	for _, sig := range s.sigsNamed(s.module, name) {
		meanings = append(meanings, sigExpr(sig, e.Span))
	}
	if len(meanings) > 0 && (strings.Contains(name, "/") || meanings[0].Sig.Builtin && s.builtinSig(name) != nil) {
		return meanings
	}
	for _, f := range lookup(s.module, name, false, funcsOf) {
		if s.noCalls || f.state != visited {
			continue
		}
		if f.faulty() {
			return []*Expr{bad(e.Span)}
		}
		call := Expr{Func: f, Span: e.Span, At: e.At}
		meanings = append(meanings, s.call(call, nil))
		if s.sig != nil && len(f.Params) > 0 && f.Params[0].Type.overlaps(s.sig.Type) {
			call.weight = 1
			meanings = append(meanings, s.call(call, []*Expr{varExpr(s.sig.This, e.Span)}))
		}
	}
	if len(meanings) > 0 && strings.Contains(name, "/") {
		return meanings
	}
	for _, f := range lookup(s.module, name, false, fieldsOf) {
		field := fieldExpr(f, e.Span)
		switch inherited := s.sig != nil && s.sig.inherits(f.Sig); {
		case isBad(f.Bound):
			field = bad(e.Span)
		case inherited && !plain:
			field = s.build(Expr{Op: syntax.Join, Span: e.Span, At: e.At}, varExpr(s.sig.This, e.Span), field)
		case !inherited && s.ownFields:
			continue
		case !inherited && s.sig != nil:
			field.weight = 1
		}
		meanings = append(meanings, field)
	}
	return meanings
}

func (s *scope) unknown(e *syntax.Expr) *Expr {
	name := strings.TrimPrefix(e.Text, "@")
	if s.extra != nil {
		if v := s.extra(name); v != nil {
			return varExpr(v, e.Span)
		}
	}
	switch {
	case name == "this":
		return s.fail(e.Span, "this means something only in a signature's fields and fact, and where there is a receiver")
	case name == "disjoint":
		return s.failHint(e.Span, "write disj", "there is nothing named disjoint")
	case name == "true", name == "false":
		return s.failHint(e.Span, "{} is true and not {} is false; util/boolean has the atoms True and False", "there is nothing named %s", name)
	case len(lookup(s.module, name, false, funcsOf)) > 0:
		return s.fail(e.Span, "a declaration cannot call %s: only a field defined with = may call functions", name)
	case len(lookup(s.module, name, false, assertsOf)) > 0:
		return s.failHint(e.Span, "declare it with pred to use it in a formula", "%s is an assertion, which only check can use", name)
	case s.ownFields && s.declaresField(name):
		return s.fail(e.Span, "a field's bound can use only earlier and inherited fields, and %s is neither", name)
	}
	for _, m := range s.modules {
		if m != s.module && !m.Builtin && (len(m.fields[name]) > 0 || m.sigs[name] != nil || len(m.funcs[name]) > 0) {
			return s.fail(e.Span, "%s is declared in %s, but is private or not opened here", name, m.File.Name)
		}
	}
	var candidates []string
	for _, local := range slices.Sorted(maps.Keys(s.locals)) {
		if len(s.locals[local]) > 0 {
			candidates = append(candidates, local)
		}
	}
	if name[0] >= 'A' && name[0] <= 'Z' {
		candidates = append(candidates, s.module.names(capitalNames)...)
	} else {
		candidates = append(candidates, s.module.names(valueNames)...)
	}
	return s.failHint(e.Span, source.DidYouMean(name, candidates), "there is nothing named %s", name)
}

func (s *scope) declaresField(name string) bool {
	for _, sig := range s.module.Sigs {
		for _, decl := range sig.Fields {
			if slices.ContainsFunc(decl.Names, func(n syntax.Ident) bool { return n.Text == name }) {
				return true
			}
		}
	}
	return false
}

// expand checks a macro's body in its own module, once it has all its arguments.
func (s *scope) expand(call *Expr) *Expr {
	m := call.macro
	if len(call.Args) < len(m.Params) {
		return call
	}
	if s.macroDepth >= maxMacroDepth {
		s.fail(call.Span, "macro %s expands more than %d levels deep; a macro cannot call itself", m.Name.Text, maxMacroDepth)
		panic(errStop)
	}
	s.spend(call.Span, 2+len(call.Args))
	inner := s.in(m.module)
	inner.macroDepth, inner.noCalls = s.macroDepth+1, s.ownFields
	for i, arg := range call.Args {
		// An argument that is a predicate, or still ambiguous, gets its meaning where it is used.
		if settled := s.try(arg, arg.Type); !isBad(settled) {
			arg = settled
		}
		inner.bind(m.Params[i].Text, arg)
	}
	body := *inner.expr(m.Body)
	body.Span, body.At, body.expanded, body.hasMult = call.Span, call.At, true, false
	return &body
}

// choice joins the meanings of a name.
func choice(name string, at syntax.Span, meanings []*Expr) *Expr {
	if len(meanings) == 1 {
		return meanings[0]
	}
	e := &Expr{Op: opChoice, Text: name, Span: at, At: at.Start, Args: meanings, open: true, weight: -1}
	for _, m := range meanings {
		if m.Type.exists() {
			e.Type = e.Type.merge(m.Type)
			if e.weight < 0 || m.weight < e.weight {
				e.weight = m.weight
			}
		}
	}
	e.weight = max(e.weight, 0)
	return e
}

// apply gives arg.target: an argument for a function or macro that still lacks one, or else a join.
func (s *scope) apply(e *syntax.Expr, arg, target *Expr) *Expr {
	switch {
	case isBad(arg) || isBad(target):
		return bad(e.Span)
	case target.Op == opMacro:
		call := *target
		call.Args, call.Span = append(slices.Clip(call.Args), arg), e.Span
		return s.expand(&call)
	case target.Op == OpSig && target.Sig == s.Int && arg.Type.ofArity(1).overlaps(s.Int.Type) && !arg.Type.hasArity(2):
		return s.settle(arg, s.Int.Type) // Int[e] is a cast that Alloy no longer needs
	}
	if arg = s.plain(s.needSet(arg)); isBad(arg) {
		return arg
	}
	if target.Op != opChoice {
		return s.applyOne(e, arg, s.plain(target))
	}
	s.spend(e.Span, len(target.Args))
	meanings := make([]*Expr, len(target.Args))
	for i, meaning := range target.Args {
		meanings[i] = s.applyOne(e, arg, meaning)
	}
	applied := choice(target.Text, e.Span, meanings)
	applied.At = target.At
	return applied
}

func (c *checker) applyOne(e *syntax.Expr, arg, target *Expr) *Expr {
	switch {
	case target.Op == opPartial && len(target.Args) < len(target.Func.Params):
		call := Expr{Func: target.Func, Span: e.Span, At: target.At, weight: target.Value}
		return c.call(call, append(slices.Clip(target.Args), arg))
	case !target.Type.exists():
		return target
	case !arg.Type.join(target.Type).isSet():
		return &Expr{Op: opBadJoin, Span: e.Span, At: e.At, Args: []*Expr{arg, target}}
	}
	return c.build(Expr{Op: syntax.Join, Span: e.Span, At: e.At}, arg, target)
}

// call applies a function to arguments. The weight of e is kept in Value, apart from theirs.
func (c *checker) call(e Expr, args []*Expr) *Expr {
	f := e.Func
	e.Op, e.Args, e.Value, e.open = opPartial, args, e.weight, false
	if len(args) < len(f.Params) || misfit(f, args) >= 0 {
		return &e
	}
	e.Op, e.Type = OpCall, formulaType
	for _, arg := range args {
		e.weight, e.open = e.weight+arg.weight, e.open || arg.open
	}
	if f.Result != nil {
		// The result may be declared in terms of the parameters, as in "fun dom[r: univ->univ]: set r.univ".
		e.Type = c.retype(f.Result, f, args)
		if e.Type.Arity() != f.Result.Type.Arity() {
			e.Type = f.Result.Type
		}
	}
	return &e
}

// misfit is the index of the first argument that cannot be passed, or -1.
func misfit(f *Func, args []*Expr) int {
	for i, arg := range args {
		param := f.Params[i].Type
		if !arg.Type.sharesArity(param) || arg.Type.hasTuple() && param.hasTuple() && !arg.Type.overlaps(param) {
			return i
		}
	}
	return -1
}

// retype is the type of e where the parameters of f have the types of args.
func (c *checker) retype(e *Expr, f *Func, args []*Expr) Type {
	c.spend(e.Span, 1)
	if i := slices.Index(f.Params, e.Var); e.Op == OpVar && i >= 0 {
		return args[i].Type.likeArity(e.Type)
	}
	if !isRelational(e.Op) || len(args) == 0 {
		return e.Type
	}
	var operands [2]Type
	for i, arg := range e.Args {
		operands[i] = c.retype(arg, f, args)
	}
	return c.relationalType(e, operands[0], operands[1])
}
