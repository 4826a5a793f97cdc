package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cidcheck/cmd/cidcheck/internal/analysis/answer"
	"cidcheck/cmd/cidcheck/internal/command/starter"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/models/finma/bank"
)

// sampleBank is the folder that "init finma-2023" wrote.
type sampleBank string

func newSampleBank(t testing.TB) sampleBank {
	t.Helper()
	dir := t.TempDir()
	_, err := starter.Init("finma-2023", dir)
	require.NoError(t, err)
	return sampleBank(dir)
}

func (b sampleBank) path(table string) string { return filepath.Join(string(b), "data", table+".csv") }

// cellEdit replaces some text of a table, wherever it stands.
type cellEdit struct{ table, old, replacement string }

func (b sampleBank) edit(t *testing.T, e cellEdit) {
	t.Helper()
	text, err := os.ReadFile(b.path(e.table))
	require.NoError(t, err)
	require.Contains(t, string(text), e.old)
	edited := strings.ReplaceAll(string(text), e.old, e.replacement)
	require.NoError(t, os.WriteFile(b.path(e.table), []byte(edited), 0o666))
}

func (b sampleBank) check(t testing.TB) *answer.Report {
	t.Helper()
	dir := string(b)
	output := filepath.Join(dir, "report.json")
	execute([]string{
		"check", dir, "--data", filepath.Join(dir, "data"), "--date", bank.SampleDay,
		"--format", "json", "--output", output,
	})

	text, err := os.ReadFile(output)
	require.NoError(t, err)
	var answers answer.Report
	require.NoError(t, json.Unmarshal(text, &answers))
	require.Empty(t, answers.Messages)
	return &answers
}

// breaches lists each breach as its margin, its check and its rows.
func breaches(t *testing.T, answers *answer.Report) []string {
	t.Helper()
	list := &answers.Checklists[0]
	found := []string{}
	for _, clause := range list.Clauses {
		before := len(found)
		for _, result := range answers.Results {
			if !list.Cites(&result.Item, &clause) {
				continue
			}
			assert.Empty(t, result.Notes)
			for _, line := range result.Conclusion {
				rows := strings.Join(append([]string{line.Location.String()}, line.Details...), " ")
				rows = strings.ReplaceAll(rows, filepath.Dir(line.Location.File)+string(filepath.Separator), "")
				found = append(found, fmt.Sprintf("%s %s %s", clause.Name, result.Name, rows))
			}
		}
		assert.Equal(t, len(found)-before, clause.Breaches, clause.Name)
		assert.Equal(t, len(found) > before, clause.Standing == report.Breached, clause.Name)
	}
	return found
}

// plantedBreaches are those of the sample tables, each with the edit that mends it.
var plantedBreaches = []struct {
	breach string
	mend   cellEdit
}{
	{"margin 51 EnvironmentsAreSeparate System.csv:10 see System.csv:11",
		cellEdit{"System", "Campaign tool,Singapore,Test,,,,no,no,no\n", ""}},
	{"margin 53 InventoryListsCriticalData System.csv:5 see System.holds.csv:6",
		cellEdit{"System", "Log,no,yes", "Log,yes,yes"}},
	{"margin 54 InventoryIsRechecked System.csv:6 see Review.csv:2",
		cellEdit{"Review", "2025-09-15", "2025-11-30"}},
	{"margin 72 ProtectionUnitExists Unit.csv:1",
		cellEdit{"Unit", "Security,no", "Security,yes"}},
	{"margin 73 CriticalDataIsOwned DataSet.csv:4",
		cellEdit{"DataSet", "High,,no", "High,Treasury,no"}},
	{"margin 74 NoCopyOutlivesItsData System.csv:6 see System.holds.csv:8",
		cellEdit{"System.holds", "Archive,Closed card accounts", "Archive,Payment orders"}},
	{"margin 76 NeedToKnowInTest User.csv:6 see System.holds.csv:4, User.rights.csv:8",
		cellEdit{"Task.needs", "Task,DataSet\n", "Task,DataSet\nTest releases,Client master\n"}},
	{"margin 77 CriticalSystemsAreMonitored System.csv:4 see System.holds.csv:5",
		cellEdit{"System", "FourEyes,yes,no", "FourEyes,yes,yes"}},
	{"margin 78 NeedToKnow User.csv:4 see System.holds.csv:9, User.rights.csv:6",
		cellEdit{"User.rights", "chiara,CRM", "chiara,Campaign tool"}},
	{"margin 79 StorageAbroadIsMitigated System.csv:8 see System.holds.csv:11",
		cellEdit{"System", "Germany,Production,,", "Germany,Production,,Pseudonymisation"}},
	{"margin 80 PrivilegedUsersAreListed User.csv:5 see User.rights.csv:7",
		cellEdit{"User", "Operate systems,no", "Operate systems,yes"}},
	{"margin 81 IncidentsAreReported Incident.csv:4",
		cellEdit{"Incident", "yes,no", "yes,yes"}},
	{"margin 82 ProvidersAreVetted User.csv:8 see User.rights.csv:10",
		cellEdit{"Provider", "Support,no", "Support,yes"}},
}

