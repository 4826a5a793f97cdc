package infer

import (
	"slices"

	"cidcheck/models/privacy/internal/policy"
	"cidcheck/models/privacy/internal/term"
)

// Vocabulary finds the types of a policy that a term may be an instance of.
type Vocabulary struct {
	forms  map[string][]form      // by text, or for a compound by name
	groups map[int][]*policy.Type // by the index of a member

	assumeUnique bool // see AssumingUnique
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

	size := 0
	for _, t := range types {
		seen := map[string]bool{}
		for queue := []*term.Term{t.Term}; len(queue) > 0; queue = queue[1:] {
			pattern := queue[0]
			size++
			if size > most {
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

// IsIn reports whether a type or a member, as the policy spells it, is in the named group, directly or not.
func (v *Vocabulary) IsIn(member *term.Term, group string) bool {
	return slices.ContainsFunc(v.forms[keyOf(member)], func(f form) bool {
		return f.of.Name() == group && f.pattern.Text == member.Text
	})
}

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

// AssumingUnique returns a vocabulary in which, unless the policy says otherwise, these single out one person too: the
// data subject's identity, a digest of it, and a digest of a unique type.
func (v *Vocabulary) AssumingUnique() *Vocabulary {
	changed := *v
	changed.assumeUnique = true
	return &changed
}

// isAssumedUnique reports whether a term singles out one person though the policy has no type for it.
func (v *Vocabulary) isAssumedUnique(text string) bool {
	return v.assumeUnique && text == term.DataSubject && len(v.forms[text]) == 0
}

// singlesOut reports whether a digest is made from a value that identifies a person even when it is hashed.
// Encryption may be randomised, so what is encrypted within the digest does not count.
func (v *Vocabulary) singlesOut(digest *term.Term) bool {
	found := false
	digest.Walk(func(part *term.Term) bool {
		if part != digest && v.identifiesWhenHashed(part) {
			found = true
		}
		return !found && (part.IsTransparent() || part.IsDigest())
	})
	return found
}

// isAmbiguous reports whether the policy says that many people share a hash, and nothing else in it singles one out.
func (v *Vocabulary) isAmbiguous(hash *term.Term) bool {
	isShared := func(t *policy.Type) bool { return t.Hashed == policy.HashedAmbiguous }
	stated := false
	hash.Walk(func(part *term.Term) bool {
		stated = stated || slices.ContainsFunc(v.Named(part), isShared)
		return !stated
	})
	return stated && !v.AssumingUnique().singlesOut(hash)
}

// dataIn returns the arguments of a hash or a MAC that concern a person. A key does not, and a salt does only if it is
// of a type.
func (v *Vocabulary) dataIn(hash *term.Term) []*term.Term {
	if salt := hash.Secret(); hash.Kind == term.Hash && salt != nil && len(v.Named(salt)) > 0 {
		return hash.Args
	}
	return hash.Args[:1]
}

func (v *Vocabulary) identifiesWhenHashed(t *term.Term) bool {
	unique := t.Text == term.DataSubject
	ambiguous := false
	for _, f := range v.forms[keyOf(t)] {
		if !f.of.Unique && f.of.Hashed == policy.HashedUnstated || !hasParts(t, f.pattern) {
			continue
		}
		if f.of.Hashed == policy.HashedUnique {
			return true
		}
		unique = unique || f.of.Unique
		ambiguous = ambiguous || f.of.Hashed == policy.HashedAmbiguous
	}
	return v.assumeUnique && unique && !ambiguous
}

// hasParts reports whether t carries each part of a compound pattern, with inner compounds in any order too. Any other
// pattern asks for no parts.
func hasParts(t, pattern *term.Term) bool {
	if pattern.Kind != term.Compound {
		return true
	}
	carried := map[string]bool{}
	t.Contents(func(part *term.Term) { carried[keyOf(part)] = true })

	all := true
	pattern.Contents(func(part *term.Term) { all = all && carried[keyOf(part)] })
	return all
}
