package privacy

import (
	"context"
	"fmt"
	"slices"

	"cidcheck/internal/limits"
	"cidcheck/models/privacy/internal/conform"
	"cidcheck/models/privacy/internal/proof"
	"cidcheck/models/privacy/internal/repair"
)

// Attacker is a choice of what the entity att can do. It always has what its own actions give it.
type Attacker string

// The attackers.
const (
	NoAttacker Attacker = ""
	External   Attacker = "external" // overhears all that is received
	Insider    Attacker = "insider"  // pools what the entities that att has access to hold
	Hybrid     Attacker = "hybrid"   // does both
)

// Options says what is checked. The zero value forbids every link that is not permitted, and has no attacker.
type Options struct {
	Attacker      Attacker // checked along with the other entities
	ExplicitLinks bool     // check only the link bans that the policy states
}

// Relation is a sense in which an architecture conforms to a policy.
type Relation string

// The relations, worst to break first.
const (
	Privacy    Relation = "privacy"    // nobody can have or link more than the policy allows
	DPR        Relation = "dpr"        // consent, purposes, storage, deletion and transfer are as the policy demands
	Functional Relation = "functional" // all that the policy allows can be done
)

// Finding is one way in which an architecture does not conform. Its first five fields identify it; one that does
// not apply is empty.
type Finding struct {
	Relation Relation
	Kind     string // such as "has", "linkunique" or "consent-usage"
	Entity   string
	DataType string
	Other    string // the second type of a link, a purpose, a place or a delay

	Summary    string
	Derivation []Step // ends with what the policy demands

	// Cases words each place that keeps the type for too long, with how long. It is nil for other findings.
	Cases []string
}

// Step is one step of a derivation.
type Step struct {
	Rule  string // such as "action", "decrypt" or "policy"
	Text  string
	From  []int // the indexes of its premises, which come earlier
	Place Place // the line that it cites, if any
}

// Result is the answer of Check.
type Result struct {
	Findings []Finding // by relation, then by data type
	Warnings []error   // about either file; each is a *Diagnostic
}

// Check holds an architecture to a policy. It fails only if ctx ends, an option is unknown, or a stated limit is
// reached, which gives a *LimitError.
func Check(ctx context.Context, p *Policy, a *Architecture, options Options) (*Result, error) {
	checker, err := newChecker(p, a, options)
	if err != nil {
		return nil, err
	}
	findings, err := checker.Check(ctx, nil, conform.Privacy, conform.DPR, conform.Functional)
	if err != nil {
		return nil, err
	}
	doubts, err := checker.UniquenessDoubts(ctx, findings)
	if err != nil {
		return nil, err
	}
	ofHashes, err := checker.HashDoubts(ctx, findings)
	if err != nil {
		return nil, err
	}
	ofMonths, err := checker.MonthDoubts(ctx)
	if err != nil {
		return nil, err
	}
	ofNames, err := checker.Warnings(ctx)
	if err != nil {
		return nil, err
	}

	exported, err := exportFindings(findings)
	if err != nil {
		return nil, err
	}
	warnings := slices.Concat(p.policy.Warnings, doubts, ofHashes, a.arch.Warnings, ofMonths, ofNames)
	return &Result{Findings: exported, Warnings: warnings.Unwrap()}, nil
}

// Repair is the answer of FindRepair.
type Repair struct {
	Possible bool
	Remove   []Action // empty if there is no privacy violation

	// Conflict says why no repair is possible: every removal leaves one of its privacy findings, or brings about one
	// of its functional findings.
	Conflict []Finding
}

// FindRepair looks for a smallest set of actions whose removal leaves no privacy violation, while every functional
// goal that held still holds. It fails as Check does.
func FindRepair(ctx context.Context, p *Policy, a *Architecture, options Options) (*Repair, error) {
	checker, err := newChecker(p, a, options)
	if err != nil {
		return nil, err
	}
	found, err := repair.Find(ctx, checker)
	if err != nil {
		return nil, err
	}
	conflict, err := exportFindings(found.Conflict)
	if err != nil {
		return nil, err
	}
	return &Repair{Possible: len(conflict) == 0, Remove: exportActions(found.Remove), Conflict: conflict}, nil
}

func newChecker(p *Policy, a *Architecture, options Options) (*conform.Checker, error) {
	attacker := options.Attacker
	if !slices.Contains([]Attacker{NoAttacker, External, Insider, Hybrid}, attacker) {
		return nil, fmt.Errorf("unknown attacker %q", attacker)
	}
	return conform.New(p.policy, a.arch, conform.Options{
		ExplicitLinks: options.ExplicitLinks,
		External:      attacker == External || attacker == Hybrid,
		Insider:       attacker == Insider || attacker == Hybrid,
	})
}

func exportFindings(findings []*conform.Finding) ([]Finding, error) {
	all := make([]Finding, len(findings))
	stepsLeft := limits.PrivacySteps.Value()
	for i, f := range findings {
		steps := proof.Flatten(f.Steps...)
		stepsLeft -= len(steps)
		if stepsLeft < 0 {
			return nil, limits.PrivacySteps.Exceeded()
		}
		all[i] = Finding{
			Relation: Relation(f.Relation.String()), Kind: f.Kind, Entity: f.Entity, DataType: f.DataType,
			Other: f.Other, Summary: f.Summary, Derivation: exportSteps(steps),
			Cases: slices.Compact(slices.Sorted(slices.Values(f.Cases))),
		}
	}
	return all, nil
}

func exportSteps(steps []*proof.Step) []Step {
	all := make([]Step, len(steps))
	indexes := make(map[*proof.Step]int, len(steps))
	for i, step := range steps {
		indexes[step] = i
		all[i] = Step{Rule: string(step.Rule), Text: step.Sentence()}
		for _, premise := range step.From {
			all[i].From = append(all[i].From, indexes[premise])
		}
		if origin := step.Origin; origin != nil {
			all[i].Place = Place(origin.Place)
			if origin.Where != "" {
				all[i].Text += " (" + origin.Where + ")"
			}
		}
	}
	return all
}
