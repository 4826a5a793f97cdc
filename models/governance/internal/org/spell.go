package org

import (
	"fmt"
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
		return fmt.Sprintf("{role: %s, by: %s%s%s}", role(move.Role), role(move.By), list("requires", move.Requires), list("unless", move.Unless))
	}
	return fmt.Sprintf("{role: %s, to: %s, onward: %t, respect_exclusive: %t}", role(move.Role), role(move.Requires[0]), move.Onward, move.Exclusive)
}

func quoted(name string) string {
	if name == "null" || strings.ContainsFunc(name, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		return strconv.Quote(name)
	}
	return name
}
