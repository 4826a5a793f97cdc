package answer

import (
	"context"
	"errors"
	"fmt"
	"time"

	"cidcheck/alloy"
	"cidcheck/finder"
)

// A range without an end is given up after this many sizes, or once they have taken these many conflicts.
const (
	maxEndlessSizes     = 32
	maxEndlessConflicts = 100_000
)

var errEndlessRange = errors.New("a range has no end")

// EarlierSizes counts the sizes of a range that have no witness.
type EarlierSizes struct {
	Refuted  int
	Unproved int // those that may still have one in more steps
}

// FirstWithWitness goes through the sizes of a scope with ranges. It returns the query at the first one that
// has a witness, or else at the last one, which it leaves to the caller to solve.
func FirstWithWitness(
	ctx context.Context, q *alloy.Query, options finder.Options,
) (at *alloy.Query, earlier EarlierSizes, err error) {
	if !q.Asked.HasRange() {
		return q, earlier, nil
	}

	options.Minimal = false
	var conflicts int64
	for scope := range q.Asked.Sizes() {
		if at != nil {
			found, err := finder.Solve(ctx, at.Problem, options)
			if found.Verdict != finder.Unsat {
				return at, earlier, err
			}
			earlier.Refuted++
			if !found.Proved {
				earlier.Unproved++
			}
			conflicts += found.Stats.Conflicts
		}
		if q.Asked.Endless() && (earlier.Refuted >= maxEndlessSizes || conflicts >= maxEndlessConflicts) {
			return nil, earlier, fmt.Errorf("%w, and there is no witness up to %s", errEndlessRange, at.Scope)
		}
		at, err = q.At(ctx, scope)
		if err != nil {
			return nil, earlier, err
		}
	}
	return at, earlier, nil
}

// chooseSize moves a command whose scope has ranges to the size that answers it. The bounds that a baseline
// compares stay those of the whole range.
func (j *job) chooseSize(ctx context.Context) error {
	asked := j.query.Asked
	if !asked.HasRange() || j.dataFixesAll() {
		return nil
	}
	defer j.recordPhase("range", time.Now())
	at, earlier, err := FirstWithWitness(ctx, j.query, j.finder)
	if err != nil {
		j.result.Scope = asked.String()
		return err
	}

	j.query = at
	j.earlier = earlier
	j.result.Scope = at.Scope.String()
	if earlier.Refuted > 0 {
		j.result.Notes = append(j.result.Notes, fmt.Sprintf("no earlier size of %s has %s", asked, j.oneSought()))
	}
	return nil
}
