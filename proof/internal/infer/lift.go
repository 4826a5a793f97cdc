package infer

import (
	"slices"

	"cidcheck/proof/internal/ground"
	"cidcheck/proof/internal/logic"
	"cidcheck/sat"
)

// predecessor is a state from which a step leads somewhere that must not be reached.
type predecessor struct {
	state cube
	// target has the literals of the next state that say where the step leads. effects are the parts of the step that
	// make the next state of the present one, for the operation that was taken.
	target, effects []sat.Lit
	guards          map[sat.Lit]bool // the literals of the present state that let the operation be taken
}

// predecessor finds a step from a frame to a target, or gives nil. Its present state makes the clause true, if there is
// one.
func (p *search) predecessor(level int, clause, target []sat.Lit) *predecessor {
	if !p.sparseStep(clause, append(p.within(level), target...)) {
		return nil
	}
	found := &predecessor{state: p.state(present), target: target, guards: map[sat.Lit]bool{}}
	for _, axiom := range p.Step {
		if axiom.Family == 0 {
			p.follow(found, axiom.Formula, true, nil)
		}
	}
	return found
}

// sparseStep reports whether there is such a step, and leaves one in the solver's model.
//
// The solver fills relations that do not matter with whatever comes to hand, which makes the state unreachable for
// reasons that do not matter either. So each relation is emptied that can be.
func (p *search) sparseStep(clause, assumptions []sat.Lit) bool {
	if !p.step.Satisfiable(clause, assumptions) {
		return false
	}
	hasModel := true
	for _, group := range p.groups {
		emptied := slices.Clip(assumptions)
		for _, b := range group {
			emptied = append(emptied, -b.now)
		}
		isEmpty := hasModel && !slices.ContainsFunc(group, func(b *bit) bool { return p.step.Value(b.now) })
		hasModel = isEmpty || p.step.Satisfiable(clause, emptied)
		if hasModel {
			assumptions = emptied
		}
	}
	return hasModel || p.step.Satisfiable(clause, assumptions)
}

// follow goes down a formula of the step, along the choices of the model, and notes its guards and effects.
func (p *search) follow(found *predecessor, f *logic.Formula, value bool, params []ground.Element) {
	has := func(part *logic.Formula, params []ground.Element) bool {
		return p.step.Value(p.step.Encode(part, 0, params)) == value
	}
	switch {
	case f.Op == logic.Not:
		p.follow(found, f.Args[0], !value, params)
	case f.Op == logic.And:
		for _, arg := range f.Args {
			if has(arg, params) {
				p.follow(found, arg, value, params)
				if !value {
					return
				}
			}
		}
	case f.ReadsNext && (!f.Is(logic.Exists) || f.Next || !value):
		found.effects = append(found.effects, literal{value: value}.signed(p.step.Encode(f, 0, params)))
	case f.Op == logic.Atom:
		lit := literal{value: value}.signed(p.step.Encode(f, 0, params))
		found.guards[lit] = true
		if !f.Is(logic.Exists) || !f.ReadsNext && p.isBit[f.Symbol] {
			return
		}
		for _, e := range p.domains[f.Symbol.Bound.Sort] {
			if inner := append(ground.Values(f.Terms, params), e); has(f.Symbol.Body, inner) {
				p.follow(found, f.Symbol.Body, value, inner)
				if value {
					return
				}
			}
		}
	}
}

// lifted lists parts of a predecessor that a lemma had best be about: what makes the operation lead to the target, and
// that with what lets the operation be taken. A state is often unreachable for many reasons, of which few matter.
func (p *search) lifted(found *predecessor) []cube {
	assumptions := slices.Clone(found.effects)
	for _, l := range found.state {
		assumptions = append(assumptions, l.signed(l.now))
	}
	if p.step.Satisfiable(ground.Negated(found.target), assumptions) {
		return nil // the operation leaves the next state open
	}

	causes := map[sat.Lit]bool{}
	for _, lit := range p.step.Failed() {
		causes[lit] = true
	}
	isCause := func(l literal) bool { return causes[l.signed(l.now)] }
	return []cube{
		p.part(found.state, isCause),
		p.part(found.state, func(l literal) bool { return isCause(l) || found.guards[l.signed(l.now)] }),
	}
}

// part takes the wanted literals of a cube, with the derived and the static ones that mention no further elements.
func (p *search) part(c cube, wanted func(literal) bool) cube {
	unmentioned := slices.Repeat([]bool{true}, len(p.sorts))
	symbols := map[*logic.Symbol]bool{}
	for _, l := range c {
		if wanted(l) {
			symbols[l.symbol] = true
			for _, e := range l.args {
				unmentioned[e] = false
			}
		}
	}

	return slices.DeleteFunc(slices.Clone(c), func(l literal) bool {
		if slices.ContainsFunc(l.args, func(e ground.Element) bool { return unmentioned[e] }) {
			return true
		}
		isForeign := func(relation *logic.Symbol) bool { return !symbols[relation] }
		return !wanted(l) && l.symbol.Changes && (!isDerived(l.symbol) || slices.ContainsFunc(l.reads, isForeign))
	})
}

// byRelevance lists the relations that change, the least relevant first: those in no lifted part, those in the later
// parts only, and last those of the assertion.
func (p *search) byRelevance(lifted []cube) []*logic.Symbol {
	relevance := map[*logic.Symbol]int{}
	for i, part := range slices.Backward(lifted) {
		for _, l := range part {
			for _, relation := range l.reads {
				relevance[relation] = len(lifted) - i
			}
		}
	}
	for _, symbol := range logic.Symbols(p.Bad.Formula) {
		relevance[symbol] = len(lifted) + 1
	}

	var relations []*logic.Symbol
	for _, group := range p.groups {
		relations = append(relations, group[0].symbol)
	}
	slices.SortStableFunc(relations, func(a, b *logic.Symbol) int { return relevance[a] - relevance[b] })
	return relations
}
