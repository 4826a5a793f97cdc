// Package infer guesses an inductive invariant for every size, from one small size.
//
// It runs IC3 on a system with a few atoms of each sort. Those atoms are interchangeable, so a clause that is learnt
// about some of them holds of all, and is kept as a quantified lemma: the idea of Goel and Sakallah, "On Symmetry and
// Quantification", 2021. For liveness it guesses traps in the same way. Nothing here is trusted. It is all only a guess
// until the system's obligations are proved.
package infer

import (
	"math"
	"slices"

	"cidcheck/proof/internal/ground"
	"cidcheck/proof/internal/logic"
	"cidcheck/proof/internal/system"
	"cidcheck/proof/internal/work"
	"cidcheck/sat"
)

// search is IC3 at one size.
//
// Invariant: the lemmas of frame i and the later ones hold in every state that i steps or fewer can reach. Frame 0 is
// the first states, and has no lemmas.
type search struct {
	*system.System
	*universe
	first *finite // one state, which is initial
	step  *finite // a state that is not bad, and its successor

	samples
	started int64 // the meter's reading when the search for lemmas began

	bits         []bit
	isBit        map[*logic.Symbol]bool
	proved       []Lemma // hold in every reachable state
	provedActive sat.Lit
	frames       []frame
	bad          sat.Lit // the step violates the assertion
}

// frame holds the lemmas that are known for so many steps, and no more.
type frame struct {
	active sat.Lit
	lemmas []Lemma
}

// Search makes a guess where each sort has so many elements besides its named atoms. Hints are lemmas that may be of
// use. It fails if there is a counterexample, as far as the vocabulary can tell states apart; a larger size would not
// change that.
func Search(
	meter *work.Meter, s *system.System, vocabulary Vocabulary, sizes map[*logic.Sort]int, hints []Lemma,
) (guess Guess, found bool) {
	u := newUniverse(s.Builder, sizes)
	p := &search{System: s, universe: u, first: newFinite(meter, u)}
	p.first.assume(slices.Concat(s.Always, s.Init), ground.True)
	if s.Safe() != nil && p.first.Satisfiable(nil, []sat.Lit{p.first.Encode(s.Bad.Formula, 0, nil)}) {
		return Guess{}, false
	}

	p.step, p.bad = p.newStep(meter)
	p.provedActive = p.step.NewInput()
	p.declareBits(vocabulary)
	p.addFrame()
	p.step.assume(s.Init, p.frames[0].active)
	if p.step.Satisfiable(nil, append(p.within(0), p.bad)) {
		return Guess{}, false
	}

	p.addFrame()
	p.prepareSamples()
	if s.Endless {
		hints = slices.Concat(historyHints(s), hints)
	}
	p.takeHints(hints)
	p.started = meter.Spent()
	if s.Endless {
		return p.ruleOutLoops()
	}
	inductive, found := p.avoid([]sat.Lit{p.bad})
	if !found {
		return Guess{}, false
	}
	return Guess{Lemmas: p.needed(append(inductive, p.proved...), nil)}, true
}

// avoid finds lemmas that are inductive, with those that are proved, and from which no step meets a target.
func (p *search) avoid(target []sat.Lit) (inductive []Lemma, found bool) {
	for p.blockAll(len(p.frames)-1, nil, target) {
		p.addFrame()
		if inductive, converged := p.push(); converged {
			return inductive, true
		}
	}
	return nil, false
}

// exclude proves a lemma that rules a state out. It fails if the state can be reached.
func (p *search) exclude(c cube) bool {
	if p.isInitial(c) || !p.sample() || p.isSampled(c) {
		return false
	}
	if part, _, isClosed := p.blockedPart(c, forever, len(c)); isClosed {
		c = part
	} else {
		// The frames of an earlier target would only have to be pushed again.
		p.frames = p.frames[:1]
		p.addFrame()
		if p.hasPredecessor(c, 0) {
			return false
		}
		inductive, found := p.avoid(c.in(following))
		if !found {
			return false
		}
		for _, lemma := range inductive {
			p.learn(lemma, forever)
		}
	}
	p.learn(p.generalise(c, forever, p.byRelevance(nil)), forever)
	return true
}

