package table

import (
	"archive/zip"
	"bytes"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
)

func workbook(t testing.TB, fill func(book *excelize.File)) []byte {
	t.Helper()
	book := excelize.NewFile()
	require.NoError(t, book.SetCellStr("Sheet1", "A1", "Notes"))
	_, err := book.NewSheet("Export")
	require.NoError(t, err)
	for at, row := range map[string][]any{
		"A1": {"Roles in March"}, "B3": {"User", "Role"}, "B4": {"Zoë", "Clerk"}, "B6": {7, "Head Clerk"},
	} {
		require.NoError(t, book.SetSheetRow("Export", at, &row))
	}
	format := "000"
	style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &format})
	require.NoError(t, err)
	require.NoError(t, book.SetCellStyle("Export", "B6", "B6", style))
	if fill != nil {
		fill(book)
	}
	data, err := book.WriteToBuffer()
	require.NoError(t, err)
	return data.Bytes()
}

func TestWorkbook(t *testing.T) {
	assert.Equal(t, cleanRows, cells(t, workbook(t, nil)))
	rows := cells(t, workbook(t, func(book *excelize.File) {
		require.NoError(t, book.SetSheetRow("Export", "B7", &[]any{123456789012345, "A"}))
		require.NoError(t, book.SetCellStr("Export", "C8", "B"))
		require.NoError(t, book.MergeCell("Export", "B7", "B8"))
	}))
	assert.Equal(t, [][]string{{"123456789012345", "A"}, {"123456789012345", "B"}}, rows[2:])
}

func TestCellsBeyondTheLastHeaderAreSampled(t *testing.T) {
	data := workbook(t, func(book *excelize.File) { require.NoError(t, book.SetCellStr("Export", "E4", "Approver")) })
	table, err := parse("t.xlsx", "", data, userRole)
	require.NoError(t, err)
	assert.Contains(t, table.Unread, Unread{Samples: []string{"Approver"}, position: 4})
}

func TestAFormulaWithoutItsValueIsNoEmptyCell(t *testing.T) {
	formulaAt := func(cell string) []byte {
		return workbook(t, func(book *excelize.File) { require.NoError(t, book.SetCellFormula("Export", cell, "C4")) })
	}
	_, err := parse("t.xlsx", "", formulaAt("C7"), userRole)
	assert.ErrorContains(t, err, "this formula was saved without its value (cell C7")
	assert.Equal(t, cleanRows, cells(t, formulaAt("E4")), "in a column that is not read")
}

func TestChoosingASheet(t *testing.T) {
	path := filepath.Join(t.TempDir(), "book.xlsx")
	require.NoError(t, os.WriteFile(path, workbook(t, func(book *excelize.File) {
		require.NoError(t, book.SetSheetRow("Sheet1", "A2", &[]string{"user", "role"}))
	}), 0o600))
	_, err := Read(path, userRole...)
	assert.ErrorContains(t, err, "both have the columns")
	_, err = Read(path+"#Exprot", userRole...)
	assert.ErrorContains(t, err, "did you mean Export?")
	table, err := Read(path+"#Export", userRole...)
	require.NoError(t, err)
	err = table.Errorf(table.Rows[1].Line, 1, "bad")
	assert.ErrorContains(t, err, `book.xlsx:6:3: bad (cell C6 of the sheet "Export")`)
}

func TestNamingASheet(t *testing.T) {
	t.Chdir(t.TempDir())
	data := workbook(t, func(book *excelize.File) { require.NoError(t, book.SetSheetName("Export", "Q#1")) })
	for _, name := range []string{"a.xlsm", "b.XLTX", "c#2.xlsx", "export"} {
		require.NoError(t, os.WriteFile(name, data, 0o600))
		table, err := Read(name+"#Q#1", userRole...)
		require.NoError(t, err)
		assert.Equal(t, name, table.File)
		assert.Equal(t, name != "export", IsTable(name))
	}

	require.NoError(t, os.WriteFile("t.csv", []byte(clean), 0o600))
	_, err := Read("t.csv#Staff", userRole...)
	assert.ErrorContains(t, err, `it has no sheet "Staff"`)
}

func TestAHiddenSheetIsReadOnlyByName(t *testing.T) {
	for _, veryHidden := range []bool{false, true} {
		hiding := func(title string, visibleHeader ...string) []byte {
			return workbook(t, func(book *excelize.File) {
				require.NoError(t, book.SetSheetRow("Sheet1", "A2", &visibleHeader))
				if title == "Sheet1" {
					book.SetActiveSheet(1) // the active sheet cannot be hidden
				}
				require.NoError(t, book.SetSheetVisible(title, false, veryHidden))
			})
		}
		assert.Equal(t, cleanRows, cells(t, hiding("Sheet1", "Departments")))

		_, err := parse("t.xlsx", "", hiding("Export", "who", "what"), userRole)
		assert.ErrorContains(t, err, `only the hidden sheet "Export" has the columns`)
		_, err = parse("t.xlsx", "", hiding("Export", "user", "role"), userRole)
		assert.ErrorContains(t, err, `"Export" is hidden; name the one to read: t.xlsx#Sheet1`)
		table, err := parse("t.xlsx", "Export", hiding("Export"), userRole)
		require.NoError(t, err)
		assert.Len(t, table.Rows, 2)
	}
}

// edited rewrites every part of a workbook.
func edited(t *testing.T, data []byte, edit func(content string) string) []byte {
	t.Helper()
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	require.NoError(t, err)
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, part := range archive.File {
		content, err := fs.ReadFile(archive, part.Name)
		require.NoError(t, err)
		to, err := w.Create(part.Name)
		require.NoError(t, err)
		_, err = io.WriteString(to, edit(string(content)))
		require.NoError(t, err)
	}
	require.NoError(t, w.Close())
	return out.Bytes()
}

