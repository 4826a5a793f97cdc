package infer_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"cidcheck/internal/source"
	"cidcheck/models/privacy/internal/arch"
	"cidcheck/models/privacy/internal/infer"
	"cidcheck/models/privacy/internal/policy"
	"cidcheck/models/privacy/internal/proof"
	"cidcheck/models/privacy/internal/sample"
)

const types = `version: 1
types:
  a:
  b:
  c: {unique-when-hashed: true}
  f: {unique: true, unique-when-hashed: false}
  id: {unique: true}
  rec:
  group: {unique: true}
  "form(a,b)":
  "hash(a)":
  pair: {members: [d, e]}
`

func TestSaturationEqualsNaiveFixedPointAndReplays(t *testing.T) {
	p, err := policy.Read(&source.File{Text: types})
	require.NoError(t, err)
	rules := map[proof.Rule]int{}
	for seed := range 1500 {
		g := sample.New(seed)
		text := strings.Join(g.Actions(3+g.IntN(14)), "\n") + g.Access()
		a, err := arch.Read(&source.File{Text: text})
		require.NoError(t, err, text)

		vocabulary := infer.NewVocabulary(p.Types, 100)
		uniqueDigests := seed%2 == 0
		if uniqueDigests {
			vocabulary = vocabulary.AssumingUnique()
		}

		for _, holder := range sample.Entities() {
			index, overhears := a.Index(nil), holder == "att"
			view := infer.View{Holder: holder, Reach: index.Reach(holder)}
			view.Actions = slices.DeleteFunc(slices.Clone(a.Actions), func(action *arch.Action) bool {
				return !view.Reach.Has(action.Entity) && (!overhears || action.Verb != arch.Receive)
			})
			known := infer.Saturate(view, vocabulary, func(int) bool { return true })
			want := newNaive(a, p.Types, holder, overhears)
			want.uniqueDigests = uniqueDigests
			compare(t, known, want, replayer{t, a, p.Types, holder, overhears, uniqueDigests, rules})
		}
	}
	require.Len(t, rules, 14, "the samples must use every rule: %v", rules)
}

func compare(t *testing.T, known *infer.Knowledge, want *naive, replay replayer) {
	for _, first := range want.types {
		had := len(known.Instances(first)) > 0
		isSimple := first.Members == nil && first.Term.Args == nil
		if had != (len(want.instances(first)) > 0) || isSimple && had != (want.has[first.Name()] != nil) {
			t.Fatalf("has(%s,%s) is %v in\n%s", known.Holder, first.Name(), had, replay.arch.File.Text)
		}
		for _, instance := range known.Instances(first) {
			replay.run(known.Prove(instance), first.Name(), "", false)
		}

		links := known.Links(first, func(*policy.Type) bool { return true })
		for _, second := range want.types {
			strength := 0
			if link, ok := links[second.Index]; ok {
				strength = 1
				if link.Unique {
					strength = 2
				}
				replay.run(known.ProveLink(link), first.Name(), second.Name(), link.Unique)
			}
			if expected := want.link(first, second); strength != expected {
				t.Fatalf("link(%s,%s,%s) is %d, want %d, in\n%s",
					known.Holder, first.Name(), second.Name(), strength, expected, replay.arch.File.Text)
			}
		}
	}
}
