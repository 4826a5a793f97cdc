package answer

import (
	"context"
	"slices"
	"sync"

	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/finder"
)

// The questions that follow a pass have to wait for it, as their budgets grow with its work. But their fixed amounts
// mostly show that there is nothing to warn of, and then more work would find nothing either. So that is tried beside
// the search, and the result is the same with it and without it.

// earlySearch waits for such a search, and reports whether it has ruled the warning out. It is nil if none was started.
type earlySearch func() bool

func (s earlySearch) rulesOut() bool { return s != nil && s() }

// searchEarly starts those searches for a check, unless the other cores have other commands to answer.
func (j *job) searchEarly(ctx context.Context) {
	if len(j.commands) > 1 || j.options.Jobs < 2 || j.options.Strict || j.options.VerdictsOnly {
		return
	}
	passing := &job{Run: j.Run, command: j.command, finder: j.finder, query: j.query, result: j.result}
	passing.finder.Progress, passing.finder.Cores = nil, nil
	passing.result.Status = report.Pass

	if !j.judgesTables() {
		j.earlyPremise = j.startEarly(func() bool {
			return finder.LivePremise(ctx, passing.query.Problem, passing.share(premiseShare))
		})
	}
	j.earlyDoubts = j.startEarly(func() bool { return passing.rulesOutDoubts(ctx) })
}

func (j *job) startEarly(search func() bool) earlySearch {
	once := sync.OnceValue(search)
	j.inBackground(func() { once() })
	return once
}

// rulesOutDoubts reports whether every search for doubts ends within its fixed amount, and finds none.
func (j *job) rulesOutDoubts(ctx context.Context) bool {
	asker := finder.NewDoubts(ctx, j.query.Problem, j.finder)
	asker.LimitTo(finder.Stats{})
	return !slices.ContainsFunc(j.doubtSearches(ctx), func(s doubtSearch) bool {
		doubts, err := s.search(asker)
		return len(doubts) > 0 || err != nil
	})
}
