package proof_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"cidcheck/alloy"
	"cidcheck/finder"
	"cidcheck/proof"
)

// eachModel runs a test on the text of each model in testdata.
func eachModel(t *testing.T, test func(t *testing.T, text string)) {
	paths, err := filepath.Glob("testdata/*.als")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no models: %v", err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			test(t, string(text))
		})
	}
}

func check(t *testing.T, model *alloy.Model, command *alloy.Command, options proof.Options) proof.Result {
	t.Helper()
	result, err := proof.Check(t.Context(), model, command, options)
	if err != nil {
		t.Fatalf("%s: %v", command.Name, err)
	}
	return result
}

func TestModelsAreProvedOrDisproved(t *testing.T) {
	eachModel(t, func(t *testing.T, text string) {
		model := load(t, text)
		for _, command := range model.Commands {
			result := check(t, model, command, proof.Options{Certify: true})
			if command.Expect == 1 {
				if result.Verdict != finder.Sat || !result.Smallest ||
					result.Query.Scope.Overall != command.Scope.Overall {
					t.Errorf("%s: %+v, but it first fails at scope %v", command.Name, result, command.Scope)
				}
				continue
			}
			if result.Verdict != finder.Unsat || result.Facts != finder.Sat || !result.Proof.Certified {
				t.Errorf("%s is not proved: %+v, %+v", command.Name, result, result.Obstacle)
				continue
			}

			if result.Proof.NoLoop {
				load(t, withReasons(text, result.Proof))
			} else if len(result.Proof.Invariant) > 0 {
				pasted := load(t, withInvariant(text, result.Proof))
				if failsAt(t, pasted, pasted.Commands[0], "3 but 6 steps") {
					t.Errorf("%s: the invariant does not hold: %q", command.Name, result.Proof.Invariant)
				}
			}
			confirm(t, command.Name, result.Proof)
		}
	})
}

// solvers are the commands that the manual gives for confirming a proof, with a limit on their work.
var solvers = [][]string{
	{"z3", "-T:60", "-in"},
	{"cvc5", "--tlimit=60000", "--lang=smt2"},
}

// confirm hands a proof's obligations to each solver that is installed, all in one process.
func confirm(t *testing.T, name string, p *proof.Proof) {
	t.Helper()
	var scripts strings.Builder
	obligations := p.Obligations()
	for _, obligation := range obligations {
		scripts.WriteString(strings.Replace(obligation.SMTLIB, "\n(exit)\n", "\n(reset)\n", 1))
	}

	for _, solver := range solvers {
		if _, err := exec.LookPath(solver[0]); err != nil {
			t.Logf("%s is not installed", solver[0])
			continue
		}
		cmd := exec.CommandContext(t.Context(), solver[0], solver[1:]...)
		cmd.Stdin = strings.NewReader(scripts.String())
		if out, err := cmd.CombinedOutput(); string(out) != strings.Repeat("unsat\n", len(obligations)) {
			t.Errorf("%s on %s: %s (%v)", solver[0], name, out, err)
		}
	}
}

func TestAProofNeedsEachGuard(t *testing.T) {
	eachModel(t, func(t *testing.T, text string) {
		lines := strings.Split(text, "\n")
		for i, line := range lines {
			if !strings.HasSuffix(line, "-- guard") {
				continue
			}
			model := load(t, strings.Join(slices.Delete(slices.Clone(lines), i, i+1), "\n"))
			// The proof is sought by itself too, as in a race a counterexample could hide a wrong one.
			p, err := proof.Prove(t.Context(), model, model.Commands[0], proof.Options{Work: 1_000_000})
			if p != nil || err != nil {
				t.Errorf("without line %d, there is still a proof: %v, %v", i+1, p, err)
			}
			if result := check(t, model, model.Commands[0], proof.Options{}); result.Verdict != finder.Sat {
				t.Errorf("without line %d, the verdict is %v", i+1, result.Verdict)
			}
		}
	})
}
