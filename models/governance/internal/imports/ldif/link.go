package ldif

import (
	"cmp"
	"slices"

	"cidcheck/internal/source"
	"cidcheck/internal/table"
	"cidcheck/models/governance/internal/dn"
	"cidcheck/models/governance/internal/export"
	"cidcheck/models/governance/internal/imports/internal/intake"
)

// The relative identifiers of Domain Users and Domain Computers, the primary groups that every account starts with.
const domainUsers, domainComputers = "513", "515"

// allUsers are the security identifiers of Everyone and Authenticated Users, which a group may have as members.
var allUsers = []string{"S-1-1-0", "S-1-5-11"}

// isUser tells an account from a group, and from a container such as an organisational unit.
func (e *entry) isUser() bool {
	hasLogin := e.accountName != "" || len(e.uids) > 0
	return !e.isGroup && (e.isPerson || e.isMember || hasLogin || e.primaryGroup.text != "")
}

// shortName is the entry's name, unless another entry of its kind has the same.
func (e *entry) shortName() string {
	if e.isGroup {
		return e.dn.First
	}
	uid := ""
	if len(e.uids) > 0 {
		uid = e.uids[0]
	}
	return cmp.Or(e.accountName, uid, e.dn.First)
}

// link fills the export from the entries.
func (r *reader) link() {
	var users, groups []*entry
	for _, e := range r.entries {
		if e.isGroup {
			groups = append(groups, e)
		} else if e.isUser() {
			users = append(users, e)
		}
	}
	nameAll(users)
	nameAll(groups)

	for _, group := range groups {
		r.Role(group.name, group.place)
		for _, m := range group.groups {
			r.Inherit(group.name, m.group.name, m.place)
		}
	}
	for _, user := range users {
		if user.isDisabled() {
			r.LeaveOut(export.Disabled)
			continue
		}
		r.Account(user.name, user.place)
		for _, m := range user.groups {
			r.join(user, m.group, m.place)
		}
	}
	r.linkByUID(users, groups)
	r.linkPrimaryGroups(users, groups)
	r.doubtEntries()
}

func nameAll(entries []*entry) {
	count := map[string]int{}
	for _, e := range entries {
		count[e.shortName()]++
	}
	for _, e := range entries {
		e.name = e.shortName()
		if count[e.name] > 1 {
			e.name = e.dn.Written
		}
	}
}

func (r *reader) join(user, group *entry, at source.Place) {
	if user.isDisabled() {
		r.Spend(1, at) // so that the limit also bounds the work
	} else {
		r.Assign(user.name, group.name, at)
	}
}

// linkByUID reads memberUid. A uid that no entry has is a user of that name.
func (r *reader) linkByUID(users, groups []*entry) {
	byUID, byLook := map[string][]*entry{}, map[string]*entry{}
	for _, user := range users {
		byLook[table.Look(user.name)] = user
		for _, uid := range user.uids {
			byUID[uid] = append(byUID[uid], user)
			byLook[table.Look(uid)] = user
		}
	}

	for _, group := range groups {
		for _, uid := range group.memberUIDs {
			if r.Stopped() {
				return
			}
			if byUID[uid.text] == nil {
				r.Assign(uid.text, group.name, uid.place)
				r.doubtUID(uid, byLook)
			}
			for _, user := range byUID[uid.text] {
				r.join(user, group, uid.place)
			}
		}
	}
}

// doubtUID warns of a memberUid that is no user's uid, and yet seems to mean a user.
func (r *reader) doubtUID(uid mention, byLook map[string]*entry) {
	meant := byLook[table.Look(uid.text)]
	if name, isDN := dn.Parse(uid.text); isDN {
		meant = r.byKey[name.Key]
	}
	if meant != nil && meant.name != uid.text {
		r.Warn(uid.place, intake.SplitName, "%q and %q are read as two names", meant.name, uid.text).
			WithHint("write the user's exact uid under memberUid, if they are one")
	}
}

// linkPrimaryGroups adds the one membership that neither member nor memberOf lists.
func (r *reader) linkPrimaryGroups(users, groups []*entry) {
	byGID, byRID := map[string][]*entry{}, map[string][]*entry{}
	for _, group := range groups {
		byGID[group.gid.text] = append(byGID[group.gid.text], group)
		byRID[group.rid] = append(byRID[group.rid], group)
	}
	hasAllRIDs := byRID[""] == nil
	delete(byGID, "")
	delete(byRID, "")

	var unknown intake.Tally
	for _, user := range users {
		if r.Stopped() {
			return
		}
		for _, group := range byGID[user.gid.text] {
			r.join(user, group, user.gid.place)
		}
		rid := user.primaryGroup.text
		for _, group := range byRID[rid] {
			r.join(user, group, user.primaryGroup.place)
		}

		// An export may well leave out the usual primary groups. But a group without its objectSid may be one of them.
		isLeftOut := hasAllRIDs && (rid == domainUsers || rid == domainComputers)
		if byRID[rid] == nil && rid != "" && !isLeftOut && !user.isDisabled() {
			unknown.Add(rid, user.primaryGroup.place)
		}
	}
	if unknown.Len() > 0 {
		r.Warn(unknown.First, intake.PartialExport, "no group has an objectSid for the primaryGroupID %s", &unknown).
			WithHint("export all groups, with their objectSid")
	}
}

// doubtEntries reports the entries whose memberships may not all be seen.
func (r *reader) doubtEntries() {
	var absent, absentGroups, both intake.Tally
	for _, e := range r.entries {
		switch {
		case e.isMember && slices.Contains(allUsers, e.dn.First):
			r.Warn(e.place, intake.UnreadAccess, "the member %s stands for all users, and is read as one", e.dn.First).
				WithHint("if its groups matter, give them to every user in a user_roles table")
		case !e.recorded && e.isGroup:
			absentGroups.Add(e.name, e.place)
		case !e.recorded:
			absent.Add(e.name, e.place)
		}
		if e.isGroup && e.isPerson {
			both.Add(e.name, e.place)
		}
	}

	if absent.Len() > 0 {
		r.Warn(absent.First, intake.PartialExport, "a member without an entry is taken for a user: %s", &absent).
			WithHint("if it is a group, its own members are not seen; export the whole directory")
	}
	if absentGroups.Len() > 0 {
		const message = "a group without an entry may itself be a member of others: %s"
		r.Warn(absentGroups.First, intake.PartialExport, message, &absentGroups).
			WithHint("export the groups as well as the users")
	}
	if both.Len() > 0 {
		const message = "an entry that is a person and a group is read only as a group: %s"
		r.Warn(both.First, intake.UnreadAccess, message, &both).
			WithHint("list that person's groups in a user_roles table")
	}
}
