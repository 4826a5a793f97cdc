package lower

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"cidcheck/alloy/internal/syntax"
	"cidcheck/alloy/internal/types"
	"cidcheck/internal/limits"
	"cidcheck/internal/source"
	"cidcheck/relational"
)

// Recursion is unfolded to some depth, and the calls below it are cut. A search then looks for an instance in which a
// fact or the goal depends on a cut. If there is none, the unfolded problem is the command's own. Otherwise the depth
// grows until that instance is served, and the search is repeated.

// Find gives any one instance of a problem, or nil if it has none.
type Find func(context.Context, *relational.Problem) (*relational.Instance, error)

// RecursionError says that a predicate or function may never end. It wraps the limit at which unfolding stopped.
type RecursionError struct {
	Name  string
	Place source.Place // of its call to itself
	Depth int          // how many calls deep it was seen to go
	Limit *limits.Error
}

func (e *RecursionError) Error() string {
	return fmt.Sprintf("%s may never end: in some instance it goes on after %d calls (%v)", e.Name, e.Depth, e.Limit)
}

// Unwrap gives the limit.
func (e *RecursionError) Unwrap() error { return e.Limit }

// cut is a recursive call that was not unfolded, with the node that stands in for its value.
type cut struct {
	node *relational.Node
	f    *types.Func
	at   syntax.Span
}

// cutCall leaves a call without a value.
func (l *lowerer) cutCall(f *types.Func, at syntax.Span) *relational.Node {
	var node *relational.Node
	switch {
	case f.Result == nil:
		node = relational.False().Node
	case f.Result.Type.Arity() == 1 && f.Result.Type.Overlaps(l.program.Int):
		node = relational.Number(0).Node
	default:
		node = relational.None(f.Result.Type.Arity()).Node
	}
	l.cuts = append(l.cuts, cut{node, f, at})
	return node
}

// refuseRecursion ends a pass that has no way to tell how deep a recursion goes.
func (l *lowerer) refuseRecursion(f *types.Func, at syntax.Span) {
	why := "and the options have no search that can tell how far"
	if l.unbounded != nil {
		why = "and how far it goes depends on the scope"
	}
	l.fail(types.Recursion, at, "%s calls itself, %s; a closure such as ^next can often say the same",
		f.Syntax.Name.Text, why)
}

// question gives the problem whose instances are those in which some cuts matter.
type question func(*kleene) *relational.Problem

// unfolding is the result of one pass.
type unfolding struct {
	cuts    []cut
	tooDeep question
}

// evaluationPerTerm turns the limit on terms into one on the evaluator's work in following a recursion.
const evaluationPerTerm = 10

// unfold repeats a pass at ever greater depths, until its cuts matter in no instance.
func (f *Frame) unfold(ctx context.Context, pass func(*lowerer) question, find Find) error {
	var deep *relational.Instance // the latest one for which the depth was too small
	var fault *RecursionError
	for depth := 1; ; depth = deeper(depth) {
		var u unfolding
		err := f.lowering(ctx, func(l *lowerer) {
			l.maxLevel = depth
			u.tooDeep = pass(l)
			u.cuts = l.cuts
		})
		if err == nil && u.cuts != nil {
			deep, err = u.witness(ctx, deep, find)
		}
		if limit, isLimit := errors.AsType[*limits.Error](err); isLimit && fault != nil && isUnfoldingLimit(limit) {
			fault.Limit = limit
			return fault
		}
		if err != nil || u.cuts == nil || deep == nil {
			return err
		}

		blamed := u.blame(ctx, deep)
		fault = &RecursionError{Name: blamed.f.Syntax.Name.Text, Place: f.places.Place(blamed.at), Depth: depth}
		if depth >= limits.Recursion.Value() {
			fault.Limit = limits.Recursion.Exceeded()
			return fault
		}
	}
}

// isUnfoldingLimit tells the limits that unfolding runs into from those of a search.
func isUnfoldingLimit(e *limits.Error) bool {
	return e.Limit == limits.Expansion || e.Limit == limits.Nesting
}

// deeper gives the next depth to try. It starts slowly, since each level may double the number of calls.
func deeper(depth int) int {
	const slowUpTo = 16
	if depth < slowUpTo {
		return depth + 1
	}
	return min(depth+depth/4, limits.Recursion.Value())
}

