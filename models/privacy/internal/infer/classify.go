package infer

import (
	"cmp"
	"maps"
	"slices"
	"sort"

	"cidcheck/models/privacy/internal/policy"
	"cidcheck/models/privacy/internal/proof"
	"cidcheck/models/privacy/internal/term"
)

// Instance is a node that is of one of the policy's types.
type Instance struct {
	*match
	Type *policy.Type
}

// match is a node that fits a pattern. A compound fits a compound pattern of the same name if each part of the
// pattern is readable somewhere within it.
type match struct {
	*Node
	Pattern *term.Term // the type, or the member of it, that the node is
	parts   []*match
	proven  *proof.Step
}

// Instances returns the instances of a type: those of a unique type first, and otherwise by length of derivation.
func (k *Knowledge) Instances(t *policy.Type) []*Instance { return k.instances[t.Index] }

// Held returns the indexes of the types that have an instance, in order.
func (k *Knowledge) Held() []int { return slices.Sorted(maps.Keys(k.instances)) }

// classify finds the instances of the vocabulary's types among the nodes, and marks the nodes that are unique.
func (k *Knowledge) classify(v *Vocabulary) {
	k.instances = map[int][]*Instance{}
	m := matcher{k, map[string][]*match{}}

	// A compound and its name share a position, and together make one instance of a type.
	type typeAtPosition struct{ position, typeIndex int }
	seen := map[typeAtPosition]bool{}
	for _, n := range k.nodes {
		if n.Term.IsDigest() && !k.survey && k.budget(n.Term.Size) && v.singlesOut(n.Term) {
			n.unique = true
		}
		if v.isAssumedUnique(n.text()) {
			n.unique = true
		}

		for _, f := range v.forms[n.text()] {
			if !k.budget(FactCost + len(f.pattern.Args)) {
				return
			}
			found := m.fit(n, f.pattern)
			if found == nil {
				continue
			}
			if f.of.Unique {
				found.markUnique()
			}
			if at := (typeAtPosition{n.position, f.of.Index}); !seen[at] {
				seen[at] = true
				instance := &Instance{found, f.of}
				k.instances[f.of.Index] = append(k.instances[f.of.Index], instance)
				n.record.instances = append(n.record.instances, instance)
			}
		}
	}

	rank := func(i *Instance) int {
		if i.unique {
			return 0
		}
		return 1
	}
	for _, instances := range k.instances {
		slices.SortStableFunc(instances, func(a, b *Instance) int { return rank(a) - rank(b) })
	}
}

// matcher fits patterns to nodes, and remembers the matches of each pattern by its text.
type matcher struct {
	k     *Knowledge
	known map[string][]*match
}

// fit matches a pattern against a node that has the pattern's text, or its name if it is a compound.
func (m matcher) fit(n *Node, pattern *term.Term) *match {
	if pattern.Kind != term.Compound {
		return &match{Node: n, Pattern: pattern}
	}
	if !n.isName() {
		return nil
	}
	found := &match{Node: n.Parent, Pattern: pattern}
	if n.Term.Text == pattern.Text {
		return found
	}

	for _, part := range pattern.Args {
		// Take the first match of the part within the compound, but none that only went into a digest there.
		all := m.all(part)
		i := sort.Search(len(all), func(i int) bool { return all[i].position > n.position })
		for !m.k.hashedPartsFit && i < len(all) && all[i].OneWay != n.OneWay && n.Parent.encloses(all[i].Node) {
			i++
		}
		if i == len(all) || !n.Parent.encloses(all[i].Node) {
			return nil
		}
		found.parts = append(found.parts, all[i])
	}
	return found
}

// all returns every match of a pattern, by position.
func (m matcher) all(pattern *term.Term) []*match {
	matches, ok := m.known[pattern.Text]
	if ok {
		return matches
	}

	for _, n := range m.k.had[keyOf(pattern)] {
		if !m.k.budget(FactCost + len(pattern.Args)) {
			break
		}
		if found := m.fit(n, pattern); found != nil {
			matches = append(matches, found)
		}
	}
	slices.SortFunc(matches, func(a, b *match) int { return cmp.Compare(a.position, b.position) })
	m.known[pattern.Text] = matches
	return matches
}
