package finder

import (
	"slices"

	"cidcheck/finder/internal/rewrite"
	"cidcheck/relational"
)

// Every trace is infinite, so a run that comes to a state without a successor is no trace at all, and what it
// violates on the way is never seen. "Some run has no next state" alternates quantifiers. So one search proposes a
// run, and another looks for a successor of its last state. Each successor is a move, and later proposals must end in
// a state that does not allow that move.

// DeadEnd looks for a run, within the steps, that violates an "always" of the negated goal and ends in a state that
// has no successor. It returns the states of the run, or nil if there is none.
func (d *Doubts) DeadEnd() ([]relational.State, error) {
	p := d.problem
	premises, assertion := rewrite.Assertion(p.Goal)
	if assertion.Node == nil || !p.Steps.Temporal() || p.Bounds.Universe().Size() == 0 {
		return nil, nil
	}
	runs := rewrite.RunsOf(slices.Concat(p.Facts, premises))
	violation := runs.Violation(assertion)
	if violation.Node == nil {
		return nil, nil
	}

	// The marker takes the last atom, which is mostly an integer, and so has no symmetry to lose.
	s := &deadEndSearch{inquiry: d.inquire(), runs: runs, bounds: p.Bounds.Clone()}
	last := relational.Atom(p.Bounds.Universe().Size() - 1)
	s.bounds.Bound(runs.Over, relational.NewTupleSet(1), relational.NewTupleSet(1, last))
	if s.canAlwaysStandStill() {
		return nil, nil
	}
	return s.find(violation)
}

type deadEndSearch struct {
	*inquiry
	runs   *rewrite.Runs
	bounds *relational.Bounds // the problem's, with the marker
}

// canAlwaysStandStill recognises the common model with a stuttering step, by a question about one state.
func (s *deadEndSearch) canAlwaysStandStill() bool {
	one := relational.Steps{Min: 1, Max: 1}
	stuck := &relational.Problem{Bounds: s.problem.Bounds, Goal: s.runs.AllowsStandstill().Not(), Steps: one}
	in, err := s.ask(stuck)
	return in == nil && err == nil
}

func (s *deadEndSearch) find(violation relational.Formula) ([]relational.State, error) {
	steps := relational.Steps{Min: 2, Max: min(s.problem.Steps.Max, relational.Unbounded-1) + 1}
	facts := []relational.Formula{s.runs.Marker(), s.runs.Run()}
	for {
		proposal := &relational.Problem{
			Bounds: s.bounds, Facts: facts, Goal: violation, Steps: steps,
		}
		in, err := s.ask(proposal)
		if in == nil {
			return nil, err
		}

		isOver := func(state relational.State) bool { return state[s.runs.Over].Len() > 0 }
		run := in.States[:slices.IndexFunc(in.States, isOver)]
		next, err := s.successor(run)
		if err != nil {
			return nil, err
		}
		if next == nil {
			return run, nil
		}

		last := run[len(run)-1]
		facts = append(facts, s.runs.InLast(s.isState(last).Not()))
		facts = append(facts, s.runs.AllowsMove(s.move(last, next)).Not())
	}
}

// successor returns a state that can follow a run, or nil.
func (s *deadEndSearch) successor(run []relational.State) (relational.State, error) {
	// After the successor comes one more state, in which the lasso stands still.
	states := len(run) + 2
	longer := &relational.Problem{
		Bounds: s.bounds,
		Facts:  []relational.Formula{s.runs.Marker(), rewrite.Later(s.runs.Over.No(), len(run)), s.runs.Steps()},
		Steps:  relational.Steps{Min: states, Max: states},
	}
	for i, state := range run {
		longer.Facts = append(longer.Facts, rewrite.Later(s.isState(state), i))
	}

	in, err := s.ask(longer)
	if in == nil {
		return nil, err
	}
	return in.States[len(run)], nil
}

// isState says that each open relation has its value in a state.
func (s *deadEndSearch) isState(state relational.State) relational.Formula {
	var same []relational.Formula
	for _, r := range s.problem.Bounds.Relations() {
		if !s.bounds.IsFixed(r) {
			same = append(same, r.Equal(constantOf(r, state[r])))
		}
	}
	return relational.And(same...)
}

// move gives each relation's next value by the tuples that a step takes out and puts in.
func (s *deadEndSearch) move(from, to relational.State) map[*relational.Relation]relational.Expr {
	next := map[*relational.Relation]relational.Expr{}
	for _, r := range s.problem.Bounds.Relations() {
		if !from[r].Equal(to[r]) {
			next[r] = r.Minus(constantOf(r, from[r].Minus(to[r]))).Union(constantOf(r, to[r].Minus(from[r])))
		}
	}
	return next
}
