// Package conform holds an architecture to a policy by the three relations of Ta and Eiza's DataProVe:
// privacy (Definition 1), data protection or DPR (Definition 2), and functional (Definition 3).
package conform

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"cidcheck/internal/limits"
	"cidcheck/internal/source"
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

	// Proofs derives a privacy finding in one or more ways, each of which suffices. It is set only for a repair.
	Proofs []*proof.Step
}

// Options says what is checked.
type Options struct {
	ExplicitLinks     bool // check only the link bans that the policy states
	External, Insider bool // the attacker's powers; with neither, there is no attacker
}

// Checker checks one architecture, or parts of it, against one policy.
type Checker struct {
	Architecture *arch.Architecture
	policy       *policy.Policy
	options      Options
	vocabulary   *infer.Vocabulary
	rights       map[string]*rights
	selfLinked   map[*policy.Type]bool // the policy speaks of linking two values of the type
}

// New prepares a check.
func New(p *policy.Policy, a *arch.Architecture, options Options) (*Checker, error) {
	c := &Checker{Architecture: a, policy: p, options: options, vocabulary: infer.NewVocabulary(p.Types, limits.PrivacyTerms.Value())}
	if c.vocabulary == nil {
		return nil, limits.PrivacyTerms.Exceeded()
	}
	c.indexRights()
	return c, nil
}

// Check returns the findings for the given relations, worst first. For a repair, removed is not nil: the actions
// whose index is set in it are left out, and the findings have Proofs.
func (c *Checker) Check(ctx context.Context, removed []bool, relations ...Relation) ([]*Finding, error) {
	r := &run{
		Checker: c, ctx: ctx, index: c.Architecture.Index(removed), repairing: removed != nil,
		byKey: map[Key]*Finding{}, reaches: map[string]arch.Reach{},
		workLeft: limits.PrivacyWork.Value(), stepsLeft: limits.PrivacySteps.Value(),
	}
	for _, relation := range relations {
		r.wanted[relation] = true
	}
	r.survey = infer.Survey(r.index.Actions, c.vocabulary, r.spend)
	for _, holder := range r.holders() {
		if r.spend(1) {
			r.checkHolder(holder)
		}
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

func (r *run) checkLifeCycle() {
	consents := r.consents()
	for _, t := range r.policy.Types {
		if !r.spend(infer.FactCost * len(r.survey.Instances(t))) {
			return
		}
		for topic := range policy.Topics {
			r.checkConsent(t, topic, consents)
		}
		r.checkPurposes(t)
		r.checkStorage(t)
		r.checkDeletion(t)
		r.checkTransfer(t)
	}
	r.checkResults()
}

func compare(a, b *Finding) int {
	if order := cmp.Or(cmp.Compare(a.Relation, b.Relation), cmp.Compare(a.DataType, b.DataType)); order != 0 {
		return order
	}
	rank := func(f *Finding) int { return -slices.Index([]string{"link", "linkunique", "has"}, f.Kind) }
	return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Entity, b.Entity), cmp.Compare(a.Other, b.Other))
}

// run is the state of one Check.
type run struct {
	*Checker
	ctx       context.Context
	wanted    [Functional + 1]bool
	repairing bool
	index     *arch.Index
	survey    *infer.Knowledge
	reaches   map[string]arch.Reach

	findings            []*Finding
	byKey               map[Key]*Finding
	workLeft, stepsLeft int
	err                 error
}

// spend counts work, and reports whether the run may go on.
func (r *run) spend(work int) bool {
	r.workLeft -= work
	switch {
	case r.err != nil:
	case r.workLeft < 0:
		r.err = limits.PrivacyWork.Exceeded()
	case r.stepsLeft < 0:
		r.err = limits.PrivacySteps.Exceeded()
	default:
		r.err = r.ctx.Err()
	}
	return r.err == nil
}

func (r *run) reach(entity string) arch.Reach {
	if r.reaches[entity] == nil && r.err == nil {
		r.reaches[entity] = r.index.Reach(entity)
		r.spend(infer.FactCost * len(r.reaches[entity]))
	}
	return r.reaches[entity]
}

// withinProvider reports whether entity is the service provider, or one that it has access to.
func (r *run) withinProvider(entity string) bool { return r.reach(term.Provider).Has(entity) }

// report records a finding. Where it is known already, the evidence joins that of the first report.
func (r *run) report(key Key, summary string, demand *proof.Step, evidence ...*proof.Step) *Finding {
	if !r.wanted[key.Relation] || !r.spend(infer.FactCost) {
		return &Finding{}
	}
	f := r.byKey[key]
	if f == nil {
		f = &Finding{Key: key, Summary: summary, Steps: []*proof.Step{demand}}
		r.byKey[key], r.findings = f, append(r.findings, f)
		r.stepsLeft--
	}
	// An action that holds the type twice is reported twice in a row.
	last := len(f.Steps) - 1
	same := func(a, b *proof.Step) bool { return a.Action == b.Action && a.Words == b.Words }
	if !slices.EqualFunc(f.Steps[max(0, last-len(evidence)):last], evidence, same) {
		f.Steps = slices.Insert(f.Steps, last, evidence...)
		r.stepsLeft -= len(evidence)
	}
	return f
}

func stated(action *arch.Action) *proof.Step {
	words := action.Sentence()
	if action.Time != "" {
		words += " at " + action.Time
	}
	return &proof.Step{Rule: proof.Stated, Words: words, Action: action, Origin: &action.Origin}
}

func missing(format string, args ...any) *proof.Step {
	return &proof.Step{Rule: proof.Missing, Words: fmt.Sprintf(format, args...)}
}

func demands(at source.Place, format string, args ...any) *proof.Step {
	return &proof.Step{Rule: proof.Policy, Words: "the policy " + fmt.Sprintf(format, args...), Origin: &arch.Origin{Place: at}}
}

// placeOf is where the policy states a stage, or else the type that lacks it.
func placeOf(t *policy.Type, topic policy.Topic) source.Place {
	if t.Stages[topic].Stated {
		return t.Stages[topic].Place
	}
	return t.Place
}

// handled returns the instances of t that actions with one of the verbs carry, encrypted or not, in the file's order.
func (r *run) handled(t *policy.Type, verbs ...arch.Verb) []*infer.Instance {
	var instances []*infer.Instance
	for _, instance := range r.survey.Instances(t) {
		if !instance.OneWay && slices.Contains(verbs, instance.Action.Verb) {
			instances = append(instances, instance)
		}
	}
	slices.SortStableFunc(instances, func(a, b *infer.Instance) int { return a.Action.Index - b.Action.Index })
	return instances
}

// covers reports whether a consent to subject, or a deletion of it, extends to an instance: subject carries the very
// term, or names its type or a group that it is in. One member of a group does not stand for another.
func (r *run) covers(subject *term.Term, instance *infer.Instance) bool {
	r.workLeft -= subject.Size
	found := false
	subject.Contents(func(part *term.Term) {
		named := func(t *policy.Type) bool { return t.Name() == part.Text }
		found = found || part.Text == instance.Term.Text || part.Text == instance.Pattern.Text ||
			part.Kind == term.Compound && part.Name == instance.Pattern.Text ||
			slices.ContainsFunc(r.vocabulary.Groups(instance.Type), named)
	})
	return found
}
