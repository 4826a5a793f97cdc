// Package org is an organisation and the meaning of its policy: who holds and can do what, and which changes are
// permitted. It works on sparse sets of indexes and knows neither files nor the model finder.
package org

import (
	"slices"
	"strings"
	"time"

	"cidcheck/internal/source"
)

// Policy is an organisation with its rules.
//
// Invariant: users, roles and items are sorted by name; neither inheritance nor processes form a cycle; and nothing
// changes once the policy is built, so that a variant is a shallow copy with one slice replaced.
type Policy struct {
	File     string
	Inputs   []Input
	Warnings source.Diagnostics

	Users     []User
	Roles     []Role
	Items     []Item
	Rules     []Rule
	Exclusive []Group
	Moves     []Move
	Waivers   []Waiver
}

// Input is a file that the policy was read from.
type Input struct{ File, SHA256 string }

// User is a person and the roles assigned today.
type User struct {
	Name     string
	Assigned Set
}

// Role lists what is written for it, without what it inherits.
type Role struct {
	Name                  string
	Inherits, InheritedBy Set
	Permits, Denies       Set
	Place                 source.Place
}

// Item is a process, a step or a data item. Its sets list what is written, without what follows from it.
type Item struct {
	Name                  string
	Parts, PartOf         Set
	PermittedBy, DeniedBy Set
}

// Rule says that it takes at least People users to do all the duties.
type Rule struct {
	Name   string
	Duties []Duty
	People int
	Place  source.Place
}

// GroupSize is the most users that a smallest group which breaks the rule can have.
func (r *Rule) GroupSize() int { return min(r.People-1, len(r.Duties)) }

// Duty is done by doing any one of its options.
type Duty []Option

// String joins the options with "or".
func (d Duty) String() string {
	names := make([]string, len(d))
	for i, option := range d {
		names[i] = option.Name
	}
	return strings.Join(names, " or ")
}

// Option is open to whoever holds a role of Grant and none of Block.
type Option struct {
	Name         string // as written: an item, or "role:NAME"
	Item         int    // -1 for a role
	Grant, Block Set
}

// OpenTo reports whether the option is open to a holder of these roles.
func (o Option) OpenTo(held Set) bool { return o.Grant.Meets(held) && !o.Block.Meets(held) }

// Group is roles of which a user should hold at most one.
type Group struct {
	Roles Set
	Place source.Place
}

// Action is a kind of change, named as in a trace.
type Action string

// The actions.
const (
	Assign   Action = "assign"
	Revoke   Action = "revoke"
	Delegate Action = "delegate"
)

// Move is an administrative rule: it permits one kind of change to one role.
type Move struct {
	Action           Action
	Role             int
	By               int  // what the actor holds; for a loan, the role itself
	Requires, Unless Set  // what the user holds and does not hold beforehand
	Onward           bool // the lender may hold the role through a loan
	Exclusive        bool // the user keeps to every exclusive group afterwards
	Place            source.Place
}

// ExclusiveRule is the name by which a waiver refers to the exclusive groups, unless a rule has that name.
const ExclusiveRule = "exclusive"

// Waiver accepts one user's finding up to and including the day on which it expires.
type Waiver struct {
	Rule          int // -1 for the exclusive groups
	User          int // -1 if the user has left the organisation
	UserName      string
	Owner, Reason string
	Expires       time.Time // midnight UTC at the start of that day
	Place         source.Place
}

// ExpiredOn reports whether the waiver has run out by the calendar day of t.
func (w Waiver) ExpiredOn(t time.Time) bool {
	return time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, time.UTC).After(w.Expires)
}

// Waived gives the users whom a waiver covers on a day, for each value of Waiver.Rule.
func (p *Policy) Waived(day time.Time) map[int]Set {
	waived := map[int]Set{}
	for _, w := range p.Waivers {
		if w.User >= 0 && !w.ExpiredOn(day) {
			waived[w.Rule] = append(waived[w.Rule], w.User)
		}
	}
	for rule, users := range waived {
		waived[rule] = NewSet(users...)
	}
	return waived
}

