package bind

import (
	"slices"
	"strings"

	"cidcheck/alloy"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
	"cidcheck/internal/table"
)

var unusedColumn = source.NewCode("unused-column", "a column is not read, and its header resembles one that would be")

func (b *Binding) open(path string, columns []table.Column) (*table.Table, error) {
	t, err := table.Read(path, columns...)
	if err == nil {
		b.Inputs = append(b.Inputs, report.Input{File: t.File, SHA256: t.SHA256})
	}
	return t, err
}

// claim notes that some columns of a table give a relation its value, which only one table may do.
func (b *Binding) claim(relation string, t *table.Table, columns ...int) (*origin, error) {
	if earlier := b.origins[relation]; earlier != nil {
		last := columns[len(columns)-1]
		return nil, t.Errorf(t.Others.Line, last, "%s is already given by %s", relation, earlier.table.File)
	}
	b.origins[relation] = &origin{table: t, columns: columns}
	return b.origins[relation], nil
}

// readSig reads a column of atoms. Beside it may stand a column for each binary field of the signature, and a column
// of yes and no for each of its subsets.
func (b *Binding) readSig(path string, sig *alloy.Sig) error {
	own := table.Column{Names: []string{source.Unqualified(sig.Name), "name", "id"}}
	for _, parent := range sig.Parents {
		own.Names = append(own.Names, source.Unqualified(parent))
	}

	columns := []table.Column{own}
	readers := []func(*table.Table, int) error{nil} // for each column but the first
	var optional []string
	offer := func(header string, read func(*table.Table, int) error) {
		columns = append(columns, table.Column{Names: []string{header}, Optional: true})
		readers = append(readers, read)
		optional = append(optional, header)
	}
	for _, field := range b.model.Fields {
		if field.Sig == sig.Name && len(field.Columns) == 2 && !field.Defined {
			offer(field.Label, func(t *table.Table, column int) error {
				return b.readTuples(field.Name, t, true, 0, column)
			})
		}
	}
	for _, subset := range b.model.Sigs {
		if subset.Subset && slices.Equal(subset.Parents, []string{sig.Name}) {
			offer(source.Unqualified(subset.Name), func(t *table.Table, column int) error {
				return b.readMembers(subset.Name, t, column)
			})
		}
	}

	t, err := b.open(path, columns)
	if err != nil {
		return err
	}
	for _, other := range t.Others.Cells {
		if hint := source.DidYouMean(other, optional); hint != "" {
			warning := t.Errorf(t.Others.Line, 0, "the column %q is not used", other)
			b.Warnings = append(b.Warnings, warning.AsWarning(unusedColumn).WithHint(hint))
		}
	}

	if err := b.readMembers(sig.Name, t, 0); err != nil {
		return err
	}
	for column := 1; column < len(columns); column++ {
		if t.Has(column) {
			if err := readers[column](t, column); err != nil {
				return err
			}
		}
	}
	return nil
}

// readMembers reads the atoms in the first column: all of them, or those with a yes in another.
func (b *Binding) readMembers(sig string, t *table.Table, column int) error {
	o, err := b.claim(sig, t, 0)
	if err != nil {
		return err
	}

	atoms, seen := []string{}, map[string]bool{}
	for _, row := range t.Rows {
		atom, member := row.Cells[0], true
		if atom == "" {
			return t.Errorf(row.Line, 0, "this row names no %s", sig)
		}
		if column > 0 {
			member = isYes(row.Cells[column])
			if !member && !isNo(row.Cells[column]) {
				return t.Errorf(row.Line, column, "expected yes or no under %s, found %q", sig, row.Cells[column])
			}
		}
		if member && !seen[atom] {
			seen[atom] = true
			atoms = append(atoms, atom)
			o.lines = append(o.lines, row.Line)
		}
	}
	b.Data.Sigs[sig] = atoms

	if b.Complete && column > 0 {
		return requireAnswers(o, sig, column)
	}
	return nil
}

func isYes(cell string) bool {
	return slices.Contains([]string{"yes", "y", "true", "x", "1"}, strings.ToLower(cell))
}

func isNo(cell string) bool {
	return slices.Contains([]string{"no", "n", "false", "", "0"}, strings.ToLower(cell))
}

// readField reads columns that are headed by their signatures, the last one also by the field.
func (b *Binding) readField(path string, field *alloy.Field) error {
	columns, positions := make([]table.Column, len(field.Columns)), make([]int, len(field.Columns))
	for i, sigs := range field.Columns {
		positions[i] = i
		if i == len(columns)-1 {
			columns[i].Names = []string{field.Label}
		}
		for _, sig := range sigs {
			columns[i].Names = append(columns[i].Names, source.Unqualified(sig))
		}
	}
	columns[0].Names = slices.Insert(columns[0].Names, 0, source.Unqualified(field.Sig))

	t, err := b.open(path, columns)
	if err != nil {
		return err
	}
	return b.readTuples(field.Name, t, b.origins[field.Sig] != nil, positions...)
}

// readTuples skips a row with nothing but its first cell, provided that the atom is listed with its signature.
// Otherwise the atom would vanish, and with it whatever is wrong with it.
func (b *Binding) readTuples(field string, t *table.Table, listed bool, columns ...int) error {
	o, err := b.claim(field, t, columns...)
	if err != nil {
		return err
	}

	if isAge(b.field(field)) {
		if err := b.datesToAges(t, columns[len(columns)-1]); err != nil {
			return err
		}
	}

	tuples, seen := [][]string{}, map[string]bool{}
	for _, row := range t.Rows {
		tuple := make([]string, len(columns))
		for i, column := range columns {
			tuple[i] = row.Cells[column]
		}
		alone := strings.Join(tuple[1:], "") == ""
		if at := slices.Index(tuple, ""); at >= 0 && (!alone || !listed) {
			fault := t.Errorf(row.Line, columns[at], "this row of %s has an empty cell", field)
			if alone {
				fault.Hint = "list " + tuple[0] + " in the table of its signature, and the cell may stay empty"
			}
			return fault
		}
		if key := strings.Join(tuple, "\n"); !alone && !seen[key] {
			seen[key] = true
			tuples = append(tuples, tuple)
			o.lines = append(o.lines, row.Line)
		}
	}
	b.Data.Fields[field] = tuples
	return nil
}
