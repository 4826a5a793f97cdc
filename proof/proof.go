// Package proof answers a check for every finite size of the signatures, and for any number of steps.
//
// [Check] gives a proof, or a counterexample at a smallest scope, or says what keeps the question open. [Prove] only
// looks for the proof. "one", "lone" and enum signatures keep their sizes, an ordered signature has any size from one,
// and counts are true numbers that do not wrap around.
//
// Both spend a stated amount of work, and give the same answer on every run unless the context ends first.
package proof

import (
	"errors"

	"cidcheck/alloy"
	"cidcheck/finder"
	"cidcheck/internal/limits"
	"cidcheck/proof/internal/herbrand"
	"cidcheck/proof/internal/logic"
	"cidcheck/proof/internal/spell"
	"cidcheck/proof/internal/system"
	"cidcheck/relational"
)

// ErrNotACheck refuses a command that is a run.
var ErrNotACheck = errors.New("only a check can be proved")

// Options tune a proof. The zero value spends the work that the limit CIDCHECK_MAX_PROOF_WORK allows.
type Options struct {
	// Work is when to give up, in units of about one propagation of the SAT solver.
	Work    int64
	Certify bool // have an independent checker confirm each of the solver's "unsatisfiable"
	Minimal bool // drop atoms and tuples from a counterexample while it stays one

	// Progress is told of each scope that is about to be searched.
	Progress func(scope string)
}

// Budget is Work, or the limit if that is not set.
func (o Options) Budget() int64 {
	const million = 1_000_000
	if o.Work > 0 {
		return o.Work
	}
	return int64(limits.ProofWork.Value()) * million
}

// Result is the answer to a check at any scope.
//
// Invariant: Proof is set just when the verdict is Unsat, Query and Found when it is Sat, and Obstacle when it is
// Unknown.
type Result struct {
	Verdict finder.Verdict

	Proof *Proof
	// Facts says whether the facts alone have an instance at some scope. If it is Unsat, the proof is vacuous.
	Facts finder.Verdict

	Query *alloy.Query  // at the scope of the counterexample
	Found finder.Result // the counterexample, which the evaluator has accepted
	// Smallest says that every smaller scope was shown to have no counterexample.
	Smallest bool

	Obstacle *Obstacle
	// OutOfWork says that the question is open because Options.Work is spent, and not because the methods are.
	OutOfWork bool
	// Searched is the largest scope that was shown to have no counterexample, along with all below it; "" if none was.
	Searched string
}

// Obstacle is what puts a check beyond the method, as far as that can be told.
type Obstacle struct {
	Cause  Cause
	Text   string             // in words
	Origin *relational.Origin // may be nil
}

// Cause is a kind of obstacle.
type Cause string

// The causes.
const (
	NotFirstOrder Cause = "not-first-order" // arithmetic, or a quantifier over sets
	Closure       Cause = "closure"         // its laws do not suffice
	Alternation   Cause = "alternation"     // every atom of some signature calls for another
	Liveness      Cause = "liveness"        // the assertion says that something must happen
	NoInvariant   Cause = "no-invariant"    // none was found
	TooLarge      Cause = "too-large"       // the method applies, but the work ran out
)

// Proof is the reason why a check holds at any scope.
type Proof struct {
	// Inductive says that the proof is by induction over the steps. The assertion and the lemmas of Invariant, each a
	// formula in Alloy, then hold in the first state and are kept by every step.
	Inductive bool
	Invariant []string

	// NoLoop says that the proof is of liveness. A counterexample would repeat a loop for ever, and no loop fits.
	// Invariant would then hold in every state of a counterexample. Walls are sets and formulas, in Alloy, that would
	// change in one direction only, and so in the loop not at all. Promises are where the "eventually" and "until"
	// stand that the loop could then not all keep.
	NoLoop   bool
	Walls    []string
	Promises []*relational.Origin

	// Bound is set otherwise. With SmallModels, any counterexample could be cut down to so many atoms. Without, these
	// are the atoms of a supposed counterexample among which the contradiction was found.
	Bound       []Size
	SmallModels bool

	// ExactCounts says that the proof takes a count for a true number. At a fixed bitwidth, where counts wrap around,
	// the check may have counterexamples all the same.
	ExactCounts bool
	Certified   bool // the solver's part was confirmed by an independent checker

	title       string
	named       []*logic.Term
	refutations []refutation
}

// refutation is an obligation that has been met, with no more laws than that took.
type refutation struct {
	system.Obligation
	herbrand.Outcome
}

// Size is a number of atoms of a top-level signature.
type Size struct {
	Sig   string
	Atoms int
}

// Obligation is one part of a proof, as a script in SMT-LIB 2.6 whose answer must be "unsat".
type Obligation struct {
	Name   string // such as "start" or "step-lemma-2"
	SMTLIB string
}

// Obligations lists all that the proof rests on, for another solver to confirm.
func (p *Proof) Obligations() []Obligation {
	obligations := make([]Obligation, len(p.refutations))
	for i, r := range p.refutations {
		obligations[i] = Obligation{r.Name, spell.SMTLIB(p.title, p.named, r.Obligation, r.Steps)}
	}
	return obligations
}
