package reach

import (
	"context"
	"slices"

	"cidcheck/models/governance/internal/org"
)

// estimate bounds, from below and from above, what the users of a class hold in every state that can be reached. The
// upper bound keeps every role that is ever obtainable, and the lower bound drops every role that can be revoked.
type estimate struct {
	must      org.Set // tracked roles that they always hold, through assigned roles
	may       org.Set // tracked roles that they might come to hold
	mayAssign org.Set // those that they might hold through assigned roles
	usable    org.Set // moves that might apply to them
}

// authority is what the actor of a move needs.
type authority struct {
	role     int
	assigned bool // a borrowed role does not count
}

func authorityOf(move *org.Move) authority {
	return authority{move.By, move.Action == org.Delegate && !move.Onward}
}

// mayHaveAny reports whether the users might come to have one of the authorities.
func (c *class) mayHaveAny(authorities []authority) bool {
	return slices.ContainsFunc(authorities, func(a authority) bool {
		return c.mayAssign.Has(a.role) || !a.assigned && c.may.Has(a.role)
	})
}

// estimate lets moves become available, and the classes gain from them, until neither changes.
func (s *slice) estimate(ctx context.Context) error {
	var available org.Set
	for {
		e := newEstimator(s, available)
		for _, c := range s.classes {
			if err := ctx.Err(); err != nil {
				return err
			}
			e.estimate(c)
		}

		obtainable := map[authority]bool{}
		next := s.moves.Filter(func(i int) bool {
			a := authorityOf(s.move(i))
			if _, asked := obtainable[a]; !asked {
				mayHave := func(c *class) bool { return c.mayHaveAny([]authority{a}) }
				obtainable[a] = slices.ContainsFunc(s.classes, mayHave)
			}
			return obtainable[a]
		})
		if len(next) == len(available) {
			return nil
		}
		available = next
	}
}

// estimator estimates one class after another, under the same available moves. It looks at a move only when the class
// has gained all that the move needs.
type estimator struct {
	*slice
	revocable org.Set
	free      []int     // the moves that need no role
	waiting   [][]int   // for each role, the moves that need it
	needs     []org.Set // for each move
	implied   []org.Set // for each move, what a user who has its needs is sure to hold
	groupsOf  [][]int   // for each role, indexes into groups

	gained []bool // for each role; all false between classes
	met    []int  // for each move, how many of its needs; all 0 between classes
}

func newEstimator(s *slice, available org.Set) *estimator {
	roles, moves := len(s.staff.Roles), len(s.staff.Moves)
	e := &estimator{
		slice:    s,
		waiting:  make([][]int, roles),
		needs:    make([]org.Set, moves),
		implied:  make([]org.Set, moves),
		groupsOf: make([][]int, roles),
		gained:   make([]bool, roles),
		met:      make([]int, moves),
	}

	var revocable []int
	for _, i := range available {
		move := s.move(i)
		e.needs[i] = move.Requires
		e.implied[i] = s.holds(move.Requires)
		if move.Action == org.Revoke {
			e.needs[i] = org.Set{move.Role}
			revocable = append(revocable, move.Role)
		}
		for _, role := range e.needs[i] {
			e.waiting[role] = append(e.waiting[role], i)
		}
		if len(e.needs[i]) == 0 {
			e.free = append(e.free, i)
		}
	}
	e.revocable = org.NewSet(revocable...)

	for i, group := range s.groups {
		for _, role := range group {
			e.groupsOf[role] = append(e.groupsOf[role], i)
		}
	}
	return e
}

// estimate fills in the estimate of one class. The list of the roles that it may hold serves as the work list.
func (e *estimator) estimate(c *class) {
	c.must = c.fixed.Union(e.holds(c.assigned.Minus(e.revocable)))

	var may, usable []int
	gain := func(roles org.Set) {
		for _, role := range roles {
			if !e.gained[role] {
				e.gained[role] = true
				may = append(may, role)
			}
		}
	}
	gain(c.fixed)
	gain(e.holds(c.assigned))
	mayAssign := slices.Clone(may)

	try := func(i int) {
		move := e.move(i)
		if e.barred(i, c.must) {
			return
		}
		usable = append(usable, i)
		if move.Action != org.Revoke {
			gain(e.gives[move.Role])
		}
		if move.Action == org.Assign {
			mayAssign = append(mayAssign, e.gives[move.Role]...)
		}
	}
	for _, i := range e.free {
		try(i)
	}
	for at := 0; at < len(may); at++ {
		for _, i := range e.waiting[may[at]] {
			e.met[i]++
			if e.met[i] == len(e.needs[i]) {
				try(i)
			}
		}
	}

	e.reset(may)
	c.may = org.NewSet(may...)
	c.mayAssign = org.NewSet(mayAssign...)
	c.usable = org.NewSet(usable...)
}

// reset clears what one class has left in gained and met, at a cost that depends only on the roles that it gained.
func (e *estimator) reset(gained []int) {
	for _, role := range gained {
		e.gained[role] = false
		for _, i := range e.waiting[role] {
			e.met[i] = 0
		}
	}
}

// barred reports whether a move can never apply to a user who always holds these roles.
func (e *estimator) barred(i int, must org.Set) bool {
	move := e.move(i)
	if move.Unless.Meets(must) || move.Unless.Meets(e.implied[i]) {
		return true
	}
	if !move.Exclusive {
		return false
	}

	// The move is barred if two roles that the user is sure to hold afterwards share an exclusive group.
	after := [...]org.Set{must, e.implied[i], e.gives[move.Role]}
	for _, roles := range after {
		for _, role := range roles {
			rival := func(other int) bool {
				return other != role && (after[0].Has(other) || after[1].Has(other) || after[2].Has(other))
			}
			hasRival := func(group int) bool { return slices.ContainsFunc(e.groups[group], rival) }
			if slices.ContainsFunc(e.groupsOf[role], hasRival) {
				return true
			}
		}
	}
	return false
}

// findBreakers marks the classes that could take part in breaking the rule, and reports whether together they could
// break it.
func (s *slice) findBreakers(ctx context.Context) (bool, error) {
	if s.rule.GroupSize() == 1 {
		for _, c := range s.classes {
			c.breaker = c.breaker && len(c.usable) > 0 && s.rule.MayBeDone(c.may, c.must)
		}
		return slices.ContainsFunc(s.classes, func(c *class) bool { return c.breaker }), nil
	}

	// Leaving the rule's Same aside can only make more groups seem possible.
	var shares []org.Set
	for _, c := range s.classes {
		share := s.rule.MayDo(c.may, c.must)
		c.breaker = len(share) > 0
		if c.breaker {
			shares = append(shares, share)
		}
	}
	cover, err := org.SmallestCover(ctx, s.rule, shares)
	return cover != nil, err
}

// scarceAuthorities are those that the moves need and nobody has in every state. A permanent holder can act in
// every trace: the one loan that such a user cannot make is to the same user, and that would change nothing.
func (s *slice) scarceAuthorities() (scarce []authority) {
	asked := map[authority]bool{}
	for _, i := range s.moves {
		a := authorityOf(s.move(i))
		if !asked[a] && !slices.ContainsFunc(s.classes, func(c *class) bool { return c.must.Has(a.role) }) {
			scarce = append(scarce, a)
		}
		asked[a] = true
	}
	return scarce
}
