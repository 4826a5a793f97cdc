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

// consent is the data subject's permission for party to handle subject.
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
		topic, subject := topicOf(n.Term.Kind), n.Term.Args[0]
		given := consent{arrival: n.Action, subject: subject, party: n.Term.Args[1].Name}
		subject.Contents(func(part *term.Term) {
			given.required = given.required || r.requiresConsent(part, topic)
		})

		subject.Contents(func(part *term.Term) {
			given.direct = part == subject
			for _, t := range r.vocabulary.Named(part) {
				if key := (typeAndTopic{t, topic}); r.spend(infer.FactCost) {
					found[key] = append(found[key], given)
				}
			}
		})
	}
	return found
}

// requiresConsent reports whether a term is of a type that requires the topic's consent.
func (r *run) requiresConsent(data *term.Term, topic policy.Topic) bool {
	return slices.ContainsFunc(r.vocabulary.Named(data), func(t *policy.Type) bool { return t.Stages[topic].Consent })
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

// checkConsent demands the consent where the policy requires it, and its absence where it does not.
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

	memberRequires := func(member *term.Term) bool { return r.requiresConsent(member, topic) }
	if len(given) == 0 || slices.ContainsFunc(t.Members, memberRequires) {
		return
	}
	for _, c := range given {
		if c.direct && !c.required {
			r.report(Key{Functional, "consent-" + topic.String(), term.Provider, t.Name(), ""},
				fmt.Sprintf("a %s consent for %s arrives, though none is required", topic, t.Name()),
				demands(placeOf(t, topic), "requires no %s consent for %s", topic, t.Name()),
				stated(c.arrival))
		}
	}
}

// checkRequiredConsent demands, for every action, a consent that names its party and is known to arrive no later.
func (r *run) checkRequiredConsent(t *policy.Type, topic policy.Topic, given []consent) {
	demand := demands(placeOf(t, topic), "requires a %s consent for %s", topic, t.Name())
	goal := Key{DPR, "consent-" + topic.String(), term.Provider, t.Name(), ""}
	summary := fmt.Sprintf("sp does not obtain the %s consent for %s", topic, t.Name())

	instances := r.handled(t, verbsOf(topic)...)
	if len(instances) == 0 {
		r.reportUnused(t, topic, given, demand)
	}

	var unconsented []*proof.Step
	anyConsented := false
	for _, instance := range instances {
		action := instance.Action
		for _, party := range r.partiesTo(t, topic, action) {
			if !r.spend(len(given)) {
				return
			}
			switch c := r.bestConsent(given, instance, party); {
			case c == nil:
				if r.reportUnconsented(instance, topic, party, demand) {
					unconsented = append(unconsented, stated(action))
				}
			case !r.noLater(c.arrival, action):
				r.report(goal, summary+" in time", demand,
					stated(action), stated(c.arrival), r.whyLate(c.arrival, action))
			default:
				anyConsented = true
			}
		}
	}

	if len(unconsented) > 0 && !anyConsented && r.byKey[goal] == nil {
		r.report(goal, summary, demand, append(unconsented, missing("no consent that sp receives covers this"))...)
	}
}

// partiesTo returns the entities that each need the topic's consent for an action on t.
func (r *run) partiesTo(t *policy.Type, topic policy.Topic, action *arch.Action) []string {
	if topic == policy.Transfer {
		return r.transfersTo(t, action)
	}
	return []string{action.Entity}
}

// reportUnconsented reports that no consent names a party to an action, and returns false if that is known already.
func (r *run) reportUnconsented(instance *infer.Instance, topic policy.Topic, party string, demand *proof.Step) bool {
	action, name := instance.Action, instance.Type.Name()
	key := Key{DPR, "unconsented-" + topic.String(), party, name, string(action.Verb) + ":" + action.Data.Text}
	if r.byKey[key] != nil {
		return false
	}

	summary := fmt.Sprintf("%s without a %s consent for %s", action.Sentence(), topic, name)
	if party != action.Entity {
		summary = fmt.Sprintf("%s has access to what %s receives, without a %s consent for %s",
			party, action.Entity, topic, name)
	}
	r.report(key, summary, demand, stated(action),
		missing("sp receives no %s consent for %s that names %s", topic, term.Brief(instance.Pattern.Text), party))
	return true
}

// noLater reports whether a is known to happen before b, or together with it.
func (r *run) noLater(a, b *arch.Action) bool {
	if a.Time == "" || b.Time == "" {
		return a == b
	}
	if r.notAfter[a.Time] == nil && r.err == nil {
		r.notAfter[a.Time] = r.Architecture.Order.From(a.Time)
		for instant := range r.notAfter[a.Time] {
			r.workLeft -= infer.FactCost + len(r.Architecture.Order[instant])
		}
		r.spend(0)
	}
	return r.notAfter[a.Time][b.Time]
}

// whyLate says why the arrival of a consent is not in time for an action.
func (r *run) whyLate(arrival, action *arch.Action) *proof.Step {
	switch {
	case arrival.Time == "" || action.Time == "":
		return missing("the two do not name the same instant, so the consent may come too late")
	case r.noLater(action, arrival):
		return missing("%s is before %s, so the consent comes too late", action.Time, arrival.Time)
	}
	return missing("no line says BEFORE(%s,%s), so the consent may come too late", arrival.Time, action.Time)
}

// bestConsent returns a consent that covers the instance and the party, a timely one if possible, or else nil.
func (r *run) bestConsent(given []consent, instance *infer.Instance, party string) *consent {
	var best *consent
	for i, c := range given {
		timely := r.noLater(c.arrival, instance.Action)
		isBetter := timely || best == nil
		if isBetter && r.reach(c.party).Has(party) && r.covers(c.subject, instance) {
			best = &given[i]
			if timely {
				break
			}
		}
	}
	return best
}

// covers reports whether a consent to subject extends to an instance: subject carries the very term, or its type.
func (r *run) covers(subject *term.Term, instance *infer.Instance) bool {
	r.workLeft -= subject.Size
	found := false
	subject.Contents(func(part *term.Term) {
		isNamedAfterType := part.Kind == term.Compound && part.Name == instance.Pattern.Text
		found = found || part.Text == instance.Term.Text || isNamedAfterType || r.namesTypeOf(part, instance)
	})
	return found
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
