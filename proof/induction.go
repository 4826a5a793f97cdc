package proof

import (
	"maps"
	"slices"

	"cidcheck/proof/internal/infer"
	"cidcheck/proof/internal/logic"
	"cidcheck/proof/internal/work"
)

// sizes has a number of atoms for each sort, besides its named ones.
type sizes map[*logic.Sort]int

const (
	// firstPatience is the least work that one obligation gets before its invariant is given up for a better one.
	firstPatience = 2_000_000
	// directPatience is what the assertion gets to prove inductive as it stands, before lemmas are sought.
	directPatience = 4_000_000
	// suggestionWork is what it may cost to put the model's predicates in first-order form.
	suggestionWork = 1_000_000
	// headStart is the least work that a plan has to itself, before the next one is tried beside it.
	headStart = 4_000_000
)

// plan is what one search for an invariant may use.
type plan struct {
	vocabulary infer.Vocabulary
	suggested  []infer.Lemma
}

// induct proves an assertion by induction: as it stands, or else with lemmas.
func (r *reading) induct(meter *work.Meter, searches *work.Pool) {
	first := r.leastSizes()
	var failure sizes
	meter.Within(directPatience, func() {
		r.discharge(meter, infer.Guess{}, func(model sizes) bool {
			failure = model
			return true
		})
	})
	if r.proof != nil {
		return
	}

	// The step that breaks the assertion must fit in, and the facts may demand many atoms for that.
	for first.isBelow(failure) && infer.IsInductive(meter, r.system, first) {
		first.grow(failure, infer.Guess{})
	}
	r.strengthen(meter, searches, first)
}

// strengthen looks for the lemmas and traps that a proof needs, from some sizes upwards.
func (r *reading) strengthen(meter *work.Meter, searches *work.Pool, first sizes) {
	// What it has taken to come this far tells how large the model is.
	r.headStart = max(headStart, 6*meter.Spent())

	// The suggestions are tried by themselves first. Where they do not suffice they mostly slow the solver down, so the
	// plainest vocabulary goes without. For liveness they never suffice, as traps need a vocabulary.
	suggested := r.suggestions(meter)
	var plans []plan
	if len(suggested) > 0 && !r.system.Endless {
		plans = []plan{{suggested: suggested}}
	}
	for i, vocabulary := range infer.Vocabularies(r.system) {
		if i == 0 && !r.system.Endless {
			plans = append(plans, plan{vocabulary: vocabulary})
		} else {
			plans = append(plans, plan{vocabulary, suggested})
		}
	}
	r.inferWith(meter, searches, plans, first)
}

// suggestions takes the model's own predicates for candidate lemmas. That is how a user can help a proof along.
func (r *reading) suggestions(meter *work.Meter) []infer.Lemma {
	predicates, err := r.source.Predicates(meter.Context())
	if meter.Context().Err() == nil && err != nil {
		return nil // They are too large to lower, and no part of the question.
	}
	meter.Check(err)

	var formulas []*logic.Formula
	r.system.Meter = meter
	defer func() { r.system.Meter = nil }()
	meter.Within(suggestionWork, func() {
		for _, predicate := range predicates {
			formulas = append(formulas, r.theory.Convert(predicate).Conjuncts()...)
		}
	})
	return infer.Suggest(r.system, formulas)
}

// inferWith tries the first plan at ever larger sizes, and has the others follow.
func (r *reading) inferWith(meter *work.Meter, searches *work.Pool, plans []plan, first sizes) {
	if len(plans) > 1 {
		searches.AddAfter(meter, meter.Spent()+r.headStart, func(meter *work.Meter) {
			r.inferWith(meter, searches, plans[1:], first)
		})
	}

	size := maps.Clone(first)
	var guess infer.Guess
	for {
		var found bool
		hints := slices.Concat(plans[0].suggested, guess.Lemmas)
		guess, found = infer.Search(meter, r.system, plans[0].vocabulary, size, hints)
		if !found {
			return
		}

		// A model that is larger than the size at which the lemmas were found most likely shows a real fault in them.
		var failure sizes
		isLarger := func(model sizes) bool {
			failure = model
			return size.isBelow(model)
		}
		patience := max(firstPatience, meter.Spent()) * int64(len(guess.Lemmas)+len(guess.Traps)+2)
		finished := meter.Within(patience, func() { r.discharge(meter, guess, isLarger) })
		if !finished {
			failure = nil
		}
		if r.proof != nil || !size.grow(failure, guess) {
			return
		}
	}
}

// leastSizes gives two atoms to each signature that a relation draws on, and one to any other. An ordered one gets
// four, as in a shorter order nearly every atom is the first or the last.
func (r *reading) leastSizes() sizes {
	least := sizes{}
	for _, symbol := range r.system.Symbols() {
		for _, param := range symbol.Params {
			switch members := param.Sort.Members; {
			case members == nil:
			case symbol.IsPosition:
				least[param.Sort] = 4
			case symbol != members || members.Changes:
				least[param.Sort] = max(least[param.Sort], 2)
			default:
				least[param.Sort] = max(least[param.Sort], 1)
			}
		}
	}
	return least
}

// isBelow reports whether the other sizes are larger in one of these sorts.
func (s sizes) isBelow(other sizes) bool {
	for sort, size := range s {
		if size < other[sort] {
			return true
		}
	}
	return false
}

// grow picks the next sizes after a guess has failed, and reports whether there are any worth trying. failure has the
// sizes of a structure in which it fails, if one was found.
func (s sizes) grow(failure sizes, guess infer.Guess) (grown bool) {
	growWhere := func(isTooSmall func(*logic.Sort) bool) {
		for sort := range s {
			if isTooSmall(sort) {
				s[sort]++
				grown = true
			}
		}
	}
	if failure != nil {
		growWhere(func(sort *logic.Sort) bool { return s[sort] < failure[sort] })
		return grown
	}

	// A lemma that speaks of every atom of a sort may hold only because there are no more.
	growWhere(func(sort *logic.Sort) bool { return guess.Variables(sort) >= s[sort] })
	if !grown {
		growWhere(func(*logic.Sort) bool { return true })
	}
	return grown
}
