package table

// Above gives the rows above the header, as if they stood below it. They are titles, unless someone has sorted a sheet
// together with its header, and only the caller can tell a title from data. A row that cannot be read is left out.
func (t *Table) Above() (rows []Row) {
	h := header{sheet: t.sheet, cells: t.headers, positions: t.positions, columns: make([]Column, len(t.positions))}
	for record, err := range t.sheet.records() {
		if record.Line == 0 || record.Line >= t.Others.Line {
			break
		}
		if err != nil || t.sheet.isBlank(record) {
			continue
		}
		if row, err := h.pick(record); err == nil {
			rows = append(rows, row)
		}
	}
	return rows
}
