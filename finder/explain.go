package finder

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"cidcheck/relational"
)

// A core is found by leaving out constraints in halves, in an order of preference, after Junker, "QuickXplain:
// Preferred Explanations and Relaxations for Over-Constrained Problems", 2004.

// Core is a set of constraints that no instance satisfies together, within the bounds.
// A conjunct without an origin is taken as given, like the bounds, and is not listed.
type Core struct {
	Facts   []*relational.Origin // conjuncts of the facts
	Goal    []*relational.Origin // conjuncts of the goal
	Minimal bool                 // it is shown that none can be left out
}

// A query gets so many conflicts at first. Those that need more are put off, and asked again of the smaller core.
const (
	coreConflicts = 1000
	coreGrowth    = 8
)

// Explain returns a minimal core of a problem that has no instance. For a vacuous check, pass it without its goal.
// Written constraints are left out first, facts before the goal, while every implicit one still holds: nobody can
// delete those, so a written constraint in the core is one that no declaration makes redundant.
//
// If the context or [Options.MaxWork] ends first, it returns that error with the smallest core so far, which is empty
// if there is none.
func Explain(ctx context.Context, p *relational.Problem, opts Options) (Core, error) {
	if err := p.Validate(); err != nil {
		return Core{}, err
	}

	opts.Certify = false
	e := newExplanation(newSearch(ctx, opts), p)
	err := e.run()
	if !e.refuted {
		return Core{}, err
	}

	core := Core{Minimal: err == nil && !e.unsure}
	for _, c := range e.constraints {
		if e.kept[c] && c.goal {
			core.Goal = append(core.Goal, c.origin)
		} else if e.kept[c] {
			core.Facts = append(core.Facts, c.origin)
		}
	}
	return core, err
}

// explanation shrinks a set of constraints that has no instance.
//
// Invariant: between queries, the kept constraints have no instance if the whole problem has none.
type explanation struct {
	*search
	problem     *relational.Problem
	facts, goal *piece
	constraints []*constraint
	rank        map[*constraint]rank
	kept        map[*constraint]bool
	witnesses   []*relational.Evaluator // of the weaker problems so far
	budget      int64                   // the conflicts of one query in this round
	putOff      []*constraint           // those whose query needed more
	refuted     bool                    // the solver has shown that the kept constraints have no instance
	unsure      bool                    // a constraint was kept that may not be needed
}

func newExplanation(s *search, p *relational.Problem) *explanation {
	e := &explanation{search: s, problem: p, kept: map[*constraint]bool{}}
	c := &cutter{owners: map[place]*constraint{}, done: map[cutKey]*piece{}}
	e.facts = c.cut(relational.And(p.Facts...).Node, true, nil)
	c.goal = true
	clear(c.done)
	e.goal = c.cut(cmp.Or(p.Goal.Node, relational.True().Node), true, nil)

	seen := map[*piece]bool{}
	e.constraints = e.goal.collect(e.facts.collect(nil, seen), seen)
	for _, c := range e.constraints {
		e.kept[c] = true
	}
	e.rank = ranks(e.constraints, p.Bounds)
	return e
}

func (e *explanation) run() error {
	byRank := func(a, b *constraint) int { return cmp.Compare(e.rank[a], e.rank[b]) }
	e.putOff = slices.SortedStableFunc(slices.Values(e.constraints), byRank)
	if e.canUseSwitches() {
		if err := e.dropBySwitches(); err != nil {
			return err
		}
	}
	for e.budget = coreConflicts; len(e.putOff) > 0; e.budget *= coreGrowth {
		candidates := e.putOff
		e.putOff = nil
		if err := e.drop(candidates); err != nil {
			return err
		}
	}
	if e.refuted {
		return nil
	}

	// Nothing could be left out, so no query has shown yet that there is a conflict at all.
	result, err := e.findChecked(e.problem, anyLength)
	if result.Verdict == Sat {
		return errors.New("the problem has an instance, so there is no conflict to explain")
	}
	e.refuted = result.Verdict == Unsat
	return err
}

