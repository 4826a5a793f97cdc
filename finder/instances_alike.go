package finder

import (
	"context"

	"cidcheck/finder/internal/isomorph"
	"cidcheck/relational"
)

// Symmetry breaking rules out most renamings of an instance in the solver, and the rest are recognised here.

// Distinct gives a function that reports whether an instance of the problem differs, in the part that is to vary, from
// all that it was given before. As in [Instances], a renaming of atoms or an unrolled loop is no difference.
func Distinct(ctx context.Context, p *relational.Problem, vary Vary) func(*relational.Instance) (bool, error) {
	e := &enumeration{search: newSearch(ctx, Options{}), problem: p, vary: vary, classes: catalogueFor(p)}
	return e.isNewClass
}

// catalogueFor renames only atoms that neither known data nor a constant tells apart.
func catalogueFor(p *relational.Problem) *isomorph.Catalogue {
	fixed := constantsOf(p)
	for _, r := range p.Bounds.Relations() {
		if p.Bounds.IsFixed(r) {
			fixed = append(fixed, p.Bounds.Upper(r))
		}
	}
	return isomorph.NewCatalogue(p.Bounds.Universe().Size(), fixed)
}

// isNewClass reports whether no renaming of an instance has been yielded, in the part that has to vary.
func (e *enumeration) isNewClass(in *relational.Instance) (bool, error) {
	if e.classes == nil {
		return true, nil
	}
	bounds := e.problem.Bounds
	length, loop := 1, 0
	if e.vary != VaryConfiguration && len(in.States) > 1 {
		states, stem := shortestSpelling(bounds, in)
		length, loop = len(states), stem
	}

	var tables []relational.TupleSet
	for _, r := range bounds.Relations() {
		switch {
		case bounds.IsFixed(r):
		case !r.Changes():
			tables = append(tables, in.States[0][r])
		case e.vary != VaryConfiguration:
			for _, state := range in.States[:length] {
				tables = append(tables, state[r])
			}
		}
	}
	return e.classes.Add(e.ctx, loop, tables)
}
