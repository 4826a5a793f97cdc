package answer

import (
	"context"
	"errors"
	"slices"

	"cidcheck/finder"
	"cidcheck/relational"
)

// dataScope stands in for a scope that no longer bounds anything.
const dataScope = "given by the data"

var errDataOverflows = errors.New("a count or a sum of the data overflows: raise the Int scope")

// dataFixesAll reports whether the tables leave the search nothing to choose.
func (j *job) dataFixesAll() bool {
	bounds := j.query.Problem.Bounds
	isFree := func(r *relational.Relation) bool { return !bounds.IsFixed(r) }
	return j.options.DataDir != "" && !slices.ContainsFunc(bounds.Relations(), isFree)
}

// judgesTables reports whether the model is one that makes nothing up, and takes all that it judges from tables.
func (j *job) judgesTables() bool {
	tables := j.command.File.Tables()
	return tables != nil && tables.Complete
}

// solveWithTables looks for the command's witness. Where the tables leave nothing to choose, the facts hold or fail
// whatever the command, so they are asked once and not for each. On large tables they cost more than most assertions.
func (j *job) solveWithTables(ctx context.Context, options finder.Options) (finder.Result, error) {
	if !j.judgesTables() || !j.dataFixesAll() {
		return j.solveWithLemmas(ctx, options)
	}

	p := *j.query.Problem
	options.NoSymmetry = true
	consistent, err := j.facts.consistent(ctx, options)
	if err != nil {
		return finder.Result{}, err
	}
	if consistent == finder.Sat {
		p.Facts = nil
	}
	return j.solveBest(ctx, &p, options)
}

// checkDataForOverflow refuses the absence of a witness where it rests on a number of the user's data that wrapped
// around, as when nine roles count as -7, and so as "at most three".
func (j *job) checkDataForOverflow(ctx context.Context) error {
	p := j.query.Problem
	if j.options.DataDir == "" || !readsNumbers(p.Goal) || !p.Bounds.FixesAllIn(p.Goal.Node) {
		return nil
	}

	state := relational.State{}
	for _, r := range p.Bounds.Relations() {
		state[r] = p.Bounds.Lower(r)
	}
	data := &relational.Instance{Universe: p.Bounds.Universe(), States: []relational.State{state}}
	evaluator := relational.NewEvaluator(ctx, data)
	evaluator.NoOverflow = true
	if _, err := evaluator.Holds(p.Goal, 0); errors.Is(err, relational.ErrOverflow) {
		return errDataOverflows
	}
	return ctx.Err()
}

// readsNumbers reports whether a formula counts or reads numbers from relations.
func readsNumbers(f relational.Formula) (found bool) {
	if f.Node != nil {
		f.Walk(func(n *relational.Node) {
			switch n.Op() {
			case relational.OpCount, relational.OpSetSum, relational.OpSum:
				found = true
			}
		})
	}
	return found
}
