package conform

import (
	"context"
	"slices"

	"cidcheck/models/privacy/internal/arch"
	"cidcheck/models/privacy/internal/infer"
	"cidcheck/models/privacy/internal/proof"
	"cidcheck/models/privacy/internal/term"
)

// run is the state of one Check.
type run struct {
	*Checker
	meter
	wanted    [Functional + 1]bool
	repairing bool
	index     *arch.Index
	survey    *infer.Knowledge // what each action is about, whoever can read it

	reaches  map[string]arch.Reach      // by entity
	notAfter map[string]map[string]bool // for an instant, itself and those that follow it

	findings []*Finding
	byKey    map[Key]*Finding

	lateAsMonths map[*arch.Action]typeRule // by deletion, a rule that it would break; nil outside MonthDoubts
}

func (c *Checker) newRun(ctx context.Context, removed []bool, relations []Relation) *run {
	r := &run{
		Checker:   c,
		meter:     newMeter(ctx),
		repairing: removed != nil,
		index:     c.Architecture.Index(removed),
		reaches:   map[string]arch.Reach{},
		notAfter:  map[string]map[string]bool{},
		byKey:     map[Key]*Finding{},
	}
	for _, relation := range relations {
		r.wanted[relation] = true
	}
	r.survey = infer.Survey(r.index.Actions, c.vocabulary, r.spend)
	return r
}

// reach returns an entity and all that it has access to.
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
		r.byKey[key] = f
		r.findings = append(r.findings, f)
		r.stepsLeft--
	}

	// An action that holds the type twice is reported twice in a row, and is cited once.
	last := len(f.Steps) - 1
	same := func(a, b *proof.Step) bool { return a.Action == b.Action && a.Words == b.Words }
	if !slices.EqualFunc(f.Steps[max(0, last-len(evidence)):last], evidence, same) {
		f.Steps = slices.Insert(f.Steps, last, evidence...)
		r.stepsLeft -= len(evidence)
	}
	return f
}
