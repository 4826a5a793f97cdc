package finder

import (
	"errors"
	"fmt"
	"iter"

	"cidcheck/finder/internal/ic3"
	"cidcheck/internal/limits"
	"cidcheck/sat"
	"cidcheck/translate"
)

// inductionDepth is the most states in a row that induction assumes to be without the target. The proof
// starts once the unrolling has shown that of the first so many states.
const inductionDepth = 2

// prover tries to show that no trace of any length reaches the target. It runs as a coroutine, so that it and
// the unrolling take turns by the work done, in the same way on every run.
type prover struct {
	*search
	plan    *translate.Plan
	solvers []*solver
	allowed int64
	yield   func(struct{}) bool
	resume  func() (struct{}, bool)
	stop    func()
	outcome error // errProved, a failure, or nil if it has given up
}

var errStopped = errors.New("the proof is no longer needed")

func (s *search) startProver(plan *translate.Plan) *prover {
	p := &prover{search: s, plan: plan}
	p.resume, p.stop = iter.Pull(func(yield func(struct{}) bool) {
		p.yield = yield
		if p.outcome = p.byInduction(); p.outcome == nil {
			p.outcome = p.byFrames()
		}
		if _, tooLarge := errors.AsType[*limits.Error](p.outcome); tooLarge {
			p.outcome = nil
		}
	})
	return p
}

// advance runs the proof until it has done so much work in all, or has ended.
func (p *prover) advance(allowed int64) (running bool, err error) {
	p.allowed = allowed
	_, running = p.resume()
	return running, p.outcome
}

func (p *prover) pause() error {
	for p.work() >= p.allowed {
		if !p.yield(struct{}{}) {
			return errStopped
		}
	}
	return nil
}

func (p *prover) work() (total int64) {
	for _, v := range p.solvers {
		total += v.work()
	}
	return total
}

func (p *prover) adopt(v *solver) *solver {
	v.pause, p.solvers = p.pause, append(p.solvers, v)
	return v
}

// byInduction shows that no state at all, reachable or not, comes to the target after a few without it.
func (p *prover) byInduction() error {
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
func (p *prover) byFrames() error {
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
		a.slice += a.slice / 2
	}
}
