// Package record holds a question and its answer in a form that can be stored, and compared with a later one.
//
// The comparison does not look for signs that something got worse. It tries to show that nothing did, and gives a
// reason wherever it cannot.
package record

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"cidcheck/internal/source"
)

// Record is a question with all that tells a worse answer from a better one, beyond its verdict.
type Record struct {
	Asks Question `json:"asks,omitzero"`
	// Model is set for a question about a model.
	Model Vocabulary `json:"model,omitzero"`

	// Offenders gives everyone and everything that violates the question, waived or not, with the fewest steps that
	// it takes. Today's offenders take none.
	Offenders map[string]int `json:"offenders,omitempty"`
	// Excess gives, for the offenders of a comparison of numbers, how far the numbers are apart.
	Excess map[string]int `json:"excess,omitempty"`
	// Repeats gives, for the offenders that stand for more than one offence, the number of those. It is nil, and not
	// just empty, where they were not counted.
	Repeats map[string]int `json:"repeats,omitzero"`
	// Rest is set where Offenders may be incomplete. It is a digest of all that the missing ones depend on.
	Rest string `json:"rest,omitempty"`
	// Basis is set where there are no offenders to list, as for a check without data. It is a digest of what the
	// counterexamples depend on. That may change for the better too, so a change is told, and is no regression.
	Basis string `json:"basis,omitempty"`
	// Proofs says how far the answer is proved beyond its bounds.
	Proofs []string `json:"proofs,omitempty"`
	// Doubts is the codes of the doubts about the answer.
	Doubts []string `json:"doubts,omitempty"`
}

// The proofs that a Record can list.
const (
	AnySteps = "any number of steps"
	AnyScope = "any scope"
)

// Shortest is the offender that stands for a shortest trace, whoever takes part in it.
const Shortest = "(shortest trace)"

// Worse says in which ways the answer is not shown to be as good as an older one. It leaves out the new offenders
// that the caller has told of already.
func (r *Record) Worse(old *Record, told map[string]bool) (reasons []string) {
	if r.Model.Renames(old.Model) {
		r, old = r.withoutRelations(), old.withoutRelations()
	}

	var added, sooner []string
	for _, name := range keys(r.Offenders) {
		steps := r.Offenders[name]
		before, known := old.Offenders[name]
		switch {
		case known && steps >= before, told[name], !known && told[atomsOf(name)]:
			// There is nothing new to say.
		case name == Shortest && known:
			reasons = append(reasons, fmt.Sprintf("shorter trace: %s, was %d", source.Count(steps, "step"), before))
		case name == Shortest:
			reasons = append(reasons, "new trace of "+source.Count(steps, "step"))
		case known:
			sooner = append(sooner, fmt.Sprintf("%s (was %d)", after(name, steps), before))
		default:
			added = append(added, after(name, steps))
		}
	}
	if len(added) > 0 {
		reasons = append(reasons, "new offender: "+List(added))
	}
	if len(sooner) > 0 && len(reasons) == 0 {
		reasons = append(reasons, "fewer steps: "+List(sooner))
	}

	if len(added)+len(told) == 0 {
		reasons = append(reasons, r.graver(old)...)
	}
	if r.Rest != "" && r.Rest != old.Rest {
		reasons = append(reasons, "its offenders cannot all be listed, and what they depend on has changed")
	}
	for _, code := range Missing(r.Doubts, old.Doubts) {
		reasons = append(reasons, "new doubt: "+code)
	}
	return reasons
}

// graver says which of the known offences are further off, or more frequent.
func (r *Record) graver(old *Record) (reasons []string) {
	for _, name := range keys(r.Excess) {
		if before, known := old.Excess[name]; known && r.Excess[name] > before {
			reasons = append(reasons, fmt.Sprintf("%s is off by %d, was %d", name, r.Excess[name], before))
		}
	}

	var repeated []string
	for _, name := range keys(r.Repeats) {
		if before := max(1, old.Repeats[name]); old.Repeats != nil && r.Repeats[name] > before {
			repeated = append(repeated, fmt.Sprintf("%s (%d, was %d)", name, r.Repeats[name], before))
		}
	}
	if len(repeated) > 0 {
		reasons = append(reasons, "more cases: "+List(repeated))
	}
	return reasons
}

// Offence names the atoms for which a formula fails, with the relations that the formula reads.
func Offence(atoms, relations string) string {
	return strings.TrimSpace(atoms + " [" + relations + "]")
}

func atomsOf(offence string) string {
	if at := strings.LastIndex(offence, "["); at >= 0 && strings.HasSuffix(offence, "]") {
		return strings.TrimSpace(offence[:at])
	}
	return offence
}

// RelationsOf lists the relations in the name of an offence.
func RelationsOf(offence string) []string {
	return strings.Split(strings.Trim(offence[strings.LastIndex(offence, "[")+1:], "]"), ", ")
}

// withoutRelations names the offences by their atoms alone, for a model whose relations have been renamed.
func (r *Record) withoutRelations() *Record {
	plain := *r
	plain.Offenders, plain.Excess = map[string]int{}, map[string]int{}
	if r.Repeats != nil {
		plain.Repeats = map[string]int{}
	}
	for name, steps := range r.Offenders {
		plain.Offenders[atomsOf(name)] = steps
		if r.Repeats != nil {
			plain.Repeats[atomsOf(name)] += max(1, r.Repeats[name])
		}
	}
	for name, excess := range r.Excess {
		plain.Excess[atomsOf(name)] = max(plain.Excess[atomsOf(name)], excess)
	}
	return &plain
}

// LostProofs lists the proofs that only the older answer has.
func (r *Record) LostProofs(old *Record) []string { return Missing(old.Proofs, r.Proofs) }

func after(offender string, steps int) string {
	if steps == 0 {
		return offender
	}
	return offender + " after " + source.Count(steps, "step")
}

// Missing lists the names that the others lack.
func Missing(names, others []string) []string {
	known := make(map[string]bool, len(others))
	for _, name := range others {
		known[name] = true
	}
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return known[name] })
}

// List joins the first few names, and counts the rest.
func List(names []string) string {
	const shown = 10
	if len(names) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
	}
	return strings.Join(names, ", ")
}

// Digest stands for a text where only equality matters. Its 96 bits keep anyone from finding a second text for it.
func Digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:12])
}