func mendedBank(t *testing.T) sampleBank {
	t.Helper()
	b := newSampleBank(t)
	for _, planted := range plantedBreaches {
		b.edit(t, planted.mend)
	}
	return b
}

func TestSampleBankBreachesEachMarginOnce(t *testing.T) {
	var want []string
	for _, planted := range plantedBreaches {
		want = append(want, planted.breach)
	}
	assert.Equal(t, want, breaches(t, newSampleBank(t).check(t)))

	standings := map[report.Standing][]string{}
	for _, clause := range mendedBank(t).check(t).Checklists[0].Clauses {
		standings[clause.Standing] = append(standings[clause.Standing], clause.Name)
	}
	assert.Len(t, standings[report.Met], len(plantedBreaches))
	assert.Equal(t, []string{"margin 7", "margin 71", "margin 75"}, standings[report.NotCheckable])
}

// The sample has one breach of each margin. These are all the other ways to breach one.
func TestEveryOtherBreachOfTheBankIsFound(t *testing.T) {
	for want, edit := range map[string]cellEdit{
		"margin 51 RightsFollowEnvironments User.csv:7 see System.csv:9, User.rights.csv:9": {
			"Task", "rights,Production", "rights,Test"},
		"margin 54 InventoryIsRechecked System.csv:6 see Review.csv:2": {"Review", "2025-11-30", "2025-11-29"},
		"margin 54 InventoryIsRechecked System.csv:6":                  {"Review", "2025-11-30", "2026-12-01"},
		"margin 53 CriticalDataIsLocated DataSet.csv:4": {
			"System.holds", "desk,Liquidity positions", "desk,Staff directory"},
		"margin 76 NeedToKnowInTest User.csv:2 see System.holds.csv:4, User.rights.csv:2": {
			"User.rights", "anna,Core banking,", "anna,Core banking test,"},
		"margin 78 NeedToKnow User.csv:6 see System.holds.csv:9, User.rights.csv:3": {
			"User.rights", "anna,CRM", "elin,CRM"},
		"margin 80 GrantersAreListed User.csv:7 see User.rights.csv:9": {"User", "rights,yes", "rights,no"},
		"margin 80 GrantersAreOverseen User.csv:7 see User.rights.csv:9": {
			"System", "FourEyes,yes,yes,yes", ",yes,yes,yes"},
		"margin 73 CriticalDataIsNamed DataSet.csv:1":      {"DataSet", ",yes,", ",no,"},
		"margin 73 CriticalDataIsGraded DataSet.csv:4":     {"DataSet", "High", ""},
		"margin 78 AuthorisationSystemExists System.csv:1": {"System", ",yes,yes,yes", ",yes,yes,no"},
		"margin 78 AuthorisationSystemIsGuarded User.csv:7 see User.rights.csv:9": {
			"Task", "Production,yes", "Production,no"},
		"margin 78 RightsAreReviewed User.csv:7": {"Review", ",farid,", ",anna,"},
		"margin 78 RightsAreReviewed User.csv:2 see Review.csv:10": {
			"Review", "IAM-2026,2026-11-02,,anna", "IAM-2024,2024-11-02,,anna"},
		"margin 79 AccessAbroadIsMitigated User.csv:8 see User.rights.csv:10": {"User", "Virtual desktop", ""},
		"margin 80 PrivilegedUsersAreListed User.csv:3 see User.rights.csv:4": {"User", "payments,yes", "payments,no"},
		"margin 80 PrivilegedActsAreOverseen User.csv:3 see User.rights.csv:4": {
			"System", "FourEyes,yes,yes,no", ",yes,yes,no"},
		"margin 82 ProvidersAreVetted System.csv:7": {"Provider", "Cloud,yes", "Cloud,no"},
		"margin 82 ProvidersAreReviewed Provider.csv:4": {
			"Review", ",Deccan Support", ",Alpine Hosting"},
		"margin 82 ProvidersAreReviewed Provider.csv:3 see Review.csv:18": {"Review", "2026-06-30", "2024-06-30"},
	} {
		b := mendedBank(t)
		b.edit(t, secondTasks[0])
		b.edit(t, secondTasks[1])
		b.edit(t, edit)
		assert.Equal(t, []string{want}, breaches(t, b.check(t)))
	}
}

