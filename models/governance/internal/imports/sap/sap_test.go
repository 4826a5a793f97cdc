package sap

import (
	"maps"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cidcheck/internal/source"
	"cidcheck/models/governance/internal/export"
	"cidcheck/models/governance/internal/imports/internal/exporttest"
	"cidcheck/models/governance/internal/imports/internal/intake"
)

type files = exporttest.Files

var auditDay = time.Date(2026, time.June, 30, 0, 0, 0, 0, time.UTC)

const rightsHeader = "AGR_NAME,OBJECT,AUTH,FIELD,LOW,HIGH,DELETED\n"

// readWith reads an export in which U has the role R, with some files added or replaced.
func readWith(t *testing.T, changed files, client string) (*export.Export, error) {
	all := files{"AGR_USERS.csv": "AGR_NAME,UNAME\nR,U\n", "AGR_1251.csv": rightsHeader + "R,O,A,F,1,,\n"}
	maps.Copy(all, changed)
	maps.DeleteFunc(all, func(_, text string) bool { return text == "" })
	return ReadClient(export.Request{Path: all.Write(t), Day: auditDay}, client)
}

func TestSample(t *testing.T) {
	e, err := Format.Read(export.Request{Path: "testdata/erp", Day: auditDay})
	require.NoError(t, err)
	assert.Empty(t, e.Warnings)

	assert.Equal(t, map[string][]string{
		"AMSEL": {"Z_PAYMENTS", "Z_VENDORS"},
		"BIRKE": {"Z_ACCOUNTANT", "Z_PAYMENTS", "Z_VENDORS"},
		"CHUR":  {"Z_VENDORS"},
		"ERLE":  nil,
		"FÖHRE": {"Z_PAYMENTS", "Z_VENDORS", "reference user REF_PAY"},
		"GAMS":  {"SAP_ALL"},
	}, exporttest.Held(e))
	assert.Equal(t, map[export.Cause]int{"locked": 2, "expired": 2, "not_yet_valid": 1, "deleted": 1}, e.LeftOut)
	assert.Len(t, e.Files, 7)

	assert.Equal(t, []string{"AMSEL", "BIRKE", "FÖHRE", "GAMS"}, exporttest.Who(e, "object", "S_TCODE", "TCD", "F110"))
	assert.Len(t, exporttest.Who(e, "object", "F_LFA1_BUK", "ACTVT", "01", "BUKRS", "1500"), 5)
	assert.Equal(t, []string{"GAMS"}, exporttest.Who(e, "object", "F_LFA1_BUK", "ACTVT", "01", "BUKRS", "2000"),
		"two authorisations do not combine")
	assert.Equal(t, source.Place{File: filepath.Join("testdata", "erp", "AGR_1251.csv"), Line: 6, Column: 1},
		e.Grants[2].Place)
}

