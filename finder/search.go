package finder

import (
	"context"
	"errors"

	"cidcheck/relational"
	"cidcheck/sat"
	"cidcheck/translate"
)

// search is what the steps of answering one question share.
type search struct {
	ctx   context.Context
	opts  Options
	meter *meter

	// conflicts is how many the embedded solvers may still spend; nil for any number. Counting conflicts
	// and not time keeps the output the same from run to run.
	conflicts *int64
}

// errBudget ends a search that has spent its conflicts.
var errBudget = errors.New("the budget of conflicts is spent")

func newSearch(ctx context.Context, opts Options) *search {
	return &search{ctx: ctx, opts: opts, meter: &meter{progress: opts.Progress}}
}

// limited returns a search on one core that ends with errBudget after about so many conflicts.
func (s *search) limited(conflicts int64) *search {
	l := *s
	l.conflicts, l.opts.Cores = &conflicts, nil
	return &l
}

func (s *search) uses(t technique) bool { return s.opts.without&t == 0 }

func (s *search) prepare(p *relational.Problem) (*translate.Plan, error) {
	s.meter.enter("translate", 0)
	options := translate.Options{Disable: s.opts.withoutTranslate, NoOverflow: s.opts.NoOverflow}
	if s.opts.NoSymmetry {
		options.Disable |= translate.Symmetry
	}
	if err := s.ctx.Err(); err != nil {
		return nil, err
	}
	return translate.Prepare(s.ctx, p, options)
}

// solver is a SAT solver whose work is counted, and can be interleaved with other work.
type solver struct {
	sat.Solver
	search    *search
	embedded  *sat.CDCL // nil for an external one
	slice     int64     // conflicts until the next pause
	processes int64     // how often an external one has been started

	// pause, if not nil, is called after each slice of work, and ends the call if it returns an error.
	pause func() error
}

func (s *search) newSolver() (*solver, error) {
	if s.opts.Solver == "" {
		options := sat.Options{Certify: s.opts.Certify}
		if s.opts.Cores != nil {
			options.Cores = s.opts.Cores
		}
		return s.embed(options), nil
	}
	external, err := sat.External(s.opts.Solver)
	if err != nil {
		return nil, err
	}
	if s.opts.Certify {
		external = sat.Certified(external)
	}
	return &solver{Solver: external, search: s}, nil
}

func (s *search) embed(options sat.Options) *solver {
	const firstSlice = 200
	embedded := sat.New(options)
	return &solver{Solver: embedded, search: s, embedded: embedded, slice: firstSlice}
}

// work measures the solver's effort so far, in about the time of one propagation.
func (v *solver) work() int64 {
	const perClause, perConflict, perProcess = 12, 100, 200_000
	if v.embedded == nil {
		return perProcess * v.processes
	}
	stats := v.embedded.Stats()
	return stats.Propagations + perClause*int64(stats.Clauses) + perConflict*stats.Conflicts
}

// satisfiable solves to the end, or to an error.
func (v *solver) satisfiable(assumptions ...sat.Lit) (bool, error) {
	for {
		result, err := v.solveSlice(assumptions)
		if err != nil || result != sat.Unknown {
			return result == sat.Sat, err
		}
		if v.embedded == nil {
			return false, errors.New("the external solver gave no answer")
		}
		if v.slice *= 2; v.pause != nil {
			if err := v.pause(); err != nil {
				return false, err
			}
		}
	}
}

func (v *solver) solveSlice(assumptions []sat.Lit) (sat.Result, error) {
	s := v.search
	if v.embedded == nil {
		v.processes++
		return v.Solve(s.ctx, assumptions...)
	}
	var budget int64
	if v.pause != nil {
		budget = v.slice
	}
	if s.conflicts != nil {
		if *s.conflicts <= 0 {
			return sat.Unknown, errBudget
		}
		if budget == 0 || *s.conflicts < budget {
			budget = *s.conflicts
		}
	}
	v.embedded.SetBudget(budget)
	before := v.embedded.Stats().Conflicts
	result, err := v.Solve(s.ctx, assumptions...)
	spent := v.embedded.Stats().Conflicts - before
	if s.meter.conflicts += spent; s.conflicts != nil {
		*s.conflicts -= spent + 1
	}
	return result, err
}
