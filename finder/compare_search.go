package finder

import (
	"errors"
	"fmt"
	"slices"

	"cidcheck/finder/internal/rewrite"
	"cidcheck/relational"
)

// contrast looks for an instance of my side that their side lacks: "there is one of mine, such that for all
// renamings and all values of their own relations, their constraints fail".
//
// It proposes instances that are not yet known to be possible on their side, and asks their side about each. A "yes"
// is generalised to an excuse: their constraints, with my expressions for their relations. Whatever the expressions,
// an instance that satisfies an excuse is possible, so a poor guess costs rounds and never an answer.
type contrast struct {
	*search
	mine   *relational.Problem // in the merged universe
	theirs *relational.Problem // as given
	views  []sharedView        // mine in the merged universe
	atoms  relational.Expr     // those that an instance of mine uses

	shapes *rewrite.Shapes
	given  map[rewrite.Shape]bool // my conjuncts

	matches []*match             // the first is the likeliest
	traces  []relational.Formula // possible instances that no match excuses
	rounds  int
	narrow  int // the rounds that excused only one trace
}

// The most refinements in one direction, and the most of them that may fail to generalise.
const (
	maxRounds       = 400
	maxNarrowRounds = 64

	shrinkConflicts = 10_000 // the work spent on making a difference smaller
)

// onlyIn returns a smallest instance of my side that is impossible on theirs, or nil if there is none.
func (s *search) onlyIn(mine Side, theirs *relational.Problem, views []sharedView) (*relational.Instance, error) {
	// The question is the same for every renaming of my instance, so my orders can be fixed.
	plan, err := s.prepare(mine.Problem)
	if err != nil {
		return nil, err
	}
	bounds := plan.Bounds()
	if !fixesOnlyAnonymous(mine.Problem.Bounds, bounds) {
		bounds = mine.Problem.Bounds
	}
	universe, my, their := mergeUniverses(bounds, theirs.Bounds, views)
	c := newContrast(s, mine, bounds, universe, my)
	move := my.mover(bounds, universe, nil)
	for _, v := range views {
		c.views = append(c.views, sharedView{relational.Expr{Node: move(v.mine.Node)}, v.theirs})
	}
	c.theirs = theirs
	c.matchFor(their)

	found, err := c.smallest()
	if found == nil {
		return nil, err
	}
	found = my.inverse(universe.Size()).instance(found, bounds.Universe())
	if _, err := s.verify(mine.Problem, found); err != nil {
		return nil, err
	}
	if err := nameSkolems(s.ctx, mine.Problem, found); err != nil {
		return nil, err
	}
	return found, nil
}

func fixesOnlyAnonymous(open, fixed *relational.Bounds) bool {
	for _, r := range open.Relations() {
		for t := range fixed.Lower(r).Minus(open.Lower(r)).All() {
			if slices.ContainsFunc(t, func(a relational.Atom) bool { return !isAnonymous(open.Universe().Name(a)) }) {
				return false
			}
		}
	}
	return true
}

func newContrast(s *search, mine Side, bounds *relational.Bounds, universe *relational.Universe, my placement) *contrast {
	c := &contrast{search: s, shapes: rewrite.NewShapes(), given: map[rewrite.Shape]bool{}}
	move := my.mover(bounds, universe, nil)
	facts := relational.Formula{Node: move(mine.Problem.Formula().Node)}
	c.mine = &relational.Problem{Bounds: relational.NewBounds(universe), Facts: []relational.Formula{facts}, Steps: mine.Problem.Steps}
	given := []relational.Formula{facts}
	for _, r := range bounds.Relations() {
		lower, upper := my.tuples(bounds.Lower(r), r.Arity()), my.tuples(bounds.Upper(r), r.Arity())
		c.mine.Bounds.Bound(r, lower, upper)
		given = append(given, confine(r.Expr, lower, upper, true))
	}
	for _, conjunct := range rewrite.Conjuncts(relational.And(given...)) {
		c.given[c.shapes.Of(conjunct.Formula().Node)] = true
	}
	var sets []relational.Expr
	for _, name := range mine.without(Side{}) {
		if view := mine.Views[name]; view.Arity() == 1 {
			sets = append(sets, relational.Expr{Node: move(view.Node)})
		}
	}
	if c.atoms = unionOf(sets, 1); c.atoms.Changes() {
		atom := relational.NewVariable("atom", 1)
		c.atoms = relational.Comprehension(atom.In(c.atoms).Eventually(), atom.OneOf(relational.Univ()))
	}
	return c
}

