package conform

import (
	"slices"

	"cidcheck/models/privacy/internal/arch"
	"cidcheck/models/privacy/internal/infer"
	"cidcheck/models/privacy/internal/policy"
	"cidcheck/models/privacy/internal/term"
)

// checkLifeCycle checks the five sub-policies that follow a type from its collection to its deletion.
func (r *run) checkLifeCycle() {
	consents, delays := r.consents(), r.shortestDelays()
	for _, t := range r.policy.Types {
		if !r.spend(infer.FactCost * len(r.survey.Instances(t))) {
			return
		}
		for topic := range policy.Topics {
			r.checkConsent(t, topic, consents)
		}
		r.checkPurposes(t)
		r.checkStorage(t)
		r.checkDeletion(t, delays)
		r.checkTransfer(t)
	}
	r.checkResults()
}

// handled returns the instances of t that actions with one of the verbs carry, encrypted or not, in the file's order.
func (r *run) handled(t *policy.Type, verbs ...arch.Verb) []*infer.Instance {
	var instances []*infer.Instance
	for _, instance := range r.survey.Instances(t) {
		if !instance.OneWay && slices.Contains(verbs, instance.Action.Verb) {
			instances = append(instances, instance)
		}
	}
	slices.SortStableFunc(instances, func(a, b *infer.Instance) int { return a.Action.Index - b.Action.Index })
	return instances
}

// namesTypeOf reports whether a term is the type of an instance as the policy spells it, or a group that the type is
// in. One member of a group does not stand for another.
func (r *run) namesTypeOf(t *term.Term, instance *infer.Instance) bool {
	return t.Text == instance.Pattern.Text || r.vocabulary.IsIn(instance.Pattern, t.Text)
}

// ruledByGroup reports whether t leaves a sub-policy to a group that it is in, whose own check then covers t.
func (r *run) ruledByGroup(t *policy.Type, states func(*policy.Type) bool) bool {
	return !states(t) && slices.ContainsFunc(r.vocabulary.Groups(t), states)
}

// isCentral reports whether a place belongs to the service provider.
func (r *run) isCentral(place string) bool { return term.Central(place) || r.withinProvider(place) }
