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

// Unused starts the kind of the findings about a consent that no action makes use of.
const Unused = "unused-"

// consent is the data subject's leave for party to handle subject.
type consent struct {
	arrival  *arch.Action
	subject  *term.Term
	party    string
	direct   bool // subject is the type, and does not merely carry it
	required bool // by some type that subject is or carries
}

type typeAndTopic struct {
	t     *policy.Type
	topic policy.Topic
}

// consents finds the consents that the service provider receives and can read, by the types that they concern.
func (r *run) consents() map[typeAndTopic][]consent {
	found := map[typeAndTopic][]consent{}
	for _, n := range infer.Saturate(r.view(term.Provider), r.vocabulary, r.spend).Consents() {
		if n.Action.Verb != arch.Receive {
			continue
		}
		topic, subject, required := topicOf(n.Term.Kind), n.Term.Args[0], false
		subject.Contents(func(part *term.Term) {
			required = required || slices.ContainsFunc(r.vocabulary.Named(part), func(t *policy.Type) bool { return t.Stages[topic].Consent })
		})
		subject.Contents(func(part *term.Term) {
			for _, t := range r.vocabulary.Named(part) {
				if key := (typeAndTopic{t, topic}); r.spend(infer.FactCost) {
					found[key] = append(found[key], consent{n.Action, subject, n.Term.Args[1].Name, part == subject, required})
				}
			}
		})
	}
	return found
}

func topicOf(kind term.Kind) policy.Topic {
	switch kind {
	case term.UsageConsent:
		return policy.Usage
	case term.StorageConsent:
		return policy.Storage
	case term.TransferConsent:
		return policy.Transfer
	}
	return policy.Collection
}

// verbsOf gives the actions that a consent is for.
func verbsOf(topic policy.Topic) []arch.Verb {
	switch topic {
	case policy.Usage:
		return []arch.Verb{arch.Calculate, arch.Create}
	case policy.Storage:
		return []arch.Verb{arch.Store}
	}
	return []arch.Verb{arch.Receive}
}

func (r *run) checkConsent(t *policy.Type, topic policy.Topic, all map[typeAndTopic][]consent) {
	given := all[typeAndTopic{t, topic}]
	if t.Stages[topic].Consent {
		for _, group := range r.vocabulary.Groups(t) {
			if group != t {
				given = slices.Concat(given, all[typeAndTopic{group, topic}])
			}
		}
		r.checkRequiredConsent(t, topic, given)
		return
	}
	memberRequires := func(member *term.Term) bool {
		return slices.ContainsFunc(r.vocabulary.Named(member), func(m *policy.Type) bool { return m.Stages[topic].Consent })
	}
	if len(given) == 0 || slices.ContainsFunc(t.Members, memberRequires) {
		return
	}
	for _, c := range given {
		if c.direct && !c.required {
			r.report(Key{Functional, "consent-" + topic.String(), term.Provider, t.Name(), ""},
				fmt.Sprintf("a %s consent for %s arrives, though none is required", topic, t.Name()),
				demands(placeOf(t, topic), "requires no %s consent for %s", topic, t.Name()), stated(c.arrival))
		}
	}
}

// checkRequiredConsent demands, for every action, a consent that names its actor and arrives at the same instant.
// Instants have no order, so no other consent is known to come no later than the data.
func (r *run) checkRequiredConsent(t *policy.Type, topic policy.Topic, given []consent) {
	demand := demands(placeOf(t, topic), "requires a %s consent for %s", topic, t.Name())
	goal := Key{DPR, "consent-" + topic.String(), term.Provider, t.Name(), ""}
	summary := fmt.Sprintf("sp does not obtain the %s consent for %s", topic, t.Name())
	instances := r.handled(t, verbsOf(topic)...)
	if len(instances) == 0 {
		r.reportUnused(t, topic, given, demand)
	}
	var unnamed []*proof.Step
	consented := false
	for _, instance := range instances {
		action := instance.Action
		if !r.spend(len(given)) || topic == policy.Transfer && !r.isTransfer(t, action) {
			continue
		}
		switch c := r.bestConsent(given, instance); {
		case c == nil:
			key := Key{DPR, "unconsented-" + topic.String(), action.Entity, t.Name(), string(action.Verb) + ":" + action.Data.Text}
			if r.byKey[key] == nil {
				unnamed = append(unnamed, stated(action))
				r.report(key, fmt.Sprintf("%s without a %s consent for %s", action.Sentence(), topic, t.Name()), demand, stated(action),
					missing("sp receives no %s consent for %s that names %s", topic, term.Brief(instance.Pattern.Text), action.Entity))
			}
		case !simultaneous(c.arrival, action):
			r.report(goal, summary+" in time", demand, stated(action), stated(c.arrival),
				missing("the two do not name the same instant, so the consent may come too late"))
		default:
			consented = true
		}
	}
	if len(unnamed) > 0 && !consented && r.byKey[goal] == nil {
		r.report(goal, summary, demand, append(unnamed, missing("no consent that sp receives covers this"))...)
	}
}

func simultaneous(a, b *arch.Action) bool { return a == b || a.Time != "" && a.Time == b.Time }

// bestConsent returns a consent that covers the instance and its actor, a timely one if possible, or else nil.
func (r *run) bestConsent(given []consent, instance *infer.Instance) *consent {
	var best *consent
	for i, c := range given {
		timely := simultaneous(c.arrival, instance.Action)
		if (timely || best == nil) && r.reach(c.party).Has(instance.Action.Entity) && r.covers(c.subject, instance) {
			if best = &given[i]; timely {
				break
			}
		}
	}
	return best
}

// reportUnused reports the consents to t for something that nobody does.
func (r *run) reportUnused(t *policy.Type, topic policy.Topic, given []consent, demand *proof.Step) {
	var evidence []*proof.Step
	for _, c := range given {
		if c.direct && slices.Contains(r.vocabulary.Named(c.subject), t) {
			evidence = append(evidence, stated(c.arrival))
		}
	}
	if verb := verbsOf(topic)[0]; len(evidence) > 0 {
		r.report(Key{Functional, Unused + topic.String(), "", t.Name(), string(verb)},
			fmt.Sprintf("the %s consent for %s is obtained but never used", topic, t.Name()),
			demand, append(evidence, missing("no action %ss %s", verb, t.Name()))...)
	}
}
