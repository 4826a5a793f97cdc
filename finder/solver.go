package finder

import (
	"context"
	"errors"
	"math"

	"cidcheck/sat"
	"cidcheck/translate"
)

// solver is a SAT solver whose work is counted, and can be interleaved with other work. It may be the embedded one,
// an external program or the caller's own; this file alone tells them apart.
//
// Invariant: exactly one of budgeted and estimated is set, and it measures the solver behind Solver.
type solver struct {
	sat.Solver
	search    *search
	budgeted  BudgetedSolver
	estimated *estimatedSolver
	slice     int64 // conflicts until the next pause
	charged   int64 // the work that the search has been charged with

	lazy *translate.Encoding // that of the question under way, if it may lack constraints; see lazy.go

	// pause, if not nil, is called after each slice of work, and ends the call if it returns an error.
	pause func() error
}

// firstSlice is how many conflicts a solver spends before its first pause. Each later slice is twice as long, up
// to lastSlice.
const firstSlice, lastSlice = 200, 3200

// The cost of each kind of work, in about the time of one propagation.
const (
	workPerClause     = 12
	workPerConflict   = 100
	workPerProcess    = 200_000
	workPerPlan       = 5000
	workPerTuple      = 4  // that the bounds leave open
	workPerGate       = 40 // with its clauses
	workPerEvaluation = 2  // a unit of the evaluator's
)

var errNoAnswer = errors.New("the external solver gave no answer")

// newSolver returns a solver for a verdict: the one that the options ask for, certified if they say so.
func (s *search) newSolver() (*solver, error) {
	var v *solver
	var err error
	switch {
	case s.opts.Solver != "" && s.opts.NewSolver != nil:
		return nil, errors.New("the options have both Solver and NewSolver: set one of them")
	case s.opts.Solver != "":
		v, err = s.externalSolver()
	case s.opts.NewSolver != nil:
		v, err = s.callersSolver()
	default:
		return s.embeddedSolver(), nil
	}

	if err == nil && s.opts.Certify {
		v.Solver = sat.Certified(v.Solver)
	}
	return v, err
}

// newHelperSolver returns a solver whose answers are checked in another way, so it is never certified. It is asked
// many small questions, so it is never an external program either. Only the embedded one has techniques to disable.
func (s *search) newHelperSolver(disable sat.Technique) (*solver, error) {
	if s.opts.NewSolver != nil {
		return s.callersSolver()
	}
	return s.withBudget(sat.New(sat.Options{Disable: disable})), nil
}

func (s *search) embeddedSolver() *solver {
	options := sat.Options{Certify: s.opts.Certify}
	if s.opts.Cores != nil {
		options.Cores = s.opts.Cores
	}
	return s.withBudget(sat.New(options))
}

func (s *search) externalSolver() (*solver, error) {
	external, err := sat.External(s.opts.Solver)
	if err != nil {
		return nil, err
	}
	return s.withEstimate(&estimatedSolver{Solver: external, isProcess: true}), nil
}

func (s *search) callersSolver() (*solver, error) {
	switch made := s.opts.NewSolver().(type) {
	case nil:
		return nil, errors.New("the options' NewSolver returned no solver")
	case BudgetedSolver:
		return s.withBudget(made), nil
	default:
		return s.withEstimate(&estimatedSolver{Solver: made}), nil
	}
}

func (s *search) withBudget(budgeted BudgetedSolver) *solver {
	return &solver{Solver: budgeted, search: s, budgeted: budgeted, slice: firstSlice}
}

func (s *search) withEstimate(estimated *estimatedSolver) *solver {
	return &solver{Solver: estimated, search: s, estimated: estimated}
}

// estimatedSolver estimates the work of a solver that does not count it: a call costs the start of a process, or
// else one visit to each clause.
type estimatedSolver struct {
	sat.Solver
	isProcess     bool
	clauses, work int64
}

func (e *estimatedSolver) Add(clause ...sat.Lit) {
	e.clauses++
	e.Solver.Add(clause...)
}

