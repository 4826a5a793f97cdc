package governance

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"cidcheck/internal/record"
	"cidcheck/models/governance/internal/org"
	"cidcheck/models/governance/internal/reach"
)

// A result shows one smallest group and one shortest trace, which can hide any number of others. This file lists all
// who break a rule, or can come to. For a rule of more than two people there are too many groups to list, so it lists
// what each user brings to one: if nobody brings more or sooner, there is no new group.

// Beyond these, the offenders of tomorrow are not listed, and the record has a digest of what they depend on.
const (
	maxOffenderSearches = 2000      // for one rule
	maxOffenders        = 1_000_000 // which the rules share evenly
	maxSharedDuties     = 6         // of a rule for more than two people, as each subset of them is searched for
)

// recordOf gives the record of a rule whose result is otherwise complete.
func (a *auditor) recordOf(ctx context.Context, index int, r *RuleResult) (*Record, error) {
	rec := &Record{Asks: a.question(index), Offenders: map[string]int{}}
	if r.Proved {
		rec.Proofs = []string{record.AnySteps}
	}
	if length := max(len(r.Trace), r.Longer); length > 0 {
		rec.Offenders[record.Shortest] = length
	}

	rule := &a.Rules[index]
	switch {
	case len(r.Today) == 0 && r.Trace == nil:
		return rec, nil
	case rule.People > 2:
		return rec, a.recordGroups(ctx, index, rec)
	}

	for _, user := range r.Today {
		rec.Offenders[user] = 0
	}
	if r.Trace == nil {
		return rec, nil
	}
	budget := maxOffenderSearches
	complete, err := a.recordAlone(ctx, rule, "", rec, &budget)
	if complete || err != nil {
		return rec, err
	}
	basis, err := reach.BasisOf(ctx, a.Staff, rule, a.options.Steps)
	rec.Rest = record.Digest(basis.Text())
	return rec, err
}

// undecidedRecord gives the record of a rule without a full answer, whose offenders could depend on any input.
func (a *auditor) undecidedRecord(index int) *Record {
	return &Record{Asks: a.question(index), Rest: a.digestOfInputs()}
}

func (a *auditor) digestOfInputs() string {
	var digests string
	for _, input := range a.Inputs {
		digests += input.SHA256
	}
	return record.Digest(digests)
}

// recordAlone lists, with a suffix to their names, the users who do all the duties of a rule alone or can come to.
func (a *auditor) recordAlone(
	ctx context.Context, rule *org.Rule, suffix string, rec *Record, budget *int,
) (complete bool, err error) {
	today, err := a.Breakers(ctx, rule, nil)
	if err != nil {
		return false, err
	}
	for _, user := range today {
		rec.Offenders[a.Users[user].Name+suffix] = 0
	}

	lengths, complete, err := reach.Everyone(ctx, a.Staff, rule, today, a.search, budget)
	if len(rec.Offenders)+len(lengths) > len(today)+maxOffenders/len(a.Rules) {
		return false, err
	}
	for user, length := range lengths {
		rec.Offenders[a.Users[user].Name+suffix] = length
	}
	return complete, err
}

// recordGroups lists what each user brings to the groups that break a rule, today or after some steps.
func (a *auditor) recordGroups(ctx context.Context, index int, rec *Record) error {
	// The same contributions would make up more groups under a stricter rule.
	rule := &a.Rules[index]
	rec.Offenders[fmt.Sprintf("fewer than %d people for %s", rule.People, record.SpellDuties(rec.Asks.Duties))] = 0
	if err := a.recordMembers(ctx, rule, rec); err != nil {
		return err
	}
	// Without this, a waiver could run out unnoticed while other groups break the rule too.
	for _, w := range a.Waivers {
		if w.Rule == index && w.User >= 0 && !a.waived[index].Has(w.User) && a.hasFinding(ctx, index, w.User) {
			rec.Offenders[w.UserName+", whose waiver has expired"] = 0
		}
	}

	basis, err := reach.BasisOf(ctx, a.Staff, rule, a.options.Steps)
	if rule.Same != "" {
		// A user can bring the same duties with other values, which make other groups.
		rec.Rest = record.Digest(a.spellShares(rule) + basis.Text())
		return err
	}
	if err != nil || basis.IsEmpty() {
		return err
	}
	complete := basis.Independent && len(rule.Duties) <= maxSharedDuties
	budget := maxOffenderSearches
	for subset := 1; complete && subset < 1<<len(rule.Duties); subset++ {
		share := *rule
		share.People, share.Duties = 2, nil
		for i, duty := range rule.Duties {
			if subset>>i&1 == 1 {
				share.Duties = append(share.Duties, duty)
			}
		}
		complete, err = a.recordAlone(ctx, &share, forDuties(share.Duties...), rec, &budget)
		if err != nil {
			return err
		}
	}
	if !complete {
		rec.Rest = record.Digest(basis.Text())
	}
	return nil
}

// spellShares says who can do which duties today, for each variant of a rule.
func (a *auditor) spellShares(rule *org.Rule) string {
	var variants []string
	for _, variant := range rule.Variants() {
		var duties []string
		for _, duty := range variant.Duties {
			var users []int
			for profile := range a.Doing(duty).All() {
				users = append(users, a.Profiles[profile].Users...)
			}
			duties = append(duties, fmt.Sprintf("%q%s", a.UserNames(org.NewSet(users...)), forDuties(duty)))
		}
		slices.Sort(duties)
		variants = append(variants, record.Digest(strings.Join(duties, "\n")))
	}
	slices.Sort(variants)
	return strings.Join(slices.Compact(variants), "\n")
}

// recordMembers lists the duties of each user whom some group of today cannot do without.
func (a *auditor) recordMembers(ctx context.Context, rule *org.Rule, rec *Record) error {
	var shares []org.Set
	users := map[string][]int{}
	for i := range a.HoldingAny(org.Granting(rule.Duties...)).All() {
		share := rule.Done(a.Profiles[i].Held)
		if users[share.Key()] == nil {
			shares = append(shares, share)
		}
		users[share.Key()] = append(users[share.Key()], a.Profiles[i].Users...)
	}

	for _, share := range shares {
		needed, err := isNeeded(ctx, rule, share, shares)
		if err != nil {
			return err
		}
		if !needed {
			continue
		}
		for _, duty := range share {
			suffix := forDuties(rule.Duties[duty])
			for _, user := range users[share.Key()] {
				rec.Offenders[a.Users[user].Name+suffix] = 0
			}
		}
	}
	return nil
}

// isNeeded reports whether some group that breaks the rule has a member with this share of the duties, who alone
// does one of them.
func isNeeded(ctx context.Context, rule *org.Rule, share org.Set, shares []org.Set) (bool, error) {
	for _, duty := range share {
		others := slices.DeleteFunc(slices.Clone(shares), func(other org.Set) bool { return other.Has(duty) })
		cover, err := org.SmallestCover(ctx, rule, append(others, share))
		if cover != nil || err != nil {
			return cover != nil, err
		}
	}
	return false, nil
}

func forDuties(duties ...org.Duty) string { return " for " + spellDuties(duties...) }
