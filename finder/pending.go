package finder

import (
	"context"
	"errors"

	"cidcheck/relational"
)

var errPending = errors.New("not built yet")

// IdlePremise reports whether the goal negates an implication whose premise the facts never let hold.
// It spends a fixed amount of work, and says false where that is not enough. The origin may be nil.
func IdlePremise(ctx context.Context, p *relational.Problem, opts Options) (bool, *relational.Origin, error) {
	return false, nil, nil
}

// Core is a set of constraints that no instance satisfies together.
type Core struct {
	Facts   []*relational.Origin // conjuncts of the facts
	Goal    []*relational.Origin // conjuncts of the goal
	Minimal bool                 // none can be left out; false if the context ended first
}

// Explain returns a minimal core of a problem that has no instance. For a vacuous check, pass it without its goal.
func Explain(ctx context.Context, p *relational.Problem, opts Options) (Core, error) {
	return Core{}, errPending
}

// Side is one of two problems to compare. Their universes may differ: atoms are matched by name.
type Side struct {
	Problem *relational.Problem
	Views   map[string]relational.Expr // its signatures and fields, by the names that match them across the sides
}

// Comparison is what a change newly allows and forbids, as seen through the views that both sides have.
type Comparison struct {
	Allowed          *relational.Instance // of the new problem, and impossible in the old one
	Forbidden        *relational.Instance // of the old problem, and impossible in the new one
	OnlyOld, OnlyNew []string             // the views without a match
}

// Compare finds a smallest instance that only the new side has, and one that only the old side has.
func Compare(ctx context.Context, before, after Side, opts Options) (Comparison, error) {
	return Comparison{}, errPending
}
