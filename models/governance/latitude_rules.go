package governance

import (
	"fmt"
	"maps"
	"slices"

	"cidcheck/internal/record"
	"cidcheck/internal/source"
	"cidcheck/models/governance/internal/org"
)

// This file compares the rules of two policies. It reads only their records, as a baseline does.

// missingRules lists the separation rules of the other policy that no rule of one covers, or only but for waivers.
func missingRules(one, other *Result) (missing []string) {
	same := byQuestion(one)
	for _, theirs := range other.Rules {
		asked := theirs.Record.Asks
		covers := func(ours RuleResult) bool { return len(ours.Record.Asks.Lacks(asked)) == 0 }
		if slices.ContainsFunc(same[asked.Identity()], covers) || slices.ContainsFunc(one.Rules, covers) {
			continue
		}

		at := slices.IndexFunc(one.Rules, func(ours RuleResult) bool {
			return len(ours.Record.Asks.LacksBesidesWaivers(asked)) == 0
		})
		if at >= 0 {
			missing = append(missing, extraWaivers(one.Rules[at].Name, one.Rules[at].Record.Asks, asked)...)
			continue
		}
		duties := record.SpellDuties(asked.Duties)
		missing = append(missing, fmt.Sprintf("fewer than %d people doing %s (%s)", asked.People, duties, theirs.Name))
	}
	return missing
}

func byQuestion(result *Result) map[string][]RuleResult {
	rules := map[string][]RuleResult{}
	for _, rule := range result.Rules {
		asks := rule.Record.Asks.Identity()
		rules[asks] = append(rules[asks], rule)
	}
	return rules
}

func extraWaivers(rule string, ours, theirs record.Question) (extra []string) {
	for _, user := range ours.NewlyWaived(theirs) {
		extra = append(extra, fmt.Sprintf("%s breaking %s under a waiver until %s", user, rule, ours.Waivers[user]))
	}
	return extra
}

// missingPairs lists the pairs of roles that are exclusive only in the other policy, and the waivers that it lacks.
func missingPairs(one, other *Result) (missing []string) {
	if other.ExclusiveRecord == nil {
		return nil
	}
	var ours record.Question
	if one.ExclusiveRecord != nil {
		ours = one.ExclusiveRecord.Asks
	}

	for _, pair := range ours.LostPairs(other.ExclusiveRecord.Asks) {
		missing = append(missing, "holding both "+pair)
	}
	return append(missing, extraWaivers(org.ExclusiveRule, ours, other.ExclusiveRecord.Asks)...)
}

// extraOffenders lists who can break a rule of both policies only under one, or in fewer steps.
func extraOffenders(one, other *Result) (extra []string) {
	same := byQuestion(other)
	for _, ours := range one.Rules {
		counterparts := same[ours.Record.Asks.Identity()]
		if len(counterparts) == 0 {
			continue
		}
		theirs := counterparts[0]
		if ours.Undecided != "" || theirs.Undecided != "" {
			continue
		}

		// A trace is sought only for those who do not break the rule today, and a proof can run out of time.
		traceIsNews := slices.Equal(theirs.Today, ours.Today) && (theirs.Proved || theirs.Longer > 0)
		var users []string
		for _, name := range slices.Sorted(maps.Keys(ours.Record.Offenders)) {
			steps := ours.Record.Offenders[name]
			before, known := theirs.Record.Offenders[name]
			switch {
			case known && steps >= before:
				// The other policy allows as much.
			case name == record.Shortest && traceIsNews:
				extra = append(extra, fmt.Sprintf("breaking %s in %s", ours.Name, source.Count(steps, "step")))
			case name != record.Shortest && theirs.Record.Rest == "" && steps > 0:
				users = append(users, name)
			}
		}
		if len(users) > 0 {
			extra = append(extra, fmt.Sprintf("breaking %s after permitted changes: %s", ours.Name, record.List(users)))
		}
	}
	return extra
}
