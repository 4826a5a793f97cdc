package answer

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"cidcheck/alloy"
	"cidcheck/cmd/cidcheck/internal/analysis/story"
	"cidcheck/finder"
	"cidcheck/internal/record"
	"cidcheck/internal/source"
	"cidcheck/relational"
	"cidcheck/scopes"
)

// This file fills in the record that a baseline, or diff, holds another answer to.

// recordQuestion starts the record. It follows recordScope. The fingerprint is taken beside the search, and
// awaitQuestion puts it into the record.
func (j *job) recordQuestion() {
	if !j.options.Record {
		return
	}
	r := &record.Record{}
	for _, bound := range j.query.Resolved.Sigs {
		if bound.Known && bound.Size == 0 {
			r.Doubts = append(r.Doubts, "the data has no "+bound.Sig)
		}
	}
	j.result.Record = r

	// The job may go on to another scope, so the background works on a copy.
	asked := &job{Run: j.Run, command: j.command, finder: j.finder, query: j.query}
	bounded := slices.Collect(maps.Keys(j.result.Bounds))
	question := sync.OnceValue(func() *record.Record { return asked.describeQuestion(bounded) })
	j.question = question
	j.inBackground(func() { question() })
}

// awaitQuestion completes what recordQuestion has started.
func (j *job) awaitQuestion() {
	if r := j.result.Record; r != nil {
		described := j.question()
		r.Asks, r.Model = described.Asks, described.Model
	}
}

// describeQuestion gives a record of only the question and its vocabulary, which takes in the names that have bounds.
func (j *job) describeQuestion(bounded []string) *record.Record {
	fingerprint := j.query.Fingerprint()
	r := &record.Record{
		Asks:  record.Question{Claims: fingerprint.Claims, Terms: j.terms(), Subjects: j.subjects(fingerprint.Reads)},
		Model: record.Vocabulary{Shape: fingerprint.Shape, Labels: map[string]string{}, Declared: j.declared()},
	}

	if fingerprint.Objective != "" {
		r.Asks.Terms["objective"] = "--" + j.options.sense() + " " + fingerprint.Objective
	}

	labels := j.command.File.Model.Labels()
	for _, name := range slices.Concat(fingerprint.Reads, bounded) {
		if label, ok := labels[name]; ok {
			r.Model.Labels[name] = label
		}
	}
	r.Model.Given = slices.DeleteFunc(j.given(), func(name string) bool { return labels[name] == "" })
	for _, name := range r.Model.Given {
		r.Model.Labels[name] = labels[name]
	}
	return r
}

// terms gives the settings that narrow a question in other ways than by its bounds.
func (j *job) terms() map[string]string {
	terms := map[string]string{}
	if j.finder.NoOverflow {
		terms["treatment of overflow"] = "--no-overflow"
	}
	for _, entry := range j.query.Asked.Sigs {
		if entry.Range != (scopes.Range{}) && entry.Range.Stride > 1 && entry.Exact {
			terms["range of "+entry.Sig] = fmt.Sprintf("from %d by %d", entry.Size, entry.Range.Stride)
		}
	}
	return terms
}

// subjects gives the model's comments, the aliases, and what the tables must give the signatures and fields
// that are read.
func (j *job) subjects(reads []string) map[string]record.Question {
	subjects := record.Comments(j.command.File.Model.Files...)
	tables := j.command.File.Tables()
	if tables == nil {
		return subjects
	}

	subjects["(aliases)"] = record.Question{Allows: tables.Aliases()}.Sorted()
	for _, name := range j.given() {
		if slices.Contains(reads, name) {
			subjects[name] = record.Question{Claims: tables.Demands(name)}.Sorted()
		}
	}
	return subjects
}

// declared is the Declared of a vocabulary.
func (j *job) declared() map[string]int {
	declared := map[string]int{}
	for name := range j.command.File.Model.Labels() {
		declared[name] = 0
	}
	for _, bound := range j.query.Resolved.Sigs {
		if _, own := declared[bound.Sig]; own {
			declared[bound.Sig] = bound.Size
		}
	}
	declared["String"] = len(j.query.Resolved.Strings)
	if !j.temporal() {
		declared["steps"] = 0
	}
	return declared
}

// given lists the signatures and fields that the tables fix.
func (j *job) given() []string {
	data := j.command.File.Data()
	if data == nil {
		return nil
	}
	return slices.Sorted(slices.Values(slices.Concat(
		slices.Collect(maps.Keys(data.Sigs)), slices.Collect(maps.Keys(data.Fields)))))
}

