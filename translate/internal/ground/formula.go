package ground

import (
	"slices"

	"cidcheck/relational"
	"cidcheck/translate/internal/circuit"
	"cidcheck/translate/internal/matrix"
	"cidcheck/translate/internal/term"
)

func (g *Grounder) computeFormula(t *term.Term, at moment, choose bool) circuit.Lit {
	switch t.Op {
	case relational.OpAnd:
		return g.conjunction(t.Args, at, choose, 0)
	case relational.OpOr:
		return g.conjunction(t.Args, at, choose, 1).Not()
	case relational.OpNot:
		return g.formula(t.Args[0], at, false).Not()
	case relational.OpIff:
		return g.Iff(g.formula(t.Args[0], at, false), g.formula(t.Args[1], at, false))
	case relational.OpIfFormula:
		condition := g.formula(t.Args[0], at, false)
		if condition.IsConstant() {
			return g.formula(t.Args[2-condition], at, choose)
		}
		return g.If(condition, g.formula(t.Args[1], at, choose), g.formula(t.Args[2], at, choose))
	case relational.OpSubset:
		return g.Subset(g.set(t.Args[0], at), g.factors(t.Args[1], at, nil))
	case relational.OpEqual:
		return g.Equal(g.set(t.Args[0], at), g.set(t.Args[1], at))
	case relational.OpAtLeast:
		return g.AtLeast(g.set(t.Args[0], at).Lits, t.Number)
	case relational.OpLess:
		return g.numbers.Less(g.number(t.Args[0], at), g.number(t.Args[1], at))
	case relational.OpIntEqual:
		return g.numbers.Equal(g.number(t.Args[0], at), g.number(t.Args[1], at))
	case term.OpOverflow:
		return g.number(t.Args[0], at).Overflow
	case relational.OpAll:
		return g.everyCase(t, g.set(t.Args[0], at), at, choose, 0)
	case relational.OpExists:
		domain := g.set(t.Args[0], at)
		if t.Mult != relational.One || choose && g.worthChoosing(t, domain) {
			return g.chosen(t, domain, at)
		}
		return g.everyCase(t, domain, at, choose, 1).Not()
	default:
		return g.temporal(t, at, choose)
	}
}

// conjunction holds where all formulas do, or, if flip is 1, where none does.
func (g *Grounder) conjunction(fs []*term.Term, at moment, choose bool, flip circuit.Lit) circuit.Lit {
	lits := make([]circuit.Lit, 0, 8)
	for _, f := range fs {
		l := g.formula(f, at, choose) ^ flip
		if l == circuit.False {
			return l
		}
		lits = append(lits, l)
	}
	return g.All(lits)
}

// everyCase holds where a quantifier's body does for the whole domain, or, if flip is 1, for none of it.
func (g *Grounder) everyCase(t *term.Term, domain *matrix.Matrix, at moment, choose bool, flip circuit.Lit) circuit.Lit {
	present, fails := make([]circuit.Lit, 0, 8), make([]circuit.Lit, 0, 8)
	g.each(t.Slot, domain, func(_ matrix.Key, p circuit.Lit) bool {
		holds := g.formula(t.Args[1], at, choose) ^ flip
		if holds != circuit.True {
			present, fails = append(present, p), append(fails, holds.Not())
		}
		return p != circuit.True || holds != circuit.False
	})
	return g.Dot(present, fails, g.Exclusive(present)).Not()
}

// worthChoosing reports whether one copy of the body, over the solver's choice, beats a copy for each value.
// It does where the body compares whole relations, as an operation with its frame conditions does.
func (g *Grounder) worthChoosing(t *term.Term, domain *matrix.Matrix) bool {
	return g.choices && t.Heavy && t.Open && t.Args[1].Past == 0 && !g.Exclusive(domain.Lits)
}

// chosen skolemises an existential where it stands: its variable gets new inputs for this state and these bindings.
func (g *Grounder) chosen(t *term.Term, domain *matrix.Matrix, at moment) circuit.Lit {
	value := &matrix.Matrix{Arity: domain.Arity, Keys: domain.Keys}
	shape := circuit.True
	if t.Mult == relational.One {
		value.Lits = g.OneOf(domain.Len())
	} else {
		for range domain.Keys {
			value.Lits = append(value.Lits, g.Input())
		}
		if t.Mult == relational.Lone {
			g.RequireAtMostOne(nil, value.Lits)
		}
		if t.Mult == relational.Some {
			shape = g.Any(value.Lits)
		}
		g.Choices = append(g.Choices, Choice{g.terms.Variables[t.Slot], value})
	}
	inside, outer := g.Subset(value, matrix.Factors{domain}), g.bound[t.Slot]
	g.bound[t.Slot] = binding{value, g.freshName(), true}
	holds := g.formula(t.Args[1], at, true)
	g.bound[t.Slot] = outer
	return g.All([]circuit.Lit{shape, inside, holds})
}

func (g *Grounder) dependsOnChoice(t *term.Term) bool {
	return slices.ContainsFunc(t.Free, func(slot int32) bool { return g.bound[slot].chosen })
}

// Assert requires a closed formula in a state. The formula must not look arbitrarily far ahead.
func (g *Grounder) Assert(t *term.Term, state int) { g.assert(t, moment{state: int32(state)}, nil) }

// assert passes the shapes of declarations to the circuit as such, so that it can learn from them.
func (g *Grounder) assert(t *term.Term, at moment, guard []circuit.Lit) {
	switch {
	case t.Op == relational.OpAnd:
		for _, f := range t.Args {
			g.assert(f, at, guard)
		}
	case t.Op == relational.OpAll && Declares(t) != Other:
		g.each(t.Slot, g.set(t.Args[0], at), func(_ matrix.Key, present circuit.Lit) bool {
			g.assert(t.Args[1], at, append(guard, present))
			return true
		})
	case Declares(t) == Typing:
		m, within := g.set(t.Args[0], at), g.factors(t.Args[1], at, nil)
		g.Tick(m.Len())
		for i, key := range m.Keys {
			g.RequireImplies(guard, m.Lits[i], g.Holds(within, key))
		}
	case Declares(t) == Multiplicity:
		g.RequireAtMostOne(guard, g.set(t.Args[0].Args[0], at).Lits)
	default:
		g.Require(guard, g.formula(t, at, true))
	}
}

// Shape is the kind of a constraint. Asserting the kinds in this order lets each profit from the ones before.
type Shape int

// The shapes.
const (
	Emptiness    Shape = iota // no e
	Typing                    // a in b, under universals
	Multiplicity              // lone e, under universals
	Other
)

// Declares returns a formula's shape.
func Declares(t *term.Term) Shape {
	for t.Op == relational.OpAll {
		t = t.Args[1]
	}
	switch {
	case t.Op == relational.OpSubset:
		return Typing
	case t.Op != relational.OpNot || t.Args[0].Op != relational.OpAtLeast || t.Args[0].Number > 2:
		return Other
	case t.Args[0].Number == 2:
		return Multiplicity
	}
	return Emptiness
}