func TestValues(t *testing.T) {
	for _, c := range []struct {
		rows       string
		levels     string
		has, lacks []string
	}{
		{rows: "R,O,A,F,A*B,,", has: []string{"A", "AZ"}, lacks: []string{"B"}},
		{rows: "R,O,A,F,AB,C*,", has: []string{"AB", "B", "CZ"}, lacks: []string{"AA", "D"}},
		{rows: "R,O,A,F,SU*,SU21,", has: []string{"SU", "SU24"}, lacks: []string{"ST", "SV"}},
		{rows: "R,O,A,F,,B,", has: []string{"A", "B"}, lacks: []string{"BA"}},
		{rows: "R,O,A,F,,,", lacks: []string{"", "A"}},
		{rows: "R,O,A,F,A,,X\nR,O,A,G,1,,", lacks: []string{"A"}},
		{rows: "R,O,A,G,1,,X", lacks: []string{"A"}},
		{rows: "R,O,A,G,1,,", has: []string{"A"}},
		{rows: "R,O,A,F,$F,,", has: []string{"A"}},
		{rows: "R,O,A,F,$F,,", levels: "R,$F,A,B\nS,$F,C,", has: []string{"A", "B"}, lacks: []string{"C", "$F"}},
		{rows: "R,O,A,F,$F,,", levels: "S,$F,*,", lacks: []string{"C", "$F"}},
		{rows: "R,O,A,F,$TMP,,", levels: "R,$F,*,", has: []string{"$TMP"}, lacks: []string{"C"}},
	} {
		t.Run(c.rows, func(t *testing.T) {
			changed := files{"AGR_1251.csv": rightsHeader + c.rows}
			if c.levels != "" {
				changed["agr_1252.tsv"] = "AGR_NAME,VARBL,LOW,HIGH\n" + c.levels
			}
			e, err := readWith(t, changed, "")
			require.NoError(t, err)
			for _, value := range c.has {
				assert.NotEmpty(t, exporttest.Who(e, "object", "O", "F", value), value)
			}
			for _, value := range c.lacks {
				assert.Empty(t, exporttest.Who(e, "object", "O", "F", value), value)
			}
		})
	}
}

const listDownload = `Table:          AGR_USERS
Displayed Fields: 4 of 4  Fixed Columns: 2  List Width 0250
---------------------------------------
| |MANDT|UNAME|AGR_NAME|TO_DAT    |TEXT|
---------------------------------------
| |001  |U    |R       |01.07.2026|"a  |
| |001  |V    |R       |07.01.2026|a|b |

Page 2
---------------------------------------
| |MANDT|UNAME|AGR_NAME|TO_DAT    |TEXT|
---------------------------------------
| |001  |W    |R       |00.00.0000|    |
| |200  |X    |R       |00.00.0000|    |
---------------------------------------
`

func TestListDownloadOfOneClient(t *testing.T) {
	e, err := readWith(t, files{"AGR_USERS.csv": "", "AGR_USERS.txt": listDownload}, "1")
	require.NoError(t, err)
	assert.Equal(t, map[string][]string{"U": {"R"}, "V": nil, "W": {"R"}}, exporttest.Held(e))
	assert.Equal(t, 13, e.Assigned[1].Place.Line)
}

