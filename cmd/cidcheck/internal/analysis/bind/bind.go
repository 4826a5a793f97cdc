// Package bind reads a folder of tables that are named after a model's signatures and fields.
package bind

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"cidcheck/alloy"
	"cidcheck/cmd/cidcheck/internal/analysis/tags"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
	"cidcheck/internal/table"
)

// Binding is a folder's tables as values for a model's relations.
type Binding struct {
	Data     *alloy.Data
	Cache    alloy.DataCache // for all the queries over Data
	Inputs   []report.Input
	Warnings source.Diagnostics

	Complete bool      // the model demands a table for all that it does not fix itself
	Day      time.Time // the day from which the age of a date is counted
	Dated    bool      // a table has dates, so the answers depend on Day

	model   *alloy.Model
	origins map[string]*origin // by the name of the signature or field
}

// origin says where the tuples of a relation were written.
type origin struct {
	table   *table.Table
	columns []int // for each column of the relation, that of the table
	lines   []int // for each tuple
}

// Read binds every table in a folder. A table that is named after nothing in the model is an error.
// Dates are held against day, or against today if that is the zero time.
func Read(dir string, model *alloy.Model, day time.Time) (*Binding, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, fileError(dir, "cannot read the folder of tables: %v", errors.Unwrap(err))
	}
	b := &Binding{
		Data:  &alloy.Data{Sigs: map[string][]string{}, Fields: map[string][][]string{}},
		model: model, origins: map[string]*origin{},
		Complete: tags.Of(model, needsDataTag) != nil, Day: dayOf(day),
	}

	sigs, fields := b.tableReaders(dir, entries)
	if len(sigs)+len(fields) == 0 {
		const hint = "name each after a signature or a field, as in Role.csv or Role.permits.csv"
		return nil, fileError(dir, "the folder holds no table").WithHint(hint)
	}

	// Signatures come first: a field's table may then leave cells empty.
	var faults source.Collector
	for _, read := range slices.Concat(sigs, fields) {
		if err := read(); err != nil {
			fault, ok := errors.AsType[*source.Diagnostic](err)
			if !ok {
				return nil, err
			}
			faults.Add(fault)
		}
	}
	if b.Complete && faults.Err() == nil {
		b.requireTables(dir, &faults)
	}
	if err := faults.Err(); err != nil {
		return nil, err
	}
	return b, nil
}

// tableReaders gives a function that reads each table in a folder, and one that fails for each misnamed table.
func (b *Binding) tableReaders(dir string, entries []os.DirEntry) (sigs, fields []func() error) {
	for _, entry := range entries {
		name := entry.Name()
		// "~$" starts the lock file of an open workbook.
		if entry.IsDir() || strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") {
			continue
		}

		extension := filepath.Ext(name)
		surelyTable := table.IsTable(name)
		maybeTable := strings.EqualFold(extension, ".txt")
		path := filepath.Join(dir, name)
		named, err := b.resolve(path, strings.TrimSuffix(name, extension))
		switch {
		case !surelyTable && (!maybeTable || err != nil):
			// Notes and other files may lie beside the tables.
		case err != nil:
			sigs = append(sigs, func() error { return err })
		case named.sig != nil:
			sigs = append(sigs, func() error { return b.readSig(path, named.sig) })
		default:
			fields = append(fields, func() error { return b.readField(path, named.field) })
		}
	}
	return sigs, fields
}

func fileError(path, format string, args ...any) *source.Diagnostic {
	return source.Errorf(source.Place{File: path, Line: 1, Column: 1}, format, args...)
}

// candidate is a signature or a field that a table may be named after.
type candidate struct {
	name, full string
	sig        *alloy.Sig
	field      *alloy.Field
}

// resolve finds what a file is named after: by its exact name, and failing that by its letters and digits alone.
// A full name wins over a field's short one.
func (b *Binding) resolve(path, stem string) (candidate, error) {
	var full, short []candidate
	var names []string
	for i := range b.model.Sigs {
		if sig := &b.model.Sigs[i]; !sig.Internal {
			full = append(full, candidate{name: sig.Name, full: sig.Name, sig: sig})
			names = append(names, sig.Name)
		}
	}
	for i := range b.model.Fields {
		if field := &b.model.Fields[i]; !field.Internal {
			full = append(full, candidate{name: field.Name, full: field.Name, field: field})
			short = append(short, candidate{name: field.Label, full: field.Name, field: field})
			names = append(names, field.Name, field.Label)
		}
	}

	for _, reduce := range []func(string) string{table.Name, table.Key} {
		differs := func(c candidate) bool { return reduce(c.name) != reduce(stem) }
		for _, candidates := range [][]candidate{full, short} {
			found := slices.DeleteFunc(slices.Clone(candidates), differs)
			if len(found) == 1 {
				return found[0], nil
			}
			if len(found) > 1 {
				fault := fileError(path, "%q could be %s or %s", stem, found[0].full, found[1].full)
				return candidate{}, fault.WithHint("name the file after one of them in full")
			}
		}
	}

	const advice = "name each table after a signature or a field, as in Role.csv or Role.permits.csv"
	fault := fileError(path, "the model has no signature or field named %q", stem)
	return candidate{}, fault.WithHint(cmp.Or(source.DidYouMean(stem, names), advice))
}

// Explain gives a fault that the model found in the data its place in the tables. Other errors pass through.
func (b *Binding) Explain(err error) error {
	cause, ok := errors.AsType[*alloy.DataError](err)
	if !ok || b.origins[cause.Relation] == nil {
		return err
	}

	o := b.origins[cause.Relation]
	line := o.table.Others.Line
	if cause.Row >= 0 && cause.Row < len(o.lines) {
		line = o.lines[cause.Row]
	}
	column := o.columns[min(max(cause.Column, 0), len(o.columns)-1)]
	return o.table.Errorf(line, column, "%s", cause.Message).WithHint(cmp.Or(cause.Hint, b.choices(cause)))
}

// choices says what a cell of a field may hold, where its column is of one signature.
func (b *Binding) choices(fault *alloy.DataError) string {
	field := b.field(fault.Relation)
	if field == nil || fault.Column < 0 || len(field.Columns[fault.Column]) != 1 {
		return ""
	}
	sig := field.Columns[fault.Column][0]

	var constants []string
	for _, child := range b.model.Sigs {
		if child.One && slices.Equal(child.Parents, []string{sig}) {
			constants = append(constants, source.Unqualified(child.Name))
		}
	}
	switch {
	case sig == "Int":
		return "write a whole number"
	case b.origins[sig] != nil:
		return "write one name from " + b.origins[sig].table.File + ", or add this one there"
	case constants != nil:
		return "write one of " + strings.Join(constants, ", ")
	}
	return ""
}
