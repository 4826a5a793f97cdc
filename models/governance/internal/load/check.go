package load

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"cidcheck/internal/source"
	"cidcheck/internal/table"
)

// maxSuggestions bounds the searches for a role with a similar name, each of which looks at every role.
const maxSuggestions = 1000

const declareRole = "if it is a role without permissions, list it under roles"

// checkNames looks for the typing errors that would let a rule pass.
func (d *draft) checkNames(users, roles, items []*name) {
	d.checkUnknownRoles(roles)
	d.checkUnusedRoles(roles)
	items = d.withLooseNames(items)
	d.checkItems(items)
	d.checkValues()
	if d.failed() {
		return
	}

	const message = "the %s %q differs from %q only in the way it is typed"
	for _, pair := range lookalikes(users) {
		d.refuse(pair.rare.at, lookalikeName, "spell them alike or, if they are two people, list both under users",
			message, "user", pair.rare.text, pair.common.text)
	}
	for _, pair := range lookalikes(roles) {
		if pair.rare.is(imported) && pair.common.is(imported) {
			continue
		}
		d.refuse(pair.rare.at, lookalikeName, "spell them alike or, if they are two roles, list both under roles",
			message, "role", pair.rare.text, pair.common.text)
	}
	for _, pair := range lookalikes(items) {
		// If a rule refers to only one of the two, the other could hide a finding.
		report := d.warn
		if pair.common.is(cited) != pair.rare.is(cited) && !pair.common.is(declared) && !pair.rare.is(declared) {
			report = d.refuse
		}
		report(pair.rare.at, lookalikeName, "spell them alike or, if they are two items, list both under processes",
			message, "item", pair.rare.text, pair.common.text)
	}
}

// withLooseNames gives the items that are plain names, and the permissions that only duties and grants name.
func (d *draft) withLooseNames(items []*name) []*name {
	loose := names{}
	for _, ns := range []names{d.duties.absent, d.duties.qualified} {
		for text, n := range ns {
			if d.items[text] == nil {
				loose.add(text, text).record(n.uses, n.mentions, n.at)
				loose[text].typed = loose[text].typed || n.typed
			}
		}
	}
	plain := slices.DeleteFunc(slices.Clone(items), func(n *name) bool { return n.grant != nil })
	return append(plain, loose.sorted()...)
}

// checkUnknownRoles accepts a role that is described somewhere, or that someone holds and a rule refers to.
func (d *draft) checkUnknownRoles(roles []*name) {
	known := func(n *name) bool { return n.is(declared|imported|defined) || n.is(listed) && n.is(cited) }
	partIsKnown := func(part string) bool { return d.roles[part] != nil && known(d.roles[part]) }
	typed := newTypoIndex(roles, func(n *name) bool { return known(n) && n.typed })

	searches := 0
	for _, role := range roles {
		if known(role) || d.messages.Full() || d.refuseList(role, "role", "roles", partIsKnown) {
			continue
		}
		if !role.at.inTable() {
			others := texts(roles, func(n *name) bool { return n != role && n.uses != cited })
			d.refuseUnknownRole(role, source.DidYouMean(role.text, others))
			continue
		}

		// An export often has roles that do not matter here. Only one that resembles a role which someone has typed
		// into the policy is taken for a slip. Names that differ in a digit are a series.
		searches++
		similar := func(keep func(*name) bool) string {
			return source.DidYouMean(role.text, texts(roles, func(n *name) bool {
				return known(n) && keep(n) && sameDigits(n.text, role.text)
			}))
		}
		hint := ""
		if searches < maxSuggestions || typed.meantBy(role) != nil {
			hint = similar(func(n *name) bool { return n.typed })
		}
		if hint != "" {
			d.refuseUnknownRole(role, hint)
			continue
		}
		if d.messages.Shows(undescribedRole) {
			hint = similar(func(*name) bool { return true })
		}
		d.warn(role.at, undescribedRole, strings.TrimPrefix(hint+"\n"+declareRole, "\n"),
			"the role %q permits nothing, and no rule refers to it", role.text)
	}
}

func (d *draft) refuseUnknownRole(role *name, hint string) {
	d.refuse(role.at, source.UnknownName, strings.TrimPrefix(hint+"\n"+declareRole, "\n"), "unknown role %q", role.text)
}

