package policy

import (
	"fmt"
	"slices"
	"strings"

	"cidcheck/internal/record"
)

// Question says what the policy demands and what it allows, in sentences that no reordering changes.
func (p *Policy) Question() record.Question {
	var s statements
	for _, t := range p.Types {
		s.describe(t)
	}
	return s.Sorted()
}

// statements collects the sentences of a question.
type statements struct {
	record.Question
	about string // the data type
}

func (s *statements) demand(format string, args ...any) {
	s.Claims = append(s.Claims, s.about+": "+fmt.Sprintf(format, args...))
}

func (s *statements) allow(format string, args ...any) {
	s.Allows = append(s.Allows, s.about+": "+fmt.Sprintf(format, args...))
}

func (s *statements) describe(t *Type) {
	s.about = t.Name()
	s.demand("is protected")
	s.describeMembers(t)
	if t.Unique {
		s.demand("is unique")
	}
	if t.Hashed == HashedUnique {
		s.demand("is unique when hashed")
	}

	for topic, stage := range t.Stages {
		s.describeStage(Topic(topic), stage)
		if stage.Stated && len(t.Members) > 0 {
			s.allow("its members to follow its rules on %s", Topic(topic))
		}
	}
	s.describeDeletion(t)
	for _, holder := range t.Possession {
		s.allow("possession by %s", holder.Name)
	}
	for _, link := range t.Links {
		s.describeLink(t, link)
	}
}

// describeMembers holds a group to its members both ways: one that leaves loses its rules, and one that joins gains
// its rights.
func (s *statements) describeMembers(t *Type) {
	var members []string
	for _, member := range t.Members {
		s.demand("includes %s", member.Text)
		members = append(members, member.Text)
	}
	s.demand("has no members%s", but(members))
}

// describeDeletion also states the delays of the places that are not listed, which listing one more could lengthen.
func (s *statements) describeDeletion(t *Type) {
	if len(t.Deletion) == 0 {
		return
	}

	longest := t.Deletion[0].Delay.Seconds
	for _, retention := range t.Deletion {
		s.demand("%s deletes it within %d seconds", retention.Name, retention.Delay.Seconds)
		longest = max(longest, retention.Delay.Seconds)
	}
	s.demand("every place deletes it within %d seconds", longest)

	shared := slices.IndexFunc(t.Deletion, func(r Retention) bool { return r.Name == Decentralised })
	if shared < 0 {
		return
	}
	var slower []string
	for _, retention := range t.Deletion {
		if retention.Delay.Seconds > t.Deletion[shared].Delay.Seconds {
			slower = append(slower, retention.Name)
		}
	}
	s.demand("no place%s has longer than decentralised storage", but(slower))
}

// but words the exceptions to a demand, if it has any.
func but(names []string) string {
	if len(names) == 0 {
		return ""
	}
	return " but " + strings.Join(slices.Compact(slices.Sorted(slices.Values(names))), ", ")
}

func (s *statements) describeStage(topic Topic, stage Stage) {
	if stage.Consent {
		s.demand("consent to %s", topic)
	}
	for _, purpose := range stage.Purposes {
		s.allow("%s for %s", topic, purpose)
	}
	for _, party := range stage.Parties {
		s.allow("%s with %s", topic, party.Name)
	}
	for _, recipient := range stage.Restricted {
		s.demand("%s keeps to its purposes", recipient.Name)
		for _, purpose := range recipient.Purposes {
			s.allow("%s with %s for %s", topic, recipient.Name, purpose)
		}
	}
}

// describeLink states a link under the first of its two types, whichever of them the policy has it under.
func (s *statements) describeLink(t *Type, link Link) {
	s.about = min(t.Name(), link.With.Name())
	kind := "link"
	if link.Unique {
		kind = "unique link"
	}

	other := max(t.Name(), link.With.Name())
	if link.Banned {
		s.demand("no %s with %s by %s", kind, other, link.Name)
	} else {
		s.allow("%s with %s by %s", kind, other, link.Name)
	}
}
