package conform

import (
	"fmt"
	"slices"

	"cidcheck/models/privacy/internal/arch"
	"cidcheck/models/privacy/internal/infer"
	"cidcheck/models/privacy/internal/policy"
	"cidcheck/models/privacy/internal/proof"
	"cidcheck/models/privacy/internal/term"
)

// checkDeletion holds each copy of t that is stored, and each deletion of it, to the policy's delays.
func (r *run) checkDeletion(t *policy.Type, delays shortestDelays) {
	if r.ruledByGroup(t, func(g *policy.Type) bool { return len(g.Deletion) > 0 }) {
		return
	}

	rules := newRetentions(t)
	applied := map[string]bool{}
	timed := map[string][]*arch.Action{} // the deletions that state a delay, by place
	for _, instance := range r.handled(t, arch.Delete) {
		deletion, place := instance.Action, instance.Action.Entity
		rule, listed := r.retentionAt(rules, place)
		if !listed {
			r.report(Key{Functional, "deletion", place, t.Name(), "not-in-policy"},
				fmt.Sprintf("%s is deleted from %s, for which the policy has no deletion rule", t.Name(), place),
				demands(t.Place, "does not list %s among the places that delete %s", place, t.Name()),
				stated(deletion))
		}
		if deletion.Delay == nil || len(t.Deletion) == 0 {
			continue
		}
		timed[place] = append(timed[place], deletion)
		applied[rule.Name] = applied[rule.Name] || listed
		if !r.isInTime(deletion, t, rule) {
			r.reportKept(t, place, rule, "for "+deletion.Delay.Text, stated(deletion))
		}
	}
	if len(t.Deletion) == 0 {
		return
	}

	for _, stored := range r.handled(t, arch.Store) {
		place := stored.Action.Entity
		rule, listed := r.retentionAt(rules, place)
		applied[rule.Name] = applied[rule.Name] || listed
		removesCopy := func(deletion *arch.Action) bool { return r.removes(deletion.Data, stored) }
		if r.spend(1) && !slices.ContainsFunc(timed[place], removesCopy) && !r.goesWithGroup(stored, rule, delays) {
			r.reportKept(t, place, rule, "for ever", stated(stored.Action), notDeleted(stored.Action.Data.Text, place))
		}
	}

	for _, rule := range t.Deletion {
		if !applied[rule.Name] {
			r.report(Key{DPR, "deletion", keeper(rule.Name), t.Name(), rule.Delay.Text},
				fmt.Sprintf("%s does not delete %s (nor store it)", deleter(rule), t.Name()),
				deletionDemand(t, rule), notDeleted(t.Name(), deleter(rule)))
		}
	}
}

// shortestDelays gives the action by which a place deletes a term soonest.
type shortestDelays map[placeAndTerm]*arch.Action

type placeAndTerm struct{ place, text string }

func (r *run) shortestDelays() shortestDelays {
	delays := shortestDelays{}
	for _, action := range r.index.Actions {
		if action.Delay == nil {
			continue
		}
		key := placeAndTerm{action.Entity, action.Data.Text}
		if known, ok := delays[key]; !ok || action.Delay.Seconds < known.Delay.Seconds {
			delays[key] = action
		}
	}
	return delays
}

// goesWithGroup reports whether a group that a stored copy is in is deleted from its place in time for the rule. The
// group may be a wider one than the type that has the rule.
func (r *run) goesWithGroup(stored *infer.Instance, rule policy.Retention, delays shortestDelays) bool {
	groups := r.vocabulary.Named(stored.Pattern)
	return r.spend(len(groups)*len(groups)) && slices.ContainsFunc(groups, func(group *policy.Type) bool {
		deletion, ok := delays[placeAndTerm{stored.Action.Entity, group.Name()}]
		return ok && r.isInTime(deletion, stored.Type, rule)
	})
}

// retentions is the deletion rules of one type.
type retentions struct {
	byPlace map[string]policy.Retention
	longest policy.Retention
}

func newRetentions(t *policy.Type) retentions {
	rules := retentions{byPlace: map[string]policy.Retention{}}
	for _, rule := range t.Deletion {
		rules.byPlace[rule.Name] = rule
		if rule.Delay.Seconds >= rules.longest.Delay.Seconds {
			rules.longest = rule
		}
	}
	return rules
}

// retentionAt returns the rule for a place, and whether the policy lists that place. A delay belongs to the type, so a
// place that is not listed is held to the longest.
func (r *run) retentionAt(rules retentions, place string) (rule policy.Retention, listed bool) {
	if own, ok := rules.byPlace[place]; ok {
		return own, true
	}
	if shared, ok := rules.byPlace[policy.Decentralised]; ok && !r.isCentral(place) {
		return shared, true
	}
	return rules.longest, false
}

// removes reports whether deleting subject removes a stored copy. Deleting the type as such removes every copy at that
// place, but deleting a record or a ciphertext removes only the copies within it.
func (r *run) removes(subject *term.Term, stored *infer.Instance) bool {
	if r.namesTypeOf(subject, stored) {
		return true
	}

	var part *term.Term // the argument of n in which the copy lies
	for n := stored.Node; n != nil; n = n.Parent {
		r.workLeft--
		if subject.Text == n.Term.Text || r.describes(subject, n.Term, part) {
			return true
		}
		if n.Parent != nil && n.Parent.Term != n.Term {
			part = n.Term
		}
	}
	return false
}

// describes reports whether subject is a compound with the name of a record and some of its parts, in any order. The
// required part, unless it is nil, must be among them.
func (r *run) describes(subject, record, required *term.Term) bool {
	lists := func(compound, part *term.Term) bool {
		return slices.ContainsFunc(compound.Args, func(arg *term.Term) bool { return arg.Text == part.Text })
	}
	if subject.Kind != term.Compound || subject.Name != record.Name || required != nil && !lists(subject, required) {
		return false
	}
	if !r.spend(len(subject.Args) * len(record.Args)) {
		return false
	}

	isForeign := func(part *term.Term) bool { return !lists(record, part) }
	return record.Kind == term.Simple || !slices.ContainsFunc(subject.Args, isForeign)
}

// keeper is the entity that answers for a place.
func keeper(place string) string {
	if term.Central(place) {
		return term.Provider
	}
	return place
}

// deleter names the place of a rule in a sentence.
func deleter(rule policy.Retention) string {
	if rule.Name == policy.Decentralised {
		return "decentralised storage"
	}
	return rule.Name
}

func notDeleted(what, place string) *proof.Step {
	return missing("no action deletes %s from %s within a delay", term.Brief(what), place)
}

func deletionDemand(t *policy.Type, rule policy.Retention) *proof.Step {
	return demands(rule.Place, "has %s deleted from %s within %s", t.Name(), deleter(rule), rule.Delay.Text)
}

func (r *run) reportKept(t *policy.Type, place string, rule policy.Retention, howLong string, evidence ...*proof.Step) {
	kept := fmt.Sprintf("%s can keep %s %s", place, t.Name(), howLong)
	f := r.report(Key{DPR, "deletion", keeper(place), t.Name(), rule.Delay.Text},
		fmt.Sprintf("%s, where %s is allowed", kept, rule.Delay.Text), deletionDemand(t, rule), evidence...)
	f.Cases = append(f.Cases, kept)
}
