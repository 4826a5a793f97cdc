package proof

import (
	"math"
	"slices"

	"cidcheck/proof/internal/herbrand"
	"cidcheck/proof/internal/infer"
	"cidcheck/proof/internal/logic"
	"cidcheck/proof/internal/spell"
	"cidcheck/proof/internal/system"
	"cidcheck/proof/internal/work"
)

// discharge proves the obligations of a guess, each from scratch in a solver of its own, and so makes the proof.
// It gives up where one has a model. See refute for isFault.
func (r *reading) discharge(meter *work.Meter, guess infer.Guess, isFault func(model sizes) bool) {
	s := r.system
	var lemmas []*logic.Formula
	for _, lemma := range guess.Lemmas {
		lemmas = append(lemmas, lemma.Formula(s.Builder))
	}

	var refutations []refutation
	for _, o := range s.Obligations(lemmas, guess.Traps) {
		met, isMet := r.refute(meter, o, isFault)
		if !isMet {
			r.hasModel = true
			return
		}
		refutations = append(refutations, met)
	}

	proof := &Proof{
		Inductive: s.Temporal && !s.Endless, NoLoop: s.Endless,
		ExactCounts: r.theory.Counts, Certified: r.options.Certify,
		title: "check " + r.command.Name + ", at any scope", named: s.Named, refutations: refutations,
	}
	for i, lemma := range lemmas {
		if !guess.Lemmas[i].OfSpares {
			proof.Invariant = append(proof.Invariant, spell.Alloy(s.Builder, lemma))
		}
	}
	for _, trap := range guess.Traps {
		if trap.Kind != system.Shoal {
			proof.Walls = append(proof.Walls, spell.Tuples(s.Builder, trap.Inside))
		} else if origin := trap.Promise.Symbol.Origin; origin != nil && !slices.Contains(proof.Promises, origin) {
			proof.Promises = append(proof.Promises, origin)
		}
	}
	if !s.Temporal {
		proof.Bound, proof.SmallModels = r.bound(meter, refutations[0])
	}
	r.proof = proof
}

const (
	// selectionTurn is the work of one turn. The first selection, which most proofs need, has as much as all the
	// others.
	selectionTurn = 10_000
	// lastChance is the work that the other selections get, once one has shown what looks like a fault.
	lastChance = 1_000_000
)

// trial is the search for a refutation with one selection of laws.
type trial struct {
	*work.Task
	refutation
	turn int64
}

// refute tries an obligation with each selection of laws by turns, until one is refuted or it has a model with all the
// laws. isFault, if not nil, is shown the sizes of each model with fewer, and says whether to give up soon.
func (r *reading) refute(meter *work.Meter, o system.Obligation, isFault func(model sizes) bool) (refutation, bool) {
	var trials []*trial
	for _, selection := range o.Selections() {
		t := &trial{refutation: refutation{Obligation: selection}, turn: selectionTurn}
		t.Task = work.Start(meter.Context(), func(meter *work.Meter) {
			t.Outcome = herbrand.Refute(meter, r.system.Named, t.Axioms(), r.options.Certify)
		})
		defer t.Stop()
		trials = append(trials, t)
	}
	trials[0].turn *= int64(len(trials))

	for end := int64(math.MaxInt64); meter.Spent() < end; {
		t := trials[0]
		trials = trials[1:]
		meter.Give(t.Task, t.turn)
		switch {
		case !t.Ended():
			trials = append(trials, t)
		case t.Refuted:
			return t.refutation, true
		default:
			if isFault != nil && isFault(t.Sizes) {
				end = min(end, meter.Spent()+lastChance)
			}
			if len(t.Assumed) == len(o.Assumed) {
				return refutation{}, false
			}
		}
	}
	return refutation{}, false
}

// boundWork is what the count of a small-model bound may cost.
const boundWork = 1_000_000

// bound gives the small-model bound of an obligation or, where it has none, the atoms that its refutation names.
func (r *reading) bound(meter *work.Meter, met refutation) (bound []Size, small bool) {
	var sizes map[*logic.Sort]int
	meter.Within(boundWork, func() { sizes, _ = herbrand.SmallModels(meter, r.system.Sorts, met.Axioms()) })
	isHuge := func(sort *logic.Sort) bool { return sizes[sort] == herbrand.MaxBound }
	small = sizes != nil && !slices.ContainsFunc(r.system.Sorts, isHuge)

	for _, sort := range r.system.Sorts {
		atoms := sizes[sort]
		if !small {
			atoms = met.Sizes[sort] + len(sort.Named)
		}
		if atoms > 0 && sort.Members != nil {
			bound = append(bound, Size{sort.Name, atoms})
		}
	}
	return bound, small
}
