package conform

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"cidcheck/internal/source"
	"cidcheck/models/privacy/internal/arch"
	"cidcheck/models/privacy/internal/infer"
	"cidcheck/models/privacy/internal/messages"
	"cidcheck/models/privacy/internal/term"
)

// Warnings points out what in the architecture escapes the policy, as a misspelt name does.
func (c *Checker) Warnings(ctx context.Context) (source.Diagnostics, error) {
	work := newMeter(ctx)
	untyped := infer.Untyped(c.Architecture.Actions, c.vocabulary, work.spend)
	if work.err != nil {
		return nil, work.err
	}

	index := c.Architecture.Index(nil)
	w := warner{
		Checker:      c,
		messages:     messages.For(c.Architecture.File),
		provider:     index.Reach(term.Provider),
		typedRecords: c.typedRecords(),
		warned:       map[subject]bool{},
	}
	if c.options.Insider && len(index.Reach(term.Attacker)) == 1 {
		w.messages.Warnf(messages.AttackerOutside, c.Architecture.File.Place(0), "the attacker is inside nothing").
			WithHint("name the compromised entities in an access line, as in att:server,phone")
	}

	for _, action := range c.Architecture.Actions {
		w.entity(action.Entity, action.Place)
		walkData(action, func(t *term.Term) { w.data(action, t) })
	}
	w.mentionedOnly(untyped)
	for _, access := range c.Architecture.Access {
		w.entity(access.From, access.Place)
		w.entity(access.To, access.Place)
	}
	return slices.Concat(w.uncheckedBan(), w.messages.Warnings()), nil
}

// typedRecords gives the names of the architecture's compounds that are named after a declared type, by their parts.
func (c *Checker) typedRecords() map[string]string {
	found := map[string]string{}
	for _, action := range c.Architecture.Actions {
		walkData(action, func(t *term.Term) {
			if t.Kind == term.Compound && len(c.vocabulary.Named(t)) > 0 {
				found[partsOf(t)] = t.Name
			}
		})
	}
	return found
}

// warner is the state of one call of Warnings.
type warner struct {
	*Checker
	messages     *messages.List
	provider     arch.Reach
	typedRecords map[string]string
	warned       map[subject]bool
}

// subject is what a warning is about. Each gets one, where it first appears.
type subject struct {
	code source.Code
	name string
}

// once records a warning about a name, unless there has been one. The format takes the name.
func (w *warner) once(code source.Code, at source.Place, format, name string) *source.Diagnostic {
	if w.warned[subject{code, name}] {
		return &source.Diagnostic{}
	}
	w.warned[subject{code, name}] = true
	return w.messages.Warnf(code, at, format, term.Brief(name))
}

// onceAt is once for a term of an action.
func (w *warner) onceAt(code source.Code, action *arch.Action, t *term.Term, format, name string) *source.Diagnostic {
	at := action.Place
	if w.messages.Shows(code) && !w.warned[subject{code, name}] {
		at = messages.Within(at, action.Text, t.Offset) // this takes a pass over the line, which may be very long
	}
	return w.once(code, at, format, name)
}

func suggest(d *source.Diagnostic, name string, known map[string]bool) {
	messages.Suggest(d, name, func() []string { return slices.Collect(maps.Keys(known)) })
}

func (w *warner) isUndeclaredEntity(name string) bool {
	return !w.names.entities[name] && !term.Reserved(name)
}

const (
	undeclaredEntity = "the policy does not declare the entity %s, so it has no rights"
	undeclaredType   = "the policy does not declare the data type %s, so no rule covers it"
	uncheckedName    = "%s is not checked, since no attacker is chosen"
	attackerHint     = "use --attacker external, insider or hybrid"
)

func (w *warner) entity(name string, at source.Place) {
	switch {
	case name == term.Attacker && !w.options.hasAttacker():
		w.once(messages.AttackerUnchecked, at, uncheckedName, name).WithHint(attackerHint)
	case w.isUndeclaredEntity(name):
		suggest(w.once(messages.UndeclaredEntity, at, undeclaredEntity, name), name, w.names.entities)
	}
}

