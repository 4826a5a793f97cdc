package governance

import (
	"slices"
	"time"

	"cidcheck/internal/record"
	"cidcheck/models/governance/internal/org"
)

// Record is a question with its offenders and proofs: all that a baseline or a comparison holds a later audit to.
type Record = record.Record

// question says what the rule of an index asks on the day of the audit. Baselines and Compare know nothing else of a
// rule, so all that its meaning depends on must show here: in the text of an alternative, or else in Terms.
func (a *auditor) question(index int) record.Question {
	rule := &a.Rules[index]
	q := scopeQuestion(a.Scope)
	q.People, q.Waivers = rule.People, a.lastDays[index]
	if rule.Same != "" {
		q.Terms = map[string]string{"same": rule.Same}
	}
	for _, duty := range rule.Duties {
		q.Duties = append(q.Duties, alternatives(duty))
	}
	return q.Sorted()
}

// scopeQuestion starts a question with the way in which the exports are read.
func scopeQuestion(scope org.Scope) record.Question {
	q := record.Question{
		Claims: slices.Concat(scope.Reads, scope.Columns), Allows: slices.Clone(scope.Omits),
		Subjects: map[string]record.Question{},
	}
	for name, file := range scope.Files {
		q.Subjects[name] = scopeQuestion(file)
	}
	return q.Sorted()
}

// alternatives spells out the ways of doing a duty. A name that the policy defines, and could redefine, will not do.
func alternatives(duty org.Duty) (spelt []string) {
	for _, option := range duty {
		switch len(option.All) {
		case 0:
			spelt = append(spelt, option.Name)
		case 1:
			spelt = append(spelt, alternatives(option.All[0])...)
		default:
			spelt = append(spelt, "all("+spellDuties(option.All...)+")")
		}
	}
	return spelt
}

// spellDuties words duties in the same way, whatever the order in which they are written.
func spellDuties(duties ...org.Duty) string {
	var q record.Question
	for _, duty := range duties {
		q.Duties = append(q.Duties, alternatives(duty))
	}
	return record.SpellDuties(q.Sorted().Duties)
}

// exclusiveQuestion says what the exclusive groups ask together.
func (a *auditor) exclusiveQuestion() record.Question {
	q := scopeQuestion(a.Scope)
	q.Waivers = a.lastDays[org.ExclusiveIndex]
	for _, group := range a.Exclusive {
		q.Exclusive = append(q.Exclusive, a.RoleNames(group.Roles))
	}
	return q.Sorted()
}

// lastDays gives the last day of each waiver in force, by its rule and its user.
func lastDays(p *org.Policy, day time.Time) map[int]map[string]string {
	days := map[int]map[string]string{}
	for _, w := range p.Waivers {
		if w.ExpiredOn(day) {
			continue
		}
		if days[w.Rule] == nil {
			days[w.Rule] = map[string]string{}
		}
		days[w.Rule][w.UserName] = max(days[w.Rule][w.UserName], w.Expires.Format(time.DateOnly))
	}
	return days
}
