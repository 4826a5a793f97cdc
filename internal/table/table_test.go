package table

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"cidcheck/internal/source"
)

var userRole = []Column{{Names: []string{"user", "user id"}}, {Names: []string{"role"}}}

const clean = "user,role\nZoë,Clerk\n007,Head Clerk\n"

var cleanRows = [][]string{{"Zoë", "Clerk"}, {"007", "Head Clerk"}}

func cells(t *testing.T, data []byte) [][]string {
	t.Helper()
	table, err := parse("t.csv", "", data, userRole)
	require.NoError(t, err)
	var rows [][]string
	for _, row := range table.Rows {
		rows = append(rows, row.Cells)
	}
	return rows
}

func TestTextAsPeopleSaveIt(t *testing.T) {
	encoder := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder()
	utf16, err := encoder.String(strings.ReplaceAll(clean, ",", "\t"))
	require.NoError(t, err)
	windows, err := charmap.Windows1252.NewEncoder().String(clean)
	require.NoError(t, err)
	for name, text := range map[string]string{
		"clean":           clean,
		"byte-order mark": "\uFEFF" + clean,
		"UTF-16":          utf16,
		"Windows-1252":    windows,
		"CRLF":            strings.ReplaceAll(clean, "\n", "\r\n"),
		"semicolons":      strings.ReplaceAll(clean, ",", ";"),
		"sep line":        "sep=:\n" + strings.ReplaceAll(clean, ",", ":"),
		"spaces":          strings.ReplaceAll(clean, ",", " , "),
		"title":           "Roles, by \"user\"; March\n\n" + clean,
		"wide title":      "Exported by,Zoë\nTitle,Roles\n" + clean,
		"title of a name": "Role:,Clerk\n" + clean,
		"empty rows":      "user,role\n\n  \nZoë,Clerk\n,\n007,Head Clerk\n,,,\n",
		"other columns":   "Note;ROLE ;User_ID\n\"a;\nb\";Clerk;Zoe\u0308\n5\" disk, old;Head\u00a0Clerk;=\"007\"\n",
		"joined exports":  "user,role\nZoë,Clerk\n\uFEFFuser,role\n007,Head Clerk",
		"best header":     "user id,user,role\n1,Zoë,Clerk\n2,007,Head Clerk\n",
	} {
		t.Run(name, func(t *testing.T) { assert.Equal(t, cleanRows, cells(t, []byte(text))) })
	}
}

func TestNamesInWindows1252AreNotTakenForAnotherCodePage(t *testing.T) {
	mixed := "user,role,note\n\xde\xfa\xf0ur,Prüfer,\xc8\xe2\xe0\xed\nИван,Pr\xfcfer,\n"
	assert.Equal(t, [][]string{{"Þúður", "Prüfer"}, {"Иван", "Prüfer"}}, cells(t, []byte(mixed)))
	assert.Equal(t, [][]string{{"Èâàí", "Clerk"}}, cells(t, []byte("user,role\nÈâàí,Clerk\n")), "UTF-8 leaves no doubt")
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"":                                      "t.csv:1:1: the table is empty",
		"user,rol\na,b\n":                       "t.csv:1:6: no column is headed \"role\"",
		"a,b\nc,d\n":                            "with the columns: user, role",
		"user,role,Role\na,b,c\n":               "t.csv:1:11: two columns",
		"user,role\nDoe, Jane,Clerk\n":          "t.csv:2:11: this row has 3 cells",
		"user,role\na;b\n":                      "t.csv:2:1: this row ends before",
		"user,role,note\na,b,\"open\nc,d,e\n":   "t.csv:2:1: a quoted cell",
		"ann,Clerk\nuser,role\nzoe,Clerk\n":     "t.csv:1:1: this row stands above the header",
		"user,role\na,b\nRole,User\nb,a\n":      "t.csv:3:1: this header has the columns in another order",
		"user,role\n1.23457E+11,Clerk\n":        "rounded",
		"user,role\né,#N/A\n":                   "t.csv:2:3: \"#N/A\" is a spreadsheet error",
		"user,role\na,\"Clerk\nAuditor\"\n":     "line break",
		"user,role\n\xc8\xe2\xe0\xed,Clerk\n":   "t.csv:2:1: \"Èâàí\" seems to be in a code page other than",
		"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\x00x": "password",
		"PK\x03\x04 cut short":                  "cannot read the workbook",
	} {
		_, err := parse("t.csv", "", []byte(text), userRole)
		assert.ErrorContains(t, err, want, text)
	}
}

func TestDamagedCellsInEveryLanguage(t *testing.T) {
	for want, damaged := range map[string][]string{
		"is a spreadsheet error": {
			"#NV", "#BEZUG!", "#WERT!", "#NOM?", "#¡VALOR!", "#¿NOMBRE?", "#N/D", "#N/B", "#Н/Д", "#ДЕЛ/0!", "#SAKNAS!",
			"#CALC!", "#GETTING_DATA", "#ERROR!", "Err:502",
		},
		"has rounded":  {"1.23457e+17", "1,23457E+17", "1e+17", "1.2345678901234568E17", "-1.23457E+011"},
		"does not fit": {"########"},
	} {
		for _, cell := range damaged {
			_, err := parse("t.csv", "", []byte("user;role\n"+cell+";Clerk\n"), userRole)
			assert.ErrorContains(t, err, "t.csv:2:1: ", cell)
			assert.ErrorContains(t, err, want, cell)
		}
	}
	for _, name := range []string{"#payments", "#IT", "#A/P", "#1", "#", "#help!", "12E4", "E+1", "10.2e1", "Err:x"} {
		assert.Equal(t, [][]string{{name, "Clerk"}}, cells(t, []byte("user;role\n"+name+";Clerk\n")))
	}
}

func TestLimits(t *testing.T) {
	t.Setenv("CIDCHECK_MAX_ROWS", "1")
	_, err := parse("t.csv", "", []byte(clean), userRole)
	assert.ErrorContains(t, err, "t.csv:3:1: limit reached: more than 1 rows in a table; set CIDCHECK_MAX_ROWS")
	_, err = parse("t.csv", "", []byte(strings.Repeat(clean, 100)), userRole)
	assert.ErrorContains(t, err, "CIDCHECK_MAX_ROWS")
	_, err = parse("t.csv", "", []byte(strings.Repeat(",", 200_000)), userRole)
	assert.ErrorContains(t, err, "CIDCHECK_MAX_COLUMNS")
	t.Setenv("CIDCHECK_MAX_XLSX_BYTES", "1000")
	_, err = parse("t.xlsx", "", workbook(t, nil), userRole)
	assert.ErrorContains(t, err, "CIDCHECK_MAX_XLSX_BYTES")
}

func FuzzParse(f *testing.F) {
	label := []Column{{Names: []string{"user"}, Optional: true}}
	f.Add([]byte(clean))
	f.Add([]byte("sep=;\ntitle\n\"role\";user\n\"a\"\"\";=\"1\"\n"))
	f.Add(workbook(f, nil))
	f.Fuzz(func(t *testing.T, data []byte) {
		if matrix, err := parseCrossTab("t.csv", "", data, nil, label); err == nil {
			for _, row := range matrix.Rows {
				require.Len(t, row.Cells, matrix.Columns())
			}
		}

		table, err := parse("t.csv", "", data, userRole)
		if err != nil {
			var fault *source.Diagnostic
			require.ErrorAs(t, err, &fault)
			return
		}
		for _, row := range table.Rows {
			require.Len(t, row.Cells, 2)
			require.Equal(t, row.Line, table.Errorf(row.Line, 1, "").Line)
		}
	})
}
