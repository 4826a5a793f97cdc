package branch

import (
	"context"
	"fmt"
	"slices"

	"cidcheck/cmd/cidcheck/internal/analysis/story"
	"cidcheck/finder"
	"cidcheck/relational"
)

// Option is an operation, and whether the facts let it happen next within the scope.
type Option struct {
	Name     string `json:"name"`
	Possible bool   `json:"possible"`
}

// NextOperations tries each operation of the model in a state of a trace.
func (s Search) NextOperations(ctx context.Context, from *Trace, state int) ([]Option, error) {
	operations, err := story.Operations(ctx, s.Query, from.Instance)
	if err != nil {
		return nil, err
	}

	options := make([]Option, len(operations))
	for i, op := range operations {
		p := s.following(from, state+1)
		p.Facts = append(p.Facts, at(state, op.Happens))
		verdict, err := finder.Consistent(ctx, p, s.Options)
		if err != nil {
			return nil, err
		}
		options[i] = Option{op.Name, verdict == finder.Sat}
	}
	return options, nil
}

// Take finds a trace that takes the named operation in a state of another, or gives nil if there is none. It prefers
// a step to a state that is new, so that asking again gives other arguments, and then one that leads to a witness.
func (s Search) Take(ctx context.Context, from *Trace, state int, name string) (*Trace, error) {
	operations, err := story.Operations(ctx, s.Query, from.Instance)
	if err != nil {
		return nil, err
	}
	index := slices.IndexFunc(operations, func(op story.Operation) bool { return op.Name == name })
	if index < 0 {
		return nil, fmt.Errorf("the model has no operation %q", name)
	}

	happens := operations[index].Happens
	choices := from.choosing(state, happens)
	moves := at(state+1, s.is(from.At(state)).Not())
	wishes := []relational.Formula{relational.And(moves, s.unseen(from, state+1)), moves, relational.True()}
	for _, wish := range wishes {
		p := s.following(from, state+1)
		p.Facts = append(p.Facts, at(state, happens), wish)
		found, err := s.preferringGoal(ctx, p, choices)
		if found != nil || err != nil {
			return found, err
		}
	}
	return nil, nil
}

// preferringGoal gives a witness if one is soon found, and otherwise any instance of the facts.
func (s Search) preferringGoal(ctx context.Context, p *relational.Problem, choices []choice) (*Trace, error) {
	facts := *p
	facts.Goal = relational.Formula{}
	allowed, err := s.solve(ctx, &facts, choices, 0)
	if allowed == nil {
		return nil, err
	}

	witness, err := s.solve(ctx, p, choices, wishWork)
	if witness != nil || err != nil && !gaveUp(err) {
		return witness, err
	}
	return allowed, nil
}
