package finder

import (
	"slices"

	"cidcheck/finder/internal/rewrite"
	"cidcheck/relational"
)

// match is their constraints in my terms, under one placement of their atoms.
type match struct {
	their  placement
	hidden *relational.Bounds // stand-ins for their relations that the shared views do not determine
	fixed  []rewrite.Conjunct // what they ask of the shared views alone, and my side does not
	groups []*group
}

// group is hidden relations that constraints tie together. Groups are excused apart, so that their excuses combine.
type group struct {
	relations []*relational.Relation
	conjuncts []rewrite.Conjunct
	excuses   []relational.Formula // over my relations; each implies that the conjuncts can be met
}

func (m *match) excused() relational.Formula {
	all := []relational.Formula{rewrite.Conjoin(m.fixed)}
	for _, g := range m.groups {
		all = append(all, relational.Or(g.excuses...))
	}
	return relational.And(all...)
}

// confine says that an expression could be the value of a relation with these bounds.
func confine(e relational.Expr, lower, upper relational.TupleSet, mayChange bool) relational.Formula {
	fs := []relational.Formula{e.In(relational.Constant(upper))}
	if lower.Len() > 0 {
		fs = append(fs, relational.Constant(lower).In(e))
	}
	if e.Changes() && !mayChange {
		fs = append(fs, e.Prime().Equal(e))
	}
	return relational.And(fs...).Always()
}

// matchFor returns the match for a placement, and makes it if it is new.
func (c *contrast) matchFor(their placement) *match {
	if i := slices.IndexFunc(c.matches, func(m *match) bool { return slices.Equal(m.their, their) }); i >= 0 {
		return c.matches[i]
	}
	bounds, universe := c.theirs.Bounds, c.mine.Bounds.Universe()
	m, values := &match{their: their, hidden: relational.NewBounds(universe)}, c.determined()
	var demands []relational.Formula
	for _, r := range bounds.Relations() {
		lower, upper := their.tuples(bounds.Lower(r), r.Arity()), their.tuples(bounds.Upper(r), r.Arity())
		switch changes := r.Changes() && c.theirs.Steps.Max > 0; {
		case isExact(bounds, r):
		case values[r].Node != nil:
			demands = append(demands, confine(values[r], lower, upper, changes))
		default:
			standIn := relational.NewRelation(r.Name(), r.Arity())
			if changes {
				standIn = relational.NewVarRelation(r.Name(), r.Arity())
			}
			m.hidden.Bound(standIn, lower, upper)
			values[r] = standIn.Expr
		}
	}
	move := their.mover(bounds, universe, values)
	for _, v := range c.views {
		if view := move(v.theirs.Node); c.shapes.Of(view) != c.shapes.Of(v.mine.Node) {
			demands = append(demands, relational.Expr{Node: view}.Equal(v.mine).Always())
		}
	}
	demands = append(demands, relational.Formula{Node: move(c.theirs.Formula().Node)})
	for _, conjunct := range c.news(relational.And(demands...)) {
		m.add(conjunct)
	}
	for _, g := range m.groups {
		slices.SortFunc(g.relations, func(a, b *relational.Relation) int {
			return slices.Index(m.hidden.Relations(), a) - slices.Index(m.hidden.Relations(), b)
		})
		g.excuses = []relational.Formula{c.newGuess(m, g).blind()}
	}
	c.matches = append(c.matches, m)
	return m
}

// determined gives my expression for each of their relations that is a shared view, or one behind a known atom.
func (c *contrast) determined() map[*relational.Relation]relational.Expr {
	values := map[*relational.Relation]relational.Expr{}
	isKnownAtom := func(n *relational.Node) bool {
		r := n.Relation()
		return n.Arity() == 1 && (n.Tuples().Len() == 1 || r != nil && c.theirs.Bounds.Lower(r).Len() == 1 && isExact(c.theirs.Bounds, r))
	}
	for _, v := range c.views {
		theirs, mine := v.theirs.Node, v.mine
		if theirs.Op() == relational.OpProduct && isKnownAtom(theirs.Args()[0]) {
			if theirs = theirs.Args()[1]; mine.Op() == relational.OpProduct && isKnownAtom(mine.Args()[0]) {
				mine.Node = mine.Args()[1]
			} else {
				mine = relational.Univ().Join(mine)
			}
		}
		if r := theirs.Relation(); r != nil {
			values[r] = mine
		}
	}
	return values
}

// add files a conjunct, and joins the groups that it ties together.
func (m *match) add(conjunct rewrite.Conjunct) {
	joined := &group{relations: rewrite.Mentions(conjunct.Body.Node, m.hidden.Relations())}
	if joined.relations == nil {
		m.fixed = append(m.fixed, conjunct)
		return
	}
	m.groups = slices.DeleteFunc(m.groups, func(g *group) bool {
		others := slices.DeleteFunc(slices.Clone(g.relations), func(r *relational.Relation) bool { return slices.Contains(joined.relations, r) })
		if len(others) == len(g.relations) {
			return false
		}
		joined.relations, joined.conjuncts = append(joined.relations, others...), append(joined.conjuncts, g.conjuncts...)
		return true
	})
	joined.conjuncts = append(joined.conjuncts, conjunct)
	m.groups = append(m.groups, joined)
}

// satisfies evaluates a formula. One that has no certain value does not hold.
func (s *search) satisfies(in *relational.Instance, f relational.Formula) (bool, error) {
	evaluator := relational.NewEvaluator(s.ctx, in)
	evaluator.NoOverflow = s.opts.NoOverflow
	holds, err := evaluator.Holds(f, 0)
	if isDoubt(err) {
		return false, nil
	}
	return holds, err
}

// excuse adds to a match's excuses until they cover an instance of mine, and says whether they can.
func (c *contrast) excuse(m *match, in *relational.Instance, seen observation) (bool, error) {
	if holds, err := c.satisfies(in, rewrite.Conjoin(m.fixed)); !holds {
		return false, err
	}
	for _, g := range m.groups {
		if holds, err := c.satisfies(in, relational.Or(g.excuses...)); err != nil {
			return false, err
		} else if holds {
			continue
		}
		guess := c.newGuess(m, g)
		if possible, err := guess.fit(in); !possible {
			return false, err
		}
		excuse, holds := guess.excuse(), false
		if excuse.Node != nil {
			var err error
			if holds, err = c.satisfies(in, excuse); err != nil {
				return false, err
			}
		}
		if !holds {
			excuse, c.narrow = c.exactly(seen), c.narrow+1
		}
		g.excuses = append(g.excuses, excuse)
	}
	return true, nil
}
