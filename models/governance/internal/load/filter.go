package load

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"cidcheck/internal/source"
	"cidcheck/internal/table"
	"cidcheck/models/governance/internal/export"
)

// filter says which rows of a table count.
type filter struct {
	where, unless []condition
	from, to      int // the columns of validity dates, or -1
	order         table.DateOrder
}

// condition is a column and some different values, in lower case and in order.
type condition struct {
	column int
	values []string
}

func (c condition) metBy(row table.Row) bool {
	cell := row.Cells[c.column]
	return slices.ContainsFunc(c.values, func(value string) bool { return strings.EqualFold(value, cell) })
}

func filterKeys() []string {
	return []string{"where", "unless", "valid_from", "valid_to", "date_order", "ignore"}
}

func (e *tableEntry) readFilter() filter {
	conditions := func(key string) (all []condition) {
		for _, entry := range e.options.Get(key).Entries() {
			values := lowerCaseList(entry.Value)
			if len(values) == 0 {
				entry.Key.Errorf("expected a value for this column").Hint = `write "" for an empty cell`
			}
			slices.Sort(values)
			all = append(all, condition{e.wantAlso(entry.Key), slices.Compact(values)})
		}
		return all
	}

	orders := map[string]table.DateOrder{"day_first": table.DayFirst, "month_first": table.MonthFirst}
	return filter{
		where:  conditions("where"),
		unless: conditions("unless"),
		from:   e.wantAlso(e.options.Get("valid_from")),
		to:     e.wantAlso(e.options.Get("valid_to")),
		order:  orders[e.options.Get("date_order").OneOf("day_first", "month_first")],
	}
}

// eachRow visits the rows of a table, says of each whether it counts, and tallies those that do not. It then lets the
// rows go: mentions keep the table alive, but need only its places.
func (d *draft) eachRow(r *reading, visit func(row table.Row, counts bool)) {
	if r.fillDown {
		r.fillRows()
	}
	for _, c := range r.filter.where {
		d.checkCondition(r, c)
	}
	validity := d.newValidity(r)

	for _, row := range r.Rows {
		if d.messages.Full() {
			break
		}
		cause := export.Filtered
		if r.filter.admits(row) {
			cause = validity.excludes(row)
		}
		if cause != "" {
			d.policy.LeftOut[string(cause)]++
		}
		visit(row, cause == "")
	}
	r.Rows = nil
}

func (f *filter) admits(row table.Row) bool {
	return !slices.ContainsFunc(f.where, func(c condition) bool { return !c.metBy(row) }) &&
		!slices.ContainsFunc(f.unless, func(c condition) bool { return c.metBy(row) })
}

// fillRows repeats the cell above in an empty first cell: that of the table's first column, or of the other if the
// file has that one first. Such a row continues the one above, so it also takes the values that let that one count.
func (r *reading) fillRows() {
	first := []int{0}
	if !r.matrix && r.Before(r.sides[1].columns[0], 0) {
		first = append(first, r.sides[1].columns[0])
	}

	for i := 1; i < len(r.Rows); i++ {
		cells, above := r.Rows[i].Cells, r.Rows[i-1].Cells
		if !slices.ContainsFunc(first, func(column int) bool { return cells[column] == "" }) {
			continue
		}
		for _, column := range first {
			cells[column] = cmp.Or(cells[column], above[column])
		}
		for _, c := range r.filter.where {
			if !c.metBy(r.Rows[i]) {
				cells[c.column] = cmp.Or(cells[c.column], above[c.column])
			}
		}
	}
}

// checkCondition looks for a cell that misses a value under where by a slip, in the policy or in the table. Its row
// would be left out although it counts.
func (d *draft) checkCondition(r *reading, c condition) {
	judged := map[string]bool{}
	for _, row := range r.Rows {
		cell := row.Cells[c.column]
		excluded := func(other condition) bool { return other.metBy(row) }
		if judged[cell] || c.metBy(row) || slices.ContainsFunc(r.filter.unless, excluded) {
			continue
		}
		judged[cell] = true

		nearly := func(value string) bool { return looksLike(cell, value) }
		if at := slices.IndexFunc(c.values, nearly); at >= 0 {
			d.warn(r.cell(row, c.column), unmatchedFilter, "mend one of them, or list this one under where or unless",
				"the rows with %q are left out, and those with %q count", cell, c.values[at])
		}
	}
}

// validity holds the rows of a table against the day of the audit.
type validity struct {
	*draft
	reading *reading
	order   table.DateOrder
	dates   map[string]time.Time // by cell; zero for an open end
}

func (d *draft) newValidity(r *reading) *validity {
	v := &validity{draft: d, reading: r, order: r.filter.order, dates: map[string]time.Time{}}
	var shown []table.DateOrder
	for _, column := range []int{r.filter.from, r.filter.to} {
		if column >= 0 {
			d.policy.Day = d.day
			shown = append(shown, r.DateOrder(column))
		}
	}

	shown = slices.Compact(slices.DeleteFunc(shown, func(order table.DateOrder) bool { return order == 0 }))
	if v.order == 0 && len(shown) == 1 {
		v.order = shown[0]
	}
	return v
}

// excludes says why a row does not count on the day, or gives "".
func (v *validity) excludes(row table.Row) export.Cause {
	return export.Outside(v.day, v.date(row, v.reading.filter.from), v.date(row, v.reading.filter.to))
}

func (v *validity) date(row table.Row, column int) time.Time {
	if column < 0 {
		return time.Time{}
	}
	cell := row.Cells[column]
	date, known := v.dates[cell]
	if known || isOpenEnd(cell) {
		return date
	}

	date, err := v.order.Parse(cell)
	if err != nil {
		date, err = v.eitherWay(cell, err)
	}
	if err != nil {
		at := v.reading.cell(row, column)
		v.refuse(at, source.BadValue, dateHint(cellName{cell, at}), "%v", err)
	}
	v.dates[cell] = date
	return date
}

// eitherWay accepts a date that could be two days if both lie on the same side of the audit's day.
func (v *validity) eitherWay(cell string, refusal error) (time.Time, error) {
	one, err := table.DayFirst.Parse(cell)
	other, otherErr := table.MonthFirst.Parse(cell)
	if err != nil || otherErr != nil || one.Compare(v.day) != other.Compare(v.day) {
		return time.Time{}, refusal
	}
	return one, nil
}

func dateHint(date cellName) string {
	if date.at.inTable() && isDate(date.text) {
		return "give the table date_order: day_first or month_first"
	}
	return "write it as year-month-day, such as 2027-06-30"
}

func isDate(cell string) bool {
	_, err := table.DayFirst.Parse(cell)
	if err != nil {
		_, err = table.MonthFirst.Parse(cell)
	}
	return err == nil
}

// isOpenEnd recognises what systems write for no date: nothing, zeros, or a word for nothing.
func isOpenEnd(cell string) bool {
	words := []string{"null", "n/a", "never"}
	return strings.Trim(cell, "0.-/: ") == "" || slices.Contains(words, strings.ToLower(cell))
}
