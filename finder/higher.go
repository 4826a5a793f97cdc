package finder

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"cidcheck/finder/internal/rewrite"
	"cidcheck/finder/internal/sample"
	"cidcheck/internal/limits"
	"cidcheck/relational"
	"cidcheck/translate"
)

// A quantifier that needs every set or relation is answered by counterexample-guided refinement, as in Milicevic, Near,
// Kang and Jackson, "Alloy*: A General-Purpose Higher-Order Relational Constraint Solver", 2015.
//
// The problem is weakened to a pool of sample values. If that has no instance, nor has the problem. Otherwise the
// evaluator judges the candidate, and puts each higher-order quantifier to a search within it, which is a problem of
// the same kind with one variable fewer. All the values that those searches find join the pool, and so rule out a
// candidate that has failed.

// refinement is the search for one problem's instances.
type refinement struct {
	*search
	pool   sample.Pool
	found  int                  // how many values the searches have added to the pool
	latest []relational.Binding // for each variable, the value that was found last
}

func isHigherOrder(err error) bool {
	_, higherOrder := errors.AsType[*HigherOrderError](err)
	return higherOrder
}

// findHigherOrder is find for a problem that cannot be translated as it stands.
func (s *search) findHigherOrder(p *relational.Problem, want length) (Result, error) {
	return (&refinement{search: s}).refine(p, want)
}

func (r *refinement) refine(p *relational.Problem, want length) (Result, error) {
	for {
		round, weaker := r.weakened(p)
		used := r.found
		result, err := round.find(weaker, want)
		if result.Verdict != Sat {
			return result, err
		}

		admitted, err := r.admits(p, result.Instance, used)
		if err != nil {
			return Result{}, err
		}
		if admitted {
			return result, nil
		}
	}
}

// weakened gives the weaker problem, with the search that may be used on it.
//
// The samples name particular atoms, but follow from a problem that does not. So renamings of an instance are still
// ruled out by that problem's symmetries. Skolems take no part in that, as their values may depend on the samples.
func (r *refinement) weakened(p *relational.Problem) (*search, *relational.Problem) {
	round := *r.search
	round.samples = slices.Clip(r.pool.Relations)
	round.opts.without |= smallScopes | unbrokenSymmetry
	round.opts.withoutTranslate |= translate.Skolems | translate.Witnesses
	round.opts.NoSymmetry = round.opts.NoSymmetry || p.Steps.Temporal()

	// What tells atoms apart must do so even where no sample brings it into the weaker problem.
	weaker := r.pool.Weaken(p)
	fixAll(weaker.Bounds, constantsOf(p))
	return &round, weaker
}

// constantsOf lists the sets of tuples that a problem's formulas name. The integers are among them, each by itself.
func constantsOf(p *relational.Problem) []relational.TupleSet {
	constants := []relational.TupleSet{p.Bounds.Universe().Ints().Project(0, 0)}
	p.Formula().Walk(func(n *relational.Node) {
		if n.Op() == relational.OpConstant && n.Tuples().Len() > 0 {
			constants = append(constants, n.Tuples())
		}
	})
	return constants
}

// fixAll gives each set a relation, so that the bounds tell the same atoms apart.
func fixAll(bounds *relational.Bounds, sets []relational.TupleSet) {
	for _, set := range sets {
		bounds.Exact(relational.NewRelation("a constant", set.Arity()), set)
	}
}

// keepOnly takes out of an instance the relations that the bounds lack.
func keepOnly(bounds *relational.Bounds, in *relational.Instance) {
	for _, state := range in.States {
		for r := range state {
			if !bounds.Has(r) {
				delete(state, r)
			}
		}
	}
}

// admits reports whether an instance of the weaker problem is one of p. If not, the pool has grown to rule it out.
// The problem was weakened when so many values had been found.
func (r *refinement) admits(p *relational.Problem, in *relational.Instance, used int) (bool, error) {
	keepOnly(p.Bounds, in)
	in.Choices = nil
	in.Decider = r.decide

	evaluator := relational.NewEvaluator(r.ctx, in)
	holds, err := evaluator.Holds(p.Formula(), 0)
	switch {
	case err != nil:
		return false, err
	case holds:
		in.Choices = slices.Clone(r.latest)
		in.Decider = r.opts.decideAfresh
		return true, nil
	case r.found == used:
		return false, fmt.Errorf("%w: a candidate fails for no new value of a higher-order variable", ErrInternal)
	}
	return false, limits.Samples.Check(r.found)
}

// decideAfresh is the decider of a witness, which may be asked at any time and from any goroutine.
func (o Options) decideAfresh(
	ctx context.Context, in *relational.Instance, f relational.Formula, state int, bindings []relational.Binding,
) (bool, error) {
	r := &refinement{search: newSearch(ctx, Options{NewSolver: o.NewSolver})}
	return r.decide(ctx, in, f, state, bindings)
}

// decide searches one instance for a value of a quantifier's first variable that settles the quantifier.
func (r *refinement) decide(
	ctx context.Context, in *relational.Instance, f relational.Formula, state int, bindings []relational.Binding,
) (bool, error) {
	first := f.Decls()[0]
	existential := f.Op() == relational.OpExists
	domain, err := relational.NewEvaluator(ctx, in).Tuples(first.Domain, state, bindings...)
	if err != nil {
		return false, err
	}

	value := relational.NewRelation(first.Var.Name(), first.Var.Arity())
	body := rewrite.Bind(rewrite.Rest(f.Node), first.Var, value.Expr)
	if !existential {
		body = body.Not()
	}
	p := questionAbout(in, body, state, bindings)
	p.Bounds.Bound(value, relational.TupleSet{}, domain)
	p.Facts = append(p.Facts, sample.HasMult(value.Expr, first.Mult))

	result, err := r.refineWithin(p)
	if result.Verdict != Sat {
		return !existential, err
	}
	r.record(first, result.Instance.States[0][value], domain)
	return existential, nil
}

// refineWithin answers one of the many small questions about a candidate.
func (r *refinement) refineWithin(p *relational.Problem) (Result, error) {
	outer, inner := r.search, *r.search
	inner.opts.Solver = ""
	inner.opts.Cores = nil
	inner.opts.NoOverflow = false
	inner.opts.without |= induction | ic3Proof

	// The samples that refute this question have to refute the candidate too, so they must cover every renaming.
	p.Goal.Walk(func(n *relational.Node) {
		for _, d := range n.Decls() {
			inner.opts.NoSymmetry = inner.opts.NoSymmetry || d.Mult != relational.One
		}
	})

	r.search = &inner
	defer func() { r.search = outer }()
	return r.refine(p, anyLength)
}

func (r *refinement) record(d relational.Decl, value, domain relational.TupleSet) {
	r.latest = slices.DeleteFunc(r.latest, func(b relational.Binding) bool { return b.Var == d.Var })
	r.latest = append(r.latest, relational.Binding{Var: d.Var, Value: value})
	if d.Mult != relational.One && r.pool.Add(d.Var, value, domain) {
		r.found++
	}
}