// rank is the set of reasons to keep a constraint for longer. The lower it is, the sooner the constraint is left out.
type rank uint

// Each reason outweighs all those before it.
const (
	rankNearGoal rank = 1 << iota
	rankDomainOnly
	rankOfGoal
	rankImplicit
)

// kind leaves out the one reason that is no preference. It only lets the constraints that share no relation with the
// goal go together, which mostly takes one query.
func (r rank) kind() rank { return r &^ rankNearGoal }

func ranks(constraints []*constraint, bounds *relational.Bounds) map[*constraint]rank {
	open := map[*constraint][]*relational.Relation{}
	inGoal := map[*relational.Relation]bool{}
	for _, c := range constraints {
		for _, f := range c.formulas {
			f.Walk(func(n *relational.Node) {
				if r := n.Relation(); r != nil && !bounds.IsFixed(r) {
					open[c] = append(open[c], r)
					inGoal[r] = inGoal[r] || c.goal
				}
			})
		}
	}

	ranked := map[*constraint]rank{}
	for _, c := range constraints {
		switch {
		case c.origin.Implicit:
			ranked[c] = rankImplicit
		case c.goal:
			ranked[c] = rankOfGoal
		}
		if c.domainOnly {
			ranked[c] += rankDomainOnly
		}
		if slices.ContainsFunc(open[c], func(r *relational.Relation) bool { return inGoal[r] }) {
			ranked[c] += rankNearGoal
		}
	}
	return ranked
}

// drop leaves out all the candidates if it can, and otherwise tries each half.
// A core of k among n so takes about 2k log(n/k) queries.
func (e *explanation) drop(candidates []*constraint) error {
	for _, c := range candidates {
		e.kept[c] = false
	}
	verdict, err := e.ask()
	if verdict == Unsat {
		e.refuted = true
		return nil
	}

	for _, c := range candidates {
		e.kept[c] = true
	}
	switch half := len(candidates) / 2; {
	case err != nil && !isTooHard(err):
		return err
	case half > 0:
		if err := e.drop(candidates[:half]); err != nil {
			return err
		}
		return e.drop(candidates[half:])
	case errors.Is(err, errBudget):
		e.putOff = append(e.putOff, candidates[0])
	case err != nil:
		e.unsure = true
	}
	return nil
}

// ask decides the kept constraints. A recent witness often satisfies them, which spares the search.
func (e *explanation) ask() (Verdict, error) {
	weaker := e.keptProblem()
	whole := weaker.Formula()
	for _, witness := range e.witnesses {
		before := witness.Work()
		holds, _ := witness.Holds(whole, 0)
		if err := e.charge(workPerEvaluation * (witness.Work() - before)); err != nil {
			return Unknown, err
		}
		if holds {
			return Sat, nil
		}
	}

	result, err := e.limited(e.budget).findChecked(weaker, anyLength)
	if result.Verdict == Sat {
		const recent = 4
		older := e.witnesses[:min(len(e.witnesses), recent-1)]
		witness := e.evaluatorOf(result.Instance)
		witness.MaxWork = improvementWork // the search has made no choices for the constraints that it left out
		e.witnesses = slices.Insert(older, 0, witness)
	}
	return result.Verdict, err
}

// keptProblem is the problem with only the kept constraints.
func (e *explanation) keptProblem() *relational.Problem {
	weaker := &relational.Problem{Bounds: e.problem.Bounds, Steps: e.problem.Steps}
	done := map[*piece]*relational.Node{}
	if facts := e.facts.keeping(e.kept, done); facts != nil {
		weaker.Facts = []relational.Formula{{Node: facts}}
	}
	weaker.Goal.Node = e.goal.keeping(e.kept, done)
	return weaker
}
