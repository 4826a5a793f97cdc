// Package finder answers questions about relational problems: is there an instance, which ones are there,
// why is there none, and what does one problem allow that another forbids.
//
// Every instance that it returns has been checked by the evaluator of package relational.
package finder

import (
	"errors"
	"time"

	"cidcheck/relational"
	"cidcheck/translate"
)

// Verdict says whether a problem has an instance within its bounds.
type Verdict int8

// The verdicts.
const (
	Unknown Verdict = iota
	Sat
	Unsat
)

// String gives "unknown", "sat" or "unsat".
func (v Verdict) String() string { return [...]string{"unknown", "sat", "unsat"}[v] }

// Errors that callers tell apart. A context's error, and a size limit's, are returned as they are.
var (
	// ErrInternal marks a fault of the finder itself, such as a witness that the evaluator rejects.
	ErrInternal = errors.New("internal error")
	// ErrUndecided marks a search over unbounded traces that ended with neither a witness nor a proof.
	ErrUndecided = errors.New("undecided")
)

// HigherOrderError says that a quantifier over sets or relations stands where it cannot be skolemised.
type HigherOrderError = translate.HigherOrderError

// Options tune a search. The zero value uses the embedded solver on one core, with every technique on, and
// gives the same answer every time.
type Options struct {
	Solver     string // the name or path of an external DIMACS solver
	NoSymmetry bool   // keep instances that differ only in the names of their atoms
	NoOverflow bool   // rule out instances that depend on an integer overflow
	Certify    bool   // have an independent checker confirm each of the solver's "unsatisfiable"
	Minimal    bool   // drop atoms and tuples from a witness while it stays one, within a fixed amount of work

	Cores    *Cores         // where a hard search may borrow idle cores
	Progress func(Progress) // told of each phase, possibly from several goroutines

	// These switch optimisations off, for tests.
	without          technique
	withoutTranslate translate.Technique
}

// technique is a set of the search's optimisations. None changes a verdict.
type technique uint

const (
	smallScopes technique = 1 << iota // look for a witness among fewer atoms first
	prefixes                          // look for the target on a finite prefix before closing a loop
	induction                         // prove that a step cannot lead to the target
	frames                            // find an inductive invariant, by IC3
	unbroken                          // look for a witness without breaking symmetry too
)

// Progress says what a search is doing.
type Progress struct {
	Phase  string // "translate", "solve", "prove", "minimise" or "evaluate"
	States int    // the trace length being tried; 0 for a static problem
}

// Result is the answer to a problem.
type Result struct {
	Verdict  Verdict
	Instance *relational.Instance // for Sat; a shortest lasso

	Overflow  bool // every shortest witness depends on an integer overflow
	Minimal   bool // no atom or tuple can be dropped from the witness
	Proved    bool // Unsat holds for traces of any length, within the same bounds
	Certified bool // Unsat rests on checked proofs
	States    int  // there is no instance of this many states or fewer; also set with an error

	Stats Stats
}

// Stats are the size and cost of a search.
type Stats struct {
	Variables, Clauses int
	Conflicts          int64
	Phases             []Phase // in the order in which each first began
}

// Phase is the time spent on one kind of work.
type Phase struct {
	Name string
	Time time.Duration
}
