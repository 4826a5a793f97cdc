package answer

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync"
	"time"

	"cidcheck/alloy"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/finder"
	"cidcheck/internal/source"
)

var doubtsUnknown = source.NewDoubt("doubts-unknown", "under --strict, a search for doubts could not go to the end")

// doubt is a warning, with further lines at which a comment may accept it.
type doubt struct {
	report.Message
	alsoAt []report.Location
}

func newDoubt(code source.Code, at report.Location, hint, format string, args ...any) doubt {
	message := report.Warn(code, at, format, args...)
	message.Hint = hint
	return doubt{Message: message}
}

// accepted reports whether a comment accepts a doubt at one of the places, or at the command.
func (j *job) accepted(code source.Code, places ...report.Location) bool {
	return slices.ContainsFunc(append(slices.Clip(places), j.result.Location), func(at report.Location) bool {
		return j.command.File.Model.Accepts(string(code), source.Place(at))
	})
}

// doubtFinding is what the search for the doubts of one code has given.
type doubtFinding struct {
	code   source.Code
	doubts []doubt
	err    error
}

// planDoubts returns a function that runs the searches for doubts when it is first called. It changes nothing in the
// result, so it may run beside other work on the command.
func (j *job) planDoubts(ctx context.Context, searches []doubtSearch) func() []doubtFinding {
	return sync.OnceValue(func() []doubtFinding {
		asker := j.newAsker(ctx, j.query.Problem)
		ruledOut := j.earlyDoubts.rulesOut()
		findings := make([]doubtFinding, len(searches))
		for i, s := range searches {
			findings[i].code = s.code
			if !ruledOut && !j.accepted(s.code) {
				findings[i].doubts, findings[i].err = s.search(asker)
			}
		}
		return findings
	})
}

// newAsker returns what searches for doubts about a problem: to the end under --strict, and otherwise with a share of
// the verdict's work.
func (j *job) newAsker(ctx context.Context, p *problem) *finder.Doubts {
	asker := finder.NewDoubts(ctx, p, j.finder)
	if !j.options.Strict {
		asker.LimitTo(j.found.Stats)
	}
	return asker
}

// doubtAhead starts the searches for doubts on an idle core, if there is one. Under --strict they may be long, and
// share the cores among themselves.
func (j *job) doubtAhead(ctx context.Context) {
	if j.options.Strict || !j.finder.Cores.TryAcquire() {
		return
	}
	j.doubts = j.planDoubts(ctx, j.doubtSearches(ctx))
	j.inBackground(func() {
		defer j.finder.Cores.Release()
		j.doubts()
	})
}

// lookForDoubts asks whether the absence of a witness means what it seems to.
func (j *job) lookForDoubts(ctx context.Context) error {
	if j.options.VerdictsOnly || j.result.Verdict != Unsat {
		return nil
	}
	defer j.recordPhase("doubts", time.Now())
	if j.doubts == nil {
		j.doubts = j.planDoubts(ctx, j.doubtSearches(ctx))
	}

	for _, found := range j.doubts() {
		if j.accepted(found.code) {
			j.recordAccepted(found.code)
			continue
		}
		for _, d := range found.doubts {
			if j.accepted(d.Code, d.alsoAt...) {
				j.recordAccepted(d.Code)
			} else {
				j.say(d.Message)
			}
		}

		if err := j.endSearch(found.code, found.err); err != nil {
			return err
		}
	}
	return nil
}

// endSearch takes the error with which the search for a doubt has ended, and returns it only if it is a fault. Under
// --strict, a search that did not reach its end is a doubt itself.
func (j *job) endSearch(code source.Code, err error) error {
	if err == nil || !j.unanswerable(err) {
		return err
	}
	if j.options.Strict {
		j.warn(doubtsUnknown, j.result.Location, "the search for %s did not end for %s: %s",
			code, j.result.Name, j.whyUnfinished(err))
	}
	return nil
}

func (j *job) whyUnfinished(err error) string {
	if errors.Is(err, finder.ErrUndecided) {
		return strings.TrimPrefix(err.Error(), finder.ErrUndecided.Error()+": ")
	}
	return j.reason(err)
}

// doubtSearch finds the doubts of one code. It may return some along with an error.
type doubtSearch struct {
	code   source.Code
	search func(*finder.Doubts) ([]doubt, error)
}

// doubtSearches lists the searches that bear on the result.
func (j *job) doubtSearches(ctx context.Context) []doubtSearch {
	searches := []doubtSearch{{wraps, j.doubtWraps}}
	if j.result.Status != report.Pass || j.result.Vacuous {
		return searches
	}

	if j.command.Kind == alloy.Check {
		deadEnds := func(asker *finder.Doubts) ([]doubt, error) { return j.doubtDeadEndCheaply(ctx, asker) }
		searches = append(searches, j.doubtsOfWording()...)
		searches = append(searches, doubtSearch{deadEnd, deadEnds}, doubtSearch{neverFires, j.doubtNeverFiresInPremise})
	} else {
		searches = append(searches, doubtSearch{vacuous, j.doubtVacuous})
	}
	return append(searches,
		j.ofFacts(ctx, doubtSearch{neverPopulated, j.doubtNeverPopulated}),
		j.ofFacts(ctx, doubtSearch{neverFires, j.doubtNeverFires}))
}

// doubtsOfWording lists the searches that only read a check's formulas, and so do not depend on its scope.
func (j *job) doubtsOfWording() []doubtSearch {
	return []doubtSearch{{assumed, j.doubtAssumed}, {firstStateOnly, j.doubtFirstStateOnly}}
}

// doubtDeadEndCheaply uses what the verdict rests on, where that spares the whole search.
func (j *job) doubtDeadEndCheaply(ctx context.Context, asker *finder.Doubts) ([]doubt, error) {
	switch {
	case j.lemmasExcludeDeadEnds(ctx):
		return nil, nil
	case j.proofCoversFixedScopes() && j.proof.Inductive:
		return j.doubtDeadEndBriefly(ctx)
	}
	return j.doubtDeadEnd(asker)
}

// doubtDeadEndBriefly is for a check with an inductive invariant, which holds on every run, whether or not that
// goes on. The exception is a transition so plainly impossible that the proof has read it as a fact about one state,
// and a short search finds that.
func (j *job) doubtDeadEndBriefly(ctx context.Context) ([]doubt, error) {
	asker := finder.NewDoubts(ctx, j.query.Problem, j.finder)
	asker.LimitTo(j.found.Stats)
	doubts, err := j.doubtDeadEnd(asker)
	if errors.Is(err, finder.ErrUndecided) {
		return nil, nil
	}
	return doubts, err
}

// ofFacts shares a search about the facts alone among the commands of one scope. Only one that goes to the end is
// shared, since the share of work of any other follows its command.
func (j *job) ofFacts(ctx context.Context, s doubtSearch) doubtSearch {
	if !j.options.Strict {
		return s
	}
	return doubtSearch{s.code, func(asker *finder.Doubts) (doubts []doubt, err error) {
		err = j.facts.inTurn(ctx, func() (err error) {
			var known bool
			doubts, known = j.facts.doubts[s.code]
			if !known {
				doubts, err = s.search(asker)
			}
			if err == nil {
				j.facts.doubts[s.code] = doubts
			}
			return err
		})
		return doubts, err
	}}
}
