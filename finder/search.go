package finder

import (
	"context"
	"errors"

	"cidcheck/relational"
	"cidcheck/sat"
	"cidcheck/translate"
)

// search is what the steps of answering one question share.
//
// Invariant: a search and the copies that limited makes of it share one meter, and run one at a time.
type search struct {
	ctx   context.Context
	opts  Options
	meter *meter

	// conflicts is how many the solvers may still spend; nil for any number. Counting conflicts and not time
	// keeps the output the same from run to run.
	conflicts *int64

	// maxWork is the meter's work at which the search ends with ErrWork; 0 for never.
	maxWork int64

	samples []*relational.Relation // of the weakened problem that is being searched; see higher.go
}

// errBudget ends a search that has spent its conflicts.
var errBudget = errors.New("the budget of conflicts is spent")

func newSearch(ctx context.Context, opts Options) *search {
	return &search{ctx: ctx, opts: opts, meter: &meter{progress: opts.Progress}, maxWork: opts.MaxWork}
}

// limited returns a search on one core that ends with errBudget after about so many conflicts.
func (s *search) limited(conflicts int64) *search {
	trial := *s
	trial.conflicts = &conflicts
	trial.opts.Cores = nil
	return &trial
}

// within returns a search on one core that ends with ErrWork after about so much more work.
func (s *search) within(work int64) *search {
	trial := *s
	trial.maxWork = s.meter.work + min(work, s.workLeft())
	trial.opts.Cores = nil
	return &trial
}

// workLeft may be negative.
func (s *search) workLeft() int64 {
	if s.maxWork == 0 {
		return unlimitedWork
	}
	return s.maxWork - s.meter.work
}

// charge counts work, and returns ErrWork once there has been too much.
func (s *search) charge(work int64) error {
	s.meter.work += work
	if s.opts.OnWork != nil {
		s.opts.OnWork(s.meter.work)
	}
	if s.workLeft() <= 0 {
		return ErrWork
	}
	return nil
}

func (s *search) uses(t technique) bool { return s.opts.without&t == 0 }

// prepare does the part of the translation that needs no solver.
func (s *search) prepare(p *relational.Problem, switches ...*relational.Relation) (*translate.Plan, error) {
	s.meter.enter("translate", 0)
	if err := s.ctx.Err(); err != nil {
		return nil, err
	}

	options := s.translation()
	options.Switches, options.Samples = switches, s.samples
	plan, err := translate.Prepare(s.ctx, p, options)
	if err != nil {
		return nil, err
	}
	return plan, s.charge(workPerPlan + workPerTuple*int64(openTuples(p.Bounds)))
}

// translation gives the options under which this search translates.
func (s *search) translation() translate.Options {
	options := translate.Options{
		Disable: s.opts.withoutTranslate, NoOverflow: s.opts.NoOverflow, EagerGates: s.opts.eagerGates,
		Spend: func(work int) error { return s.charge(int64(work)) },
	}
	if s.opts.NoSymmetry {
		options.Disable |= translate.Symmetry
	}
	if s.opts.Solver != "" {
		options.Disable |= translate.Lazy // an external program would start afresh in each round
	}
	return options
}

// lassoEncoding is a solver's clauses for the instances of one length.
type lassoEncoding struct {
	*translate.Encoding
	cells []translate.Cell // the tuples that the bounds leave open
	loops []sat.Lit        // for each state, "the trace loops back to it"
}

// encodeLasso gives a solver the instances of exactly so many states.
func (s *search) encodeLasso(plan *translate.Plan, v *solver, states int) (lassoEncoding, error) {
	encoding := plan.Encode(v.Solver)
	closed, err := encoding.Lasso(s.ctx, states, false)
	if err != nil {
		return lassoEncoding{}, err
	}
	v.Add(closed)

	cells, loops, err := encoding.Cells(s.ctx)
	return lassoEncoding{encoding, cells, loops}, err
}

// hasCell reports whether an instance holds a cell's tuple.
func hasCell(in *relational.Instance, cell translate.Cell) bool {
	return in.At(cell.State)[cell.Relation].Contains(cell.Tuple...)
}

// stepsToSearch is a problem's range of lengths, in which a static problem has one state.
func stepsToSearch(p *relational.Problem) relational.Steps {
	return relational.Steps{Min: max(p.Steps.Min, 1), Max: max(p.Steps.Max, 1)}
}

// stepsOf is the range that holds just an instance's length.
func stepsOf(in *relational.Instance) relational.Steps {
	return relational.Steps{Min: len(in.States), Max: len(in.States)}
}

// constantOf is a value of a relation, which has the relation's arity even if it is empty.
func constantOf(r *relational.Relation, value relational.TupleSet) relational.Expr {
	if value.Len() == 0 {
		return relational.None(r.Arity())
	}
	return relational.Constant(value)
}