// IsInductive reports whether no step from a state that keeps the assertion violates it, at one size.
func IsInductive(meter *work.Meter, s *system.System, sizes map[*logic.Sort]int) bool {
	p := &search{System: s, universe: newUniverse(s.Builder, sizes)}
	step, bad := p.newStep(meter)
	return !step.Satisfiable(nil, []sat.Lit{bad})
}

// newStep encodes a step from a state that is not bad. The literal says that it violates the assertion.
func (p *search) newStep(meter *work.Meter) (step *finite, bad sat.Lit) {
	step = newFinite(meter, p.universe)
	step.assume(p.Transition(), ground.True)
	if p.Safe() == nil {
		return step, step.Encode(p.Bad.Formula, 0, nil)
	}
	step.Add(step.Encode(p.Safe(), 0, nil))
	return step, step.Encode(p.Bad.Formula, 1, nil)
}

func (p *search) addFrame() { p.frames = append(p.frames, frame{active: p.step.NewInput()}) }

// within gives the assumptions that put the present state in a frame.
func (p *search) within(level int) []sat.Lit {
	assumptions := []sat.Lit{p.provedActive}
	for i, f := range slices.Backward(p.frames) {
		if i >= level {
			assumptions = append(assumptions, f.active)
		} else {
			assumptions = append(assumptions, -f.active)
		}
	}
	return assumptions
}

// forever is the level of the lemmas that hold after any number of steps.
const forever = math.MaxInt

func (p *search) learn(l Lemma, level int) {
	if level == forever {
		p.proved = append(p.proved, l)
		p.step.enforce(p.Builder, l, p.provedActive)
		return
	}
	p.frames[level].lemmas = append(p.frames[level].lemmas, l)
	p.step.enforce(p.Builder, l, p.frames[level].active)
}

// blockAll keeps every predecessor of a target out of a frame. It fails if one of them can be reached.
func (p *search) blockAll(level int, clause, target []sat.Lit) bool {
	for {
		found := p.predecessor(level, clause, target)
		if found == nil {
			return true
		}
		if !p.block(found, level) {
			return false
		}
	}
}

// block learns a lemma that keeps a state out of a frame. It fails if the state can be reached in so many steps.
func (p *search) block(found *predecessor, level int) bool {
	c := found.state
	if level == 0 || p.isInitial(c) || !p.sample() || p.isSampled(c) {
		return false
	}
	lifted := p.lifted(found)
	relations := p.byRelevance(lifted)
	for _, part := range append(lifted, c) {
		if closed, _, isClosed := p.blockedPart(part, forever, len(part)); isClosed {
			p.learn(p.generalise(closed, forever, relations), forever)
			return true
		}
	}

	if !p.blockAll(level-1, c.outside(present), c.in(following)) {
		return false
	}

	lemma := p.generalise(c, level-1, relations)
	for level+1 < len(p.frames) && !p.step.canViolate(p.Builder, lemma, 1, p.withAssumed(lemma, level)) {
		level++
	}
	p.learn(lemma, level)
	return true
}

// withAssumed gives the assumptions that put the present state in a frame, and make it keep one more lemma.
func (p *search) withAssumed(l Lemma, level int) []sat.Lit {
	return append(p.within(level), p.step.Encode(l.Formula(p.Builder), 0, nil))
}

// push moves each lemma to the last frame in which it holds. If that empties a frame, the later ones are inductive.
func (p *search) push() (inductive []Lemma, converged bool) {
	for level := 1; level < len(p.frames)-1; level++ {
		var stuck []Lemma
		for _, lemma := range p.frames[level].lemmas {
			if p.step.canViolate(p.Builder, lemma, 1, p.within(level)) {
				stuck = append(stuck, lemma)
			} else {
				p.learn(lemma, level+1)
			}
		}
		p.frames[level].lemmas = stuck

		if len(stuck) == 0 {
			for _, f := range p.frames[level+1:] {
				inductive = append(inductive, f.lemmas...)
			}
			return inductive, true
		}
	}
	return nil, false
}
