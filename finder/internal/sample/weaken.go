package sample

import (
	"slices"

	"cidcheck/finder/internal/rewrite"
	"cidcheck/relational"
)

// Weaken gives a problem that has every instance of p, and whose higher-order quantifiers can all be skolemised.
// Its bounds also fix the pool's Relations.
func (p *Pool) Weaken(problem *relational.Problem) *relational.Problem {
	weaker := &relational.Problem{Bounds: problem.Bounds.Clone(), Steps: problem.Steps}
	for _, r := range p.Relations {
		weaker.Bounds.Exact(r, p.values[r])
	}

	w := &weakening{Pool: p, higher: map[*relational.Node]bool{}, done: map[signed]relational.Formula{}}
	weaken := func(f relational.Formula) relational.Formula { return w.formula(f.Node, true) }
	if problem.Bounds.Universe().Size() == 0 {
		weaken = withoutQuantifiers // Lifting would need an atom with which to say "true".
	}

	for _, fact := range problem.Facts {
		weaker.Facts = append(weaker.Facts, weaken(fact))
	}
	if problem.Goal.Node != nil {
		weaker.Goal = weaken(problem.Goal)
	}
	return weaker
}

// withoutQuantifiers writes out the quantifiers for a universe without atoms, whose only set is the empty one.
func withoutQuantifiers(f relational.Formula) relational.Formula {
	var replace func(*relational.Node) *relational.Node
	replace = rewrite.Replacer(func(n *relational.Node) *relational.Node {
		if n.Op() != relational.OpAll && n.Op() != relational.OpExists {
			return nil
		}
		first := n.Decls()[0]
		empty := relational.None(first.Var.Arity())
		body := relational.Formula{Node: replace(rewrite.Bind(rewrite.Rest(n), first.Var, empty).Node)}
		if n.Op() == relational.OpAll {
			return HasMult(empty, first.Mult).Implies(body).Node
		}
		return relational.And(HasMult(empty, first.Mult), body).Node
	})
	return relational.Formula{Node: replace(f.Node)}
}

type weakening struct {
	*Pool
	higher map[*relational.Node]bool
	done   map[signed]relational.Formula
}

// signed is a formula with the value that is wanted of it.
type signed struct {
	node   *relational.Node
	wanted bool
}

// isHigherOrder reports whether there is a quantifier over sets at or below n.
func (w *weakening) isHigherOrder(n *relational.Node) bool {
	found, known := w.higher[n]
	if !known {
		overSets := func(d relational.Decl) bool { return d.Mult != relational.One || w.isHigherOrder(d.Domain.Node) }
		found = slices.ContainsFunc(n.Args(), w.isHigherOrder) || slices.ContainsFunc(n.Decls(), overSets)
		w.higher[n] = found
	}
	return found
}

// formula gives one that has the wanted value wherever n has it.
func (w *weakening) formula(n *relational.Node, wanted bool) relational.Formula {
	if !w.isHigherOrder(n) {
		return relational.Formula{Node: n}
	}
	key := signed{n, wanted}
	if w.done[key].Node == nil {
		w.done[key] = w.operator(n, wanted)
	}
	return w.done[key]
}

func (w *weakening) operator(n *relational.Node, wanted bool) relational.Formula {
	arg := func(i int) relational.Formula { return relational.Formula{Node: n.Args()[i]} }
	cases := func(condition, then, otherwise relational.Formula) relational.Formula {
		either := relational.Or(relational.And(condition, then), relational.And(condition.Not(), otherwise))
		return w.formula(either.Node, wanted)
	}
	switch op := n.Op(); {
	case op == relational.OpNot:
		return w.formula(arg(0).Node, !wanted).Not()
	case op == relational.OpIff:
		return cases(arg(0), arg(1), arg(1).Not())
	case op == relational.OpIfFormula:
		return cases(arg(0), arg(1), arg(2))
	case op == relational.OpAll, op == relational.OpExists:
		return w.quantifier(n, wanted)
	case op >= relational.OpSubset && op <= relational.OpTotalOrder:
		return w.lifted(n, wanted)
	}

	// What remains only gains from the truth of its arguments.
	args := make([]*relational.Node, len(n.Args()))
	for i, arg := range n.Args() {
		args[i] = w.formula(arg, wanted).Node
	}
	return relational.Formula{Node: n.Rebuild(args, nil)}
}

func (w *weakening) quantifier(n *relational.Node, wanted bool) relational.Formula {
	first, universal := n.Decls()[0], n.Op() == relational.OpAll
	if w.isHigherOrder(first.Domain.Node) {
		return w.lifted(n, wanted)
	}
	body := w.formula(rewrite.Rest(n).Node, wanted)
	if first.Mult == relational.One || universal != wanted {
		return relational.Formula{Node: n.Rebuild([]*relational.Node{body.Node}, []relational.Decl{first})}
	}

	var cases []relational.Formula
	for _, r := range w.samplesOf(first.Var) {
		// A sample is cut down to the domain, so that it says something of instances with other atoms too. That would
		// not do for a domain that changes, as the variable keeps its value.
		value := r.Intersect(first.Domain)
		fits := HasMult(value, first.Mult)
		if first.Domain.Changes() {
			value, fits = r.Expr, relational.And(r.In(first.Domain), HasMult(r.Expr, first.Mult))
		}

		there := rewrite.Bind(body, first.Var, value)
		if universal {
			cases = append(cases, fits.Implies(there))
		} else {
			cases = append(cases, relational.And(fits, there))
		}
	}
	if universal {
		return relational.And(cases...)
	}
	return relational.Or(cases...)
}

// HasMult holds where a value has as many tuples as a multiplicity allows.
func HasMult(value relational.Expr, mult relational.Mult) relational.Formula {
	switch mult {
	case relational.One:
		return value.One()
	case relational.Lone:
		return value.Lone()
	case relational.Some:
		return value.Some()
	}
	return relational.True()
}
