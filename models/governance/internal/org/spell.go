package org

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Spell writes a move as a policy file would.
func (p *Policy) Spell(move Move) string {
	role := func(i int) string { return quoted(p.Roles[i].Name) }
	list := func(key string, roles Set) string {
		if len(roles) == 0 {
			return ""
		}
		return fmt.Sprintf(", %s: [%s]", key, strings.Join(names(roles, role), ", "))
	}

	if move.Action != Delegate {
		conditions := list("requires", move.Requires) + list("unless", move.Unless)
		return fmt.Sprintf("{role: %s, by: %s%s}", role(move.Role), role(move.By), conditions)
	}
	return fmt.Sprintf("{role: %s, to: %s, onward: %t, respect_exclusive: %t}",
		role(move.Role), role(move.Requires[0]), move.Onward, move.Exclusive)
}

// quoted puts quotes around a name that YAML might otherwise read as something else.
func quoted(name string) string {
	special := func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	if name == "null" || strings.ContainsFunc(name, special) {
		return strconv.Quote(name)
	}
	return name
}

// DutyNames names the duties of the rule, in order.
func (r *Rule) DutyNames() []string {
	all := make([]string, len(r.Duties))
	for i, duty := range r.Duties {
		all[i] = duty.String()
	}
	return all
}

// RoleNames names roles, in the order given.
func (p *Policy) RoleNames(roles []int) []string {
	return names(roles, func(i int) string { return p.Roles[i].Name })
}

// UserNamed finds a user by name.
func (p *Policy) UserNamed(name string) (user int, found bool) {
	return slices.BinarySearchFunc(p.Users, name, func(u User, name string) int { return cmp.Compare(u.Name, name) })
}

// UserNames names users, in the order given.
func (p *Policy) UserNames(users []int) []string {
	return names(users, func(i int) string { return p.Users[i].Name })
}

// ItemNames names items, in the order given.
func (p *Policy) ItemNames(items []int) []string {
	return names(items, func(i int) string { return p.Items[i].Name })
}

func names(indexes []int, name func(int) string) []string {
	all := make([]string, len(indexes))
	for i, index := range indexes {
		all[i] = name(index)
	}
	return all
}