// witness gives an instance in which the cuts matter, or nil. It tries an earlier one first, which needs no search.
func (u unfolding) witness(ctx context.Context, earlier *relational.Instance, find Find) (*relational.Instance, error) {
	tooDeep := u.tooDeep(newKleene(u.cuts))
	if earlier != nil {
		holds, err := holdsIn(ctx, earlier, tooDeep)
		if holds || err != nil && !errors.Is(err, relational.ErrHigherOrder) {
			return earlier, err
		}
	}
	return find(ctx, tooDeep)
}

// holdsIn evaluates a problem's formulas. That takes as many steps as there are calls, so the limit on terms bounds it.
func holdsIn(ctx context.Context, in *relational.Instance, p *relational.Problem) (bool, error) {
	evaluator := relational.NewEvaluator(ctx, in)
	evaluator.MaxWork = evaluationPerTerm * int64(limits.Expansion.Value())
	holds, err := evaluator.Holds(p.Formula(), 0)
	if errors.Is(err, relational.ErrWork) {
		return false, limits.Expansion.Exceeded()
	}
	return holds, err
}

// blame picks a cut of a function whose cuts alone matter in the instance, or else of the last function.
func (u unfolding) blame(ctx context.Context, in *relational.Instance) cut {
	for rest := slices.Clone(u.cuts); ; {
		first := rest[0]
		own := slices.DeleteFunc(slices.Clone(rest), func(c cut) bool { return c.f != first.f })
		if len(own) == len(rest) {
			return first
		}
		if matters, _ := holdsIn(ctx, in, u.tooDeep(newKleene(own))); matters {
			return first
		}
		rest = slices.DeleteFunc(rest, func(c cut) bool { return c.f == first.f })
	}
}

// unfoldCommand lowers the facts and the command anew, with recursion unfolded as far as any instance needs. It keeps
// the facts that follow from declarations, which come first and have no recursive calls; declared is their number.
//
// Where a formula has no value it counts as true. That is so in no instance of all the facts, and a question about just
// some of them, as an explanation asks, can only gain instances by it.
func (f *Frame) unfoldCommand(ctx context.Context, request Request, known *knownData, declared int) error {
	p := f.Problem
	var cuts []cut
	pass := func(l *lowerer) question {
		p.Facts, l.known = p.Facts[:declared], known
		l.addCommand(request)
		cuts = l.cuts
		return f.dependsOnCuts
	}
	if err := f.unfold(ctx, pass, request.Find); err != nil {
		return err
	}

	k := newKleene(cuts)
	for i, fact := range p.Facts {
		p.Facts[i] = k.may(fact.Node)
	}
	f.guardObjective(k)
	p.Goal, f.Recursive = k.may(p.Goal.Node), true
	return nil
}

// dependsOnCuts asks for an instance that no fact rules out, and in which a fact or the command has no value.
func (f *Frame) dependsOnCuts(k *kleene) *relational.Problem {
	p := &relational.Problem{Bounds: f.Problem.Bounds, Steps: f.Problem.Steps}
	goal := f.Problem.Goal.Node
	unknown := []relational.Formula{k.unknown(goal), f.objectiveUnknown(k)}
	for _, fact := range f.Problem.Facts {
		p.Facts = append(p.Facts, k.may(fact.Node))
		unknown = append(unknown, k.unknown(fact.Node))
	}
	p.Goal = anyOf(unknown...)
	return p
}

// unfoldTerm lowers an expression, with recursion unfolded as far as any state of one instance needs.
func (f *Frame) unfoldTerm(
	ctx context.Context, in *relational.Instance, lower func(*lowerer) *relational.Node,
) (node *relational.Node, err error) {
	pass := func(l *lowerer) question {
		node = lower(l)
		return func(k *kleene) *relational.Problem {
			return &relational.Problem{Goal: anyOf(k.unknown(node)).Eventually()}
		}
	}
	err = f.unfold(ctx, pass, func(ctx context.Context, p *relational.Problem) (*relational.Instance, error) {
		if holds, err := holdsIn(ctx, in, p); !holds {
			return nil, err
		}
		return in, nil
	})
	return node, err
}
