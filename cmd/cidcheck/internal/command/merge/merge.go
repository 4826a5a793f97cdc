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

// Reports joins the reports at paths, where "-" is stdin. A single report that is no shard is given back as it is, so
// that it can be written in another format. If strict is set, a report that may lack some of its doubts is refused.
//
// A regression, such as a deleted check, shows only against a baseline. Where the whole would pass without one, the
// comparison has the regressions that the reports themselves record. Otherwise it is nil.
func Reports(paths []string, stdin io.Reader, strict bool) (output.Report, *report.Comparison, error) {
	var reports []*saved
	for _, path := range paths {
		s, err := read(path, stdin)
		if err != nil {
			return nil, nil, err
		}
		if strict && s.doc.Command == "check" && !s.doc.Strict {
			const message = "this report was made without --strict, so its search for doubts was cut short"
			return nil, nil, s.file.Errorf(0, message).WithHint("give --strict to check as well")
		}
		reports = append(reports, s)
	}

	whole := reports[0].result
	if len(reports) > 1 || reports[0].shard != nil {
		shards, err := inOrder(reports)
		if err != nil {
			return nil, nil, err
		}
		whole = join(shards)
	}

	if whole.Document().Exit() != report.ExitOK {
		return whole, nil, nil
	}
	return whole, recordedRegressions(reports), nil
}

// recordedRegressions joins the comparisons of the reports that failed against a baseline, or gives nil.
func recordedRegressions(reports []*saved) (joined *report.Comparison) {
	for _, s := range reports {
		switch {
		case len(s.comparison.Unaccepted()) == 0:
		case joined == nil:
			joined = s.comparison
		default:
			isKnown := func(change report.Change) bool { return slices.Contains(joined.Regressions, change) }
			joined.Regressions = append(joined.Regressions, slices.DeleteFunc(s.comparison.Regressions, isKnown)...)
		}
	}
	return joined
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