// secondTasks lets anna work in test and elin in production, on other data than in their first tasks.
var secondTasks = []cellEdit{
	{"Task", "Keep backups", "Try layouts,Test,no\nKeep backups"},
	{"User", "hanna", "anna,Switzerland,,,Try layouts,no\nelin,Switzerland,,,Manage liquidity,no\nhanna"},
}

// A table that is empty or cut short shows no breach, and must not make a margin look met.
func TestAGapInTheTablesMeetsNoMargin(t *testing.T) {
	const dataMargins = "54 74 76 77 78 79 80 82"
	for _, c := range []struct {
		edit      cellEdit
		undecided string
	}{
		{cellEdit{"DataSet", ",yes,", ",no,"}, "53 " + dataMargins},
		{cellEdit{"System.holds", "Recovery site,Payment orders\n", ""}, "53 " + dataMargins},
		{cellEdit{"System.holds", "desk,Liquidity positions", "desk,Staff directory"}, dataMargins},
		{cellEdit{"User.rights", "hanna,Archive,Admin\n", ""}, "51 76 78 79 80 82"},
		{cellEdit{"User.rights", "farid,Identity manager,Admin\n", ""}, "51 76 78 79 80 82"},
	} {
		b := mendedBank(t)
		b.edit(t, c.edit)
		var undecided []string
		for _, clause := range b.check(t).Checklists[0].Clauses {
			if clause.Standing == report.Unsettled {
				assert.Len(t, clause.Gaps, 1)
				undecided = append(undecided, strings.TrimPrefix(clause.Name, "margin "))
			}
		}
		assert.Equal(t, c.undecided, strings.Join(undecided, " "), c.edit.old)
	}
}

// BenchmarkLargeBank checks the sample tables with 5,000 more systems and 50,000 more users, who breach nothing.
func BenchmarkLargeBank(b *testing.B) {
	large := newSampleBank(b)
	for table, rows := range largeBankRows(5_000, 50_000) {
		sample, err := os.ReadFile(large.path(table))
		require.NoError(b, err)
		require.NoError(b, os.WriteFile(large.path(table), append(sample, rows...), 0o666))
	}

	for b.Loop() {
		found := 0
		for _, clause := range large.check(b).Checklists[0].Clauses {
			found += clause.Breaches
		}
		require.Equal(b, len(plantedBreaches), found)
	}
}

// largeBankRows makes departments of ten systems. Each has a task and two critical data sets, which all its systems
// hold. A user has rights to three systems of one department, and every system and user has a review.
func largeBankRows(systems, users int) map[string][]byte {
	rows := map[string][]byte{}
	add := func(table, format string, args ...any) { rows[table] = fmt.Appendf(rows[table], format+"\n", args...) }
	const perDepartment = 10
	departments := systems / perDepartment

	for d := range departments {
		add("Task", "task%d,Production,no", d)
		for set := 2 * d; set < 2*d+2; set++ {
			add("DataSet", "data%d,yes,High,Retail,no", set)
			add("Task.needs", "task%d,data%d", d, set)
		}
	}
	for s := range systems {
		place := "Switzerland,Production,,"
		if s%perDepartment == 0 {
			place = "Ireland,Production,Shamrock Cloud,Pseudonymisation"
		}
		add("System", "system%d,%s,Log,yes,yes,no", s, place)
		add("System.holds", "system%d,data%d", s, s/perDepartment*2)
		add("System.holds", "system%d,data%d", s, s/perDepartment*2+1)
		add("Review", "inventory%d,2026-%02d-15,system%d,,", s%9, s%9+1, s)
	}
	for u := range users {
		department, level, listed := u%departments, "Standard", "no"
		if u%49 == 0 {
			level, listed = "Admin", "yes"
		}
		place := "Switzerland,,"
		if u%7 == 0 {
			place = "India,Alpine Hosting,Virtual desktop"
		}
		add("User", "user%d,%s,task%d,%s", u, place, department, listed)
		for right := range 3 {
			system := department*perDepartment + (u/departments+right)%perDepartment
			add("User.rights", "user%d,system%d,%s", u, system, level)
		}
		add("Review", "rights%d,2026-%02d-01,,user%d,", department, department%9+1, u)
	}
	return rows
}
