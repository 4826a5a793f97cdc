package proof

import (
	"context"
	"slices"

	"cidcheck/alloy"
	"cidcheck/proof/internal/herbrand"
	"cidcheck/proof/internal/logic"
	"cidcheck/proof/internal/work"
	"cidcheck/relational"
)

// obstacle names the likeliest reason why no proof was found. What the assertion itself says comes before the facts.
func (p *prover) obstacle() *Obstacle {
	command := originAt(p.command.Place)
	if p.refusal != nil {
		return &Obstacle{NotFirstOrder, p.refusal.Message, originAt(p.refusal.Place)}
	}
	if p.safety == nil {
		return &Obstacle{TooLarge, "the first-order form of the model is too large", command}
	}

	s := p.safety.system
	goal := logic.Symbols(logic.Formulas(p.safety.theory.Goal)...)
	facts := logic.Symbols(logic.Formulas(p.safety.theory.Facts)...)
	candidates := []*Obstacle{p.liveness(), unknownIn(goal), unknownIn(facts), closureIn(goal)}
	if s.Temporal {
		candidates = append(candidates, &Obstacle{NoInvariant, "no inductive invariant was found", s.Bad.Origin})
	}
	candidates = append(candidates, closureIn(facts))
	if p.safety.hasModel {
		const text = "this may fail at a larger scope, or rest on the atoms of Int or String, or on later states"
		candidates = append(candidates, &Obstacle{NotFirstOrder, text, s.Bad.Origin})
	}
	candidates = append(candidates, p.alternation(), &Obstacle{
		TooLarge, "a counterexample would have a bounded size, but the work ran out before that bound", s.Bad.Origin,
	})

	found := candidates[slices.IndexFunc(candidates, func(o *Obstacle) bool { return o != nil })]
	if found.Origin == nil || !p.source.IsOwnFile(found.Origin.File) {
		found.Origin = command
	}
	return found
}

func originAt(place alloy.Place) *relational.Origin {
	return &relational.Origin{File: place.File, Line: place.Line, Column: place.Column}
}

func firstOfKind(symbols []*logic.Symbol, kind logic.Kind) *logic.Symbol {
	if i := slices.IndexFunc(symbols, func(symbol *logic.Symbol) bool { return symbol.Kind == kind }); i >= 0 {
		return symbols[i]
	}
	return nil
}

// liveness is the obstacle where a bad state is told only by what never happens after it.
func (p *prover) liveness() *Obstacle {
	if until := firstOfKind(logic.Symbols(p.safety.system.Bad.Formula), logic.Until); until != nil {
		return &Obstacle{Liveness, "nothing was found that measures the progress towards this", until.Origin}
	}
	return nil
}

func unknownIn(symbols []*logic.Symbol) *Obstacle {
	if unknown := firstOfKind(symbols, logic.Unknown); unknown != nil {
		return &Obstacle{NotFirstOrder, "nothing is known at any scope of " + unknown.Name, unknown.Origin}
	}
	return nil
}

func closureIn(symbols []*logic.Symbol) *Obstacle {
	if closure := firstOfKind(symbols, logic.Closure); closure != nil {
		return &Obstacle{Closure, "the known laws of closures and orderings do not settle this", closure.Origin}
	}
	return nil
}

// alternation is the obstacle where a static check has no small-model bound.
func (p *prover) alternation() *Obstacle {
	var cycle *herbrand.Cycle
	// This cannot fail, and the context of the search may have ended.
	_, _ = work.Run(context.Background(), boundWork, func(meter *work.Meter) {
		_, cycle = herbrand.SmallModels(meter, p.safety.system.Sorts, p.safety.system.Obligations(nil, nil)[0].Axioms())
	})
	if cycle == nil {
		return nil
	}
	text := "for each " + cycle.Sort.Name + " this leads to another, so nothing bounds the size of a counterexample"
	return &Obstacle{Alternation, text, cycle.Origin}
}
