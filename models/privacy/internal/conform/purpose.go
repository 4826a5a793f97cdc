package conform

import (
	"fmt"
	"slices"

	"cidcheck/models/privacy/internal/arch"
	"cidcheck/models/privacy/internal/infer"
	"cidcheck/models/privacy/internal/policy"
	"cidcheck/models/privacy/internal/proof"
)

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

// uses is a set of purposes.
type uses map[use]bool

func (u uses) add(purposes []policy.Purpose) {
	for _, purpose := range purposes {
		u[use{purpose.Verb, purpose.Result}] = true
	}
}

// isAmong reports whether an action serves one of the purposes.
func (r *run) isAmong(action *arch.Action, listed uses) bool {
	isListed := func(result string) bool { return listed[use{action.Verb, result}] }
	return len(listed) > 0 && slices.ContainsFunc(r.results(action), isListed)
}

// permitted is the purposes that some types list, by who may rely on them.
type permitted struct {
	general    uses            // those of every topic, which serve all but the restricted recipients
	transfer   uses            // those that all recipients share
	restricted map[string]uses // those of each recipient that has its own
}

func permittedBy(types []*policy.Type) permitted {
	p := permitted{uses{}, uses{}, map[string]uses{}}
	for _, t := range types {
		for _, stage := range t.Stages {
			p.general.add(stage.Purposes)
		}
		p.transfer.add(t.Stages[policy.Transfer].Purposes)
		for _, recipient := range t.Stages[policy.Transfer].Restricted {
			if p.restricted[recipient.Name] == nil {
				p.restricted[recipient.Name] = uses{}
			}
			p.restricted[recipient.Name].add(recipient.Purposes)
		}
	}
	return p
}

// asRecipient reports whether an action is taken by a restricted recipient, or by an entity outside the service
// provider that such a recipient has access to, and if so, whether it serves a purpose that is that recipient's own.
func (r *run) asRecipient(action *arch.Action, p permitted) (restricted, allowed bool) {
	if own, ok := p.restricted[action.Entity]; ok {
		return true, r.isAmong(action, own)
	}
	if len(p.restricted) == 0 || r.withinProvider(action.Entity) || !r.spend(len(p.restricted)) {
		return false, false
	}

	for recipient, own := range p.restricted {
		if r.reach(recipient).Has(action.Entity) {
			restricted = true
			allowed = allowed || r.isAmong(action, own)
		}
	}
	return restricted, allowed
}

// purposeKind names the sub-policy in which a purpose of t is missing.
func purposeKind(t *policy.Type) policy.Topic {
	if t.Stages[policy.Collection].Stated && !t.Stages[policy.Usage].Stated {
		return policy.Collection
	}
	return policy.Usage
}

// asPurpose spells an action as the purpose that would allow it.
func asPurpose(action *arch.Action) string { return string(action.Verb) + ":" + action.Data.Name }

// checkPurposes holds what is made from t to its purposes, and each of those to an action.
func (r *run) checkPurposes(t *policy.Type) {
	listed := permittedBy(r.vocabulary.Groups(t))
	hasPurposes := len(listed.general) > 0 || len(listed.restricted) > 0

	served := map[use][]*arch.Action{}
	for _, instance := range r.survey.Instances(t) {
		action := instance.Action
		if hasPurposes && r.spend(len(action.Data.Text)/infer.FactCost) {
			for _, result := range r.results(action) {
				served[use{action.Verb, result}] = append(served[use{action.Verb, result}], action)
			}
		}
		if action.Makes() && isInput(instance) && r.wanted[DPR] && r.err == nil {
			r.checkUse(t, action, listed)
		}
	}
	r.checkServed(t, served)
}

