package governance

import (
	"fmt"
	"maps"
	"slices"

	"cidcheck/internal/record"
	"cidcheck/models/governance/internal/org"
)

// side is one of two policies with its audit.
type side struct {
	*org.Staff
	audit *Result
}

// latitude returns what one policy allows and the other does not, or nil. The two policies number their users, roles
// and items differently, so everything in this file is compared by name.
//
// If neither policy has any latitude, they have the same users in the same state, every set of roles brings the same
// items, each permitted change has its counterpart, and so has each rule. They are then equivalent for traces of any
// length. Whatever else a policy comes to hold needs a comparison of its own here.
func latitude(one, other side) *Latitude {
	l := &Latitude{Rules: slices.Concat(
		extraMoves(one.Policy, other.Policy),
		missingDenials(one.Policy, other.Policy),
		extraStandings(one.Policy, other.Policy),
		narrowerScope(one.Scope, other.Scope),
		extraDeputies(one.Policy, other.Policy),
		missingWorkflows(one.audit, other.audit),
		missingRules(one.audit, other.audit),
		missingPairs(one.audit, other.audit),
	)}
	l.Users, l.Roles = extraAccess(one.Policy, other.Policy)

	// A change that looks stricter can open a way, as when a user loses a role that stood in it.
	if l.empty() {
		l.Rules = extraOffenders(one.audit, other.audit)
	}
	if l.empty() {
		return nil
	}
	return l
}

func (l *Latitude) empty() bool { return len(l.Users)+len(l.Roles)+len(l.Rules) == 0 }

// extraAccess lists what each user, and each role of both policies, holds and can do only under one.
func extraAccess(one, other *org.Policy) (users, roles []Access) {
	known := map[string]Access{} // many users have the same roles
	appendExtra := func(list []Access, name string, own, theirs org.Set) []Access {
		key := own.Key() + theirs.Key()
		extra, ok := known[key]
		if !ok {
			held, theirHeld := one.Holds(own), other.Holds(theirs)
			extra.Roles = without(one.RoleNames(held), other.RoleNames(theirHeld))
			extra.Items = without(one.ItemNames(one.CanDo(held)), other.ItemNames(other.CanDo(theirHeld)))
			known[key] = extra
		}
		if len(extra.Roles)+len(extra.Items) == 0 {
			return list
		}
		extra.Name = name
		return append(list, extra)
	}

	theirUsers := assignedByName(other)
	for _, user := range one.Users {
		users = appendExtra(users, user.Name, user.Assigned, theirUsers[user.Name])
	}

	theirRoles := map[string]org.Set{}
	for i, role := range other.Roles {
		theirRoles[role.Name] = org.Set{i}
	}
	for i, role := range one.Roles {
		if theirs, ok := theirRoles[role.Name]; ok {
			roles = appendExtra(roles, role.Name, org.Set{i}, theirs)
		}
	}
	return users, roles
}

// without removes the others, which must be sorted, from names. It reuses the memory of names.
func without(names, others []string) []string {
	return slices.DeleteFunc(names, func(name string) bool {
		_, found := slices.BinarySearch(others, name)
		return found
	})
}

// within reports whether all the names are among the others, which must be sorted. It overwrites names.
func within(names, others []string) bool { return len(without(names, others)) == 0 }

// narrowerScope lists what only one policy would overlook in an export, whether or not today's has it. It leaves
// out the columns, as what another one changes shows in the users' access.
func narrowerScope(one, other org.Scope) []string {
	narrower := record.Missing(one.Omits, other.Omits)
	for _, read := range record.Missing(other.Reads, one.Reads) {
		narrower = append(narrower, "doing without "+read)
	}
	for _, name := range slices.Sorted(maps.Keys(one.Files)) {
		if theirs, shared := other.Files[name]; shared {
			narrower = append(narrower, narrowerScope(one.Files[name], theirs)...)
		}
	}
	return narrower
}

// extraMoves lists the administrative rules of one policy that no rule of the other covers.
func extraMoves(one, other *org.Policy) (extra []string) {
	for _, move := range one.Moves {
		// Their rule covers this one if it makes the same change, and asks no more of the actor or of the user.
		covers := func(theirs org.Move) bool {
			return theirs.Action == move.Action && other.Roles[theirs.Role].Name == one.Roles[move.Role].Name &&
				slices.Contains(one.RoleNames(one.Holds(org.Set{move.By})), other.Roles[theirs.By].Name) &&
				within(other.RoleNames(theirs.Requires), one.RoleNames(one.Holds(move.Requires))) &&
				within(other.RoleNames(theirs.Unless), one.RoleNames(move.Unless)) &&
				(theirs.Onward || !move.Onward) && (move.Exclusive || !theirs.Exclusive)
		}
		if !slices.ContainsFunc(other.Moves, covers) {
			extra = append(extra, fmt.Sprintf("%s %s", move.Action, one.Spell(move)))
		}
	}
	return extra
}

// missingDenials lists the items that holding a role rules out only under the other policy.
func missingDenials(one, other *org.Policy) (missing []string) {
	ourRoles := map[string]org.Set{}
	var all org.Set
	for i, role := range one.Roles {
		ourRoles[role.Name] = org.Set{i}
		all = append(all, i)
	}
	permitted := one.ItemNames(one.Permitted(all))

	for i, role := range other.Roles {
		ours, shared := ourRoles[role.Name]
		if !shared {
			continue
		}
		theirs := other.ItemNames(other.Denied(other.Holds(org.Set{i})))
		lifted := without(theirs, one.ItemNames(one.Denied(one.Holds(ours))))
		lifted = slices.DeleteFunc(lifted, func(item string) bool { return !within([]string{item}, permitted) })
		if len(lifted) > 0 {
			missing = append(missing, fmt.Sprintf("holders of %s doing %s", role.Name, record.List(lifted)))
		}
	}
	return missing
}

// extraStandings lists what sets users apart only once roles are given and taken: being there at all, and being
// assigned a role that the other policy only lets them inherit.
func extraStandings(one, other *org.Policy) (extra []string) {
	var revocable []int
	for _, move := range one.Moves {
		if move.Action == org.Revoke {
			revocable = append(revocable, move.Role)
		}
	}
	losable := one.Holds(org.NewSet(revocable...))

	theirUsers := assignedByName(other)
	for _, user := range one.Users {
		theirs, shared := theirUsers[user.Name]
		if !shared && len(user.Assigned) == 0 && len(one.Moves) > 0 {
			extra = append(extra, "giving roles to "+user.Name)
		}
		for _, role := range without(one.RoleNames(user.Assigned.Intersect(losable)), other.RoleNames(theirs)) {
			if slices.Contains(other.RoleNames(other.Holds(theirs)), role) {
				extra = append(extra, fmt.Sprintf("%s keeping %s as an assigned role", user.Name, role))
			}
		}
	}
	return extra
}

// assignedByName gives the roles that are assigned to each user.
func assignedByName(p *org.Policy) map[string]org.Set {
	assigned := map[string]org.Set{}
	for _, user := range p.Users {
		assigned[user.Name] = user.Assigned
	}
	return assigned
}
