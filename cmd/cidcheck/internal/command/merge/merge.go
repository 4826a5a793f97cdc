// Package merge joins the JSON reports of a run's shards into the report of the whole run.
package merge

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"cidcheck/cmd/cidcheck/internal/analysis/answer"
	"cidcheck/cmd/cidcheck/internal/command/audit"
	"cidcheck/cmd/cidcheck/internal/command/check"
	"cidcheck/cmd/cidcheck/internal/output"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
)

// Request is what to merge.
type Request struct {
	Paths       []string // "-" is Stdin
	Stdin       io.Reader
	Strict      bool // a report that may lack some of its doubts is refused
	HasBaseline bool // the result will be held to a baseline
}

// Reports joins the reports. A single report that is no shard is given back as it is, so that it can be written in
// another format.
func Reports(request Request) (output.Report, error) {
	var reports []*saved
	for _, path := range request.Paths {
		s, err := read(path, request.Stdin)
		if err != nil {
			return nil, err
		}
		if request.Strict && s.doc.Command == "check" && !s.doc.Strict {
			const message = "this report was made without --strict, so its search for doubts was cut short"
			return nil, s.file.Errorf(0, message).WithHint("give --strict to check as well")
		}
		reports = append(reports, s)
	}

	whole := reports[0].result
	if len(reports) > 1 || reports[0].shard != nil {
		shards, err := inOrder(reports)
		if err != nil {
			return nil, err
		}
		whole = join(shards)
	}

	// A regression, such as a deleted check, shows only against the baseline. Without that, it would become a pass.
	failed := slices.IndexFunc(reports, (*saved).hasRegressions)
	if failed >= 0 && !request.HasBaseline && whole.Document().Exit() == report.ExitOK {
		s := reports[failed]
		return nil, s.file.Errorf(0, "this report has regressions, which would pass unseen without its baseline").
			WithHint("give --baseline " + s.comparison.File + " to merge as well")
	}
	return whole, nil
}

// inOrder sorts the shards of one run, and refuses anything else.
func inOrder(reports []*saved) ([]*saved, error) {
	first := reports[0]
	byIndex := map[int]*saved{}
	for _, s := range reports {
		if s.shard == nil {
			return nil, s.file.Errorf(0, "this report is not a shard: it was not made with --shard I/N")
		}
		if !s.shard.HasShare(s.share) {
			const format = "shard %s does not hold its share of the %d commands"
			return nil, s.file.Errorf(0, format, s.shard, s.shard.Commands)
		}
		if why := differ(first, s); why != "" {
			return nil, s.file.Errorf(0, "this report and %s are of different runs: %s", first.file.Name, why)
		}
		if other, repeated := byIndex[s.shard.Index]; repeated {
			return nil, s.file.Errorf(0, "shard %s is repeated: %s is the same shard", s.shard, other.file.Name)
		}
		byIndex[s.shard.Index] = s
	}

	if len(byIndex) < first.shard.Count {
		return nil, missing(byIndex, first.shard.Count)
	}
	slices.SortFunc(reports, func(a, b *saved) int { return a.shard.Index - b.shard.Index })
	return reports, nil
}

// join gives the report of a whole run from all its shards, in order.
func join(shards []*saved) output.Report {
	var checks [][]answer.Result
	var audits []*audit.Report
	shared := *shards[0].shared
	shared.Shard = nil
	for _, s := range shards {
		shared.Interrupted = shared.Interrupted || s.shared.Interrupted
		switch result := s.result.(type) {
		case *check.Result:
			checks = append(checks, result.Results)
		case *audit.Report:
			audits = append(audits, result)
		}
	}

	if audits != nil {
		return audit.Join(audits, shared)
	}
	return check.Saved(&answer.Report{Schema: report.Schema, Results: report.Interleave(checks), Shared: shared})
}

func missing(present map[int]*saved, count int) error {
	const shown = 10
	var names []string
	for index := 1; index <= count && len(names) < shown; index++ {
		if _, ok := present[index]; !ok {
			names = append(names, fmt.Sprintf("%d/%d", index, count))
		}
	}
	if more := count - len(present) - len(names); more > 0 {
		names = append(names, fmt.Sprintf("and %d more", more))
	}
	return fmt.Errorf("missing %s: %s", source.Count(count-len(present), "shard"), strings.Join(names, ", "))
}

// differ says why two shards are not of one run, or gives "".
func differ(first, other *saved) string {
	a, b := first.doc, other.doc
	switch {
	case a.Command != b.Command:
		return fmt.Sprintf("one is of %s, the other of %s", b.Command, a.Command)
	case first.shard.Count != other.shard.Count:
		return fmt.Sprintf("one is split in %d, the other in %d", other.shard.Count, first.shard.Count)
	case a.Version != b.Version:
		return fmt.Sprintf("one is by cidcheck %s, the other by %s", b.Version, a.Version)
	case !slices.Equal(first.settings(), other.settings()) || a.Strict != b.Strict:
		return "their options differ"
	}

	for _, input := range slices.Concat(b.Inputs, a.Inputs) {
		if !slices.Contains(a.Inputs, input) || !slices.Contains(b.Inputs, input) {
			return "the input " + input.File + " differs"
		}
	}
	sameTargets := slices.Equal(a.Inputs, b.Inputs) && slices.Equal(a.Messages, b.Messages)
	if !sameTargets || first.shard.Commands != other.shard.Commands {
		return "their targets differ, or come in another order"
	}
	return ""
}
