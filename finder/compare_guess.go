package finder

import (
	"slices"

	"cidcheck/finder/internal/rewrite"
	"cidcheck/relational"
)

// guess gives the hidden relations of a group values in terms of my relations. The more instances the values
// suit, the fewer rounds a comparison takes, so it tries rules before constants.
type guess struct {
	*contrast
	*group
	hidden *relational.Bounds
	values map[*relational.Relation]relational.Expr
	twins  map[*relational.Relation]*relational.Relation
}

func (c *contrast) newGuess(m *match, g *group) *guess {
	guess := &guess{
		contrast: c, group: g, hidden: m.hidden,
		values: map[*relational.Relation]relational.Expr{}, twins: map[*relational.Relation]*relational.Relation{},
	}
	// A twin is a relation of mine alone with the same bounds: the same helper, or a field under its old name.
	mine, _ := c.viewsOf()
	spare := slices.Clone(c.mine.Bounds.Relations())
	for _, view := range mine {
		shared := rewrite.Mentions(view.Node, spare)
		spare = slices.DeleteFunc(spare, func(r *relational.Relation) bool {
			return view.Op() != relational.OpUnion && slices.Contains(shared, r)
		})
	}
	for _, byName := range []bool{true, false} {
		for _, r := range m.hidden.Relations() {
			i := slices.IndexFunc(spare, func(twin *relational.Relation) bool {
				return twin.Arity() == r.Arity() && twin.Changes() == r.Changes() && (!byName || twin.Name() == r.Name()) &&
					c.mine.Bounds.Upper(twin).Equal(m.hidden.Upper(r))
			})
			if i >= 0 && guess.twins[r] == nil {
				guess.twins[r] = spare[i]
				spare = slices.Delete(spare, i, i+1)
			}
		}
	}
	return guess
}

// blind returns the excuse of the likeliest values.
func (g *guess) blind() relational.Formula {
	for _, r := range g.relations {
		g.values[r] = g.rules(r)[0]
	}
	return g.excuse()
}

// excuse is the group's constraints with the values in place. It is the zero formula if a value is missing.
func (g *guess) excuse() relational.Formula {
	if len(g.values) < len(g.relations) {
		return relational.Formula{}
	}
	all := []relational.Formula{{Node: rewrite.Substitute(g.values)(rewrite.Conjoin(g.conjuncts).Node)}}
	for _, r := range g.relations {
		all = append(all, confine(g.values[r], g.hidden.Lower(r), g.hidden.Upper(r), r.Changes()))
	}
	return relational.And(all...)
}

// fit says whether the group's constraints can be met in an instance of mine. If so, it gives each relation
// in turn the first value under which they still can.
func (g *guess) fit(in *relational.Instance) (bool, error) {
	p, err := g.beside(in)
	if err != nil {
		return false, err
	}
	solution, err := g.checked(p, anyLength)
	if solution == nil {
		return false, err
	}
	for _, r := range g.relations {
		candidates, found := g.rules(r), relational.Constant(solution.States[0][r])
		for _, value := range append(candidates, found.Intersect(g.widest(r)), found) {
			narrower := *p
			narrower.Facts = append(slices.Clip(p.Facts), r.Equal(value).Always())
			fitting := solution
			holds, err := g.satisfies(solution, r.Equal(value).Always())
			if err == nil && !holds {
				fitting, err = g.limited(guessConflicts).checked(&narrower, anyLength)
			}
			if err != nil && !isOpenQuestion(err) {
				return false, err
			}
			if fitting != nil {
				p, solution, g.values[r] = &narrower, fitting, value
				break
			}
		}
		if g.values[r].Node == nil {
			break
		}
	}
	return true, nil
}

// guessConflicts is the work spent on trying one value.
const guessConflicts = 1000

// beside returns the problem of meeting the group's constraints while my relations follow an instance.
func (g *guess) beside(in *relational.Instance) (*relational.Problem, error) {
	p := &relational.Problem{Bounds: relational.NewBounds(in.Universe), Steps: g.stepsToFollow(len(in.States))}
	var changing []relational.Expr
	for _, r := range g.mine.Bounds.Relations() {
		lower, upper := in.States[0][r], in.States[0][r]
		for _, state := range in.States[1:] {
			lower, upper = lower.Intersect(state[r]), upper.Union(state[r])
		}
		if p.Bounds.Bound(r, lower, upper); !isExact(p.Bounds, r) {
			changing = append(changing, r.Expr)
		}
	}
	for _, r := range g.relations {
		p.Bounds.Bound(r, g.hidden.Lower(r), g.hidden.Upper(r))
	}
	trace, err := g.valuesOf(in, changing)
	if err != nil {
		return nil, err
	}
	p.Facts = []relational.Formula{trace.pin(changing, relational.Constant), rewrite.Conjoin(g.conjuncts)}
	return p, nil
}

// rules lists values for a relation that need no instance to go by, the likeliest first.
func (g *guess) rules(r *relational.Relation) (values []relational.Expr) {
	if twin := g.twins[r]; twin != nil {
		values = append(values, twin.Expr)
	}
	for _, c := range g.conjuncts {
		if value, ok := g.known(rewrite.Definition(c.Body, r)); ok && (c.Always || !r.Changes()) {
			values = append(values, value)
		}
	}
	lower, widest := relational.Constant(g.hidden.Lower(r)), g.widest(r)
	values = append(values, lower, firstOfEachRow(widest, g.hidden.Upper(r)), widest)
	for _, v := range g.views {
		if v.mine.Arity() == r.Arity() && g.overlaps(r, v.mine) {
			values = append(values, v.mine)
		}
	}
	return values
}

func (g *guess) overlaps(r *relational.Relation, e relational.Expr) bool {
	for i, column := range columnsOf(g.mine.Bounds, e.Node) {
		if column.Intersect(g.hidden.Upper(r).Project(i)).Len() == 0 {
			return false
		}
	}
	return true
}

// known puts an expression in my terms, if its hidden relations all have values.
func (g *guess) known(n *relational.Node) (relational.Expr, bool) {
	if n == nil {
		return relational.Expr{}, false
	}
	n = rewrite.Substitute(g.values)(n)
	return relational.Expr{Node: n}, rewrite.Mentions(n, g.relations) == nil
}

// widest is all that a relation's bounds and declaration let it hold.
func (g *guess) widest(r *relational.Relation) relational.Expr {
	widest := relational.Constant(g.hidden.Upper(r))
	for _, c := range g.conjuncts {
		if c.Body.Op() == relational.OpSubset && c.Body.Args()[0] == r.Node {
			if bound, ok := g.known(c.Body.Args()[1]); ok {
				widest = widest.Intersect(bound)
			}
		}
	}
	return widest
}

// firstOfEachRow keeps, of the tuples that differ only in their last atom, the first. That meets "one" and "some".
func firstOfEachRow(e relational.Expr, upper relational.TupleSet) relational.Expr {
	last := upper.Project(e.Arity() - 1)
	later := relational.Constant(last.Product(last).Filter(func(t relational.Tuple) bool { return t[0] < t[1] }))
	return e.Minus(e.Join(later))
}
