package load

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// A cell such as "amsel; birke" would hide both users if it were taken for one name. But single names have such signs
// too, as "Doe, Jane" and "auth0|4711" do. This file tells the two apart in the tables that are not split.

// checkUserCells refuses the cells that list users, and has one doubt for each table with cells that may.
func (d *draft) checkUserCells() {
	var cells []*name
	for _, user := range d.users {
		if user.at.inTable() && strings.ContainsAny(user.text, ",;|") && !startsAsDN(user.text) {
			cells = append(cells, user)
		}
	}
	slices.SortFunc(cells, func(a, b *name) int { return cmp.Compare(a.text, b.text) })

	earlier, doubted := map[string]listing{}, map[*input]bool{}
	for _, cell := range cells {
		separator, isList := d.userSeparator(cell, earlier)
		switch {
		case isList:
			d.refuseSeveral(cell, "user", "users", separator)
		case separator != "" && !doubted[cell.at.in]:
			doubted[cell.at.in] = true
			d.warn(cell.at, ambiguousSplit, fmt.Sprintf("if it is a list, give the table split: {user: %q}", separator),
				"%q could be one name or a list, and is read as one name", cell.text)
		}
	}
}

// listing is where a part of a cell stands.
type listing struct {
	cell     *name
	position int
}

// userSeparator gives the sign at which a cell may be a list of users, or "", and reports whether it surely is one.
// It adds the cell's parts to those of the earlier cells.
//
// A part that is a user shows a list. One that another cell has too shows less: "Doe, Jane, Dr." shares its title with
// others, and "ann|Bern" its branch. Only a semicolon, or a part that changes its place between bars, settles that.
func (d *draft) userSeparator(cell *name, earlier map[string]listing) (separator string, isList bool) {
	isUser := func(part string) bool { return d.users[part] != nil }
	if provider, id, ok := cutProvider(cell.text); ok && !isUser(provider) {
		if isUser(id) {
			return "|", false
		}
		return "", false
	}
	if sign := listSeparator(cell.text, isUser); sign != "" {
		return sign, true
	}

	for _, sign := range []string{";", "|", ","} {
		if !strings.Contains(cell.text, sign) {
			continue
		}
		parts := splitCell(cell.text, sign)
		isSurnameFirst := sign == "," && len(parts) <= 2
		for position, part := range parts {
			other, shared := earlier[part]
			earlier[part] = listing{cell, position}
			if !shared || other.cell == cell || isSurnameFirst {
				continue
			}
			if sign == ";" || sign == "|" && other.position != position {
				return sign, true
			}
			separator = sign
		}
	}
	return separator, false
}

// identifier matches a number, a name with its domain, or a long key such as a UUID.
var identifier = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\d+$|[@\\]|^[\w-]{20,}$`)
})

// cutProvider takes apart a name such as auth0|4711 or samlp|bank|ann@bank.example, in which an identity provider
// stands before its identifier for a user. The members of a list would all be of one form.
func cutProvider(text string) (provider, id string, ok bool) {
	parts := strings.Split(text, "|")
	last := len(parts) - 1
	isList := slices.ContainsFunc(parts[:last], identifier().MatchString) || strings.ContainsAny(text, ",; ")
	return parts[0], parts[last], last > 0 && !isList && identifier().MatchString(parts[last])
}

// checkAccountCells refuses a cell of the table accounts that lists users. Taken for one name, it would join nobody.
func (d *draft) checkAccountCells() {
	isUser := func(part string) bool { return d.users[part] != nil }
	for _, p := range d.people.accounts {
		account := p.first
		if separator := listSeparator(account.text, isUser); separator != "" && !isUser(account.text) {
			d.refuse(account.at, listInCell, fmt.Sprintf("give the table split: {account: %q}", separator),
				"%q looks like several accounts in one cell", account.text)
		}
	}
}
