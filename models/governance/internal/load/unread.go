package load

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"cidcheck/internal/source"
	"cidcheck/internal/table"
)

// This file looks at the columns that no key reads. One that could hide a finding is refused, and one that could only
// add a false finding gets a warning. No message shows a cell of such a column.

func (d *draft) checkUnreadColumns() {
	read := map[[2]string]bool{} // by file and header: the policy may list a file twice, for different columns
	for _, r := range d.readings {
		for column := range r.Columns() {
			if r.Has(column) {
				read[[2]string{r.File, r.Header(column)}] = true
			}
		}
	}

	for _, r := range d.readings {
		for _, u := range r.Unread {
			isIt := func(header string) bool { return table.Key(header) == table.Key(u.Header) }
			readElsewhere := read[[2]string{r.File, u.Header}] && r.repeatedSide(u.Header) != nil
			if len(u.Samples) > 0 && !slices.ContainsFunc(r.ignored, isIt) && !readElsewhere {
				d.checkUnread(r, u)
			}
		}
	}
}

func (d *draft) checkUnread(r *reading, u table.Unread) {
	say := func(code source.Code, advice, looksLike string) {
		hint := fmt.Sprintf("%s\nif it does not matter, give the table ignore: [%s]", advice, u.Header)
		message := r.UnreadErrorf(u, "the column %q %s, and is not read", u.Header, looksLike).WithHint(hint)
		if code == hidingColumn {
			d.messages.Add(message.WithCode(code))
		} else if !d.accepts(code, r.input.entry) {
			d.messages.Add(message.AsWarning(code))
		}
	}

	isLinks := slices.Contains(r.kind.options, "layout")
	hasPermissions := slices.Contains(r.kind.columns, "permission")
	dates, marked := holdsDates(u), holdsMarks(u)
	switch repeated := r.repeatedSide(u.Header); {
	case u.Header == "":
		d.checkUnheaded(r, u)
	case isLinks && repeated != nil:
		say(hidingColumn, r.adviceForSeveral(*repeated, u.Header), "looks like one more "+repeated.key)
	case isLinks && marked && d.isRoleOrDuty(u.Header):
		say(hidingColumn, "a cross-tab needs layout: matrix", "has marks under the name of a role or a duty")
	case hasPermissions && !dates && isUpperEnd(u.Header):
		advice := "read it with up_to: " + u.Header
		if !slices.Contains(r.kind.options, "up_to") {
			advice = "the values of a duty are literal, so give each permission a row of its own"
		}
		say(hidingColumn, advice, "looks like the upper end of a range")
	case isLinks && d.holdsMoreNames(r, u):
		say(unreadNames, r.adviceForSeveral(r.sides[1], u.Header), "names a "+r.sides[1].key)
	case dates:
		say(unreadColumn, fmt.Sprintf("if rows expire, read it with valid_from: %s or valid_to: %[1]s", u.Header),
			"holds dates")
	case marked && hasPermissions:
		say(unreadColumn, fmt.Sprintf("read it with where: {%s: VALUE}, with unless, or with flags: [%[1]s]", u.Header),
			"holds yes or no")
	case marked || holdsStates(u):
		say(unreadColumn, fmt.Sprintf("read it with where: {%s: VALUE}, or with unless", u.Header),
			"may say which rows count")
	}
}

// checkUnheaded looks at a column without a header, such as a spreadsheet leaves when it spreads lists over columns.
func (d *draft) checkUnheaded(r *reading, u table.Unread) {
	// A column of numbers may well count the rows.
	isName := func(cell string) bool { return !isNumber(cell) && (d.isRoleOrDuty(cell) || d.users[cell] != nil) }
	switch {
	case r.matrix && holdsMarks(u):
		d.messages.Add(r.UnreadErrorf(u, "this column has marks, but no header").WithCode(hidingColumn))
	case slices.ContainsFunc(u.Samples, isName) && !d.accepts(unreadNames, r.input.entry):
		message := r.UnreadErrorf(u, "this column names users, roles or permissions, but has no header and is not read")
		d.messages.Add(message.AsWarning(unreadNames).WithHint("give it a header, and list that in the policy"))
	}
}

// repeatedSide finds the side whose header this is, but for a number at its end.
func (r *reading) repeatedSide(header string) *side {
	stem := func(text string) string { return strings.TrimRightFunc(table.Key(text), unicode.IsDigit) }
	for i, s := range r.sides {
		for _, column := range s.columns {
			if stem(header) != "" && stem(header) == stem(r.Header(column)) {
				return &r.sides[i]
			}
		}
	}
	return nil
}

func (r *reading) adviceForSeveral(s side, header string) string {
	if s.key == "permission" || len(s.columns) == 0 {
		return fmt.Sprintf("list the file once more, with %s: %s", s.key, header)
	}
	return fmt.Sprintf("list all such columns: %s: [%s, %s]", s.key, r.Header(s.columns[0]), header)
}

func (d *draft) isRoleOrDuty(text string) bool {
	_, isFunction := d.duties.functions[text]
	return isFunction || d.roles[text] != nil || d.items[text] != nil || d.duties.absent[text] != nil
}

// holdsMoreNames recognises a column such as "Secondary Role", of which a cell is a known role or permission.
func (d *draft) holdsMoreNames(r *reading, u table.Unread) bool {
	known := map[string]names{"role": d.roles, "permission": d.items}[r.sides[1].key]
	return strings.HasSuffix(strings.TrimSuffix(table.Key(u.Header), "s"), r.sides[1].key) &&
		slices.ContainsFunc(u.Samples, func(cell string) bool { return known[cell] != nil })
}

func holdsDates(u table.Unread) bool {
	return slices.ContainsFunc(u.Samples, isDate) &&
		!slices.ContainsFunc(u.Samples, func(cell string) bool { return !isDate(cell) && !isOpenEnd(cell) })
}

func holdsMarks(u table.Unread) bool {
	m := usualMarks()
	m.yes = append(m.yes, "y", "t", "j", "ja", "oui", "wahr", "✔", "☑")
	m.no = append(m.no, "n", "f", "nein", "non", "falsch", "null")
	isOther := func(cell string) bool {
		_, known := m.grants(cell)
		return !known
	}
	return !u.More && !slices.ContainsFunc(u.Samples, isOther)
}

// holdsStates recognises a column that has a word for a row which does not count.
func holdsStates(u table.Unread) bool {
	words := strings.Fields(`inactive revoked expired locked disabled deleted removed terminated suspended blocked
		deny denied rejected pending inaktiv gesperrt`)
	isState := func(cell string) bool { return slices.Contains(words, strings.ToLower(cell)) }
	return slices.ContainsFunc(u.Samples, isState)
}

// isUpperEnd recognises High, To, "Permission To", VALUE_TO and ValueTo.
func isUpperEnd(header string) bool {
	words := strings.FieldsFunc(header, func(r rune) bool { return !unicode.IsLetter(r) })
	if len(words) == 0 {
		return false
	}
	isIt := func(word string) bool { return strings.EqualFold(word, "to") || strings.EqualFold(word, "high") }
	last := words[len(words)-1]
	return isIt(last) || strings.HasSuffix(last, "To") || strings.HasSuffix(last, "High") ||
		len(words) == 2 && isIt(words[0]) && strings.EqualFold(last, "value")
}
