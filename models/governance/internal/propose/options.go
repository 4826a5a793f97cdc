package propose

import (
	"slices"
	"strings"

	"cidcheck/internal/table"
)

// describeLinks writes the keys of a table that has a row for each link.
func (p *proposal) describeLinks(e *entry, s *sheet, l link) {
	from, to := s.describeNames(e, l.from), s.describeNames(e, l.to)
	if l.kind == accounts || l.kind == functions {
		return
	}

	var split entry
	for _, side := range []struct {
		meaning meaning
		columns []*column
	}{{l.from, from}, {l.to, to}} {
		if separator := separatorOf(side.columns); separator != "" {
			split.set(string(side.meaning), separator)
			e.guess("split: %q separates several names under %s", separator, side.columns[0].Header)
		}
	}
	if len(split.pairs) > 0 {
		e.nest("split", split)
	} else if len(from) == 1 && from[0] == s.columns[0] && hasGaps(from[0]) {
		e.pairs = append(e.pairs, "fill_down: true")
		e.guess("fill_down: an empty %s repeats the one above", from[0].Header)
	}
	s.describeFilters(e)

	switch l.to {
	case permission:
		s.describePermissions(e)
	case role:
		for _, name := range to[0].values {
			p.addExample(rolePrefix + name)
		}
	}
}

// describeNames gives a key its column, with those that repeat that header with a number, as "Role 2" does.
func (s *sheet) describeNames(e *entry, m meaning) []*column {
	best := s.best(m)
	stem := withoutNumber(table.Key(best.Header))
	columns := s.unused(func(c *column) bool {
		return c == best || (m == user || m == role) && withoutNumber(table.Key(c.Header)) == stem
	})

	headers := use(columns...)
	if len(headers) > 1 || table.Key(best.Header) != string(m) {
		e.set(string(m), headers...)
		e.guess("%s: read from %s", m, strings.Join(headers, ", "))
	}
	return columns
}

func hasGaps(c *column) bool {
	return len(c.Cells) > 0 && c.Cells[0] != "" && slices.Contains(c.Cells, "")
}

// separatorOf finds what separates the names in a cell. A comma may also be part of a name, as in "Amsel, Anna" and in
// a distinguished name, so it counts only where a part is elsewhere a whole cell, or the header is a plural.
func separatorOf(columns []*column) string {
	for _, separator := range []string{"\n", ";", "|"} {
		for _, c := range columns {
			if !c.all(func(cell string) bool { return !strings.Contains(cell, separator) }) {
				return separator
			}
		}
	}

	found := ""
	for _, c := range columns {
		whole := names{}
		whole.add(c.meaning, c.values)
		isPlural := strings.HasSuffix(table.Key(c.Header), "s")
		isList := func(cell string) bool {
			parts := strings.Split(cell, ",")
			isWhole := func(part string) bool { return whole[c.meaning][strings.TrimSpace(part)] }
			return len(parts) > 1 && !strings.Contains(cell, "=") && (isPlural || slices.ContainsFunc(parts, isWhole))
		}

		if slices.ContainsFunc(c.values, isList) {
			found = ","
		} else if slices.ContainsFunc(c.values, func(cell string) bool { return strings.Contains(cell, ",") }) {
			return "" // split would cut this column's names too
		}
	}
	return found
}

// describeFilters writes the dates and filters. A filter names the values that surely end a row, so that one of unknown
// meaning keeps it, and can hide nothing.
func (s *sheet) describeFilters(e *entry) {
	for _, m := range []meaning{start, end} {
		if c := s.best(m); c != nil {
			e.set(string(m), use(c)...)
			e.guess("%s: the column %s limits the days on which a row counts", m, c.Header)
		}
	}

	var where, unless entry
	for _, c := range s.unused(func(*column) bool { return true }) {
		var ending []string
		switch c.meaning {
		case status:
			ending = c.those(isEnded)
		case excluded:
			ending = c.those(isYes)
		case counts:
			ending = c.those(isNo)
		}

		if len(ending) > 0 {
			unless.set(use(c)[0], ending...)
			e.guess("unless: a row does not count if %s is %s", c.Header, strings.Join(ending, " or "))
		} else if c.meaning == counts && len(c.values) > 0 {
			where.set(use(c)[0], c.those(isYes)...)
			e.guess("where: a row counts only if %s is set", c.Header)
		}
	}
	e.nest("where", where)
	e.nest("unless", unless)
}

