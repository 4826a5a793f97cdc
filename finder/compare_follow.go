package finder

import (
	"maps"
	"slices"

	"cidcheck/finder/internal/rewrite"
	"cidcheck/relational"
)

// followConflicts is the work spent on each question of a simulation.
const followConflicts = 50_000

// follows reports whether a group's relations can keep up with every trace of mine in which the assumption holds,
// by choosing their values step by step. That settles relations such as a log, whose value is no expression over the
// present state. A trace is a lasso, or in a static problem, the atoms of an order.
func (g *guess) follows(assumption relational.Formula) (bool, error) {
	if g.opts.NoOverflow {
		return false, nil
	}
	g.blind()
	if changing := slices.DeleteFunc(slices.Clone(g.relations), func(r *relational.Relation) bool { return !r.Changes() }); len(changing) > 0 {
		return g.followsStates(changing, assumption)
	}
	for _, c := range rewrite.Conjuncts(relational.And(g.mine.Facts...)) {
		if moments := knownOrder(c.Body); moments != nil {
			if follows, err := g.followsMoments(moments, assumption); follows || err != nil {
				return follows, err
			}
		}
	}
	return false, nil
}

// fixing is the group's constraints, with the guessed values for all relations but the open ones.
func (g *guess) fixing(open []*relational.Relation) []rewrite.Conjunct {
	values, all := maps.Clone(g.values), []relational.Formula{rewrite.Conjoin(g.conjuncts)}
	for _, r := range g.relations {
		if slices.Contains(open, r) {
			delete(values, r)
			all = append(all, confine(r.Expr, g.hidden.Lower(r), g.hidden.Upper(r), true))
		} else {
			all = append(all, confine(values[r], g.hidden.Lower(r), g.hidden.Upper(r), false))
		}
	}
	return rewrite.Conjuncts(relational.Formula{Node: rewrite.Substitute(values)(relational.And(all...).Node)})
}

// neverStuck reports whether it can be shown that no instance of mine, with more relations, meets any of the goals.
func (g *guess) neverStuck(bounds *relational.Bounds, assumption relational.Formula, goals ...relational.Formula) (bool, error) {
	for _, goal := range goals {
		p := &relational.Problem{Bounds: bounds, Facts: append(slices.Clip(g.mine.Facts), assumption), Goal: goal, Steps: g.mine.Steps}
		if result, err := g.limited(followConflicts).find(p, anyLength); result.Verdict != Unsat {
			if isOpenQuestion(err) {
				err = nil
			}
			return false, err
		}
	}
	return true, nil
}

// followsStates is a simulation: there are first values that meet the initial constraints and the invariants, and
// from any values that meet the invariants, each step of mine has next values that meet its constraints and them.
func (g *guess) followsStates(changing []*relational.Relation, assumption relational.Formula) (bool, error) {
	stepper := rewrite.NewStepper(changing)
	next := slices.Collect(maps.Values(stepper.Next))
	var start, invariants, steps []relational.Formula
	for _, c := range g.fixing(changing) {
		switch body := stepper.Now(c.Body); {
		case rewrite.Mentions(body.Node, next) != nil:
			steps, stepper.Failed = append(steps, body), stepper.Failed || !c.Always
		case c.Always:
			invariants = append(invariants, body)
		default:
			start = append(start, body)
		}
	}
	invariant := relational.And(invariants...)
	step := relational.And(append(steps, stepper.Later(invariant))...)
	if stepper.Failed {
		return false, nil
	}

	var first, following []rewrite.Unknown
	bounds := g.mine.Bounds.Clone()
	for _, r := range changing {
		bounds.Bound(r, g.hidden.Lower(r), g.hidden.Upper(r))
		first = append(first, rewrite.Unknown{Relation: r, Defaults: []relational.Expr{g.values[r], firstOfEachRow(g.widest(r), g.hidden.Upper(r))}})
		following = append(following, rewrite.Unknown{Relation: stepper.Next[r], Defaults: []relational.Expr{r.Expr, g.values[r].Prime()}})
	}
	return g.neverStuck(bounds, assumption,
		rewrite.Eliminate(relational.And(append(start, invariant)...), first).Not(),
		relational.And(invariant, rewrite.Eliminate(step, following).Not()).Eventually())
}

// knownOrder lists the atoms of a total order whose first and next are constants, and is nil for any other formula.
func knownOrder(f relational.Formula) (atoms []relational.Atom) {
	if f.Op() != relational.OpTotalOrder {
		return nil
	}
	next := f.Args()[2].Tuples()
	for at := f.Args()[1].Tuples(); at.Len() == 1 && !slices.Contains(atoms, at.At(0)[0]); at = at.Join(next) {
		atoms = append(atoms, at.At(0)[0])
	}
	return atoms
}

// followsMoments cuts the relations that have a column of moments into slices, and shows that whatever
// the earlier slices are, those of the next moment can be chosen.
func (g *guess) followsMoments(moments []relational.Atom, assumption relational.Formula) (bool, error) {
	bounds := g.mine.Bounds.Clone()
	slicer := rewrite.NewSlicer(g.ctx, bounds.Universe(), relational.NewTupleSet(1, moments...))
	var cut, all []*relational.Relation
	unknowns, momentOf := make([][]rewrite.Unknown, len(moments)), map[*relational.Relation]int{}
	for _, r := range g.relations {
		parts := slicer.Cut(r, g.hidden, bounds)
		if parts == nil {
			continue
		}
		cut = append(cut, r)
		for i, moment := range moments {
			slice := parts[moment]
			defaults := []relational.Expr{relational.None(slice.Arity()), firstOfEachRow(relational.Constant(bounds.Upper(slice)), bounds.Upper(slice))}
			if i > 0 {
				defaults[1] = parts[moments[i-1]].Expr
			}
			unknowns[i], all, momentOf[slice] = append(unknowns[i], rewrite.Unknown{Relation: slice, Defaults: defaults}), append(all, slice), i
		}
	}
	if cut == nil {
		return false, nil
	}
	due := make([][]relational.Formula, len(moments))
	for _, c := range rewrite.Conjuncts(slicer.Apply(rewrite.Conjoin(g.fixing(cut)))) {
		latest := 0
		for _, slice := range rewrite.Mentions(c.Body.Node, all) {
			latest = max(latest, momentOf[slice])
		}
		if due[latest] = append(due[latest], c.Formula()); c.Body.Changes() || slicer.Failed {
			return false, nil
		}
	}
	var earlier, goals []relational.Formula
	for i := range moments {
		now := relational.And(due[i]...)
		goals = append(goals, relational.And(relational.And(earlier...), rewrite.Eliminate(now, unknowns[i]).Not()))
		earlier = append(earlier, now)
	}
	return g.neverStuck(bounds, assumption, goals...)
}
