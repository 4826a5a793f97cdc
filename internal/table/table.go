// Package table reads CSV, TSV and XLSX files as people save them. The caller names the columns it wants; the header
// is found wherever it is, in any case and order, and the rest of the file is passed over. What could be misread is
// refused with its place.
package table

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"iter"
	"os"
	"slices"
	"strings"

	"cidcheck/internal/limits"
	"cidcheck/internal/source"
)

// Column is a column that the caller wants.
type Column struct {
	Names    []string // the headers it may have, best first; messages use the first
	Optional bool
	Lines    bool   // a cell may hold several lines
	Advice   string // what to do if the file lacks it
}

// Table is the wanted columns of a file, without its empty rows. Rows may repeat.
type Table struct {
	File   string
	SHA256 string
	Rows   []Row
	Others Row // the headers of the columns that were not wanted

	positions []int // of each wanted column in the file, or -1
	sheet     sheet
}

// Row holds one cell for each wanted column, cleaned as by Name.
type Row struct {
	Line  int
	Cells []string
}

// sheet is one way to see a file as records: a worksheet, or text under one separator.
type sheet interface {
	name() string
	// records yields each record, whose cells are valid until the next.
	records() iter.Seq2[Row, error]
	// cell gives the value at a position of a record.
	cell(record Row, position int) (string, error)
	errorAt(line, position int, message string) *source.Diagnostic
}

// Has reports whether the file has the wanted column of that index.
func (t *Table) Has(column int) bool { return t.positions[column] >= 0 }

// Errorf describes a fault in a cell. It takes time in proportion to the line number.
func (t *Table) Errorf(line, column int, format string, args ...any) *source.Diagnostic {
	return t.sheet.errorAt(line, max(t.positions[column], 0), fmt.Sprintf(format, args...))
}

// Read reads the columns from a file. A path such as "book.xlsx#Roles" names one sheet of a workbook.
// Its errors are of type *source.Diagnostic.
func Read(path string, columns ...Column) (*Table, error) {
	sheetName := ""
	if at := strings.LastIndexByte(path, '#'); at >= 0 && strings.HasSuffix(strings.ToLower(path[:at]), ".xlsx") {
		if _, err := os.Stat(path); err != nil {
			path, sheetName = path[:at], path[at+1:]
		}
	}
	data, err := source.ReadBytes(path)
	if err != nil {
		return nil, err
	}
	return parse(path, sheetName, data, columns)
}

func parse(path, sheetName string, data []byte, columns []Column) (*Table, error) {
	read := readText
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		read = func(path string, data []byte, columns []Column) (*Table, error) {
			return readWorkbook(path, sheetName, data, columns)
		}
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		fault := fileError(path, "this is an old or password-protected Excel file")
		fault.Hint = "save it as .xlsx without a password, or as CSV"
		return nil, fault
	}
	t, err := read(path, data, columns)
	if err != nil {
		return nil, err
	}
	sum := sha256.Sum256(data)
	t.File, t.SHA256 = path, hex.EncodeToString(sum[:])
	return t, nil
}

func fileError(path, format string, args ...any) *source.Diagnostic {
	return source.Errorf(source.Place{File: path, Line: 1, Column: 1}, format, args...)
}

// readRows reads what is below a header.
func readRows(h header) (*Table, error) {
	if h.repeated >= 0 {
		return nil, h.sheet.errorAt(h.line, h.repeated, fmt.Sprintf("two columns are headed %q", h.cells[h.repeated]))
	}
	t := &Table{positions: h.positions, sheet: h.sheet}
	t.Others.Line = h.line
	for position, cell := range h.cells {
		if filled(cell) && !slices.Contains(h.positions, position) {
			t.Others.Cells = append(t.Others.Cells, Name(cell))
		}
	}
	maxRows := limits.TableRows.Value()
	book, isWorksheet := h.sheet.(*worksheet)
	blankIsEmpty := !isWorksheet || len(book.Uncomputed) == 0
	for record, err := range h.sheet.records() {
		switch {
		case err != nil && (record.Line == 0 || record.Line > h.line):
			return nil, err
		case record.Line <= h.line || blankIsEmpty && !slices.ContainsFunc(record.Cells, filled) || h.isRepeatedBy(record):
			continue
		case len(t.Rows) == maxRows:
			return nil, source.Errorf(h.sheet.errorAt(record.Line, 0, "").Place, "%v", limits.TableRows.Exceeded())
		}
		row, err := h.pick(record)
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(row.Cells, filled) {
			t.Rows = append(t.Rows, row)
		}
	}
	return t, nil
}

func filled(cell string) bool { return cell != "" && Name(cell) != "" }

// pick takes the wanted cells of a record.
func (h header) pick(record Row) (Row, error) {
	text, isText := h.sheet.(*delimited)
	if isText {
		if err := text.checkWidth(record, h); err != nil {
			return Row{}, err
		}
	}
	row := Row{record.Line, make([]string, len(h.positions))}
	for i, position := range h.positions {
		if position < 0 {
			continue
		}
		cell, err := h.sheet.cell(record, position)
		if err != nil {
			return Row{}, err
		}
		row.Cells[i] = Name(cell)
		checked := row.Cells[i]
		if h.columns[i].Lines {
			checked = strings.ReplaceAll(checked, "\n", " ")
		}
		problem, hint := damage(checked)
		if isText && text.file.Garbled(checked) {
			problem, hint = "seems to be in a code page other than Windows-1252", "export the table again as UTF-8"
		}
		if problem != "" {
			fault := h.sheet.errorAt(record.Line, position, fmt.Sprintf("%.60q %s", row.Cells[i], problem))
			fault.Hint = hint
			return Row{}, fault
		}
	}
	return row, nil
}
