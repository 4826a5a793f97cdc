package bind

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
)

// workbook takes a title and then lines of cells between commas for each sheet. A title in brackets hides its sheet.
func workbook(t *testing.T, sheets ...string) string {
	t.Helper()
	book := excelize.NewFile()
	for sheet := range slices.Chunk(sheets, 2) {
		title := strings.Trim(sheet[0], "[]")
		_, err := book.NewSheet(title)
		require.NoError(t, err)
		require.NoError(t, book.SetSheetVisible(title, title == sheet[0]))
		for i, line := range strings.Split(sheet[1], "\n") {
			cell, _ := excelize.CoordinatesToCellName(1, i+1)
			cells := strings.Split(line, ",")
			require.NoError(t, book.SetSheetRow(title, cell, &cells))
		}
	}

	data, err := book.WriteToBuffer()
	require.NoError(t, err)
	return data.String()
}

const incidents = `-- @needs-data
sig Incident {}
sig Serious in Incident {}
run {}`

func TestOneWorkbookHoldsSeveralTables(t *testing.T) {
	b, err := read(t, map[string]string{"bank 2026.xlsx": workbook(t,
		"Deckblatt", "Bank AG",
		"Benutzer", "Login,Extern\nann,ja\nbob,nein",
		"[Role]", "Role\nClerk",
		"[Old]", "User\nzoe",
		"User.roles", "Login,Role\nann,Clerk",
		"Aliases", "word,means\nDeckblatt,(not read)\nBenutzer,User\nLogin,User\nExtern,External",
	)})
	require.NoError(t, err)
	assert.Equal(t, map[string][]string{"User": {"ann", "bob"}, "External": {"ann"}, "Role": {"Clerk"}}, b.Data.Sigs)
	assert.Equal(t, map[string][][]string{"User.roles": {{"ann", "Clerk"}}}, b.Data.Fields)
	assert.Len(t, b.Inputs, 1)
}

func TestSheetsOfOneTableAreJoined(t *testing.T) {
	b, err := readFor(t, incidents, map[string]string{
		"Aliases.csv":   "word,means\n2025,Incident\n2026,Incident\nVorfall,Incident\n",
		"Incident.xlsx": workbook(t, "2025", "Incident,Serious\nA,no", "2026", "Serious,Vorfall\nyes,B"),
	})
	require.NoError(t, err)
	assert.Equal(t, map[string][]string{"Incident": {"A", "B"}, "Serious": {"B"}}, b.Data.Sigs)
	at := b.origins["Serious"].rows[0]
	assert.True(t, strings.HasSuffix(at.part.name, "Incident.xlsx#2026"), at.part.name)
	assert.Equal(t, 2, at.Line)
}

func TestNoSheetIsPassedOver(t *testing.T) {
	const list = "Incident,Serious\nA,no"
	for want, files := range map[string]map[string]string{
		`Incident.xlsx#More:1:1: the model has no signature or field named "More"`: {
			"Incident.xlsx": workbook(t, "Incident", list, "More", "Vorfall,Serious\nB,yes")},
		`bank.xlsx#Incidnet:1:1: the model has no`: {"bank.xlsx": workbook(t, "Incident", list, "Incidnet", list)},
		`bank.xlsx:1:1: the model has no`:          {"bank.xlsx": workbook(t, "List", list)},
		"Incident is already given by":             {"Incident.csv": list, "bank.xlsx": workbook(t, "Incident", list)},
		`and this sheet has a column "Serious"`: {
			"Aliases.csv": "word,means\nMore,Incident\n",
			"bank.xlsx":   workbook(t, "Incident", list, "More", "Incident\nB")},
	} {
		_, err := readFor(t, incidents, files)
		assert.ErrorContains(t, err, want)
	}

	b, err := readFor(t, incidents, map[string]string{
		"Aliases.csv":   "word,means\nKey,(not read)\nnotes,(not read)\n",
		"notes.csv":     "a,b\n",
		"Incident.xlsx": workbook(t, "Key", "Incident,Serious\nthe reference,yes or no", "List", list),
	})
	require.NoError(t, err)
	assert.Equal(t, []string{"A"}, b.Data.Sigs["Incident"])
}

func TestAModelKeepsTheNameAliases(t *testing.T) {
	b, err := readFor(t, "sig Aliases {} run {}", map[string]string{"Aliases.csv": "Aliases\nA\n"})
	require.NoError(t, err)
	assert.Equal(t, []string{"A"}, b.Data.Sigs["Aliases"])
}

func TestOtherSheetsAreFreeUnlessAllDataIsNeeded(t *testing.T) {
	b, err := read(t, map[string]string{"Role.xlsx": workbook(t, "List", "Role\nClerk", "Aliases", "old,new\nA,B")})
	require.NoError(t, err)
	assert.Equal(t, []string{"Clerk"}, b.Data.Sigs["Role"])
}