func TestMessages(t *testing.T) {
	const refused, warned = true, false
	for _, c := range []struct {
		file, content string
		refuses       bool
		code          source.Code
		text          string
	}{
		{"AGR_1251.csv", "", refused, intake.Incomplete, "no file named after the table AGR_1251"},
		{"AGR_USERS.csv", "AGR_NAME,UNAME\n", refused, intake.Incomplete, "AGR_USERS has no rows"},
		{"AGR_USERS.csv", "Role,User\nR,U\n", refused, source.Missing, "technical names"},
		{"AGR_USERS.csv", "AGR_NAME,UNAME\nR,U\n,V\n", refused, source.Missing, ":3:1: this row has no AGR_NAME"},
		{"AGR_USERS.csv", listDownload, refused, severalClients, "001 and 200"},
		{"AGR_USERS.csv", listDownload[:270], refused, source.Syntax, "does not start and end with a bar"},
		{"AGR_USERS.csv", "AGR_NAME,UNAME,TO_DAT\nR,U,01/07/2026\n", refused, source.BadValue, "ambiguous"},
		{"AGR_USERS.csv", "MANDT,AGR_NAME,UNAME\n100.0,R,U\n", refused, source.BadValue, "three digits"},
		{"AGR_USERS.txt", "AGR_NAME,UNAME\nR,V\n", refused, source.Duplicate, "is also in"},
		{"USR02.csv", "BNAME,UFLAG,BCODE\nU,locked,s3cret\n", refused, source.BadValue, "UFLAG"},
		{"USR02.csv", "BNAME,UFLAG,BCODE\nU,0,x,s3cret\n", refused, source.Syntax, "has 4 cells"},
		{"AGR_1251.csv", rightsHeader + "R,O,A,ACTVT,1,,", refused, source.BadValue, "leading zeros"},
		{"AGR_1251.csv", rightsHeader + "R,O,A,F,1,,no", refused, source.BadValue, "DELETED"},

		{"AGR_1251.csv", rightsHeader + "R,O,A,F,$F,,", warned, openLevel, "every value is taken for $F"},
		{"AGR_1251.csv", rightsHeader + "R,O,A,F,900,1000,", warned, intake.UnreadAccess, "backwards"},
		{"AGR_1251.csv", rightsHeader + "S,O,A,F,1,,", warned, intake.PartialExport, "has a row for R"},
		{"AGR_1251.csv", "AGR_NAME,OBJECT,AUTH,FIELD,LOW\nR,O,A,F,1", warned, intake.PartialExport, "HIGH"},
		{"AGR_1251 (2).csv", rightsHeader, warned, intake.UnreadAccess, "may hold AGR_1251"},
		{"AGR_USERS.csv", "AGR_NAME,UNAME\nR,U\nR,ｕ.\n", warned, intake.SplitName, "read as two names"},
		{"USR02.csv", "BNAME,UFLAG\n", warned, intake.PartialExport, "nobody is left out"},
		{"UST04.csv", "BNAME,PROFILE\nU,SAP_NEW\n", warned, intake.UnreadAccess, "not read: SAP_NEW"},
		{"USR02.csv", "BNAME,USTYP\nV,L\n", warned, intake.PartialExport, "USREFUS"},
		{"USREFUS.csv", "BNAME,REFUSER\nU,V\n", warned, intake.PartialExport, "reference user V"},
	} {
		t.Run(c.text, func(t *testing.T) {
			e, err := readWith(t, files{c.file: c.content}, "")
			exporttest.Says(t, e, err, c.refuses, c.code, c.text)
		})
	}
}

func TestRoleThatTheLevelsLack(t *testing.T) {
	const header = "AGR_NAME,VARBL,LOW,HIGH\nS,$F,*,\n"
	rights := rightsHeader + "R,O,A,F,$F,,"
	e, err := readWith(t, files{"AGR_1251.csv": rights, "AGR_1252.csv": header}, "")
	exporttest.Says(t, e, err, false, intake.PartialExport, "no row for $F of R")

	e, err = readWith(t, files{"AGR_1251.csv": rights, "AGR_1252.csv": header + "R,$F,,"}, "")
	require.NoError(t, err)
	assert.Empty(t, e.Warnings, "a level that is left empty has a row")
}

func TestProfileThatOutlivedItsRole(t *testing.T) {
	e, err := readWith(t, files{
		"AGR_1016.csv": "AGR_NAME,PROFILE\nR,P\n",
		"UST04.csv":    "BNAME,PROFILE\nU,P\nV,P\n",
	}, "")
	exporttest.Says(t, e, err, false, intake.UnreadAccess, "without that role: V\n")
}

func TestClientWithoutRows(t *testing.T) {
	e, err := readWith(t, files{"AGR_USERS.csv": listDownload}, "300")
	exporttest.Says(t, e, err, true, intake.Incomplete, "no row with 300 under MANDT")
}

func FuzzRead(f *testing.F) {
	sample := files{}
	for i, name := range tableNames {
		if data, err := os.ReadFile(filepath.Join("testdata", "erp", name+".csv")); err == nil {
			sample[name+".csv"] = string(data)
			f.Add(uint8(i), string(data))
		}
	}
	f.Add(uint8(0), listDownload)

	f.Fuzz(func(t *testing.T, which uint8, text string) {
		changed := maps.Clone(sample)
		changed[tableNames[int(which)%len(tableNames)]+".csv"] = text
		e, err := Format.Read(export.Request{Path: changed.Write(t), Day: auditDay})
		exporttest.CheckOutcome(t, e, err)
	})
}
