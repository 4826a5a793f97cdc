// Package conform holds an architecture to a policy by the three relations of Ta and Eiza, "DataProVe: Fully
// Automated Conformance Verification Between Data Protection Policies and System Architectures", 2022: privacy
// (Definition 1), data protection or DPR (Definition 2), and functional (Definition 3).
package conform

import (
	"cmp"
	"context"
	"slices"

	"cidcheck/internal/limits"
	"cidcheck/models/privacy/internal/arch"
	"cidcheck/models/privacy/internal/infer"
	"cidcheck/models/privacy/internal/policy"
	"cidcheck/models/privacy/internal/proof"
	"cidcheck/models/privacy/internal/term"
)

// Relation is a sense in which an architecture conforms. The worst to break comes first.
type Relation int

// The relations.
const (
	Privacy Relation = iota
	DPR
	Functional
)

func (r Relation) String() string { return [...]string{"privacy", "dpr", "functional"}[r] }

// Key identifies a finding. A field that does not apply is empty.
type Key struct {
	Relation                      Relation
	Kind, Entity, DataType, Other string
}

// Finding is one way in which the architecture does not conform.
type Finding struct {
	Key
	Summary string
	Steps   []*proof.Step // the conclusions of its derivation, the policy's demand last
	Cases   []string      // of data that is kept for too long: where, and for how long

	// Proofs derives a privacy finding in one or more ways, each of which suffices. It is set only for a repair.
	Proofs []*proof.Step
}

// Options says what is checked.
type Options struct {
	ExplicitLinks     bool // check only the link bans that the policy states
	External, Insider bool // the attacker's powers; with neither, there is no attacker
}

func (o Options) hasAttacker() bool { return o.External || o.Insider }

// Checker checks one architecture, or parts of it, against one policy.
type Checker struct {
	Architecture *arch.Architecture
	policy       *policy.Policy
	options      Options
	vocabulary   *infer.Vocabulary
	names        *names
	rights       map[string]*rights
	selfLinked   map[*policy.Type]bool // the policy speaks of linking two values of the type
	recomputable []*term.Term          // the hashes that holders compute; only HashDoubts has any
}

// New prepares a check.
func New(p *policy.Policy, a *arch.Architecture, options Options) (*Checker, error) {
	vocabulary := infer.NewVocabulary(p.Types, limits.PrivacyTerms.Value())
	if vocabulary == nil {
		return nil, limits.PrivacyTerms.Exceeded()
	}

	c := &Checker{Architecture: a, policy: p, options: options, vocabulary: vocabulary, names: newNames(p, a)}
	c.indexRights()
	return c, nil
}

// Check returns the findings for the given relations, worst first. For a repair, removed is not nil: the actions
// whose index is set in it are left out, and the findings have Proofs.
func (c *Checker) Check(ctx context.Context, removed []bool, relations ...Relation) ([]*Finding, error) {
	r := c.newRun(ctx, removed, relations)
	for _, holder := range r.holders() {
		if r.spend(1) {
			r.checkHolder(holder)
		}
	}
	if r.err == nil && r.wanted[DPR] {
		r.checkDeclared()
	}
	if r.err == nil && (r.wanted[DPR] || r.wanted[Functional]) {
		r.checkLifeCycle()
	}
	if !r.spend(0) {
		return nil, r.err
	}

	slices.SortFunc(r.findings, compare)
	return r.findings, nil
}

// without returns the possible findings that are not among the known ones.
func without(possible, known []*Finding) []*Finding {
	isKnown := map[Key]bool{}
	for _, f := range known {
		isKnown[f.Key] = true
	}
	return slices.DeleteFunc(possible, func(f *Finding) bool { return isKnown[f.Key] })
}

// compare orders findings by relation and data type, and within those puts possession first and then the links.
func compare(a, b *Finding) int {
	if order := cmp.Or(cmp.Compare(a.Relation, b.Relation), cmp.Compare(a.DataType, b.DataType)); order != 0 {
		return order
	}
	urgency := func(f *Finding) int { return slices.Index([]string{"link", "linkunique", "has"}, f.Kind) }
	return cmp.Or(
		cmp.Compare(urgency(b), urgency(a)),
		cmp.Compare(a.Kind, b.Kind),
		cmp.Compare(a.Entity, b.Entity),
		cmp.Compare(a.Other, b.Other),
	)
}
