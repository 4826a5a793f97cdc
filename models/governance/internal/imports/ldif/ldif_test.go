package ldif

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cidcheck/internal/limits"
	"cidcheck/internal/source"
	"cidcheck/models/governance/internal/export"
	"cidcheck/models/governance/internal/imports/internal/exporttest"
	"cidcheck/models/governance/internal/imports/internal/intake"
)

type held = map[string][]string

func readText(text string) (*export.Export, error) {
	r := newReader()
	r.readFile("test.ldif", []byte(text))
	return r.finish("test.ldif")
}

func TestSample(t *testing.T) {
	sample := exporttest.Text(t, "testdata/directory.ldif")
	assert.True(t, Recognise(sample))

	for _, text := range []string{sample, "\uFEFF" + strings.ReplaceAll(sample, "\n", "\r\n")} {
		e, err := readText(text)
		require.NoError(t, err)
		assert.Empty(t, e.Warnings)
		assert.Equal(t, held{
			"amsel": {"Clerks", "Operators"},
			"birke": {"Approvers", "Clerks"},
			"Föhre": {"Clerks", "Leads"},
			"dohle": {"Operators"},
		}, exporttest.Held(e))
		assert.Equal(t, map[export.Cause]int{export.Disabled: 1}, e.LeftOut)
		assert.Equal(t, 34, e.Assigned[0].Place.Line)
	}
}

func TestMemberships(t *testing.T) {
	for name, c := range map[string]struct {
		text string
		want held
	}{
		"a cycle": {"dn: cn=A\nmember: cn=B\n\ndn: cn=B\nmember: cn=A\nmember: cn=u\n", held{"u": {"A", "B"}}},
		"shared names": {
			"dn: cn=u,o=x\nmemberOf: cn=G,o=x\n\ndn: cn=u,o=y\nmemberOf: cn=G,o=y\n",
			held{"cn=u,o=x": {"cn=G,o=x"}, "cn=u,o=y": {"cn=G,o=y"}},
		},
		"no empty line between entries": {
			"dn: cn=A\nmember: cn=u\ndn: cn=B\nmember: cn=v\n", held{"u": {"A"}, "v": {"B"}},
		},
		"a name of two parts": {
			"dn: cn=u+sn=x\nmemberOf: cn=A\n\ndn: cn=B\nmember: SN=X + CN=U", held{"u": {"A", "B"}},
		},
		"quotes and extensions": {
			"dn: cn=u\\, v\nmemberOf: <GUID=1>;<SID=2>;cn=A\n\ndn: cn=B\nmember:\nmember: cn=\"u, v\"",
			held{"u, v": {"A", "B"}},
		},
		"a fold within a letter": {
			"dn: cn=ö\nmemberOf: cn=A\n\ndn: cn=B\nmember: cn=\xc3\n \xb6\n", held{"ö": {"A", "B"}},
		},
		"semicolons and spaces": {
			"dn: cn=u,o=x\nmemberOf: cn=A  B;o=x\n\ndn: cn=A B,o=x\nmemberOf: cn=C;D\n", held{"u": {"A B", "C;D"}},
		},
		"an older record of a user who is back": {
			"dn: cn=u\nuserAccountControl: 514\n\ndn: cn=u\nuserAccountControl: 512\nmemberOf: cn=A", held{"u": {"A"}},
		},
		"one lock of two": {
			"dn: cn=u\nuserAccountControl: 512\nnsAccountLock: true\n\ndn: cn=A\nmember: cn=u", held{},
		},
		"a locked uid": {
			"dn: uid=u\nuid: u\nnsAccountLock: TRUE\n\ndn: cn=A\nmemberUid: u\nmemberUid: v", held{"v": {"A"}},
		},
		"a finished search": {"dn: cn=A\nmemberUid: u\n\nsearch: 2\nresult: 0 Success\n", held{"u": {"A"}}},
	} {
		t.Run(name, func(t *testing.T) {
			e, err := readText(c.text)
			require.NoError(t, err)
			assert.Equal(t, c.want, exporttest.Held(e))
		})
	}
}

