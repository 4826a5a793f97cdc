package finder

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"cidcheck/finder/internal/rewrite"
	"cidcheck/relational"
)

// Doubts asks why a problem has no instance, where the reason may be a slip in the model. Each method reports only
// what it has established. If its work runs out, or the question is beyond the search, the error is [ErrUndecided].
//
// A Doubts is not safe for concurrent use.
type Doubts struct {
	ctx     context.Context
	problem *relational.Problem
	opts    Options // its MaxWork is for each method
	least   int64   // a question is not begun with less work left than this

	traces []*relational.Instance // the instances of the facts that have been found
}

// A method may spend a share of the verdict's work. For a small model that is too little for a single question, so it
// also gets a grant, which falls with the cube of the size beyond so many nodes.
const (
	doubtShare      = 40
	smallModelGrant = 300_000
	smallModelNodes = 190
)

// workPerNode is about the least that a question costs, for each node of the problem.
const workPerNode = 60

// NewDoubts returns a Doubts whose searches go to the end. They use no external solver, which keeps to no budget.
func NewDoubts(ctx context.Context, p *relational.Problem, opts Options) *Doubts {
	opts.Solver = ""
	opts.Certify = false
	opts.MaxWork = 0
	return &Doubts{ctx: ctx, problem: p, opts: opts}
}

// LimitTo gives each method a small share of the work that the verdict took.
func (d *Doubts) LimitTo(verdict Stats) {
	var nodes int64
	d.problem.Formula().Walk(func(*relational.Node) { nodes++ })
	d.least = workPerNode * nodes
	for _, r := range d.problem.Bounds.Relations() {
		d.least += int64(d.problem.Bounds.Upper(r).Len()) // known data makes no clauses, but its joins take time
	}

	smallness := smallModelNodes / float64(max(nodes, smallModelNodes))
	grant := int64(smallModelGrant * smallness * smallness * smallness)
	d.opts.MaxWork = 1 + verdict.Work/doubtShare + grant
	d.opts.Cores = nil
}

// inquiry is the questions of one method, which share the work of one search.
type inquiry struct {
	*Doubts
	search *search
}

func (d *Doubts) inquire() *inquiry { return &inquiry{d, newSearch(d.ctx, d.opts)} }

// ask returns a checked instance of a problem, or nil if it has none.
func (q *inquiry) ask(p *relational.Problem) (*relational.Instance, error) {
	if q.search.workLeft() < q.least {
		return nil, undecided(ErrWork)
	}
	in, err := q.search.checked(q.search.opts.posed(p), anyLength)
	if in != nil {
		in.Universe = p.Bounds.Universe()
	}
	return in, undecided(err)
}

// undecided marks an error that only says that a question was beyond the search.
func undecided(err error) error {
	if (isTooHard(err) || errors.Is(err, ErrWork)) && !errors.Is(err, ErrUndecided) {
		return fmt.Errorf("%w: %w", ErrUndecided, err)
	}
	return err
}

// Wraps looks for an instance under exact arithmetic. It returns the bitwidth that the numbers of that instance
// need, or 0 if there is none.
func (d *Doubts) Wraps() (bitwidth int, err error) {
	overflows := rewrite.OverflowsOf(d.problem)
	if !overflows.Any() {
		return 0, nil
	}
	exact := widened(d.problem, overflows.Exact())
	q := d.inquire()
	q.search.opts.NoOverflow = true
	q.search.opts.KeepHarmless = false
	in, err := q.ask(exact)
	if in == nil {
		return 0, err
	}

	q.search.maxWork = 0 // the doubt is established, and must not be lost over its remedy
	universe := d.problem.Bounds.Universe()
	for bitwidth = universe.Bitwidth() + 1; bitwidth < exactWidth; bitwidth++ {
		in.Universe = universe.Widened(bitwidth)
		fits, err := q.search.satisfies(in, exact.Formula())
		if fits || err != nil {
			return bitwidth, err
		}
	}
	return exactWidth, nil
}

