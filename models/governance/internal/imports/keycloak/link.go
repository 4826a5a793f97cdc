package keycloak

import (
	"cmp"
	"slices"
	"strings"

	"cidcheck/models/governance/internal/export"
	"cidcheck/models/governance/internal/imports/internal/intake"
)

// link fills the export from a realm with all its users.
func (r *reader) link(realm *realm) {
	for _, role := range realm.roles {
		r.defined[role.name.value] = true
		r.Role(role.name.value, role.name.place)
	}
	for _, role := range realm.roles {
		for _, part := range role.composites {
			r.Inherit(role.name.value, r.held(part), part.place)
		}
	}
	r.linkGroups(realm.groups, "")

	for _, u := range realm.users {
		if !u.enabled {
			r.LeaveOut(export.Disabled)
			continue
		}
		r.Account(u.name.value, u.name.place)
		for _, role := range u.roles {
			r.Assign(u.name.value, r.held(role), role.place)
		}
		for _, group := range u.groups {
			r.Assign(u.name.value, r.held(r.groupAt(group)), group.place)
		}
	}
	r.checkWhole(realm)
}

// linkGroups makes a role of each group, named by its path. A member of a subgroup has all that its parent has.
func (r *reader) linkGroups(groups []group, parent string) {
	const bytesPerName = 64 // a path repeats the names above it, so long ones count for more
	for _, g := range groups {
		if !r.Spend(len(parent)/bytesPerName, g.name.place) {
			return
		}
		name := parent + "/" + g.name.value
		r.defined[name] = true
		r.paths[g.path.value] = name
		r.Role(name, g.name.place)

		if parent != "" {
			r.Inherit(name, parent, g.name.place)
		}
		for _, role := range g.roles {
			r.Inherit(name, r.held(role), role.place)
		}
		r.linkGroups(g.subgroups, name)
	}
}

// groupAt finds a group by the path that a user lists. That may lack its first slash, or escape one within a name.
func (r *reader) groupAt(path text) text {
	name := "/" + strings.Trim(path.value, "/")
	if !r.defined[name] {
		name = cmp.Or(r.paths[path.value], name)
	}
	return text{name, path.place}
}

// held gives the name of a role or group that is held, and notes it if the realm does not describe it.
func (r *reader) held(name text) string {
	if !r.defined[name.value] {
		r.unknown.Add(name.value, name.place)
	}
	return name.value
}

// checkWhole looks for the signs that people or roles are missing. The admin console's export has no users but the
// service accounts.
func (r *reader) checkWhole(realm *realm) {
	at := realm.name.place
	switch isPerson := func(u user) bool { return !u.isServiceAccount }; {
	case r.Failed():
	case len(realm.users) == 0:
		const message = "the realm has no users, in its own file or in %s-users-0.json beside it"
		r.Refuse(at, intake.Incomplete, message, realm.name.value).WithHint(exportHint)
	case !slices.ContainsFunc(realm.users, isPerson):
		r.Warn(at, intake.PartialExport, "the realm's only users are service accounts").WithHint(exportHint)
	case len(r.Assigned) == 0: // the admin API lists users without them
		r.Warn(at, intake.PartialExport, "no user has any role or group").WithHint(exportHint)
	}

	if r.unknown.Len() > 0 {
		r.Warn(r.unknown.First, intake.PartialExport, "the realm does not say what comes with %s", &r.unknown).
			WithHint("export it with all its groups, roles and clients")
	}
	if realm.federated.Line > 0 {
		r.Warn(realm.federated, intake.UnreadAccess, "the users that the realm takes from another store are not read").
			WithHint("import that store too, such as the directory's LDIF")
	}
}
