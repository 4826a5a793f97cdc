// Package baseline records a run's verdicts, and tells a later run's regressions from what was known.
package baseline

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"slices"

	"cidcheck/cmd/cidcheck/internal/host/atomicfile"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/record"
	"cidcheck/internal/source"
)

// version is that of the file format. Version 2 added the record to an entry, so a file of version 1 reads as it is.
const version = 2

// Baseline is the recorded verdicts of one command, such as check.
type Baseline struct {
	Version int     `json:"version"`
	Command string  `json:"command"`
	Entries []Entry `json:"entries"`

	path string
}

// Entry is what is recorded of one report.Item. File is relative to the baseline's folder.
type Entry struct {
	File     string         `json:"file,omitempty"`
	Key      string         `json:"key"`
	Kind     report.Kind    `json:"kind"`
	Outcome  report.Outcome `json:"outcome"`
	Status   report.Status  `json:"status"`
	Scope    string         `json:"scope,omitempty"`
	Bounds   map[string]int `json:"bounds,omitempty"`
	Floors   map[string]int `json:"floors,omitempty"`
	Findings []string       `json:"findings,omitempty"`

	// Record is nil in an entry that dates from version 1.
	Record *record.Record `json:"record,omitempty"`
}

// Open reads the baseline at path. If create is set, a missing or empty file is an empty baseline.
func Open(path string, create bool) (*Baseline, error) {
	info, err := os.Stat(path)
	missing := errors.Is(err, fs.ErrNotExist)
	if create && (missing || err == nil && info.Size() == 0) {
		return &Baseline{Version: version, path: path}, nil
	}
	if missing {
		return nil, &source.Diagnostic{
			Place:   source.Place{File: path, Line: 1, Column: 1},
			Message: "there is no such baseline", Hint: "record one with --update-baseline",
		}
	}

	file, err := source.Read(path)
	if err != nil {
		return nil, err
	}
	return parse(file)
}

func parse(file *source.File) (*Baseline, error) {
	var head struct{ Version int }
	if err := report.DecodeJSON(file, "a baseline", &head); err != nil {
		return nil, err
	}
	if head.Version > version {
		const format = "this baseline has version %d, and this cidcheck reads up to version %d: upgrade cidcheck"
		return nil, file.Errorf(0, format, head.Version, version)
	}

	b := &Baseline{path: file.Name}
	if err := report.DecodeJSON(file, "a baseline", b); err != nil {
		return nil, err
	}
	if b.Version < 1 || b.Command == "" || b.Entries == nil {
		return nil, file.Errorf(0, `this is not a baseline: it lacks "version", "command" or "entries"`)
	}

	seen := map[report.Ref]bool{}
	for i, entry := range b.Entries {
		if entry.Key == "" || !report.Known(entry.Kind, entry.Outcome, entry.Status) {
			const format = "entry %d (%q) lacks a key, or has an unknown kind, outcome or status"
			return nil, file.Errorf(0, format, i+1, entry.Key)
		}
		if seen[entry.ref()] {
			return nil, file.Errorf(0, "entry %d repeats %q", i+1, entry.Key)
		}
		seen[entry.ref()] = true
	}
	return b, nil
}

// HadProof reports whether an entry that may be the item's lists a proof.
func (b *Baseline) HadProof(it *report.Item, proof string) bool {
	return slices.ContainsFunc(b.Entries, func(e Entry) bool {
		if e.Record == nil || !slices.Contains(e.Record.Proofs, proof) {
			return false
		}
		return e.Record.Model.Shape == it.Record.Model.Shape || len(it.Record.Asks.Lacks(e.Record.Asks)) == 0
	})
}

func (e *Entry) ref() report.Ref { return report.Ref{File: e.File, Key: e.Key} }

