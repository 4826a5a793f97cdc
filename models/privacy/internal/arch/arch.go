// Package arch holds system architectures, and reads DataProVe's two file forms of them.
package arch

import (
	"cidcheck/internal/source"
	"cidcheck/models/privacy/internal/term"
)

// Verb is what an action does, whether or not it names a time or a source.
type Verb string

// The verbs.
const (
	Own       Verb = "own"
	Receive   Verb = "receive"
	Create    Verb = "create"
	Calculate Verb = "calculate"
	Store     Verb = "store"
	Delete    Verb = "delete"
)

// Origin is the line that states an action, an access or an order.
type Origin struct {
	Place source.Place
	Where string // "line 12", or in a drawing "box server, line 2"
	Text  string // as it was written
}

// Action is something that an entity does with data.
type Action struct {
	Origin
	Index  int // in Architecture.Actions
	Verb   Verb
	Entity string
	Data   *term.Term
	Source *term.Term  // what Data is calculated from, or nil
	Time   string      // an abstract instant, or ""
	Delay  *term.Delay // of a deletion, or nil
}

// Terms returns the data of the action, and then its source if it has one.
func (a *Action) Terms() []*term.Term {
	if a.Source == nil {
		return []*term.Term{a.Data}
	}
	return []*term.Term{a.Data, a.Source}
}

// Makes reports whether the action builds or computes its data.
func (a *Action) Makes() bool { return a.Verb == Create || a.Verb == Calculate }

// Sentence says what the action does.
func (a *Action) Sentence() string {
	text := a.Entity + " " + string(a.Verb) + "s " + term.Brief(a.Data.Text)
	if a.Source != nil {
		text += " from " + term.Brief(a.Source.Text)
	}
	if a.Delay != nil {
		text += " within " + a.Delay.Text
	}
	return text
}

// Access gives From all that To holds.
type Access struct {
	Origin
	From, To string
}

// Architecture is a set of actions, the access relation between entities, and the order of instants.
type Architecture struct {
	File     *source.File
	Actions  []*Action
	Access   []*Access
	Order    Order
	Warnings source.Diagnostics
}
