package alloyxml

import (
	"maps"
	"slices"
	"strings"

	"cidcheck/cmd/cidcheck/internal/report"
)

// The IDs of the built-in signatures, as the Analyzer numbers them.
const (
	seqID = iota
	intID
	univID
	stringID
	firstFreeID
)

// schema is what all states of a witness share. Its IDs number the signatures, then the fields, then the skolems.
type schema struct {
	w       *report.Witness
	ids     map[string]int // of the signatures
	topOf   map[string]int // the top-level signature of each atom
	strings []string       // the string literals that some tuple has
}

func newSchema(w *report.Witness) *schema {
	s := &schema{
		w:     w,
		ids:   map[string]int{"seq/Int": seqID, "Int": intID, "String": stringID},
		topOf: map[string]int{},
	}
	for i, signature := range w.Signatures {
		s.ids[signature.Name] = firstFreeID + i
		if !signature.IsTopLevel() {
			continue
		}
		for _, state := range w.States {
			for _, tuple := range state[signature.Name] {
				s.topOf[tuple[0]] = firstFreeID + i
			}
		}
	}
	s.strings = s.stringLiterals()
	return s
}

func (s *schema) stringLiterals() []string {
	literals := map[string]bool{}
	for _, state := range append([]report.State{s.w.Skolems}, s.w.States...) {
		for _, tuples := range state {
			for _, tuple := range tuples {
				for _, name := range tuple {
					if s.typeOf(name) == stringID {
						literals[name] = true
					}
				}
			}
		}
	}
	return slices.Sorted(maps.Keys(literals))
}

// id gives the ID of a signature, and that of univ for any other name.
func (s *schema) id(signature string) int {
	if id, ok := s.ids[signature]; ok {
		return id
	}
	return univID
}

// typeOf gives the ID of an atom's top-level signature.
func (s *schema) typeOf(name string) int {
	switch id, ok := s.topOf[name]; {
	case ok:
		return id
	case strings.HasPrefix(name, `"`):
		return stringID
	case strings.Trim(name, "-0123456789") == "":
		return intID
	}
	return univID
}

// primary gives the signature that a column's type must name: never a subset signature.
func (s *schema) primary(signature string) int {
	for range len(s.w.Signatures) + 1 { // A damaged report may have a cycle.
		id := s.id(signature)
		if id < firstFreeID || len(s.w.Signatures[id-firstFreeID].In) == 0 {
			return id
		}
		supersets := s.w.Signatures[id-firstFreeID].In
		if len(supersets) > 1 {
			break
		}
		signature = supersets[0]
	}
	return univID
}

// isMeta reports whether a signature reflects on the model, as "Role$" does.
func (s *schema) isMeta(signature string) bool {
	id := s.id(signature)
	return id >= firstFreeID && s.w.Signatures[id-firstFreeID].Meta
}
