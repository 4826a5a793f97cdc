package reach

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"cidcheck/models/governance/internal/org"
	"cidcheck/relational"
)

// Basis is all that the traces of a rule depend on.
type Basis struct {
	// Independent says that every move always finds an actor, so that no user's steps help or hinder another's.
	Independent bool

	slice *slice // nil if no change bears on the rule
}

// BasisOf finds the slice of a rule for traces of at most so many steps.
func BasisOf(ctx context.Context, staff *org.Staff, rule *org.Rule, steps int) (Basis, error) {
	s := newSlice(staff, rule, nil, min(steps, relational.Unbounded/2))
	if possible, err := s.narrow(ctx); !possible {
		return Basis{Independent: true}, err
	}
	return Basis{Independent: len(s.scarceAuthorities()) == 0, slice: s}, nil
}

// IsEmpty reports whether no change bears on the rule.
func (b Basis) IsEmpty() bool { return b.slice == nil }

// Text spells the basis out by name, in an order of its own. It takes time for every user who may take part.
func (b Basis) Text() string {
	if b.IsEmpty() {
		return ""
	}

	s := b.slice
	lines := []string{"users " + s.digestOfUsers()}
	for _, variant := range s.rule.Variants() {
		var leaves []string
		for leaf := range org.Leaves(variant.Duties...) {
			leaves = append(leaves, s.spell("option", leaf.Name, leaf.Grant, leaf.Block))
		}
		slices.Sort(leaves)
		lines = append(lines, strings.Join(slices.Compact(leaves), "\n"))
	}
	for _, i := range s.moves {
		move := s.move(i)
		lines = append(lines, s.spell(string(move.Action), s.staff.Spell(*move), s.gives[move.Role]))
	}
	for _, group := range s.groups {
		lines = append(lines, s.spell("exclusive", "", group))
	}
	for _, a := range s.scarceAuthorities() {
		lines = append(lines, s.spell("scarce", fmt.Sprint(a.assigned), org.Set{a.role}))
	}

	slices.Sort(lines)
	return strings.Join(slices.Compact(lines), "\n")
}

func (s *slice) spell(kind, name string, sets ...org.Set) string {
	line := fmt.Sprintf("%s %q", kind, name)
	for _, roles := range sets {
		line += fmt.Sprintf(" %q", s.staff.RoleNames(roles))
	}
	return line
}

// digestOfUsers covers the name and the class of each user who may take part. Users are in order of name already, and
// too many to quote and sort again for each rule.
func (s *slice) digestOfUsers() string {
	scarce := s.scarceAuthorities()
	spelt := make([][]byte, len(s.classOf)) // for each part, the roles of its class; nil if it takes no part
	for part, c := range s.classOf {
		if c != nil && (c.breaker || c.mayHaveAny(scarce)) {
			spelt[part] = s.appendRoles(s.appendRoles(nil, c.assigned), c.fixed)
		}
	}

	hash := sha256.New()
	var line []byte
	for i := range s.staff.Users {
		if roles := spelt[s.partOf[s.staff.ProfileOf[i]]]; roles != nil {
			line = append(appendName(line[:0], s.staff.Users[i].Name), roles...)
			hash.Write(line)
		}
	}
	return hex.EncodeToString(hash.Sum(nil))
}

// appendRoles and appendName write a length first, so that no two lists of names give the same bytes.
func (s *slice) appendRoles(to []byte, roles org.Set) []byte {
	to = binary.AppendUvarint(to, uint64(len(roles)))
	for _, role := range roles {
		to = appendName(to, s.staff.Roles[role].Name)
	}
	return to
}

func appendName(to []byte, name string) []byte {
	return append(binary.AppendUvarint(to, uint64(len(name))), name...)
}
