package finder

import (
	"cidcheck/relational"
	"cidcheck/sat"
	"cidcheck/translate"
)

// minimiseConflicts is the work spent on making a printed witness minimal.
const minimiseConflicts = 3000

// minimise returns a checked instance whose tuples are among those of a checked one, with the same loop, and says
// whether no instance lies strictly within it. After an error it returns the instance that it was given.
//
// It solves a problem of its own, whose upper bounds are the witness. That is tiny at any scope, and has no
// symmetry breaking, which could hide a smaller instance.
func (s *search) minimise(p *relational.Problem, in *relational.Instance, noOverflow bool) (*relational.Instance, bool, error) {
	s.meter.enter("minimise", 0)
	within := *p
	within.Bounds = p.Bounds.Clone()
	for _, r := range p.Bounds.Relations() {
		upper := in.States[0][r]
		for i := 1; i < len(in.States) && r.Changes(); i++ {
			upper = upper.Union(in.States[i][r])
		}
		within.Bounds.Bound(r, p.Bounds.Lower(r), upper)
	}
	if openTuples(within.Bounds) == 0 {
		return in, true, nil
	}
	options := translate.Options{Disable: s.opts.withoutTranslate | translate.Symmetry | translate.Witnesses, NoOverflow: noOverflow}
	plan, err := translate.Prepare(s.ctx, &within, options)
	if err != nil {
		return in, false, err
	}
	v := s.embed(sat.Options{})
	encoding, cells, loops, err := s.encodeLasso(plan, v, len(in.States))
	if err != nil {
		return in, false, err
	}
	v.Add(loops[in.Loop])
	smallest, found := in, true
	for found && err == nil {
		var dropOne []sat.Lit
		for _, cell := range cells {
			if holds(smallest, cell) {
				dropOne = append(dropOne, -cell.Lit)
				v.embedded.Prefer(-cell.Lit)
			} else {
				v.Add(-cell.Lit)
			}
		}
		v.Add(dropOne...)
		if found, err = v.satisfiable(); found {
			if smallest, err = encoding.Instance(s.ctx); err != nil {
				return in, false, err
			}
		}
	}
	if smallest != in {
		if _, err := s.verify(p, smallest); err != nil {
			return in, false, err
		}
	}
	return smallest, err == nil, nil
}

func holds(in *relational.Instance, cell translate.Cell) bool {
	return in.States[cell.State][cell.Relation].Contains(cell.Tuple...)
}

// encodeLasso gives a solver the instances of exactly so many states.
func (s *search) encodeLasso(plan *translate.Plan, v *solver, states int) (*translate.Encoding, []translate.Cell, []sat.Lit, error) {
	encoding := plan.Encode(v.Solver)
	closed, err := encoding.Lasso(s.ctx, states, false)
	if err != nil {
		return nil, nil, nil, err
	}
	v.Add(closed)
	cells, loops, err := encoding.Cells(s.ctx)
	return encoding, cells, loops, err
}
