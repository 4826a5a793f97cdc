package governance

import (
	"cmp"
	"context"
	"slices"
	"time"

	"cidcheck/models/governance/internal/org"
)

// today fills in who breaks a rule now, and why.
func (a *auditor) today(ctx context.Context, index int, r *RuleResult) (org.Set, error) {
	rule := &a.Rules[index]
	today, err := a.Breakers(ctx, rule, nil)
	if err != nil {
		return nil, err
	}
	unwaived := today
	if today.Meets(a.waived[index]) {
		if unwaived, err = a.Breakers(ctx, rule, a.waived[index]); err != nil {
			return nil, err
		}
		if len(unwaived) == len(today) {
			today = unwaived
		}
	}
	r.Today, r.Unwaived = a.UserNames(today), a.UserNames(unwaived)
	known := map[string][]Reason{} // by assigned roles
	for _, user := range today.Union(unwaived) {
		assigned := a.Users[user].Assigned
		key := assigned.Key()
		if known[key] == nil {
			known[key] = a.reasons(user, org.Holding{Assigned: assigned}, rule.Duties)
		}
		for _, reason := range known[key] {
			reason.User = a.Users[user].Name
			r.Reasons = append(r.Reasons, reason)
		}
	}
	return today, nil
}

// reasons explains each of the duties that a user can do.
func (a *auditor) reasons(user int, h org.Holding, duties []org.Duty) (reasons []Reason) {
	for _, duty := range duties {
		if roles, items := a.Why(h.Own(), duty); roles != nil {
			reasons = append(reasons, Reason{
				User: a.Users[user].Name, Duty: duty.String(), Roles: a.RoleNames(roles), Items: a.ItemNames(items),
				Borrowed: !h.Assigned.Has(roles[0]),
			})
		}
	}
	return reasons
}

// breakingRoles leaves out a role that a rule of one duty names: that it breaks the rule is no news.
func (a *auditor) breakingRoles(rule *org.Rule) []string {
	var candidates []int
	for _, option := range rule.Duties[0] {
		candidates = append(candidates, option.Grant...)
	}
	return a.RoleNames(a.WithSeniors(org.NewSet(candidates...)).Filter(func(role int) bool {
		named := len(rule.Duties) == 1 && slices.ContainsFunc(rule.Duties[0], func(o org.Option) bool { return o.Item < 0 && o.Grant.Has(role) })
		return !named && len(rule.Done(a.Holds(org.Set{role}))) == len(rule.Duties)
	}))
}

func (a *auditor) clashes() (clashes []Clash) {
	for _, profile := range a.Profiles {
		seen := map[string]bool{} // groups may overlap
		for _, i := range a.Clashes(profile.Held) {
			roles := a.Exclusive[i].Roles.Intersect(profile.Held)
			if seen[roles.Key()] {
				continue
			}
			seen[roles.Key()] = true
			var duties []org.Duty
			for _, role := range roles {
				duties = append(duties, org.Duty{a.RoleOption(role)})
			}
			for _, user := range profile.Users {
				clashes = append(clashes, Clash{
					User: a.Users[user].Name, Roles: a.RoleNames(roles), Waived: a.waived[-1].Has(user),
					Reasons: a.reasons(user, org.Holding{Assigned: profile.Assigned}, duties), Place: placeOf(a.Exclusive[i].Place),
				})
			}
		}
	}
	slices.SortFunc(clashes, func(x, y Clash) int { return cmp.Or(slices.Compare(x.Roles, y.Roles), cmp.Compare(x.User, y.User)) })
	return clashes
}

func (a *auditor) contested() (roles []ContestedRole) {
	for i, role := range a.Roles {
		if items := a.Contested(a.Holds(org.Set{i})); len(items) > 0 {
			roles = append(roles, ContestedRole{role.Name, a.ItemNames(items), placeOf(role.Place)})
		}
	}
	return roles
}

func (a *auditor) judge(ctx context.Context, w org.Waiver) Waiver {
	judged := Waiver{
		Rule: org.ExclusiveRule, User: w.UserName, Owner: w.Owner, Reason: w.Reason,
		Expires: w.Expires.Format(time.DateOnly), State: WaiverUnused, Place: placeOf(w.Place),
	}
	if w.Rule >= 0 {
		judged.Rule = a.Rules[w.Rule].Name
	}
	if w.ExpiredOn(a.options.Date) {
		judged.State = WaiverExpired
	} else if w.User >= 0 && a.hasFinding(ctx, w.Rule, w.User) {
		judged.State = WaiverUsed
	}
	return judged
}

// hasFinding reports whether a user breaks a rule, alone or as part of a group. In doubt it says yes, so
// that nobody is told to drop a waiver that he needs.
func (a *auditor) hasFinding(ctx context.Context, index, user int) bool {
	held := a.Holds(a.Users[user].Assigned)
	if index < 0 {
		return len(a.Clashes(held)) > 0
	}
	rule := &a.Rules[index]
	done := rule.Done(held)
	if len(done) == 0 || len(done) == len(rule.Duties) || rule.People == 2 {
		return len(done) == len(rule.Duties)
	}
	others := org.Rule{People: rule.People - 1}
	for i, duty := range rule.Duties {
		if !done.Has(i) {
			others.Duties = append(others.Duties, duty)
		}
	}
	group, err := a.Breakers(ctx, &others, nil)
	return err != nil || len(group) > 0
}
