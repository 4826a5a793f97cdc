package alloyxml

import (
	"maps"
	"slices"
	"strings"

	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
)

// sigs gives the built-in signatures and the model's, with their atoms in a state.
func (s *schema) sigs(state report.State) []sig {
	all := []sig{
		{Label: "seq/Int", ID: seqID, Parent: new(intID), Builtin: "yes"},
		{Label: "Int", ID: intID, Parent: new(univID), Builtin: "yes"},
		{Label: "String", ID: stringID, Parent: new(univID), Builtin: "yes", Atoms: atoms(s.strings)},
	}

	type membership struct{ signature, atom string }
	throughChild := map[membership]bool{}
	for _, child := range s.w.Signatures {
		for _, tuple := range state[child.Name] {
			throughChild[membership{child.Parent, tuple[0]}] = true
		}
	}

	univVaries := false
	for _, signature := range s.w.Signatures {
		element := s.declaration(signature)
		for _, tuple := range state[signature.Name] {
			if !throughChild[membership{signature.Name, tuple[0]}] {
				element.Atoms = append(element.Atoms, atoms(tuple)...)
			}
		}
		all = append(all, element)
		univVaries = univVaries || signature.Var && signature.IsTopLevel()
	}
	return append(all, sig{Label: "univ", ID: univID, Builtin: "yes", Var: yes(univVaries)})
}

// declaration gives a signature's element without its atoms.
func (s *schema) declaration(signature report.Signature) sig {
	element := sig{
		Label: source.Printable(label(signature)), ID: s.id(signature.Name),
		Abstract: yes(signature.Abstract), One: yes(signature.One), Lone: yes(signature.Lone),
		Some: yes(signature.Some), Private: yes(signature.Private), Meta: yes(signature.Meta),
		Enum: yes(signature.Enum), Var: yes(signature.Var),
	}
	if len(signature.In) == 0 {
		element.Parent = new(s.id(signature.Parent))
	}
	for _, superset := range signature.In {
		element.In = append(element.In, typeRef{s.id(superset)})
	}
	return element
}

// label gives a signature's name with its module, which is how the visualiser's themes refer to it.
func label(signature report.Signature) string {
	switch {
	case signature.Label != "":
		return signature.Label
	case strings.Contains(signature.Name, "/"):
		return signature.Name
	}
	return "this/" + signature.Name
}

// fields gives the fields with their tuples in a state. Each has a single list of types, even if it draws on
// a union, since Sterling takes all the types of a field for its columns.
func (s *schema) fields(state report.State) []relation {
	firstID := firstFreeID + len(s.w.Signatures)
	all := make([]relation, len(s.w.Fields))
	for i, field := range s.w.Fields {
		all[i] = relation{
			Label: source.Printable(field.Name), ID: firstID + i, Parent: new(s.id(field.Owner)),
			Private: yes(field.Private), Meta: yes(s.isMeta(field.Owner)), Var: yes(field.Var),
			Tuples: tuples(state[field.Key]),
		}
		for _, column := range field.Columns {
			all[i].Types = append(all[i].Types, typeRef{s.primary(column)})
		}
		if len(field.Columns) < 2 { // The field is of type none, and the Analyzer wants two columns at least.
			all[i].Types = []typeRef{{s.primary(field.Owner)}, {univID}}
		}
	}
	return all
}

// skolems takes each one's type from its atoms, and so leaves out an empty one.
func (s *schema) skolems() []relation {
	firstID := firstFreeID + len(s.w.Signatures) + len(s.w.Fields)
	var all []relation
	for i, name := range slices.Sorted(maps.Keys(s.w.Skolems)) {
		rows := s.w.Skolems[name]
		if len(rows) == 0 {
			continue
		}
		all = append(all, relation{
			Label: "$" + source.Printable(strings.TrimPrefix(name, "$")), ID: firstID + i,
			Tuples: tuples(rows), Types: s.typesOf(rows),
		})
	}
	return all
}

// typesOf gives for each column the top-level signature of its atoms, or univ if they have several.
func (s *schema) typesOf(rows []report.Tuple) []typeRef {
	var types []typeRef
	for column, first := range rows[0] {
		id := s.typeOf(first)
		if slices.ContainsFunc(rows, func(row report.Tuple) bool { return s.typeOf(row[column]) != id }) {
			id = univID
		}
		types = append(types, typeRef{id})
	}
	return types
}
