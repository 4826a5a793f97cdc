package infer

import (
	"slices"

	"cidcheck/proof/internal/ground"
	"cidcheck/proof/internal/logic"
	"cidcheck/proof/internal/system"
	"cidcheck/sat"
)

// loopSearch rules out one step of an ending after another, until none is left. It is the search of Xia, Cimatti,
// Griggio and Li, "Avoiding the Shoals", 2024, with cubes for shoals, which are then quantified as lemmas are.
type loopSearch struct {
	*search
	ending sat.Lit // the step is one of an ending
	traps  []trap
}

// trap is a trap that has been found, with its literals in the circuit of the step.
type trap struct {
	system.Trap
	active, escapes sat.Lit
}

// move is a step of an ending.
type move struct{ from, to cube }

// ruleOutLoops fails if it comes to a set of reachable states that seems to hold a loop, as far as the vocabulary can
// tell states apart.
func (p *search) ruleOutLoops() (guess Guess, found bool) {
	l := &loopSearch{search: p, ending: p.step.NewInput()}
	p.step.assume(p.Ending, l.ending)
	for {
		if wall, exists := l.plainWall(); exists {
			l.learnTrap(wall)
			continue
		}
		first, exists := l.findMove(nil)
		if !exists {
			return l.neededParts(), true
		}
		if !l.ruleOutNear(first) {
			return Guess{}, false
		}
	}
}

// inEnding gives the assumptions that make the step one of an ending, by all that is known.
func (l *loopSearch) inEnding() []sat.Lit {
	assumptions := append(l.within(forever), l.ending)
	for _, t := range l.traps {
		assumptions = append(assumptions, t.active)
	}
	return assumptions
}

func (l *loopSearch) findMove(conditions []sat.Lit) (found move, exists bool) {
	if !l.sparseStep(nil, append(l.inEnding(), conditions...)) {
		return move{}, false
	}
	return move{l.state(present), l.state(following)}, true
}

// ruleOutNear learns something that rules out a move, or one that it may lead to. It goes down to a region that no
// step leaves, since a loop there must keep all its promises within it.
func (l *loopSearch) ruleOutNear(start move) bool {
	region := l.closed(start.from, present)
	moves, broken := l.keepPromises(region)
	if len(broken) > 0 {
		l.learnTrap(slices.MinFunc(l.trapsFor(region, broken), byGenerality))
		return true
	}

	moves = append(moves, start)
	for _, m := range moves {
		if walls := l.wallsCrossedBy(m); len(walls) > 0 {
			l.learnTrap(slices.MinFunc(walls, byGenerality))
			return true
		}
	}
	if slices.ContainsFunc(moves, func(m move) bool { return l.exclude(m.from) }) {
		return true
	}
	deeper := slices.IndexFunc(moves, func(m move) bool { return len(l.closed(m.from, present)) > len(region) })
	return deeper >= 0 && l.ruleOutNear(moves[deeper])
}

// keepPromises finds a move from a region for each promise that it makes, and lists the promises that have none.
func (l *loopSearch) keepPromises(region cube) (moves []move, broken []literal) {
	for _, promise := range region {
		if promise.symbol.Kind != logic.Until || !promise.value {
			continue
		}
		if m, exists := l.findMove(append(region.in(present), l.kept(promise))); exists {
			moves = append(moves, m)
		} else {
			broken = append(broken, promise)
		}
	}
	return moves, broken
}

// trapsFor lists the shoal of each promise that a region cannot keep. Often that is only because the region lies at the
// end of a long way, and shoals would follow that way back step by step. So it adds the walls that are crossed where
// the promise can still be kept.
func (l *loopSearch) trapsFor(region cube, broken []literal) (traps []system.Trap) {
	history := slices.DeleteFunc(slices.Clone(region), func(other literal) bool {
		return other.symbol.Kind != logic.Since || !other.value
	})
	for _, promise := range broken {
		traps = append(traps, l.shoal(region, promise))
		if m, exists := l.findMove(append(history.in(present), l.kept(promise))); exists {
			traps = append(traps, l.wallsCrossedBy(m)...)
		}
	}
	return traps
}

// kept gives the literal for "the step keeps the promise".
func (l *loopSearch) kept(promise literal) sat.Lit {
	return l.step.Encode(promise.symbol.Body, 0, promise.args)
}

func (l *loopSearch) learnTrap(t system.Trap) {
	learnt := trap{t, l.step.NewInput(), l.step.Encode(l.Escape(t), 0, nil)}
	l.step.Add(-learnt.active, l.step.Encode(l.Lesson(t), 0, nil))
	l.traps = append(l.traps, learnt)
}

// neededParts cuts the traps and the lemmas down to those without which a step would be left.
func (l *loopSearch) neededParts() Guess {
	for i := range slices.Backward(l.traps) {
		if rest := slices.Delete(slices.Clone(l.traps), i, i+1); l.leaveNoStep(rest, l.within(forever)) {
			l.traps = rest
		}
	}

	guess := Guess{Lemmas: l.needed(l.proved, func(lemmas []sat.Lit) bool { return l.leaveNoStep(l.traps, lemmas) })}
	for _, t := range l.traps {
		guess.Traps = append(guess.Traps, t.Trap)
	}
	return guess
}

// leaveNoStep reports whether, under some assumptions, each trap is one and together they rule out every ending.
func (l *loopSearch) leaveNoStep(traps []trap, assumptions []sat.Lit) bool {
	assumptions = append(slices.Clip(assumptions), l.ending)
	for _, t := range traps {
		if l.step.Satisfiable([]sat.Lit{t.escapes, -ground.True}, assumptions) {
			return false
		}
		assumptions = append(assumptions, t.active)
	}
	return !l.step.Satisfiable(nil, assumptions)
}
