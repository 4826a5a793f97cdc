// Package finder answers questions about relational problems: is there an instance, which ones are there,
// why is there none, and what does one problem allow that another forbids.
//
// Every instance that it returns has been checked by the evaluator of package relational. The questions are
// [Solve], [Optimise], [Consistent], [Instances], [Explain], [IdlePremise], [Doubts] and [Compare]; [Options] tune
// them all.
package finder

import (
	"errors"
	"time"

	"cidcheck/internal/limits"
	"cidcheck/relational"
	"cidcheck/sat"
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

// Errors that callers tell apart with errors.Is. A context's error is returned as it is.
var (
	// ErrInternal marks a fault of the finder itself, such as a witness that the evaluator rejects.
	ErrInternal = errors.New("internal error")
	// ErrUndecided marks a search over unbounded traces that ended with neither a witness nor a proof.
	ErrUndecided = errors.New("undecided")
	// ErrWork marks a search that was given up at [Options.MaxWork].
	ErrWork = errors.New("the allowance of work is spent")
)

// HigherOrderError says that a quantifier over sets or relations stands where it cannot be skolemised.
// The questions of this package answer such a quantifier by refinement, so only package translate returns it.
type HigherOrderError = translate.HigherOrderError

// LimitError says that a problem is past a size limit. Its Limit.Env names the environment variable that raises it.
type LimitError = limits.Error

// isTooHard reports whether an error only says that a question was beyond the search. For a side question that
// is no failure, unlike an internal error or the end of the context.
func isTooHard(err error) bool {
	return isHigherOrder(err) || isTooLarge(err) || errors.Is(err, errBudget) || errors.Is(err, ErrUndecided)
}

func isTooLarge(err error) bool {
	_, tooLarge := errors.AsType[*LimitError](err)
	return tooLarge
}

// Options tune a search. The zero value uses the embedded solver on one core, with every technique on, and
// gives the same answer every time.
type Options struct {
	Solver     string // the name or path of an external DIMACS solver
	NoSymmetry bool   // keep instances that differ only in the names of their atoms
	NoOverflow bool   // rule out instances that depend on an integer overflow
	Certify    bool   // have an independent checker confirm each of the solver's "unsatisfiable"
	Likely     bool   // an instance is expected, so the search leans towards finding one
	Minimal    bool   // drop atoms and tuples from a witness while it stays one, within a fixed amount of work

	// MaxWork ends the question with ErrWork after about so much work, in the units of [Stats.Work]; 0 is no limit.
	// A solver that is no [BudgetedSolver] is stopped only between its calls.
	MaxWork int64
	// OnWork is told the work so far, whenever some has been counted. The search waits for it to return.
	OnWork func(spent int64)

	// KeepHarmless narrows NoOverflow to the overflows that matter: an instance stays if it is one both with
	// wrap-around and with exact arithmetic. [Explain] and [Compare] go by NoOverflow alone.
	KeepHarmless bool

	// NewSolver brings a SAT solver of the caller's own, in place of Solver. Every stage of every question then
	// runs on solvers that it makes. Each call must return a new one without clauses; several are in use at a
	// time, and none is closed. Their models are checked by the evaluator. Their "unsatisfiable" is trusted, with
	// the failed assumptions, unless Certify has the embedded solver prove it again. Cores are not lent to them.
	//
	// The methods of sat.Solver are enough for every verdict. [BudgetedSolver], [ConstrainingSolver] and
	// [PreferringSolver] are optional, and each says what is lost without it.
	NewSolver func() sat.Solver

	Cores    *Cores         // where a hard search may borrow idle cores
	Progress func(Progress) // told of each phase, possibly from several goroutines

	// These switch optimisations off, for tests.
	without          technique
	withoutTranslate translate.Technique
	eagerGates       int   // lowered, it makes small problems lazy
	livenessWork     int64 // if not 0, it stands for maxLivenessWork
}

// technique is a set of the search's optimisations. None changes a verdict.
type technique uint

const (
	smallScopes      technique = 1 << iota // look for a witness among fewer atoms first
	prefixes                               // look for the target on a finite prefix before closing a loop
	induction                              // prove by k-induction that no step leads to the target
	ic3Proof                               // find an inductive invariant, by IC3
	unbrokenSymmetry                       // search both with and without symmetry breaking
	switchedCores                          // find a core on one solver, with a switch for each constraint
)

// Progress says what a search is doing.
type Progress struct {
	Phase  string // "translate", "solve", "prove", "minimise" or "evaluate"
	States int    // the trace length being tried; 0 for a static problem
}

// Result is the answer to a problem.
//
// Invariant: Instance is set just when the verdict is Sat, and the evaluator has then accepted it.
type Result struct {
	Verdict  Verdict
	Instance *relational.Instance // for Sat; a shortest lasso, unless MayBeShorter

	Overflow     bool // no witness of this length was found that surely holds without an integer overflow
	OnlyOverflow bool // it is shown that there is none such
	Minimal      bool // no atom or tuple can be dropped from the witness
	MayBeShorter bool // not all lengths between States and the witness's own were ruled out
	Proved       bool // Unsat holds for traces of any length, within the same bounds
	Certified    bool // Unsat rests on checked proofs
	States       int  // there is no instance of this many states or fewer; also set with an error

	Stats Stats
}

// Stats are the size and cost of a search.
type Stats struct {
	Variables, Clauses int
	Conflicts          int64
	Phases             []Phase // in the order in which each first began

	// Work counts the steps of translating, solving and evaluating, each of some tens of nanoseconds. Without
	// [Options.Cores] it is the same on every run and machine.
	Work int64
}

// Phase is the time spent on one kind of work.
type Phase struct {
	Name string
	Time time.Duration
}
