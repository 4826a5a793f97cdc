package rewrite

import "cidcheck/relational"

// endless is the horizon of a formula that looks arbitrarily far ahead.
const endless = 1 << 30

// horizons remembers how many states ahead each node looks.
type horizons map[*relational.Node]int

func (h horizons) of(n *relational.Node) int {
	if !n.Changes() {
		return 0
	}
	ahead, ok := h[n]
	if ok {
		return ahead
	}

	ahead = h.ofDomains(n)
	for _, arg := range n.Args() {
		ahead = max(ahead, h.of(arg))
	}
	switch n.Op() {
	case relational.OpPrime, relational.OpAfter:
		ahead = min(ahead+1, endless)
	case relational.OpAlways, relational.OpEventually, relational.OpUntil, relational.OpReleases:
		ahead = endless
	}
	h[n] = ahead
	return ahead
}

func (h horizons) ofDomains(n *relational.Node) (ahead int) {
	for _, d := range n.Decls() {
		ahead = max(ahead, h.of(d.Domain.Node))
	}
	return ahead
}

// splits reports whether a formula holds just where each of its arguments does, in the present state.
func (h horizons) splits(n *relational.Node) bool {
	op := n.Op()
	return op == relational.OpOrigin || op == relational.OpAnd || op == relational.OpAll && h.ofDomains(n) == 0
}

// alwaysBody gives f of "always f", also where that is written "not eventually not f". Otherwise it gives nil.
func alwaysBody(n *relational.Node) *relational.Node {
	switch n.Op() {
	case relational.OpAlways:
		return n.Args()[0]
	case relational.OpNot:
		if negated := withoutOrigins(n.Args()[0]); negated.Op() == relational.OpEventually {
			return negation(negated.Args()[0])
		}
	}
	return nil
}

func negation(n *relational.Node) *relational.Node {
	if plain := withoutOrigins(n); plain.Op() == relational.OpNot {
		return plain.Args()[0]
	}
	return formula(n).Not().Node
}

// Later holds where f does so many states on.
func Later(f relational.Formula, states int) relational.Formula {
	for range states {
		f = f.After()
	}
	return f
}
