// Package reformat is the fmt command: it lays out Alloy files, and prints, rewrites or only lists them.
package reformat

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"cidcheck/alloy"
	"cidcheck/cmd/cidcheck/internal/host/atomicfile"
	"cidcheck/cmd/cidcheck/internal/host/terminal"
	"cidcheck/cmd/cidcheck/internal/output"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
)

// Request is what to format.
type Request struct {
	Paths []string // files, folders, or "-" for Stdin
	Stdin io.Reader
	Check bool // a file that is not in the layout is listed, and is a finding
	Write bool // such a file is rewritten
}

// Result is the new texts, or the names of the files that are not in the layout.
type Result struct {
	text   strings.Builder
	exit   report.Exit
	faults []error
}

// Run formats the files. One that cannot be read or parsed does not keep it from the others.
func Run(ctx context.Context, request Request) (*Result, error) {
	result := &Result{}
	for _, path := range request.Paths {
		files, err := filesAt(source.Joinable(path))
		result.addFault(err)
		for _, file := range files {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			result.addFault(result.format(file, request))
		}
	}
	return result, nil
}

// filesAt gives the path itself, or for a folder the .als files below it, hidden ones aside.
func filesAt(path string) (files []string, err error) {
	if path == "-" {
		return []string{path}, nil
	}
	all, err := source.Walk(path)
	if err != nil {
		return nil, err
	}

	for _, file := range all {
		below, _ := filepath.Rel(path, file)
		hidden := strings.Contains("/"+filepath.ToSlash(below), "/.")
		if file == path || !hidden && strings.EqualFold(filepath.Ext(file), ".als") {
			files = append(files, file)
		}
	}
	if len(files) == 0 {
		return nil, source.Errorf(source.Place{File: path}, "this folder has no .als file").WithCode(source.Missing)
	}
	return files, nil
}

func (r *Result) format(path string, request Request) error {
	name, data, err := report.ReadInput(path, request.Stdin)
	if err != nil {
		return err
	}
	parsed, err := parse(name, data)
	if err != nil {
		return err
	}
	text, err := alloy.Format(parsed)
	if err != nil {
		return err
	}

	switch {
	case !request.Check && !request.Write:
		r.text.WriteString(text)
	case text == parsed.File.Text:
		return nil
	case request.Check:
		fmt.Fprintln(&r.text, source.Printable(name))
		r.exit = report.ExitFinding
	}
	if !request.Write {
		return nil
	}

	data, err = source.EncodeLike(data, text)
	if err != nil {
		return parsed.File.Errorf(0, "the file is left as it is: %v", err).WithCode(source.Unreadable)
	}
	return atomicfile.WriteBytes(path, data)
}

// parse reads a file by itself. Only if that fails does it open the modules, which may show the file to be Alloy 4.
func parse(name string, data []byte) (*alloy.Syntax, error) {
	parsed, err := alloy.Parse(name, data)
	if err == nil {
		return parsed, nil
	}
	if model, loadErr := alloy.LoadBytes(name, data); loadErr == nil {
		return model.Syntax[0], nil
	}
	return nil, err
}

func (r *Result) addFault(err error) {
	if err != nil {
		r.faults = append(r.faults, err)
	}
}

// WriteText writes the texts or the names.
func (r *Result) WriteText(w io.Writer, _ terminal.Style) error {
	_, err := io.WriteString(w, r.text.String())
	return err
}

// Err gives the faults of the files, or else the finding of --check.
func (r *Result) Err() error {
	if len(r.faults) > 0 {
		return errors.Join(r.faults...)
	}
	return output.Exit(r.exit)
}
