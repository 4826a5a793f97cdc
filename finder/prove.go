package finder

import (
	"fmt"

	"cidcheck/finder/internal/ic3"
	"cidcheck/sat"
	"cidcheck/translate"
)

// inductionDepth is the most states in a row that induction assumes to be without the target. The proof
// starts once the unrolling has shown that of the first so many states.
const inductionDepth = 2

// prover tries to show that no trace of any length reaches the target.
type prover struct {
	*search
	*sideline
	plan *translate.Plan
}

// startProof returns a sideline that ends with errProved if it succeeds.
func (s *search) startProof(plan *translate.Plan) *sideline {
	return newSideline(1, func(line *sideline) error {
		p := prover{s, line, plan}
		if err := p.byInduction(); err != nil {
			return err
		}
		return p.byFrames()
	})
}

// byInduction shows that no state at all, reachable or not, comes to the target after a few without it.
func (p prover) byInduction() error {
	if !p.uses(induction) {
		return nil
	}
	v, err := p.newSolver()
	if err != nil {
		return err
	}
	encoding := p.plan.Midway(p.adopt(v).Solver)
	for depth := 1; depth <= inductionDepth; depth++ {
		if err := encoding.Avoid(p.ctx, depth-1); err != nil {
			return err
		}
		target, err := encoding.Reach(p.ctx, depth)
		if err != nil {
			return err
		}
		p.meter.size(encoding.Size())
		if possible, err := v.satisfiable(target); err != nil {
			return err
		} else if !possible {
			return errProved
		}
		if err := p.pause(); err != nil {
			return err
		}
	}
	return nil
}

// byFrames has IC3 find an inductive invariant, and then checks that in a solver of its own.
func (p prover) byFrames() error {
	if !p.uses(frames) {
		return nil
	}
	v := p.adopt(p.embed(sat.Options{Disable: sat.Inprocessing}))
	system, err := p.plan.System(p.ctx, v.Solver)
	if system == nil {
		return err
	}
	invariant, proved, err := ic3.Prove(system, asker{v})
	if !proved {
		return err
	}
	checker, err := p.newSolver()
	if err != nil {
		return err
	}
	if system, err = p.plan.System(p.ctx, checker.Solver); err != nil {
		return err
	}
	if holds, err := invariant.Check(system, asker{checker}); err != nil {
		return err
	} else if !holds {
		return fmt.Errorf("%w: the invariant that was found is not inductive", ErrInternal)
	}
	return errProved
}

// asker gives IC3 a solver that pauses between questions.
type asker struct{ *solver }

func (a asker) Ask(clause, assumptions []sat.Lit) (bool, error) {
	if a.pause != nil {
		if err := a.pause(); err != nil {
			return false, err
		}
	}
	if clause == nil {
		return a.satisfiable(assumptions...)
	}
	for {
		a.embedded.Constrain(clause...)
		result, err := a.solveSlice(assumptions)
		if err != nil || result != sat.Unknown {
			return result == sat.Sat, err
		}
		a.slice *= 2
	}
}

func (a asker) Prefer(l sat.Lit) { a.embedded.Prefer(l) }
