package answer

import (
	"context"
	"slices"
	"strings"

	"cidcheck/alloy"
	"cidcheck/finder"
	"cidcheck/relational"
)

// lemmaTag marks a predicate without parameters that the model's author believes to be invariant. An assertion that
// takes a long search alone often follows in one step of induction together with such lemmas. None is taken on trust:
// the search is for a counterexample to the assertion or to a lemma, and it decides only if none can exist.
const lemmaTag = "@lemma"

// solveWithLemmas solves the command's problem, and for a check of the form "always P" tries the lemmas first.
func (j *job) solveWithLemmas(ctx context.Context, options finder.Options) (finder.Result, error) {
	stronger, err := j.strengthen(ctx)
	if err != nil {
		return finder.Result{}, err
	}

	if stronger != nil {
		verdictOnly := options
		verdictOnly.Minimal = false
		if stronger.Steps.Max != relational.Unbounded {
			verdictOnly.OnWork = nil // This search ends by itself, and needs no proof at any scope beside it.
		}
		result, err := j.solve(ctx, stronger, verdictOnly)
		if result.Verdict == finder.Unsat && result.Proved {
			j.stronger = stronger
			return result, err
		}
	}
	return j.solveBest(ctx, j.query.Problem, options)
}

// strengthen gives the problem of "always (P and the lemmas)", or nil if there is no lemma or no such P.
func (j *job) strengthen(ctx context.Context) (*problem, error) {
	mentionsTag := func(file *alloy.File) bool { return strings.Contains(file.Text, lemmaTag) }
	isInvariant := j.command.Kind == alloy.Check && !j.command.ExpectsInstance() && j.temporal()
	// Without overflow a formula may be neither true nor false, and a lemma could then hide a counterexample.
	if !isInvariant || j.finder.NoOverflow || !slices.ContainsFunc(j.command.File.Model.Files, mentionsTag) {
		return nil, nil
	}

	predicates, err := j.query.Predicates(ctx)
	if err != nil {
		return nil, err
	}
	var lemmas []relational.Formula
	for _, p := range predicates {
		if len(p.Params) == 0 && slices.Contains(strings.Fields(p.Doc), lemmaTag) {
			lemmas = append(lemmas, p.Body)
		}
	}

	stronger := *j.query.Problem
	if lemmas == nil || stronger.Goal.Op() != relational.OpNot {
		return nil, nil
	}
	assertion := conjoin(stronger.Goal.Args()[0], lemmas)
	if assertion == nil {
		return nil, nil
	}
	stronger.Goal = relational.Formula{Node: assertion}.Not()
	return &stronger, nil
}

// conjoin adds lemmas to the P of "always P" or of "premise implies always P". It gives nil for any other assertion,
// and where P speaks of more than one state.
func conjoin(assertion *relational.Node, lemmas []relational.Formula) *relational.Node {
	args := slices.Clone(assertion.Args())
	switch op := assertion.Op(); {
	case op == relational.OpAlways && isAboutOneState(args[0]):
		args[0] = relational.And(append(slices.Clip(lemmas), relational.Formula{Node: args[0]})...).Node
	case op == relational.OpOrigin, op == relational.OpAnd && len(args) == 1, op == relational.OpOr && len(args) == 2:
		last := len(args) - 1
		args[last] = conjoin(args[last], lemmas)
		if args[last] == nil {
			return nil
		}
	default:
		return nil
	}
	return assertion.Rebuild(args, nil)
}

func isAboutOneState(formula *relational.Node) bool {
	oneState := true
	formula.Walk(func(n *relational.Node) { oneState = oneState && !n.Op().IsTemporal() })
	return oneState
}

// lemmasExcludeDeadEnds reports whether no run that ends violates the assertion or a lemma. That is as much quicker to
// show as the verdict was.
func (j *job) lemmasExcludeDeadEnds(ctx context.Context) bool {
	if j.stronger == nil {
		return false
	}
	run, err := j.newAsker(ctx, j.stronger).DeadEnd()
	return run == nil && err == nil
}
