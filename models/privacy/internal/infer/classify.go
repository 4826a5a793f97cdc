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

// Vocabulary finds the types of a policy that a term may be an instance of.
type Vocabulary struct {
	forms  map[string][]form // by text, or for a compound by name
	groups map[int][]*policy.Type
	size   int
}

// form is one way to have a type: as the type itself, or as a member of it.
type form struct {
	of      *policy.Type
	pattern *term.Term
}

// NewVocabulary indexes the types. Groups may contain groups, even in a cycle. It gives up, returning nil,
// past the given number of forms.
func NewVocabulary(types []*policy.Type, most int) *Vocabulary {
	v := &Vocabulary{forms: map[string][]form{}, groups: map[int][]*policy.Type{}}
	byName := make(map[string]*policy.Type, len(types))
	for _, t := range types {
		byName[t.Name()] = t
	}
	for _, t := range types {
		seen := map[string]bool{}
		for queue := []*term.Term{t.Term}; len(queue) > 0; queue = queue[1:] {
			pattern := queue[0]
			if v.size++; v.size > most {
				return nil
			}
			if seen[pattern.Text] {
				continue
			}
			seen[pattern.Text] = true
			key := keyOf(pattern)
			v.forms[key] = append(v.forms[key], form{t, pattern})
			if member := byName[pattern.Text]; member != nil {
				v.groups[member.Index] = append(v.groups[member.Index], t)
				queue = append(queue, member.Members...)
			}
		}
	}
	return v
}

// keyOf is the text of the nodes that may fit a pattern.
func keyOf(pattern *term.Term) string {
	if pattern.Kind == term.Compound {
		return pattern.Name
	}
	return pattern.Text
}

// Groups returns t and the groups that it is a member of, directly or not.
func (v *Vocabulary) Groups(t *policy.Type) []*policy.Type { return v.groups[t.Index] }

// Named returns the types that t is, or is a member of, going by its text or its name alone.
func (v *Vocabulary) Named(t *term.Term) []*policy.Type {
	var types []*policy.Type
	key := keyOf(t)
	for _, f := range v.forms[key] {
		if (f.pattern.Text == t.Text || f.pattern.Text == key) && !slices.Contains(types, f.of) {
			types = append(types, f.of)
		}
	}
	return types
}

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

func (k *Knowledge) classify(v *Vocabulary) {
	k.instances = map[int][]*Instance{}
	m := matcher{k, map[string][]*match{}}
	type spot struct{ position, of int }
	seen := map[spot]bool{}
	for _, n := range k.nodes {
		for _, f := range v.forms[n.text()] {
			if !k.budget(FactCost) {
				return
			}
			if n.role == inHeader {
				n.unique = n.unique || f.of.Unique && f.pattern.Text == n.text()
				continue
			}
			found := m.fit(n, f.pattern)
			if found == nil {
				continue
			}
			found.unique = found.unique || f.of.Unique
			if at := (spot{n.position, f.of.Index}); !seen[at] {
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

type matcher struct {
	k     *Knowledge
	known map[string][]*match
}

// fit matches a pattern against a node that has the pattern's text, or its name if it is a compound.
func (m matcher) fit(n *Node, pattern *term.Term) *match {
	if pattern.Kind != term.Compound {
		return &match{Node: n, Pattern: pattern}
	}
	if n.role != asName {
		return nil
	}
	found := &match{Node: n.parent, Pattern: pattern}
	if n.Term.Text == pattern.Text {
		return found
	}
	for _, part := range pattern.Args {
		all := m.all(part)
		i := sort.Search(len(all), func(i int) bool { return all[i].position > n.position })
		for i < len(all) && all[i].OneWay != n.OneWay && n.parent.encloses(all[i].Node) {
			i++
		}
		if i == len(all) || !n.parent.encloses(all[i].Node) {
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

// encloses reports whether other is n or lies within it.
func (n *Node) encloses(other *Node) bool {
	if n.role == asName {
		return n == other
	}
	return n.position <= other.position && other.position < n.position+n.Term.Size
}
