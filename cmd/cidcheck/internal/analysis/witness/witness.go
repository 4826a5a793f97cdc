// Package witness puts an instance of a model into the model's own names.
package witness

import (
	"context"
	"fmt"
	"slices"

	"cidcheck/alloy"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/relational"
)

// Of gives every signature and field of a query in every state of an instance, and the skolems.
func Of(ctx context.Context, q *alloy.Query, in *relational.Instance) (*report.Witness, error) {
	return named(ctx, q, in, q.AtomNames(in))
}

// Literal is Of without renumbering the atoms, so that instances look different
// even if they differ only in which atoms they use.
func Literal(ctx context.Context, q *alloy.Query, in *relational.Instance) (*report.Witness, error) {
	names := make([]string, in.Universe.Size())
	for atom := range names {
		names[atom] = in.Universe.Name(relational.Atom(atom))
	}
	return named(ctx, q, in, names)
}

// named is Of with a name for each atom of the universe.
func named(ctx context.Context, q *alloy.Query, in *relational.Instance, names []string) (*report.Witness, error) {
	evaluator := relational.NewEvaluator(ctx, in)
	visible, internal := split(q)

	w, err := visible.witness(evaluator, in, names)
	if err != nil {
		return nil, err
	}
	w.Skolems = skolems(in, names)
	w.Temporal = q.Problem.Steps.Temporal()
	w.Bitwidth = q.Resolved.Bitwidth
	w.MaxSeq = q.Resolved.Seq

	if len(internal.sigs) > 0 {
		w.Internal, err = internal.witness(evaluator, in, names)
		if err != nil {
			return nil, err
		}
	}
	return w, nil
}

// witness describes the signatures and fields of a schema, and gives their tuples in every state.
func (s schema) witness(e *relational.Evaluator, in *relational.Instance, names []string) (*report.Witness, error) {
	w := &report.Witness{Loop: in.Loop, States: make([]report.State, len(in.States)), Skolems: report.State{}}
	for _, sig := range s.sigs {
		w.Signatures = append(w.Signatures, describeSig(sig))
	}
	for _, field := range s.fields {
		w.Fields = append(w.Fields, describeField(field))
	}

	views := s.views()
	for state := range w.States {
		w.States[state] = make(report.State, len(views))
		for name, view := range views {
			if state > 0 && !view.Changes() {
				w.States[state][name] = w.States[0][name]
				continue
			}
			tuples, err := e.Tuples(view, state)
			if err != nil {
				return nil, err
			}
			w.States[state][name] = Tuples(tuples, names)
		}
	}
	return w, nil
}

// skolems gives the value of each skolem by its variable's name. A name that is taken gets a number.
func skolems(in *relational.Instance, names []string) report.State {
	values := report.State{}
	for _, skolem := range in.Skolems {
		name := skolem.Var.Name()
		for n := 2; values[name] != nil; n++ {
			name = fmt.Sprintf("%s$%d", skolem.Var.Name(), n)
		}
		values[name] = Tuples(skolem.Value, names)
	}
	return values
}

// Tuples spells a set out, with numbered atoms in the order of their numbers. It never gives nil.
func Tuples(set relational.TupleSet, names []string) []report.Tuple {
	tuples := make([]report.Tuple, 0, set.Len())
	cells := make([]string, 0, set.Len()*set.Arity()) // All tuples share this one allocation.
	for tuple := range set.All() {
		start := len(cells)
		for _, atom := range tuple {
			cells = append(cells, names[atom])
		}
		tuples = append(tuples, slices.Clip(cells[start:]))
	}

	slices.SortStableFunc(tuples, func(a, b report.Tuple) int { return slices.CompareFunc(a, b, compareAtoms) })
	return tuples
}
