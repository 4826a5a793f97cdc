package infer_test

import (
	"slices"
	"testing"

	"cidcheck/models/privacy/internal/arch"
	"cidcheck/models/privacy/internal/policy"
	"cidcheck/models/privacy/internal/proof"
	"cidcheck/models/privacy/internal/term"
)

// replayer checks each step of a derivation against its premises and the architecture alone.
type replayer struct {
	t             *testing.T
	arch          *arch.Architecture
	types         []*policy.Type
	holder        string
	overhears     bool
	uniqueDigests bool
	used          map[proof.Rule]int
}

func (r replayer) run(conclusion *proof.Step, first, second string, unique bool) {
	saysUnique := conclusion.Rule != proof.Shared || conclusion.UniqueBy != ""
	if conclusion.Term != first || conclusion.Other != second || second != "" && unique != saysUnique {
		r.t.Fatalf("%q does not conclude %s, %s, unique=%v", conclusion.Sentence(), first, second, unique)
	}

	done := map[*proof.Step]bool{}
	for _, step := range proof.Flatten(conclusion) {
		r.used[step.Rule]++
		comesTooEarly := slices.ContainsFunc(step.From, func(s *proof.Step) bool { return !done[s] })
		if step.Holder != r.holder || comesTooEarly || !r.valid(step) {
			r.t.Fatalf("the step %q does not follow in\n%s", step.Sentence(), r.arch.File.Text)
		}
		done[step] = true
	}
}

func parsed(text string) *term.Term {
	t, _ := term.Parse(text)
	return t
}

// root follows a term back to the step that cites its action.
func root(s *proof.Step) *proof.Step {
	for s.Action == nil {
		s = s.From[0]
	}
	return s
}

// reaches reports whether the premises take the holder to entity.
func (r replayer) reaches(premises []*proof.Step, entity string) bool {
	return entity == r.holder || len(premises) == 1 && premises[0].Rule == proof.Access && premises[0].Term == entity
}

// had reports whether the steps each conclude that the holder has their term.
func had(steps ...*proof.Step) bool {
	return !slices.ContainsFunc(steps, func(s *proof.Step) bool { return s.Other != "" })
}

func (r replayer) valid(s *proof.Step) bool {
	switch s.Rule {
	case proof.Access:
		return r.reaches(s.From, s.Other) && slices.ContainsFunc(r.arch.Access, func(a *arch.Access) bool {
			return a.From == s.Other && a.To == s.Term && &a.Origin == s.Origin
		})
	case proof.Act, proof.Overhear:
		a := r.arch.Actions[s.Action.Index]
		gives := s.Origin == &a.Origin && (s.Term == a.Data.Text || a.Source != nil && s.Term == a.Source.Text)
		if s.Rule == proof.Overhear {
			return gives && r.overhears && a.Verb == arch.Receive
		}
		return gives && a.Verb != arch.Delete && r.reaches(s.From, a.Entity)
	case proof.Together, proof.Ownership, proof.Source, proof.Shared:
		return r.validLink(s)
	}

	outer := parsed(s.From[0].Term)
	isArg := slices.ContainsFunc(outer.Args, func(t *term.Term) bool { return t.Text == s.Term })
	return had(s.From[0]) && r.validHas(s, outer, isArg)
}

func (r replayer) validHas(s *proof.Step, outer *term.Term, isArg bool) bool {
	switch s.Rule {
	case proof.Part:
		return outer.Kind == term.Compound && isArg
	case proof.Header:
		return outer.Kind == term.Meta && isArg
	case proof.Name:
		return outer.Kind == term.Compound && outer.Name == s.Term
	case proof.Decrypt:
		key := s.From[1].Term
		return had(s.From[1]) && outer.IsCiphertext() && outer.Args[0].Text == s.Term &&
			(key == "sk("+outer.Args[1].Text+")" || outer.Kind == term.Senc && key == outer.Args[1].Text)
	case proof.Resolve:
		return outer.Kind == term.Pseudonym && isArg && r.reaches(s.From[1:], "trusted")
	case proof.Match:
		pattern := parsed(s.Term)
		givesPart := func(part *term.Term, premise *proof.Step) bool {
			return had(premise) && premise.Term == part.Text && slices.Contains(proof.Flatten(premise), s.From[0])
		}
		return pattern.Name == outer.Name && slices.EqualFunc(pattern.Args, s.From[1:], givesPart)
	case proof.Member:
		return slices.ContainsFunc(r.types, func(t *policy.Type) bool {
			return t.Name() == s.Term &&
				slices.ContainsFunc(t.Members, func(m *term.Term) bool { return m.Text == outer.Text })
		})
	}
	return false
}

func (r replayer) validLink(s *proof.Step) bool {
	a, b := s.From[0], s.From[len(s.From)/2]
	if a.Term != s.Term || b.Term != s.Other || !had(a, b) {
		return false
	}
	actionA, actionB := root(a).Action, root(b).Action
	switch s.Rule {
	case proof.Together:
		return root(a) == root(b) && a != b
	case proof.Ownership:
		return actionA.Verb == arch.Own && actionB.Verb == arch.Own
	case proof.Source:
		return actionA.Source.Text == actionB.Source.Text &&
			(root(a).Term == actionA.Data.Text || root(b).Term == actionB.Data.Text)
	}

	viaA, viaB := s.From[1], s.From[3]
	return root(viaA) == root(a) && root(viaB) == root(b) && viaA.Term == viaB.Term && had(viaA, viaB) &&
		(viaA.Rule != proof.Name || viaB.Rule != proof.Name) && (s.UniqueBy == "" || r.validUniqueness(s))
}

// validUniqueness reports whether what makes a shared link unique is an end of it or the shared part, and is unique.
func (r replayer) validUniqueness(s *proof.Step) bool {
	name := parsed(s.UniqueBy).Name
	isDeclared := slices.ContainsFunc(r.types, func(t *policy.Type) bool { return t.Unique && t.Name() == name })
	return slices.Contains([]string{s.Term, s.Other, s.From[1].Term}, s.UniqueBy) &&
		(isDeclared || isUniqueDigest(parsed(s.UniqueBy), r.types, r.uniqueDigests))
}
