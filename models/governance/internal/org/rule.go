package org

import (
	"iter"
	"slices"
	"strings"

	"cidcheck/internal/source"
	"cidcheck/models/governance/internal/grant"
)

// Rule says that it takes at least People users to do all the duties.
//
// Invariant: People is 2 or more, and there is at least one duty.
type Rule struct {
	Name   string
	Duties []Duty
	People int
	Place  source.Place

	Level, Description string
	Inapplicable       bool     // it comes from a table, and nothing grants one of its duties
	Unused             []string // the entries of its lists and functions that nothing grants

	// Same is a field of which one value must serve all the duties, or empty. Values stand for all the values that it
	// could have; the first is EveryValue.
	Same   string
	Values []string
}

// EveryValue is the value that only a grant for every value serves. It is the first of Rule.Values.
const EveryValue = "*"

// GroupSize is the most users that a smallest group which breaks the rule can have.
func (r *Rule) GroupSize() int { return min(r.People-1, len(r.Duties)) }

// Duty is done by doing any one of its options.
type Duty []Option

// String joins the options with "or".
func (d Duty) String() string {
	if len(d) == 1 {
		return d[0].Name
	}
	names := make([]string, len(d))
	for i, option := range d {
		names[i] = option.Name
	}
	return strings.Join(names, " or ")
}

// Option is one way to do a duty. One with All is open to a user who can do each of those duties; a function is such
// an option, with one duty. Any other is a leaf, which is open to whoever holds a role of Grant and none of Block.
type Option struct {
	Name string // as written: an item, a function, "role:NAME" or a map of fields
	All  []Duty

	Grant, Block Set
	Wanted       grant.Wanted // nil unless it is written as a map of fields
	Item         int          // the item that it names, or -1
	Items        Set          // the items of which a role must permit one; empty if it is to hold the role
	Serves       []Bits       // for each role of Grant, the indexes into Rule.Values that it serves; nil for all
}

// IsRole reports whether the option is that of holding a role.
func (o *Option) IsRole() bool { return len(o.Items) == 0 && len(o.Grant) == 1 }

// Leaves yields the leaves of the duties.
func Leaves(duties ...Duty) iter.Seq[*Option] {
	return func(yield func(*Option) bool) { visitLeaves(duties, yield) }
}

func visitLeaves(duties []Duty, yield func(*Option) bool) bool {
	for _, duty := range duties {
		for i := range duty {
			if o := &duty[i]; o.All == nil && !yield(o) || !visitLeaves(o.All, yield) {
				return false
			}
		}
	}
	return true
}

// MapLeaves copies the duties, with each leaf replaced.
func MapLeaves(duties []Duty, replace func(Option) Option) []Duty {
	copies := make([]Duty, len(duties))
	for i, duty := range duties {
		for _, option := range duty {
			if option.All == nil {
				option = replace(option)
			} else {
				option.All = MapLeaves(option.All, replace)
			}
			copies[i] = append(copies[i], option)
		}
	}
	return copies
}

// Granting returns the roles that open some leaf of the duties.
func Granting(duties ...Duty) Set {
	var roles []int
	for leaf := range Leaves(duties...) {
		roles = append(roles, leaf.Grant...)
	}
	return NewSet(roles...)
}

// Holds reports whether the duty is done, given which leaves are open.
func (d Duty) Holds(isOpen func(leaf *Option) bool) bool {
	for i := range d {
		if d[i].holds(isOpen) {
			return true
		}
	}
	return false
}

func (o *Option) holds(isOpen func(leaf *Option) bool) bool {
	if o.All == nil {
		return isOpen(o)
	}
	return !slices.ContainsFunc(o.All, func(part Duty) bool { return !part.Holds(isOpen) })
}

// Select is Holds for n cases at once: given the cases in which each leaf is open, it returns those in which the duty
// is done. It may overwrite what open returns.
func (d Duty) Select(n int, open func(leaf *Option) Bits) Bits {
	done := NewBits(n)
	for i := range d {
		if d[i].All == nil {
			done.Join(open(&d[i]))
			continue
		}
		all := FullBits(n)
		for _, part := range d[i].All {
			all.Keep(part.Select(n, open))
		}
		done.Join(all)
	}
	return done
}

// OpenTo reports whether a holder of these roles can do the duty, with whatever values.
func (d Duty) OpenTo(held Set) bool { return d.MayOpen(held, held) }

// MayOpen is OpenTo for someone who holds at most the roles of may, and at least those of must.
func (d Duty) MayOpen(may, must Set) bool {
	return d.Holds(func(o *Option) bool { return o.Grant.Meets(may) && !o.Block.Meets(must) })
}

// Done returns the indexes of the duties that a holder of these roles can do, with whatever values. For a rule with
// Same, ask each of its Variants.
func (r *Rule) Done(held Set) Set { return r.MayDo(held, held) }

// MayDo is Done for someone who holds at most the roles of may, and at least those of must.
func (r *Rule) MayDo(may, must Set) (duties Set) {
	for i, duty := range r.Duties {
		if duty.MayOpen(may, must) {
			duties = append(duties, i)
		}
	}
	return duties
}

// AllDone reports whether a holder of these roles breaks the rule alone.
func (r *Rule) AllDone(held Set) bool { return r.MayBeDone(held, held) }

// MayBeDone is AllDone for someone who holds at most the roles of may, and at least those of must.
func (r *Rule) MayBeDone(may, must Set) bool {
	if slices.ContainsFunc(r.Duties, func(duty Duty) bool { return !duty.MayOpen(may, must) }) {
		return false
	}
	return r.Same == "" || r.sharedValues([]Set{may}, []Set{must}).First() >= 0
}
