// Package bind reads a folder of tables that are named after a model's signatures and fields.
package bind

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"cidcheck/alloy"
	"cidcheck/cmd/cidcheck/internal/analysis/tags"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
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
	aliases aliases
	tables  []*modelTable
	origins map[string]*origin // by the name of the signature or field
}

// origin says where the tuples of a relation were written.
type origin struct {
	table   *modelTable
	columns []int // for each column of the relation, that of the table
	rows    []row // for each tuple
}

// reader fills a Binding. It goes on after a mistake, so that one run shows the user many.
type reader struct {
	*Binding
	vocabularies map[string]*vocabulary // by the signatures of a column
	faults       source.Collector
	told         map[string]bool // the mistakes in cells so far, each after the name of its table
}

// Read binds every table in a folder. A table that is named after nothing in the model is an error.
// Dates are held against day, or against today if that is the zero time.
func Read(dir string, model *alloy.Model, day time.Time) (*Binding, error) {
	files, err := listFiles(dir)
	if err != nil {
		return nil, err
	}
	b := &Binding{
		Data:  &alloy.Data{Sigs: map[string][]string{}, Fields: map[string][][]string{}},
		model: model, aliases: aliases{}, origins: map[string]*origin{},
		Complete: tags.Of(model, needsDataTag) != nil, Day: dayOf(day),
	}
	r := &reader{Binding: b, vocabularies: map[string]*vocabulary{}, told: map[string]bool{}}

	r.readAliases(files)
	for _, f := range files {
		r.openFile(f)
	}
	if err := r.faults.Err(); err != nil {
		return nil, err
	}
	if b.tables == nil {
		const hint = "name each after a signature or a field, as in Role.csv or Role.permits.csv"
		return nil, fileError(dir, "the folder holds no table").WithHint(hint)
	}

	r.readTables()
	if b.Complete {
		r.requireTables(dir)
	}
	if err := r.faults.Err(); err != nil {
		return nil, err
	}
	return b, nil
}

func fileError(path, format string, args ...any) *source.Diagnostic {
	return source.Errorf(source.Place{File: path, Line: 1, Column: 1}, format, args...)
}

// refuse records a mistake in a cell, unless an earlier row of its table has the same. The caller may give the result
// a code and a hint.
func (r *reader) refuse(at row, column int, format string, args ...any) *source.Diagnostic {
	key := at.part.name + fmt.Sprintf(format, args...)
	if r.told[key] || r.faults.Full() {
		return &source.Diagnostic{} // To find the place of a cell takes long in a large table.
	}
	r.told[key] = true
	return r.faults.Add(at.errorf(column, format, args...))
}

// Explain gives a fault that the model found in the data its place in the tables. Other errors pass through.
func (b *Binding) Explain(err error) error {
	cause, ok := errors.AsType[*alloy.DataError](err)
	if !ok || b.origins[cause.Relation] == nil {
		return err
	}

	o := b.origins[cause.Relation]
	at := o.table.header()
	if cause.Row >= 0 && cause.Row < len(o.rows) {
		at = o.rows[cause.Row]
	}
	column := o.columns[min(max(cause.Column, 0), len(o.columns)-1)]
	fault := at.errorf(column, "%s", cause.Message).WithHint(cmp.Or(cause.Hint, b.choices(cause)))
	b.restoreDates(fault, cause)
	return fault
}

// choices says what a cell of a field may hold, where its column is of one signature.
func (b *Binding) choices(fault *alloy.DataError) string {
	field := b.field(fault.Relation)
	if field == nil || fault.Column < 0 || len(field.Columns[fault.Column]) != 1 {
		return ""
	}
	return b.choicesOf(field.Columns[fault.Column][0])
}

func (b *Binding) choicesOf(sig string) string {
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
		return "write one name from " + b.origins[sig].table.name() + ", or add this one there"
	case constants != nil:
		return "write one of " + strings.Join(constants, ", ")
	}
	return ""
}

func (b *Binding) field(name string) *alloy.Field {
	for i := range b.model.Fields {
		if b.model.Fields[i].Name == name {
			return &b.model.Fields[i]
		}
	}
	return nil
}

// hasTag reports whether a tag stands alone on a line of the comment above a field.
func hasTag(doc, tag string) bool {
	isTag := func(line string) bool { return strings.TrimSpace(line) == tag }
	return slices.ContainsFunc(strings.Split(doc, "\n"), isTag)
}