// save writes the entries sorted and on short lines, so that a change shows as a small diff.
func (b *Baseline) save() error {
	slices.SortFunc(b.Entries, func(x, y Entry) int {
		return cmp.Or(cmp.Compare(x.File, y.File), cmp.Compare(x.Key, y.Key))
	})
	return atomicfile.Write(b.path, func(w io.Writer) error {
		var out bytes.Buffer
		fmt.Fprintf(&out, "{\n  \"version\": %d,\n  \"command\": %s,\n  \"entries\": [", version, compact(b.Command))
		for i, e := range b.Entries {
			if i > 0 {
				out.WriteByte(',')
			}
			e.writeTo(&out)
		}
		out.WriteString("\n  ]\n}\n")
		_, err := out.WriteTo(w)
		return err
	})
}

// writeTo gives the identity, the verdict, the scope and each finding a line of its own.
func (e *Entry) writeTo(out *bytes.Buffer) {
	out.WriteString("\n    {")
	if e.File != "" {
		fmt.Fprintf(out, `"file": %s, `, compact(e.File))
	}
	fmt.Fprintf(out, "\"key\": %s, \"kind\": %q,\n", compact(e.Key), e.Kind)
	fmt.Fprintf(out, "     \"outcome\": %q, \"status\": %q", e.Outcome, e.Status)
	if e.Scope != "" {
		fmt.Fprintf(out, ", \"scope\": %s", compact(e.Scope))
	}

	if len(e.Bounds) > 0 {
		fmt.Fprintf(out, ",\n     \"bounds\": %s", compact(e.Bounds))
	}
	if len(e.Floors) > 0 {
		fmt.Fprintf(out, ",\n     \"floors\": %s", compact(e.Floors))
	}
	if len(e.Findings) > 0 {
		separator := ",\n     \"findings\": ["
		for _, finding := range e.Findings {
			fmt.Fprintf(out, "%s\n       %s", separator, compact(finding))
			separator = ","
		}
		out.WriteString("\n     ]")
	}
	if e.Record != nil {
		writeRecord(out, e.Record)
	}
	out.WriteByte('}')
}

// writeRecord gives each member of a record, and each offender, a line of its own.
func writeRecord(out *bytes.Buffer, r *record.Record) {
	const indent = ",\n       "
	fmt.Fprintf(out, ",\n     \"record\": {\"asks\": %s", compact(r.Asks))
	if model := r.Model; model.Shape != "" {
		model.Declared = nil
		fmt.Fprintf(out, "%s\"model\": %s", indent, compact(model))
	}
	if len(r.Proofs) > 0 {
		fmt.Fprintf(out, "%s\"proofs\": %s", indent, compact(r.Proofs))
	}
	if len(r.Doubts) > 0 {
		fmt.Fprintf(out, "%s\"doubts\": %s", indent, compact(r.Doubts))
	}
	if r.Rest != "" {
		fmt.Fprintf(out, "%s\"rest\": %s", indent, compact(r.Rest))
	}
	if r.Basis != "" {
		fmt.Fprintf(out, "%s\"basis\": %s", indent, compact(r.Basis))
	}
	if r.Repeats != nil {
		fmt.Fprintf(out, "%s\"repeats\": %s", indent, compact(r.Repeats))
	}
	writeNumbers(out, "offenders", r.Offenders)
	writeNumbers(out, "excess", r.Excess)
	out.WriteByte('}')
}

func writeNumbers(out *bytes.Buffer, member string, numbers map[string]int) {
	if len(numbers) == 0 {
		return
	}
	separator := fmt.Sprintf(",\n       %q: {", member)
	for _, name := range slices.Sorted(maps.Keys(numbers)) {
		fmt.Fprintf(out, "%s\n         %s: %d", separator, compact(name), numbers[name])
		separator = ","
	}
	out.WriteString("\n       }")
}

func compact[T string | []string | map[string]int | record.Question | record.Vocabulary](value T) []byte {
	var out bytes.Buffer
	_ = report.WriteJSON(&out, value) // cannot fail for these types
	return bytes.TrimSpace(out.Bytes())
}
