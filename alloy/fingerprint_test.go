package alloy_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cidcheck/alloy"
)

const fingerprinted = `open util/ordering[A]
sig A { r, s: set A, n: Int }
var sig V in A {}
pred both[x: A] { some x.r and no x.s }
fun around[x: set A]: set A { x.r + r.x }
`

func fingerprintOf(t *testing.T, assertion string) alloy.Fingerprint {
	t.Helper()
	model, err := alloy.LoadBytes("m.als", []byte(fingerprinted+"check { "+assertion+" }"))
	require.NoError(t, err, assertion)
	q, err := model.Query(t.Context(), model.Commands[0], alloy.Options{})
	require.NoError(t, err, assertion)
	return q.Fingerprint()
}

// The assertions of one row mean the same, and those of different rows do not.
func TestFingerprints(t *testing.T) {
	seen := map[string]string{}
	for _, row := range [][]string{
		{"all x: A | both[x]", "no y: one A | no y.r or some y.s", "(all x: A | no x.s) and (all x: A | some x.r)"},
		{"some x: A | both[x]", "not all x: A | some x.r implies some x.s"},
		{"(some x: A | some x.r) and (some x: A | no x.s)"},
		{"all x, y: A | x in y.r", "all x: A | all y: A | x in r[y]"},
		{"all disj x, y: A | x in y.r"},
		{"all x, y: A | x in x.r"},
		{"all x: A | some y: A | x in y.r"},
		{"all x: A | some y: A | y in x.r"},
		{"all x: V, y: A | x in y.r", "all y: A, x: V | x in y.r"},
		{"some around[V]", "let v = V | some r.v + v.r"},
		{"#r < #s", "#s > #r", "not #r >= #s"},
		{"#r <= #s"},
		{"#r < 2"},
		{"#r < 3"},
		{"r - s = s"},
		{"s - r = s"},
		{"r in A -> lone A"},
		{"r in A lone -> A"},
		{"always some V", "not eventually no V"},
		{"eventually some V"},
		{"some V'"},
		{"first in V"},
		{"last in V"},
		{"some {x, y: A | x in y.r}"},
		{"one x, y: A | x in y.r"},
	} {
		first := fingerprintOf(t, row[0])
		for _, same := range row[1:] {
			assert.Equal(t, first, fingerprintOf(t, same), same)
		}
		for _, key := range []string{first.Shape, strings.Join(first.Claims, " ")} {
			assert.NotContains(t, seen, key, "%s, and %s", row[0], seen[key])
			seen[key] = row[0]
		}
	}
}

func TestAStrongerAssertionKeepsItsClaims(t *testing.T) {
	weak := fingerprintOf(t, "always all x: A | x in V implies some x.r")
	strong := fingerprintOf(t, "always all x: A | x in V implies both[x]")
	assert.Subset(t, strong.Claims, weak.Claims)
	assert.NotSubset(t, weak.Claims, strong.Claims)
}

// The models of one row allow the same, and those of different rows do not.
func TestFactsFingerprints(t *testing.T) {
	seen := map[string]string{}
	for _, row := range [][]string{
		{"sig A { r: set A } sig B {}", "sig B {} sig A { r: set A } pred unused { no r } check { some B }"},
		{"sig A { r: lone A } sig B {}"},
		{"sig A { r: disj set A } sig B {}"},
		{"sig A { var r: set A } sig B {}"},
		{"sig A { r: set B } sig B {}"},
		{"sig A { r: set A } one sig B {}"},
		{"sig A { r: set A } sig B in A {}"},
		{"sig A { r: set A } sig B extends A {}"},
		{"abstract sig A { r: set A } sig B extends A {}"},
		{"sig A { r: set A } { some r } sig B {}"},
		{"sig A { r: set A } { no r } sig B {}"},
		{"open util/ordering[A] sig A { r: set A } sig B {}"},
		{
			"sig A { r: set A } sig B {} fact { no r and some B }",
			"sig A { r: set A } sig B {} pred p { no r } fact F { some B } fact { p }",
		},
	} {
		var digests []string
		for _, text := range row {
			model, err := alloy.LoadBytes("m.als", []byte(text))
			require.NoError(t, err, text)
			digest, _ := model.FactsFingerprint()
			digests = append(digests, digest)
			assert.Equal(t, digests[0], digest, text)
		}
		assert.NotContains(t, seen, digests[0], "%s, and %s", row[0], seen[digests[0]])
		seen[digests[0]] = row[0]
	}
}
