package output

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"cidcheck/cmd/cidcheck/internal/host/atomicfile"
	"cidcheck/cmd/cidcheck/internal/host/terminal"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/cmd/cidcheck/internal/report/baseline"
	"cidcheck/cmd/cidcheck/internal/report/view"
	"cidcheck/internal/source"
)

// Printer owns standard output and standard error for one run of a command. While the command works, it hands the
// printer whatever should not wait for the end, such as a warning. Print then writes the result.
// A Printer is for one goroutine.
type Printer struct {
	Options
	// Earlier is a comparison that a stored report brings along. It stands where no baseline is given, and may be nil.
	Earlier *report.Comparison

	stdout   *bufio.Writer // remembers its first error
	style    terminal.Style
	stderr   io.Writer
	progress *terminal.Progress
	said     map[report.Message]bool
	warnings []report.Message // those that have been said, in order
}

// NewPrinter prepares to print as the options say.
func NewPrinter(options Options, stdout, stderr io.Writer) *Printer {
	return &Printer{
		Options: options,
		stdout:  bufio.NewWriter(stdout),
		style:   terminal.StyleFor(stdout),
		stderr:  stderr,
		said:    map[report.Message]bool{},
	}
}

// StartProgress starts the progress line, which the caller closes when its work is done.
func (p *Printer) StartProgress() *terminal.Progress {
	p.progress = terminal.NewProgress(p.stderr)
	return p.progress
}

// Say writes errors and warnings to standard error, except for those that an earlier call has written.
func (p *Printer) Say(messages ...report.Message) {
	for _, message := range messages {
		if !p.said[message] {
			p.progress.Aside(func() { fmt.Fprintln(p.stderr, message) })
		}
	}
	for _, message := range messages {
		if !p.said[message] && message.IsWarning() {
			p.warnings = append(p.warnings, message)
		}
		p.said[message] = true
	}
}

// Warnings lists the warnings that have been said, for a result that has no document to carry them.
func (p *Printer) Warnings() []report.Message { return p.warnings }

// Note writes a remark to standard error that is no part of the result.
func (p *Printer) Note(format string, args ...any) {
	p.progress.Aside(func() { writeNote(p.stderr, fmt.Sprintf(format, args...)) })
}

func writeNote(stderr io.Writer, text string) {
	fmt.Fprintln(stderr, "cidcheck:", source.Printable(text))
}

// Flush calls write while the progress line is out of the way, and at once passes on what has been written to
// standard output. A result that streams calls it for each of its parts.
func (p *Printer) Flush(write func()) error {
	var err error
	p.progress.Aside(func() {
		write()
		err = writeErrorOf(p.stdout.Flush())
	})
	return err
}

// Early lets a command show the start of its text before it has the whole result. It calls write only if the
// result is to be text on standard output.
func (p *Printer) Early(write func(io.Writer, terminal.Style)) error {
	if p.Format != Text || !p.ToStdout() {
		return nil
	}
	return p.Flush(func() { write(p.stdout, p.style) })
}

// Print writes a result. It gives nil if the exit code is 0, and otherwise an error for Conclude.
// A report counts as interrupted if ctx has ended.
func (p *Printer) Print(ctx context.Context, result Result) error {
	var err error
	if verdicts, ok := result.(Report); ok {
		err = p.printReport(ctx, verdicts)
	} else {
		err = p.write(result, nil)
	}

	// The result's own ending says more than a bare exit code does, but less than a failure to write.
	_, onlyCode := errors.AsType[*ExitError](err)
	if ending, ok := result.(Ending); ok && (err == nil || onlyCode) {
		return cmp.Or(ending.Err(), err)
	}
	return err
}

func (p *Printer) printReport(ctx context.Context, result Report) error {
	if doubting, ok := result.(Doubting); ok && p.Strict {
		doubting.MakeStrict()
	}
	doc := result.Document()
	doc.Version = report.Version()
	doc.Interrupted = doc.Interrupted || ctx.Err() != nil
	p.Say(doc.AllMessages()...)
	if followsViews(p.Format) {
		p.Say(view.Attach(doc)...)
	}
	doc.Adopt(p.warnings)
	if err := p.ProtectInputs(doc.Inputs); err != nil {
		return err
	}

	var baselineErr error
	doc.Comparison, baselineErr = p.compare(doc)
	if baselined, ok := result.(Baselined); ok {
		baselined.SetBaseline(doc.Comparison)
	}

	// A run with nothing whole to show must not replace the results of an earlier one.
	incomplete := doc.Interrupted || len(doc.Items) == 0 && doc.Tally().Errors > 0
	if incomplete && hasContent(p.File) {
		p.Note("the run did not complete, so %s is left as it was", p.File)
		p.File = ""
	}
	writeErr := p.write(result, doc)
	if doc.Comparison != nil && (p.Format != Text || !p.ToStdout()) {
		doc.Comparison.WriteText(p.stderr, terminal.StyleFor(p.stderr))
	}

	return cmp.Or(errors.Join(baselineErr, writeErr), Exit(doc.Exit()))
}

// compare holds the document to the baseline, if there is one.
func (p *Printer) compare(doc *report.Document) (*report.Comparison, error) {
	if p.Baseline == "" {
		return p.Earlier, nil
	}
	recorded, err := baseline.Open(p.Baseline, p.UpdateBaseline)
	if err != nil {
		return nil, err
	}
	comparison, err := recorded.Apply(doc, p.UpdateBaseline)
	if err != nil {
		return nil, err
	}
	return comparison, nil
}

func hasContent(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && info.Size() > 0
}

// write sends the result to the output file, atomically, or to standard output.
func (p *Printer) write(result Result, doc *report.Document) error {
	if !p.ToStdout() {
		return atomicfile.Write(p.File, func(w io.Writer) error {
			err := writeAs(p.Format, w, terminal.Style{}, result, doc)
			// Whoever reads the file later does not see standard error.
			if err == nil && p.Format == Text && doc != nil {
				err = report.WriteMessages(w, doc.AllMessages())
			}
			return err
		})
	}
	err := writeAs(p.Format, p.stdout, p.style, result, doc)
	return cmp.Or(writeErrorOf(p.stdout.Flush()), err)
}
