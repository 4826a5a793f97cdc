package propose

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"cidcheck/internal/table"
)

// The keys under tables.
const (
	userRoles       = "user_roles"
	rolePermissions = "role_permissions"
	userPermissions = "user_permissions"
	roleHierarchy   = "role_hierarchy"
	users           = "users"
	accounts        = "accounts"
	functions       = "functions"
	separate        = "separate"
	waivers         = "waivers"
)

var tableKinds = []string{
	userRoles, rolePermissions, userPermissions, roleHierarchy, users, accounts, functions, separate, waivers,
}

// link is a kind of table that links two kinds of name.
type link struct {
	kind     string
	from, to meaning
}

var links = []link{
	{userRoles, user, role}, {rolePermissions, role, permission}, {userPermissions, user, permission},
	{roleHierarchy, senior, junior}, {accounts, account, user}, {functions, grouping, permission},
}

// addTables guesses what each table is: by its headers, and then by the names that it shares with the others.
func (p *proposal) addTables(surveys []table.Survey) {
	known := names{}
	var sheets []*sheet
	for _, survey := range surveys {
		s := newSheet(survey)
		s.settleAccounts()
		sheets = append(sheets, s)
		for _, m := range []meaning{user, role, permission} {
			if s.has(m) && !s.has(ruleName) && !s.has(grouping) {
				known.add(m, s.best(m).values)
			}
		}
	}

	for _, s := range sheets {
		if !p.addSheet(s, known) {
			s.borrowMeanings(known)
			if !p.addSheet(s, known) {
				p.passOver(s.name(s.File), "its headers do not say what it holds")
			}
		}
	}

	p.guessIdentity(slices.Sorted(maps.Keys(known[user])))
	if len(p.tables[separate]) == 0 {
		p.addRules(sapRules(), func(n need) bool { return known[permission][n.name] })
	}
}

// settleAccounts takes a column of accounts for the users, unless the table only says whose they are.
func (s *sheet) settleAccounts() {
	if c := s.best(account); c != nil && (!s.has(user) || s.has(role) || s.has(permission)) {
		c.meaning = user
		c.rank = 1
	}
}

// borrowMeanings gives meaning to the columns whose cells are names that other tables have. If that leaves one of two
// columns, it is what such names are usually linked to.
func (s *sheet) borrowMeanings(known names) {
	for _, c := range s.unused(meaningIs(unknown)) {
		if m := known.meaningOf(c.values); !s.has(m) {
			c.meaning = m
		}
	}

	if left := s.unused(meaningIs(unknown)); len(s.columns) == 2 && len(left) == 1 && s.has(role) {
		left[0].meaning = permission
		if len(known[user]) == 0 && left[0] == s.columns[0] {
			left[0].meaning = user
		}
	}
}

func (s *sheet) name(path string) string {
	if s.Sheet == "" {
		return path
	}
	return path + "#" + s.Sheet
}

// addSheet adds a table under each key that it serves, and reports whether there is one.
func (p *proposal) addSheet(s *sheet, known names) (added bool) {
	add := func(kind string, describe func(*entry)) {
		for _, c := range s.columns {
			c.used = false
		}
		var e entry
		e.set("file", s.name(p.relative(s.File)))
		describe(&e)
		p.tables[kind] = append(p.tables[kind], e)
		p.note("%s: %s", s.name(s.File), kind)
		p.noteGuesses(e)
		added = true
	}

	switch crossed, isCrossTab := s.asCrossTab(known); {
	case len(s.unused(meaningIs(duty))) > 1:
		add(separate, s.describeRules)
	case s.has(ruleName) && s.has(user):
		add(waivers, func(*entry) {})
	case isCrossTab:
		add(crossed.kind, func(e *entry) { s.describeCrossTab(e, crossed) })
	default:
		for _, l := range links {
			if s.serves(l) {
				add(l.kind, func(e *entry) { p.describeLinks(e, s, l) })
			}
		}
	}

	isFilter := func(c *column) bool { return c.meaning.isFilter() }
	if !added && s.has(user) && slices.ContainsFunc(s.columns, isFilter) {
		add(users, func(e *entry) {
			s.describeNames(e, user)
			s.describeFilters(e)
		})
	}
	return added
}

// serves reports whether the table has the two columns of a link. Where a row has a role, its permission is the role's.
func (s *sheet) serves(l link) bool {
	if l.kind == userPermissions && s.has(role) || l.kind == functions && (s.has(role) || s.has(user)) {
		return false
	}
	return s.has(l.from) && s.has(l.to)
}

func (s *sheet) describeRules(e *entry) {
	for _, c := range s.columns {
		if table.Key(c.Header) == "name" {
			return
		}
	}
	if first := s.columns[0]; first.meaning != duty {
		e.set("name", first.Header)
		e.guess("name: the first column names the rule")
	}
}

// guessIdentity looks for users that seem to be one person. Names that differ only in case are refused unless they are
// merged. Any others are only offered.
func (p *proposal) guessIdentity(names []string) {
	withoutDomain := func(name string) string {
		name, _, _ = strings.Cut(name[strings.LastIndexByte(name, '\\')+1:], "@")
		return strings.ToLower(name)
	}
	withoutZeros := func(name string) string { return strings.ToLower(cmp.Or(strings.TrimLeft(name, "0"), name)) }

	var lines []string
	if a, b := twins(names, strings.ToLower, func(a, b string) bool { return a == b }); a != "" {
		lines = append(lines, "  ignore_case: true")
		p.note("identity: names such as %s and %s are taken for one person", a, b)
	}
	hasKey := len(lines) > 0
	for _, offer := range []struct {
		key    string
		reduce func(string) string
	}{{"strip_domain", withoutDomain}, {"strip_zeros", withoutZeros}} {
		if a, b := twins(names, offer.reduce, strings.EqualFold); a != "" {
			lines = append(lines, "  # "+offer.key+": true")
			p.note("identity: if %s and %s are one person, turn on %s", a, b, offer.key)
		}
	}

	switch {
	case hasKey:
		p.identity = append([]string{"# Some users' names differ only in their form.", "identity:"}, lines...)
	case len(lines) > 0:
		p.identity = append([]string{"# Some users' names differ only in their form.", "# identity:"}, lines...)
	}
}

// twins finds two names that are not the same, and are equal once they are reduced.
func twins(names []string, reduce func(string) string, same func(a, b string) bool) (a, b string) {
	first := map[string]string{}
	for _, name := range names {
		reduced := reduce(name)
		if other := first[reduced]; other != "" && !same(other, name) {
			return other, name
		}
		first[reduced] = name
	}
	return "", ""
}
