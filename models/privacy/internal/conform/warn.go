package conform

import (
	"maps"
	"slices"

	"cidcheck/internal/source"
	"cidcheck/models/privacy/internal/arch"
	"cidcheck/models/privacy/internal/notes"
	"cidcheck/models/privacy/internal/term"
)

// Warnings points out what in the architecture escapes the policy, as a misspelt name does.
func (c *Checker) Warnings() source.Diagnostics {
	index := c.Architecture.Index(nil)
	w := warner{
		Checker: c, notes: &notes.List{File: c.Architecture.File}, provider: index.Reach(term.Provider),
		entities: map[string]bool{}, types: map[string]bool{}, keys: map[string]bool{}, present: map[string]bool{},
		byParts: map[string]string{}, warned: map[[2]string]bool{},
	}
	w.collectPolicy()
	w.collectArchitecture()
	if c.options.Insider && len(index.Reach(term.Attacker)) == 1 {
		w.notes.Warnf(c.Architecture.File.Place(0), "the attacker is inside nothing").Hint = "name the compromised entities in an access line, as in att:server,phone"
	}
	for _, action := range c.Architecture.Actions {
		w.entity(action.Entity, action.Place)
		w.data(action, action.Data)
		if action.Source != nil {
			w.data(action, action.Source)
		}
	}
	for _, access := range c.Architecture.Access {
		w.entity(access.From, access.Place)
		w.entity(access.To, access.Place)
	}
	return w.notes.Warnings()
}

type warner struct {
	*Checker
	notes           *notes.List
	provider        arch.Reach
	entities, types map[string]bool   // that the policy names
	byParts         map[string]string // the name of each declared compound, by the text of its parts
	keys            map[string]bool   // that something is encrypted or signed with
	present         map[string]bool   // that some action carries
	warned          map[[2]string]bool
}

func (w *warner) collectPolicy() {
	for _, entity := range w.policy.Entities {
		w.entities[entity.Name] = true
	}
	for _, t := range w.policy.Types {
		for _, form := range append([]*term.Term{t.Term}, t.Members...) {
			form.Walk(func(part *term.Term) bool {
				if w.types[part.Text] = true; part.Kind == term.Compound {
					w.byParts[part.Text[len(part.Name):]] = part.Name
				}
				return true
			})
		}
		for _, stage := range t.Stages {
			for _, purpose := range stage.Purposes {
				w.types[purpose.Result] = true
			}
		}
	}
}

func (w *warner) collectArchitecture() {
	for _, action := range w.Architecture.Actions {
		for _, t := range [...]*term.Term{action.Data, action.Source} {
			if t == nil {
				continue
			}
			t.Contents(func(part *term.Term) { w.present[part.Text], w.present[part.Name] = true, true })
			t.Walk(func(part *term.Term) bool {
				if part.IsCiphertext() || part.Kind == term.Mac || part.Kind == term.PrivateKey {
					w.keys[part.Args[len(part.Args)-1].Text] = true
				}
				return true
			})
		}
	}
}

// first reports whether this is the first time that a kind of warning is due for a name.
func (w *warner) first(kind, name string) bool {
	first := !w.warned[[2]string{kind, name}]
	w.warned[[2]string{kind, name}] = true
	return first
}

func suggest(d *notes.Note, name string, known map[string]bool) {
	notes.Suggest(d, name, func() []string { return slices.Collect(maps.Keys(known)) })
}

func (w *warner) undeclared(entity string) bool {
	return !w.entities[entity] && !term.Reserved(entity) && !w.warned[[2]string{"entity", entity}]
}

func (w *warner) entity(name string, at source.Place) {
	switch {
	case name == term.Attacker && !w.options.External && !w.options.Insider && w.first("entity", name):
		w.notes.Warnf(at, "att is not checked, since no attacker is chosen").Hint = "use --attacker external, insider or hybrid"
	case w.undeclared(name) && w.first("entity", name):
		suggest(w.notes.Warnf(at, "the policy does not declare the entity %s, so it has no rights", term.Brief(name)), name, w.entities)
	}
}

const uncovered = "the policy does not declare the data type %s, so no rule covers it"

func (w *warner) data(action *arch.Action, t *term.Term) {
	at := func(t *term.Term) source.Place { return w.notes.WarningPlace(action.Place, action.Text, t.Offset) }
	switch {
	case t.Kind == term.Simple:
		if t.Name != "ds" && !w.types[t.Name] && !w.keys[t.Name] && w.first("type", t.Name) {
			suggest(w.notes.Warnf(at(t), uncovered, term.Brief(t.Text)), t.Name, w.types)
		}
	case t.IsConsent():
		w.data(action, t.Args[0])
		if party := t.Args[1]; w.undeclared(party.Name) {
			w.entity(party.Name, at(party))
		}
		if t == action.Data && (action.Verb != arch.Receive || !w.provider.Has(action.Entity)) {
			w.notes.Warnf(at(t), "this consent does not count, since sp does not receive it here")
		}
	case t.IsCiphertext():
		w.data(action, t.Args[0])
		if keys := t.Keys(); !slices.ContainsFunc(keys, func(key string) bool { return w.present[key] }) && w.first("key", keys[0]) {
			suggest(w.notes.Warnf(at(t.Args[1]), "no action gives anyone the key %s", term.Brief(keys[0])), keys[0], w.present)
		}
	default:
		// A compound is only a wrapper and needs no declaration, unless it has the parts of a declared one.
		if declared, ok := w.byParts[t.Text[len(t.Name):]]; ok && !w.types[t.Text] && !w.types[t.Name] && w.first("type", t.Text) {
			w.notes.Warnf(at(t), uncovered, term.Brief(t.Text)).Hint = source.DidYouMean(t.Name, []string{declared})
		}
		for _, arg := range t.Args {
			w.data(action, arg)
		}
	}
}
