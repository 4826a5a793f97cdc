package reach

import (
	"context"
	"slices"

	"cidcheck/models/governance/internal/org"
)

// estimate brackets what the users of a kind hold in every state that can be reached. It pretends that a role, once
// obtainable, is held for good, and that one which can be revoked is gone at the same time.
type estimate struct {
	must      org.Set // tracked roles that they always hold, through assigned roles
	may       org.Set // tracked roles that they might come to hold
	mayAssign org.Set // those that they might hold through assigned roles
	usable    org.Set // moves that might apply to them
}

// power is what the actor of a move needs.
type power struct {
	role     int
	assigned bool // he must hold it through his assigned roles
}

func powerOf(move *org.Move) power {
	return power{move.By, move.Action == org.Delegate && !move.Onward}
}

func (k *kind) mayWield(powers []power) bool {
	return slices.ContainsFunc(powers, func(p power) bool {
		return k.mayAssign.Has(p.role) || !p.assigned && k.may.Has(p.role)
	})
}

// estimate lets moves become available, and the kinds gain from them, until neither changes.
func (s *slice) estimate(ctx context.Context) error {
	var available org.Set
	for {
		e := newEstimator(s, available)
		wielded := map[power]bool{}
		for _, k := range s.kinds {
			if err := ctx.Err(); err != nil {
				return err
			}
			e.estimate(k)
		}
		next := s.moves.Filter(func(i int) bool {
			p := powerOf(s.move(i))
			if _, asked := wielded[p]; !asked {
				wielded[p] = slices.ContainsFunc(s.kinds, func(k *kind) bool { return k.mayWield([]power{p}) })
			}
			return wielded[p]
		})
		if len(next) == len(available) {
			return nil
		}
		available = next
	}
}

// estimator estimates one kind after another, under the same available moves. It looks at a move only when the kind
// has gained all that the move needs.
type estimator struct {
	*slice
	revocable org.Set
	free      []int     // the moves that need no role
	waiting   [][]int   // for each role, the moves that need it
	needs     []org.Set // for each move
	implied   []org.Set // for each move, what a user who has its needs is sure to hold
	groupsOf  [][]int   // for each role, indexes into groups

	gained []bool // for each role; all false between kinds
	met    []int  // for each move, how many of its needs; all 0 between kinds
}

func newEstimator(s *slice, available org.Set) *estimator {
	roles, moves := len(s.staff.Roles), len(s.staff.Moves)
	e := &estimator{
		slice: s, waiting: make([][]int, roles), groupsOf: make([][]int, roles), gained: make([]bool, roles),
		needs: make([]org.Set, moves), implied: make([]org.Set, moves), met: make([]int, moves),
	}
	var revocable []int
	for _, i := range available {
		move := s.move(i)
		e.needs[i], e.implied[i] = move.Requires, s.holds(move.Requires)
		if move.Action == org.Revoke {
			e.needs[i], revocable = org.Set{move.Role}, append(revocable, move.Role)
		}
		for _, role := range e.needs[i] {
			e.waiting[role] = append(e.waiting[role], i)
		}
		if len(e.needs[i]) == 0 {
			e.free = append(e.free, i)
		}
	}
	for i, group := range s.groups {
		for _, role := range group {
			e.groupsOf[role] = append(e.groupsOf[role], i)
		}
	}
	e.revocable = org.NewSet(revocable...)
	return e
}

func (e *estimator) estimate(k *kind) {
	k.must = k.fixed.Union(e.holds(k.assigned.Minus(e.revocable)))
	var may, usable []int
	gain := func(roles org.Set) {
		for _, role := range roles {
			if !e.gained[role] {
				e.gained[role], may = true, append(may, role)
			}
		}
	}
	gain(k.fixed)
	gain(e.holds(k.assigned))
	mayAssign := slices.Clone(may)
	try := func(i int) {
		move := e.move(i)
		if e.barred(i, k.must) {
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
			if e.met[i]++; e.met[i] == len(e.needs[i]) {
				try(i)
			}
		}
	}
	for _, role := range may {
		e.gained[role] = false
		for _, i := range e.waiting[role] {
			e.met[i] = 0
		}
	}
	k.may, k.mayAssign, k.usable = org.NewSet(may...), org.NewSet(mayAssign...), org.NewSet(usable...)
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
	after := [...]org.Set{must, e.implied[i], e.gives[move.Role]}
	for _, roles := range after {
		for _, role := range roles {
			rival := func(other int) bool {
				return other != role && (after[0].Has(other) || after[1].Has(other) || after[2].Has(other))
			}
			if slices.ContainsFunc(e.groupsOf[role], func(group int) bool { return slices.ContainsFunc(e.groups[group], rival) }) {
				return true
			}
		}
	}
	return false
}

// findBreakers clears the kinds that cannot take part in breaking the rule, and reports whether the rest could.
func (s *slice) findBreakers(ctx context.Context) (bool, error) {
	var shares []org.Set
	for _, k := range s.kinds {
		var share org.Set
		for i, duty := range s.rule.Duties {
			if slices.ContainsFunc(duty, func(o org.Option) bool { return o.Grant.Meets(k.may) && !o.Block.Meets(k.must) }) {
				share = append(share, i)
			}
		}
		if s.rule.GroupSize() == 1 {
			k.breaker = k.breaker && len(share) == len(s.rule.Duties) && len(k.usable) > 0
		} else {
			k.breaker = len(share) > 0
		}
		if k.breaker {
			shares = append(shares, share)
		}
	}
	if len(shares) == 0 || s.rule.GroupSize() == 1 {
		return len(shares) > 0, nil
	}
	cover, err := org.SmallestCover(ctx, s.rule, shares)
	return cover != nil, err
}

// scarcePowers are those that the moves need and nobody has for good. A permanent holder serves every trace: the one
// loan that he cannot make is to himself, and that would give him nothing.
func (s *slice) scarcePowers() (scarce []power) {
	asked := map[power]bool{}
	for _, i := range s.moves {
		p := powerOf(s.move(i))
		if !asked[p] && !slices.ContainsFunc(s.kinds, func(k *kind) bool { return k.must.Has(p.role) }) {
			scarce = append(scarce, p)
		}
		asked[p] = true
	}
	return scarce
}
