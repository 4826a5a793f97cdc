package load

import (
	"slices"
	"strings"
	"unicode/utf8"

	"cidcheck/internal/source"
	"cidcheck/internal/table"
)

// This file reads every layout of a table of links as pairs of names.

// cellName is one name in a table, and its place.
type cellName struct {
	text string
	at   mention
}

// pair is two names that a row links. The second is empty where the row only names the first.
type pair struct {
	first, second cellName
	row           table.Row
	counts        bool // the filters keep the row
}

// severity is d.refuse or d.warn.
type severity func(at mention, code source.Code, hint, format string, args ...any)

// eachPair reads a table and visits its pairs. A failed export must not pass for a clean organisation, so a table in
// which no link counts is reported.
func (d *draft) eachPair(e *tableEntry, ifEmpty severity, visit func(*reading, pair)) {
	r := d.readTable(e)
	if r == nil || d.refuseTransposed(r) {
		return
	}

	d.settleSplit(r)

	links, counted := 0, 0
	var sides [2][]cellName
	d.eachRow(r, func(row table.Row, counts bool) {
		if !d.namesInRow(r, row, counts, &sides) {
			return
		}
		for _, first := range sides[0] {
			if len(sides[1]) == 0 {
				visit(r, pair{first: first, row: row, counts: counts})
			}
			for _, second := range sides[1] {
				visit(r, pair{first, second, row, counts})
				links++
				if counts {
					counted++
				}
			}
		}
	})

	switch {
	case counted > 0 || d.failed():
	case links > 0:
		ifEmpty(at(e.file), emptyTable, "check its where, unless and validity dates, and --date",
			"every row of %s is left out", r.File)
	default:
		ifEmpty(at(e.file), emptyTable, "export it again, or take it out of the policy",
			"no row of %s has both a %s and a %s", r.File, e.sides[0].key, e.sides[1].key)
	}
}

// refuseTransposed reports a matrix whose labels are headed as the names of its columns should be. Read the wrong way
// round, it would give nobody any role.
func (d *draft) refuseTransposed(r *reading) bool {
	if !r.matrix || r.options.Get("rows") != nil {
		return false
	}
	other := r.sides[1].key
	isHeader := func(usual string) bool { return table.Key(usual) == table.Key(r.Header(0)) }
	transposed := r.options.Get(r.sides[0].key) == nil && slices.ContainsFunc(usualColumn(other).Names, isHeader)
	if transposed {
		d.refuse(mention{r.input, r.Others.Line, 0}, source.Missing, "give the table rows: "+other,
			"each row of this matrix seems to be a %s, not a %s", other, r.sides[0].key)
	}
	return transposed
}

// namesInRow fills in the names of both sides, and reports whether the row can be used.
func (d *draft) namesInRow(r *reading, row table.Row, counts bool, sides *[2][]cellName) bool {
	for i := range sides {
		sides[i] = r.appendNames(sides[i][:0], row, r.sides[i])
	}
	needed := 0
	if r.matrix {
		needed = r.labels
		sides[1-needed] = d.appendMarked(sides[1-needed], r, row, counts)
	}

	if len(sides[needed]) > 0 {
		return true
	}
	// A group without members, in a table with one row for each group, is no gap.
	listsMembers := !r.matrix && r.sides[0].split != "" && r.Before(r.sides[1].columns[0], 0) && len(sides[1]) > 0
	if counts && !listsMembers {
		d.refuse(r.cell(row, 0), source.Missing,
			"fill in every row, or give the table fill_down: true to repeat the cell above",
			"this row has no %s", r.sides[needed].key)
	}
	return false
}

// appendNames appends the names that a row has on one side. Several columns of a permission are the parts of its
// name; several of any other kind each hold a name.
func (r *reading) appendNames(all []cellName, row table.Row, s side) []cellName {
	if s.key == "permission" && len(s.columns) > 1 {
		for _, text := range joinedNames(row, s) {
			all = append(all, cellName{text, r.cell(row, s.columns[0])})
		}
		return all
	}

	for _, column := range s.columns {
		if cell := row.Cells[column]; s.split == "" && cell != "" {
			all = append(all, cellName{cell, r.cell(row, column)})
			continue
		}
		for _, text := range splitCell(row.Cells[column], s.split) {
			all = append(all, cellName{text, r.cell(row, column)})
		}
	}
	return all
}

// joinedNames joins the cells with colons. Only the last is split, as in "invoice" and "read, write".
func joinedNames(row table.Row, s side) (joined []string) {
	last := len(s.columns) - 1
	prefix := joinedPrefix(row, s)
	for _, text := range splitCell(row.Cells[s.columns[last]], s.split) {
		joined = append(joined, prefix+text)
	}
	if joined == nil && len(prefix) > last {
		return []string{prefix}
	}
	return joined
}

// joinedPrefix is all but the last part of a permission's name.
func joinedPrefix(row table.Row, s side) (prefix string) {
	for _, column := range s.columns[:len(s.columns)-1] {
		prefix += row.Cells[column] + ":"
	}
	return prefix
}

// splitCell gives the names in a cell.
func splitCell(cell, separator string) []string {
	all := []string{cell}
	if separator != "" {
		all = strings.Split(cell, separator)
	}
	for i := range all {
		all[i] = table.Name(all[i])
	}
	return slices.DeleteFunc(all, func(name string) bool { return name == "" })
}

// appendMarked appends the headers of the columns in which a row of a matrix has a mark.
func (d *draft) appendMarked(all []cellName, r *reading, row table.Row, counts bool) []cellName {
	for column := len(r.wanted); column < r.Columns(); column++ {
		if row.Cells[column] != "" && counts && d.isMarked(r, row, column) {
			all = append(all, cellName{r.Header(column), r.cell(row, column)})
		}
	}
	return all
}

// isMarked refuses a cell that is neither a mark nor a blank.
func (d *draft) isMarked(r *reading, row table.Row, column int) bool {
	cell := row.Cells[column]
	yes, known := r.marks.grants(cell)
	if known || d.messages.Full() {
		return yes
	}

	// The column may not be meant to be read at all, so a cell that is longer than a mark is not shown.
	const longestMark = 3
	what := "this cell"
	if utf8.RuneCountInString(cell) <= longestMark {
		what = `"` + cell + `"`
	}
	fault := r.Errorf(row.Line, column, "%s under %q is neither a mark nor a blank", what, r.Header(column))
	fault.Source = ""
	d.messages.Add(fault.WithCode(unknownMark).WithHint(
		"list the cells that grant under marks, or this one under blanks, or the column under ignore"))
	return false
}
