package answer

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"cidcheck/alloy"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/finder"
	"cidcheck/internal/record"
	"cidcheck/proof"
	"cidcheck/relational"
)

// Proof is why a check holds at any scope. See proof.Proof.
type Proof struct {
	Method    string         `json:"method"` // "small-models", "instantiation", "induction" or "no-loop"
	Bound     map[string]int `json:"bound,omitempty"`
	Invariant []string       `json:"invariant,omitempty"`
	Walls     []string       `json:"walls,omitempty"`
	Files     []string       `json:"files,omitempty"` // written by --emit-proof
}

// A check at a fixed scope is proved at any scope too, where that costs little beside its own search.
const (
	incidentalWork  = 7_000
	incidentalShare = 2 // percent of the search's work
	// workPerNode is about the least that a proof takes for each node of the problem. With less it is not started.
	workPerNode = 120

	// A search over traces that has taken this much goes on by turns with the proof, which would settle it. Where the
	// steps are bounded the search is sure to end, so the proof gives up sooner.
	turnsFrom          = 2_000_000
	boundedTurnsWork   = 8_000_000
	unboundedTurnsWork = 100_000_000
)

var errProved = errors.New("the check is proved at any scope")

// solveAndProve solves the command's problem. Of a check without a counterexample, it looks for a proof at any scope.
func (j *job) solveAndProve(ctx context.Context, options finder.Options) (finder.Result, error) {
	if j.command.Kind != alloy.Check || j.options.DataDir != "" {
		return j.solveWithTables(ctx, options)
	}
	attempt := proof.NewAttempt(ctx, j.command.File.Model, j.command.Command, proof.Options{Certify: options.Certify})
	defer attempt.Stop()

	searching, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	if j.temporal() && !j.command.ExpectsInstance() && options.Solver == "" {
		most := int64(boundedTurnsWork)
		if j.query.Problem.Steps.Max == relational.Unbounded {
			most = unboundedTurnsWork
		}
		options.OnWork = func(spent int64) {
			// The attempt keeps an error until it is asked again. At a fixed bitwidth, a count may wrap around.
			if found, _ := attempt.Until(min(spent-turnsFrom, most)); found != nil && !found.ExactCounts {
				stop(errProved)
			}
		}
	}
	result, err := j.solveWithTables(searching, options)
	if errors.Is(context.Cause(searching), errProved) {
		if result.Verdict == finder.Sat {
			return finder.Result{}, fmt.Errorf("%w: a check has both a proof and a counterexample", finder.ErrInternal)
		}
		result = finder.Result{Verdict: finder.Unsat, Proved: true, Certified: options.Certify, Stats: result.Stats}
		err = nil
	}
	if result.Verdict != finder.Unsat {
		return result, err
	}

	j.proof, err = j.finishProof(ctx, attempt, result.Stats.Work)
	result.Proved = result.Proved || j.proofCoversFixedScopes()
	if j.unanswerable(err) {
		err = nil
	}
	return result, err
}

// proofCoversFixedScopes reports whether there is a proof at any scope that also holds where counts wrap around.
func (j *job) proofCoversFixedScopes() bool { return j.proof != nil && !j.proof.ExactCounts }

// finishProof gives an attempt its share of what a search took or, where the proof is called for, all the work it may
// have.
func (j *job) finishProof(ctx context.Context, attempt *proof.Attempt, searched int64) (*proof.Proof, error) {
	work := incidentalWork + searched*incidentalShare/100
	var nodes int64
	j.query.Problem.Formula().Walk(func(*relational.Node) { nodes++ })
	if work < nodes*workPerNode {
		work = 0 // This still gives a proof that was found by turns.
	}
	if j.options.ProofDir != "" || j.mustProve(record.AnyScope) {
		work = proof.Options{}.Budget()
	}
	found, err := attempt.Until(work)
	if found == nil || !found.ExactCounts {
		return found, err
	}

	// Facts that hold only where counts wrap around would make the proof vacuous.
	options := j.share(incidentalShare)
	options.NoOverflow = true
	if consistent, err := finder.Consistent(ctx, j.query.Problem, options); consistent != finder.Sat {
		return nil, err
	}
	return found, nil
}

// recordProof records the proof at any scope, if there is one, of a check that holds.
func (j *job) recordProof() error {
	r := &j.result
	if j.proof == nil {
		if j.options.ProofDir != "" {
			r.Notes = append(r.Notes, "no proof at any scope was found, so none is written")
		}
		return nil
	}

	r.AnyScope = true
	r.Proof = &Proof{
		Method: methodOf(j.proof), Bound: map[string]int{},
		Invariant: j.proof.Invariant, Walls: j.proof.Walls,
	}
	for _, size := range j.proof.Bound {
		r.Proof.Bound[size.Sig] = size.Atoms
	}
	if j.options.AnyScope {
		r.Conclusion = proofLines(j.proof)
	}
	if j.options.ProofDir == "" {
		return nil
	}
	return j.writeObligations()
}

func methodOf(p *proof.Proof) string {
	switch {
	case p.NoLoop:
		return "no-loop"
	case p.Inductive:
		return "induction"
	case p.SmallModels:
		return "small-models"
	}
	return "instantiation"
}

// proofLines gives the reason for a proof in words.
func proofLines(p *proof.Proof) []report.Line {
	if p.NoLoop {
		return noLoopLines(p)
	}

	var sizes []string
	for _, size := range p.Bound {
		sizes = append(sizes, fmt.Sprintf("%d %s", size.Atoms, size.Sig))
	}
	bound := strings.Join(sizes, ", ")

	var reason string
	switch {
	case p.Inductive && len(p.Invariant) == 0:
		reason = "The assertion holds at the start, and every step keeps it."
	case p.Inductive:
		return listed("The assertion and this invariant hold at the start, and every step keeps them:", p.Invariant)
	case bound == "":
		reason = "It follows from the facts, whatever atoms there are."
	case p.SmallModels:
		reason = "A counterexample would need no more than " + bound + ", and there is none of that size."
	default:
		reason = "A counterexample of any size would contradict the facts within " + bound + " of its atoms."
	}
	return []report.Line{{Text: reason}}
}

func noLoopLines(p *proof.Proof) []report.Line {
	lines := slices.Concat(
		[]report.Line{{Text: "A counterexample would repeat a loop for ever, and no loop fits."}},
		listed("This would hold in each of its states:", p.Invariant),
		listed("This would change in one direction only, and so in the loop not at all:", p.Walls))
	if len(p.Promises) == 0 {
		return lines
	}
	const heading = "It would put off for ever something that must happen, going by these lines:"
	promises := Core{Constraints: constraints(p.Promises, false)}
	return append(lines, promises.lines(heading, report.Holds)...)
}

// listed puts a heading above some lines of Alloy, if there are any.
func listed(heading string, texts []string) []report.Line {
	if len(texts) == 0 {
		return nil
	}
	lines := []report.Line{{Text: heading}}
	for _, text := range texts {
		lines = append(lines, report.Line{Text: "  " + text})
	}
	return lines
}
