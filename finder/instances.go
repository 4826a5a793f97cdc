package finder

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"iter"
	"slices"

	"cidcheck/finder/internal/isomorph"
	"cidcheck/relational"
	"cidcheck/sat"
	"cidcheck/translate"
)

// Vary says in what two instances of a temporal problem must differ to count as two.
type Vary int8

// The ways to vary a trace.
const (
	VaryAll           Vary = iota // anything
	VaryConfiguration             // the static relations
	VaryPath                      // the changing relations, under the first configuration found
)

// Instances yields each instance once, shortest first, and ends after the first error. Two lassos that unroll to
// the same trace are one instance. With opts.Minimal it yields only those from which no atom or tuple can be dropped.
//
// Unless opts.NoSymmetry is set, no two differ only in the names of their atoms. An integer is more than a name.
func Instances(
	ctx context.Context, p *relational.Problem, vary Vary, opts Options,
) iter.Seq2[*relational.Instance, error] {
	return func(yield func(*relational.Instance, error) bool) {
		e := &enumeration{
			search:  newSearch(ctx, opts),
			problem: opts.posed(p),
			vary:    vary,
			yield:   bringingBack(ctx, p, yield),
			seen:    map[[sha256.Size]byte]bool{},
		}
		// Skolems would come first in the order that breaks symmetry, and so let more renamings through.
		e.opts.withoutTranslate |= translate.Skolems | translate.Witnesses

		if err := e.run(); err != nil && !errors.Is(err, errEnough) {
			yield(nil, err)
		}
	}
}

var errEnough = errors.New("the caller has enough instances")

// enumeration lists instances, length by length. A blocking clause excludes each one that has been found.
type enumeration struct {
	*search
	problem *relational.Problem
	vary    Vary
	yield   func(*relational.Instance, error) bool

	seen    map[[sha256.Size]byte]bool // the traces that have been met, by traceKey
	classes *isomorph.Catalogue        // of the instances that have been yielded; nil without symmetry
	// excluded is the instances that each new solver is told of. They are kept only where it would be wrong, or costly,
	// to come across one again.
	excluded []*relational.Instance
	first    *relational.Instance // under VaryPath, the one that has fixed the configuration

	plan       *translate.Plan
	refinement *refinement // nil unless the problem is higher-order
	used       int         // how many of the refinement's values the plan has
}

// errNewPlan says that the plan has changed, so that a length has to be encoded again.
var errNewPlan = errors.New("the plan has changed")

// prepare makes the plan, and sets refinement if the problem needs it.
func (e *enumeration) prepare() (err error) {
	p := *e.problem
	p.Bounds = p.Bounds.Clone()
	for _, r := range p.Bounds.Relations() {
		if e.first != nil && !r.Changes() {
			p.Bounds.Exact(r, e.first.States[0][r])
		}
	}

	if e.refinement == nil {
		fixAll(p.Bounds, constantsOf(&p))
		e.plan, err = e.search.prepare(&p)
		if !isHigherOrder(err) {
			return err
		}
		e.refinement = &refinement{search: e.search}
		return e.prepare()
	}

	round, weaker := e.refinement.weakened(&p)
	e.used = e.refinement.found
	e.plan, err = round.prepare(weaker)
	return err
}

// startOver makes a new plan, and returns errNewPlan unless that fails.
func (e *enumeration) startOver() error {
	if err := e.prepare(); err != nil {
		return err
	}
	return errNewPlan
}

func (e *enumeration) run() error {
	if err := e.problem.Validate(); err != nil {
		return err
	}
	if err := e.prepare(); err != nil {
		return err
	}
	if !e.opts.NoSymmetry {
		e.classes = catalogueFor(e.problem)
	}

	steps := stepsToSearch(e.problem)
	emptyLengths := 0 // how many in a row have had no new trace
	for states := steps.Min; states <= steps.Max; states++ {
		before := len(e.seen)
		err := errNewPlan
		for errors.Is(err, errNewPlan) {
			err = e.ofLength(states)
		}
		if err != nil {
			return err
		}

		emptyLengths++
		if len(e.seen) > before {
			emptyLengths = 0
		}
		if steps.Max == relational.Unbounded && emptyLengths == maxOpenLassos {
			return fmt.Errorf("%w: no further trace of up to %d states", ErrUndecided, states)
		}
	}
	return nil
}

