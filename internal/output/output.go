// Package output delivers a run's results: it holds them to a baseline, writes them in the format
// asked for, and gives the exit code.
package output

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"

	"cidcheck/internal/atomicfile"
	"cidcheck/internal/report"
	"cidcheck/internal/terminal"
)

// Options are the flags that say where results go.
type Options struct {
	Format         string
	File           string // "" for standard output
	Baseline       string
	UpdateBaseline bool
}

// Result is a run's results in the forms that only its command can give.
type Result struct {
	Document *report.Document
	// Text writes the text format. Write errors may be ignored: w remembers the first.
	Text func(w io.Writer, style terminal.Style) error
	// JSON marshals to the command's own JSON object. The document is added to it as "report".
	JSON any
	// Extra holds formats that only this command has, such as "csv".
	Extra map[string]func(io.Writer) error
}

// Deliver writes the results, and the document's messages to stderr.
func Deliver(options Options, stdout, stderr io.Writer, result Result) (report.Exit, error) {
	doc := result.Document
	doc.Version = report.Version()
	for _, message := range doc.Messages {
		_, _ = fmt.Fprintln(stderr, message)
	}
	err := Write(options.File, stdout, func(w io.Writer, style terminal.Style) error {
		for _, format := range documentFormats() {
			if format.name == options.Format {
				return format.write(w, doc)
			}
		}
		if extra := result.Extra[options.Format]; extra != nil {
			return extra(w)
		}
		if options.Format == "json" {
			return json.NewEncoder(w).Encode(result.JSON)
		}
		return result.Text(w, style)
	})
	return doc.Exit(), err
}

// Write sends what fill writes to a file, atomically, or to stdout if file is "".
func Write(file string, stdout io.Writer, fill func(io.Writer, terminal.Style) error) error {
	if file != "" {
		return atomicfile.Write(file, func(w io.Writer) error { return fill(w, terminal.Style{}) })
	}
	w := bufio.NewWriter(stdout)
	if err := fill(w, terminal.StyleFor(stdout)); err != nil {
		return err
	}
	return w.Flush()
}
