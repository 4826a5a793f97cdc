package policy

import (
	"maps"
	"slices"
	"strings"

	"cidcheck/internal/source"
	"cidcheck/models/privacy/internal/arch"
	"cidcheck/models/privacy/internal/notes"
	"cidcheck/models/privacy/internal/slots"
	"cidcheck/models/privacy/internal/term"
)

// Read reads DataProVe's form or the YAML form, whichever the content is.
func Read(file *source.File) (*Policy, error) {
	b := &builder{
		policy: &Policy{File: file}, notes: &notes.List{File: file},
		entities: map[string]bool{}, types: map[string]*Type{}, members: map[string]bool{},
	}
	if slots.Is(file) {
		b.undeclared = b.notes.Warnf // the editor keeps the rules of a name after the name is deleted
		b.readPol()
	} else {
		b.undeclared = b.notes.Errorf
		if err := b.readYAML(); err != nil {
			return nil, err
		}
	}
	if err := b.notes.Err(); err != nil {
		return nil, err
	}
	if len(b.policy.Types) == 0 {
		b.notes.Warnf(file.Place(0), "the policy declares no data types, so there is nothing to check")
	}
	b.warnOfContradictions()
	b.policy.Warnings = b.notes.Warnings()
	return b.policy, nil
}

// builder is what the two forms share. After an error its methods return values that are safe to fill in.
type builder struct {
	policy     *Policy
	notes      *notes.List
	entities   map[string]bool
	types      map[string]*Type
	members    map[string]bool
	undeclared func(at source.Place, format string, args ...any) *notes.Note
}

func (b *builder) name(text slots.Line) string {
	name, err := term.ParseName(text.Text)
	if err != nil {
		b.notes.Syntax(text.Place, text.Text, err)
	}
	return name
}

func (b *builder) data(text slots.Line) *term.Term {
	t, err := term.ParseData(text.Text)
	if err != nil {
		b.notes.Syntax(text.Place, text.Text, err)
		return &term.Term{}
	}
	return t
}

func (b *builder) declareEntity(name, description string) {
	if !b.entities[name] {
		b.entities[name] = true
		b.policy.Entities = append(b.policy.Entities, Entity{name, description})
	}
}

func (b *builder) entity(text slots.Line) Mention {
	name := b.name(text)
	if name != "" && !b.entities[name] && !term.Reserved(name) {
		notes.Suggest(b.undeclared(text.Place, "the entity %s is not declared", name), name, func() []string {
			return append(slices.Collect(maps.Keys(b.entities)), term.Provider, term.Attacker, term.MainStorage, term.BackupStorage, Decentralised)
		})
		b.declareEntity(name, "")
	}
	return Mention{name, text.Place}
}

func (b *builder) declareType(t *term.Term, at source.Place) *Type {
	if b.types[t.Text] == nil {
		b.types[t.Text] = &Type{Index: len(b.policy.Types), Term: t, Place: at}
		b.policy.Types = append(b.policy.Types, b.types[t.Text])
	}
	return b.types[t.Text]
}

// dataType finds a type that a rule names. A member of a group becomes a type of its own once a rule names it.
func (b *builder) dataType(t *term.Term, at source.Place) *Type {
	if t.Text != "" && b.types[t.Text] == nil && !b.members[t.Text] {
		notes.Suggest(b.undeclared(at, "the data type %s is not declared", term.Brief(t.Text)), t.Text, func() []string {
			return slices.Collect(maps.Keys(b.types))
		})
	}
	return b.declareType(t, at)
}

func (b *builder) addMember(group *Type, text slots.Line) {
	member := b.data(text)
	known := b.members[member.Text] && slices.ContainsFunc(group.Members, func(t *term.Term) bool { return t.Text == member.Text })
	if !known && member.Text != group.Name() {
		b.members[member.Text] = true
		group.Members = append(group.Members, member)
	}
}

// addPurposes reads "verb:type,type".
func (b *builder) addPurposes(stage *Stage, text slots.Line) {
	word, results, ok := strings.Cut(text.Text, ":")
	if !ok {
		b.notes.Errorf(text.Place, "expected a purpose such as create:account")
		return
	}
	name := b.name(slots.Line{Text: word, Place: text.Place})
	verb, known := arch.VerbOf(name)
	if !known {
		verb = arch.Verb(name)
		b.notes.Warnf(text.Place, "no action is called %s, so no architecture can meet this purpose", name).
			Hint = "a purpose starts with create, calculate, receive or store"
	}
	const opening = "results("
	list, err := term.ParseData(opening + results + ")")
	if err != nil {
		err.Offset = max(0, err.Offset-len(opening)) + len(word) + 1
		b.notes.Syntax(text.Place, text.Text, err)
		return
	}
	for _, result := range list.Args {
		stage.Purposes = append(stage.Purposes, Purpose{verb, result.Text, text.Place})
	}
}

func (b *builder) addRetention(t *Type, place Mention, text slots.Line) {
	delay, err := term.ParseDelay(text.Text)
	if err != nil {
		b.notes.Syntax(text.Place, text.Text, err)
	}
	rule := Retention{place, delay}
	switch i := slices.IndexFunc(t.Deletion, func(r Retention) bool { return r.Name == place.Name }); {
	case i < 0:
		t.Deletion = append(t.Deletion, rule)
	case delay.Seconds < t.Deletion[i].Delay.Seconds: // both must be met
		t.Deletion[i] = rule
	}
}

func (b *builder) warnOfContradictions() {
	type key struct {
		entity string
		a, b   int
		unique bool
	}
	keyOf := func(t *Type, l Link, unique bool) key {
		return key{l.Name, min(t.Index, l.With.Index), max(t.Index, l.With.Index), unique}
	}
	allowed := map[key]bool{}
	for _, t := range b.policy.Types {
		for _, l := range t.Links {
			if !l.Banned {
				allowed[keyOf(t, l, l.Unique)], allowed[keyOf(t, l, false)] = true, true
			}
		}
	}
	for _, t := range b.policy.Types {
		for _, l := range t.Links {
			if l.Banned && allowed[keyOf(t, l, l.Unique)] {
				b.notes.Warnf(l.Place, "%s is both allowed and forbidden to link %s with %s, so no architecture can conform", l.Name, t.Name(), l.With.Name())
			}
		}
	}
}
