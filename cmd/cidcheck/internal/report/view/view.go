// Package view reads and writes the file beside a model that says how its witnesses are drawn.
package view

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"cidcheck/cmd/cidcheck/internal/host/atomicfile"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
)

const version = 1

var badView = source.NewCode("bad-view", "the view file beside a model, or a part of it, cannot be followed")

// stored is the content of a view file.
type stored struct {
	Version int `json:"version"`
	report.View
}

// Path gives the view file of a model, or "" if the model is no file of the user's.
func Path(model string, inputs []report.Input) string {
	for _, input := range inputs {
		if input.File == model && !input.BuiltIn && model != report.Stdin {
			return strings.TrimSuffix(model, filepath.Ext(model)) + ".view.json"
		}
	}
	return ""
}

// Read gives the view in a file. Without the file that is the zero View.
func Read(path string) (report.View, error) {
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return report.View{}, nil
	}
	file, err := source.Read(path)
	if err != nil {
		return report.View{}, err
	}

	// The version comes first, since a later one may have keys that this one does not know.
	var header struct{ Version int }
	if err := json.Unmarshal([]byte(file.Text), &header); err != nil {
		return report.View{}, placed(file, err)
	}
	if header.Version != version {
		const format = "its version is %d, and this cidcheck reads version %d"
		return report.View{}, file.Errorf(0, format, header.Version, version)
	}

	var content stored
	decoder := json.NewDecoder(strings.NewReader(file.Text))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&content); err != nil {
		return report.View{}, placed(file, err)
	}
	return content.View, nil
}

func placed(file *source.File, err error) error {
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return file.Errorf(int(syntax.Offset)-1, "%v", err)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return file.Errorf(int(mismatch.Offset)-1, "a JSON %s does not fit here", mismatch.Value)
	}
	return file.Errorf(0, "%s", strings.TrimPrefix(err.Error(), "json: "))
}

// Write replaces a view file. It leaves one alone that it cannot read, since all that is in it would be lost.
func Write(path string, v report.View) error {
	if _, err := Read(path); err != nil {
		return fmt.Errorf("%s is left as it was, since it cannot be read", path)
	}
	return atomicfile.Write(path, func(w io.Writer) error { return report.WriteJSON(w, stored{version, v}) })
}

// For gives the view in a file, with a warning for all in it that cannot be followed in a witness of its model.
func For(w *report.Witness, path string) (v report.View, warnings []report.Message) {
	v, err := Read(path)
	if err != nil {
		message := report.Messages(path, err)[0]
		message.Severity, message.Code = report.Warning, badView
		message.Text = "this view is not followed: " + message.Text
		return v, []report.Message{message}
	}

	var fields, signatures, topLevel []string
	for _, field := range w.Fields {
		fields = append(fields, field.Key)
	}
	for _, sig := range w.Signatures {
		signatures = append(signatures, sig.Name)
		if sig.IsTopLevel() {
			topLevel = append(topLevel, sig.Name)
		}
	}

	demand := func(name, kind string, known []string) {
		if !slices.Contains(known, name) {
			warning := report.Warn(badView, report.Location{File: path}, "the model has no %s %q", kind, name)
			warning.Hint = source.DidYouMean(name, known)
			warnings = append(warnings, warning)
		}
	}
	for _, name := range v.Hide {
		demand(name, "signature or field", slices.Concat(signatures, fields))
	}
	for _, name := range v.Labels {
		demand(name, "field", fields)
	}
	for _, projection := range v.Project {
		demand(projection.Signature, "top-level signature", topLevel)
	}
	return v, warnings
}

// Attach gives each witness of a document the view of its model, and gives the warnings about those views.
func Attach(d *report.Document) (warnings []report.Message) {
	views := map[string]report.View{}
	for i := range d.Items {
		it := &d.Items[i]
		if it.Witness == nil {
			continue
		}
		path := Path(it.File, d.Inputs)
		if _, known := views[path]; !known && path != "" {
			v, faults := For(it.Witness, path)
			views[path] = v
			warnings = append(warnings, faults...)
		}
		it.View = views[path]
	}
	return warnings
}
