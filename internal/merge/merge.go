// Package merge joins the JSON reports of a run's shards into the report of the whole run.
package merge

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"cidcheck/internal/check"
	"cidcheck/internal/output"
	"cidcheck/internal/report"
	"cidcheck/internal/source"
	"cidcheck/internal/terminal"
)

// saved is a JSON report: of check, or else of a command that attaches its document.
type saved struct {
	file     *source.File
	check    *check.Report
	document *report.Document
}

// Reports joins the reports at paths, where "-" is stdin. A single report that is no shard is given
// back as it is, so that it can be written in another format.
func Reports(paths []string, stdin io.Reader) (output.Result, error) {
	files := make([]*source.File, len(paths))
	for i, path := range paths {
		var err error
		if files[i], err = read(path, stdin); err != nil {
			return output.Result{}, err
		}
	}
	return mergeFiles(files)
}

func read(path string, stdin io.Reader) (*source.File, error) {
	if path != "-" {
		return source.Read(path)
	}
	data, err := source.ReadAll(report.Stdin, stdin)
	if err != nil {
		return nil, err
	}
	return source.Decode(report.Stdin, data)
}

func mergeFiles(files []*source.File) (output.Result, error) {
	reports := make([]saved, len(files))
	for i, file := range files {
		var err error
		if reports[i], err = parse(file); err != nil {
			return output.Result{}, err
		}
	}
	if only := reports[0]; len(reports) == 1 && only.document != nil {
		return only.converted()
	} else if len(reports) == 1 && only.check.Shard == nil {
		return only.check.Output(), nil
	}
	whole, err := join(reports)
	if err != nil {
		return output.Result{}, err
	}
	return whole.Output(), nil
}

func parse(file *source.File) (saved, error) {
	const what = "a JSON report of cidcheck"
	var head struct{ Schema int }
	if err := report.DecodeJSON(file, what, &head); err != nil {
		return saved{}, err
	}
	if head.Schema > report.Schema {
		return saved{}, file.Errorf(0, "this report has schema %d, and this cidcheck reads up to schema %d: upgrade cidcheck", head.Schema, report.Schema)
	}
	var body struct {
		check.Report
		Document *report.Document `json:"report"`
	}
	if err := report.DecodeJSON(file, what, &body); err != nil {
		return saved{}, err
	}
	s, doc := saved{file: file, document: body.Document}, body.Document
	if doc == nil && body.Results != nil {
		s.check, doc = &body.Report, body.Report.Document()
	}
	if head.Schema < 1 || doc == nil {
		return saved{}, file.Errorf(0, "this is not a JSON report of check, audit or privacy")
	}
	for i := range doc.Items {
		it := &doc.Items[i]
		if !report.Known(it.Kind, it.Outcome, it.Status) || it.Witness != nil && !it.Witness.WellFormed() {
			return saved{}, file.Errorf(0, "result %d (%q) is damaged", i+1, it.Key)
		}
	}
	return s, nil
}

// converted gives the report of audit or privacy.
func (s saved) converted() (output.Result, error) {
	var members map[string]json.RawMessage
	if err := report.DecodeJSON(s.file, "a report", &members); err != nil {
		return output.Result{}, err
	}
	delete(members, "report")
	delete(members, "baseline")
	s.document.Comparison = nil
	return output.Result{Document: s.document, JSON: members, Text: func(w io.Writer, style terminal.Style) error {
		for _, it := range s.document.FindingsFirst() {
			report.WriteText(w, style, it)
		}
		for _, table := range s.document.Tables {
			report.WriteTable(w, style, "", table)
		}
		_, err := fmt.Fprintf(w, "\n%s\n", s.document.Tally())
		return err
	}}, nil
}

func join(reports []saved) (*check.Report, error) {
	first := reports[0]
	byIndex := map[int]saved{}
	for _, s := range reports {
		if s.check == nil || s.check.Shard == nil {
			return nil, s.file.Errorf(0, "this report is not a shard: it was not made with 'check --shard I/N'")
		}
		shard := s.check.Shard
		if !s.complete() {
			return nil, s.file.Errorf(0, "shard %s does not hold its share of the %d commands", shard, shard.Commands)
		}
		if difference := differ(first.check, s.check); difference != "" {
			return nil, s.file.Errorf(0, "this report and %s are of different runs: %s", first.file.Name, difference)
		}
		if other, repeated := byIndex[shard.Index]; repeated {
			return nil, s.file.Errorf(0, "shard %s is repeated: %s is the same shard", shard, other.file.Name)
		}
		byIndex[shard.Index] = s
	}
	count := first.check.Shard.Count
	if len(byIndex) < count {
		return nil, missing(byIndex, count)
	}

	whole := *first.check
	whole.Shard, whole.Results = nil, []check.Result{}
	for position := range first.check.Shard.Commands {
		whole.Results = append(whole.Results, byIndex[position%count+1].check.Results[position/count])
	}
	whole.Interrupted = slices.ContainsFunc(reports, func(s saved) bool { return s.check.Interrupted })
	return &whole, nil
}

func (s saved) complete() bool {
	shard := s.check.Shard
	if shard.Index < 1 || shard.Index > shard.Count || shard.Commands < 0 {
		return false
	}
	share := shard.Commands / shard.Count
	if shard.Index <= shard.Commands%shard.Count {
		share++
	}
	return len(s.check.Results) == share
}

func missing(present map[int]saved, count int) error {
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
	return fmt.Errorf("missing %s: %s", report.Count(count-len(present), "shard"), strings.Join(names, ", "))
}

// differ says why two shards are not of one run, or gives "".
func differ(a, b *check.Report) string {
	switch {
	case a.Shard.Count != b.Shard.Count:
		return fmt.Sprintf("one is split in %d, the other in %d", b.Shard.Count, a.Shard.Count)
	case a.Version != b.Version:
		return fmt.Sprintf("one is by cidcheck %s, the other by %s", b.Version, a.Version)
	case !slices.Equal(a.Settings, b.Settings):
		return "their options differ"
	}
	for _, input := range slices.Concat(b.Inputs, a.Inputs) {
		if !slices.Contains(a.Inputs, input) || !slices.Contains(b.Inputs, input) {
			return "the input " + input.File + " differs"
		}
	}
	if !slices.Equal(a.Inputs, b.Inputs) || a.Shard.Commands != b.Shard.Commands || !slices.Equal(a.Messages, b.Messages) {
		return "their targets differ, or come in another order"
	}
	return ""
}
