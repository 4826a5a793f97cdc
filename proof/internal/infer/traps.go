package infer

import (
	"slices"

	"cidcheck/proof/internal/ground"
	"cidcheck/proof/internal/logic"
	"cidcheck/proof/internal/system"
)

// plainWall finds a relation that still changes, but only grows or only shrinks.
func (l *loopSearch) plainWall() (wall system.Trap, exists bool) {
	for _, group := range l.groups {
		symbol := group[0].symbol
		if symbol.Kind != logic.Relation {
			continue
		}
		tuple := Lemma{variables: symbol.Params, literals: []*logic.Formula{l.Atom(symbol, symbol.Params...)}}
		grows := system.Trap{Kind: system.GrowingWall, Inside: tuple.forbidden(l.Builder)}
		shrinks := system.Trap{Kind: system.ShrinkingWall, Inside: grows.Inside}

		onlyGrows, onlyShrinks := l.isTrap(grows), l.isTrap(shrinks)
		switch {
		case onlyGrows && !onlyShrinks:
			return grows, true
		case onlyShrinks && !onlyGrows:
			return shrinks, true
		}
	}
	return system.Trap{}, false
}

func (l *loopSearch) isTrap(t system.Trap) bool {
	return !l.step.Satisfiable(nil, append(l.inEnding(), l.step.Encode(l.Escape(t), 0, nil)))
}

// closed gives the greatest part of a cube that holds on both sides of every step of an ending, if it holds on this
// one.
func (l *loopSearch) closed(c cube, given side) cube {
	for l.step.Satisfiable(c.outside(given.other()), append(l.inEnding(), c.in(given)...)) {
		c = l.sharedPart(c, given.other())
	}
	return c
}

// shoal generalises a region in which a promise cannot be kept.
func (l *loopSearch) shoal(region cube, promise literal) system.Trap {
	isBroken := func(c cube) bool {
		return !l.step.Satisfiable(nil, append(slices.Concat(l.inEnding(), c.in(present)), l.kept(promise)))
	}
	return l.quantifyTrap(system.Shoal, l.widen(region, present, promise, isBroken))
}

// wallsCrossedBy lists a wall for each literal that a move changes for good, or for the first time.
func (l *loopSearch) wallsCrossedBy(m move) (walls []system.Trap) {
	collect := func(kind system.TrapKind, given side, inside, outside cube) {
		region := l.closed(inside, given)
		for _, changed := range region {
			if !slices.Contains(outside, changed) {
				walls = append(walls, l.quantifyTrap(kind, l.widen(region, given, changed, nil)))
			}
		}
	}
	collect(system.GrowingWall, present, m.to, m.from)
	collect(system.ShrinkingWall, following, m.from, m.to)
	return walls
}

// byGenerality puts first the trap that is the likeliest to hold at other sizes.
func byGenerality(a, b system.Trap) int {
	weight := func(t system.Trap) int { return variableWeight*len(t.Inside.Free) + len(t.Inside.Conjuncts()) }
	return weight(a) - weight(b)
}

// widen drops whole elements from a closed cube, and then literals, the least welcome first. What is left is closed,
// ends with the wanted literal, and suffices if that is not nil.
func (l *loopSearch) widen(c cube, given side, wanted literal, suffices func(cube) bool) cube {
	try := func(drop func(literal) bool) bool {
		l.step.Meter.Spend(int64(len(c)))
		part := slices.DeleteFunc(slices.Clone(c), drop)
		if len(part) == len(c) || !slices.Contains(part, wanted) {
			return false
		}
		part = l.closed(part, given)
		if !slices.Contains(part, wanted) || suffices != nil && !suffices(part) {
			return false
		}
		c = part
		return true
	}
	dropElements := func() {
		for e := ground.Element(len(l.sorts) - 1); e >= 0; e-- {
			try(func(other literal) bool { return slices.Contains(other.args, e) })
		}
	}

	// Most literals are not needed, so they go by halves.
	var dropAmong func(some []literal)
	dropAmong = func(some []literal) {
		if !try(func(other literal) bool { return slices.Contains(some, other) }) && len(some) > 1 {
			dropAmong(some[len(some)/2:])
			dropAmong(some[:len(some)/2])
		}
	}

	dropElements()
	dropAmong(slices.DeleteFunc(slices.Clone(c), func(other literal) bool {
		return other == wanted || other.isMembership() && !l.isNamed(other.args[0])
	}))
	dropElements()
	return append(slices.DeleteFunc(slices.Clone(c), func(other literal) bool { return other == wanted }), wanted)
}

// quantifyTrap makes a trap for all atoms of a cube's elements. A shoal's promise is the last literal. The variables
// may be equal to each other and to named atoms, where it stays a trap.
func (l *loopSearch) quantifyTrap(kind system.TrapKind, c cube) system.Trap {
	lemma := l.quantify(c)
	var promise *logic.Formula
	if kind == system.Shoal {
		promise = lemma.literals[len(lemma.literals)-1]
	}
	trapOf := func(inside Lemma) system.Trap {
		return system.Trap{Kind: kind, Inside: l.Expand(inside.forbidden(l.Builder)), Promise: promise}
	}
	return trapOf(dropDistinctions(lemma, func(inside Lemma) bool { return l.isTrap(trapOf(inside)) }))
}
