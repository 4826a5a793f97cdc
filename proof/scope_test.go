package proof_test

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"cidcheck/finder"
	"cidcheck/proof"
)

// Each of these holds at some scopes because of something that a bounded problem has built in, and fails at others.
func TestNothingThatAScopeBuildsInIsProved(t *testing.T) {
	models := map[string]string{
		"an empty signature":   "sig A {} check { some A } for exactly 3 A",
		"a written scope":      "sig A {} check { lone A } for 1",
		"the rest of a parent": "sig A {} one sig K, L, M extends A {} check { A = K + L + M }",
		"an ordering's size":   "open util/ordering[A] sig A {} check { first != last }",
		"two orderings": "open util/ordering[A] open util/ordering[B] " +
			"sig A, B {} check { lone A iff lone B }",
		"an ordered child": "open util/ordering[B] sig A {} sig B extends A {} check { A = B }",
		"the order of named atoms": "open util/ordering[A] " +
			"abstract sig A {} one sig K, L extends A {} check { first = K }",
		"an abstract signature":     "abstract sig A {} check { no A }",
		"a lone signature":          "lone sig A {} check { one A }",
		"a count that wraps":        "sig A {} check { #A <= 7 }",
		"a literal that wraps":      "sig A {} check { #A > 8 }",
		"the largest integer":       "check { max = 7 and #Int = 0 } sig A { n: Int }",
		"the order of integers":     "sig A { n: Int } check { all a: A | no a.n.next }",
		"the length of a sequence":  "sig A { s: seq A } check { all a: A | #a.s <= 4 }",
		"a field of strings":        `sig A { s: lone String } check { A.s in "x" or "y" not in String }`,
		"univ":                      "sig A {} check { univ in A }",
		"iden":                      "sig A {} sig B {} check { iden - Int -> Int in A -> A }",
		"a one signature that vars": "var one sig A {} check { always A' = A }",
		"atoms that come and go":    "var sig A {} check { always univ' = univ }",
		"the default steps": "sig A {} var sig S in A {} fact { no S and always lone S' - S } " +
			"check { always #S < 11 }",
		"the first state": "var lone sig A {} fact { no A } check { always no A }",
		"a promise":       "var lone sig A {} check { eventually some A }",
		"promises made later": "some sig A {} var sig S, T in A {} fact { no S and always no T } " +
			"check { always some a: A - S | eventually a not in T }",
		"a short way": "sig A { f: one A } var one sig T in A {} fact { always T' = T.f } " +
			"check { all a: T | eventually always eventually T in a + a.f + a.f.f + a.f.f.f }",
		"a queue of two": "sig A {} var sig W in A {} fact { always lone W - W' and always eventually lone W } " +
			"check { always (#W > 3 implies eventually #W = 2) and eventually always #W < 4 }",
		"a set for each atom": "sig A { r: set A } check { all s: set A | s.r in s }",
		"a cycle":             "sig A { r: one A } check { no iden & ^r }",
	}
	for name, text := range models {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			model := load(t, text)
			p, err := proof.Prove(t.Context(), model, model.Commands[0], proof.Options{Work: 500_000})
			if p != nil || err != nil {
				t.Fatalf("there is a proof, or an error: %v", err)
			}
			// A trace of twelve steps over eleven atoms is more than a test should search for.
			if name != "the default steps" {
				if result := check(t, model, model.Commands[0], proof.Options{}); result.Verdict != finder.Sat {
					t.Errorf("no counterexample is found: %+v", result)
				}
			}
		})
	}
}

