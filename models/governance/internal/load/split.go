package load

import (
	"fmt"
	"slices"
	"strings"

	"cidcheck/internal/yamlfile"
)

// A bare separator, as in split: ",", always splits the second column. It does not say whether it is meant for the
// first too: "amsel, birke" is two users, and "doe, jane" is one. Stored policies rely on the first column staying
// whole, so it does unless it shows lists. Either reading can hide a finding, so both get a doubt.

// settleSplit decides how a bare separator applies to the first column.
func (d *draft) settleSplit(r *reading) {
	first, second := r.sides[0], r.sides[1]
	isPlain := first.split == "" || first.split == "\n" // no name has a line break
	if isPlain || r.matrix || r.options.Get("split").Kind() == yamlfile.Mapping {
		return
	}

	known := map[string]names{"user": d.users, "account": d.users, "role": d.roles, "senior": d.roles}[first.key]
	cells := r.differentCells(first)
	var unclear []cellName
	hasWholeName := false
	for _, cell := range cells {
		_, _, hasProvider := cutProvider(cell.text)
		switch {
		case !strings.Contains(cell.text, first.split):
		case known[cell.text] != nil || isDN(cell.text) || hasProvider:
			hasWholeName = true
		default:
			unclear = append(unclear, cell)
		}
	}

	reading := "a list"
	if hasWholeName || len(unclear) > 0 && !showsLists(cells, first.split, known) {
		reading = "one name"
		r.keepFirstColumnWhole()
	}
	if len(unclear) > 0 {
		const hint = "write split: {%[1]s: %[3]q} for one name, or split: {%[2]s: %[3]q, %[1]s: %[3]q} for a list"
		d.warn(unclear[0].at, ambiguousSplit, fmt.Sprintf(hint, second.key, first.key, first.split),
			"%q could be one name or a list, and is read as %s", unclear[0].text, reading)
	}
}

// showsLists reports whether the separator is one that names seldom have, or a part of a cell is a name by itself.
func showsLists(cells []cellName, separator string, known names) bool {
	if strings.ContainsAny(separator, ";|") {
		return true
	}

	isCell := map[string]bool{}
	for _, cell := range cells {
		isCell[cell.text] = true
	}
	isName := func(part string) bool { return isCell[part] || known[part] != nil }
	return slices.ContainsFunc(cells, func(cell cellName) bool {
		return strings.Contains(cell.text, separator) && slices.ContainsFunc(splitCell(cell.text, separator), isName)
	})
}

// keepFirstColumnWhole changes a copy of the entry, which itself stays what the policy says.
func (r *reading) keepFirstColumnWhole() {
	entry := *r.tableEntry
	entry.sides = slices.Clone(entry.sides)
	entry.sides[0].split = ""
	r.tableEntry = &entry
}

// differentCells gives each text of a side once, at its first place.
func (r *reading) differentCells(s side) (cells []cellName) {
	seen := map[string]bool{}
	for _, row := range r.Rows {
		for _, column := range s.columns {
			if cell := row.Cells[column]; !seen[cell] {
				seen[cell] = true
				cells = append(cells, cellName{cell, r.cell(row, column)})
			}
		}
	}
	return cells
}
