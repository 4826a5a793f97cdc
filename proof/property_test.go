package proof_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"cidcheck/alloy"
	"cidcheck/finder"
	"cidcheck/proof"
)

var seedFactor = flag.Int("seed-factor", 1, "try so many times as many random models")

func seeded(kind, seed int) *generator {
	return &generator{random: rand.New(rand.NewPCG(uint64(kind), uint64(seed)))}
}

func load(t *testing.T, text string) *alloy.Model {
	t.Helper()
	model, err := alloy.LoadBytes("model.als", []byte(text))
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return model
}

// boundedWork keeps a bounded search quick. One that takes more contradicts nothing.
const boundedWork = 1_000_000

// failsAt reports whether a bounded search, which shares nothing with a proof but the lowering of expressions, finds a
// counterexample that does not rest on an overflow.
func failsAt(t *testing.T, model *alloy.Model, command *alloy.Command, scope string) bool {
	t.Helper()
	q, err := model.Query(t.Context(), command, alloy.Options{Scope: scope})
	if err != nil {
		t.Fatal(err)
	}
	found, err := finder.Solve(t.Context(), q.Problem, finder.Options{NoOverflow: true, MaxWork: boundedWork})
	if err != nil && !errors.Is(err, finder.ErrWork) {
		t.Fatal(err)
	}
	return found.Verdict == finder.Sat
}

// withInvariant gives a model whose one command checks the printed invariant of a proof.
func withInvariant(text string, p *proof.Proof) string {
	declarations, _, _ := strings.Cut(text, "\ncheck ")
	return declarations + "\ncheck { always {\n" + strings.Join(p.Invariant, "\n") + "\n} }\n"
}

// withReasons adds what a proof of liveness prints to a model. That speaks of counterexamples, of which there are none,
// so all that can be tested is that it is Alloy.
func withReasons(text string, p *proof.Proof) string {
	for _, reason := range slices.Concat(p.Invariant, p.Walls) {
		text += "\nrun { let reason = (" + reason + ") | no none }"
	}
	return text
}

func TestNoProofIsContradictedByABoundedSearch(t *testing.T) {
	static := []string{"1", "2", "4"}
	temporal := []string{"1 but 4 steps", "3 but 4 steps"}
	kinds := []struct {
		name   string
		write  func(*generator) string
		models int
		work   int64
		scopes []string
	}{
		{"static", func(g *generator) string { return g.implication(false) }, 800, 50_000, static},
		{"temporal", func(g *generator) string { return g.implication(true) }, 300, 50_000, temporal},
		{"automaton", (*generator).automaton, 1000, 100_000, []string{"1 but 8 steps"}},
		{"machine", (*generator).machine, 200, 300_000, append(temporal, "2 but 1.. steps")},
		{"progress", (*generator).progress, 150, 500_000, []string{"2 but 8 steps", "3 but 5 steps"}},
	}
	for i, kind := range kinds {
		t.Run(kind.name, func(t *testing.T) {
			t.Parallel()
			models, proved := kind.models**seedFactor, 0
			for seed := range models {
				text := kind.write(seeded(i, seed))
				model := load(t, text)
				p, err := proof.Prove(t.Context(), model, model.Commands[0], proof.Options{Work: kind.work})
				if err != nil {
					t.Fatalf("seed %d: %v\n%s", seed, err, text)
				}
				if p == nil {
					continue
				}

				proved++
				for _, scope := range kind.scopes {
					if failsAt(t, model, model.Commands[0], scope) {
						t.Fatalf("seed %d is proved, but has a counterexample at scope %s:\n%s", seed, scope, text)
					}
				}
				if p.NoLoop {
					load(t, withReasons(text, p))
				}
				if pasted := withInvariant(text, p); kind.name == "machine" && p.Inductive && len(p.Invariant) > 0 {
					if model := load(t, pasted); failsAt(t, model, model.Commands[0], "3 but 5 steps") {
						t.Fatalf("seed %d: the invariant does not hold:\n%s", seed, pasted)
					}
				}
			}
			t.Logf("%d of %d are proved", proved, models)
			if proved < models/10 || proved > models*4/5 {
				t.Errorf("%d of %d are proved, which tests little", proved, models)
			}
		})
	}
}

func TestFlawsThatNeedManyAtomsAreFoundAtTheirScope(t *testing.T) {
	for seed := range 28 * *seedFactor {
		atoms := 4 + seed%4
		for _, holds := range []bool{false, true} {
			text := seeded(-1, seed).threshold(atoms, holds)
			model := load(t, text)
			result, err := proof.Check(context.Background(), model, model.Commands[0], proof.Options{Work: 30_000_000})
			switch {
			case err != nil:
				t.Fatalf("%v\n%s", err, text)
			case holds && result.Verdict == finder.Sat, !holds && result.Verdict != finder.Sat:
				t.Errorf("the verdict is %v:\n%s", result.Verdict, text)
			case !holds && (!result.Smallest || !strings.HasPrefix(result.Query.Scope.String(), fmt.Sprint(atoms))):
				t.Errorf("the counterexample is at scope %v, and should be at %d:\n%s", result.Query.Scope, atoms, text)
			}
		}
	}
}
