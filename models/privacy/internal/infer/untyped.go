package infer

import (
	"cmp"
	"slices"

	"cidcheck/models/privacy/internal/arch"
	"cidcheck/models/privacy/internal/term"
)

// Untyped returns the simple terms of a survey that no type accounts for, in the file's order. Such a term is of no
// type, and lies in no compound of a type that has it as a part. A compound counts even if some of its parts are only
// in digests, since that is how a record is pseudonymised.
func Untyped(actions []*arch.Action, vocabulary *Vocabulary, budget Budget) []*Node {
	k := &Knowledge{View: View{Actions: actions}, survey: true, hashedPartsFit: true, budget: budget}
	k.saturate(vocabulary)

	patterns := map[*Node][]*term.Term{}
	for _, instances := range k.instances {
		for _, instance := range instances {
			patterns[instance.Node] = append(patterns[instance.Node], instance.Pattern)
		}
	}

	// In the order of positions, a compound comes before all that lies within it.
	slices.SortStableFunc(k.nodes, func(a, b *Node) int { return cmp.Compare(a.position, b.position) })
	typedUntil := map[string]int{} // by a part's text, the position at which the compounds that have it end
	var untyped []*Node
	for _, n := range k.nodes {
		for _, pattern := range patterns[n] {
			pattern.Walk(func(part *term.Term) bool {
				typedUntil[part.Text] = max(typedUntil[part.Text], n.position+n.Term.Size)
				return budget(1)
			})
		}
		if n.Term.Kind == term.Simple && n.position >= typedUntil[n.Term.Text] {
			untyped = append(untyped, n)
		}
	}
	return untyped
}
