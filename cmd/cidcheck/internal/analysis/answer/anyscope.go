package answer

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/finder"
	"cidcheck/internal/limits"
	"cidcheck/proof"
)

// AnyScope is the scope that asks a check for every size of the signatures.
const AnyScope = "any"

// Open says how far a check at any scope has come, where it has neither a proof nor a counterexample.
type Open struct {
	Searched string          `json:"searched,omitempty"` // the largest scope that has no counterexample
	Cause    proof.Cause     `json:"cause"`
	Text     string          `json:"text"`
	Location report.Location `json:"location"`
}

// ValidateAnyScope refuses the options that a proof at any scope could only ignore.
func (o Options) ValidateAnyScope() error {
	switch {
	case o.DataDir != "" && (o.AnyScope || o.ProofDir != ""):
		return errors.New("--data fixes the signatures, so it goes with neither --scope any nor --emit-proof")
	case o.Bounds.Objective != "" && o.AnyScope:
		return fmt.Errorf("--%s needs a scope within which a witness is the best, so it does not go with --scope any",
			o.sense())
	case o.Finder.Solver != "" && o.AnyScope:
		return errors.New("--scope any asks many small questions, so it needs the embedded solver: drop --solver")
	}
	return nil
}

// proofOptions are those of a proof that is asked for. A timeout takes the place of the limit on work.
func (j *job) proofOptions() proof.Options {
	options := proof.Options{Certify: j.finder.Certify, Minimal: !j.options.VerdictsOnly}
	if j.options.Timeout > 0 {
		options.Work = math.MaxInt64
	}
	if show := j.finder.Progress; show != nil {
		options.Progress = func(scope string) { show(finder.Progress{Phase: "prove, and search scope " + scope}) }
	}
	return options
}

// atAnyScope answers a check for every size of its signatures.
func (j *job) atAnyScope(ctx context.Context) error {
	r := &j.result
	ownScope := r.Scope
	r.Scope = AnyScope
	r.Bounds, r.Floors, r.Messages = nil, nil, nil // These are about the command's own scope.

	started := time.Now()
	answer, err := proof.Check(ctx, j.command.File.Model, j.command.Command, j.proofOptions())
	j.recordPhase("prove", started)
	switch {
	case answer.Obstacle != nil && (err == nil || j.options.Undecided(err) != ""):
		j.leaveOpen(answer, err)
		return nil
	case err != nil:
		return err
	case answer.Verdict == finder.Sat:
		return j.disproved(ctx, answer)
	case answer.Facts == finder.Unsat:
		j.judgeVacuous("any scope")
		r.Notes = append(r.Notes, "without --scope any, the answer lists the constraints that conflict")
		return nil
	}

	// The command's own scope may have the instance that the small ones lack.
	ownFacts, err := j.ownFacts(ctx, answer.Facts == finder.Unknown)
	if err != nil {
		return err
	}
	if answer.Facts != finder.Sat && ownFacts != finder.Sat {
		r.Verdict = Unknown
		r.LeaveUndecided("it follows from the facts, but no scope was found at which those have an instance")
		return nil
	}

	j.proof = answer.Proof
	r.Proved, r.Certified = j.temporal(), j.proof.Certified
	summary := "proved"
	if r.Proved {
		summary += " for any number of steps"
	}
	if r.Certified {
		summary += ", certified"
	}
	j.judge(Unsat, report.Holds, summary)

	r.Scope = ownScope
	err = j.doubtProof(ctx, ownFacts)
	r.Scope = AnyScope
	if err != nil {
		return err
	}
	return j.recordProof()
}

// ownFacts says whether the facts have an instance at the command's own scope, if a little work can tell. It spends
// more where the verdict depends on that, and under --strict all that it takes.
func (j *job) ownFacts(ctx context.Context, decisive bool) (finder.Verdict, error) {
	const decisiveWork = 100_000_000
	options := j.share(premiseShare)
	if decisive {
		options.MaxWork = decisiveWork
		options.NoOverflow = true
	} else if j.options.Strict {
		options.MaxWork = 0
	}

	consistent, err := finder.Consistent(ctx, j.query.Problem, options)
	if j.unanswerable(err) {
		return finder.Unknown, nil
	}
	return consistent, err
}

// doubtProof asks, at the command's own scope, whether a proof means what it seems to. Most searches for doubts say
// nothing unless the facts have an instance there.
func (j *job) doubtProof(ctx context.Context, ownFacts finder.Verdict) error {
	if j.options.VerdictsOnly {
		return nil
	}
	if ownFacts == finder.Sat {
		j.facts = j.Run.facts.of(j.command.File, j.query)
		if err := j.warnOfIdlePremise(ctx); err != nil {
			return err
		}
		return j.lookForDoubts(ctx)
	}

	if j.result.Status != report.Pass {
		return nil
	}
	if j.options.Strict {
		j.say(newDoubt(doubtsUnknown, j.result.Location, "give the check a scope at which the facts have an instance",
			"doubts about %s are sought at its own scope %s, where the facts are not shown to have an instance",
			j.result.Name, j.result.Scope).Message)
	}
	j.doubts = j.planDoubts(ctx, j.doubtsOfWording())
	return j.lookForDoubts(ctx)
}

// disproved records a counterexample, at the scope where it was found.
func (j *job) disproved(ctx context.Context, answer proof.Result) error {
	j.query, j.found = answer.Query, answer.Found
	j.result.Scope = j.query.Scope.String()
	j.recordStats()
	switch {
	case !answer.Smallest:
		j.result.Notes = append(j.result.Notes, "a smaller scope may have a counterexample too: its search did not end")
	case answer.Searched != "":
		j.result.Notes = append(j.result.Notes, "no smaller scope has a counterexample")
	}
	return j.witnessed(ctx)
}

// leaveOpen records that there is neither a proof nor a counterexample. err is what stopped the search, if anything
// did.
func (j *job) leaveOpen(answer proof.Result, err error) {
	r := &j.result
	obstacle := answer.Obstacle
	r.Open = &Open{answer.Searched, obstacle.Cause, obstacle.Text, report.AtOrigin(obstacle.Origin)}
	r.Verdict = Unknown
	reason := "open at any scope"
	if err != nil {
		reason += ", " + j.options.Undecided(err)
	}
	r.LeaveUndecided(reason)

	if answer.OutOfWork {
		r.Notes = append(r.Notes,
			"to search on, give a --timeout, or set "+limits.ProofWork.Env+" to raise the limit on work")
	}

	r.Scope = answer.Searched
	if answer.Searched != "" {
		text := fmt.Sprintf("There is no counterexample up to scope %s.", answer.Searched)
		r.Conclusion = []report.Line{{Text: text}}
	}
	why := report.Line{Text: "No proof: " + obstacle.Text + ".", Location: r.Open.Location}
	r.Conclusion = append(r.Conclusion, why)
}