// checkUnusedRoles finds a misspelt name in the description of a role. It describes a role that nobody holds, and
// leaves the real one without its permissions.
func (d *draft) checkUnusedRoles(roles []*name) {
	const message = "nobody holds the role %q, and no rule refers to it"
	inUse := newTypoIndex(roles, func(n *name) bool { return n.is(listed | cited) })
	for _, role := range roles {
		if role.is(imported|listed|cited) || d.messages.Full() {
			continue
		}
		meant := inUse.meantBy(role)
		if meant == nil || !meant.typed && !role.typed {
			continue
		}

		hint := "did you mean " + meant.text + "?"
		if role.is(declared) {
			d.warn(role.at, likelyTypo, hint, message, role.text)
		} else {
			d.refuse(role.at, likelyTypo, hint+"\nif it is another role, list it under roles", message, role.text)
		}
	}
}

// checkItems accepts an item that is permitted or belongs to a process, unless it looks like a typing error for one
// that the rules depend on.
func (d *draft) checkItems(items []*name) {
	known := func(n *name) bool { return n.uses != cited }
	matters := func(n *name) bool { return n.is(cited | declared) }
	partMatters := func(part string) bool {
		return d.duties.absent[part] != nil || d.items[part] != nil && matters(d.items[part])
	}
	watched := newTypoIndex(items, func(n *name) bool { return known(n) && matters(n) && n.typed })
	for _, item := range items {
		switch {
		case d.messages.Full():
			return
		case item.uses == listed && d.refuseList(item, "item", "processes", partMatters):
		case item.uses == listed && item.mentions == 1:
			d.checkItemNamedOnce(item, watched)
		case !known(item) && d.items[item.text] == item && len(d.leaf(item.text, nil).Grant) == 0:
			d.refuse(item.at, source.UnknownName, d.suggestFor(&duty{name: item.text}),
				"unknown item %q: no role permits it, and no process contains it", item.text)
		}
	}
}

// doubtUnusedEntry warns of an entry of a list that nothing grants, if it is nearly a name that something does.
func (r *resolver) doubtUnusedEntry(entry *duty) {
	isKnown := func(n *name) bool { return n.grant == nil && !n.direct && n.uses != cited }
	if r.knownItems == nil {
		r.knownItems = newTypoIndex(append(r.items.sorted(), r.duties.qualified.sorted()...), isKnown)
		r.knownRoles = newTypoIndex(r.roles.sorted(), isKnown)
		r.functionKeys = map[string]string{}
		for _, function := range slices.Sorted(maps.Keys(r.duties.functions)) {
			r.functionKeys[table.Key(function)] = function
		}
	}

	written, among := entry.name, r.knownItems
	if entry.role != "" {
		written, among = entry.role, r.knownRoles
	}
	if meant := among.meantBy(&name{text: written}); meant != nil {
		r.warn(entry.at, misspeltEntry, "did you mean "+meant.text+"?", "nothing grants %q", written)
	} else if meant := r.functionKeys[table.Key(written)]; meant != "" && meant != written {
		r.warn(entry.at, misspeltEntry, "did you mean "+meant+"?", "nothing grants %q", written)
	}
}

func (d *draft) checkItemNamedOnce(item *name, watched typoIndex) {
	meant := watched.meantBy(item)
	if meant == nil {
		return
	}
	report := d.refuse
	if item.at.inTable() {
		report = d.warn
	}
	report(item.at, likelyTypo, "did you mean "+meant.text+"?\nif it is another item, list it under processes",
		"the item %q is named only here", item.text)
}

// refuseList reports a cell such as "Clerk, Approver", of which a part is a name that matters. Taken for one name,
// it would hide its parts from the rules.
func (d *draft) refuseList(n *name, kind, section string, matters func(part string) bool) bool {
	separator := listSeparator(n.text, matters)
	isList := separator != "" && n.at.inTable()
	if isList {
		d.refuseSeveral(n, kind, section, separator)
	}
	return isList
}

// listSeparator gives the sign that separates a text into parts of which one is a name, or else "".
func listSeparator(text string, isName func(part string) bool) string {
	if !strings.ContainsAny(text, ",;|") {
		return ""
	}
	for _, separator := range []string{";", "|", ","} {
		if strings.Contains(text, separator) && slices.ContainsFunc(splitCell(text, separator), isName) {
			return separator
		}
	}
	return ""
}

func (d *draft) refuseSeveral(n *name, kind, section, separator string) {
	split := strconv.Quote(separator)
	if kind == "user" { // a bare separator may leave the first column whole
		split = "{user: " + split + "}"
	}
	hint := fmt.Sprintf("give the table in the policy as {file: FILE, split: %s}\nif it is one %s, list it under %s",
		split, kind, section)
	d.refuse(n.at, listInCell, hint, "%q looks like several %ss in one cell", n.text, kind)
}