// uncheckedBan points to the policy's first ban on an attacker that is not checked, unless that has been said of the
// architecture.
func (w *warner) uncheckedBan() source.Diagnostics {
	if w.options.hasAttacker() || w.warned[subject{messages.AttackerUnchecked, term.Attacker}] {
		return nil
	}
	for _, t := range w.policy.Types {
		for _, rule := range t.Links {
			if rule.Banned && rule.Name == term.Attacker {
				doubts := messages.For(w.policy.File)
				doubts.Warnf(messages.AttackerUnchecked, rule.Place, uncheckedName, rule.Name).WithHint(attackerHint)
				return doubts.Warnings()
			}
		}
	}
	return nil
}

// data looks at one term of an action, and not into its arguments.
func (w *warner) data(action *arch.Action, t *term.Term) {
	switch {
	case w.names.isUndeclared(t):
		suggest(w.onceAt(messages.UndeclaredType, action, t, undeclaredType, t.Name), t.Name, w.names.types)
	case t.IsConsent():
		w.consent(action, t)
	case t.IsCiphertext():
		keys := t.Keys()
		if !slices.ContainsFunc(keys, func(key string) bool { return w.names.present[key] }) {
			warning := w.onceAt(messages.KeyNeverHeld, action, t.Args[1], "no action gives anyone the key %s", keys[0])
			suggest(warning, keys[0], w.names.present)
		}
	case t.Kind == term.Compound && !w.names.types[t.Text] && !w.names.types[t.Name] && !w.names.records[t.Name]:
		w.wrapper(action, t)
	}
}

// mentionedOnly points out the names that are moved or used though the policy only mentions them: a part of a declared
// compound outside that compound, or the result of a purpose.
func (w *warner) mentionedOnly(untyped []*infer.Node) {
	for _, n := range untyped {
		name := n.Term.Name
		isMentioned := w.names.types[name] && !w.names.secrets[name] && name != term.DataSubject
		if isMentioned && isMovedOrUsed(n) {
			_ = w.onceAt(messages.UndeclaredType, n.Action, n.Term, undeclaredType, name)
		}
	}
}

// isMovedOrUsed reports whether a term is received, stored or goes into a result, which is what the rules of a type
// would limit.
func isMovedOrUsed(n *infer.Node) bool {
	action := n.Action
	if n.OneWay || action.Verb == arch.Own || action.Verb == arch.Delete {
		return false
	}

	result := action.Data
	for result.IsCiphertext() {
		result = result.Args[0]
	}
	return !action.Makes() || n.Term != result
}

func (w *warner) consent(action *arch.Action, t *term.Term) {
	if party := t.Args[1]; w.isUndeclaredEntity(party.Name) {
		warning := w.onceAt(messages.UndeclaredEntity, action, party, undeclaredEntity, party.Name)
		suggest(warning, party.Name, w.names.entities)
	}
	if t == action.Data && (action.Verb != arch.Receive || !w.provider.Has(action.Entity)) {
		w.messages.Warnf(messages.UncountedConsent, messages.Within(action.Place, action.Text, t.Offset),
			"this consent does not count, since sp does not receive it here")
	}
}

// wrapper looks at a compound that the policy does not name. It needs no declaration, unless it was meant as something
// else: as a ciphertext, or as a declared type.
func (w *warner) wrapper(action *arch.Action, t *term.Term) {
	if strings.HasSuffix(t.Name, "enc") || strings.HasPrefix(t.Name, "encrypt") {
		const format = "%s(…) is an ordinary record, so whoever holds it has all its parts"
		w.onceAt(messages.NotACiphertext, action, t, format, t.Name).
			WithHint("for a ciphertext, write Senc(data,key) or Aenc(data,publickey)")
		return
	}

	// With the parts of a declared compound, the name does not matter. With those of a record that is of a declared
	// type, it must be similar. With any other parts, it must be only one slip away.
	meant := cmp.Or(w.names.byParts[partsOf(t)], w.names.spelling.Near(t.Name))
	twin := w.typedRecords[partsOf(t)]
	if meant == "" && twin != "" && source.DidYouMean(t.Name, []string{twin}) != "" {
		meant = twin
	}
	if meant != "" {
		w.onceAt(messages.NearMissRecord, action, t, undeclaredType, t.Text).WithHint("did you mean " + meant + "?")
	}
}
