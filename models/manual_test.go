package models_test

import (
	"fmt"
	"os"
	"path"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cidcheck/proof"
	"cidcheck/relational"
)

// section gives the text under a heading of a page of the manual.
func section(t *testing.T, page, heading string) string {
	t.Helper()
	text, err := os.ReadFile("../docs/" + page + ".md")
	require.NoError(t, err)
	_, below, found := strings.Cut(string(text), "# "+heading+"\n")
	require.True(t, found, "%s has no section %q", page, heading)
	body, _, _ := strings.Cut(below, "\n#")
	return body + "\n"
}

// TestManualListsTheChecksThatNeedAWholeTrace works out which invariants no single step is enough to keep.
func TestManualListsTheChecksThatNeedAWholeTrace(t *testing.T) {
	t.Parallel()
	var roots []string
	checks := map[string][]string{}
	for _, q := range questions(t) {
		_, conclusion := q.claim()
		isRequirement := q.holds() && q.Name != "ChangesAreDeliberate"
		if !isRequirement || bare(conclusion.Node).Op() != relational.OpAlways || q.isInductive(t) {
			continue
		}
		if checks[q.root] == nil {
			roots = append(roots, q.root)
		}
		checks[q.root] = append(checks[q.root], "`"+q.Name+"`")
	}

	tables := map[string]string{}
	for _, root := range roots {
		tables[path.Dir(root)] += fmt.Sprintf("| `%s` | %s |\n", path.Base(root), strings.Join(checks[root], ", "))
	}
	for _, page := range []string{"finma", "governance"} {
		if !strings.Contains(section(t, page, "What a check rests on"), "| --- | --- |\n"+tables[page]+"\n") {
			t.Errorf("docs/%s.md should have the rows\n%s", page, tables[page])
		}
	}
}

// isInductive reports whether no step breaks "always P" from a state where P holds, reachable or not.
func (q *question) isInductive(t *testing.T) bool {
	t.Helper()
	premise, conclusion := q.claim()
	invariant := relational.Formula{Node: bare(conclusion.Node).Args()[0]}

	step := q.fromAnyState()
	step.Steps.Max++ // The invariant may itself speak of the next state.
	step.Goal = relational.And(premise, invariant, invariant.After().Not())
	return !satisfiable(t, step)
}

func TestEveryCheckIsProvedAtAnyScope(t *testing.T) {
	t.Parallel()
	for _, q := range questions(t) {
		if !q.holds() {
			continue
		}
		t.Run(q.String(), func(t *testing.T) {
			t.Parallel()
			found, err := proof.Prove(t.Context(), q.model, q.Command, proof.Options{})
			require.NoError(t, err)
			assert.NotNil(t, found, "there is no proof")
		})
	}
}

func TestManualListsTheDeparturesFromTheZ(t *testing.T) {
	departures := section(t, "finma", "Departures from the Z")
	for _, subject := range []string{
		"caps", "roles", "guard", "flaw 6", "`AssignDataOwner`", "`ClassifyDataCategory`", "country", "`InitDomain`",
		"`ClearDataIsNotShownAbroad_AsInZ`",
	} {
		assert.Contains(t, departures, subject)
	}
}
