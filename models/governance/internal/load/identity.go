package load

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"cidcheck/internal/source"
	"cidcheck/internal/table"
	"cidcheck/internal/yamlfile"
)

// people is what it takes to find the users behind the names in the files.
type people struct {
	identity      identity
	accounts      []pair              // the rows of the table accounts
	owners        map[string]cellName // the user of each of those accounts
	distinguished map[string]string   // the name for which each distinguished name stands

	memberships  []memberships
	leftOutRoles names // roles of user_roles that are known only from rows which do not count

	// The table users lists these in rows that count, and in rows that do not.
	present, absent []string
}

func newPeople() people {
	return people{owners: map[string]cellName{}, distinguished: map[string]string{}, leftOutRoles: names{}}
}

// identity says which differences between names do not make another person.
type identity struct{ ignoreCase, stripDomain, stripZeros bool }

// loosest reduces a name to what all the spellings of one person's name are likely to share.
func loosest(text string) string {
	return identity{stripDomain: true, stripZeros: true}.apply(table.Look(text))
}

func readIdentity(node *yamlfile.Node) identity {
	fields := node.Fields("ignore_case", "strip_domain", "strip_zeros")
	return identity{
		ignoreCase:  fields.Get("ignore_case").Bool(false),
		stripDomain: fields.Get("strip_domain").Bool(false),
		stripZeros:  fields.Get("strip_zeros").Bool(false),
	}
}

// apply never leaves a name empty.
func (id identity) apply(text string) string {
	if id.stripDomain {
		text = cmp.Or(text[strings.LastIndexByte(text, '\\')+1:], text)
		if at := strings.LastIndexByte(text, '@'); at > 0 {
			text = text[:at]
		}
	}
	if id.stripZeros {
		text = cmp.Or(strings.TrimLeft(text, "0"), "0")
	}
	if id.ignoreCase {
		text = strings.ToLower(text)
	}
	return text
}

func (d *draft) readAccounts(e *tableEntry) {
	d.eachPair(e, d.warn, func(_ *reading, p pair) {
		if p.counts && p.second.text != "" {
			d.people.accounts = append(d.people.accounts, p)
		}
	})
}

func (d *draft) readUsers(e *tableEntry) {
	r := d.readTable(e)
	if r == nil {
		return
	}
	before := len(d.people.present)
	d.eachRow(r, func(row table.Row, counts bool) {
		switch user := row.Cells[0]; {
		case !counts:
			d.people.absent = append(d.people.absent, user)
		case user == "":
			d.refuse(r.cell(row, 0), source.Missing, "", "this row has no user")
		default:
			d.people.present = append(d.people.present, user)
			d.users.note(user, listed, r.cell(row, 0))
		}
	})
	if len(d.people.present) == before && !d.failed() {
		d.refuse(at(e.file), emptyTable, "export it again, or check its filters", "no user of %s counts", r.File)
	}
}

// person gives the user to whom a name belongs. It may be used once the files are read.
func (d *draft) person(text string) string {
	text = d.shortName(text)
	if owner, isAccount := d.people.owners[text]; isAccount {
		text = owner.text
	}
	return d.people.identity.apply(text)
}

// identifyUsers makes one user of the names of one person, and drops those who are left out.
func (d *draft) identifyUsers() {
	d.findOwners()
	d.dropAbsentUsers()
	d.doubtSplitUsers()
	d.users.rename(func(n *name) string { return d.person(n.text) })
}

func (d *draft) findOwners() {
	owners, same := d.people.owners, d.people.identity.apply
	for _, p := range d.people.accounts {
		account, user := d.shortName(p.first.text), cellName{d.shortName(p.second.text), p.second.at}
		if earlier, taken := owners[account]; taken && same(earlier.text) != same(user.text) {
			d.refuse(user.at, source.Duplicate, "give the roles of a shared account to each of its users instead",
				"the account %q belongs to %q already, on line %d", account, earlier.text, earlier.at.line)
		}
		owners[account] = user
	}

	for _, p := range d.people.accounts {
		user := d.shortName(p.second.text)
		if next, isAccount := owners[user]; isAccount && same(next.text) != same(user) {
			d.warn(p.second.at, splitIdentity, "name the same user in both rows, if they are one person",
				"the user %q is also listed as an account of %q", user, next.text)
		}
	}
}

// dropAbsentUsers leaves out whom the table users lists only in rows that do not count. Where that is one account of a
// person who has others, the others stay.
func (d *draft) dropAbsentUsers() {
	if len(d.people.absent) == 0 {
		return
	}

	// Another domain makes another account, but another case or more zeros only spell the same one differently.
	spelling := d.people.identity
	spelling.stripDomain = false

	presentNames, presentPeople := map[string]bool{}, map[string]bool{}
	for _, text := range d.people.present {
		presentNames[spelling.apply(d.shortName(text))] = true
		presentPeople[d.person(text)] = true
	}
	absentNames, absentPeople := map[string]bool{}, map[string]bool{}
	for _, text := range d.people.absent {
		short, person := d.shortName(text), d.person(text)
		absentNames[short] = !presentNames[spelling.apply(short)]
		if person == d.people.identity.apply(short) && !presentPeople[person] {
			absentPeople[person] = true
		}
	}

	isAbsent := func(text string, _ *name) bool { return absentNames[text] || absentPeople[d.person(text)] }
	maps.DeleteFunc(d.users, isAbsent)
	d.assigned = slices.DeleteFunc(d.assigned, func(l link) bool { return d.users[l.from.final().text] == nil })
}

// doubtSplitUsers warns of names that look like one person's, and that the policy leaves to different users. Users
// that differ in nothing but case are refused later.
func (d *draft) doubtSplitUsers() {
	seen := make(map[string]string, len(d.users))
	for _, account := range slices.Sorted(maps.Keys(d.people.owners)) {
		seen[loosest(account)] = account
	}
	for _, p := range d.people.accounts {
		seen[loosest(p.second.text)] = p.second.text
	}

	for _, user := range d.users.sorted() {
		if _, isAccount := d.people.owners[user.text]; isAccount {
			continue
		}
		key := loosest(user.text)
		other, found := seen[key]
		if !found {
			seen[key] = user.text
			continue
		}
		bothDeclared := user.is(declared) && d.users[other] != nil && d.users[other].is(declared)
		if !bothDeclared && !strings.EqualFold(d.person(other), d.person(user.text)) {
			d.warn(user.at, splitIdentity,
				"if they are one person, set strip_domain or strip_zeros under identity, or list both in the table "+
					"accounts\nif they are two, list both under users",
				"%q and %q count as two users", other, user.text)
		}
	}
}
