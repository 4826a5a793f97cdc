package merge

import (
	"encoding/json"
	"io"
	"slices"

	"cidcheck/cmd/cidcheck/internal/analysis/answer"
	"cidcheck/cmd/cidcheck/internal/command/audit"
	"cidcheck/cmd/cidcheck/internal/command/check"
	"cidcheck/cmd/cidcheck/internal/output"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
)

const aReport = "a JSON report of cidcheck"

// saved is a JSON report that was read back.
type saved struct {
	file   *source.File
	result output.Report
	doc    *report.Document // that of the result

	comparison *report.Comparison // with the baseline that its own run was given, if any

	// Only the reports of check and audit have these.
	shared *report.Shared
	shard  *report.Shard
	share  int // how many commands or rules the report holds
}

// settings gives the options in which the shards of one run agree.
func (s *saved) settings() []report.Setting {
	isShard := func(setting report.Setting) bool { return setting.Name == report.ShardSetting }
	return slices.DeleteFunc(slices.Clone(s.doc.Settings), isShard)
}

func read(path string, stdin io.Reader) (*saved, error) {
	name, data, err := report.ReadInput(path, stdin)
	if err != nil {
		return nil, err
	}
	file, err := source.Decode(name, data)
	if err != nil {
		return nil, err
	}
	return parse(file)
}

func parse(file *source.File) (*saved, error) {
	var head struct {
		Schema                 int
		Results, Rules, Report json.RawMessage
		Baseline               *report.Comparison
	}
	if err := report.DecodeJSON(file, aReport, &head); err != nil {
		return nil, err
	}

	s := &saved{file: file, comparison: head.Baseline}
	var err error
	switch {
	case head.Schema > report.Schema:
		const format = "this report has schema %d, and this cidcheck reads up to schema %d: upgrade cidcheck"
		err = file.Errorf(0, format, head.Schema, report.Schema)
	case head.Schema > 0 && head.Results != nil:
		err = s.parseCheck()
	case head.Schema > 0 && head.Rules != nil:
		err = s.parseAudit()
	case head.Schema > 0 && head.Report != nil:
		s.result, err = parseAttached(file)
	default:
		err = file.Errorf(0, "this is not a JSON report of check, audit or privacy")
	}
	if err != nil {
		return nil, err
	}

	s.doc = s.result.Document()
	if s.doc.Command == "check" && len(s.doc.Items) == 0 && s.shard == nil && s.doc.Exit() == report.ExitOK {
		return nil, file.Errorf(0, "this report has neither a result nor an error")
	}
	for i := range s.doc.Items {
		it := &s.doc.Items[i]
		if !report.Known(it.Kind, it.Outcome, it.Status) || it.Witness != nil && !it.Witness.WellFormed() {
			return nil, file.Errorf(0, "result %d (%q) is damaged", i+1, it.Key)
		}
	}
	return s, nil
}

func (s *saved) parseCheck() error {
	var answers answer.Report
	if err := report.DecodeJSON(s.file, aReport, &answers); err != nil {
		return err
	}
	s.keep(check.Saved(&answers), &answers.Shared, len(answers.Results))
	return nil
}

func (s *saved) parseAudit() error {
	var audited audit.Report
	if err := report.DecodeJSON(s.file, aReport, &audited); err != nil {
		return err
	}
	if err := audited.Validate(); err != nil {
		return s.file.Errorf(0, "%v", err)
	}
	s.keep(&audited, &audited.Shared, audited.Share())
	return nil
}

func (s *saved) keep(result output.Report, shared *report.Shared, share int) {
	s.result = result
	s.shared = shared
	s.shard = shared.Shard
	s.share = share
}