func (p *Policy) juniors(role int) Set { return p.Roles[role].Inherits }
func (p *Policy) parts(item int) Set   { return p.Items[item].Parts }
func (p *Policy) wholes(item int) Set  { return p.Items[item].PartOf }

// Holds returns the roles and all that they inherit.
func (p *Policy) Holds(roles Set) Set { return closure(roles, p.juniors) }

// WithSeniors returns the roles and all that inherit them.
func (p *Policy) WithSeniors(roles Set) Set {
	return closure(roles, func(role int) Set { return p.Roles[role].InheritedBy })
}

// ItemOption is the option of doing an item.
func (p *Policy) ItemOption(item int) Option {
	var grant, block []int
	for _, whole := range closure(Set{item}, p.wholes) {
		grant = append(grant, p.Items[whole].PermittedBy...)
		block = append(block, p.Items[whole].DeniedBy...)
	}
	return Option{Name: p.Items[item].Name, Item: item, Grant: NewSet(grant...), Block: NewSet(block...)}
}

// RoleOption is the option of holding a role.
func (p *Policy) RoleOption(role int) Option {
	return Option{Name: "role:" + p.Roles[role].Name, Item: -1, Grant: Set{role}}
}

// covered returns the items that the held roles permit, and those that they deny.
func (p *Policy) covered(held Set) (permitted, denied Set) {
	for _, role := range held {
		permitted = append(permitted, p.Roles[role].Permits...)
		denied = append(denied, p.Roles[role].Denies...)
	}
	return closure(NewSet(permitted...), p.parts), closure(NewSet(denied...), p.parts)
}

// CanDo returns the items that a holder of these roles can do.
func (p *Policy) CanDo(held Set) Set {
	permitted, denied := p.covered(held)
	return permitted.Minus(denied)
}

// Contested returns the items that the held roles both permit and deny, without the parts of such items.
func (p *Policy) Contested(held Set) Set {
	if len(held.Filter(func(role int) bool { return len(p.Roles[role].Denies) > 0 })) == 0 {
		return nil
	}
	permitted, denied := p.covered(held)
	both := permitted.Intersect(denied)
	return both.Filter(func(item int) bool { return !p.wholes(item).Meets(both) })
}

// Clashes returns the indexes of the exclusive groups that have two or more of the held roles.
func (p *Policy) Clashes(held Set) (groups Set) {
	if len(held) < 2 {
		return nil
	}
	for i, group := range p.Exclusive {
		if len(group.Roles.Intersect(held)) > 1 {
			groups = append(groups, i)
		}
	}
	return groups
}

// Done returns the indexes of the rule's duties that a holder of these roles can do.
func (r *Rule) Done(held Set) (duties Set) {
	for i, duty := range r.Duties {
		for _, option := range duty {
			if option.OpenTo(held) {
				duties = append(duties, i)
				break
			}
		}
	}
	return duties
}

// RoleNames names roles, in the order given.
func (p *Policy) RoleNames(roles []int) []string {
	return names(roles, func(i int) string { return p.Roles[i].Name })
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

// RolePath leads from one of the user's own roles, through inheritance, to one of the wanted roles.
func (p *Policy) RolePath(own, wanted Set) []int { return shortestPath(own, wanted, p.juniors) }

// Why explains how a user with these roles of his own can do a duty: the roles from his own to the one that permits,
// and the items from the permitted one down to the duty. Both are nil if he cannot.
func (p *Policy) Why(own Set, duty Duty) (roles, items []int) {
	held := p.Holds(own)
	for _, option := range duty {
		if !option.OpenTo(held) {
			continue
		}
		roles = p.RolePath(own, option.Grant)
		if option.Item >= 0 {
			items = shortestPath(Set{option.Item}, p.Roles[roles[len(roles)-1]].Permits, p.wholes)
			slices.Reverse(items)
		}
		break
	}
	return roles, items
}
