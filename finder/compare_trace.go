package finder

import (
	"slices"

	"cidcheck/relational"
)

// observation is the values that some expressions take along a lasso.
type observation struct {
	values       [][]relational.TupleSet // by expression and state
	states, loop int
}

func (s *search) valuesOf(in *relational.Instance, exprs []relational.Expr) (observation, error) {
	o, evaluator := observation{states: len(in.States), loop: in.Loop}, relational.NewEvaluator(s.ctx, in)
	for _, e := range exprs {
		values := make([]relational.TupleSet, o.states)
		for state := range values {
			var err error
			if values[state], err = evaluator.Tuples(e, state); err != nil {
				return o, err
			}
		}
		o.values = append(o.values, values)
	}
	return o, nil
}

// pin says that the expressions take the observed values, for ever. spell turns a value into an expression.
func (o observation) pin(exprs []relational.Expr, spell func(relational.TupleSet) relational.Expr) relational.Formula {
	var steady, repeats []relational.Formula
	states := make([][]relational.Formula, o.states)
	for i, e := range exprs {
		if values := o.values[i]; isSteady(values) {
			steady = append(steady, e.Equal(spell(values[0])).Always())
			continue
		}
		later := e
		for state, value := range o.values[i] {
			if states[state] = append(states[state], e.Equal(spell(value))); state >= o.loop {
				later = later.Prime()
			}
		}
		repeats = append(repeats, later.Equal(e).Always())
	}
	if repeats == nil {
		return relational.And(steady...)
	}
	states[o.loop] = append(states[o.loop], repeats...)
	rest := relational.And(states[o.states-1]...)
	for _, state := range slices.Backward(states[:o.states-1]) {
		rest = relational.And(append(state, rest.After())...)
	}
	return relational.And(append(steady, rest)...)
}

func isSteady(values []relational.TupleSet) bool {
	return !slices.ContainsFunc(values, func(v relational.TupleSet) bool { return !v.Equal(values[0]) })
}

func (c *contrast) viewsOf() (mine, theirs []relational.Expr) {
	for _, v := range c.views {
		mine, theirs = append(mine, v.mine), append(theirs, v.theirs)
	}
	return mine, theirs
}

// observe gives the shared views of an instance of mine.
func (c *contrast) observe(in *relational.Instance) (observation, error) {
	mine, _ := c.viewsOf()
	return c.valuesOf(in, mine)
}

// exactly holds in the instances of mine whose shared views are as observed.
func (c *contrast) exactly(seen observation) relational.Formula {
	mine, _ := c.viewsOf()
	return seen.pin(mine, relational.Constant)
}

// stepsToFollow is the lengths at which their side may repeat a lasso of mine. A changing relation of their own,
// such as one that remembers the previous state, can take longer to come round.
func (c *contrast) stepsToFollow(states int) relational.Steps {
	if slices.ContainsFunc(c.matches[0].hidden.Relations(), func(r *relational.Relation) bool { return r.Changes() }) {
		return relational.Steps{Min: states, Max: max(2*states+1, c.theirs.Steps.Max)}
	}
	return relational.Steps{Min: states, Max: states}
}

// renaming returns a placement of their atoms under which their side has the observed views, or nil if there is none.
// It is as close to the likeliest one as it can be, so that the same few come up again.
func (c *contrast) renaming(seen observation) (placement, error) {
	p, images := c.embedding(seen)
	if p == nil {
		return nil, nil
	}
	in, err := c.checked(p, anyLength)
	if in == nil {
		return nil, err
	}
	likeliest := c.matches[0].their
	back, their := likeliest.inverse(len(images)), slices.Clone(likeliest)
	for a, image := range images {
		if image == nil || back[a] == nowhere || !p.Bounds.Upper(image).Contains(back[a]) {
			continue
		}
		pinned := *p
		pinned.Bounds = p.Bounds.Clone()
		pinned.Bounds.Exact(image, relational.NewTupleSet(1, back[a]))
		closer := in
		if !in.States[0][image].Contains(back[a]) {
			if closer, err = c.checked(&pinned, anyLength); err != nil {
				return nil, err
			}
		}
		if closer != nil {
			p, in = &pinned, closer
		}
	}
	for a, image := range images {
		if image == nil {
			continue
		}
		b := in.States[0][image].At(0)[0]
		if displaced := slices.Index(their, relational.Atom(a)); displaced >= 0 {
			their[displaced] = their[b]
		}
		their[b] = relational.Atom(a)
	}
	return their, nil
}

// embedding returns their problem with its views as observed, where each anonymous atom of mine is an unknown one of
// theirs: its image. The problem is nil if an atom has nowhere to go.
func (c *contrast) embedding(seen observation) (p *relational.Problem, images []*relational.Relation) {
	universe, theirs := c.mine.Bounds.Universe(), c.theirs.Bounds
	anonymous := theirs.Universe().All().Filter(func(t relational.Tuple) bool { return isAnonymous(theirs.Universe().Name(t[0])) })
	ranges := map[relational.Atom]relational.TupleSet{}
	for i, v := range c.views {
		columns := columnsOf(theirs, v.theirs.Node)
		for _, value := range seen.values[i] {
			for column, atoms := range columns {
				for t := range value.Project(column).All() {
					if _, ok := ranges[t[0]]; !ok {
						ranges[t[0]] = anonymous
					}
					ranges[t[0]] = ranges[t[0]].Intersect(atoms)
				}
			}
		}
	}

	p = &relational.Problem{Bounds: theirs.Clone(), Facts: slices.Clone(c.theirs.Facts), Steps: c.stepsToFollow(seen.states)}
	images = make([]*relational.Relation, universe.Size())
	spelt, used := make([]relational.Expr, universe.Size()), relational.None(1)
	for a, b := range c.matches[0].their.inverse(universe.Size()) {
		atoms, occurs := ranges[relational.Atom(a)]
		switch name := universe.Name(relational.Atom(a)); {
		case !occurs:
		case isAnonymous(name):
			images[a] = relational.NewRelation(name, 1)
			p.Bounds.Bound(images[a], relational.TupleSet{}, atoms)
			p.Facts = append(p.Facts, images[a].One(), images[a].Intersect(used).No())
			spelt[a], used = images[a].Expr, used.Union(images[a].Expr)
		case b == nowhere:
			return nil, nil
		default:
			spelt[a] = relational.Constant(relational.NewTupleSet(1, b))
		}
	}
	_, views := c.viewsOf()
	p.Facts = append(p.Facts, seen.pin(views, func(set relational.TupleSet) relational.Expr {
		var tuples []relational.Expr
		for t := range set.All() {
			tuple := spelt[t[0]]
			for _, a := range t[1:] {
				tuple = tuple.Product(spelt[a])
			}
			tuples = append(tuples, tuple)
		}
		return unionOf(tuples, set.Arity())
	}))
	for _, r := range theirs.Relations() {
		if r.Changes() && c.theirs.Steps.Max == 0 {
			p.Facts = append(p.Facts, r.Prime().Equal(r.Expr).Always())
		}
	}
	if c.theirs.Goal.Node != nil {
		p.Facts = append(p.Facts, c.theirs.Goal)
	}
	return p, images
}

// unionOf keeps the tree shallow.
func unionOf(sets []relational.Expr, arity int) relational.Expr {
	switch len(sets) {
	case 0:
		return relational.None(arity)
	case 1:
		return sets[0]
	}
	return unionOf(sets[:len(sets)/2], arity).Union(unionOf(sets[len(sets)/2:], arity))
}
