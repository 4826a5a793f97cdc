package alloy_test

import (
	"fmt"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cidcheck/alloy"
)

// doubtsIn lists the doubts of a model and of its first command, as "code:line".
func doubtsIn(t *testing.T, m *alloy.Model) (doubts []string) {
	t.Helper()
	q, err := m.Query(t.Context(), m.Commands[0], alloy.Options{})
	require.NoError(t, err)
	for _, warnings := range []alloy.Diagnostics{m.Warnings, q.Warnings} {
		for _, w := range warnings {
			if w.Code.IsDoubt() {
				assert.NotEmpty(t, w.Hint)
				doubts = append(doubts, fmt.Sprintf("%s:%d", w.Code, w.Line))
			}
		}
	}
	return doubts
}

func TestDoubtsWithoutSearch(t *testing.T) {
	const header = "sig A { s: set A, var v: set A } sig B extends A {} sig C extends B {} var sig V in A {}\n"
	for text, want := range map[string]string{
		"fact { s' = s }": "static-prime:2",
		"fact { (s.v)' = s and v' = v and V' = V }":             "",
		"fact { all a: V | a'.v = a.v }":                        "static-prime:2",
		"fact { let x = s | x' = x }":                           "static-prime:2",
		"fact { let x = v | x' = x }":                           "",
		"fact { {a: V | some a.s}' = A }":                       "",
		"fun f: A { A.s }\nfact { f' = f }":                     "static-prime:3",
		"fun f[a: A]: A { a.v }\nfact { (f[A])' = A }":          "",
		"let same[x] { x' = x }\nfact { same[v] }":              "",
		"let same[x] { x' = x }\nfact { same[s] }":              "static-prime:2",
		"pred p[r: A->A] { r' = r }\nfact { p[v] }":             "",
		"pred p[r: A] { r' = r }\npred q[r: A] { p[r] }\nrun q": "static-prime:2",
		"pred p[r: A] { r' = r }\nfact { p[V] and p[B] }":       "static-prime:2",
		"pred p[r: A] { r' = r or p[r] }":                       "",

		"var sig W { f: A }":     "static-in-var:2",
		"sig W { f: A -> V }":    "static-in-var:2",
		"var sig W { var f: V }": "",

		"fact { some A implies some B some C }":                   "inline-conjunction:2",
		"fact { some A implies some B\nsome C }":                  "",
		"fact { some A implies { some B } some C }":               "",
		"fact { (some A implies some B) some C }":                 "",
		"fact { some A => some B else no B some C }":              "inline-conjunction:2",
		"pred p { always all a: A | a in B some C }":              "inline-conjunction:2",
		"pred p { all a: A { a in B } some C }":                   "",
		"pred p { all a: A | a in B => { no C } some C }":         "inline-conjunction:2",
		"pred p { some { a: A | a in B } some C }":                "",
		"let m[x] { let y = x | some y implies some B some C }":   "inline-conjunction:2",
		"sig W {} { some A and some a: A | a in B some C }":       "inline-conjunction:2",
		"check { some A implies some B and some C  \n some A }":   "",
		"assert X { some A }\nassert Y { no A }\ncheck Y":         "unchecked-assertion:2",
		"assert X { some A }\ncheck X { no A }":                   "unchecked-assertion:2",
		"run {} for 2 but 3 C":                                    "scope-capped:2",
		"run {} for 5 but 2 B, 3 C":                               "scope-capped:2",
		"run {} for 2 but exactly 3 C":                            "",
		"run {} for 3 but 3 C":                                    "",
		"-- cidcheck:ignore scope-capped\nrun {\n} for 2 but 3 C": "",

		"fact { s' = s } -- cidcheck:ignore static-prime":                  "",
		"// cidcheck:ignore wraps, static-prime\nfact { s' = s }":          "",
		"/* cidcheck:ignore static-prime */\nfact { s' = s }":              "",
		"-- cidcheck:ignore wraps\nfact { s' = s }":                        "static-prime:3",
		"-- cidcheck:ignore static-prime\nfact { s' = s }\nrun { A' = A }": "static-prime:4",
	} {
		m, err := alloy.LoadBytes("m.als", []byte(header+text))
		require.NoError(t, err, text)
		if want == "" {
			assert.Empty(t, doubtsIn(t, m), text)
		} else {
			assert.Equal(t, []string{want}, doubtsIn(t, m), text)
		}
	}
}

func TestDoubtsInModules(t *testing.T) {
	m, err := alloy.LoadFS(fstest.MapFS{
		"main.als": {Data: []byte("open lib[A] as a\nopen lib[B] as b\nsig A {}\nsig B {}\nrun {}")},
		"lib.als":  {Data: []byte("module lib[T]\nassert Offered { some T }\npred p { T' = T }")},
	}, "main.als", "")
	require.NoError(t, err)
	assert.Equal(t, []string{"static-prime:3"}, doubtsIn(t, m))
}

func TestReadsFirstStateOnly(t *testing.T) {
	const header = "sig A { var v: set A } pred ever { always no v } fun f: A { A.v } let m { no v } "
	for command, want := range map[string]bool{
		"check { no v }": true, "check { no f }": true, "check { m }": true, "assert X { no v } check X": true,
		"check { ever }": false, "check { v' = v }": false, "check { no A }": false, "run { no v }": false,
	} {
		m, err := alloy.LoadBytes("m.als", []byte(header+command))
		require.NoError(t, err)
		q, err := m.Query(t.Context(), m.Commands[0], alloy.Options{})
		require.NoError(t, err)
		assert.Equal(t, want, q.ReadsFirstStateOnly(), command)
	}
}

func TestBlocksThatOnlyLookLikeAlloy(t *testing.T) {
	const model, body = "```alloy\nrun {}\n```\n", "\ncheck { some none }\n```\n"
	for fence, want := range map[string][]string{
		"```Alloy":             {"unread-block:4"},
		"```als":               {"unread-block:4"},
		"```alloy title=a":     {"unread-block:4"},
		"  ```alloy":           {"unread-block:4"},
		"1. ```alloy":          {"unread-block:4"},
		"> ```alloy":           {"unread-block:4"},
		"~~~alloy":             {"unread-block:4"},
		"```sh\nls\n```alloy":  {"unread-block:6"},
		"```alloy\n\n```alloy": {"unread-block:6"},

		"```alloy":                               nil,
		"```also":                                nil,
		"```alloy``` marks a block":              nil,
		"````text\n```alloy":                     nil,
		"```als -- cidcheck:ignore unread-block": nil,
	} {
		m, err := alloy.LoadBytes("m.md", []byte(model+fence+body))
		require.NoError(t, err, fence)
		assert.Equal(t, want, doubtsIn(t, m), fence)
	}
}
