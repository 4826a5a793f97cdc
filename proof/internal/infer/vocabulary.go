package infer

import (
	"slices"

	"cidcheck/proof/internal/logic"
	"cidcheck/proof/internal/system"
)

// Vocabulary lists the predicates of one state that lemmas are made of, the plainest first. A lemma is universal, so
// whatever existential quantifier an invariant has comes from inside a predicate.
type Vocabulary []*logic.Symbol

// maxArity keeps the atoms of a derived predicate few.
const maxArity = 3

// collector gathers predicates without repeats.
type collector struct {
	*system.System
	predicates Vocabulary
	seen       map[*logic.Formula]bool
}

// Vocabularies gives ever richer vocabularies for a system:
//   - its signatures, fields and closures, with "has some value" for each, and the parts of the assertion;
//   - the parts of its facts too, and each guard of a step with one argument forgotten;
//   - the joins of two relations too.
func Vocabularies(s *system.System) []Vocabulary {
	c := &collector{System: s, seen: map[*logic.Formula]bool{}}
	axioms := slices.Concat(s.Step, s.Init, s.Always, s.Ending, []logic.Axiom{s.Bad})
	var relations []*logic.Symbol
	for _, symbol := range logic.Symbols(logic.Formulas(axioms)...) {
		if symbol.Kind != logic.Exists && c.add(symbol) {
			relations = append(relations, symbol)
		}
	}

	for _, symbol := range relations {
		if symbol.Changes {
			c.addProjections(s.Atom(symbol, symbol.Params...))
		}
	}
	c.addPartsOf(s.Bad.Formula)
	if s.Endless {
		c.addMeasures(relations)
	}
	plain := c.withoutPositions()

	for _, axiom := range slices.Concat(s.Step, s.Init) {
		if axiom.Law == "" {
			c.addPartsOf(axiom.Formula)
			c.addGuards(axiom.Formula, nil, nil)
		}
	}
	guarded := c.withoutPositions()

	for _, symbol := range relations {
		c.addProjections(s.Atom(symbol, symbol.Params...))
		for _, other := range relations {
			if symbol.Changes {
				c.addJoins(symbol, other)
			}
		}
	}
	return slices.CompactFunc([]Vocabulary{plain, guarded, c.predicates}, slices.Equal)
}

// addMeasures takes what tends to measure progress: the parts of each promise, and all that lies before or beyond
// something that moves along an order.
func (c *collector) addMeasures(relations []*logic.Symbol) {
	for _, symbol := range relations {
		if symbol.Kind == logic.Until {
			c.addPartsOf(symbol.Body)
		}
		for _, order := range relations {
			if symbol.Kind == logic.Relation && symbol.Changes && order.Kind == logic.Closure {
				c.addJoins(symbol, order)
			}
		}
	}
}

// withoutPositions lists the predicates so far, but for the first element and the successor in an order. A lemma that
// counts places tends to hold at one size only, unlike one that compares them.
func (c *collector) withoutPositions() Vocabulary {
	return slices.DeleteFunc(slices.Clone(c.predicates), func(symbol *logic.Symbol) bool { return symbol.IsPosition })
}

// add takes a predicate if it is new, reads one state, and can be written in Alloy.
func (c *collector) add(symbol *logic.Symbol) bool {
	atom := c.Atom(symbol, symbol.Params...)
	switch {
	case slices.Contains(c.predicates, symbol), atom.ReadsNext:
		return false
	case isDerived(symbol) && len(symbol.Params) > maxArity:
		return false
	case slices.ContainsFunc(logic.Symbols(atom), isUnwritten):
		return false
	}
	c.predicates = append(c.predicates, symbol)
	return true
}

// isUnwritten reports whether a symbol has no spelling in Alloy, so that no lemma may mention it.
func isUnwritten(symbol *logic.Symbol) bool {
	return symbol.Kind == logic.Unknown || symbol.Kind == logic.Relation && symbol.Name == ""
}

// addPartsOf takes the quantified parts of a formula that have a free variable.
func (c *collector) addPartsOf(f *logic.Formula) {
	for _, symbol := range logic.Symbols(f) {
		if len(symbol.Params) > 0 {
			c.add(symbol)
		}
		if symbol.Kind == logic.Exists {
			c.addUnions(symbol.Body)
		}
	}
}