// checkUse demands a purpose for an action that makes something from t.
func (r *run) checkUse(t *policy.Type, action *arch.Action, listed permitted) {
	purpose := asPurpose(action)
	switch restricted, allowed := r.asRecipient(action, listed); {
	case restricted && !allowed && !r.isAmong(action, listed.transfer):
		r.report(Key{DPR, "purpose-transfer", action.Entity, t.Name(), purpose},
			fmt.Sprintf("%s uses %s to %s %s, which is not what it is sent for",
				action.Entity, t.Name(), action.Verb, action.Data.Name),
			demands(placeOf(t, policy.Transfer), "does not list %s among the purposes for which %s gets %s",
				purpose, action.Entity, t.Name()),
			stated(action))
	case !restricted && !r.isAmong(action, listed.general):
		topic := purposeKind(t)
		r.report(Key{DPR, "purpose-" + topic.String(), "", t.Name(), purpose},
			fmt.Sprintf("%s is used to %s %s, which is not one of its purposes",
				t.Name(), action.Verb, action.Data.Name),
			demands(placeOf(t, topic), "does not list %s among the purposes of %s", purpose, t.Name()),
			stated(action))
	}
}

// checkServed demands an action for each purpose of t. For a purpose of a transfer, a recipient must take it.
func (r *run) checkServed(t *policy.Type, served map[use][]*arch.Action) {
	for topic := range policy.Topics {
		stage := t.Stages[topic]
		for _, purpose := range stage.Purposes {
			actions := served[use{purpose.Verb, purpose.Result}]
			if len(actions) == 0 || topic == policy.Transfer && !r.anyByRecipient(actions, stage.Parties) {
				r.reportUnserved(t, topic, "", purpose, actions)
			}
		}

		for _, recipient := range stage.Restricted {
			for _, purpose := range recipient.Purposes {
				actions := served[use{purpose.Verb, purpose.Result}]
				if !r.anyByRecipient(actions, []policy.Mention{recipient.Mention}) {
					r.reportUnserved(t, topic, recipient.Name, purpose, actions)
				}
			}
		}
	}
}

// anyByRecipient reports whether one of the recipients, or an entity that it has access to, takes one of the actions.
// Where the policy lists no recipient, every entity outside the service provider counts as one.
func (r *run) anyByRecipient(actions []*arch.Action, recipients []policy.Mention) bool {
	return r.spend(len(actions)*(1+len(recipients))) && slices.ContainsFunc(actions, func(action *arch.Action) bool {
		if len(recipients) == 0 {
			return !r.withinProvider(action.Entity)
		}
		isActor := func(recipient policy.Mention) bool { return r.reach(recipient.Name).Has(action.Entity) }
		return slices.ContainsFunc(recipients, isActor)
	})
}

// reportUnserved reports a purpose, which may be one recipient's own, that at most the wrong entities serve.
func (r *run) reportUnserved(
	t *policy.Type, topic policy.Topic, recipient string, purpose policy.Purpose, byOthers []*arch.Action,
) {
	summary := fmt.Sprintf("%s is never used for its %s purpose %s", t.Name(), topic, purpose)
	if recipient != "" {
		summary += " by " + recipient
	}

	evidence := []*proof.Step{
		missing("no action %ss %s with %s as a part or as the source", purpose.Verb, purpose.Result, t.Name()),
	}
	if len(byOthers) > 0 {
		evidence = []*proof.Step{
			stated(byOthers[0]),
			missing("but %s is not sent to %s for that", t.Name(), byOthers[0].Entity),
		}
	}
	r.report(Key{Functional, "purpose-" + topic.String(), recipient, t.Name(), purpose.String()}, summary,
		demands(purpose.Place, "lists the %s purpose %s for %s", topic, purpose, t.Name()), evidence...)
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

	listed := permittedBy(r.policy.Types)
	for _, action := range r.index.Actions {
		t := made[action]
		if t == nil || !action.Makes() || hasInput[action] || r.isAmong(action, listed.general) {
			continue
		}
		if _, allowed := r.asRecipient(action, listed); !allowed {
			r.report(Key{DPR, "purpose-" + purposeKind(t).String(), "", "", asPurpose(action)},
				fmt.Sprintf("%s is %sd, which is not a purpose of any type", action.Data.Name, action.Verb),
				demands(t.Place, "lists the purpose %s for no type", asPurpose(action)), stated(action))
		}
	}
}
