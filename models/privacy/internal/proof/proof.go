// Package proof holds derivations: steps that lead from an architecture's lines to a finding.
package proof

import (
	"fmt"

	"cidcheck/models/privacy/internal/arch"
	"cidcheck/models/privacy/internal/term"
)

// Rule is the reason that a step holds.
type Rule string

// The rules. Each comment gives the premises in their order, then the conclusion.
const (
	Access    Rule = "access"    // the access before it in the chain, if any: Holder has access to Term
	Act       Rule = "action"    // access to the actor, unless that is Holder: Holder has Term
	Overhear  Rule = "overhear"  // nothing: the eavesdropper has the received Term
	Part      Rule = "part"      // a compound: Holder has its part Term
	Name      Rule = "name"      // a compound: Holder has its name Term
	Decrypt   Rule = "decrypt"   // a ciphertext, its key: Holder has the plaintext Term
	Resolve   Rule = "resolve"   // a pseudonym, access to trusted unless that is Holder: Holder has the identity Term
	Header    Rule = "header"    // a Meta: Holder has its content Term
	Match     Rule = "match"     // a compound, then each part of the compound type Term within it: Holder has Term
	Member    Rule = "member"    // a member of the group Term: Holder has Term
	Together  Rule = "together"  // Term and Other in one record: Holder links them uniquely
	Ownership Rule = "ownership" // Term and Other, both owned: Holder links them uniquely
	Source    Rule = "source"    // Term and Other from one source, or one from the other: Holder links them uniquely
	Shared    Rule = "shared"    // Term, a part of its record, Other, that part of its record: Holder links them

	// These lead only to doubts, which show no derivation.
	Recompute Rule = "recompute" // one input of the hash Term, where Holder has the others too: Holder has Term
	Recognise Rule = "recognise" // a hash, the same one recomputed: Holder has its input Term in that record

	// The steps that set a derivation against the policy carry their own words.
	Stated  Rule = "stated"  // the architecture has this line
	Policy  Rule = "policy"  // what the policy asks
	Missing Rule = "missing" // what the architecture lacks
)

// Step is one conclusion. Steps share their premises and form no cycle.
type Step struct {
	Rule        Rule
	Holder      string
	Term, Other string
	UniqueBy    string // of a Shared link: the unique term that makes the link unique, or ""
	From        []*Step
	Action      *arch.Action // the action that the step cites, or nil
	Origin      *arch.Origin // the line that the step cites, or nil
	Words       string       // of Stated, Policy and Missing
}

// Flatten lists the steps that lead to the given ones, each once and after its premises.
func Flatten(conclusions ...*Step) []*Step {
	var steps []*Step
	seen := map[*Step]bool{}
	var visit func(*Step)
	visit = func(s *Step) {
		if seen[s] {
			return
		}
		seen[s] = true
		for _, premise := range s.From {
			visit(premise)
		}
		steps = append(steps, s)
	}

	for _, s := range conclusions {
		visit(s)
	}
	return steps
}

// Sentence puts the step into words.
func (s *Step) Sentence() string {
	it, other := term.Brief(s.Term), term.Brief(s.Other)
	premise := func(i int) string { return term.Brief(s.From[i].Term) }

	switch s.Rule {
	case Access:
		return s.Other + " has access to " + s.Term
	case Act:
		return s.Action.Sentence()
	case Overhear:
		return fmt.Sprintf("%s overhears %s on its way to %s", s.Holder, it, s.Action.Entity)
	case Part:
		return fmt.Sprintf("so %s has %s, a part of %s", s.Holder, it, premise(0))
	case Name:
		return fmt.Sprintf("so %s has %s, which %s is", s.Holder, it, premise(0))
	case Decrypt:
		return fmt.Sprintf("so %s decrypts with %s and has %s", s.Holder, premise(1), it)
	case Resolve:
		return fmt.Sprintf("so %s resolves the pseudonym %s and has %s", s.Holder, premise(0), it)
	case Header:
		return fmt.Sprintf("so %s has %s, from the header %s", s.Holder, it, premise(0))
	case Match:
		return fmt.Sprintf("so %s has %s, whose parts are all in %s", s.Holder, it, premise(0))
	case Member:
		return fmt.Sprintf("so %s has %s, of which %s is a member", s.Holder, it, premise(0))
	case Together:
		return fmt.Sprintf("so %s links %s with %s uniquely: one record holds both", s.Holder, it, other)
	case Ownership:
		return fmt.Sprintf("so %s links %s with %s uniquely: it knows whose they are, as their owner",
			s.Holder, it, other)
	case Source:
		return fmt.Sprintf("so %s links %s with %s uniquely: they go back to one source", s.Holder, it, other)
	case Shared:
		if s.UniqueBy != "" {
			return fmt.Sprintf(
				"so %s links %s with %s uniquely: their records share %s, and %s singles out one person",
				s.Holder, it, other, premise(1), term.Brief(s.UniqueBy))
		}
		return fmt.Sprintf("so %s links %s with %s: their records share %s", s.Holder, it, other, premise(1))
	}
	return s.Words
}
