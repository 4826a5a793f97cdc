package load

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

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
	// A misspelt key under roles describes a role that nobody holds, and leaves the real one without its permissions.
	for _, role := range roles {
		if role.uses != declared || d.full() {
			continue
		}
		if meant := slipOf(role, roles, listed); meant != nil {
			d.warn(role.at, "did you mean "+meant.text+"?", "nobody holds the role %q, and no rule refers to it", role.text)
		}
	}
}

// checkItems accepts an item that is permitted or belongs to a process, unless it looks like a slip for one that
// the rules depend on.
func (d *draft) checkItems(items []*name) {
	known := func(n *name) bool { return n.uses != cited }
	watched := slices.DeleteFunc(slices.Clone(items), func(n *name) bool { return !known(n) || !n.is(cited|declared) })
	for _, item := range items {
		if d.full() {
			return
		}
		if !known(item) {
			hint := source.DidYouMean(item.text, texts(items, known))
			if d.roles[item.text] != nil {
				hint = "did you mean role:" + item.text + "?"
			}
			d.fault(item.at, hint, "unknown item %q: no role permits it, and no process contains it", item.text)
		} else if item.uses == listed && item.mentions == 1 {
			if meant := slipOf(item, watched, cited|declared); meant != nil {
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

// slipOf returns a candidate of that use from which n is one slip of the fingers away. Short names, and names that
// differ in a digit or in their last letter, are taken to be a series.
func slipOf(n *name, candidates []*name, u use) *name {
	const shortest = 6
	for _, candidate := range candidates {
		a, b := n.text, candidate.text
		if !candidate.is(u) || len(b) < shortest || max(len(a)-len(b), len(b)-len(a)) > 1 {
			continue
		}
		for a != "" && b != "" && a[0] == b[0] {
			a, b = a[1:], b[1:]
		}
		last := len(a) == 1 && len(b) == 1
		for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
			a, b = a[:len(a)-1], b[:len(b)-1]
		}
		swapped := len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
		if (swapped || max(len(a), len(b)) == 1) && !last && !strings.ContainsFunc(a+b, unicode.IsDigit) {
			return candidate
		}
	}
	return nil
}

// twins pairs the names that differ only in case, width, spacing or a final full stop, the rarer one second.
func twins(all []*name) (pairs [][2]*name) {
	seen := make(map[string]*name, len(all))
	for _, n := range all {
		key := strings.TrimSuffix(strings.ToLower(norm.NFKC.String(n.text)), ".")
		if strings.ContainsFunc(key, unicode.IsSpace) {
			key = strings.Join(strings.Fields(key), " ")
		}
		other := seen[key]
		switch {
		case other == nil:
			seen[key] = n
		case other.is(declared) && n.is(declared):
		case n.mentions > other.mentions:
			pairs = append(pairs, [2]*name{n, other})
		default:
			pairs = append(pairs, [2]*name{other, n})
		}
	}
	return pairs
}
