package org

import (
	"context"
	"maps"
	"slices"

	"cidcheck/internal/maxsat"
	"cidcheck/sat"
)

// This file says who breaks a rule today, alone or in a group.

// Breakers returns who breaks the rule today, leaving out the waived users: all who break it alone or, for a rule
// that needs more than two people, one smallest group.
func (s *Staff) Breakers(ctx context.Context, rule *Rule, waived Set) (Set, error) {
	if rule.People > 2 {
		return s.smallestGroup(ctx, rule, waived)
	}

	profiles := s.Doing(rule.Duties[0])
	for _, duty := range rule.Duties[1:] {
		profiles.Keep(s.Doing(duty))
	}
	var users []int
	for i := range profiles.All() {
		if rule.Same == "" || rule.AllDone(s.Profiles[i].Held) {
			users = append(users, s.Profiles[i].Users...)
		}
	}
	return NewSet(users...).Minus(waived), nil
}

// smallestGroup is the smallest group that breaks any variant of the rule.
func (s *Staff) smallestGroup(ctx context.Context, rule *Rule, waived Set) (smallest Set, err error) {
	for _, variant := range rule.Variants() {
		users, shares := s.shares(variant, waived)
		chosen, err := SmallestCover(ctx, variant, shares)
		if err != nil {
			return nil, err
		}
		if chosen == nil || smallest != nil && len(chosen) >= len(smallest) {
			continue
		}

		group := make([]int, len(chosen))
		for i, share := range chosen {
			group[i] = users[share]
		}
		smallest = NewSet(group...)
	}
	return smallest, nil
}

// shares lists users who can do some of the duties, and those duties. It takes one user of each profile, since a
// second would add no duty.
func (s *Staff) shares(rule *Rule, waived Set) (users []int, shares []Set) {
	doing, some := make([]Bits, len(rule.Duties)), NewBits(len(s.Profiles))
	for i, duty := range rule.Duties {
		doing[i] = s.Doing(duty)
		some.Join(doing[i])
	}

	for profile := range some.All() {
		unwaived := s.Profiles[profile].Users.Minus(waived)
		if len(unwaived) == 0 {
			continue
		}
		var share Set
		for i := range doing {
			if doing[i].Has(profile) {
				share = append(share, i)
			}
		}
		users = append(users, unwaived[0])
		shares = append(shares, share)
	}
	return users, shares
}

// SmallestCover solves a set cover problem. A share is the duties that one user can do, and the result is the indexes
// of the fewest shares that together have every duty of the rule. It is nil if that takes rule.People or more.
func SmallestCover(ctx context.Context, rule *Rule, shares []Set) (Set, error) {
	first := map[string]int{}
	for i, share := range slices.Backward(shares) {
		first[share.Key()] = i
	}
	distinct := NewSet(slices.Collect(maps.Values(first))...)

	problem := maxsat.New()
	picks := map[int]sat.Lit{}
	doers := make([][]sat.Lit, len(rule.Duties)) // for each duty, the picks that have it
	for _, i := range distinct {
		picks[i] = problem.NewLit()
		problem.Prefer(-picks[i], 1)
		for _, duty := range shares[i] {
			doers[duty] = append(doers[duty], picks[i])
		}
	}
	for _, clause := range doers {
		problem.Add(clause...)
	}

	if found, err := problem.Solve(ctx, rule.People-1); !found {
		return nil, err
	}
	return distinct.Filter(func(i int) bool { return problem.Value(picks[i]) }), nil
}
