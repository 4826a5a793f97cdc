package policy

import (
	"strings"

	"cidcheck/internal/yamlfile"
	"cidcheck/models/privacy/internal/arch"
	"cidcheck/models/privacy/internal/notes"
	"cidcheck/models/privacy/internal/slots"
)

// version is that of the YAML form.
const version = 1

// linkRules are the keys under a linked type.
var linkRules = [...]struct {
	key            string
	banned, unique bool
}{{"allow", false, false}, {"allow-unique", false, true}, {"forbid", true, false}, {"forbid-unique", true, true}}

// partiesKey is the key that lists a stage's Parties, or "" if it has none.
func partiesKey(topic Topic) string { return [Topics]string{Storage: "places", Transfer: "to"}[topic] }

func (b *builder) readYAML() error {
	if first, _, cut := strings.Cut(b.policy.File.Text, "("); cut && isAction(first) {
		b.notes.Errorf(b.policy.File.Place(0), "this is an architecture, not a policy").Hint = notes.OrderHint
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
	type declaration struct {
		t      *Type
		fields yamlfile.Fields
	}
	var declarations []declaration
	for _, entry := range root.Require("types").Entries() {
		data := b.data(line(entry.Key))
		if data.Text != "" && b.types[data.Text] != nil {
			entry.Key.Errorf("the data type %s is declared twice", data.Text).Hint = "case does not tell names apart"
		}
		t := b.declareType(data, entry.Key.Place())
		fields := entry.Value.Fields("members", "unique", "collection", "usage", "storage", "deletion", "transfer", "possession", "links")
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

func isAction(name string) bool {
	_, ok := arch.VerbOf(name[strings.LastIndexByte(name, '\n')+1:])
	return ok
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
	for topic := range Topics {
		if stage := fields.Get(topic.String()); stage != nil {
			b.yamlStage(&t.Stages[topic], topic, stage)
		}
	}
	for _, entry := range fields.Get("deletion").Entries() {
		b.addRetention(t, b.entity(line(entry.Key)), line(entry.Value))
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
	stage.Stated, stage.Place, stage.Consent = true, node.Place(), fields.Get("consent").Bool(false)
	for _, purpose := range fields.Get("purposes").List() {
		if purpose.Kind() != yamlfile.Mapping {
			b.addPurposes(stage, line(purpose))
			continue
		}
		for _, entry := range purpose.Entries() { // "create: account", with a space, is a mapping to YAML
			for _, result := range entry.Value.List() {
				b.addPurposes(stage, slots.Line{Text: entry.Key.Text() + ": " + result.Text(), Place: entry.Key.Place()})
			}
		}
	}
	for _, party := range fields.Get(partiesKey(topic)).List() {
		text := strings.ToLower(party.Text())
		if topic == Storage && (text == Decentralised || text == "decentralized") {
			stage.Parties = append(stage.Parties, Mention{Decentralised, party.Place()})
		} else {
			stage.Parties = append(stage.Parties, b.entity(line(party)))
		}
	}
}
