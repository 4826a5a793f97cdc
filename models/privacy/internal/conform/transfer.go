package conform

import (
	"fmt"
	"slices"

	"cidcheck/models/privacy/internal/arch"
	"cidcheck/models/privacy/internal/policy"
)

// transfersTo returns those to whom a receive action transfers t. That is the receiver, if it is listed or outside the
// service provider. Otherwise it is the listed recipients that have access to the receiver.
func (r *run) transfersTo(t *policy.Type, action *arch.Action) []string {
	recipients := t.Stages[policy.Transfer].Parties
	if !r.spend(len(recipients)) || !r.withinProvider(action.Entity) || policy.Lists(recipients, action.Entity) {
		return []string{action.Entity}
	}
	lacksAccess := func(recipient string) bool { return !r.reach(recipient).Has(action.Entity) }
	return slices.DeleteFunc(policy.Names(recipients), lacksAccess)
}

// checkTransfer holds each receiver of t to the policy's list, and each listed recipient to an action.
func (r *run) checkTransfer(t *policy.Type) {
	if r.ruledByGroup(t, func(g *policy.Type) bool { return g.Stages[policy.Transfer].Stated }) {
		return
	}

	recipients := t.Stages[policy.Transfer].Parties
	served := map[string]bool{}
	for _, instance := range r.handled(t, arch.Receive) {
		if !r.spend(len(recipients)) {
			return
		}
		receiver := instance.Action.Entity
		listed := false
		for _, recipient := range recipients {
			if r.reach(recipient.Name).Has(receiver) {
				served[recipient.Name] = true
				listed = true
			}
		}
		if !listed && !r.withinProvider(receiver) {
			r.report(Key{DPR, "transfer", receiver, t.Name(), "not-in-policy"},
				fmt.Sprintf("%s is sent to %s, which is not one of its recipients", t.Name(), receiver),
				demands(placeOf(t, policy.Transfer), "lists these recipients of %s: %s", t.Name(), list(recipients)),
				stated(instance.Action))
		}
	}

	for _, recipient := range recipients {
		if !served[recipient.Name] {
			r.report(Key{Functional, "transfer", recipient.Name, t.Name(), "not-in-architecture"},
				fmt.Sprintf("%s is never sent to %s", t.Name(), recipient.Name),
				demands(recipient.Place, "lists %s as a recipient of %s", recipient.Name, t.Name()),
				missing("in no action does %s receive %s", recipient.Name, t.Name()))
		}
	}
}
