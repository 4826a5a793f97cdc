package answer

import (
	"context"
	"slices"
	"time"

	"cidcheck/cmd/cidcheck/internal/analysis/target"
	"cidcheck/cmd/cidcheck/internal/host/terminal"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/finder"
)

// Run is a list of commands to answer.
type Run struct {
	// Decided, if not nil, is told of a verdict whose explanation is still being sought, in the order of the results.
	Decided func(*report.Item)
	// Finished, if not nil, is told of each result as soon as it is whole: in any order, and from several goroutines.
	Finished func(*Result)

	options  Options
	commands []target.Command
	report   *Report
	facts    factsTable
	progress *terminal.Progress

	solve func(context.Context, *problem, finder.Options) (finder.Result, error) // tests replace it
}

// Plan picks the commands that the options ask for.
func Plan(set *target.Set, options Options) *Run {
	options.Finder.Cores = finder.NewCores(options.Jobs)
	shared := report.NewShared(set.Inputs, set.Messages)
	shared.Settings = options.Settings()
	if day, dated := set.Day(); dated {
		shared.Settings = append(shared.Settings, report.Setting{Name: "date", Value: day.Format(time.DateOnly)})
	}
	shared.Checklists = checklists(set)
	shared.Strict = options.Strict
	shared.Partial = set.Partial || len(options.Patterns) > 0
	r := &Run{options: options, solve: finder.Solve, report: &Report{Schema: report.Schema, Shared: shared}}

	if !set.Partial {
		r.report.omitted = []report.Ref{}
	}

	position := 0 // among the commands that fit the patterns; shards are dealt by it
	for _, command := range set.Commands() {
		picked := command.Matches(options.Patterns...)
		if picked && options.Shard.Holds(position) {
			r.commands = append(r.commands, command)
		} else if !set.Partial {
			r.report.omitted = append(r.report.omitted, report.Ref{File: command.File.Name, Key: command.Key})
		}
		if picked {
			position++
		}
	}
	r.report.Shard = options.Shard.Of(position)
	return r
}

// Skip takes some commands out of the run.
func (r *Run) Skip(skipped func(target.Command) bool) {
	r.commands = slices.DeleteFunc(r.commands, skipped)
}

// Planned gives the report as it stands before any command is answered.
func (r *Run) Planned() *Report {
	planned := *r.report
	for _, command := range r.commands {
		planned.Results = append(planned.Results, unanswered(command))
	}
	return &planned
}

// Answer runs the commands side by side. It hands each result to each as soon as those before it
// are known. Once ctx ends, the commands that are left come out undecided.
func (r *Run) Answer(ctx context.Context, progress *terminal.Progress, each func(*Result)) *Report {
	r.progress = progress
	results := make([]Result, len(r.commands))
	// A command may send its verdict ahead, and closes its channel once its result is whole.
	decided := make([]chan report.Item, len(r.commands))
	for i := range decided {
		decided[i] = make(chan report.Item, 1)
	}

	// Each command starts once a core is free. After an interrupt it starts without one, and ends at once.
	go func() {
		cores := r.options.Finder.Cores
		for i, command := range r.commands {
			held := cores.Acquire(ctx) == nil
			go func() {
				defer close(decided[i])
				if held {
					defer cores.Release()
				}
				results[i] = r.answer(ctx, command, decided[i])
				if r.Finished != nil {
					r.Finished(&results[i])
				}
			}()
		}
	}()

	for i := range results {
		for verdict := range decided[i] {
			if r.Decided != nil {
				r.Decided(&verdict)
			}
		}
		each(&results[i])
	}
	r.facts.wait()

	r.report.Results = results
	r.report.JudgeClauses()
	r.report.Interrupted = ctx.Err() != nil
	return r.report
}
