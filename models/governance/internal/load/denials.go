package load

import (
	"maps"
	"slices"

	"cidcheck/models/governance/internal/org"
)

// A denial binds a person, whichever account has it, but a system applies it only to that account. So joining two
// accounts can hide a finding that one of them has alone.

// doubtDenials warns of each user who is denied something that a rule asks about, and that one account can do.
func (d *draft) doubtDenials(users []*name) {
	var deniable []*org.Option
	for _, rule := range d.policy.Rules {
		for leaf := range org.Leaves(rule.Duties...) {
			if len(leaf.Block) > 0 {
				deniable = append(deniable, leaf)
			}
		}
	}
	if len(deniable) == 0 {
		return
	}

	for i := range d.policy.Users {
		user := &d.policy.Users[i]
		if account, leaf := d.escapingAccount(user, deniable); leaf != nil {
			d.warn(users[i].at, deniedElsewhere, "withdraw the permission, or give that account the denial too",
				"%s counts as denied %s, which the account %s can do", user.Name, leaf.Name, account)
		}
	}
}

// escapingAccount finds one of the user's accounts that can do a leaf which another is denied.
func (d *draft) escapingAccount(user *org.User, deniable []*org.Option) (string, *org.Option) {
	assigned := map[string][]int{}
	for _, origin := range user.Origins {
		assigned[origin.Account] = append(assigned[origin.Account], origin.Role)
	}
	if len(assigned) < 2 {
		return "", nil
	}

	all := d.policy.Holds(user.Assigned)
	for _, account := range slices.Sorted(maps.Keys(assigned)) {
		held := d.policy.Holds(org.NewSet(assigned[account]...))
		for _, leaf := range deniable {
			if leaf.Block.Meets(all) && leaf.Grant.Meets(held) && !leaf.Block.Meets(held) {
				return account, leaf
			}
		}
	}
	return "", nil
}