// ofLength yields the instances of exactly so many states.
func (e *enumeration) ofLength(states int) error {
	v, err := e.newSolver()
	if err != nil {
		return err
	}
	lasso, err := e.encodeLasso(e.plan, v, states)
	if err != nil {
		return err
	}
	for _, in := range e.excluded {
		e.exclude(v, lasso, in)
	}

	for {
		e.meter.enter("solve", 0)
		if found, err := v.satisfiable(); !found {
			return err
		}
		in, err := lasso.Instance(e.ctx)
		if err != nil {
			return err
		}
		in, err = e.accept(in)
		if err != nil {
			return err
		}

		if e.vary == VaryPath && e.first == nil {
			// With the configuration in the bounds, symmetry breaking cannot rule it out.
			e.first = in
			e.excluded = append(e.excluded, in)
			return e.startOver()
		}
		if e.vary == VaryConfiguration || e.opts.Minimal || e.refinement != nil {
			e.excluded = append(e.excluded, in)
		}
		e.exclude(v, lasso, in)
	}
}

// exclude rules out each lasso that spells an instance's trace, and where the configuration is to vary, all that share
// that. Under Minimal it also rules out the lassos that contain one.
func (e *enumeration) exclude(v *solver, lasso lassoEncoding, in *relational.Instance) {
	if e.vary == VaryConfiguration {
		changes := func(c translate.Cell) bool { return c.Relation.Changes() }
		v.Add(blockingClause(slices.DeleteFunc(slices.Clone(lasso.cells), changes), in, false)...)
		if !e.opts.Minimal {
			return
		}
	}

	clause := blockingClause(lasso.cells, in, e.opts.Minimal)
	for _, loop := range loopsSpelling(e.problem.Bounds, in, len(lasso.loops)) {
		v.Add(append(slices.Clip(clause), -lasso.loops[loop])...)
	}
}

// admit returns errNewPlan for an instance of the weakened problem that is none of the problem itself.
func (e *enumeration) admit(in *relational.Instance) error {
	keepOnly(e.problem.Bounds, in)
	if e.refinement == nil {
		return nil
	}
	if admitted, err := e.refinement.admits(e.problem, in, e.used); admitted || err != nil {
		return err
	}
	return e.startOver()
}

// accept checks an instance and yields it, unless it is an earlier one unrolled or renamed.
// It returns what is to be excluded.
func (e *enumeration) accept(in *relational.Instance) (*relational.Instance, error) {
	if err := e.admit(in); err != nil {
		return nil, err
	}
	if _, err := e.verify(e.problem, in); err != nil {
		return nil, err
	}

	if e.opts.Minimal {
		smaller, minimal, err := e.minimise(e.problem, in, e.opts.NoOverflow)
		if err == nil && !minimal {
			err = e.ctx.Err()
		}
		if err != nil {
			return nil, err
		}
		in = smaller
	}
	if e.first != nil && !e.hasFirstConfiguration(in) {
		return in, nil // The path was no minimal instance, as it needs less of the configuration.
	}

	if e.problem.Steps.Max > 1 {
		key := traceKey(e.problem.Bounds, in)
		if e.seen[key] {
			return in, nil
		}
		e.seen[key] = true
	}
	if isNew, err := e.isNewClass(in); !isNew || err != nil {
		return in, err
	}

	if err := nameSkolems(e.ctx, e.problem, in, 0); err != nil {
		return nil, err
	}
	if !e.yield(in, nil) {
		return nil, errEnough
	}
	return in, nil
}

func (e *enumeration) hasFirstConfiguration(in *relational.Instance) bool {
	return !slices.ContainsFunc(e.problem.Bounds.Relations(), func(r *relational.Relation) bool {
		return !r.Changes() && !in.States[0][r].Equal(e.first.States[0][r])
	})
}

// blockingClause excludes an instance, and with supersets all that contain it too.
func blockingClause(cells []translate.Cell, in *relational.Instance, supersets bool) (clause []sat.Lit) {
	for _, cell := range cells {
		if hasCell(in, cell) {
			clause = append(clause, -cell.Lit)
		} else if !supersets {
			clause = append(clause, cell.Lit)
		}
	}
	return clause
}
