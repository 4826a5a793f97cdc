// Package diff says what a change to a model means: what it newly allows and forbids, and whose verdict it changes.
package diff

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"cidcheck/cmd/cidcheck/internal/analysis/answer"
	"cidcheck/cmd/cidcheck/internal/analysis/target"
	"cidcheck/cmd/cidcheck/internal/output"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/memory"
	"cidcheck/internal/source"
	"cidcheck/scopes"
)

// side is the old model or the new one.
type side struct {
	set     *target.Set
	file    *target.File
	options answer.Options
	isNew   bool

	// theirNames gives the other side's name for each signature and field that was renamed.
	theirNames map[string]string
}

// Request names two models, and says how to compare them.
type Request struct {
	answer.Options
	Old, New string
	Stdin    io.Reader
}

// Models compares two models: their facts, at the options' scope or else at every scope that a command has, and then
// their commands.
func Models(ctx context.Context, request Request, printer *output.Printer) (*Difference, error) {
	if request.Old == "-" && request.New == "-" {
		return nil, errors.New("only one side can be standard input")
	}
	options := request.Options
	old := &side{options: options, set: options.Load([]string{request.Old}, request.Stdin, nil)}
	now := &side{isNew: true, options: options, set: options.Load([]string{request.New}, request.Stdin, nil)}
	printer.Say(slices.Concat(old.set.Messages, now.set.Messages)...)
	if err := output.Exit(old.set.Exit().Worse(now.set.Exit())); err != nil {
		return nil, err
	}

	if err := errors.Join(old.pick(request.Old), now.pick(request.New)); err != nil {
		return nil, err
	}
	commands := slices.Concat(old.set.Commands(), now.set.Commands())
	if err := target.CheckPatterns(commands, options.Patterns); err != nil {
		return nil, err
	}
	old.options.Bounds.Counterpart = now.file.Model
	now.options.Bounds.Counterpart = old.file.Model

	progress := printer.StartProgress()
	defer progress.Close()
	d := &Difference{
		Schema: report.Schema, Old: old.file.Name, New: now.file.Name, Relation: unknown,
		Scope:  cmp.Or(options.Bounds.Scope, overallScope(commands, options)),
		shared: report.NewShared(slices.Concat(old.set.Inputs, now.set.Inputs), nil),
		states: options.States,
	}
	d.shared.Settings = options.Settings()

	matchNames(old, now)
	compare := func(ctx context.Context) error { return d.compareFacts(ctx, old, now, progress) }
	err := target.Guard(func() error { return memory.Run(ctx, compare) })
	d.Undecided = options.Undecided(err)
	if err != nil && d.Undecided == "" {
		return nil, err
	}
	if err := d.compareCommands(ctx, old, now, progress); err != nil {
		return nil, err
	}
	d.weighLostFacts(old)
	d.Messages = printer.Warnings()
	return d, nil
}

// weighLostFacts takes back "equivalent" if a fact has gone together with the signature or field that it was about.
// The models are compared only through what both have, which cannot tell a deleted control from a deleted helper.
func (d *Difference) weighLostFacts(old *side) {
	if d.Relation != equivalent || len(d.OnlyOld) == 0 {
		return
	}
	_, reads := old.file.Model.FactsFingerprint()
	lost := slices.DeleteFunc(slices.Clone(reads), func(name string) bool { return !slices.Contains(d.OnlyOld, name) })
	if len(lost) > 0 {
		d.Relation = unknown
		d.Undecided = fmt.Sprintf("the facts of %s about %s are gone, and all else is the same",
			d.Old, strings.Join(lost, ", "))
	}
}

func overallScope(commands []target.Command, options answer.Options) string {
	if profile := options.Bounds.Profile; profile != nil {
		return strconv.Itoa(profile.Overall)
	}
	overall := scopes.DefaultOverall
	for _, command := range commands {
		if !command.Implicit && command.Matches(options.Patterns...) {
			overall = max(overall, command.Scope.Overall)
		}
	}
	return strconv.Itoa(overall)
}

// pick finds the one model of a target.
func (s *side) pick(name string) error {
	var names []string
	for _, file := range s.set.Files {
		if len(file.Commands) > 0 {
			s.file = file
			names = append(names, file.Name)
		}
	}
	if len(names) != 1 {
		return fmt.Errorf("%s holds %s, and diff compares one with one: name one of %s",
			name, source.Count(len(names), "model"), strings.Join(names, ", "))
	}
	return nil
}
