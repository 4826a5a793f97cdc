package bind

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"cidcheck/alloy"
	"cidcheck/internal/source"
	"cidcheck/internal/table"
)

// ageTag stands above a field of Int whose cells are dates. The model sees the days from each date to Binding.Day,
// which are small numbers whatever the year.
const ageTag = "@age"

func isAge(field *alloy.Field) bool {
	return slices.Equal(field.Columns[len(field.Columns)-1], []string{"Int"}) && hasTag(field.Doc, ageTag)
}

// datesToAges replaces each date in a column of a table by its age in days. A date after the day has a negative age.
func (r *reader) datesToAges(t *modelTable, column int) {
	r.Dated = true
	for _, p := range t.parts {
		order := p.DateOrder(column)
		for _, cells := range p.Rows {
			if cells.Cells[column] != "" {
				cells.Cells[column] = strconv.FormatInt(r.age(row{cells, p}, column, order), 10)
			}
		}
	}
}

// age gives 0 after a fault.
func (r *reader) age(at row, column int, order table.DateOrder) int64 {
	date, err := order.Parse(at.Cells[column])
	if err != nil {
		r.refuse(at, column, "%v", err).WithCode(source.BadValue).WithHint("write year-month-day, such as 2027-06-30")
		return 0
	}

	const secondsInADay = 24 * 60 * 60
	age := (r.Day.Unix() - date.Unix()) / secondsInADay
	if age < math.MinInt16 || age > math.MaxInt16 {
		fault := r.refuse(at, column, "%q is more than 89 years from %s", at.Cells[column], r.Day.Format(time.DateOnly))
		fault.WithCode(source.BadValue).WithHint("if it stands for no date, delete the row")
		return 0
	}
	return age
}

// restoreDates rewords the model's complaint that an atom has two ages, of which the user has written neither.
func (b *Binding) restoreDates(fault *source.Diagnostic, cause *alloy.DataError) {
	field := b.field(cause.Relation)
	if field == nil || !isAge(field) || len(field.Columns) != 2 || cause.Row < 0 || cause.Column != 1 {
		return
	}
	date := func(tuple []string) string {
		age, _ := strconv.Atoi(tuple[1]) // datesToAges has written it.
		return b.Day.AddDate(0, 0, -age).Format(time.DateOnly)
	}

	tuples := b.Data.Fields[field.Name]
	second := tuples[cause.Row]
	first := slices.IndexFunc(tuples[:cause.Row], func(tuple []string) bool { return tuple[0] == second[0] })
	if first >= 0 {
		ages := fmt.Sprintf("%q and %q", tuples[first][1], second[1])
		if strings.Contains(fault.Message, ages) {
			fault.Message = strings.Replace(fault.Message, ages, date(tuples[first])+" and "+date(second), 1)
			fault.Hint = "mend the date, or give the rows of each day a name of their own"
		}
	}
}

// dayOf is the start of a moment's calendar day, in UTC like the dates of a table. The zero time stands for today.
func dayOf(moment time.Time) time.Time {
	if moment.IsZero() {
		moment = time.Now()
	}
	year, month, day := moment.Date()
	return time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
}
