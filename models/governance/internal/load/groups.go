package load

import (
	"slices"
	"strings"

	"cidcheck/internal/yamlfile"
)

// memberships is the part of draft.assigned that one table of users and roles gave.
type memberships struct {
	start, end int
	nested     *yamlfile.Node // whether its members may be groups; nil if the policy does not say
}

// nestGroups finds the members that are themselves roles. Each inherits the roles that it is a member of, and is no
// user.
func (d *draft) nestGroups() {
	groups := d.findGroups()
	d.doubtGroups(groups)
	if len(groups) == 0 {
		return
	}

	d.assigned = slices.DeleteFunc(d.assigned, func(l link) bool {
		member := l.from.final()
		if !groups[member] || !l.at.inTable() {
			return false
		}
		d.nested = append(d.nested, link{d.roles.note(member.text, defined, l.at), l.to, l.at})
		return true
	})
	for group := range groups {
		if !group.is(imported) {
			delete(d.users, group.text)
		}
	}
}

func (d *draft) findGroups() map[*name]bool {
	roles := map[*name]bool{} // those of the tables of users and roles
	for _, m := range d.people.memberships {
		for _, l := range d.assigned[m.start:m.end] {
			roles[l.to.final()] = true
		}
	}
	isRole := func(text string) bool { return roles[d.roles[text]] || d.people.leftOutRoles[text] != nil }
	groups := d.importedGroups()
	for text, user := range d.users {
		if user.is(defined) && !user.is(declared) && isRole(text) {
			groups[user] = true
		}
	}
	if len(groups) == 0 {
		return nil
	}

	for _, m := range d.people.memberships {
		for _, l := range d.assigned[m.start:m.end] {
			if member := l.from.final(); groups[member] && d.isPerson(member, l, m) {
				delete(groups, member)
			}
		}
	}
	return groups
}

// importedGroups finds the members that are roles of an import, in the tables that say that they have groups.
func (d *draft) importedGroups() map[*name]bool {
	groups := map[*name]bool{}
	for _, m := range d.people.memberships {
		if !m.nested.Bool(false) {
			continue
		}
		for _, l := range d.assigned[m.start:m.end] {
			member := l.from.final()
			if role := d.roles[member.text]; role != nil && role.is(imported) && !member.is(declared) {
				groups[member] = true
			}
		}
	}
	return groups
}

// isPerson recognises a user who only shares the name of a role. No group is its own member, and a database numbers
// its users and its roles alike.
func (d *draft) isPerson(member *name, l link, m memberships) bool {
	if m.nested != nil {
		return !m.nested.Bool(true)
	}
	if isNumber(member.text) {
		d.warn(l.at.in.entry, numberedGroup, "give the table nested: true if it is a group, and else nested: false",
			"%s has members with the number of a role, and they are taken for users", l.at.in.file)
		return true
	}
	return member.text == l.to.final().text
}

func isNumber(text string) bool { return strings.Trim(text, "0123456789") == "" }

// doubtGroups warns where a wrong guess between person and group would hide a finding. A person who is taken for a
// group without members is not audited. A group that is taken for a person passes nothing on to its members.
func (d *draft) doubtGroups(groups map[*name]bool) {
	held := d.heldRoles()
	judged := map[*name]bool{}
	for _, m := range d.people.memberships {
		if !m.nested.Bool(true) {
			continue
		}
		for _, l := range d.assigned[m.start:m.end] {
			member := l.from.final()
			if judged[member] || member.is(declared) || isNumber(member.text) {
				continue
			}
			judged[member] = true

			switch role := held[loosest(member.text)]; {
			case groups[member] && role == nil && m.nested == nil:
				d.warn(l.at, personOrGroup, "give the table nested: true if it is a group, or list it under users",
					"%q is taken for a group without members, and is not audited", member.text)
			case !groups[member] && role != nil:
				d.warn(l.at, personOrGroup,
					"if it is that group, spell them alike and give the table nested: true\n"+
						"if it is a person, give the table nested: false, or list it under users",
					"%q is taken for a user, and so passes no role on to the members of %q", member.text, role.text)
			}
		}
	}
}

// heldRoles gives the roles that have a member other than their namesake, by the loosest form of their names.
func (d *draft) heldRoles() map[string]*name {
	held, seen := map[string]*name{}, map[*name]bool{}
	for _, links := range [][]link{d.assigned, d.nested} {
		for _, l := range links {
			role := l.to.final()
			if seen[role] {
				continue
			}
			if key := loosest(role.text); key != loosest(l.from.final().text) {
				held[key], seen[role] = role, true
			}
		}
	}
	return held
}
