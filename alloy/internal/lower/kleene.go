package lower

import (
	"slices"

	"cidcheck/relational"
)

// A call that is not unfolded has no value. Formulas over such calls follow Kleene's three-valued logic, so "true or
// unknown" is true, whichever comes first. A formula that has a value keeps it however much further calls are unfolded.

// kleene spells that logic out in plain formulas.
type kleene struct {
	cuts     map[*relational.Node]bool // the nodes that stand in for calls
	affected map[*relational.Node]bool
	decided  map[decision]relational.Formula
	unknowns map[*relational.Node]relational.Formula
}

// decision is a formula, with the value that it is to have where it is unknown.
type decision struct {
	formula   *relational.Node
	ifUnknown bool
}

func newKleene(cuts []cut) *kleene {
	k := &kleene{
		cuts: map[*relational.Node]bool{}, affected: map[*relational.Node]bool{},
		decided: map[decision]relational.Formula{}, unknowns: map[*relational.Node]relational.Formula{},
	}
	for _, c := range cuts {
		k.cuts[c.node] = true
	}
	return k
}

// affects tells whether there is a cut at or below n.
func (k *kleene) affects(n *relational.Node) bool {
	found, known := k.affected[n]
	if !known {
		found = k.cuts[n] || slices.ContainsFunc(n.Args(), k.affects) || k.affectsDomains(n)
		k.affected[n] = found
	}
	return found
}

func (k *kleene) affectsDomains(n *relational.Node) bool {
	return slices.ContainsFunc(n.Decls(), func(d relational.Decl) bool { return k.affects(d.Domain.Node) })
}

// may holds where a formula is true or unknown, and must where it is true.
func (k *kleene) may(f *relational.Node) relational.Formula  { return k.decide(f, true) }
func (k *kleene) must(f *relational.Node) relational.Formula { return k.decide(f, false) }

// decide gives a two-valued formula: f where that has a value, and ifUnknown elsewhere.
func (k *kleene) decide(f *relational.Node, ifUnknown bool) relational.Formula {
	if !k.affects(f) {
		return relational.Formula{Node: f}
	}
	key := decision{f, ifUnknown}
	if k.decided[key].Node == nil {
		k.decided[key] = k.newDecided(f, ifUnknown)
	}
	return k.decided[key]
}

func (k *kleene) newDecided(f *relational.Node, ifUnknown bool) relational.Formula {
	args := f.Args()
	switch op := f.Op(); {
	case k.cuts[f] && ifUnknown:
		return relational.True()
	case k.cuts[f]:
		return relational.False()
	case op == relational.OpNot:
		return k.decide(args[0], !ifUnknown).Not()
	case op == relational.OpIfFormula:
		then, otherwise := k.decide(args[1], ifUnknown), k.decide(args[2], ifUnknown)
		chosen := relational.IfFormula(relational.Formula{Node: args[0]}, then, otherwise)
		return unless(k.unknown(args[0]), ifUnknown, chosen)
	case isStrict(f):
		return unless(k.unknown(f), ifUnknown, relational.Formula{Node: f})
	}

	// What remains only gains from the truth of its arguments.
	decided := make([]*relational.Node, len(args))
	for i, arg := range args {
		decided[i] = k.decide(arg, ifUnknown).Node
	}
	rebuilt := relational.Formula{Node: f.Rebuild(decided, f.Decls())}
	return unless(k.inDomains(f.Decls()), ifUnknown, rebuilt)
}

// isStrict tells whether a node is unknown wherever one of its arguments is.
func isStrict(n *relational.Node) bool {
	op := n.Op()
	return !op.IsFormula() || op == relational.OpIff || op >= relational.OpSubset && op <= relational.OpTotalOrder
}

// unless is f, or the given value where the condition holds. The zero condition never does.
func unless(condition relational.Formula, value bool, f relational.Formula) relational.Formula {
	switch {
	case condition.Node == nil:
		return f
	case value:
		return relational.Or(condition, f)
	}
	return relational.And(condition.Not(), f)
}

// unknown holds where a node has no value. It is the zero formula for a node that always has one.
func (k *kleene) unknown(n *relational.Node) relational.Formula {
	if !k.affects(n) {
		return relational.Formula{}
	}
	if k.unknowns[n].Node == nil {
		k.unknowns[n] = k.newUnknown(n)
	}
	return k.unknowns[n]
}

func (k *kleene) newUnknown(n *relational.Node) relational.Formula {
	args := n.Args()
	switch op := n.Op(); {
	case k.cuts[n]:
		return relational.True()
	case op == relational.OpNot, op == relational.OpOrigin:
		return k.unknown(args[0])
	case op == relational.OpPrime:
		return k.unknown(args[0]).After()
	case op == relational.OpIfFormula, op == relational.OpIfExpr, op == relational.OpIfInt:
		then, otherwise := anyOf(k.unknown(args[1])), anyOf(k.unknown(args[2]))
		return anyOf(k.unknown(args[0]), relational.IfFormula(relational.Formula{Node: args[0]}, then, otherwise))
	case op >= relational.OpAfter:
		return relational.And(k.may(n), k.must(n).Not())
	}

	parts := make([]relational.Formula, len(args))
	for i, arg := range args {
		parts[i] = k.unknown(arg)
	}
	inPart := anyOf(k.inDomains(n.Decls()), relational.Exists(anyOf(parts...), n.Decls()...))
	if isStrict(n) {
		return inPart
	}

	// A part without a value matters only where no other part decides the whole.
	if n.Op() == relational.OpAnd || n.Op() == relational.OpAll {
		return relational.And(inPart, k.may(n))
	}
	return relational.And(inPart, k.must(n).Not())
}

// inDomains holds where the domain of some variable has no value. It is the zero formula if each always has one.
func (k *kleene) inDomains(decls []relational.Decl) relational.Formula {
	var cases []relational.Formula
	for i, d := range decls {
		if k.affects(d.Domain.Node) {
			cases = append(cases, relational.Exists(k.unknown(d.Domain.Node), decls[:i]...))
		}
	}
	if cases == nil {
		return relational.Formula{}
	}
	return anyOf(cases...)
}

// anyOf is the disjunction of the formulas that are not zero.
func anyOf(fs ...relational.Formula) relational.Formula {
	fs = slices.DeleteFunc(fs, func(f relational.Formula) bool { return f.Node == nil })
	if len(fs) == 1 {
		return fs[0]
	}
	return relational.Or(fs...)
}
