package finder

import (
	"maps"
	"slices"

	"cidcheck/finder/internal/rewrite"
	"cidcheck/relational"
)

// followConflicts is the work spent on each half of a simulation.
const followConflicts = 50_000

// follows reports whether a group's changing relations can keep up with every trace of mine in which the assumption
// holds. That settles relations such as a log, whose value is no expression over the present state.
//
// It is a simulation: there are first values that meet the initial constraints and the invariants, and from any
// values that meet the invariants, each step of mine has next values that meet the step's constraints and them.
func (g *guess) follows(assumption relational.Formula) (bool, error) {
	changing := slices.DeleteFunc(slices.Clone(g.relations), func(r *relational.Relation) bool { return !r.Changes() })
	if len(changing) == 0 || g.opts.NoOverflow {
		return false, nil
	}
	g.blind()
	static := maps.Clone(g.values)
	maps.DeleteFunc(static, func(r *relational.Relation, _ relational.Expr) bool { return r.Changes() })
	all, bounds := []relational.Formula{rewrite.Conjoin(g.conjuncts)}, g.mine.Bounds.Clone()
	for _, r := range g.relations {
		all = append(all, confine(r.Expr, g.hidden.Lower(r), g.hidden.Upper(r), true))
		if r.Changes() {
			bounds.Bound(r, g.hidden.Lower(r), g.hidden.Upper(r))
		} else if static[r].Changes() {
			return false, nil
		}
	}

	stepper := rewrite.NewStepper(changing)
	next := slices.Collect(maps.Values(stepper.Next))
	var start, invariants, steps []relational.Formula
	for _, c := range rewrite.Conjuncts(relational.Formula{Node: rewrite.Substitute(static)(relational.And(all...).Node)}) {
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
	for _, r := range changing {
		first = append(first, rewrite.Unknown{Relation: r, Defaults: []relational.Expr{g.values[r], firstOfEachRow(g.widest(r), g.hidden.Upper(r))}})
		following = append(following, rewrite.Unknown{Relation: stepper.Next[r], Defaults: []relational.Expr{r.Expr, g.values[r].Prime()}})
	}
	for _, stuck := range []relational.Formula{
		rewrite.Eliminate(relational.And(append(start, invariant)...), first).Not(),
		relational.And(invariant, rewrite.Eliminate(step, following).Not()).Eventually(),
	} {
		p := &relational.Problem{Bounds: bounds, Facts: append(slices.Clip(g.mine.Facts), assumption), Goal: stuck, Steps: g.mine.Steps}
		if result, err := g.limited(followConflicts).find(p, anyLength); result.Verdict != Unsat {
			if isOpenQuestion(err) {
				err = nil
			}
			return false, err
		}
	}
	return true, nil
}
