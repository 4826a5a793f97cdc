package policy

import (
	"strings"

	"cidcheck/internal/source"
	"cidcheck/internal/yamlfile"
	"cidcheck/models/privacy/internal/arch"
	"cidcheck/models/privacy/internal/messages"
	"cidcheck/models/privacy/internal/slots"
)

// version is that of the YAML form.
const version = 1

// hashedKey is the key of Type.Hashed.
const hashedKey = "unique-when-hashed"

// linkRules are the keys under a linked type.
var linkRules = [...]struct {
	key            string
	banned, unique bool
}{
	{key: "allow"},
	{key: "allow-unique", unique: true},
	{key: "forbid", banned: true},
	{key: "forbid-unique", banned: true, unique: true},
}

// partiesKey is the key that lists a stage's Parties, or "" if it has none.
func partiesKey(topic Topic) string { return [Topics]string{Storage: "places", Transfer: "to"}[topic] }

func (b *builder) readYAML() error {
	if first, _, cut := strings.Cut(b.policy.File.Text, "("); cut && isAction(first) {
		b.messages.Errorf(messages.SwappedFiles, b.policy.File.Place(0), "this is an architecture, not a policy").
			WithHint(messages.OrderHint)
		return nil
	}

	doc, err := yamlfile.Parse(b.policy.File)
	if err != nil {
		return err
	}
	if err := doc.CheckVersion(version); err != nil {
		return err
	}

	root := doc.Root.Fields("version", "entities", "types")
	b.yamlEntities(root.Get("entities"))

	// All types are declared before any rule is read, since a link may name a later one.
	type declaration struct {
		t      *Type
		fields yamlfile.Fields
	}
	var declarations []declaration
	for _, entry := range root.Require("types").Entries() {
		data := b.data(line(entry.Key))
		if data.Text != "" && b.types[data.Text] != nil {
			namedTwice(entry.Key, "the data type %s is declared twice", data.Text)
		}
		t := b.declareType(data, entry.Key.Place())
		fields := entry.Value.Fields("members", "unique", hashedKey,
			"collection", "usage", "storage", "deletion", "transfer", "possession", "links")
		for _, member := range fields.Get("members").List() {
			b.addMember(t, line(member))
		}
		declarations = append(declarations, declaration{t, fields})
	}

	for _, d := range declarations {
		b.yamlType(d.t, d.fields)
	}
	return doc.Err()
}

// isAction reports whether the last line of a text is the name of an action.
func isAction(name string) bool {
	_, ok := arch.VerbOf(name[strings.LastIndexByte(name, '\n')+1:])
	return ok
}

// namedTwice refuses a key that YAML tells from an earlier one, and a policy does not.
func namedTwice(key *yamlfile.Node, format, name string) {
	key.Errorf(format, name).WithCode(source.Duplicate).WithHint("case does not tell names apart")
}

func line(n *yamlfile.Node) slots.Line { return slots.Line{Text: n.Text(), Place: n.Place()} }

func (b *builder) yamlEntities(entities *yamlfile.Node) {
	if entities.Kind() == yamlfile.Mapping {
		for _, entry := range entities.Entries() {
			description := ""
			if entry.Value.Kind() != yamlfile.Null {
				description = entry.Value.Text()
			}
			b.declareEntity(b.name(line(entry.Key)), description)
		}
		return
	}
	for _, entity := range entities.List() {
		b.declareEntity(b.name(line(entity)), "")
	}
}

func (b *builder) yamlType(t *Type, fields yamlfile.Fields) {
	t.Unique = fields.Get("unique").Bool(false)
	if hashed := fields.Get(hashedKey); hashed != nil {
		t.Hashed = HashedAmbiguous
		if hashed.Bool(false) {
			t.Hashed = HashedUnique
		}
	}

	for topic := range Topics {
		if stage := fields.Get(topic.String()); stage != nil {
			b.yamlStage(&t.Stages[topic], topic, stage)
		}
	}
	for _, entry := range fields.Get("deletion").Entries() {
		b.addRetention(t, b.place(line(entry.Key)), line(entry.Value))
	}

	for _, entity := range fields.Get("possession").List() {
		t.Possession = append(t.Possession, b.entity(line(entity)))
	}
	for _, entry := range fields.Get("links").Entries() {
		with := b.dataType(b.data(line(entry.Key)), entry.Key.Place())
		rules := entry.Value.Fields(linkRules[0].key, linkRules[1].key, linkRules[2].key, linkRules[3].key)
		for _, rule := range linkRules {
			for _, entity := range rules.Get(rule.key).List() {
				t.Links = append(t.Links, Link{b.entity(line(entity)), with, rule.banned, rule.unique})
			}
		}
	}
}

func (b *builder) yamlStage(stage *Stage, topic Topic, node *yamlfile.Node) {
	keys := []string{"consent", "purposes"}
	if partiesKey(topic) != "" {
		keys = append(keys, partiesKey(topic))
	}
	fields := node.Fields(keys...)

	stage.Stated = true
	stage.Place = node.Place()
	stage.Consent = fields.Get("consent").Bool(false)
	stage.Purposes = b.yamlPurposes(fields.Get("purposes"))

	switch parties := fields.Get(partiesKey(topic)); {
	case topic == Storage:
		for _, place := range parties.List() {
			stage.Parties = append(stage.Parties, b.place(line(place)))
		}
	case parties.Kind() == yamlfile.Mapping:
		named := map[string]bool{}
		for _, entry := range parties.Entries() {
			recipient := b.entity(line(entry.Key))
			if recipient.Name != "" && named[recipient.Name] {
				namedTwice(entry.Key, "the recipient %s is listed twice", recipient.Name)
			}
			named[recipient.Name] = true
			stage.Parties = append(stage.Parties, recipient)
			stage.Restricted = append(stage.Restricted, Recipient{recipient, b.yamlPurposes(entry.Value)})
		}
	default:
		for _, recipient := range parties.List() {
			stage.Parties = append(stage.Parties, b.entity(line(recipient)))
		}
	}
}

func (b *builder) yamlPurposes(list *yamlfile.Node) []Purpose {
	var purposes []Purpose
	for _, item := range list.List() {
		if item.Kind() != yamlfile.Mapping {
			purposes = append(purposes, b.purposes(line(item))...)
			continue
		}

		// "create: account", with a space, is a mapping to YAML.
		for _, entry := range item.Entries() {
			for _, result := range entry.Value.List() {
				text := slots.Line{Text: entry.Key.Text() + ": " + result.Text(), Place: entry.Key.Place()}
				purposes = append(purposes, b.purposes(text)...)
			}
		}
	}
	return purposes
}
