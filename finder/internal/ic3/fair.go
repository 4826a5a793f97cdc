package ic3

import (
	"slices"

	"cidcheck/sat"
	"cidcheck/translate"
)

// The search for a fair run goes depth first, from one kept promise to the next, and each leg is a question for IC3.
// A state that comes round again closes a lasso. Where a promise cannot be kept, IC3's invariant is a shoal, which the
// search leaves and never enters again.
//
// Xia, Cimatti, Griggio and Li, "Avoiding the Shoals: A New Approach to Liveness Checking", 2024.

// headStart is how many questions a short cut may ask beyond its share.
const headStart = 1000

// Lasso is a fair run.
type Lasso struct {
	Steps [][]sat.Lit // for each step, the assumptions that fix its two states
	Loop  int         // the step that follows the last one
}

// fairSearch is the state of the search.
//
// Invariant: each lemma follows from those before it and from the invariants of reachable states that the solver has.
type fairSearch struct {
	*translate.FairSystem
	*oracle
	late   sat.Lit // the step is late, in the sense of [Certificate]
	lemmas []lemma

	dismissing int // how many questions dismiss has asked
}

// FindFairRun returns a fair run, or else a certificate that there is none.
func FindFairRun(system *translate.FairSystem, solver Solver) (*Lasso, *Certificate, error) {
	f := &fairSearch{FairSystem: system, oracle: &oracle{solver: solver, variables: variables(system.Variables)}}
	f.late = f.implying(system.Late)

	// Before its late steps a run may take any, so this search is under no constraint.
	stems := f.newProver(system.Start, f.variables.fresh(), f.late)
	stems.dismiss = f.dismiss
	for {
		stem, reachable := stems.search()
		if f.err != nil {
			return nil, nil, f.err
		}
		if stem == nil {
			return nil, &Certificate{reachable, f.lemmas}, nil
		}

		lasso := f.explore(stem[:len(stem)-1])
		if f.err != nil {
			return nil, nil, f.err
		}
		if lasso != nil {
			return lasso, nil, nil
		}
	}
}

func (f *fairSearch) newProver(start, safe, target sat.Lit) *prover {
	p := newProver(&translate.System{Now: f.Now, Next: f.Next, Start: start, Safe: safe, Target: target}, f.oracle)
	p.forward = []*frontier{{promises: f.Promises}, {promises: f.Promises, deep: true}}
	return p
}

// dismiss tries to put a state in a shoal, which is often quicker than to find out whether it can be reached.
// Since unreachable states may need any number of shoals, it asks no more questions than the rest of the search.
func (f *fairSearch) dismiss(state cube) bool {
	if f.dismissing > headStart+f.asked-f.dismissing {
		return false
	}
	asked := f.asked
	f.settle(state)
	f.dismissing += f.asked - asked
	return f.inShoal(state)
}

// explore continues a stem to a lasso. If it returns nil, the stem's last state lies in a shoal.
func (f *fairSearch) explore(stem []cube) *Lasso {
	run := newRun(f.FairSystem, stem)
	ends := []int{len(stem)} // the run's length after each leg

	// Looking for walls and for a way back takes many questions, so each is tried at ever longer intervals.
	settleAt, returnAt, begun := 0, 2, f.asked
	for legs := 0; len(ends) > 0 && f.err == nil; legs++ {
		run.truncate(ends[len(ends)-1])
		if legs >= settleAt {
			settleAt = 4 * (legs + 1)
			f.settle(run.last())
		}

		leg := f.leg(run.last(), run.longestPending())
		if leg == nil {
			ends = ends[:len(ends)-1]
			continue
		}
		if lasso := run.extend(leg); lasso != nil {
			return lasso
		}
		ends = append(ends, len(run.states))

		if loop := run.latestLoop(); len(ends) > returnAt && loop >= len(stem)-1 {
			returnAt = 2 * len(ends)
			if back := f.wayBack(run.last(), run.states[loop], f.asked-begun); back != nil {
				return run.extend(back)
			}
		}
	}
	return nil
}

// leg returns the states of late steps that lead from a state to one in which a pending bit is false.
// If there are none, it sees to it that the state lies in a shoal.
func (f *fairSearch) leg(from cube, pending int) []cube {
	if f.inShoal(from) {
		return nil
	}
	if !f.ask(nil, append(from.literals(f.Now), f.late)) {
		f.learnShoal(invariantOf(from), anyStep)
		return nil
	}

	p := f.proverFrom(from, clearing(f.FairSystem, pending))
	path, region := p.search()
	p.retireAll()
	if path == nil {
		f.learnShoal(region, pending)
		return nil
	}
	return path[1:]
}

func (f *fairSearch) inShoal(state cube) bool {
	return slices.ContainsFunc(f.lemmas, func(l lemma) bool { return !l.wall && l.region.contains(state) })
}

// wayBack returns the states of late steps that lead from one state to another, or nil if so many questions and a few
// more find none.
func (f *fairSearch) wayBack(from, to cube, questions int) []cube {
	p := f.proverFrom(from, to.literals(f.Next))
	defer p.retireAll()

	p.giveUpAt = f.asked + headStart + questions
	if path, _ := p.search(); path != nil {
		return path[1:]
	}
	return nil
}

// proverFrom returns a search over late steps, from a state to a step that meets the goal.
func (f *fairSearch) proverFrom(state cube, goal []sat.Lit) *prover {
	safe := f.implying(f.late)
	p := f.newProver(f.implying(state.literals(f.Now)...), safe, f.implying(append(goal, safe)...))
	p.origin = state
	p.preferNone(f.Promises)
	return p
}

// retireAll takes from the solver all that a search from one state has added.
func (p *prover) retireAll() {
	p.retire(p.within(0)...)
	p.retire(p.Safe, p.Target)
	for _, f := range p.forward {
		if f.unseen != 0 {
			p.retire(f.unseen, f.unstarted)
		}
	}
}