func TestAnOpenQuestionNamesItsObstacle(t *testing.T) {
	tests := []struct {
		cause proof.Cause
		line  int
		text  string
	}{
		{proof.NotFirstOrder, 3, "sig A {}\nsig B in A {}\ncheck { #B <= #A }"},
		{proof.NotFirstOrder, 2, "sig A { n: Int }\nfact { all a: A | a.n > a.n }\ncheck { no A }"},
		{proof.NotFirstOrder, 2, "sig A { n: set A } sig F in A {}\nfact { pred/totalOrder[A, F, n] }\n" +
			"check { lone F }"},
		// Only finiteness makes a function that is one to one be onto.
		{proof.Alternation, 1, "sig A { f: disj one A }\ncheck { A in A.f }"},
		// Nothing grows or shrinks as a token goes round a ring.
		{proof.Liveness, 3, "sig A { f: one A } var one sig T in A {}\n" +
			"fact { A -> A in ^f and always T' = T.f }\ncheck { all a: A | eventually a in T }"},
	}
	for _, test := range tests {
		model := load(t, test.text)
		result := check(t, model, model.Commands[0], proof.Options{Work: 1_000_000})
		if result.Verdict != finder.Unknown {
			t.Errorf("the verdict is %v:\n%s", result.Verdict, test.text)
		} else if o := result.Obstacle; o.Cause != test.cause || o.Origin.Line != test.line {
			t.Errorf("the obstacle is %s on line %d:\n%s", o.Cause, o.Origin.Line, test.text)
		}
	}
}

func TestVacuityIsJudgedAtEveryScope(t *testing.T) {
	for text, want := range map[string]finder.Verdict{
		"sig A {} fact { some A and no A } check { lone A }":                              finder.Unsat,
		"sig A {} fact { #A > 10 and #A < 3 } check { lone A }":                           finder.Unsat,
		"var lone sig A {} fact { always some A and after no A } check { always lone A }": finder.Unsat,
		"sig A {} fact { #A > 5 } check { some A }":                                       finder.Sat,
	} {
		model := load(t, text)
		if result := check(t, model, model.Commands[0], proof.Options{}); result.Proof == nil || result.Facts != want {
			t.Errorf("%s: %+v", text, result)
		}
	}
}

func TestTheModelsOwnPredicatesServeAsLemmas(t *testing.T) {
	model := load(t, `
		sig A {}
		var sig P, Q, R in A {}
		fact { no P + Q + R and always (P in P' and Q' = P and R' = Q) }
		pred helpful { Q + R in P }
		pred wrong { no P }
		check { always R in P }`)
	result := check(t, model, model.Commands[0], proof.Options{})
	if result.Proof == nil || !reflect.DeepEqual(result.Proof.Invariant, []string{"Q + R in P"}) {
		t.Errorf("%+v", result.Proof)
	}
}

// Naming the obstacle builds formulas, and must not charge them to a search that is paused.
func TestTheWorkMayRunOutAmongTheSuggestions(t *testing.T) {
	text := "sig A { r: set A } var sig P, Q, R in A {}\n" +
		"fact { no P + Q + R and always (P in P' and Q' = P and R' = Q) }\ncheck { always R in P }\n"
	for i := range 150 {
		text += fmt.Sprintf("var lone sig S%d {}\npred p%d { all a: P | a%s in Q }\n", i, i, strings.Repeat(".r", i%50))
	}
	model := load(t, text)
	for work := int64(1); work < 600_000; work += 100_000 {
		if result := check(t, model, model.Commands[0], proof.Options{Work: work}); result.Verdict == finder.Sat {
			t.Errorf("with %d units of work, there is a counterexample", work)
		}
	}
}

func TestAnEndedContextLeavesTheQuestionOpen(t *testing.T) {
	model := load(t, "sig A { f: disj one A } check { A in A.f } run {}")
	ctx, cancel := context.WithCancel(t.Context())
	stopAtThree := func(scope string) {
		if scope == "3" {
			cancel()
		}
	}
	result, err := proof.Check(ctx, model, model.Commands[0], proof.Options{Progress: stopAtThree})
	if !errors.Is(err, context.Canceled) || result.Searched != "2" || result.Obstacle == nil || result.OutOfWork {
		t.Errorf("%+v, %v", result, err)
	}
	_, err = proof.Check(t.Context(), model, model.Commands[1], proof.Options{})
	if !errors.Is(err, proof.ErrNotACheck) {
		t.Errorf("a run gives %v", err)
	}
}