func TestFolder(t *testing.T) {
	dir := exporttest.Files{
		"a.ldif": "dn: cn=x\nuid: u\n", "more/b.LDF": "dn: cn=A\nmember: cn=x\n", "c.txt": "?",
	}.Write(t)
	e, err := Format.Read(export.Request{Path: dir})
	require.NoError(t, err)
	assert.Equal(t, held{"u": {"A"}}, exporttest.Held(e))
}

func TestMessages(t *testing.T) {
	const refused, warned = true, false
	for _, c := range []struct {
		added   string
		refuses bool
		code    source.Code
		text    string
	}{
		{"s3cret", refused, source.Syntax, ":3:1: this line is not LDIF"},
		{"\nuserPassword: s3cret", refused, source.Syntax, "belongs to no entry"},
		{"member: s3cret", refused, source.BadValue, "not a distinguished name"},
		{"member:: s3cret", refused, source.BadValue, "not base64"},
		{"member:< file:///s3cret", refused, source.BadValue, "URL"},
		{"changetype: modify", refused, source.BadValue, "changes an entry"},
		{"userAccountControl: s3cret", refused, source.BadValue, "not a number"},
		{"member;range=0-1499: cn=v", refused, intake.Incomplete, "starts at 1500 is missing"},
		{"member;range=1500-*: cn=v", refused, intake.Incomplete, "starts at 0 is missing"},
		{"\nsearch: 2\nresult: 4 Size limit exceeded", refused, intake.Incomplete, "entries are missing"},

		{"member: cn=v", warned, intake.PartialExport, "taken for a user: v"},
		{"memberURL: ldap:///s3cret", warned, intake.UnreadAccess, "memberURL"},
		{"objectClass: posixAccount", warned, intake.UnreadAccess, "only as a group: A"},
		{"\nref: ldap://s3cret", warned, intake.PartialExport, "another server"},
		{"\ndn: cn=v\nprimaryGroupID: 512", warned, intake.PartialExport, "primaryGroupID 512"},
		{"\n# refldap://s3cret", warned, intake.PartialExport, "another server"},
		{"memberOf: cn=B", warned, intake.PartialExport, "a group without an entry"},
		{"\ndn: cn=v\nprimaryGroupID: 513", warned, intake.PartialExport, "primaryGroupID 513"},
		{"member: cn=S-1-5-11\n\ndn: cn=S-1-5-11", warned, intake.UnreadAccess, "stands for all users"},
		{"2.5.4.31: cn=s3cret", warned, intake.UnreadAccess, "2.5.4.31"},
		{"\ndn: cn=v\nuid: U", warned, intake.SplitName, `"U" and "u"`},
		{"memberUid: cn=v\n\ndn: cn=v\nuid: w", warned, intake.SplitName, `"w" and "cn=v"`},
		{"\ndn: cn=v\naccountExpires: 1", warned, unreadLock, "accountExpires"},
	} {
		t.Run(c.text, func(t *testing.T) {
			e, err := readText("dn: cn=A\nmemberUid: u\n" + c.added)
			exporttest.Says(t, e, err, c.refuses, c.code, c.text)
		})
	}

	e, err := readText("dn: cn=u\nuid: u\n")
	exporttest.Says(t, e, err, refused, intake.Incomplete, "no user here is a member")
}

func TestLimit(t *testing.T) {
	t.Setenv(limits.ImportSize.Env, "5")
	e, err := readText(exporttest.Text(t, "testdata/directory.ldif"))
	exporttest.Says(t, e, err, true, source.OverLimit, limits.ImportSize.Env)
}

func FuzzRead(f *testing.F) {
	f.Add(exporttest.Text(f, "testdata/directory.ldif"))
	f.Fuzz(func(t *testing.T, text string) {
		e, err := readText(text)
		exporttest.CheckOutcome(t, e, err)
	})
}