// recordWitness records how bad a counterexample is, or an instance that the command forbids.
func (j *job) recordWitness(ctx context.Context) error {
	r, p := j.result.Record, j.query.Problem
	if r == nil || j.options.VerdictsOnly {
		return nil
	}
	if j.found.Overflow && j.command.ExpectsInstance() {
		r.Doubts = append(r.Doubts, "its "+j.sought()+" needs an overflow")
	}
	if j.command.Kind == alloy.Run && j.command.ExpectsInstance() {
		return nil
	}

	r.Offenders = map[string]int{}
	switch {
	case j.options.DataDir != "" && p.Bounds.FixesAllIn(p.Goal.Node):
		return j.recordOffences(ctx)
	case j.options.DataDir != "":
		r.Rest = j.dataDigest()
	}
	if j.temporal() {
		r.Offenders[record.Shortest] = len(j.found.Instance.States) - 1
	}

	j.awaitQuestion()
	facts, _ := j.command.File.Model.FactsFingerprint()
	r.Basis = record.Digest(facts + r.Asks.Identity())
	return nil
}

// recordOffences lists the offences where the tables decide them all.
func (j *job) recordOffences(ctx context.Context) error {
	offences, err := story.FindOffences(ctx, j.query, j.found.Instance)

	// What is overdue is more so on each day, with no change to the tables.
	maps.DeleteFunc(offences.Excess, func(offence string, _ int) bool {
		return slices.ContainsFunc(record.RelationsOf(offence), j.command.File.Tables().IsAge)
	})
	r := j.result.Record
	r.Offenders, r.Excess, r.Repeats = offences.Offenders, offences.Excess, offences.Repeats
	return err
}

// dataDigest digests the tables' contents, in whatever order their rows come.
func (j *job) dataDigest() string {
	data := j.command.File.Data()
	var rows []string
	for name, atoms := range data.Sigs {
		for _, atom := range atoms {
			rows = append(rows, fmt.Sprintf("%q %q", name, atom))
		}
	}
	for name, tuples := range data.Fields {
		for _, tuple := range tuples {
			rows = append(rows, fmt.Sprintf("%q %q", name, tuple))
		}
	}
	slices.Sort(rows)
	return record.Digest(strings.Join(slices.Compact(rows), "\n"))
}

// recordAccepted keeps a doubt that a comment accepts in the record. Such a comment is a waiver, so a baseline has to
// be updated for a new one.
func (j *job) recordAccepted(code source.Code) {
	if r := j.result.Record; r != nil && !slices.Contains(r.Doubts, string(code)) {
		r.Doubts = append(r.Doubts, string(code))
	}
}

// mustProve reports whether the baseline has such a proof of this command.
func (j *job) mustProve(proof string) bool {
	if j.result.Record == nil || j.options.HadProof == nil {
		return false
	}
	j.awaitQuestion()
	return j.options.HadProof(&j.result.Item, proof)
}

// proveAgain asks about traces of any length, if the baseline has that proof and the bounded search gave none.
// A search proves only what it can in passing, so without this a harmless edit could cost a proof.
func (j *job) proveAgain(ctx context.Context) error {
	if !j.temporal() || j.found.Proved || !j.mustProve(record.AnySteps) {
		return nil
	}

	unbounded := *j.query.Problem
	unbounded.Steps.Max = relational.Unbounded
	found, err := finder.Solve(ctx, &unbounded, j.finder)
	j.found.Proved = found.Verdict == finder.Unsat && found.Proved
	// Recursion is unfolded for the command's own steps, so a longer trace may owe its witness to a call that is cut.
	if found.Verdict == finder.Sat && !j.query.Recursive {
		states := source.Count(len(found.Instance.States), "state")
		note := fmt.Sprintf("beyond the scope there is %s, of %s", j.oneSought(), states)
		j.result.Notes = append(j.result.Notes, note)
	}
	if j.unanswerable(err) && ctx.Err() == nil {
		return nil
	}
	return err
}

// recordProofs completes the record once the command is answered.
func (r *Result) recordProofs() {
	if r.Record != nil && r.Proved {
		r.Record.Proofs = append(r.Record.Proofs, record.AnySteps)
	}
	if r.Record != nil && r.AnyScope {
		r.Record.Proofs = append(r.Record.Proofs, record.AnyScope)
	}
}