// news splits a formula, and leaves out what my side says too.
func (c *contrast) news(f relational.Formula) []rewrite.Conjunct {
	return slices.DeleteFunc(rewrite.Conjuncts(f), func(conjunct rewrite.Conjunct) bool {
		return c.given[c.shapes.Of(conjunct.Formula().Node)] || c.given[c.shapes.Of(conjunct.Body.Always().Node)]
	})
}

// violations are goals, one of which holds just where some conjunct fails. The invariants get one of their own,
// since the search is much quicker with a single target, and can prove that it is never reached.
func violations(conjuncts []rewrite.Conjunct) (goals []relational.Formula) {
	var first, every []relational.Formula
	for _, conjunct := range conjuncts {
		if body := conjunct.Body.From(conjunct.Origin); conjunct.Always {
			every = append(every, body)
		} else {
			first = append(first, body)
		}
	}
	if first != nil {
		goals = append(goals, relational.And(first...).Not())
	}
	if every != nil {
		goals = append(goals, relational.And(every...).Not().Eventually())
	}
	return goals
}

// smallest returns a difference, or else nil and whatever keeps it from ruling one out.
func (c *contrast) smallest() (*relational.Instance, error) {
	// First come the failures that no value of their own relations can mend, as these need no refinement.
	likeliest := c.matches[0]
	sure, guessed := slices.Clone(likeliest.fixed), []rewrite.Conjunct(nil)
	for _, g := range likeliest.groups {
		needed := c.news(rewrite.Forget(rewrite.Conjoin(g.conjuncts), g.relations))
		sure = append(sure, needed...)
		more := c.news(g.excuses[0])
		if len(more) == 0 {
			continue
		}
		if follows, err := c.newGuess(likeliest, g).follows(rewrite.Conjoin(needed)); err != nil {
			return nil, err
		} else if follows {
			g.excuses[0] = rewrite.Conjoin(needed)
		} else {
			guessed = append(guessed, more...)
		}
	}
	goals := append(violations(sure), violations(guessed)...)

	var found *relational.Instance
	var open error
	steps := relational.Steps{Min: max(c.mine.Steps.Min, 1), Max: max(c.mine.Steps.Max, 1)}
	for _, goal := range goals {
		shorter, err := c.seek(c.search, goal, steps)
		if shorter != nil {
			found, steps.Max = shorter, len(shorter.States)-1
		}
		if err != nil {
			open = err
		}
		if err != nil && !isOpenQuestion(err) || steps.Max < steps.Min {
			break
		}
	}
	switch {
	case errors.Is(open, ErrInternal):
		return nil, open
	case found != nil:
		return c.shrink(found, goals)
	case open != nil:
		return nil, open
	case c.opts.NoOverflow && c.computes():
		return nil, fmt.Errorf("%w: the sides differ in arithmetic, and may differ in where it overflows", ErrUndecided)
	}
	return nil, nil
}

// computes reports whether an excuse can overflow. Without overflow it is then neither true nor false,
// and the search passes over the instance.
func (c *contrast) computes() (found bool) {
	c.excused().Walk(func(n *relational.Node) { found = found || n.Op().IsInt() })
	return found
}

// excused holds in the instances that are known to be possible on their side.
func (c *contrast) excused() relational.Formula {
	ways := slices.Clone(c.traces)
	for _, m := range c.matches {
		ways = append(ways, m.excused())
	}
	return relational.Or(ways...)
}

