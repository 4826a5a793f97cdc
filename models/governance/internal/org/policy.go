// Package org is an organisation and the meaning of its policy: who holds and can do what, and which changes are
// permitted. It works on sparse sets of indexes and knows neither files nor the model finder.
package org

import (
	"time"

	"cidcheck/internal/source"
	"cidcheck/models/governance/internal/grant"
)

// Policy is an organisation with its rules.
//
// Invariant: users, roles and items are sorted by name; processes form no cycle, though the groups of an export may;
// and nothing changes once the policy is built, so that a variant is a shallow copy with one slice replaced.
type Policy struct {
	File     string
	Inputs   []Input
	Warnings source.Diagnostics
	Day      time.Time      // for which the rows with validity dates were chosen; zero if there are none
	LeftOut  map[string]int // accounts and rows that do not count, by cause
	Scope    Scope

	Users     []User
	Roles     []Role
	Items     []Item
	Rules     []Rule
	Exclusive []Group
	Moves     []Move
	Waivers   []Waiver
	Workflows []Workflow
	Deputies  []Deputy // in the order of their users, and then of those for whom they stand in
}

// Input is a file that the policy was read from.
type Input struct{ File, SHA256 string }

// Scope says in words how a policy reads its exports. With fewer Reads or more Omits it can miss more.
type Scope struct {
	Reads, Omits []string
	// Columns says which columns are read, and how. Another header may be a new export's, or that of another column.
	Columns []string
	// Files has the scope of each file that shares its kind with another, so that two cannot change places unseen.
	Files map[string]Scope
}

// User is a person and the roles assigned today.
type User struct {
	Name     string
	Assigned Set
	Origins  []Origin // of the assigned roles, in the order of the files
}

// Origin is a row that gives a role to one of a user's accounts.
type Origin struct {
	Role    int
	Account string
	Place   source.Place
}

// Role lists what is written for it, without what it inherits.
type Role struct {
	Name                  string
	Inherits, InheritedBy Set
	Permits, Denies       Set
	Place                 source.Place
	PermittedAt           []source.Place // for each of Permits, the first row that says so
	Direct                bool           // it is no real role, but stands for one permission that users have directly
}

// Item is a process, a step, a data item or a grant. Its sets list what is written, without what follows from it.
type Item struct {
	Name                  string
	Parts, PartOf         Set
	PermittedBy, DeniedBy Set
	Grant                 grant.Grant // what permitting it gives
}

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

// Move is an administrative rule: it permits one kind of change to one role. Those that assign and revoke are
// the can-assign and can-revoke rules of administrative role-based access control (ARBAC).
//
// Invariant: for Delegate, By equals Role and Requires has exactly one member.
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

// ExclusiveIndex stands for the exclusive groups where the index of a rule is wanted.
const ExclusiveIndex = -1

// Waiver accepts one user's finding up to and including the day on which it expires.
type Waiver struct {
	Rule          int // an index into Policy.Rules, a WorkflowIndex, or ExclusiveIndex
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
