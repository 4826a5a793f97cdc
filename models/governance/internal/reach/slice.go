package reach

import (
	"context"
	"maps"
	"slices"

	"cidcheck/models/governance/internal/org"
	"cidcheck/relational"
)

// slice is the part of an organisation that can matter to one rule.
//
// A role helps if it permits a duty or some move of the slice asks for it; it hinders if it denies a duty or can
// stop such a move. A step that gives no helpful role, or takes no hindering one, can be struck from any trace, and
// what remains is still permitted and still breaks the rule. So shortest traces use only the moves of the slice.
// In a trace of k steps, no step is more than k removes from the rule, so a bounded search needs fewer still.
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
	kinds   []*kind
}

// kind is users whom nothing in the slice tells apart.
type kind struct {
	users    []int
	assigned org.Set // the movable roles that they are assigned today
	fixed    org.Set // the tracked roles that they hold through their other roles
	breaker  bool    // they could be among those who newly break the rule

	estimate
}

func newSlice(staff *org.Staff, rule *org.Rule, today org.Set, steps int) *slice {
	s := &slice{staff: staff, rule: rule, today: today, steps: steps}
	for i := range staff.Moves {
		s.moves = append(s.moves, i)
	}
	for _, group := range staff.Exclusive {
		s.groups = append(s.groups, group.Roles)
	}
	return s
}

func (s *slice) move(i int) *org.Move { return &s.staff.Moves[i] }

// narrow shrinks the slice until nothing more can go. It reports false if no trace within it breaks the rule.
func (s *slice) narrow(ctx context.Context) (bool, error) {
	for {
		if s.keepRelevant(); len(s.moves) == 0 {
			return false, nil
		}
		s.sortIntoKinds()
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

func (s *slice) keepRelevant() {
	helps, hinders := map[int]bool{}, map[int]bool{}
	mark := func(marks map[int]bool, roles org.Set) {
		for _, role := range roles {
			marks[role] = true
		}
	}
	for _, duty := range s.rule.Duties {
		for _, option := range duty {
			mark(helps, option.Grant)
			mark(hinders, option.Block)
		}
	}
	relevant := func(i int) bool {
		move, wanted := s.move(i), helps
		if move.Action == org.Revoke {
			wanted = hinders
		}
		return slices.ContainsFunc(s.staff.Holds(org.Set{move.Role}), func(role int) bool { return wanted[role] })
	}
	var kept, movable []int
	exclusive := false
	for rest, remove := s.moves, 0; ; remove++ {
		next := rest.Filter(relevant)
		if len(next) == 0 || remove == s.steps {
			s.partial = s.partial || len(next) > 0
			break
		}
		rest = rest.Minus(next)
		for _, i := range next {
			move := s.move(i)
			kept, movable = append(kept, i), append(movable, move.Role)
			helps[move.By] = true
			mark(helps, move.Requires)
			mark(hinders, move.Unless)
			if move.Exclusive && !exclusive {
				exclusive = true
				mark(hinders, slices.Concat(s.groups...))
			}
		}
	}
	if !exclusive {
		s.groups = nil
	}
	s.moves, s.movable = org.NewSet(kept...), org.NewSet(movable...)
	s.tracked = org.NewSet(slices.Concat(s.movable, slices.Collect(maps.Keys(helps)), slices.Collect(maps.Keys(hinders)))...)
	s.gives = map[int]org.Set{}
	for _, role := range s.movable {
		s.gives[role] = s.holds(org.Set{role})
	}
}

// holds is the tracked roles among these and all that they inherit.
func (s *slice) holds(roles org.Set) org.Set { return s.staff.Holds(roles).Intersect(s.tracked) }

// sortIntoKinds keeps today's breakers apart: they may still act, but do not count as a new finding.
func (s *slice) sortIntoKinds() {
	type identity struct {
		roles string
		today bool
	}
	most := len(s.moves) + s.rule.GroupSize() // no cast has more users of one kind
	if s.steps != relational.Unbounded {
		most += s.steps
	}
	s.kinds = nil
	known := map[identity]*kind{}
	for _, profile := range s.staff.Profiles {
		assigned, fixed := profile.Assigned.Intersect(s.movable), profile.Held.Intersect(s.tracked)
		if len(assigned) > 0 {
			fixed = s.holds(profile.Assigned.Minus(assigned))
		}
		id := identity{assigned.Key() + fixed.Key(), s.today.Has(profile.Users[0])}
		k := known[id]
		if k == nil {
			k = &kind{assigned: assigned, fixed: fixed, breaker: !id.today}
			known[id], s.kinds = k, append(s.kinds, k)
		}
		room := most - len(k.users)
		k.users = append(k.users, profile.Users[:min(room, len(profile.Users))]...)
	}
}

// dropUnusable drops the moves that apply to nobody who matters, and the groups that nobody can fill twice.
func (s *slice) dropUnusable() {
	var usable, grantable []int
	scarce := s.scarcePowers()
	matter := slices.DeleteFunc(slices.Clone(s.kinds), func(k *kind) bool { return !k.breaker && !k.mayWield(scarce) })
	for _, i := range s.moves {
		if slices.ContainsFunc(matter, func(k *kind) bool { return k.usable.Has(i) }) {
			usable = append(usable, i)
			if move := s.move(i); move.Action != org.Revoke {
				grantable = append(grantable, s.gives[move.Role]...)
			}
		}
	}
	s.moves = usable
	granted := org.NewSet(grantable...)
	s.groups = slices.DeleteFunc(s.groups, func(group org.Set) bool {
		some := group.Intersect(granted)
		return !slices.ContainsFunc(s.kinds, func(k *kind) bool { return len(some.Union(group.Intersect(k.may))) > 1 })
	})
}
