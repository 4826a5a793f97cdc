package infer_test

import (
	"slices"

	"cidcheck/models/privacy/internal/arch"
	"cidcheck/models/privacy/internal/policy"
	"cidcheck/models/privacy/internal/term"
)

// naive applies the rules as the manual states them, with no index and no care for time.
type naive struct {
	types   []*policy.Type
	reach   map[string]bool
	actions []*arch.Action
	has     map[string]*term.Term
	spots   []spot

	uniqueDigests bool // the vocabulary is the one that AssumingUnique gives
}

// spot is something readable, with the path that leads to it.
type spot struct {
	term     *term.Term
	name     bool         // it stands for the bare name of term
	path     []*term.Term // from the root to term
	action   *arch.Action
	inSource bool
}

func (s spot) text() string {
	if s.name {
		return s.term.Name
	}
	return s.term.Text
}

func newNaive(a *arch.Architecture, types []*policy.Type, holder string, overhears bool) *naive {
	n := &naive{types: types, reach: map[string]bool{holder: true}, has: map[string]*term.Term{}}
	for range a.Access {
		for _, access := range a.Access {
			n.reach[access.To] = n.reach[access.To] || n.reach[access.From]
		}
	}

	for _, action := range a.Actions {
		if action.Verb != arch.Delete && n.reach[action.Entity] || overhears && action.Verb == arch.Receive {
			n.actions = append(n.actions, action)
			n.has[action.Data.Text] = action.Data
			if action.Source != nil {
				n.has[action.Source.Text] = action.Source
			}
		}
	}

	for before := -1; before != len(n.has); {
		before = len(n.has)
		for _, t := range n.has {
			for _, inner := range n.inside(t) {
				n.has[inner.Text] = inner
			}
			if t.Kind == term.Compound {
				n.has[t.Name] = &term.Term{Name: t.Name, Text: t.Name}
			}
		}
	}

	for _, action := range n.actions {
		n.read(spot{action: action}, action.Data)
		if action.Source != nil {
			n.read(spot{action: action, inSource: true}, action.Source)
		}
	}
	return n
}

// inside returns what the holder can take out of t.
func (n *naive) inside(t *term.Term) []*term.Term {
	switch t.Kind {
	case term.Compound, term.Meta:
		return t.Args
	case term.Senc, term.Aenc, term.HomEnc:
		if key := t.Args[1].Text; n.has["sk("+key+")"] != nil || t.Kind == term.Senc && n.has[key] != nil {
			return t.Args[:1]
		}
	case term.Pseudonym:
		if n.reach["trusted"] {
			return t.Args
		}
	}
	return nil
}

// read notes t, which lies within s, and all that is readable in it.
func (n *naive) read(s spot, t *term.Term) {
	s.term = t
	s.path = append(slices.Clone(s.path), t)
	n.spots = append(n.spots, s)
	if t.Kind == term.Compound {
		named := s
		named.name = true
		n.spots = append(n.spots, named)
	}
	for _, inner := range n.inside(t) {
		n.read(s, inner)
	}
}

func (n *naive) fits(s spot, pattern *term.Term) bool {
	if s.text() == pattern.Text {
		return true
	}
	if s.name || pattern.Kind != term.Compound || s.term.Kind != term.Compound || s.term.Name != pattern.Name {
		return false
	}
	for _, part := range pattern.Args {
		within := func(o spot) bool { return o.term != s.term && slices.Contains(o.path, s.term) && n.fits(o, part) }
		if !slices.ContainsFunc(n.spots, within) {
			return false
		}
	}
	return true
}

func (n *naive) is(s spot, t *policy.Type) bool {
	return n.fits(s, t.Term) ||
		slices.ContainsFunc(t.Members, func(member *term.Term) bool { return n.fits(s, member) })
}

func (n *naive) instances(t *policy.Type) []spot {
	return slices.DeleteFunc(slices.Clone(n.spots), func(s spot) bool { return !n.is(s, t) })
}

func (n *naive) unique(s spot) bool {
	named := s
	named.name = s.term.Kind == term.Compound
	isOf := func(t *policy.Type) bool { return t.Unique && (n.is(s, t) || n.is(named, t)) }
	return slices.ContainsFunc(n.types, isOf) || isUniqueDigest(s.term, n.types, n.uniqueDigests)
}

// isUniqueDigest reports whether t is a digest with, outside any ciphertext, a type that is unique when hashed.
func isUniqueDigest(t *term.Term, types []*policy.Type, byDefault bool) bool {
	var identifies func(*term.Term) bool
	identifies = func(part *term.Term) bool {
		for _, declared := range types {
			unique := declared.Hashed == policy.HashedUnique ||
				byDefault && declared.Unique && declared.Hashed == policy.HashedUnstated
			if unique && declared.Name() == part.Name {
				return true
			}
		}
		return !part.IsCiphertext() && part.Kind != term.PrivateKey && slices.ContainsFunc(part.Args, identifies)
	}
	return slices.Contains([]string{"hash", "mac", "p"}, t.Name) && slices.ContainsFunc(t.Args, identifies)
}

// link gives 0 for none, 1 for a link and 2 for a unique one.
func (n *naive) link(first, second *policy.Type) int {
	best := 0
	for _, a := range n.instances(first) {
		for _, b := range n.instances(second) {
			sourceA, sourceB := a.action.Source, b.action.Source
			if a.path[0] == b.path[0] && a.term != b.term ||
				a.action.Verb == arch.Own && b.action.Verb == arch.Own ||
				sourceA != nil && sourceB != nil && sourceA.Text == sourceB.Text && (!a.inSource || !b.inSource) {
				return 2
			}
			best = max(best, n.shared(a, b))
		}
	}
	return best
}

// shared is link for the parts that the records of a and b have in common.
func (n *naive) shared(a, b spot) int {
	beside := func(via, s spot) bool {
		if via.name {
			return via.path[0] == s.path[0] && (via.term != s.term || !s.name)
		}
		return via.path[0] == s.path[0] && !slices.Contains(s.path, via.term)
	}

	best := 0
	for _, x := range n.spots {
		if !beside(x, a) {
			continue
		}
		for _, y := range n.spots {
			if x.text() == y.text() && (!x.name || !y.name) && beside(y, b) {
				best = 1
				if n.unique(x) || n.unique(a) || n.unique(b) {
					return 2
				}
			}
		}
	}
	return best
}
