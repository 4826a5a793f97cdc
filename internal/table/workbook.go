package table

import (
	"archive/zip"
	"bytes"
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"cidcheck/internal/limits"
	"cidcheck/internal/source"
)

// worksheet is one sheet of a workbook. Its cells read as Excel shows them, so 7 in the format 000 is 007.
type worksheet struct {
	book        *excelize.File
	features    features
	path, title string
	merged      map[int][]mergedRange // by position, from the top down; nil until a blank cell is met
}

type mergedRange struct {
	firstLine, lastLine int
	value               string
}

// readWorkbook reads the one sheet that has the columns.
func readWorkbook(path, sheetName string, data []byte, columns []Column) (t *Table, err error) {
	defer func() {
		// The library trusts indexes that it reads from the file.
		if cause := recover(); cause != nil {
			t, err = nil, fileError(path, "cannot read the workbook: it is damaged")
		}
	}()
	book, found, err := openWorkbook(path, data)
	if err != nil {
		return nil, err
	}
	defer func() { _ = book.Close() }()
	titles := book.GetSheetList()
	if sheetName != "" {
		at := slices.IndexFunc(titles, func(title string) bool { return strings.EqualFold(title, sheetName) })
		if at < 0 {
			fault := fileError(path, "the workbook has no sheet %q", sheetName)
			fault.Hint = cmp.Or(source.DidYouMean(sheetName, titles), "its sheets are: "+strings.Join(titles, ", "))
			return nil, fault
		}
		titles = titles[at : at+1]
	}
	var best header
	for _, title := range titles {
		h, err := findHeader(&worksheet{book: book, features: found, path: path, title: title}, columns)
		switch {
		case err != nil:
			return nil, err
		case h.complete() && best.complete():
			fault := fileError(path, "the sheets %q and %q both have the columns of this table", best.sheet.name(), title)
			fault.Hint = fmt.Sprintf("keep one of them, or name it: %s#%s", path, title)
			return nil, fault
		case h.betterThan(best):
			best = h
		}
	}
	if !best.complete() {
		return nil, best.complaint(path, columns)
	}
	return readRows(best)
}

// openWorkbook checks the sizes that the archive states, which its reader then enforces.
func openWorkbook(path string, data []byte) (*excelize.File, features, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, features{}, fileError(path, "cannot read the workbook: %v", err)
	}
	limit, unpacked := limits.UnpackedZip.Value(), uint64(0)
	for _, part := range archive.File {
		if unpacked += part.UncompressedSize64; max(unpacked, part.UncompressedSize64) > uint64(limit) {
			return nil, features{}, fileError(path, "%v", limits.UnpackedZip.Exceeded())
		}
	}
	// With both sizes equal the library keeps everything in memory and writes no temporary file.
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: int64(limit), UnzipXMLSizeLimit: int64(limit)})
	if err != nil {
		return nil, features{}, fileError(path, "cannot read the workbook: %v", err)
	}
	found, err := survey(archive)
	if err != nil {
		_ = book.Close()
		return nil, features{}, fileError(path, "cannot read the workbook: %v", err)
	}
	if len(book.GetSheetList()) == 0 {
		_ = book.Close()
		return nil, features{}, fileError(path, "this archive is not an .xlsx workbook; save the table as .xlsx or CSV")
	}
	return book, found, nil
}

func (w *worksheet) name() string { return w.title }

func (w *worksheet) records() iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		fail := func(err error) { yield(Row{}, fileError(w.path, "cannot read the sheet %q: %v", w.title, err)) }
		rows, err := w.book.Rows(w.title)
		if err != nil {
			fail(err)
			return
		}
		defer func() { _ = rows.Close() }()
		// Blank cells before a far column take no bytes in the file, but they do here.
		room := limits.UnpackedZip.Value() / 4
		for line := 1; rows.Next(); line++ {
			cells, err := rows.Columns()
			if room -= len(cells) + 1; room < 0 {
				err = limits.UnpackedZip.Exceeded()
			}
			if err != nil {
				fail(err)
				return
			}
			if !yield(Row{line, cells}, nil) {
				return
			}
		}
		if err := rows.Error(); err != nil {
			fail(err)
		}
	}
}

// cell gives a blank cell the value of the range it is merged into, and a long number all its digits.
func (w *worksheet) cell(record Row, position int) (value string, err error) {
	if position < len(record.Cells) {
		value = record.Cells[position]
	}
	if value == "" && w.features.uncomputed && w.hasFormula(record.Line, position) {
		fault := w.errorAt(record.Line, position, "this formula was saved without its value")
		fault.Hint = "open the workbook in a spreadsheet program, and save it again"
		return "", fault
	}
	if value == "" && w.features.mergedRows {
		value, err = w.mergedValue(record.Line, position)
	} else if isRounded(value) {
		value, err = w.book.GetCellValue(w.title, reference(record.Line, position), excelize.Options{RawCellValue: true})
	}
	if err != nil {
		return "", w.errorAt(record.Line, position, err.Error())
	}
	return value, nil
}

func (w *worksheet) hasFormula(line, position int) bool {
	formula, err := w.book.GetCellFormula(w.title, reference(line, position))
	return formula != "" || err != nil
}

func (w *worksheet) mergedValue(line, position int) (string, error) {
	if w.merged == nil {
		if err := w.loadMerged(); err != nil {
			return "", err
		}
	}
	ranges := w.merged[position]
	at, _ := slices.BinarySearchFunc(ranges, line, func(r mergedRange, line int) int { return cmp.Compare(r.lastLine, line) })
	if at < len(ranges) && ranges[at].firstLine <= line {
		return ranges[at].value, nil
	}
	return "", nil
}

// loadMerged keeps each range under its first column: a value that spans columns belongs to none of the others.
func (w *worksheet) loadMerged() error {
	w.merged = map[int][]mergedRange{}
	ranges, err := w.book.GetMergeCells(w.title)
	if err != nil {
		return err
	}
	for _, r := range ranges {
		column, first, err := excelize.CellNameToCoordinates(r.GetStartAxis())
		if err != nil {
			return err
		}
		_, last, err := excelize.CellNameToCoordinates(r.GetEndAxis())
		if err != nil {
			return err
		}
		w.merged[column-1] = append(w.merged[column-1], mergedRange{first, last, r.GetCellValue()})
	}
	for _, ranges := range w.merged {
		slices.SortFunc(ranges, func(a, b mergedRange) int { return cmp.Compare(a.lastLine, b.lastLine) })
	}
	return nil
}

func (w *worksheet) errorAt(line, position int, message string) *source.Diagnostic {
	return &source.Diagnostic{
		Place:   source.Place{File: w.path, Line: line, Column: position + 1},
		Message: fmt.Sprintf("%s (cell %s of the sheet %q)", message, reference(line, position), w.title),
	}
}

func reference(line, position int) string {
	name, _ := excelize.CoordinatesToCellName(position+1, line) // fails only beyond the last cell of a sheet
	return name
}
