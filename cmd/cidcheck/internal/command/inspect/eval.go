package inspect

import (
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"cidcheck/alloy"
	"cidcheck/cmd/cidcheck/internal/analysis/answer"
	"cidcheck/cmd/cidcheck/internal/analysis/witness"
	"cidcheck/cmd/cidcheck/internal/host/terminal"
	"cidcheck/cmd/cidcheck/internal/output"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/finder"
	"cidcheck/internal/source"
	"cidcheck/relational"
)

// Evaluated is the result of eval. Value is a bool, an int or a []report.Tuple, as Type says.
type Evaluated struct {
	Schema int    `json:"schema"`
	Name   string `json:"name"`
	Scope  string `json:"scope"`
	State  int    `json:"state"`
	Type   string `json:"type"`
	Value  any    `json:"value"`

	Messages []report.Message `json:"messages,omitempty"` // the warnings

	Overflow bool `json:"overflow,omitempty"` // the value depends on a number that wrapped around
}

var valueWraps = source.NewCode("value-wraps", "the value of an expression depends on a number that wraps around")

// Eval evaluates an expression in one state of the witness that 'check --jobs 1' shows for a command.
// A state past the last one lies in a later turn of the loop.
func Eval(ctx context.Context, r Request, expression string, state int, printer *output.Printer) (*Evaluated, error) {
	s, err := r.open(ctx, printer)
	if err != nil {
		return nil, err
	}

	result := &Evaluated{Schema: report.Schema, Name: s.Name, Scope: s.query.Scope.String(), State: state}
	err = s.within(ctx, func(ctx context.Context) error {
		instance, err := s.solve(ctx, printer.StartProgress())
		if err != nil {
			return err
		}
		if state > 0 && !s.query.Problem.Steps.Temporal() {
			return &source.Diagnostic{Message: "--state needs a model that changes: this one has only state 0"}
		}

		found := answer.Found{Query: s.query, Instance: instance}
		err = result.Evaluate(ctx, found, expression, r.Search.Finder.NoOverflow)
		if result.Overflow {
			printer.Say(s.wrapWarning())
		}
		return err
	})
	result.Messages = printer.Warnings()
	return result, err
}

// Evaluate fills in the value of an expression in e.State. Under noOverflow, one that wraps around is an error.
func (e *Evaluated) Evaluate(ctx context.Context, in answer.Found, expression string, noOverflow bool) error {
	term, err := readTerm(ctx, in.Query, in.Instance, expression)
	if err != nil {
		return err
	}
	names := in.Query.AtomNames(in.Instance)
	exact := relational.NewEvaluator(ctx, in.Instance)
	exact.NoOverflow = true
	err = e.compute(exact, term, names)
	if !errors.Is(err, relational.ErrOverflow) || noOverflow {
		return err
	}

	e.Overflow = true
	return e.compute(relational.NewEvaluator(ctx, in.Instance), term, names)
}

// wrapWarning says that a value is not the one that exact arithmetic is sure to give.
func (s *subject) wrapWarning() report.Message {
	width := s.query.Resolved.Universe.ArithmeticWidth()
	largest := 1<<(width-1) - 1
	warning := report.Warn(valueWraps, report.Location{},
		"this value depends on a number that wraps around at %d..%d, or on a division by zero", -largest-1, largest)
	wider := s.query.Asked
	wider.Bitwidth = width + 1
	warning.Hint = "raise the bitwidth, as in: --scope '" + wider.String() + "'"
	if s.query.Resolved.Bitwidth == 0 {
		warning.Hint = ""
	}
	return warning
}

// solve finds the command's minimal witness, and closes the progress line.
func (s *subject) solve(ctx context.Context, progress *terminal.Progress) (*relational.Instance, error) {
	defer progress.Close()
	options := s.search.Showing(progress.Start(s.Name))
	options.Minimal = true
	found, err := finder.Solve(ctx, s.query.Problem, options)
	if err != nil {
		return nil, err
	}
	if found.Verdict != finder.Sat {
		const format = "%s has no %s at scope %s, so there is nothing to evaluate in"
		note := fmt.Sprintf(format, s.Name, s.sought(), s.query.Scope)
		return nil, &output.ExitError{Code: report.ExitFinding, Note: note}
	}
	return found.Instance, nil
}

// readTerm also accepts atoms as text shows them: "Node0" for "Node$0".
func readTerm(ctx context.Context, q *alloy.Query, in *relational.Instance, text string) (alloy.Term, error) {
	term, err := q.Term(ctx, text, in)
	if err == nil {
		return term, nil
	}

	full := map[string]string{}
	for _, name := range q.AtomNames(in) {
		full[strings.ReplaceAll(name, "$", "")] = name
	}
	for _, sig := range q.Sigs {
		delete(full, sig.Name)
	}

	respelt := regexp.MustCompile(`"[^"]*"|[\pL\pN_$/]+`).ReplaceAllStringFunc(text, func(word string) string {
		if name, ok := full[word]; ok {
			return name
		}
		return word
	})
	if respelt == text {
		return term, err
	}
	return q.Term(ctx, respelt, in)
}

func (e *Evaluated) compute(evaluator *relational.Evaluator, term alloy.Term, names []string) (err error) {
	switch {
	case term.Formula.Node != nil:
		e.Type = "boolean"
		e.Value, err = evaluator.Holds(term.Formula, e.State)
	case term.Int.Node != nil:
		e.Type = "integer"
		e.Value, err = evaluator.Number(term.Int, e.State)
	default:
		var tuples relational.TupleSet
		tuples, err = evaluator.Tuples(term.Expr, e.State)
		e.Type = "relation"
		e.Value = witness.Tuples(tuples, names)
	}
	return err
}

// WriteText writes the value as Alloy does.
func (e *Evaluated) WriteText(w io.Writer, _ terminal.Style) error {
	_, err := fmt.Fprintln(w, source.Printable(e.Text()))
	return err
}

// Text gives the value as Alloy writes it.
func (e *Evaluated) Text() string {
	tuples, isRelation := e.Value.([]report.Tuple)
	if !isRelation {
		return fmt.Sprint(e.Value)
	}
	rows := make([]string, len(tuples))
	for i, tuple := range tuples {
		rows[i] = strings.Join(tuple, "->")
	}
	return "{" + strings.Join(rows, ", ") + "}"
}
