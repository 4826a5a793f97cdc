// Package reach finds the shortest series of permitted changes after which a rule is broken, or proves that there
// is none.
//
// It asks three questions, each more costly than the last, and stops at the first that settles the matter:
//
//  1. Could any user gather the duties if every role, once obtainable, stayed available? (estimate.go)
//  2. Can the users who break the rule get there if the administrators and lenders are always there? A no is
//     final. So is a trace that replays on the full data, since no real trace can be shorter.
//  3. Can they, with the administrators and lenders taking part as users themselves?
//
// The last two go to the model finder, over the slice of the organisation that can matter (slice.go).
package reach

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"cidcheck/finder"
	"cidcheck/internal/limits"
	"cidcheck/models/governance/internal/org"
	"cidcheck/relational"
)

// maxProofUsers is the most users over which a proof with the administrators taking part is attempted.
const maxProofUsers = 64

// Options bound a search.
type Options struct {
	Steps     int
	Prove     bool  // go on to traces of any length, where the bounded search settles nothing
	ProofWork int64 // for each question that this asks the model finder; 0 is no limit
	Finder    finder.Options
}

// Answer is a trace, a proof, or neither.
type Answer struct {
	Trace  []org.Step
	Group  org.Set    // who breaks the rule after the trace
	After  *org.State // the organisation after the trace
	Proved bool
	Longer int // the length of a shortest trace, if it is known and above Options.Steps
}

// Search looks for a trace after which users outside today break the rule. For a rule that needs more than two
// people, today must be empty.
func Search(ctx context.Context, staff *org.Staff, rule *org.Rule, today org.Set, options Options) (Answer, error) {
	options.Steps = min(options.Steps, relational.Unbounded/2)
	answer, err := withFewGroups(staff, rule, today, options.Steps, func(s *slice) (Answer, error) {
		if possible, err := s.narrow(ctx); !possible {
			return Answer{Proved: err == nil && !s.partial}, err
		}
		return s.within(ctx, options)
	})

	if err != nil || answer.Trace != nil || answer.Proved || options.Steps == 0 || !options.Prove {
		return answer, err
	}
	return prove(ctx, staff, rule, today, options)
}

// prove asks about traces of any length, once the bounded search has found none. Running out of work or time, or
// meeting a limit, is no error here, because the bounded answer stands.
func prove(ctx context.Context, staff *org.Staff, rule *org.Rule, today org.Set, options Options) (Answer, error) {
	options.Finder.MaxWork = options.ProofWork
	answer, err := withFewGroups(staff, rule, today, relational.Unbounded, func(s *slice) (Answer, error) {
		return s.atAnyLength(ctx, options.Finder)
	})
	_, tooLarge := errors.AsType[*limits.Error](err)
	switch {
	case err == nil && answer.Trace != nil && len(answer.Trace) <= options.Steps:
		return Answer{}, fmt.Errorf("%w: two searches disagree about the shortest trace", finder.ErrInternal)
	case err == nil:
		return Answer{Proved: answer.Proved, Longer: len(answer.Trace)}, nil
	case ctx.Err() != nil || tooLarge || errors.Is(err, finder.ErrUndecided) || errors.Is(err, finder.ErrWork):
		return Answer{}, nil
	}
	return Answer{}, err
}

// errNoActor says that a trace needs an administrator or a lender whom the real organisation lacks at that moment.
var errNoActor = fmt.Errorf("%w: a trace does not replay on the full data", finder.ErrInternal)

// within searches among the traces of at most options.Steps.
func (s *slice) within(ctx context.Context, options Options) (Answer, error) {
	steps := relational.Steps{Min: 1, Max: options.Steps + 1}
	answer, err := s.solve(ctx, s.breakersAlone(), steps, options.Finder)
	if errors.Is(err, errNoActor) {
		// Each step has one actor, and a step is of use only to a breaker or to a later actor.
		return s.solve(ctx, s.withActors(options.Steps), steps, options.Finder)
	}
	return answer, err
}

// atAnyLength finds a shortest trace or a proof. It gives neither if too many users would have to take part.
func (s *slice) atAnyLength(ctx context.Context, options finder.Options) (Answer, error) {
	if possible, err := s.narrow(ctx); !possible {
		return Answer{Proved: err == nil}, err
	}

	steps := relational.Steps{Min: 1, Max: relational.Unbounded}
	answer, err := s.solve(ctx, s.breakersAlone(), steps, options)
	if errors.Is(err, errNoActor) {
		everyone := s.withActors(relational.Unbounded)
		if len(everyone.candidates) > maxProofUsers {
			return Answer{}, nil
		}
		return s.solve(ctx, everyone, steps, options)
	}
	return answer, err
}

// solve hands the question to the model finder.
func (s *slice) solve(
	ctx context.Context, p participants, steps relational.Steps, options finder.Options,
) (Answer, error) {
	m := newModel(s, p)
	result, err := m.findShortest(ctx, steps, options)
	if err != nil {
		return Answer{}, err
	}
	if result.Verdict != finder.Sat {
		return Answer{Proved: result.Proved && steps.Max == relational.Unbounded}, nil
	}
	return s.replay(m.read(result.Instance))
}

// errNotShortest says that the search met a limit between finding a trace and ruling out shorter ones.
var errNotShortest = fmt.Errorf("%w: there is a trace, but no shortest one was found", finder.ErrUndecided)

// findShortest gives an error in place of a trace that may not be a shortest one, since an audit reports no other.
func (m *model) findShortest(
	ctx context.Context, steps relational.Steps, options finder.Options,
) (finder.Result, error) {
	result, err := finder.Solve(ctx, m.problem(steps), options)
	if err == nil && result.MayBeShorter {
		err = cmp.Or(ctx.Err(), errNotShortest)
	}
	return result, err
}

// replay finds an actor for each step, and checks the trace and its outcome on the full data.
func (s *slice) replay(plan []org.Step, group org.Set) (Answer, error) {
	state := org.NewState(s.staff.Policy)
	var trace []org.Step
	for _, step := range plan {
		actor, found := state.Actor(step.Move, step.User)
		if !found {
			return Answer{}, errNoActor
		}
		step.Actor = actor
		if !state.Apply(step) {
			after := s.staff.Holds(state.Held(step.User).Union(org.Set{s.move(step.Move).Role}))
			return Answer{}, fmt.Errorf("%w: %w", finder.ErrInternal, &stoppedError{s.staff.Clashes(after)})
		}

		trace = append(trace, step)
		if state.Breaks(s.rule, group) && !group.Meets(s.today) {
			return Answer{Trace: trace, Group: s.minimalGroup(state, group), After: state}, nil
		}
	}
	return Answer{}, fmt.Errorf("%w: a trace does not break the rule on the full data", finder.ErrInternal)
}

// minimalGroup drops each user without whom the others still break the rule.
func (s *slice) minimalGroup(state *org.State, group org.Set) org.Set {
	needed := group
	for _, user := range group {
		if rest := needed.Minus(org.Set{user}); state.Breaks(s.rule, rest) {
			needed = rest
		}
	}
	return needed
}
