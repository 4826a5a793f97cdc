package answer

import (
	"cmp"
	"context"
	"fmt"
	"sync"
	"time"

	"cidcheck/alloy"
	"cidcheck/cmd/cidcheck/internal/analysis/story"
	"cidcheck/cmd/cidcheck/internal/analysis/target"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/finder"
	"cidcheck/internal/memory"
	"cidcheck/internal/record"
	"cidcheck/proof"
	"cidcheck/relational"
)

type problem = relational.Problem

// job is one command while it is being answered.
type job struct {
	*Run
	command  target.Command
	finder   finder.Options
	query    *alloy.Query
	earlier  EarlierSizes // of a range, before that of query
	facts    *facts
	found    finder.Result
	best     finder.Optimum // set if there is an objective
	proof    *proof.Proof   // that the check holds at any scope, if one was found
	stronger *problem       // the assertion together with the model's lemmas, if that gave the verdict
	started  time.Time
	decided  chan<- report.Item // has room for one
	result   Result

	doubts     func() []doubtFinding // set once the searches for doubts are planned
	question   func() *record.Record // gives the Asks and Model of the record, if one is kept
	background sync.WaitGroup

	earlyPremise, earlyDoubts earlySearch
}

// inBackground starts work whose outcome the job will ask for through a [sync.OnceValue], which repeats any panic.
func (j *job) inBackground(work func()) {
	j.background.Go(func() {
		_ = target.Guard(func() error {
			work()
			return nil
		})
	})
}

// answer answers one command within the timeout. A limit or a fault becomes part of the result.
func (r *Run) answer(ctx context.Context, command target.Command, decided chan<- report.Item) Result {
	task := r.progress.Start(command.Name)
	defer task.Done()

	// The work starts afresh if the memory runs out while other commands are being answered.
	var j *job
	err := memory.Run(ctx, func(ctx context.Context) error {
		ctx, cancel := r.options.Deadline(ctx)
		defer cancel()
		j = &job{Run: r, command: command, finder: r.options.Showing(task), started: time.Now(), decided: decided}
		j.result = unanswered(command)
		j.result.Scope = cmp.Or(r.options.Bounds.Scope, j.result.Scope)

		err := target.Guard(func() error { return j.work(ctx) })
		cancel()
		j.background.Wait()
		recordErr := target.Guard(func() error {
			j.awaitQuestion()
			return nil
		})
		return cmp.Or(err, recordErr)
	})
	if err != nil {
		j.giveUp(err)
	}
	j.result.recordProofs()
	j.result.Seconds = seconds(time.Since(j.started))
	return j.result
}

// unanswered gives what is known of a command's result before any search.
func unanswered(c target.Command) Result {
	result := Result{Index: c.Index, Name: c.Name, Item: report.Item{
		File: c.File.Name, Key: c.Key, Kind: report.Kind(c.Kind), Title: c.Name,
		Scope: c.Scope.String(), Location: cmp.Or(report.At(c.Place), report.Location{File: c.File.Name}),
	}}
	about, cited := story.Describe(c.Command)
	result.About = about
	if cited != "" {
		result.Title += " (" + cited + ")"
	}
	if c.Expect != alloy.NoExpect {
		result.Expect = &c.Expect
	}
	return result
}

// work builds the command's problem, solves it, and records the verdict with its evidence. On its way to the finder,
// the problem passes solveAndProve, solveWithTables, solveWithLemmas and solveBest. Each adds one technique, or passes
// the problem on.
func (j *job) work(ctx context.Context) (err error) {
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := j.clearObligations(); err != nil {
		return err
	}

	bounds := j.options.Bounds
	bounds.Find = j.finder.Find
	j.query, err = j.command.Query(ctx, bounds)
	if err != nil {
		return err
	}
	j.result.Messages = report.Messages(j.result.File, j.query.Warnings)
	if j.command.Implicit {
		j.warn(noCommands, j.result.Location,
			"this file has no run or check, so no assertion is checked: cidcheck only looks for an instance")
	}
	j.recordScope()
	j.recordQuestion()
	j.recordPhase("lower", j.started)
	if j.options.AnyScope && j.command.Kind == alloy.Check {
		return j.atAnyScope(ctx)
	}
	if err := j.chooseSize(ctx); err != nil {
		return err
	}

	j.facts = j.Run.facts.of(j.command.File, j.query)
	if j.command.Kind == alloy.Check && !j.command.ExpectsInstance() {
		j.Run.facts.askAhead(ctx, j.facts, j.finder)
		j.searchEarly(ctx)
	}

	options := j.finder
	options.Minimal = !j.options.VerdictsOnly
	options.Likely = j.command.ExpectsInstance()
	j.found, err = j.solveAndProve(ctx, options)
	j.recordStats()
	switch {
	case err != nil:
		return err
	case j.found.Verdict == finder.Sat:
		j.facts.settle(finder.Sat)
		return j.witnessed(ctx)
	case j.found.Verdict == finder.Unsat:
		if err := j.refuted(ctx); err != nil {
			return err
		}
		return j.lookForDoubts(ctx)
	}
	return fmt.Errorf("%w: a search ended with neither a verdict nor a reason", finder.ErrInternal)
}

// announce lets the verdict be shown while the rest of the result is worked out.
func (j *job) announce() {
	select {
	case j.decided <- j.result.Item:
	default: // The work has started afresh, and the verdict is on its way already.
	}
}

// judge records a verdict, and whether it is the expected one.
func (j *job) judge(verdict Verdict, outcome report.Outcome, summary string) {
	r := &j.result
	r.Verdict, r.Outcome, r.Summary = verdict, outcome, summary
	r.Status = report.Pass
	if j.command.ExpectsInstance() != (verdict == Sat) {
		r.Status = report.Fail
	}

	switch {
	case r.Expect != nil && r.Status == report.Fail:
		r.Summary += fmt.Sprintf(", against expect %d", *r.Expect)
	case r.Status == report.Pass && (outcome == report.Violated || outcome == report.Impossible):
		r.Summary += ", as expected"
	}
}

func (j *job) temporal() bool { return j.query.Problem.Steps.Temporal() }

func (j *job) sought() string { return WitnessName(j.command.Kind) }

// WitnessName is what a witness is called for a kind of command.
func WitnessName(kind alloy.Kind) string {
	if kind == alloy.Check {
		return "counterexample"
	}
	return "instance"
}

// WitnessOutcome is what a witness shows for a kind of command.
func WitnessOutcome(kind alloy.Kind) report.Outcome {
	if kind == alloy.Check {
		return report.Violated
	}
	return report.Possible
}

// oneSought is sought with its article.
func (j *job) oneSought() string {
	if j.command.Kind == alloy.Check {
		return "a counterexample"
	}
	return "an instance"
}