// Assumed returns the origin of a fact that states the very assertion which the goal negates, or nil.
// It needs no search.
func (d *Doubts) Assumed() *relational.Origin { return rewrite.StatedBy(d.problem) }

// Vacuous reports whether the facts have no instance, so that the goal plays no part. An empty goal has none to
// play, and gives false.
func (d *Doubts) Vacuous() (bool, error) {
	if d.problem.Goal.Node == nil || len(rewrite.Conjuncts(d.problem.Goal)) == 0 {
		return false, nil
	}
	possible, err := d.inquire().possible(relational.True())
	return !possible && err == nil, err
}

// NeverPopulated returns the indexes of the sets that are empty in every state of every instance of the facts.
// It tries the last set first, so a set should be listed before its subsets.
func (d *Doubts) NeverPopulated(sets []relational.Expr) (never []int, err error) {
	populated := make([]relational.Formula, len(sets))
	for i, set := range sets {
		populated[i] = set.Some()
		if set.Changes() {
			populated[i] = set.Some().Eventually()
		}
	}

	// One instance mostly populates them all.
	q := d.inquire()
	if all, err := q.possible(relational.And(populated...)); all || err != nil {
		return nil, err
	}
	for i, f := range slices.Backward(populated) {
		possible, err := q.possible(f)
		if err != nil {
			return never, err
		}
		if !possible {
			never = slices.Insert(never, 0, i)
		}
	}
	return never, nil
}

// possible reports whether a formula holds in some instance of the facts. It first tries those that it has.
func (q *inquiry) possible(f relational.Formula) (bool, error) {
	for _, in := range q.traces {
		if holds, err := q.search.satisfies(in, f); holds || err != nil {
			return holds, undecided(err)
		}
	}

	p := *q.problem
	p.Goal = f
	in, err := q.ask(&p)
	if in != nil {
		q.traces = append(q.traces, in)
	}
	return in != nil, err
}

// Disjunct is one of the ways in which a transition can hold.
type Disjunct struct {
	Transition *relational.Origin // the nearest origin around it
	Number     int                // its place among the disjuncts there, from 1
	Origin     *relational.Origin // the first origin in it, such as that of the predicate that it calls; may be nil
}

// NeverFired returns the disjuncts of the facts' transitions that hold at no step of any instance of the facts.
// It leaves out those inside one that it returns.
func (d *Doubts) NeverFired() ([]Disjunct, error) { return d.inquire().neverFired(d.problem.Facts) }

// NeverFiredInPremise is NeverFired for a goal that negates "behaviour implies property", and that behaviour.
func (d *Doubts) NeverFiredInPremise() ([]Disjunct, error) {
	premises, _ := rewrite.Assertion(d.problem.Goal)
	behaving := *d.problem
	behaving.Facts = slices.Concat(d.problem.Facts, premises)
	within := &Doubts{ctx: d.ctx, problem: &behaving, opts: d.opts, least: d.least}
	return within.inquire().neverFired(premises)
}

func (q *inquiry) neverFired(constraints []relational.Formula) (never []Disjunct, err error) {
	disjuncts, complete := rewrite.Disjuncts(constraints, rewrite.Orders(q.problem.Facts))
	if !complete {
		return nil, fmt.Errorf("%w: the transition has too many disjuncts", ErrUndecided)
	}

	dead := map[int]bool{}
	for i, disjunct := range disjuncts {
		if !slices.ContainsFunc(disjunct.Within, func(outer int) bool { return !dead[outer] }) {
			dead[i] = true
			continue
		}
		fires, err := q.possible(relational.Or(disjunct.Fires...))
		if err != nil {
			return never, err
		}
		if !fires {
			dead[i] = true
			never = append(never, Disjunct{disjunct.Transition, disjunct.Number, disjunct.Origin})
		}
	}
	return never, nil
}
