package table

import (
	"slices"
	"strings"

	"cidcheck/internal/source"
)

// This file refuses the rows that would be lost or misread because a header stands in the wrong place.

// checkSecondHeader refuses the header of a further export that has the wanted columns in other places.
func (h header) checkSecondHeader(record, row Row) error {
	isFirstCell := func(heading string) bool { return strings.EqualFold(strings.TrimSpace(heading), row.Cells[0]) }
	if row.Cells[0] == "" || !slices.ContainsFunc(h.cells, isFirstCell) {
		return nil
	}

	second := match(h.sheet, record, h.columns)
	if second.found < max(h.found, 2) || slices.Equal(second.positions, h.positions) {
		return nil
	}
	return h.sheet.errorAt(record.Line, 0, "this header has the columns in another order than the first").
		WithCode(source.Syntax).WithHint("save each export as a file of its own")
}

// asRow reads the line just above the header, if it could be a row: it has every name, and is no label with its value,
// such as "Role:, Clerk". Otherwise it gives the zero Row.
func (h header) asRow(record Row) Row {
	row, err := h.pick(record)
	if err != nil {
		return Row{}
	}
	for i, cell := range row.Cells {
		if cell == "" && h.columns[i].holdsNames() || strings.HasSuffix(cell, ":") {
			return Row{}
		}
	}
	return row
}

// checkRowAbove refuses a table that was sorted along with its header. What stands above that is no title if it has a
// name in the same column as a row below.
func (h header) checkRowAbove(above, row Row) error {
	for i, cell := range above.Cells {
		if h.columns[i].holdsNames() && cell == row.Cells[i] && !slices.Equal(above.Cells, row.Cells) {
			return h.sheet.errorAt(above.Line, 0, "this row stands above the header, so it would not be read").
				WithCode(source.Syntax).
				WithHint("move the header to the top or, if this is a title, put an empty line below it")
		}
	}
	return nil
}

// holdsNames tells the columns that a table is about from those that qualify a row, such as its dates.
func (c Column) holdsNames() bool { return !c.Optional && !c.Shared }