func (s *sheet) describePermissions(e *entry) {
	if c := s.best(upperEnd); c != nil {
		e.set(string(upperEnd), use(c)...)
		e.guess("up_to: %s is the upper end of a range", c.Header)
	}

	// A second column that could name the permission, such as Action beside Resource, says what is done to it.
	qualifies := func(c *column) bool { return c.meaning == qualifier || c.meaning == permission && !c.all(isYesOrNo) }
	if fields := use(s.unused(qualifies)...); len(fields) > 0 {
		e.pairs = append(e.pairs, "fields: "+list(fields))
		e.guess("fields: a rule may ask for a value of %s", strings.Join(fields, ", "))
	}

	isSetOrNot := func(cell string) bool { return isMark(cell) || isBlank(cell) }
	isFlag := func(c *column) bool { return c.meaning == unknown && len(c.values) > 0 && c.all(isSetOrNot) }
	if flags := s.unused(isFlag); len(flags) > 1 { // a single one may as well mean that the row does not count
		e.pairs = append(e.pairs, "flags: "+list(use(flags...)))
		e.guess("flags: each of these columns grants PERMISSION:COLUMN where it is set")
	}
}

// crossTab is how a table with a column for each name is read.
type crossTab struct {
	link
	label   *column
	rows    meaning
	crossed []*column
}

// asCrossTab recognises a table with one column of names, and columns of marks that are headed by other names.
func (s *sheet) asCrossTab(known names) (c crossTab, ok bool) {
	var labels []*column
	var headers []string
	for _, each := range s.columns {
		switch isState := each.meaning == counts || each.meaning == excluded; {
		case each.all(isMarkLike) && each.Header != "" && !isState && each != s.columns[0]:
			c.crossed = append(c.crossed, each)
			headers = append(headers, each.Header)
		case each.meaning == user || each.meaning == role || each.meaning == permission:
			labels = append(labels, each)
		}
	}
	isMarked := func(each *column) bool { return slices.ContainsFunc(each.values, isYes) }
	across := known.meaningOf(headers)
	differs := func(each *column) bool { return each.meaning != labels[0].meaning }
	if !slices.ContainsFunc(c.crossed, isMarked) || len(headers) < 2 && across == unknown ||
		slices.ContainsFunc(labels, differs) {
		return crossTab{}, false
	}

	c.label = s.columns[0]
	c.rows = known.meaningOf(c.label.values)
	if len(labels) > 0 {
		c.label = s.best(labels[0].meaning)
		c.rows = c.label.meaning
	}
	return c, c.settle(across, known)
}

// settle chooses the kind of a cross-tab from what its rows and its columns are. Either may be unknown.
func (c *crossTab) settle(across meaning, known names) bool {
	if c.rows == unknown {
		c.rows = user
		if across == role && len(known[user]) > 0 {
			c.rows = permission
		}
	}
	if across == unknown || across == c.rows {
		across = role
		if c.rows == role {
			across = permission
		}
	}

	for _, l := range links {
		if l.from == c.rows && l.to == across || l.from == across && l.to == c.rows {
			c.link = l
			return true
		}
	}
	return false
}

func (s *sheet) describeCrossTab(e *entry, c crossTab) {
	across := c.to
	e.set("layout", "matrix")
	if c.rows != c.from {
		across = c.from
		e.set("rows", string(c.rows))
	}
	e.guess("layout: a cross-tab, with a row for each %s and a column for each %s", c.rows, across)
	if c.label != s.columns[0] {
		e.set(string(c.rows), c.label.Header)
	}
	use(c.label)
	use(c.crossed...)

	var cells column
	for _, each := range c.crossed {
		cells.values = append(cells.values, each.values...)
	}
	if odd := cells.those(func(cell string) bool { return !isMark(cell) && !isNo(cell) }); len(odd) > 0 {
		e.pairs = append(e.pairs, "marks: "+list(cells.those(func(cell string) bool { return !isNo(cell) })))
		e.guess("marks: %s is taken to grant; list under blanks what does not", strings.Join(odd, ", "))
	}
	if slices.ContainsFunc(cells.values, isOtherNo) {
		e.pairs = append(e.pairs, "blanks: "+list(cells.those(isNo)))
	}

	s.describeFilters(e)
	if others := use(s.unused(func(*column) bool { return true })...); len(others) > 0 {
		e.pairs = append(e.pairs, "ignore: "+list(others))
		e.guess("ignore: these columns hold no marks")
	}
}
