package table

import (
	"errors"
	"slices"
	"strings"

	"cidcheck/internal/source"
)

// maxSamples is how many different cells of an unread column are kept.
const maxSamples = 16

// Unread is a column that was not wanted, with enough of it to tell what kind of column it is. Its cells may be
// passwords or salaries, so no message may show them.
type Unread struct {
	Header  string
	Samples []string // its first few different cells that are not empty
	More    bool     // it has other cells too

	position int
}

// unreadColumns lists the columns under a header that are not wanted.
func (h header) unreadColumns() (unread []Unread) {
	wanted := make([]bool, len(h.cells))
	for _, position := range h.positions {
		if position >= 0 {
			wanted[position] = true
		}
	}
	for position, cell := range h.cells {
		if !wanted[position] {
			unread = append(unread, Unread{Header: Name(cell), position: position})
		}
	}
	return unread
}

// sampleUnread notes the cells of a record that are not read. In a worksheet, some may lie beyond the last header.
func (t *Table) sampleUnread(record Row) {
	for position := len(t.headers); position < len(record.Cells); position++ {
		at, listed := slices.BinarySearchFunc(t.Unread, position, func(u Unread, p int) int { return u.position - p })
		if !listed && filled(record.Cells[position]) {
			t.Unread = slices.Insert(t.Unread, at, Unread{position: position})
		}
	}
	for i := range t.Unread {
		t.Unread[i].sample(record)
	}
}

// sample notes the column's cell in a record.
func (u *Unread) sample(record Row) {
	if u.More || u.position >= len(record.Cells) {
		return
	}
	cell := Name(record.Cells[u.position])
	switch {
	case cell == "" || slices.Contains(u.Samples, cell):
	case len(u.Samples) == maxSamples:
		u.More = true
	default:
		u.Samples = append(u.Samples, strings.Clone(cell))
	}
}

// UnreadErrorf describes a fault at the header of an unread column.
func (t *Table) UnreadErrorf(u Unread, format string, args ...any) *source.Diagnostic {
	return t.errorAt(t.Others.Line, u.position, format, args...)
}

// conceal takes the source line out of a message about a row, if that line has cells that are not read.
func (t *Table) conceal(err error) {
	if d, ok := errors.AsType[*source.Diagnostic](err); ok && len(t.Unread) > 0 && d.Line != t.Others.Line {
		d.Source = ""
	}
}
