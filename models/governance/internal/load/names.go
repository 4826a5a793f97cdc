package load

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"cidcheck/internal/source"
	"cidcheck/internal/table"
	"cidcheck/models/governance/internal/org"
)

// mention is a place in the policy, or a cell of one of its tables.
type mention struct {
	table        *table.Table // nil for the policy
	line, column int
}

// use is a set of ways in which a name is mentioned.
type use uint8

const (
	declared use = 1 << iota // it has a key under users, roles or processes
	defined                  // a table says what it is
	listed                   // it is held, inherited in a table, permitted, or part of a process
	cited                    // a rule, a denial or an inherits list refers to it
)

// name is a user, a role or an item.
type name struct {
	text     string
	index    int
	uses     use
	mentions int
	at       mention // the first of its weightiest mentions, in the order of the uses
}

func (n *name) is(u use) bool { return n.uses&u != 0 }

type names map[string]*name

func (ns names) note(text string, u use, at mention) *name {
	n := ns[text]
	if n == nil {
		n = &name{text: text}
		ns[text] = n
	}
	if !n.is(2*u - 1) {
		n.at = at
	}
	n.uses |= u
	n.mentions++
	return n
}

// number sorts the names and gives them their indexes, so that no result depends on the order of rows.
func (ns names) number() []*name {
	sorted := slices.SortedFunc(maps.Values(ns), func(a, b *name) int { return cmp.Compare(a.text, b.text) })
	for i, n := range sorted {
		n.index = i
	}
	return sorted
}

func indexes(ns []*name) org.Set {
	all := make([]int, len(ns))
	for i, n := range ns {
		all[i] = n.index
	}
	return org.NewSet(all...)
}

func texts(ns []*name, keep func(*name) bool) (kept []string) {
	for _, n := range ns {
		if keep(n) {
			kept = append(kept, n.text)
		}
	}
	return kept
}

// checkNames looks for the slips of the pen that would let a rule pass.
func (d *draft) checkNames(users, roles, items []*name) {
	d.checkRoles(roles)
	d.checkItems(items)
	if len(d.faults) > 0 {
		return
	}
	for _, twin := range twins(users) {
		d.fault(twin[1].at, "spell them alike or, if they are two people, list both under users",
			"the user %q differs from %q only in the way it is typed", twin[1].text, twin[0].text)
	}
	for _, twin := range twins(roles) {
		d.fault(twin[1].at, "spell them alike or, if they are two roles, list both under roles",
			"the role %q differs from %q only in the way it is typed", twin[1].text, twin[0].text)
	}
	for _, twin := range twins(items) {
		report := d.warn
		if twin[0].is(cited) != twin[1].is(cited) && !twin[0].is(declared) && !twin[1].is(declared) {
			report = d.fault
		}
		report(twin[1].at, "spell them alike or, if they are two items, list both under processes",
			"the item %q differs from %q only in the way it is typed", twin[1].text, twin[0].text)
	}
}

// checkRoles accepts a role that is described somewhere, or that someone holds and a rule refers to.
func (d *draft) checkRoles(roles []*name) {
	known := func(n *name) bool { return n.is(declared|defined) || n.is(listed) && n.is(cited) }
	knownRoles, allRoles := texts(roles, known), texts(roles, func(n *name) bool { return n.uses != cited })
	const declare = "if it is a role without permissions, list it under roles"
	budget := 50 * maxMessages // of searches for a suggestion
	for _, role := range roles {
		if known(role) || d.full() {
			continue
		}
		if d.refuseList(role, "role", "roles", d.roles, known) {
			continue
		}
		candidates, hint := knownRoles, ""
		if role.is(cited) {
			candidates = allRoles
		}
		if budget--; budget > 0 {
			hint = source.DidYouMean(role.text, candidates)
		}
		if role.at.table != nil && hint == "" && budget > 0 {
			d.warn(role.at, declare, "the role %q permits nothing, and no rule refers to it", role.text)
		} else {
			d.fault(role.at, strings.TrimPrefix(hint+"\n"+declare, "\n"), "unknown role %q", role.text)
		}
	}
	// A misspelt description is of a role that nobody holds, and leaves the real one without its permissions.
	inUse := newSlips(roles, func(n *name) bool { return n.is(listed | cited) })
	for _, role := range roles {
		if role.is(listed|cited) || d.full() {
			continue
		}
		const message = "nobody holds the role %q, and no rule refers to it"
		if meant := inUse.meantBy(role); meant != nil && role.is(declared) {
			d.warn(role.at, "did you mean "+meant.text+"?", message, role.text)
		} else if meant != nil {
			d.fault(role.at, "did you mean "+meant.text+"?\nif it is another role, list it under roles", message, role.text)
		}
	}
}

// checkItems accepts an item that is permitted or belongs to a process, unless it looks like a slip for one that
// the rules depend on.
func (d *draft) checkItems(items []*name) {
	known := func(n *name) bool { return n.uses != cited }
	watched := newSlips(items, func(n *name) bool { return known(n) && n.is(cited|declared) })
	for _, item := range items {
		if d.full() {
			return
		}
		if item.uses == listed && d.refuseList(item, "item", "processes", d.items, func(n *name) bool { return n.is(cited | declared) }) {
			continue
		}
		if !known(item) {
			hint := source.DidYouMean(item.text, texts(items, known))
			if d.roles[item.text] != nil {
				hint = "did you mean role:" + item.text + "?"
			}
			d.fault(item.at, hint, "unknown item %q: no role permits it, and no process contains it", item.text)
		} else if item.uses == listed && item.mentions == 1 {
			if meant := watched.meantBy(item); meant != nil {
				report := d.fault
				if item.at.table != nil {
					report = d.warn
				}
				report(item.at, "did you mean "+meant.text+"?\nif it is another item, list it under processes",
					"the item %q is named only here", item.text)
			}
		}
	}
}

// refuseList reports a cell such as "Clerk, Approver", of which a part is a name that matters. Taken for one name,
// it would hide its parts from the rules.
func (d *draft) refuseList(n *name, kind, section string, all names, matters func(*name) bool) bool {
	at := strings.IndexAny(n.text, ",;|")
	if n.at.table == nil || at < 0 {
		return false
	}
	separator := n.text[at : at+1]
	for part := range strings.SplitSeq(n.text, separator) {
		if other := all[table.Name(part)]; other != nil && matters(other) {
			hint := fmt.Sprintf("give the table in the policy as {file: FILE, split: %q}\nif it is one %s, list it under %s", separator, kind, section)
			d.fault(n.at, hint, "%q looks like several %ss in one cell", n.text, kind)
			return true
		}
	}
	return false
}
