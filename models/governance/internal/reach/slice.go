package reach

import (
	"context"
	"maps"
	"slices"

	"cidcheck/models/governance/internal/org"
)

// slice is the part of an organisation that can matter to one rule.
//
// A role helps if it permits a duty or some move of the slice asks for it; it hinders if it denies a duty or can
// stop such a move. A step that gives no helpful role, or takes no hindering one, can be struck from any trace, and
// what remains is still permitted and still breaks the rule. So shortest traces use only the moves of the slice.
// In a trace of n steps, at most n moves lead from any step to the rule, so a bounded search needs fewer still.
//
// Slicing an ARBAC policy is from Stoller, Yang, Ramakrishnan and Gofman, "Efficient Policy Analysis for
// Administrative Role Based Access Control" (2007).
type slice struct {
	staff   *org.Staff
	rule    *org.Rule
	today   org.Set
	steps   int  // the longest trace that the slice is for
	partial bool // moves were left out that only longer traces need

	moves   org.Set         // indexes into the policy's moves
	groups  []org.Set       // the exclusive groups that might stop one of them
	movable org.Set         // the roles that they give or take
	tracked org.Set         // the roles that help, hinder or move
	gives   map[int]org.Set // for each movable role, the tracked roles that come with it

	only    org.Bits // the profiles that take part; nil for all
	classes []*class
	partOf  []int32 // for each profile, an index into classOf
	classOf []*class
}

func newSlice(staff *org.Staff, rule *org.Rule, today org.Set, steps int) *slice {
	return newSliceWith(staff, rule, today, steps, allGroups(staff))
}

// newSliceWith is the slice of an organisation that has only the exclusive groups of these indexes.
func newSliceWith(staff *org.Staff, rule *org.Rule, today org.Set, steps int, groups org.Set) *slice {
	s := &slice{staff: staff, rule: rule, today: today, steps: steps, moves: org.Below(len(staff.Moves))}
	for _, i := range groups {
		s.groups = append(s.groups, staff.Exclusive[i].Roles)
	}
	return s
}

func (s *slice) move(i int) *org.Move { return &s.staff.Moves[i] }

// narrow shrinks the slice until nothing more can go. It reports false if no trace within it breaks the rule.
func (s *slice) narrow(ctx context.Context) (bool, error) {
	for {
		s.keepRelevant()
		if len(s.moves) == 0 {
			return false, nil
		}

		s.sortIntoClasses()
		if err := s.estimate(ctx); err != nil {
			return false, err
		}
		if possible, err := s.findBreakers(ctx); !possible {
			return false, err
		}

		size := len(s.moves) + len(s.groups)
		s.dropUnusable()
		if len(s.moves)+len(s.groups) == size {
			return true, nil
		}
	}
}

// relevance records the roles that help and those that hinder, as the slice defines them.
type relevance struct{ helps, hinders map[int]bool }

func mark(marks map[int]bool, roles org.Set) {
	for _, role := range roles {
		marks[role] = true
	}
}

// keepRelevant works backwards from the rule: it keeps the moves that bear on its duties, then those that bear on
// the conditions of these moves, and so on.
func (s *slice) keepRelevant() {
	r := relevance{helps: map[int]bool{}, hinders: map[int]bool{}}
	for option := range org.Leaves(s.rule.Duties...) {
		mark(r.helps, option.Grant)
		mark(r.hinders, option.Block)
	}

	var kept []int
	groupsMatter := false
	rest := s.moves
	for distance := 0; ; distance++ {
		next := rest.Filter(func(i int) bool { return s.isRelevant(s.move(i), r) })
		if len(next) == 0 || distance == s.steps {
			s.partial = s.partial || len(next) > 0
			break
		}
		rest = rest.Minus(next)
		kept = append(kept, next...)
		for _, i := range next {
			move := s.move(i)
			r.helps[move.By] = true
			mark(r.helps, move.Requires)
			mark(r.hinders, move.Unless)
			if move.Exclusive && !groupsMatter {
				groupsMatter = true
				mark(r.hinders, slices.Concat(s.groups...))
			}
		}
	}

	s.moves = org.NewSet(kept...)
	if !groupsMatter {
		s.groups = nil
	}
	s.trackRoles(r)
}

// isRelevant reports whether a move gives a role that helps, or takes one that hinders.
func (s *slice) isRelevant(move *org.Move, r relevance) bool {
	wanted := r.helps
	if move.Action == org.Revoke {
		wanted = r.hinders
	}
	return slices.ContainsFunc(s.staff.Holds(org.Set{move.Role}), func(role int) bool { return wanted[role] })
}

// trackRoles brings movable, tracked and gives into line with the moves.
func (s *slice) trackRoles(r relevance) {
	var movable []int
	for _, i := range s.moves {
		movable = append(movable, s.move(i).Role)
	}
	s.movable = org.NewSet(movable...)

	helps, hinders := slices.Collect(maps.Keys(r.helps)), slices.Collect(maps.Keys(r.hinders))
	s.tracked = org.NewSet(slices.Concat(s.movable, helps, hinders)...)

	s.gives = map[int]org.Set{}
	for _, role := range s.movable {
		s.gives[role] = s.holds(org.Set{role})
	}
}

// holds is the tracked roles among these and all that they inherit.
func (s *slice) holds(roles org.Set) org.Set { return s.staff.Holds(roles).Intersect(s.tracked) }

// dropUnusable drops the moves that apply to nobody who matters, and the groups that nobody can fill twice.
func (s *slice) dropUnusable() {
	var usable, grantable []int
	scarce := s.scarceAuthorities()
	matter := slices.DeleteFunc(slices.Clone(s.classes), func(c *class) bool {
		return !c.breaker && !c.mayHaveAny(scarce)
	})
	for _, i := range s.moves {
		if slices.ContainsFunc(matter, func(c *class) bool { return c.usable.Has(i) }) {
			usable = append(usable, i)
			if move := s.move(i); move.Action != org.Revoke {
				grantable = append(grantable, s.gives[move.Role]...)
			}
		}
	}
	s.moves = usable

	s.dropUnfillable(org.NewSet(grantable...))
}

// dropUnfillable drops the groups of which nobody can hold two roles, given those that the moves can give to anyone.
func (s *slice) dropUnfillable(granted org.Set) {
	groupsOf := map[int][]int{} // for the other roles
	given := make([]int, len(s.groups))
	for i, group := range s.groups {
		others := group.Minus(granted)
		given[i] = len(group) - len(others)
		for _, role := range others {
			groupsOf[role] = append(groupsOf[role], i)
		}
	}

	// It takes two roles that can be given, or one beside another that some class may hold, or two of these.
	fillable := make([]bool, len(s.groups))
	lastHolder := make([]*class, len(s.groups))
	for _, c := range s.classes {
		for _, role := range c.may {
			for _, i := range groupsOf[role] {
				fillable[i] = fillable[i] || given[i] > 0 || lastHolder[i] == c
				lastHolder[i] = c
			}
		}
	}

	var kept []org.Set
	for i, group := range s.groups {
		if fillable[i] || given[i] > 1 {
			kept = append(kept, group)
		}
	}
	s.groups = kept
}
