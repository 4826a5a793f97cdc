package table

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"cidcheck/internal/limits"
	"cidcheck/internal/source"
)

// delimited is a text file under one separator.
type delimited struct {
	file      *source.File
	separator rune
}

// readText takes the separator from a "sep=" line, or else the one under which the header reads best.
func readText(path string, data []byte, columns []Column) (*Table, error) {
	file, err := source.Decode(path, data)
	if err != nil {
		return nil, err
	}
	separators := []rune{',', ';', '\t', '|'}
	if strings.HasSuffix(strings.ToLower(path), ".tsv") {
		separators = []rune{'\t', ',', ';', '|'}
	}
	if first := strings.Trim(file.Line(1), `"`); len(first) > 4 && strings.EqualFold(first[:4], "sep=") {
		separator, _ := utf8.DecodeRuneInString(first[4:])
		if separator == '"' || separator == utf8.RuneError {
			return nil, file.ErrorfAt(1, 5, "%q cannot separate cells", separator)
		}
		separators = []rune{separator}
	}
	if err := checkSize(file, separators); err != nil {
		return nil, err
	}
	var best header
	for _, separator := range separators {
		h, err := findHeader(&delimited{file, separator}, columns)
		if err != nil {
			return nil, err
		}
		if h.betterThan(best) {
			best = h
		}
	}
	if !best.complete() {
		return nil, best.complaint(path, columns)
	}
	return readRows(best)
}

// checkSize refuses too many rows or columns before any memory is spent on them. It counts the lines that are not
// empty, and leaves room for what may stand above the first row.
func checkSize(file *source.File, separators []rune) error {
	maxRows, maxColumns := limits.TableRows.Value(), limits.TableColumns.Value()
	number, rows := 0, -headerDepth
	for line := range strings.Lines(file.Text) {
		if number++; strings.Trim(line, ",;|\t \n") != "" {
			rows++
		}
		if rows > maxRows {
			return file.ErrorfAt(number, 1, "%v", limits.TableRows.Exceeded())
		}
		tooWide := func(separator rune) bool { return strings.Count(line, string(separator)) >= maxColumns }
		if len(line) >= maxColumns && slices.ContainsFunc(separators, tooWide) {
			return source.Errorf(source.Place{File: file.Name, Line: number, Column: 1}, "%v", limits.TableColumns.Exceeded())
		}
	}
	return nil
}

func (d *delimited) name() string { return d.file.Name }

func (d *delimited) reader(text string, lazy bool) *csv.Reader {
	r := csv.NewReader(strings.NewReader(text))
	r.Comma, r.LazyQuotes, r.FieldsPerRecord, r.ReuseRecord = d.separator, lazy, -1, true
	r.TrimLeadingSpace = d.separator != '\t' && d.separator != ' '
	return r
}

// records accepts a quotation mark inside a bare cell, but never one left open: that would swallow rows.
func (d *delimited) records() iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		r := d.reader(d.file.Text, false)
		for {
			start := r.InputOffset()
			cells, err := r.Read()
			if errors.Is(err, io.EOF) {
				return
			}
			record := Row{Cells: cells}
			if bad, ok := errors.AsType[*csv.ParseError](err); ok {
				record.Line = bad.StartLine
				if errors.Is(err, csv.ErrBareQuote) {
					record.Cells, err = d.reader(d.file.Text[start:r.InputOffset()], true).Read()
				}
				if err != nil {
					fault := d.file.ErrorfAt(bad.StartLine, 1, "a quoted cell in this row does not end properly")
					fault.Hint = `close the quotes just before the separator, and write a quotation mark inside them as ""`
					err = fault
				}
			} else if err == nil {
				record.Line, _ = r.FieldPos(0)
			}
			if !yield(record, err) {
				return
			}
		}
	}
}

// checkWidth refuses a row whose cells may have slipped under the wrong headers.
func (d *delimited) checkWidth(record Row, h header) error {
	width := len(h.cells)
	if len(record.Cells) > width && slices.ContainsFunc(record.Cells[width:], filled) {
		fault := d.errorAt(record.Line, width, fmt.Sprintf("this row has %d cells, and the header has %d", len(record.Cells), width))
		fault.Hint = fmt.Sprintf("put quotes around a value that holds %q", d.separator)
		return fault
	}
	if last := slices.Max(h.positions); len(record.Cells) <= last {
		fault := d.errorAt(record.Line, 0, fmt.Sprintf("this row ends before the column %q", Name(h.cells[last])))
		fault.Hint = fmt.Sprintf("separate its cells with %q, or remove the row if it is not data", d.separator)
		return fault
	}
	return nil
}

// cell undoes ="007", the form in which exports keep Excel from dropping zeros.
func (d *delimited) cell(record Row, position int) (string, error) {
	cell := record.Cells[position]
	if len(cell) > 2 && strings.HasPrefix(cell, `="`) && strings.Count(cell, `"`) == 2 && strings.HasSuffix(cell, `"`) {
		return cell[2 : len(cell)-1], nil
	}
	return cell, nil
}

func (d *delimited) errorAt(line, position int, message string) *source.Diagnostic {
	text, column := d.file.Line(line), 1
	r := d.reader(text, true)
	if cells, err := r.Read(); err == nil && position < len(cells) {
		_, offset := r.FieldPos(position)
		column = utf8.RuneCountInString(text[:min(offset-1, len(text))]) + 1
	}
	return d.file.ErrorfAt(line, column, "%s", message)
}
