package conform

import (
	"context"
	"slices"

	"cidcheck/internal/source"
	"cidcheck/models/privacy/internal/messages"
	"cidcheck/models/privacy/internal/policy"
	"cidcheck/models/privacy/internal/term"
)

// UniquenessDoubts points out the bans on unique links that hold only because the data subject's identity, or a digest
// of an identifier, is not taken to be unique, though the policy does not say so. It checks the bans again with those
// unique, and compares the outcome with the findings of Check.
func (c *Checker) UniquenessDoubts(ctx context.Context, findings []*Finding) (source.Diagnostics, error) {
	if !c.bansUniqueLink() || !c.usesDigestOrIdentity() {
		return nil, nil
	}

	cautious := *c
	cautious.vocabulary = c.vocabulary.AssumingUnique()
	cautious.options.ExplicitLinks = true
	possible, err := cautious.Check(ctx, nil, Privacy)
	if err != nil {
		return nil, err
	}

	doubts := messages.For(c.policy.File)
	for _, f := range without(possible, findings) {
		link, ban := f.Steps[0], f.Steps[len(f.Steps)-1]
		doubts.Warnf(messages.HashedIdentifier, ban.Origin.Place,
			"%s can link %s with %s uniquely if %s singles out one person",
			f.Entity, f.DataType, f.Other, term.Brief(link.UniqueBy)).
			WithHint(uniquenessHint(link.UniqueBy))
	}
	return doubts.Warnings(), nil
}

// uniquenessHint says how a policy states whether a shared part singles out one person.
func uniquenessHint(part string) string {
	if part == term.DataSubject {
		return "declare ds as a type, with unique: true if it does"
	}
	return "if it does, write unique-when-hashed: true under the type within it, and if not, false\n" +
		"if each record has a salt of its own, give each its name, as in Hash(id,salt1) and Hash(id,salt2)"
}

func (c *Checker) bansUniqueLink() bool {
	return slices.ContainsFunc(c.policy.Types, func(t *policy.Type) bool {
		return slices.ContainsFunc(t.Links, func(rule policy.Link) bool { return rule.Banned && rule.Unique })
	})
}

func (c *Checker) usesDigestOrIdentity() bool {
	found := false
	for _, action := range c.Architecture.Actions {
		walkData(action, func(t *term.Term) { found = found || t.IsDigest() || t.Text == term.DataSubject })
	}
	return found
}
