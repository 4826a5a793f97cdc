package table

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"cidcheck/internal/limits"
	"cidcheck/internal/source"
)

// readRows reads what is below a header.
func readRows(path string, data []byte, h header) (*Table, error) {
	return visitRows(path, data, h, func(t *Table, row Row) error {
		t.Rows = append(t.Rows, row)
		return nil
	})
}

// visitRows passes on each row below a header.
func visitRows(path string, data []byte, h header, visit func(*Table, Row) error) (*Table, error) {
	if h.repeated >= 0 {
		message := fmt.Sprintf("two columns are headed %q", h.cells[h.repeated])
		return nil, h.sheet.errorAt(h.line, h.repeated, message).WithCode(source.Duplicate)
	}

	sum := sha256.Sum256(data)
	t := &Table{
		File: path, SHA256: hex.EncodeToString(sum[:]), Others: Row{Line: h.line}, Unread: h.unreadColumns(),
		positions: h.positions, headers: h.cells, sheet: h.sheet,
	}
	for _, other := range t.Unread {
		if other.Header != "" {
			t.Others.Cells = append(t.Others.Cells, other.Header)
		}
	}

	// Growing the rows step by step would take longer than reading them. A short line is no row, or a rare one.
	const shortestRow = 8
	t.Rows = make([]Row, 0, min(bytes.Count(data, []byte("\n")), len(data)/shortestRow, limits.TableRows.Value()))
	if err := t.fill(h, visit); err != nil {
		t.conceal(err)
		return nil, err
	}
	return t, nil
}

func (t *Table) fill(h header, visit func(*Table, Row) error) error {
	maxRows, maxCells := limits.TableRows.Value(), limits.TableCells.Value()
	tooLarge := func(line int, limit limits.Limit) error {
		return source.Errorf(h.sheet.errorAt(line, 0, "").Place, "%v", limit.Exceeded())
	}

	var above Row
	for record, err := range h.sheet.records() {
		switch {
		case err != nil && (record.Line == 0 || record.Line > h.line):
			return err
		case err == nil && record.Line == h.line-1:
			above = h.asRow(record)
			continue
		case record.Line <= h.line || h.sheet.isBlank(record) || h.isRepeatedBy(record):
			continue
		case len(t.Rows) == maxRows:
			return tooLarge(record.Line, limits.TableRows)
		case (len(t.Rows)+1)*len(h.positions) > maxCells:
			return tooLarge(record.Line, limits.TableCells)
		}

		row, err := h.pick(record)
		if err != nil {
			return err
		}
		if err := cmp.Or(h.checkRowAbove(above, row), h.checkSecondHeader(record, row)); err != nil {
			return err
		}
		if slices.ContainsFunc(row.Cells, filled) {
			if err := visit(t, row); err != nil {
				return err
			}
		}
		t.sampleUnread(record)
	}
	return nil
}

func filled(cell string) bool { return cell != "" && Name(cell) != "" }

// pick takes the wanted cells of a record.
func (h header) pick(record Row) (Row, error) {
	if err := h.sheet.checkWidth(record, h); err != nil {
		return Row{}, err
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
		if d := damageOf(checked); d.problem != "" {
			return Row{}, refuseCell(h.sheet, record.Line, position, row.Cells[i], d)
		}
	}
	return row, nil
}

func refuseCell(s sheet, line, position int, text string, d damage) error {
	message := fmt.Sprintf("%.60q %s", text, d.problem)
	return s.errorAt(line, position, message).WithCode(damagedCell).WithHint(d.remedy)
}
