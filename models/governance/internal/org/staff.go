package org

import (
	"math"

	"cidcheck/internal/limits"
)

// Staff is a policy with its users grouped by their roles, so that ten times the users in the same jobs cost no more.
//
// Invariant: each user is in exactly one profile, no profile is empty, and nothing changes once the staff is built.
type Staff struct {
	*Policy
	Profiles  []Profile // in the order of their first users
	Holders   []Set     // for each role, the profiles that hold it
	Assignees []Set     // for each role, the profiles that are assigned it
	ProfileOf []int     // for each user
}

// Profile is the users who are assigned exactly the same roles.
type Profile struct{ Users, Assigned, Held Set }

// NewStaff groups the users of a policy that is known to be within the limits.
func NewStaff(p *Policy) *Staff { return groupUsers(p, math.MaxInt) }

// NewStaffWithinLimits is NewStaff for a policy that has just been read. Its error is a *limits.Error.
func NewStaffWithinLimits(p *Policy) (*Staff, error) {
	if s := groupUsers(p, limits.Holdings.Value()); s != nil {
		return s, nil
	}
	return nil, limits.Holdings.Exceeded()
}

// groupUsers gives up, and returns nil, if the profiles together hold more roles than there is room for.
func groupUsers(p *Policy, room int) *Staff {
	s := &Staff{
		Policy: p, Holders: make([]Set, len(p.Roles)), Assignees: make([]Set, len(p.Roles)),
		ProfileOf: make([]int, len(p.Users)),
	}
	known := make(map[string]int, len(p.Users))
	for u, user := range p.Users {
		key := user.Assigned.Key()
		at, ok := known[key]
		if !ok {
			at = len(s.Profiles)
			known[key] = at
			s.Profiles = append(s.Profiles, Profile{Assigned: user.Assigned, Held: p.Holds(user.Assigned)})
			for _, role := range s.Profiles[at].Held {
				s.Holders[role] = append(s.Holders[role], at)
			}
			for _, role := range user.Assigned {
				s.Assignees[role] = append(s.Assignees[role], at)
			}
			room -= len(s.Profiles[at].Held)
			if room < 0 {
				return nil
			}
		}
		s.ProfileOf[u] = at
		s.Profiles[at].Users = append(s.Profiles[at].Users, u)
	}
	return s
}

// WithMoves returns the same staff under other administrative rules.
func (s *Staff) WithMoves(moves []Move) *Staff {
	policy := *s.Policy
	policy.Moves = moves
	staff := *s
	staff.Policy = &policy
	return &staff
}

// Held returns the roles that a user holds today.
func (s *Staff) Held(user int) Set { return s.Profiles[s.ProfileOf[user]].Held }

// HoldingAny returns the profiles that hold one of the roles.
func (s *Staff) HoldingAny(roles Set) Bits {
	profiles := NewBits(len(s.Profiles))
	for _, role := range roles {
		for _, i := range s.Holders[role] {
			profiles.Add(i)
		}
	}
	return profiles
}

// Clashing returns the profiles that hold two or more roles of some exclusive group.
func (s *Staff) Clashing() Bits {
	clashing := NewBits(len(s.Profiles))
	for _, group := range s.Exclusive {
		holdingOne := NewBits(len(s.Profiles))
		for _, role := range group.Roles {
			for _, i := range s.Holders[role] {
				if holdingOne.Has(i) {
					clashing.Add(i)
				}
				holdingOne.Add(i)
			}
		}
	}
	return clashing
}

// Doing returns the profiles that can do a duty, with whatever values.
func (s *Staff) Doing(duty Duty) Bits {
	return duty.Select(len(s.Profiles), func(leaf *Option) Bits {
		profiles := s.HoldingAny(leaf.Grant)
		if len(leaf.Block) > 0 {
			profiles.Remove(s.HoldingAny(leaf.Block))
		}
		return profiles
	})
}
