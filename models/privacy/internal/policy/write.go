package policy

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// YAML gives the policy in the YAML form.
func (p *Policy) YAML() []byte {
	out := fmt.Appendf(nil, "version: %d\n\nentities:\n", version)
	for _, entity := range p.Entities {
		out = fmt.Appendf(out, "  %s: %s\n", scalar(entity.Name), scalar(entity.Description))
	}
	out = append(out, "\ntypes:\n"...)
	for _, t := range p.Types {
		lines := t.yamlLines()
		if len(lines) == 0 {
			out = fmt.Appendf(out, "  %s: {}\n", scalar(t.Name()))
		} else {
			out = fmt.Appendf(out, "  %s:\n    %s\n", scalar(t.Name()), strings.Join(lines, "\n    "))
		}
	}
	return out
}

func (t *Type) yamlLines() []string {
	var members []string
	for _, member := range t.Members {
		members = append(members, member.Text)
	}
	lines := appendList(nil, "members", members)
	if t.Unique {
		lines = append(lines, "unique: true")
	}
	for topic := range Topics {
		if stage := t.Stages[topic]; stage.Stated {
			var purposes []string
			for _, purpose := range stage.Purposes {
				purposes = append(purposes, purpose.String())
			}
			lines = append(lines, topic.String()+":", "  consent: "+strconv.FormatBool(stage.Consent))
			lines = appendList(lines, "  "+partiesKey(topic), Names(stage.Parties))
			lines = appendList(lines, "  purposes", purposes)
		}
	}
	if len(t.Deletion) > 0 {
		lines = append(lines, "deletion:")
	}
	for _, rule := range t.Deletion {
		lines = append(lines, "  "+scalar(rule.Name)+": "+rule.Delay.Text)
	}
	return append(appendList(lines, "possession", Names(t.Possession)), t.yamlLinks()...)
}

func (t *Type) yamlLinks() []string {
	if len(t.Links) == 0 {
		return nil
	}
	var partners []*Type
	rulesWith := map[*Type][]Link{}
	for _, link := range t.Links {
		partners = append(partners, link.With)
		rulesWith[link.With] = append(rulesWith[link.With], link)
	}
	slices.SortFunc(partners, func(a, b *Type) int { return a.Index - b.Index })
	lines := []string{"links:"}
	for _, with := range slices.Compact(partners) {
		lines = append(lines, "  "+scalar(with.Name())+":")
		for _, rule := range linkRules {
			var entities []string
			for _, link := range rulesWith[with] {
				if link.Banned == rule.banned && link.Unique == rule.unique {
					entities = append(entities, link.Name)
				}
			}
			lines = appendList(lines, "    "+rule.key, entities)
		}
	}
	return lines
}

// Names returns the names that are mentioned.
func Names(mentions []Mention) []string {
	names := make([]string, len(mentions))
	for i, mention := range mentions {
		names[i] = mention.Name
	}
	return names
}

func appendList(lines []string, key string, items []string) []string {
	if len(items) == 0 {
		return lines
	}
	for i, item := range items {
		items[i] = scalar(item)
	}
	return append(lines, key+": ["+strings.Join(items, ", ")+"]")
}

// scalar quotes all but plain words. Go's escapes are YAML's too.
func scalar(text string) string {
	const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	plain := text != "" && strings.Contains(letters, text[:1]) && strings.Trim(text, letters+"0123456789_ :") == "" &&
		!strings.Contains(text+" ", ": ") && !strings.HasSuffix(text, " ") && !strings.EqualFold(text, "null")
	if plain {
		return text
	}
	return strconv.Quote(text)
}