// seek returns a shortest difference in which the goal holds, or nil. The goal must rule out the first excuse.
func (c *contrast) seek(s *search, goal relational.Formula, steps relational.Steps, more ...relational.Formula) (*relational.Instance, error) {
	for {
		p := &relational.Problem{Bounds: c.mine.Bounds, Facts: slices.Concat(c.mine.Facts, more), Goal: goal}
		if c.mine.Steps.Max > 0 {
			p.Steps = steps
		}
		if c.rounds > 0 {
			p.Facts = append(p.Facts, c.excused().Not())
		}
		candidate, err := s.checked(p, shortest)
		if candidate == nil {
			return nil, err
		}
		if possible, err := c.possible(candidate); err != nil {
			return nil, err
		} else if !possible {
			return candidate, nil
		}
		steps.Min = len(candidate.States)
	}
}

// checked returns an instance that the evaluator has accepted, or nil.
func (s *search) checked(p *relational.Problem, want length) (*relational.Instance, error) {
	result, err := s.find(p, want)
	if result.Verdict != Sat {
		return nil, err
	}
	if _, err := s.verify(p, result.Instance); err != nil {
		return nil, err
	}
	return result.Instance, nil
}

// shrink returns a difference of the same length with as few atoms as the budget allows, and no tuple to spare.
func (c *contrast) shrink(found *relational.Instance, goals []relational.Formula) (*relational.Instance, error) {
	steps := relational.Steps{Min: len(found.States), Max: len(found.States)}
	trial := c.limited(shrinkConflicts)
	trial.opts.Solver, trial.opts.Certify, trial.opts.without = "", false, trial.opts.without|induction|frames
	found, err := c.trim(found)
	for len(goals) > 0 && err == nil {
		var atoms relational.TupleSet
		if atoms, err = relational.NewEvaluator(c.ctx, found).Tuples(c.atoms, 0); atoms.Len() == 0 {
			break
		}
		var smaller *relational.Instance
		if smaller, err = c.seek(trial, goals[0], steps, c.atoms.AtMost(atoms.Len()-1)); smaller != nil {
			found, err = c.trim(smaller)
		} else {
			goals = goals[1:]
		}
	}
	if errors.Is(err, ErrInternal) {
		return nil, err
	}
	return found, nil
}

// trim drops tuples from a difference while it stays one. With an error it returns the difference as it was.
func (c *contrast) trim(found *relational.Instance) (*relational.Instance, error) {
	for {
		p := *c.mine
		p.Goal = c.excused().Not()
		smaller, _, err := c.limited(minimiseConflicts).minimise(&p, found, c.opts.NoOverflow)
		if err != nil || smaller == found {
			return found, err
		}
		if possible, err := c.possible(smaller); err != nil {
			return found, err
		} else if !possible {
			return smaller, nil
		}
	}
}

// possible says whether their side has an instance of mine, and if so makes sure that it is excused from now on.
// A "no" comes from their problem as it was given.
func (c *contrast) possible(in *relational.Instance) (bool, error) {
	seen, err := c.observe(in)
	if err != nil {
		return false, err
	}
	excused, err := c.excuse(c.matches[0], in, seen)
	if err == nil && !excused {
		var their placement
		if their, err = c.renaming(seen); their == nil {
			return false, err
		}
		if excused, err = c.excuse(c.matchFor(their), in, seen); !excused {
			c.traces, c.narrow = append(c.traces, c.exactly(seen)), c.narrow+1
		}
	}
	if c.rounds++; err == nil && (c.rounds > maxRounds || c.narrow > maxNarrowRounds) {
		err = fmt.Errorf("%w: the %d instances tried are possible on both sides, but no rule was found that gives every other "+
			"the relations that only one side has", ErrUndecided, c.rounds)
	}
	return err == nil, err
}
