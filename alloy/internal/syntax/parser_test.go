package syntax

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cidcheck/internal/source"
)

func fileOf(name, text string) *source.File { return &source.File{Name: name, Text: text} }

// tree prints an expression without its places.
func tree(e *Expr) string {
	parts := []string{fmt.Sprint(e.Op, e.Left, e.Right, e.Value), e.Text}
	for _, d := range e.Decls {
		parts = append(parts, d.Names[0].Text, tree(d.Bound))
	}
	for _, arg := range e.Args {
		parts = append(parts, tree(arg))
	}
	return "(" + strings.Join(parts, " ") + ")"
}

func TestPrecedence(t *testing.T) {
	for written, meant := range map[string]string{
		"a or b and c":              "a or (b and c)",
		"a or b iff c => d":         "a or (b iff (c => d))",
		"a => b => c else d":        "a => (b => c else d)",
		"a => b else c or d":        "(a => b else c) or d",
		"a and b until c since d":   "a and ((b until c) since d)",
		"not a in b and c":          "(not (a in b)) and c",
		"a or b ; c ; d":            "(a or b) ; (c ; d)",
		"all x: A | p ; q":          "(all x: A | p) ; q",
		"p and not all x: A | q":    "p and (not (all x: A | q))",
		"no a + b":                  "no (a + b)",
		"#a & b - c":                "(#(a & b)) - c",
		"a - b + c":                 "(a - b) + c",
		"a ++ b & c -> d -> e":      "a ++ (b & (c -> (d -> e)))",
		"a <: b :> c.d":             "a <: (b :> (c.d))",
		"a.b[c, d].e":               "(d.(c.(a.b))).e",
		"~a.^b'":                    "(~a).(^(b'))",
		"1 << 2 + 3 fun/mul 4":      "1 << (2 + (3 fun/mul 4))",
		"a' - 1":                    "(a') - (1)",
		"a - -1":                    "a - (-1)",
		"a && b || !c <=> d":        "(a and b) or ((not c) iff d)",
		"a /**/ + /* -- */ b // c":  "a + b",
		"0xA + 1_0 + 0b11 = 010":    "10 + 10 + 3 = 10",
		"a\u00a0=<\u200bb’":         "a <= b'",
		"a.disj[b] and sum[c] = 1":  "disj[a, b] and (sum c) = 1",
		"r in a one -> lone b -> c": "r in (a one -> lone (b -> c))",
	} {
		a, err := ParseExpr(fileOf("written", written), false)
		require.NoError(t, err)
		b, err := ParseExpr(fileOf("meant", meant), false)
		require.NoError(t, err)
		assert.Equal(t, tree(b), tree(a), written)
	}
}

func TestOlderAlloyIsReadOnlyWhereItDeclaresItself(t *testing.T) {
	for text, word := range map[string]string{
		"sig S {} pred p[s, s': S] { s = s' }":        "s'",
		"sig S {} pred p[s, s’: S] { s = s' }":        "s'",
		"fact { some S.after } sig S { after: S }":    "after",
		"sig S { var: S }":                            "var",
		"sig S {} fact { no disjoint a, b: S | a=b }": "disjoint",
		"sig S {} fact { S' = S }":                    "",
		"sig S {} pred disjoint[a: S] {}":             "",
	} {
		module, err := Parse(fileOf("m.als", text))
		require.NoError(t, err, text)
		if word == "" {
			assert.Nil(t, module.Legacy, text)
		} else if assert.NotNil(t, module.Legacy, text) {
			assert.Equal(t, word, module.Legacy.Text)
		}
	}
	for _, mixed := range []string{"var sig S {} pred p[s': S] {}", "sig S {} fact { always }"} {
		_, err := Parse(fileOf("m.als", mixed))
		assert.Error(t, err, mixed)
	}
}

func TestDocComments(t *testing.T) {
	module, err := Parse(fileOf("m.als", `-- About the file.

// First line.
// Second line.
sig A {} // Trails A.
sig B {
  -- About f.
  f: A
}
/**
 * Starred.
 */
private sig C {}`))
	require.NoError(t, err)
	assert.Equal(t, "First line.\nSecond line.", module.Sigs[0].Doc)
	assert.Empty(t, module.Sigs[1].Doc)
	assert.Equal(t, "About f.", module.Sigs[1].Fields[0].Doc)
	assert.Equal(t, "Starred.", module.Sigs[2].Doc)
}

func TestMarkdown(t *testing.T) {
	const blocks = "Größe\n```alloy\nsig A {}\n```\n````text\n```alloy\nsig B {}\n```\n````\n```alloy\nsig C {}\n```"
	for _, file := range []*source.File{fileOf("m.md", blocks), fileOf("-", "---\ntitle: x\n---\n"+blocks)} {
		module, err := Parse(file)
		require.NoError(t, err)
		require.Len(t, module.Sigs, 2)
		assert.Equal(t, "C", module.Sigs[1].Name.Span.Text())
	}
	_, err := Parse(fileOf("m.md", "# Only prose\n"))
	require.ErrorContains(t, err, "no block that starts with ```alloy")
	module, err := Parse(fileOf("m.als", "---\nsig A {}\n"))
	require.NoError(t, err)
	assert.Len(t, module.Sigs, 1)
}
