package proof

import (
	"context"
	"errors"

	"cidcheck/alloy"
	"cidcheck/proof/internal/convert"
	"cidcheck/proof/internal/infer"
	"cidcheck/proof/internal/logic"
	"cidcheck/proof/internal/system"
	"cidcheck/proof/internal/work"
)

// prover looks for the proof of one check.
type prover struct {
	command *alloy.Command
	options Options
	source  *alloy.Unbounded // nil if the command has no form without a scope
	refusal *alloy.Diagnostic

	safety *reading // nil until it has been built
	proof  *Proof
}

// reading is the check as one transition system. Each has formulas of its own, so that their searches can take turns.
type reading struct {
	*prover
	theory    convert.Theory
	system    *system.System
	headStart int64 // the work that one search for an invariant has to itself
	hasModel  bool  // an obligation was not met, for another reason than that the work ran out
}

func newProver(ctx context.Context, model *alloy.Model, command *alloy.Command, options Options) (*prover, error) {
	if command.Kind != alloy.Check {
		return nil, ErrNotACheck
	}
	p := &prover{command: command, options: options}
	var err error
	p.source, err = model.Unbounded(ctx, command)
	if refusal, isRefused := errors.AsType[*alloy.Diagnostic](err); isRefused {
		p.refusal = refusal
		return p, nil
	}
	return p, err
}

// start adds the searches for a proof to a pool.
func (p *prover) start(searches *work.Pool) {
	if p.source == nil {
		return
	}
	searches.Add(func(meter *work.Meter) {
		p.safety = p.read(meter, system.New)
		if p.safety.system.HasPromises() {
			searches.AddAfter(meter, meter.Spent()+safetyHeadStart, func(meter *work.Meter) {
				endless := p.read(meter, system.NewEndless)
				endless.strengthen(meter, searches, endless.leastSizes())
			})
		}

		if p.safety.system.Temporal {
			p.safety.induct(meter, searches)
		} else {
			p.safety.discharge(meter, infer.Guess{}, nil)
		}
	})
}

// safetyHeadStart is the work that the search for a bad state has to itself. Its proofs are the shorter.
const safetyHeadStart = 100_000

// read puts the check in first-order form, and makes a system of that.
func (p *prover) read(
	meter *work.Meter, newSystem func(b *logic.Builder, facts, goal []logic.Axiom) *system.System,
) *reading {
	b := logic.NewBuilder()
	b.Meter = meter
	theory := convert.Convert(b, p.source)
	s := newSystem(b, theory.Facts, theory.Goal)
	b.Meter = nil
	return &reading{prover: p, theory: theory, system: s}
}
