package infer

import (
	"cmp"
	"slices"

	"cidcheck/proof/internal/ground"
	"cidcheck/proof/internal/logic"
	"cidcheck/sat"
)

// bit is a predicate of the vocabulary, applied to elements.
type bit struct {
	symbol           *logic.Symbol
	args             []ground.Element
	first, now, next sat.Lit         // in the circuit of the first state, and on both sides of the step
	reads            []*logic.Symbol // the changing relations that it is, or is derived from
	rank             int             // the lower, the more welcome in a lemma
}

// side is one of the two states of a step.
type side int

const (
	present side = iota
	following
)

func (s side) other() side { return following - s }

// in gives the bit's literal on one side of the step.
func (b *bit) in(s side) sat.Lit {
	if s == present {
		return b.now
	}
	return b.next
}

// literal is a bit with a value.
type literal struct {
	*bit
	value bool
}

func (l literal) signed(lit sat.Lit) sat.Lit {
	if l.value {
		return lit
	}
	return -lit
}

// isMembership reports whether the literal puts an element in its sort's signature.
func (l literal) isMembership() bool {
	return len(l.args) == 1 && l.symbol == l.symbol.Params[0].Sort.Members
}

// cube is a set of states. Its literals are in the order in which they are welcome in a lemma.
//
// Invariant: it has the membership of each element that it mentions, but for the named atoms.
type cube []literal

// maxBits is the most bits that a derived predicate may have.
const maxBits = 1500

func (p *search) declareBits(vocabulary Vocabulary) {
	p.isBit = map[*logic.Symbol]bool{}
	for _, symbol := range vocabulary {
		sorts := logic.SortsOf(symbol.Params)
		count, rank := 1, 0
		for _, sort := range sorts {
			count *= len(p.domains[sort])
		}
		if isDerived(symbol) {
			rank = len(logic.Symbols(symbol.Body))
			if symbol.Kind == logic.Shorthand {
				rank = -1 // a union is more general than any of its cases
			}
			if count > maxBits {
				continue
			}
		}

		p.isBit[symbol] = true
		reads := slices.DeleteFunc(logic.Symbols(p.Atom(symbol, symbol.Params...)), func(part *logic.Symbol) bool {
			return isDerived(part) || !part.Changes
		})
		p.tuples(sorts, false, func(tuple []ground.Element) {
			args := slices.Clone(tuple)
			b := bit{symbol: symbol, args: args, now: p.step.Atom(symbol, 0, args), rank: rank, reads: reads}
			if b.now != ground.True && b.now != -ground.True {
				b.first, b.next = p.first.Atom(symbol, 0, args), p.step.Atom(symbol, 1, args)
				p.bits = append(p.bits, b)
			}
		})
	}
}

// state reads a state off the model of a step. It says nothing of elements outside the signatures, and so
// takes in the larger states that contain this one: no universal lemma could tell them apart.
func (p *search) state(s side) cube {
	isSpare := func(e ground.Element) bool {
		members := p.sorts[e].Members
		return members != nil && !p.step.Value(p.step.Atom(members, int(s), []ground.Element{e}))
	}
	spare := make([]bool, len(p.sorts))
	for e := range spare {
		spare[e] = isSpare(ground.Element(e))
	}

	var c cube
	for i := range p.bits {
		b := &p.bits[i]
		if !slices.ContainsFunc(b.args, func(e ground.Element) bool { return spare[e] }) {
			c = append(c, literal{b, p.step.Value(b.in(s))})
		}
	}
	p.step.Meter.Spend(int64(4 * len(p.bits)))
	slices.SortStableFunc(c, func(a, b literal) int {
		return cmp.Or(
			trueFirst(a.isMembership(), b.isMembership()), a.rank-b.rank,
			trueFirst(a.value, b.value), len(a.args)-len(b.args))
	})
	return c
}

func trueFirst(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return -1
	}
	return 1
}

// in gives the literals that put one side of the step in the cube.
func (c cube) in(s side) []sat.Lit {
	lits := make([]sat.Lit, len(c))
	for i, l := range c {
		lits[i] = l.signed(l.in(s))
	}
	return lits
}

// outside gives the clause that keeps one side of the step out of the cube.
func (c cube) outside(s side) []sat.Lit {
	clause := []sat.Lit{-ground.True}
	for _, l := range c {
		clause = append(clause, -l.signed(l.in(s)))
	}
	return clause
}

func (p *search) isInitial(c cube) bool {
	assumptions := make([]sat.Lit, len(c))
	for i, l := range c {
		assumptions[i] = l.signed(l.first)
	}
	return p.first.Satisfiable(nil, assumptions)
}

// hasPredecessor reports whether a step leads into the cube from a state of a frame outside it.
func (p *search) hasPredecessor(c cube, level int) bool {
	return p.step.Satisfiable(c.outside(present), append(p.within(level), c.in(following)...))
}

// blockedPart looks for a part of a cube that is neither initial nor entered from a frame, and gives the literals that
// show so. Where a step enters the cube, it may try again so many times with what the two have in common, as no part
// that leaves the predecessor outside can do. That is "down" in Bradley and Manna's search for an inductive subclause.
func (p *search) blockedPart(c cube, level, retries int) (part cube, reasons map[*bit]bool, blocked bool) {
	for ; retries >= 0 && !p.isSampled(c) && !p.isInitial(c); retries-- {
		if !p.hasPredecessor(c, level) {
			return c, p.reasons(c), true
		}
		c = p.sharedPart(c, present)
	}
	return nil, nil, false
}

// sharedPart gives the part of a cube that holds on one side of the step in the solver's model.
func (p *search) sharedPart(c cube, s side) cube {
	var gone []ground.Element
	for _, l := range c {
		if l.isMembership() && !p.step.Value(l.in(s)) {
			gone = append(gone, l.args[0])
		}
	}
	return slices.DeleteFunc(slices.Clone(c), func(l literal) bool {
		return p.step.Value(l.in(s)) != l.value ||
			slices.ContainsFunc(l.args, func(e ground.Element) bool { return slices.Contains(gone, e) })
	})
}

// reasons gives the literals by which both solvers have just refuted a cube. Of bits that are the same to a solver, the
// first is enough.
func (p *search) reasons(c cube) map[*bit]bool {
	reasons := map[*bit]bool{}
	mark := func(failed []sat.Lit, of func(literal) sat.Lit) {
		for _, lit := range failed {
			if i := slices.IndexFunc(c, func(l literal) bool { return l.signed(of(l)) == lit }); i >= 0 {
				reasons[c[i].bit] = true
			}
		}
	}
	mark(p.first.Failed(), func(l literal) sat.Lit { return l.first })
	mark(p.step.Failed(), func(l literal) sat.Lit { return l.next })
	return reasons
}
