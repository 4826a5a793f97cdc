package reach

import (
	"errors"

	"cidcheck/models/governance/internal/org"
)

// Any exclusive group can stop an assignment, if the user holds two of its roles already. To follow all of them would
// put a large organisation's users into thousands of classes. So a search starts with the groups that its own moves
// can fill, and takes in another only when a trace runs into it. Fewer groups allow more traces, so "no trace" is
// final, and so is a trace that replays.

// maxRefinements is how often a search takes in single groups, before it takes in all.
const maxRefinements = 8

// stoppedError says that a trace does not replay, since it leaves a user with two roles of some exclusive groups.
type stoppedError struct{ groups org.Set }

func (*stoppedError) Error() string { return "a step of a trace is not permitted on the full data" }

// withFewGroups runs a search on slices with more and more exclusive groups, until its answer holds for all.
func withFewGroups(
	staff *org.Staff, rule *org.Rule, today org.Set, steps int, search func(*slice) (Answer, error),
) (Answer, error) {
	groups := fillableGroups(staff, rule, steps)
	for round := 1; ; round++ {
		answer, err := search(newSliceWith(staff, rule, today, steps, groups))
		stopped, isStopped := errors.AsType[*stoppedError](err)
		switch {
		case !isStopped || stopped.groups.Within(groups):
			return answer, err
		case round < maxRefinements:
			groups = groups.Union(stopped.groups)
		default:
			groups = allGroups(staff)
		}
	}
}

func allGroups(staff *org.Staff) org.Set { return org.Below(len(staff.Exclusive)) }

// fillableGroups gives the groups that have a role which comes with a move that bears on the rule, or on these groups.
func fillableGroups(staff *org.Staff, rule *org.Rule, steps int) (groups org.Set) {
	for len(groups) < len(staff.Exclusive) {
		s := newSliceWith(staff, rule, nil, steps, groups)
		s.keepRelevant()
		var given []int
		for _, i := range s.moves {
			if move := s.move(i); move.Action != org.Revoke {
				given = append(given, s.staff.Holds(org.Set{move.Role})...)
			}
		}

		roles := org.NewSet(given...)
		more := allGroups(staff).Filter(func(i int) bool { return staff.Exclusive[i].Roles.Meets(roles) })
		if more.Within(groups) {
			break
		}
		groups = groups.Union(more)
	}
	return groups
}

// slicesForEveryone divides the users between slices, each of which has the right answer for every one of its users.
// Those who keep to all the groups today can run into none but the fillable ones. The division needs an actor for each
// move whom no step can disable, since otherwise one user's trace may depend on another's.
func slicesForEveryone(staff *org.Staff, rule *org.Rule, today org.Set, steps int) []*slice {
	whole := newSlice(staff, rule, today, steps)
	groups := fillableGroups(staff, rule, steps)
	actors, found := permanentActors(staff)
	if !found || len(groups) == len(staff.Exclusive) {
		return []*slice{whole}
	}

	whole.only = staff.Clashing()
	rest := newSliceWith(staff, rule, today, steps, groups)
	rest.only = org.FullBits(len(staff.Profiles))
	rest.only.Remove(whole.only)

	// An actor takes part in both, but is answered for only in the slice with all the groups.
	whole.only.Join(actors)
	rest.only.Join(actors)
	var answered []int
	for profile := range actors.All() {
		answered = append(answered, staff.Profiles[profile].Users...)
	}
	rest.today = today.Union(org.NewSet(answered...))
	return []*slice{rest, whole}
}

// permanentActors gives, for each move, a profile that can always make it. It reports whether there are such profiles.
func permanentActors(staff *org.Staff) (actors org.Bits, found bool) {
	var revocable, authorities []int
	for _, move := range staff.Moves {
		authorities = append(authorities, move.By)
		if move.Action == org.Revoke {
			revocable = append(revocable, move.Role)
		}
	}

	actors = org.NewBits(len(staff.Profiles))
	losable := org.NewSet(revocable...)
	for _, authority := range org.NewSet(authorities...) {
		lasting := staff.WithSeniors(org.Set{authority}).Minus(losable)
		assigned := lasting.Filter(func(role int) bool { return len(staff.Assignees[role]) > 0 })
		if len(assigned) == 0 {
			return nil, false
		}
		actors.Add(staff.Assignees[assigned[0]][0])
	}
	return actors, true
}
