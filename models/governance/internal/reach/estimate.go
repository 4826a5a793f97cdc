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
		var revocable []int
		for _, i := range available {
			if move := s.move(i); move.Action == org.Revoke {
				revocable = append(revocable, move.Role)
			}
		}
		revocable = org.NewSet(revocable...)
		for _, k := range s.kinds {
			if err := ctx.Err(); err != nil {
				return err
			}
			s.estimateKind(k, available, revocable)
		}
		wielded := map[power]bool{}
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

func (s *slice) estimateKind(k *kind, available, revocable org.Set) {
	k.must = k.fixed.Union(s.holds(k.assigned.Minus(revocable)))
	k.may = k.fixed.Union(s.holds(k.assigned))
	k.mayAssign = k.may
	var usable []int
	for rest, before := available, -1; before < len(usable); {
		before = len(usable)
		rest = rest.Filter(func(i int) bool {
			move := s.move(i)
			if !s.mayApply(move, k) {
				return true
			}
			usable = append(usable, i)
			if move.Action != org.Revoke {
				k.may = k.may.Union(s.gives[move.Role])
			}
			if move.Action == org.Assign {
				k.mayAssign = k.mayAssign.Union(s.gives[move.Role])
			}
			return false
		})
	}
	k.usable = org.NewSet(usable...)
}

func (s *slice) mayApply(move *org.Move, k *kind) bool {
	if move.Action == org.Revoke {
		return k.may.Has(move.Role)
	}
	if !move.Requires.Within(k.may) {
		return false
	}
	certain := k.must.Union(s.holds(move.Requires))
	if move.Unless.Meets(certain) {
		return false
	}
	after := certain.Union(s.gives[move.Role])
	return !move.Exclusive || !slices.ContainsFunc(s.groups, func(group org.Set) bool { return len(group.Intersect(after)) > 1 })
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
