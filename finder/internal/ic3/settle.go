package ic3

import (
	"slices"

	"cidcheck/sat"
)

// Most progress is one-way: a task that has left its first stage never comes back to it. Such a bit changes only
// finitely often, so a late step does not change it at all, and then the next stage is one-way too. A few walls thus
// stand for all the orders in which the tasks could advance.
//
// These are the stabilising constraints of Claessen and Sörensson, "A Liveness Checking Algorithm that Counts", 2012,
// here each under the condition that it needs. The word "wall" is that of Bradley, Somenzi, Hassan and Zhang, "An
// Incremental Approach to Model Checking Progress Properties", 2011.

// settle learns walls around a state, and a shoal if the bits that can no longer change rule a promise out.
func (f *fairSearch) settle(state cube) {
	for f.err == nil && !f.inShoal(state) {
		frozen := f.frozenPart(state)
		within := append(frozen.literals(f.Now), f.late)
		for _, pending := range append([]int{anyStep}, f.Pending...) {
			if !f.ask(nil, slices.Concat(within, clearing(f.FairSystem, pending))) {
				f.learnShoal(invariantOf(frozen), pending)
				return
			}
		}
		if !f.learnWalls(state, frozen) {
			return
		}
	}
}

// frozenPart returns the most elements of a state that no late step can change while they all hold.
func (f *fairSearch) frozenPart(state cube) cube {
	frozen := slices.Clone(state)
	for f.ask(frozen.appendNegation([]sat.Lit{}, f.Next), append(frozen.literals(f.Now), f.late)) && f.err == nil {
		frozen = slices.DeleteFunc(frozen, func(bit int32) bool { return !f.solver.Value(literal(f.Next, bit)) })
	}
	return frozen
}

// learnWalls learns a wall for each bit that can leave its value in the state, but never regain it.
func (f *fairSearch) learnWalls(state, frozen cube) (learnt bool) {
	within := append(frozen.literals(f.Now), f.late)
	regained := make([]bool, len(state))
	for i, bit := range state {
		if regained[i] || frozen.has(bit) {
			continue
		}

		regain := []sat.Lit{-literal(f.Now, bit), literal(f.Next, bit)}
		if !f.ask(nil, slices.Concat(within, regain)) {
			f.learn(lemma{region: f.widen(Invariant{{bit}}, invariantOf(frozen), regain[1:]), wall: true})
			learnt = true
			continue
		}
		if f.err != nil {
			return false
		}
		for j, other := range state {
			if !f.solver.Value(literal(f.Now, other)) && f.solver.Value(literal(f.Next, other)) {
				regained[j] = true
			}
		}
	}
	return learnt
}

// learnShoal learns a region in which no late step clears a pending bit, and which none leaves.
func (f *fairSearch) learnShoal(region Invariant, stuck int) {
	f.learn(lemma{region: f.widen(nil, region, clearing(f.FairSystem, stuck)), stuck: stuck})
}

func (f *fairSearch) learn(l lemma) {
	f.lemmas = append(f.lemmas, l)
	l.impose(f.oracle, f.FairSystem, f.late)
}

// widen returns the region that excludes the cubes of core and few of the others, such that no late step leaves it, and
// none in it meets the assumptions. That must be so with all of them. The larger a region, the fewer a proof needs.
func (f *fairSearch) widen(core, others Invariant, assumptions []sat.Lit) Invariant {
	inCore := core.holds(f.oracle, f.Now)
	defer f.retire(inCore)

	var changing, constant []sat.Lit
	excludedBy := map[sat.Lit]cube{}
	for _, c := range others {
		var outside sat.Lit
		if len(c) == 1 {
			outside = -literal(f.Now, c[0])
		} else {
			outside = Invariant{c}.holds(f.oracle, f.Now)
			defer f.retire(outside)
		}
		if _, known := excludedBy[outside]; known {
			continue
		}
		excludedBy[outside] = c
		if len(c) == 1 && literal(f.Now, c[0]) == literal(f.Next, c[0]) {
			constant = append(constant, outside)
		} else {
			changing = append(changing, outside)
		}
	}

	// Bits that never change are kept before others, since a lemma about them covers whole runs.
	spare := slices.Concat(constant, changing)
	region, kept := core, []sat.Lit{f.late, inCore}
	ruleOut := func(step []sat.Lit) {
		for _, needed := range f.support(slices.Concat(kept, step), spare) {
			region = append(region, excludedBy[needed])
			kept = append(kept, needed)
			spare = slices.DeleteFunc(spare, func(l sat.Lit) bool { return l == needed })
		}
	}

	// Each cube that is kept may need further ones, so that no step enters it.
	ruleOut(assumptions)
	for i := 0; i < len(region); i++ {
		ruleOut(region[i].literals(f.Next))
	}
	return region
}
