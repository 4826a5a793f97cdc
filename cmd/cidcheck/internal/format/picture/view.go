package picture

import (
	"maps"
	"slices"

	"cidcheck/cmd/cidcheck/internal/report"
)

// viewed is a copy of a witness that a view has been applied to.
type viewed struct {
	report.Witness
	notes     []string // what the view leaves out
	projected []string // the atoms that it is projected on
}

func applyView(w *report.Witness, view report.View, name func(atom string) string) *viewed {
	v := &viewed{Witness: *w}
	v.Signatures, v.Fields = slices.Clone(w.Signatures), slices.Clone(w.Fields)
	v.Skolems, v.States = maps.Clone(w.Skolems), slices.Clone(w.States)
	for i, state := range v.States {
		v.States[i] = maps.Clone(state)
	}

	// Projection comes first, so that it still selects tuples if its signature is hidden too.
	for _, projection := range view.Project {
		if atom, ok := ProjectedAtom(w, projection); ok && !slices.Contains(v.projected, atom) {
			v.project(projection.Signature, atom)
			v.notes = append(v.notes, "Projected over "+projection.Signature+", at "+name(atom)+".")
		}
	}

	hidden := slices.DeleteFunc(slices.Clone(view.Hide), func(key string) bool {
		_, known := w.States[0][key]
		return !known
	})
	for _, key := range hidden {
		v.hide(key)
	}
	if len(hidden) > 0 {
		v.notes = append(v.notes, "Hidden: "+list(hidden)+".")
	}
	return v
}

// Atoms lists the atoms that a signature has in any state.
func Atoms(w *report.Witness, signature string) (atoms []string) {
	for _, fact := range Timeline(w, signature) {
		atoms = append(atoms, fact.Tuple[0])
	}
	return atoms
}

// ProjectedAtom gives the atom that a projection shows. Only a top-level signature with atoms has one.
func ProjectedAtom(w *report.Witness, p report.Projection) (atom string, ok bool) {
	isTopLevel := slices.ContainsFunc(w.Signatures, func(sig report.Signature) bool {
		return sig.Name == p.Signature && sig.IsTopLevel()
	})
	atoms := Atoms(w, p.Signature)
	if !isTopLevel || len(atoms) == 0 {
		return "", false
	}
	return atoms[max(slices.Index(atoms, p.Atom), 0)], true
}

// hide leaves out a field, the membership in a subset signature, or the atoms of any other signature.
func (v *viewed) hide(key string) {
	at := slices.IndexFunc(v.Signatures, func(sig report.Signature) bool { return sig.Name == key })
	if at >= 0 && len(v.Signatures[at].In) == 0 {
		v.dropAtoms(Atoms(&v.Witness, key))
		return
	}
	for _, state := range v.States {
		delete(state, key)
	}
}

// dropAtoms leaves out every tuple that has one of the atoms.
func (v *viewed) dropAtoms(atoms []string) {
	dropped := map[string]bool{}
	for _, atom := range atoms {
		dropped[atom] = true
	}
	hasDropped := func(tuple report.Tuple) bool {
		return slices.ContainsFunc(tuple, func(atom string) bool { return dropped[atom] })
	}

	for _, state := range append([]report.State{v.Skolems}, v.States...) {
		for key, tuples := range state {
			state[key] = slices.DeleteFunc(slices.Clone(tuples), hasDropped)
		}
	}
}

// project keeps one atom of a signature, and takes that atom's column out of the fields.
func (v *viewed) project(signature, atom string) {
	v.projected = append(v.projected, atom)
	v.dropAtoms(slices.DeleteFunc(Atoms(&v.Witness, signature), func(other string) bool { return other == atom }))

	family := map[string]bool{signature: true}
	for _, sig := range v.Signatures { // Parents come before their children.
		family[sig.Name] = family[sig.Name] || family[sig.Parent]
	}
	for i, field := range v.Fields {
		var kept []int
		for column, of := range field.Columns {
			if !family[of] {
				kept = append(kept, column)
			}
		}

		// A tuple needs a box to start from, so one that would start with a number or a string keeps its columns.
		if len(kept) == 0 || len(kept) == len(field.Columns) || !v.hasBoxes(field.Columns[kept[0]]) {
			continue
		}
		v.Fields[i] = v.narrow(field, kept)
	}
}

func (v *viewed) hasBoxes(column string) bool {
	return slices.ContainsFunc(v.Signatures, func(sig report.Signature) bool { return sig.Name == column })
}

// narrow keeps some columns of a field.
func (v *viewed) narrow(field report.Field, kept []int) report.Field {
	pick := func(row []string) (picked []string) {
		for _, column := range kept {
			picked = append(picked, row[column])
		}
		return picked
	}

	for _, state := range v.States {
		var tuples []report.Tuple
		for _, tuple := range state[field.Key] {
			if len(tuple) == len(field.Columns) {
				tuples = append(tuples, pick(tuple))
			}
		}
		state[field.Key] = tuples
	}
	field.Columns = pick(field.Columns)
	field.Owner = field.Columns[0]
	return field
}
