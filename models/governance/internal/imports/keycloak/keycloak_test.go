package keycloak

import (
	"maps"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cidcheck/internal/source"
	"cidcheck/models/governance/internal/export"
	"cidcheck/models/governance/internal/imports/internal/exporttest"
	"cidcheck/models/governance/internal/imports/internal/intake"
)

type files = exporttest.Files

func TestSample(t *testing.T) {
	for _, path := range []string{"testdata/realm", "testdata/realm/bank-realm.json"} {
		e, err := Format.Read(export.Request{Path: path})
		require.NoError(t, err)
		assert.Empty(t, e.Warnings)
		assert.Equal(t, map[string][]string{
			"amsel": {
				"/finance", "/finance/leads/deputies", "default-roles-bank", "ledger/approve", "ledger/enter", "staff",
				"treasurer",
			},
			"föhre":                  {"/finance", "ledger/enter"},
			"service-account-ledger": {"ledger/enter"},
		}, exporttest.Held(e))
		assert.Equal(t, map[export.Cause]int{export.Disabled: 2}, e.LeftOut)

		users := filepath.Join("testdata", "realm", "bank-users-0.json")
		assert.Equal(t, source.Place{File: users, Line: 11, Column: 75}, e.Assigned[3].Place)
	}
}

const someUser = `"groups": [{"name": "g"}], "users": [{"username": "u", "enabled": true, "groups": ["g"]}]`

func TestOneOfSeveralRealms(t *testing.T) {
	dir := files{"a-realm.json": `[{"realm": "a"}, {"realm": "b", ` + someUser + `}]`}.Write(t)
	e, err := ReadRealm(dir, "b")
	require.NoError(t, err)
	assert.Equal(t, map[string][]string{"u": {"/g"}}, exporttest.Held(e))

	e, err = ReadRealm(dir, "")
	exporttest.Says(t, e, err, true, severalRealms, "a and b")
	e, err = ReadRealm(dir, "c")
	exporttest.Says(t, e, err, true, source.UnknownName, `no realm "c"`)
}

func TestMessages(t *testing.T) {
	const refused, warned = true, false
	realm := func(rest string) files { return files{"a-realm.json": `{"realm": "a", ` + rest} }
	deep := strings.Repeat(`{"name": "g", "subGroups": [`, 600)
	for _, c := range []struct {
		changed files
		refuses bool
		code    source.Code
		text    string
	}{
		{realm(`"users": []}`), refused, intake.Incomplete, "has no users"},
		{realm(`"secret": "s3cret`), refused, source.Syntax, "ends too early"},
		{realm("\n" + `"secret": s3cret}`), refused, source.Syntax, ":2:11: this is not valid JSON"},
		{realm(someUser + `} {"s3cret": 1}`), refused, source.Syntax, "more follows"},
		{realm(someUser + `, "users": []}`), refused, source.Duplicate, "twice"},
		{realm(`"users": "s3cret"}`), refused, source.BadValue, "expected a list"},
		{realm(`"users": [{"email": "s3cret"}]}`), refused, source.Missing, "no username"},
		{realm(`"users": [{"username": "u", "enabled": "s3cret"}]}`), refused, source.BadValue, "true or false"},
		{realm(`"groups": [` + deep), refused, source.OverLimit, "CIDCHECK_MAX_NESTING"},
		{files{"a-realm.json": `{"s3cret": 1}`}, refused, source.Missing, "not a realm's export"},
		{files{"a-users-0.json": `{"realm": "b", ` + someUser + `}`}, refused, source.BadValue, `of the realm "b"`},

		{files{"a-users-1.json": "{" + someUser + "}"}, warned, intake.PartialExport, "a-users-0.json is missing"},
		{files{"a-federated-users-0.json": "{}"}, warned, intake.UnreadAccess, "another store"},
		{realm(someUser + `, "components": {"` + userStorage + `": [{}]}}`), warned, intake.UnreadAccess, "LDIF"},
		{
			realm(`"users": [{"username": "u", "enabled": true, "clientRoles": {"c": ["admin"]}}]}`),
			warned, intake.PartialExport, "what comes with c/admin",
		},
		{
			realm(`"users": [{"username": "u", "enabled": true, "serviceAccountClientId": "c"}]}`),
			warned, intake.PartialExport, "only users are service accounts",
		},
		{realm(`"users": [{"username": "u", "enabled": true}]}`), warned, intake.PartialExport, "no user has any role"},
	} {
		t.Run(c.text, func(t *testing.T) {
			all := realm(someUser + "}")
			maps.Copy(all, c.changed)
			e, err := ReadRealm(all.Write(t), "")
			exporttest.Says(t, e, err, c.refuses, c.code, c.text)
		})
	}
}

func FuzzRead(f *testing.F) {
	f.Add(exporttest.Text(f, "testdata/realm/bank-realm.json"))
	f.Add(exporttest.Text(f, "testdata/realm/bank-users-0.json"))
	f.Fuzz(func(t *testing.T, text string) {
		realms, err := parse(&source.File{Name: "realm.json", Text: text})
		if err != nil {
			exporttest.CheckOutcome(t, nil, err)
			return
		}
		for _, realm := range realms {
			r := newReader()
			r.link(realm)
			e, err := r.Result()
			exporttest.CheckOutcome(t, e, err)
		}
	})
}
