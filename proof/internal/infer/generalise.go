package infer

import (
	"slices"

	"cidcheck/proof/internal/ground"
	"cidcheck/proof/internal/logic"
)

// generalise makes a lemma, as strong as it can, of a cube that no step from a frame enters. The relations are
// those that change, in the order in which the lemma should do without them.
func (p *search) generalise(c cube, level int, relations []*logic.Symbol) Lemma {
	lemma := p.quantify(p.shrink(c, level, relations))
	return dropDistinctions(p.replaceNamed(lemma, level), func(l Lemma) bool { return p.stillHolds(l, level) })
}

// maxRetries is how many predecessors a cube may take in, when a literal is dropped from an invariant.
const maxRetries = 6

// shrink drops whole relations from a cube, then whole elements, and then single literals, the least welcome first. A
// lemma about few elements is the likeliest to hold at other sizes.
func (p *search) shrink(c cube, level int, relations []*logic.Symbol) cube {
	retries := 0
	if level == forever {
		retries = maxRetries
	}
	_, reasons, _ := p.blockedPart(c, level, 0)
	try := func(drop func(literal) bool) {
		p.step.Meter.Spend(int64(len(c)))
		needsProof := slices.ContainsFunc(c, func(l literal) bool { return reasons[l.bit] && drop(l) })
		smaller := slices.DeleteFunc(slices.Clone(c), drop)
		if len(smaller) == len(c) || p.isSampled(smaller) {
			return
		}
		if !needsProof {
			c = smaller
		} else if part, others, blocked := p.blockedPart(smaller, level, retries); blocked {
			c, reasons = part, others
		}
	}

	for _, relation := range relations {
		try(func(l literal) bool { return !l.isMembership() && slices.Contains(l.reads, relation) })
	}
	for e := ground.Element(len(p.sorts) - 1); e >= 0; e-- {
		try(func(l literal) bool { return slices.Contains(l.args, e) })
	}
	for _, l := range slices.Backward(slices.Clone(c)) {
		if !l.isMembership() || p.isNamed(l.args[0]) {
			try(func(other literal) bool { return other == l })
		}
	}

	for _, l := range slices.Clone(c) {
		if l.isMembership() {
			try(func(other literal) bool { return slices.Contains(other.args, l.args[0]) })
		}
	}
	return c
}

// quantify forbids a cube for all different atoms in place of its interchangeable elements.
func (p *search) quantify(c cube) Lemma {
	var lemma Lemma
	terms := map[ground.Element]*logic.Term{}
	termOf := func(e ground.Element) *logic.Term {
		if p.isNamed(e) {
			return p.named[e]
		}
		if terms[e] == nil {
			terms[e] = p.addVariable(&lemma, p.sorts[e], p.sorts[e].Named)
		}
		return terms[e]
	}

	for _, l := range c {
		args := make([]*logic.Term, len(l.args))
		for i, e := range l.args {
			args[i] = termOf(e)
		}
		atom := p.Atom(l.symbol, args...)
		if !l.value {
			atom = p.Not(atom)
		}
		if !l.isMembership() {
			lemma.literals = append(lemma.literals, atom)
		}
	}
	return lemma
}

// addVariable gives a lemma a variable that differs from its others, and from some named atoms.
func (p *search) addVariable(lemma *Lemma, sort *logic.Sort, named []*logic.Term) *logic.Term {
	variable := p.Parameter(len(lemma.variables), sort)
	for _, other := range slices.Concat(lemma.variables, named) {
		if other.Sort == sort {
			lemma.literals = append(lemma.literals, p.Not(p.Equal(variable, other)))
		}
	}
	lemma.variables = append(lemma.variables, variable)
	return variable
}

// stillHolds reports whether a stronger lemma holds in the first states, and after a step from a frame that keeps it.
func (p *search) stillHolds(l Lemma, level int) bool {
	return !p.failsInSamples(l) && !p.first.canViolate(p.Builder, l, 0, nil) &&
		!p.step.canViolate(p.Builder, l, 1, p.withAssumed(l, level))
}

// maxVariables limits the variables that a lemma gains in place of named atoms, as its instances grow with each.
const maxVariables = 5

// replaceNamed puts a variable in place of each named atom, where the lemma holds of any atom.
func (p *search) replaceNamed(lemma Lemma, level int) Lemma {
	for _, named := range p.named {
		if len(lemma.variables) >= maxVariables {
			break
		}
		variable := p.Parameter(len(lemma.variables), named.Sort)
		general := Lemma{variables: append(slices.Clip(lemma.variables), variable)}
		mentioned := false
		for _, literal := range lemma.literals {
			replaced := p.replace(literal, named, variable)
			general.literals = append(general.literals, replaced)
			mentioned = mentioned || replaced != literal && !isDistinction(literal)
		}
		if mentioned && p.stillHolds(general, level) {
			lemma = general
		}
	}
	return lemma
}

// replace puts a variable in place of a named atom among the arguments of a literal.
func (p *search) replace(literal *logic.Formula, named, variable *logic.Term) *logic.Formula {
	if literal.Op == logic.Not {
		return p.Not(p.replace(literal.Args[0], named, variable))
	}
	args := slices.Clone(literal.Terms)
	for i, arg := range args {
		if arg == named {
			args[i] = variable
		}
	}
	if literal.Op == logic.Equal {
		return p.Equal(args[0], args[1])
	}
	return p.Atom(literal.Symbol, args...)
}

func isDistinction(literal *logic.Formula) bool {
	return literal.Op == logic.Not && literal.Args[0].Op == logic.Equal
}

// dropDistinctions lets a lemma's variables be equal to each other and to named atoms, where it still holds.
func dropDistinctions(lemma Lemma, stillHolds func(Lemma) bool) Lemma {
	if !slices.ContainsFunc(lemma.literals, isDistinction) {
		return lemma
	}
	if general := lemma.without(isDistinction); stillHolds(general) {
		return general
	}
	for _, literal := range lemma.literals {
		if !isDistinction(literal) {
			continue
		}
		general := lemma.without(func(other *logic.Formula) bool { return other == literal })
		if stillHolds(general) {
			lemma = general
		}
	}
	return lemma
}
