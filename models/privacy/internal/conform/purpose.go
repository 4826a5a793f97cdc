package conform

import (
	"fmt"
	"slices"

	"cidcheck/models/privacy/internal/arch"
	"cidcheck/models/privacy/internal/infer"
	"cidcheck/models/privacy/internal/policy"
)

func makes(action *arch.Action) bool {
	return action.Verb == arch.Create || action.Verb == arch.Calculate
}

// results lists the ways in which a purpose may name what an action gives: the term, its name, or a group that it
// is in, and likewise for the plaintext if it is encrypted.
func (r *run) results(action *arch.Action) []string {
	var names []string
	for result := action.Data; ; result = result.Args[0] {
		names = append(names, result.Text, result.Name)
		for _, t := range r.vocabulary.Named(result) {
			names = append(names, t.Name())
		}
		if !result.IsCiphertext() {
			return names
		}
	}
}

// isInput reports whether an instance goes into its action, and is not just what comes out.
func isInput(instance *infer.Instance) bool { return instance.InSource || !instance.IsRoot() }

// use is a verb with one name of its result.
type use struct {
	verb   arch.Verb
	result string
}

// listedUses returns the purposes of the types, whatever their topic.
func listedUses(types ...*policy.Type) map[use]bool {
	listed := map[use]bool{}
	for _, t := range types {
		for _, stage := range t.Stages {
			for _, purpose := range stage.Purposes {
				listed[use{purpose.Verb, purpose.Result}] = true
			}
		}
	}
	return listed
}

func (r *run) isListed(action *arch.Action, listed map[use]bool) bool {
	return slices.ContainsFunc(r.results(action), func(result string) bool { return listed[use{action.Verb, result}] })
}

// purposeKind names the sub-policy in which a purpose of t is missing.
func purposeKind(t *policy.Type) policy.Topic {
	if t.Stages[policy.Collection].Stated && !t.Stages[policy.Usage].Stated {
		return policy.Collection
	}
	return policy.Usage
}

// checkPurposes holds what is made from t to its purposes, and each of those to an action.
func (r *run) checkPurposes(t *policy.Type) {
	listed, done := listedUses(r.vocabulary.Groups(t)...), map[use]bool{}
	for _, instance := range r.survey.Instances(t) {
		action := instance.Action
		if len(listed) > 0 && r.spend(len(action.Data.Text)/infer.FactCost) {
			for _, result := range r.results(action) {
				done[use{action.Verb, result}] = true
			}
		}
		if makes(action) && isInput(instance) && r.wanted[DPR] && r.err == nil && (len(listed) == 0 || !r.isListed(action, listed)) {
			topic, purpose := purposeKind(t), string(action.Verb)+":"+action.Data.Name
			r.report(Key{DPR, "purpose-" + topic.String(), "", t.Name(), purpose},
				fmt.Sprintf("%s is used to %s %s, which is not one of its purposes", t.Name(), action.Verb, action.Data.Name),
				demands(placeOf(t, topic), "does not list %s among the purposes of %s", purpose, t.Name()), stated(action))
		}
	}
	for topic := range policy.Topics {
		for _, purpose := range t.Stages[topic].Purposes {
			if !done[use{purpose.Verb, purpose.Result}] {
				r.report(Key{Functional, "purpose-" + topic.String(), "", t.Name(), purpose.String()},
					fmt.Sprintf("%s is never used for its %s purpose %s", t.Name(), topic, purpose),
					demands(purpose.Place, "lists the %s purpose %s for %s", topic, purpose, t.Name()),
					missing("no action %ss %s with %s as a part or as the source", purpose.Verb, purpose.Result, t.Name()))
			}
		}
	}
}

// checkResults judges the actions that make one of the policy's types and name none that it is made from.
// A purpose of any type may account for these.
func (r *run) checkResults() {
	hasInput, made := map[*arch.Action]bool{}, map[*arch.Action]*policy.Type{}
	for _, t := range r.policy.Types {
		for _, instance := range r.survey.Instances(t) {
			if isInput(instance) {
				hasInput[instance.Action] = true
			} else {
				made[instance.Action] = t
			}
		}
	}
	listed := listedUses(r.policy.Types...)
	for _, action := range r.index.Actions {
		if t := made[action]; t != nil && makes(action) && !hasInput[action] && !r.isListed(action, listed) {
			purpose := string(action.Verb) + ":" + action.Data.Name
			r.report(Key{DPR, "purpose-" + purposeKind(t).String(), "", "", purpose},
				fmt.Sprintf("%s is %sd, which is not a purpose of any type", action.Data.Name, action.Verb),
				demands(t.Place, "lists the purpose %s for no type", purpose), stated(action))
		}
	}
}
