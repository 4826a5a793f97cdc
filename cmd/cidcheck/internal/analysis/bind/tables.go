package bind

import (
	"slices"
	"strings"

	"cidcheck/alloy"
	"cidcheck/internal/source"
)

// readTables turns the rows into atoms and tuples. All atoms come first, since the other cells name them.
func (r *reader) readTables() {
	for _, t := range r.tables {
		if t.sig != nil {
			r.readAtoms(t)
		}
	}
	for _, t := range r.tables {
		if t.sig == nil || r.origins[t.sig.Name].table != t {
			continue // The other columns of a second table would only repeat that mistake.
		}
		for i, c := range t.beside {
			switch column := i + 1; {
			case !t.has(column):
			case c.sig != nil:
				r.readMembers(c.sig, t, column)
			default:
				r.readTuples(c.field, t, 0, column)
			}
		}
	}
	for _, t := range r.tables {
		if t.field != nil {
			columns := make([]int, len(t.field.Columns))
			for i := range columns {
				columns[i] = i
			}
			r.readTuples(t.field, t, columns...)
		}
		if r.Complete {
			r.requireTitlesOnly(t)
		}
	}
}

// claim notes that some columns of a table give a relation its value. Only one table may, and any other gets nil.
func (r *reader) claim(relation string, t *modelTable, columns ...int) *origin {
	if earlier := r.origins[relation]; earlier != nil {
		last := columns[len(columns)-1]
		r.refuse(t.header(), last, "%s is already given by %s", relation, earlier.table.name()).
			WithHint("keep one of the two")
		return nil
	}
	r.origins[relation] = &origin{table: t, columns: columns}
	return r.origins[relation]
}

// readAtoms reads the first column of a signature's table.
func (r *reader) readAtoms(t *modelTable) {
	o := r.claim(t.sig.Name, t, 0)
	if o == nil {
		return
	}

	constants := r.constantsOf(t.sig.Name)
	atoms, seen := []string{}, map[string]bool{}
	for _, row := range t.rows {
		if row.Cells[0] == "" {
			r.refuse(row, 0, "this row names no %s", t.sig.Name).WithCode(source.Missing)
			continue
		}
		atom := r.spellConstant(constants, row.Cells[0])
		row.Cells[0] = atom
		if !seen[atom] {
			seen[atom] = true
			atoms = append(atoms, atom)
			o.rows = append(o.rows, row)
		}
	}
	r.Data.Sigs[t.sig.Name] = atoms

	if r.Complete {
		r.requireRealNames(o)
	}
}

// readMembers reads the atoms that have a yes in a column.
func (r *reader) readMembers(subset *alloy.Sig, t *modelTable, column int) {
	o := r.claim(subset.Name, t, 0)
	if o == nil {
		return
	}

	atoms, seen := []string{}, map[string]bool{}
	for _, row := range t.rows {
		atom, cell := row.Cells[0], row.Cells[column]
		member, known := r.answer(cell)
		if !known {
			r.refuse(row, column, "expected yes or no under %s, found %q", subset.Name, cell).WithCode(source.BadValue)
		}
		if member && !seen[atom] {
			seen[atom] = true
			atoms = append(atoms, atom)
			o.rows = append(o.rows, row)
		}
	}
	r.Data.Sigs[subset.Name] = atoms

	if r.Complete {
		r.requireAnswers(t, subset.Name, column)
	}
}

// readTuples skips a row with nothing but its first cell, provided that the atom is listed with its signature.
// Otherwise the atom would vanish, and with it whatever is wrong with it.
func (r *reader) readTuples(field *alloy.Field, t *modelTable, columns ...int) {
	o := r.claim(field.Name, t, columns...)
	if o == nil {
		return
	}
	last := len(columns) - 1
	if isAge(field) {
		r.datesToAges(t, columns[last])
	}
	vocabularies := r.vocabulariesOf(field)
	listed := t.sig != nil || r.origins[field.Sig] != nil

	tuples, seen := [][]string{}, map[string]bool{}
	var bare []row
	for _, row := range t.rows {
		if t.sig != nil && row.Cells[0] == "" {
			continue // readAtoms has refused it.
		}
		tuple := make([]string, len(columns))
		for i, column := range columns[:last] {
			tuple[i] = r.spell(vocabularies[i], row, column)
		}

		for _, value := range r.spellList(vocabularies[last], row, columns[last]) {
			tuple[last] = value
			isBare := strings.Join(tuple[1:], "") == ""
			key := strings.Join(tuple, "\n")
			switch at := slices.Index(tuple, ""); {
			case isBare && listed && at > 0:
				row.Cells[0] = tuple[0]
				bare = append(bare, row)
			case at >= 0:
				fault := r.refuse(row, columns[at], "this row of %s has an empty cell", field.Name)
				if isBare {
					fault.Hint = "list " + tuple[0] + " in the table of its signature, and the cell may stay empty"
				}
			case !seen[key]:
				seen[key] = true
				tuples = append(tuples, slices.Clone(tuple))
				o.rows = append(o.rows, row)
			}
		}
	}
	r.Data.Fields[field.Name] = tuples

	if r.Complete && (t.field != nil || isAge(field)) {
		r.requireValues(field, bare, columns[1])
	}
}
