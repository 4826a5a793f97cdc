package proof

import (
	"context"

	"cidcheck/alloy"
	"cidcheck/finder"
	"cidcheck/proof/internal/herbrand"
	"cidcheck/proof/internal/system"
	"cidcheck/proof/internal/work"
	"cidcheck/relational"
)

// Check answers a check at any scope. It looks for a proof and, by turns, for a counterexample at ever larger scopes.
// If the context ends, it returns that error with an open result. Any other error is as for [alloy.Model.Query] and
// [finder.Solve], or [ErrNotACheck].
func Check(ctx context.Context, model *alloy.Model, command *alloy.Command, options Options) (Result, error) {
	p, err := newProver(ctx, model, command, options)
	if err != nil {
		return Result{}, err
	}
	sizes, err := newLadder(ctx, model, command, p.source)
	if err != nil {
		return Result{}, err
	}

	proofs := work.NewPool(ctx)
	defer proofs.Stop()
	p.start(proofs)
	witnesses := sizes.climb(ctx, options, func(q *alloy.Query) *relational.Problem { return q.Problem })
	defer witnesses.Stop()

	isDecided := func() bool { return p.proof != nil || witnesses.found != nil }
	for err == nil && !isDecided() && proofs.Spent()+witnesses.Spent() < options.Budget() {
		switch {
		case proofs.Idle() && witnesses.Idle():
			return Result{Obstacle: p.obstacle(), Searched: witnesses.searched()}, nil
		case witnesses.Idle(), !proofs.Idle() && proofs.Spent() <= dueToProofs(witnesses.Spent()):
			err = proofs.Run(share, isDecided)
		default:
			err = witnesses.Run(share, isDecided)
		}
	}
	proofs.Stop() // What follows builds formulas, which a paused search may be in the middle of.

	switch {
	case p.proof != nil:
		facts, err := p.consistent(ctx, sizes)
		return Result{Verdict: finder.Unsat, Proof: p.proof, Facts: facts}, err
	case witnesses.found != nil:
		return witnesses.smallest(ctx)
	}
	return Result{Obstacle: p.obstacle(), Searched: witnesses.searched(), OutOfWork: err == nil}, err
}

// share is the work that the search for a proof, or for a counterexample, does before the other may go on.
const share = 50_000

// dueToProofs is the work that the proof has, beside so much on counterexamples. Few models have their first
// counterexample beyond what a few seconds reach, so after that the proof has twice as much.
func dueToProofs(spent int64) int64 {
	const evenUpTo = 20_000_000
	return spent + max(spent-evenUpTo, 0)
}

// consistentWork is what may be spent on asking whether a proof is vacuous.
const consistentWork = 100_000_000

// consistent says whether the facts have an instance at some scope. The end of the context leaves that unknown.
func (p *prover) consistent(ctx context.Context, sizes *ladder) (finder.Verdict, error) {
	instances := sizes.climb(ctx, Options{}, func(q *alloy.Query) *relational.Problem {
		facts := *q.Problem
		facts.Goal = relational.Formula{}
		return &facts
	})
	defer instances.Stop()

	refuted := false
	instances.Add(func(meter *work.Meter) {
		s := system.New(p.safety.system.Builder, p.safety.theory.Facts, nil)
		refuted = herbrand.Refute(meter, s.Named, append(s.Transition(), s.Init...), p.options.Certify).Refuted
	})
	err := instances.Run(consistentWork, func() bool { return refuted || instances.found != nil })
	switch {
	case instances.found != nil:
		return finder.Sat, nil
	case refuted:
		return finder.Unsat, nil
	case ctx.Err() != nil:
		return finder.Unknown, nil
	}
	return finder.Unknown, err
}
