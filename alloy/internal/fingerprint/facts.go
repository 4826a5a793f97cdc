package fingerprint

import (
	"fmt"
	"slices"

	"cidcheck/alloy/internal/types"
)

// OfFacts digests all that a program's instances must meet: its facts and its declarations. It also names the
// signatures and fields that the facts mention.
func OfFacts(p *types.Program) (digest string, reads []string) {
	w := newWalker(func(name string) string { return name })
	var parts []*term
	for _, fact := range p.Facts {
		parts = append(parts, w.term(fact.Body))
	}
	for _, s := range p.Sigs {
		w.values[s.This] = newTerm("this", "")
		// The fact of a library's signature follows from its name, and is none that the user wrote.
		if s.Fact != nil && !s.InLibrary {
			parts = append(parts, newTerm("fact of", "", w.sig(s), w.term(s.Fact)))
		}
	}
	reads = slices.Sorted(slices.Values(w.reads))

	for _, s := range p.Sigs {
		if !s.Meta {
			parts = append(parts, w.declarations(s)...)
		}
	}
	return newTerm(and, "", parts...).digest, reads
}

// declarations gives a term for that of a signature, and one for each of its fields.
func (w *walker) declarations(s *types.Sig) []*term {
	var parents []*term
	for _, superset := range s.Supersets {
		parents = append(parents, w.sig(superset))
	}
	if s.Parent != nil {
		parents = append(parents, w.sig(s.Parent))
	}
	qualities := fmt.Sprint(s.Abstract, s.Subset, multiplicities[s.Mult])
	terms := []*term{newTerm("sig", qualities, w.sig(s), newTerm("+", "", parents...))}

	for _, f := range s.Fields {
		disjointness := fmt.Sprint(f.Decl.Disjoint, f.Decl.DisjointEach)
		terms = append(terms, newTerm("declared", disjointness, w.field(f), w.term(f.Bound)))
	}
	return terms
}
