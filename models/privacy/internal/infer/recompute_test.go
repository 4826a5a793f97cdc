package infer_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"cidcheck/internal/source"
	"cidcheck/models/privacy/internal/arch"
	"cidcheck/models/privacy/internal/infer"
	"cidcheck/models/privacy/internal/policy"
	"cidcheck/models/privacy/internal/sample"
	"cidcheck/models/privacy/internal/term"
)

// A holder that recomputes a hash has the data that it would have if an action gave it that hash, and loses no link.
func TestRecomputingEqualsBeingGivenTheHash(t *testing.T) {
	p, err := policy.Read(&source.File{Text: types})
	require.NoError(t, err)
	vocabulary := infer.NewVocabulary(p.Types, 100)
	inputs := map[string][]string{"hash(b)": {"b"}, "hash(c,k)": {"c", "k"}, "hash(x(a,id))": {"a", "id"}}
	hashedKeys := strings.NewReplacer(",l)", ",hash(b))", ",a)", ",hash(c,k))", ",rec)", ",hash(x(a,id)))")

	gains := 0
	for seed := range 500 {
		text := hashedKeys.Replace(strings.Join(sample.New(seed).Actions(10), "\n"))
		text += "\nRelationship:\nsp:phone,server"
		a, err := arch.Read(&source.File{Text: text})
		require.NoError(t, err, text)

		index := a.Index(nil)
		view := infer.View{Holder: "sp", Reach: index.Reach("sp")}
		view.Actions = index.ActionsOf(view.Reach)
		plain := infer.Saturate(view, vocabulary, func(int) bool { return true })
		for _, hash := range slices.Sorted(maps.Keys(inputs)) {
			view.Hashes = append(view.Hashes, parsed(hash))
		}
		known := infer.Saturate(view, vocabulary, func(int) bool { return true })

		want := newNaive(a, p.Types, "sp", false)
		for range inputs {
			for _, hash := range view.Hashes {
				if !slices.ContainsFunc(inputs[hash.Text], func(input string) bool { return want.has[input] == nil }) {
					a.Actions = append(a.Actions, &arch.Action{Verb: arch.Receive, Entity: "sp", Data: hash})
				}
			}
			want = newNaive(a, p.Types, "sp", false)
		}

		for _, of := range p.Types {
			if of.Term.Kind == term.Simple {
				had := len(want.instances(of)) > 0
				require.Equal(t, had, len(known.Instances(of)) > 0, "%s in\n%s", of.Name(), text)
			}
			links := known.Links(of, func(*policy.Type) bool { return true })
			for other, before := range plain.Links(of, func(*policy.Type) bool { return true }) {
				after, linked := links[other]
				require.True(t, linked && (after.Unique || !before.Unique), text)
			}
		}
		gains += len(known.Held()) - len(plain.Held())
	}
	require.Greater(t, gains, 10, "the samples must have keys to recompute")
}
