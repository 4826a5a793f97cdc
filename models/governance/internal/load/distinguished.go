package load

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"cidcheck/models/governance/internal/dn"
)

// shortenDistinguishedNames lets a name such as CN=Clerk,OU=Groups stand for its first value, unless two such names
// differ only beyond it.
func (d *draft) shortenDistinguishedNames() {
	d.refuseDistinguishedLists("user", d.users)
	d.refuseDistinguishedLists("role", d.roles)

	all := []names{d.users, d.roles, d.people.leftOutRoles}
	byValue := map[string][]string{} // by the first value in lower case
	for _, ns := range all {
		for text := range ns {
			if value, _, ok := parseDN(text); ok {
				byValue[strings.ToLower(value)] = append(byValue[strings.ToLower(value)], text)
			}
		}
	}
	if len(byValue) == 0 {
		return
	}

	for _, spellings := range byValue {
		d.settleSpellings(spellings)
	}
	for _, ns := range all {
		ns.rename(func(n *name) string { return cmp.Or(d.people.distinguished[n.text], n.text) })
	}
}

// settleSpellings says what each of the distinguished names with one first value stands for. The name that an import
// gives is final, so the other spellings of it follow.
func (d *draft) settleSpellings(spellings []string) {
	isImported := func(text string) bool {
		return d.users[text] != nil && d.users[text].is(imported) || d.roles[text] != nil && d.roles[text].is(imported)
	}
	slices.Sort(spellings)
	chosen := map[string]string{} // one spelling of each name
	for _, text := range spellings {
		if _, key, _ := parseDN(text); chosen[key] == "" || isImported(text) {
			chosen[key] = text
		}
	}

	for _, text := range spellings {
		_, key, _ := parseDN(text)
		whole := chosen[key]
		value, _, _ := parseDN(whole)
		if len(chosen) == 1 && !isImported(whole) {
			d.people.distinguished[text] = value
		} else {
			d.people.distinguished[text] = whole
			d.doubtShortName(value, text)
		}
	}
}

// doubtShortName warns of a short name that could mean any of several distinguished names, and so stands for none.
func (d *draft) doubtShortName(short, whole string) {
	for _, ns := range []names{d.users, d.roles} {
		if ns[short] != nil && ns[whole] != nil {
			d.warn(ns[short].at, ambiguousShortName, "write the whole distinguished name",
				"%q is taken for a name of its own, since several distinguished names start with it", short)
		}
	}
}

// shortName gives the name for which a text stands, once the distinguished names are shortened.
func (d *draft) shortName(text string) string {
	if short, known := d.people.distinguished[text]; known {
		return short
	}
	if value, _, ok := parseDN(text); ok && d.users[text] == nil && d.roles[text] == nil {
		return value
	}
	return text
}

// furtherName finds where another name follows a distinguished one, as where an export joins the values of memberOf.
// RFC 4514 escapes a semicolon within a name.
var furtherName = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)[^\\];|([^\\]\||dc=[^,=]*[, ])\s*(cn|uid)=`)
})

// refuseDistinguishedLists reports a cell with several distinguished names, which would be read as the first alone.
func (d *draft) refuseDistinguishedLists(kind string, ns names) {
	var lists []*name
	for text, n := range ns {
		if n.at.inTable() && startsAsDN(text) && furtherName().MatchString(text) {
			lists = append(lists, n)
		}
	}
	slices.SortFunc(lists, func(a, b *name) int { return cmp.Compare(a.text, b.text) })

	for _, n := range lists {
		hint := "export them with a semicolon between them, or give each a row of its own"
		if at := strings.IndexAny(n.text, ";|"); at >= 0 {
			hint = fmt.Sprintf("give the table split: {%s: %q}", kind, n.text[at:at+1])
		}
		d.refuse(n.at, listInCell, hint, "%q looks like several %ss in one cell", n.text, kind)
	}
}

func startsAsDN(text string) bool {
	attribute, _, found := strings.Cut(text, "=")
	return found && slices.Contains([]string{"cn", "uid", "ou"}, strings.ToLower(strings.TrimSpace(attribute)))
}

func isDN(text string) bool {
	_, _, ok := parseDN(text)
	return ok
}

// parseDN reads the distinguished name of a person or a group, as RFC 4514 writes it. It returns the first value, and
// a form that the spellings of one name share.
func parseDN(text string) (first, canonical string, ok bool) {
	if !startsAsDN(text) || furtherName().MatchString(text) {
		return "", "", false
	}

	name, ok := dn.Parse(text)
	return name.First, name.Key, ok && name.Depth > 1
}