// addUnions takes the disjunctions of a formula that say that a tuple is in a union of joins, which is what a model's
// functions mostly come to. Without them, a lemma about such a function would take one for each of its cases.
func (c *collector) addUnions(f *logic.Formula) {
	if c.seen[f] {
		return
	}
	c.seen[f] = true
	isUnion := f.Op == logic.And && !f.ReadsNext && len(f.Free) > 0 && len(f.Free) < maxArity &&
		!slices.ContainsFunc(f.Args, func(arg *logic.Formula) bool { return arg.Op != logic.Not }) &&
		slices.ContainsFunc(f.Args, func(arg *logic.Formula) bool { return arg.Args[0].Is(logic.Exists) })
	if isUnion {
		c.add(c.Abbreviate(c.Not(f)))
	}
	for _, arg := range f.Args {
		c.addUnions(arg)
	}
}

// isDerived reports whether a predicate follows from others of the same state by a formula.
func isDerived(symbol *logic.Symbol) bool {
	return symbol.Kind == logic.Exists || symbol.Kind == logic.Shorthand
}

// forget takes "f holds for some value of the variable", and returns it.
func (c *collector) forget(f *logic.Formula, variable *logic.Term) *logic.Formula {
	some := c.Exists(f, variable)
	for _, conjunct := range some.Conjuncts() {
		if conjunct.Is(logic.Exists) {
			c.add(conjunct.Symbol)
		}
	}
	return some
}

// addProjections takes an atom with each of its columns forgotten, and with all but one.
func (c *collector) addProjections(atom *logic.Formula) {
	for _, variable := range atom.Free {
		isSignature := atom.Symbol == variable.Sort.Members
		if len(atom.Free) == 1 && !isSignature {
			continue
		}
		if some := c.forget(atom, variable); len(some.Free) > 1 && some.Op == logic.Atom {
			c.addProjections(some)
		}
	}
}

// addGuards walks down a step to each operation, with the variables that it has chosen and the conditions that it has
// put on the present state. A state often remembers that such a condition held, but not for which atom.
func (c *collector) addGuards(f *logic.Formula, chosen []*logic.Term, guards []*logic.Formula) {
	c.Meter.Spend(1)
	var deeper []*logic.Formula
	known := len(guards)
	for _, conjunct := range f.Conjuncts() {
		if !conjunct.ReadsNext {
			guards = append(slices.Clip(guards), conjunct)
		} else if conjunct.IsOr() || conjunct.Is(logic.Exists) {
			deeper = append(deeper, conjunct)
		}
	}

	for _, variable := range chosen {
		var about []*logic.Formula
		for i, guard := range guards {
			if !slices.Contains(guard.Free, variable) {
				continue
			}
			about = append(about, guard)
			if i >= known && guard.Changes() {
				c.forget(c.And(c.Member(variable), guard), variable)
			}
		}
		if all := c.And(about...); all.Changes() {
			c.forget(all, variable)
		}
	}

	for _, part := range deeper {
		if part.IsOr() {
			for _, operation := range c.Disjuncts(part) {
				c.addGuards(operation, chosen, guards)
			}
			continue
		}
		variable, body := c.Open(part)
		c.addGuards(body, append(slices.Clip(chosen), variable), guards)
	}
}

// addJoins takes each way to join two small relations over one column.
func (c *collector) addJoins(a, b *logic.Symbol) {
	if arity := len(a.Params) + len(b.Params) - 2; arity > 2 {
		return
	}
	for i, left := range a.Params {
		for j, right := range b.Params {
			if left.Sort != right.Sort || b == right.Sort.Members {
				continue
			}
			leftArgs, rightArgs := c.Variables(logic.SortsOf(a.Params)), c.Variables(logic.SortsOf(b.Params))
			rightArgs[j] = leftArgs[i]
			c.forget(c.And(c.Atom(a, leftArgs...), c.Atom(b, rightArgs...)), leftArgs[i])
		}
	}
}