func TestFlawedCellsAreRefusedOnlyWhereTheyAreRead(t *testing.T) {
	const (
		end    = "</sheetData>"
		stale  = `<sheetCalcPr fullCalcOnLoad="true"/>`
		ann    = `<row r="7"><c r="B7" t="str"><v>ann</v></c><c t="str"><v>A</v></c></row>`
		filled = `<c r="A8"><f t="array" ref="A8:B8">X</f><v>0</v></c><c><v>0</v></c>`
	)
	withRow := func(row, after string) []byte {
		return edited(t, workbook(t, nil), func(content string) string {
			if !strings.Contains(content, `<row r="6"`) {
				return content
			}
			return strings.Replace(content, end, ann+`<row r="8">`+row+"</row>"+end+after, 1)
		})
	}
	merge := func(cells string) string { return `<mergeCells><mergeCell ref="` + cells + `"/></mergeCells>` }

	for _, c := range []struct{ row, after, want string }{
		{`<c r="B8" t="e"><v>kaputt</v></c>`, "", `"kaputt" is a spreadsheet error, not a name (cell B8`},
		{`<c r="B8"><v>1234567890123456</v></c>`, "", "has rounded (cell B8"},
		{`<c r="B8"><f>B7</f><v>0</v></c>`, stale, "without its value (cell B8"},
		{`<c r="C8" t="str"><f>C7</f><v></v></c>`, stale, "without its value (cell C8"},
		{filled, stale, "without its value (cell B8"},
		{`<c r="B8" t="str"><v>bob</v></c>`, merge("B7:B8"), `"bob" is stored out of sight`},
		{`<c r="B8" t="str"><v>bob</v></c><c t="str"><v>B</v></c>`, merge("B8:C8"), "merged cell (cell C8"},
	} {
		_, err := parse("t.xlsx", "", withRow(c.row, c.after), userRole)
		assert.ErrorContains(t, err, c.want)
	}

	aside := `<c r="D8" t="e"><v>#REF!</v></c><c><f>A1</f><v>0</v></c><c><v>1e20</v></c>`
	assert.Len(t, cells(t, withRow(aside, stale)), 3)
	repeated := `<c r="B8" t="str"><v>ann</v></c><c t="str"><v>B</v></c>`
	assert.Equal(t, []string{"ann", "B"}, cells(t, withRow(repeated, merge("B7:B8")))[3])
	assert.Equal(t, []string{"0", ""}, cells(t, withRow(filled, ""))[3], "a computed zero is a value")
}

func TestAWorkbookThatAsksForCalculationHasNoValues(t *testing.T) {
	data := workbook(t, func(book *excelize.File) {
		require.NoError(t, book.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: new(true)}))
	})
	assert.Equal(t, cleanRows, cells(t, data))
	data = edited(t, data, strings.NewReplacer("<v>7</v>", "<f>B4</f><v>0</v>").Replace)
	_, err := parse("t.xlsx", "", data, userRole)
	assert.ErrorContains(t, err, "without its value (cell B6")
}

func TestConditionalFormattingMattersOnlyWhereItChangesANumber(t *testing.T) {
	under := func(cells string, style excelize.Style) []byte {
		return workbook(t, func(book *excelize.File) {
			id, err := book.NewConditionalStyle(&style)
			require.NoError(t, err)
			rules := []excelize.ConditionalFormatOptions{{Type: "cell", Criteria: "<", Value: "100", Format: &id}}
			require.NoError(t, book.SetConditionalFormat("Export", cells, rules))
		})
	}
	padded := excelize.Style{CustomNumFmt: new("00000")}
	_, err := parse("t.xlsx", "", under("B1:B9", padded), userRole)
	assert.ErrorContains(t, err, `"00000" is a number format that cidcheck cannot follow for this value (cell B6`)
	assert.Equal(t, cleanRows, cells(t, under("C1:C9", padded)))
	assert.Equal(t, cleanRows, cells(t, under("B6", excelize.Style{CustomNumFmt: new("[Red]000")})))

	// General differs from a format that pads, and agrees with it where it adds no zero.
	general := under("B6", excelize.Style{CustomNumFmt: new("General")})
	_, err = parse("t.xlsx", "", general, userRole)
	assert.ErrorContains(t, err, `"General" is a number format`)
	_, err = parse("t.xlsx", "", edited(t, general, strings.NewReplacer("<v>7</v>", "<v>700</v>").Replace), userRole)
	assert.NoError(t, err)
	assert.Equal(t, cleanRows, cells(t, under("B1:B9", excelize.Style{Font: &excelize.Font{Bold: true}})))
}

func TestAMacroModuleIsNoSheet(t *testing.T) {
	withSheet := func(attributes string) []byte {
		sheet := `<sheet name="Module1" sheetId="9" ` + attributes + "/></sheets>"
		return edited(t, workbook(t, nil), strings.NewReplacer("</sheets>", sheet).Replace)
	}
	assert.Equal(t, cleanRows, cells(t, withSheet(`state="veryHidden" r:id=""`)))
	_, err := parse("t.xlsx", "", withSheet(`r:id="lost"`), userRole)
	assert.ErrorContains(t, err, "has no content of its own")
}

func TestASheetCutShortIsRefused(t *testing.T) {
	data := edited(t, workbook(t, nil), func(content string) string {
		before, _, _ := strings.Cut(content, `<row r="6"`)
		return before
	})
	_, err := parse("t.xlsx", "", data, userRole)
	assert.ErrorContains(t, err, "cannot read the workbook")
}
