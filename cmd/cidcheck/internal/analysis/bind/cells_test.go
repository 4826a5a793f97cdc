package bind

import (
	"maps"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cidcheck/cmd/cidcheck/internal/report"
)

const doors = `-- @needs-data
sig Country {}
one sig Switzerland extends Country {}
enum Level { Visitor, Admin, FourEyes }
sig Door {
  country: one Country,
  -- @age
  inspected: one Int,
  -- @shown
  seats: lone Int
}
sig Locked in Door {}
sig User { level: set Level, keys: set Door, boss: lone User }
run {}`

const (
	doorHeader = "Door,country,inspected,seats,Locked\n"
	userHeader = "User,level,boss\n"
)

// readDoors reads sound tables, some of them replaced.
func readDoors(t *testing.T, replaced map[string]string) (*Binding, error) {
	t.Helper()
	files := map[string]string{
		"Aliases.csv": "word,means\nCH,Switzerland\nSchweiz,Switzerland\nDE,Germany\nAdministrator,Admin\n" +
			"zu,yes\nniemand,(empty)\n",
		"Country.csv":   "Country\nSwitzerland\nGermany\n",
		"Door.csv":      doorHeader + "Front,Switzerland,2026-01-31,4,yes\nVault,Germany,2026-01-31,,no\n",
		"User.csv":      userHeader + "ann,Admin,\n",
		"User.keys.csv": "User,Door\nann,Front\n",
	}
	maps.Copy(files, replaced)
	return readFor(t, doors, files)
}

func TestCellsAreReadAsPeopleWriteThem(t *testing.T) {
	b, err := readDoors(t, map[string]string{
		"Country.csv": "Country\nSchweiz\nCH\nGermany\nNO\n",
		"Door.csv": "Doors of the bank,,,,\nAs of,2026-02-01,,,\n" + doorHeader +
			"Front,ch,2026-01-31,,JA\nVault,DE,2026-01-31,,faux\nBack door,SWITZERLAND,2026-01-31,,zu\n",
		"User.csv":      userHeader + "\"Keller, Ann\",\"Administrator; four eyes\",niemand\nCH,,\"KELLER,  ANN\"\n",
		"User.keys.csv": "User,Door\n\"keller, ann\",\"Front, back door\"\nCH,\n",
	})
	require.NoError(t, err)
	assert.Equal(t, []string{"Switzerland", "Germany", "NO"}, b.Data.Sigs["Country"])
	assert.Equal(t, []string{"Front", "Back door"}, b.Data.Sigs["Locked"])
	assert.Equal(t, []string{"Keller, Ann", "CH"}, b.Data.Sigs["User"])
	for field, want := range map[string][][]string{
		"Door.country": {{"Front", "Switzerland"}, {"Vault", "Germany"}, {"Back door", "Switzerland"}},
		"User.level":   {{"Keller, Ann", "Admin"}, {"Keller, Ann", "FourEyes"}},
		"User.boss":    {{"CH", "Keller, Ann"}},
		"User.keys":    {{"Keller, Ann", "Front"}, {"Keller, Ann", "Back door"}},
	} {
		assert.Equal(t, want, b.Data.Fields[field], field)
	}
}

func TestWhatCouldHideABreachIsRefused(t *testing.T) {
	const front = "Front,CH,2026-01-31,,yes\n"
	for _, c := range []struct{ file, text, want string }{
		{"Country", "Country\nGermany\nn/a\n", `Country.csv:3:1: "n/a" says that there is none`},
		{"Country", "Country\nGermany\nNiemand\n", `"Niemand" says that there is none`},
		{"Country", "Country\nGermany\ngermany\n", `Country.csv:3:1: "germany" differs from "Germany" only in case`},
		{"Door", doorHeader + "Front,tbd,2026-01-31,,yes\n", "if there is none, leave the cell empty"},
		{"Door", doorHeader + front + "Front,CH,,,yes\n", `Door.csv:3:10: "Front" has nothing under inspected here`},
		{"Door", doorHeader + front + "Front,CH,2025-01-31,,yes\n", "has both 2026-01-31 and 2025-01-31 as inspected"},
		{"Door", doorHeader + "Front,CH,2026-01-31,99999,yes\n", "expected a whole number of at most 32767"},
		{"Door", "Back,CH,2026-01-31,,no\n" + doorHeader + front, "Door.csv:1:1: this row looks like data"},
		{"User.keys", "bob,Vault\nUser,Door\nann,Front\n", "User.keys.csv:1:1: this row looks like data"},
		{"User.keys", "User,Door\nann,Front\nann,\n", `User.keys.csv:3:5: "ann" has nothing under keys here`},
		{"User.keys", "User,Door,Door 2\nann,Front,Vault\n", `the column "Door 2" is a second one of its kind`},
		{"User.keys", "User,Door\nann,\"Front, Valt\"\n", `"Front, Valt" is not in Door`},
		{"User", userHeader + "ann,,Administrator\nAdmin,,\n", `"Administrator" is not in User`},
		{"Aliases", "word,means\nGermany,\n", "Aliases.csv:2:9: this alias has an empty cell"},
	} {
		_, err := readDoors(t, map[string]string{c.file + ".csv": c.text})
		assert.ErrorContains(t, err, c.want)
	}
}

func TestOneRunShowsEveryMistakeOnce(t *testing.T) {
	_, err := readDoors(t, map[string]string{
		"Door.csv":      doorHeader + "Front,Germny,2026-01-31,,maybe\nVault,Germny,soon,,\n",
		"User.keys.csv": "User,Door\nanne,Front\nann,Valt\n",
	})
	require.Error(t, err)
	for _, mistake := range []string{
		"did you mean Germany?", `found "maybe"`, `"soon" is not a date`, `"Vault" has no answer`, "did you mean ann?",
		"did you mean Vault?",
	} {
		assert.Equal(t, 1, strings.Count(err.Error(), mistake), mistake)
	}
}

// In a model that leaves something to the search, a name that is not listed is an atom of its own.
func TestCaseMattersUnlessAllDataIsNeeded(t *testing.T) {
	const model = "sig Content {} one sig XXXXX extends Content {} sig Node { content: set Content } run {}"
	b, err := readFor(t, model, map[string]string{"Node.csv": "Node,content\nA,xxxxx\na,none\n"})
	require.NoError(t, err)
	assert.Equal(t, [][]string{{"A", "xxxxx"}, {"a", "none"}}, b.Data.Fields["Node.content"])
}

func TestBasis(t *testing.T) {
	b, err := readDoors(t, map[string]string{"User.keys.csv": "User,Door\n"})
	require.NoError(t, err)
	assert.Equal(t, []report.Setting{
		{Name: "Country", Value: "2 rows"}, {Name: "Door", Value: "2 rows"}, {Name: "User", Value: "1 row"},
		{Name: "User.keys", Value: "0 rows"}, {Name: "Front seats", Value: "4"},
	}, b.Basis())
}
