// Package audit is the audit command, and the diff of two policies. It words what package governance finds.
package audit

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strconv"

	"cidcheck/cmd/cidcheck/internal/output"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
	"cidcheck/models/governance"
)

// CSV names the format of the auditor's spreadsheet.
const CSV = "csv"

// DefaultSteps is the longest trace that is sought unless the user says otherwise.
const DefaultSteps = 4

// Report is the result of an audit. It holds all that any other format is made from.
type Report struct {
	governance.Result
	report.Shared // the Commands of its Shard counts the rules and the workflows

	// WorkflowWarnings repeats for JSON what the items of the workflows warn of. Messages is the same in every shard.
	WorkflowWarnings []report.Message `json:"workflow_warnings,omitempty"`

	// worded keeps the breaches of each rule, since a format may need them after the document has.
	worded map[*governance.RuleResult]*report.Breaches
	// shortNames has the name by which reasons call each file.
	shortNames map[string]string
}

// Request is what to audit.
type Request struct {
	governance.Options
	Policy string        // a path
	Part   *report.Shard // nil for all the rules
}

// Run audits the policy in a file. Faults of the input are in the report.
func Run(ctx context.Context, request Request, printer *output.Printer) (*Report, error) {
	progress := printer.StartProgress()
	defer progress.Close()

	policy, err := governance.LoadOn(request.Policy, request.Date)
	if err != nil {
		return &Report{
			Result: governance.Result{Schema: report.Schema, Rules: []governance.RuleResult{}},
			Shared: report.NewShared([]report.Input{}, report.Messages(request.Policy, err)),
		}, nil
	}

	options := request.Options
	options.Progress = progress.Start("audit").Phase
	options.Record = printer.WantsRecords()
	if request.Part != nil {
		options.Shard, options.Shards = request.Part.Index, request.Part.Count
	}
	result, err := governance.Audit(ctx, policy, options)
	if err != nil {
		return nil, err
	}

	r := &Report{Result: *result, Shared: report.NewShared(inputs(policy), warnings(policy))}
	r.Shard = request.Part.Of(result.Size.Rules + result.Size.Workflows)
	r.WorkflowWarnings = workflowWarnings(r.Workflows)
	r.Interrupted = ctx.Err() != nil
	return r, nil
}

func inputs(policy *governance.Policy) (all []report.Input) {
	for _, input := range policy.Inputs() {
		all = append(all, report.Input{File: input.File, SHA256: input.SHA256})
	}
	return all
}

func warnings(policy *governance.Policy) (messages []report.Message) {
	for _, warning := range policy.Warnings() {
		messages = append(messages, report.Messages(policy.Inputs()[0].File, warning)...)
	}
	return messages
}

// Validate refuses a report that was read back with parts missing.
func (r *Report) Validate() error {
	lists := [][]governance.Reason{clashReasons(r.Exclusive)}
	for _, rule := range r.Rules {
		lists = append(lists, rule.Reasons, rule.After)
		for _, deputy := range rule.Deputies {
			if len(deputy.Reasons) == 0 {
				return errors.New("this audit report is damaged: a deputy has no reason")
			}
			lists = append(lists, deputy.Reasons)
		}
	}
	for _, reasons := range lists {
		if slices.ContainsFunc(reasons, func(reason governance.Reason) bool { return len(reason.Roles) == 0 }) {
			return errors.New("this audit report is damaged: a reason names no role")
		}
	}
	return nil
}

// Share counts the rules and the workflows that the report answers.
func (r *Report) Share() int { return len(r.Rules) + len(r.Workflows) }

var shardDate = source.NewCode("shard-date", "the shards of an audit are of different days")

// Join gives the report of a whole run from those of all its shards, which must be in order and of one run.
func Join(shards []*Report, shared report.Shared) *Report {
	whole := Report{Result: shards[0].Result, Shared: shared}
	whole.Waivers = nil
	var rules [][]governance.RuleResult
	for _, shard := range shards {
		rules = append(rules, shard.Rules)
		whole.Waivers = append(whole.Waivers, shard.Waivers...)
		if shard.Date != whole.Date {
			warning := report.Warn(shardDate, report.Location{},
				"shard %s is of %s, not of %s: give every shard the same --date", shard.Shard, shard.Date, whole.Date)
			whole.Messages = append(slices.Clip(whole.Messages), warning)
		}
	}

	whole.Rules, whole.Workflows = report.Interleave(rules), joinWorkflows(shards)
	whole.WorkflowWarnings = workflowWarnings(whole.Workflows)
	file := func(w governance.Waiver) int {
		return slices.IndexFunc(whole.Inputs, func(input report.Input) bool { return input.File == w.Place.File })
	}
	slices.SortStableFunc(whole.Waivers, func(a, b governance.Waiver) int {
		return cmp.Or(file(a)-file(b), a.Place.Line-b.Place.Line, a.Place.Column-b.Place.Column)
	})
	return &whole
}

// Format gives the auditor's spreadsheet, which no other command has.
func (r *Report) Format(name string) func(io.Writer) error {
	if name != CSV {
		return nil
	}
	return r.writeCSV
}

func stepsSetting(steps int) report.Setting {
	return report.Setting{Name: "steps", Value: strconv.Itoa(steps)}
}

func location(p governance.Place) report.Location {
	return report.Location{File: p.File, Line: p.Line, Column: p.Column}
}