func (e *estimatedSolver) Solve(ctx context.Context, assumptions ...sat.Lit) (sat.Result, error) {
	if err := ctx.Err(); err != nil {
		return sat.Unknown, err
	}

	if e.isProcess {
		e.work += workPerProcess
	} else {
		e.work += 1 + e.clauses
	}
	return e.Solver.Solve(ctx, assumptions...)
}

// unwrapped is the solver as it was made, with whatever optional methods it has.
func (v *solver) unwrapped() sat.Solver {
	if v.budgeted != nil {
		return v.budgeted
	}
	return v.estimated.Solver
}

// Prefer passes a hint on to a solver that takes hints.
func (v *solver) Prefer(l sat.Lit) {
	if preferring, ok := v.unwrapped().(PreferringSolver); ok {
		preferring.Prefer(l)
	}
}

// work measures the solver's effort so far, in about the time of one propagation.
func (v *solver) work() int64 {
	if v.budgeted == nil {
		return v.estimated.work
	}
	stats := v.budgeted.Stats()
	return stats.Propagations + workPerClause*int64(stats.Clauses) + workPerConflict*stats.Conflicts
}

// takeTurns lets the other searches have their share of the work.
func (v *solver) takeTurns() error {
	if v.pause == nil {
		return nil
	}
	return v.pause()
}

// satisfiable solves to the end, or to an error.
func (v *solver) satisfiable(assumptions ...sat.Lit) (bool, error) {
	for {
		result, err := v.solveSlice(assumptions)
		if err != nil || result != sat.Unknown {
			return result == sat.Sat, err
		}

		v.slice = min(2*v.slice, lastSlice)
		if err := v.expand(); err != nil {
			return false, err
		}
		if err := v.takeTurns(); err != nil {
			return false, err
		}
	}
}

// solveSlice solves until the next pause. It returns sat.Unknown without an error only if a budget ran out.
func (v *solver) solveSlice(assumptions []sat.Lit) (sat.Result, error) {
	s := v.search
	if err := v.chargeWork(); err != nil {
		return sat.Unknown, err
	}
	defer func() { _ = v.chargeWork() }() // An answer stands even if it took the last of the work.

	if v.budgeted == nil {
		return v.solveToTheEnd(assumptions)
	}
	if s.conflicts != nil && *s.conflicts <= 0 {
		return sat.Unknown, errBudget
	}

	budget := v.nextBudget()
	v.budgeted.SetBudget(budget)
	before := v.budgeted.Stats().Conflicts
	defer func() { s.spend(v.budgeted.Stats().Conflicts - before) }()

	if budget == 0 {
		return v.solveToTheEnd(assumptions)
	}
	return v.Solve(s.ctx, assumptions...)
}

// chargeWork passes the solver's new work on to its search.
func (v *solver) chargeWork() error {
	before := v.charged
	v.charged = v.work()
	return v.search.charge(v.charged - before)
}

func (v *solver) solveToTheEnd(assumptions []sat.Lit) (sat.Result, error) {
	result, err := v.Solve(v.search.ctx, assumptions...)
	if err == nil && result == sat.Unknown {
		err = errNoAnswer
	}
	return result, err
}

// nextBudget is how many conflicts the next call may spend, and 0 for any number.
func (v *solver) nextBudget() int64 {
	budget := int64(math.MaxInt64)
	if left := v.search.conflicts; left != nil {
		budget = *left
	}
	if v.pause != nil || v.defers() {
		budget = min(budget, v.slice)
	}
	if v.search.maxWork != 0 {
		// The solver stops only by conflicts, so it gets half of those that the work would last for at its pace so far.
		stats := v.budgeted.Stats()
		pace := workPerConflict + (stats.Propagations+int64(stats.Variables))/(stats.Conflicts+1)
		budget = min(budget, v.slice, 10+v.search.workLeft()/pace/2)
	}

	if budget == math.MaxInt64 {
		return 0
	}
	return budget
}

// spend records the conflicts of one call. The call itself costs one more, so that easy calls use up a budget too.
func (s *search) spend(conflicts int64) {
	s.meter.conflicts += conflicts
	if s.conflicts != nil {
		*s.conflicts -= conflicts + 1
	}
}
