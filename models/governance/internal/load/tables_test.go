package load

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cidcheck/internal/source"
	"cidcheck/models/governance/internal/org"
)

// The rule is broken by whoever has both Clerk and Approver, or what these permit.
const invoices = `version: 1
roles: {Clerk: {permits: Enter}, Approver: {permits: Release}}
separate: [{name: invoices, duties: [Enter, Release]}]
`

// parseWith reads a policy beside the tables a.csv, b.csv and so on. The day is 30 June 2026.
func parseWith(t testing.TB, policy string, tables ...string) (*org.Policy, error) {
	t.Helper()
	dir := t.TempDir()
	for i, text := range tables {
		require.NoError(t, os.WriteFile(filepath.Join(dir, fmt.Sprintf("%c.csv", 'a'+i)), []byte(text), 0o600))
	}
	return parse(filepath.Join(dir, "p.yaml"), policy)
}

// outcome gives the codes of the errors, or else who breaks the last rule and the codes of the warnings.
func outcome(t *testing.T, policy string, tables ...string) (summary, messages string) {
	t.Helper()
	var words []string
	p, err := parseWith(t, policy, tables...)
	said := source.Diagnostics{}
	if err != nil {
		require.ErrorAs(t, err, &said)
		words = []string{"refused"}
	} else {
		users, err := org.NewStaff(p).Breakers(t.Context(), &p.Rules[len(p.Rules)-1], nil)
		require.NoError(t, err)
		words, said = p.UserNames(users), p.Warnings
	}

	for _, message := range said {
		if code := "[" + string(source.CodeOf(message)) + "]"; !strings.Contains(strings.Join(words, " "), code) {
			words = append(words, code)
		}
	}
	return strings.Join(words, " "), said.Error()
}

func TestTablesOfUsersAndRoles(t *testing.T) {
	for _, c := range []struct{ keys, table, want string }{
		{"where: {S: [on, held]}", "user,role,S\na,Clerk,ON\na,Approver,Held\nb,Clerk,on\nb,Approver,off", "a"},
		{"unless: {S: x, T: ''}", "user,role,S,T\na,Clerk,,1\na,Approver,X,1\nb,Clerk,,1\nb,Approver,,", ""},
		{"unless: {Role: Guest}", "user,role\na,Clerk\na,Approver\na,Guest", "a"},
		{"where: {S: [active, suspnded]}", "user,role,S\na,Clerk,Active\na,Approver,Suspended", "[unmatched-filter]"},
		{"where: {S: active}", "user,role,S\na,Clerk,Active\na,Approver,Active.", "[unmatched-filter]"},
		{"where: {S: active}", "user,role,S\na,Clerk,Active\na,Approver,Inactive", ""},
		{"where: {S: none}", "user,role,S\na,Clerk,on", "refused [empty-table]"},
		{"where: {State: on}", "user,role\na,Clerk", "refused [missing]"},

		{"valid_from: F, valid_to: T", "user,role,F,T\na,Clerk,2026-06-30,2026-06-30\na,Approver,00000000,", "a"},
		{"valid_from: F, valid_to: T", "user,role,F,T\na,Clerk,,\na,Approver,,2026-06-29\na,Approver,2026-07-01,", ""},
		{"valid_to: T", "user,role,T\na,Clerk,31.12.9999\na,Approver,01.07.2026", "a"},
		{"valid_to: T", "user,role,T\na,Clerk,12/31/2030\na,Approver,01/07/2026", ""},
		{"valid_to: T", "user,role,T\na,Clerk,\na,Approver,01/07/2027", "a"},
		{"valid_to: T", "user,role,T\na,Clerk,\na,Approver,01/07/2026", "refused [bad-value]"},
		{"valid_to: T, date_order: day_first", "user,role,T\na,Clerk,\na,Approver,01/07/2026", "a"},
		{"valid_to: T", "user,role,T\na,Clerk,1900-01-01\na,Approver,1970-01-01", "a"},
		{"valid_to: T", "user,role,T\na,Clerk,\na,Approver,1970-01-02", ""},
		{"valid_to: T", "user,role,T\na,Clerk,soon", "refused [bad-value]"},

		{"role: [R1, R2]", "user,R1,R2\na,Clerk,Approver\nb,,Clerk", "a"},
		{"user: [Owner, Deputy]", "role,Owner,Deputy\nClerk,a,b\nApprover,b,", "b"},
		{"split: {user: ';'}", "role,user\nClerk,a; b\nApprover,b;c\nApprover,", "b"},
		{"", "user\trole\na\tCN=Clerk,DC=x;CN=Approver,DC=x", "refused [list-in-cell]"},
		{"", "user\trole\na\tCN=Clerk,DC=x; Approver", "refused [list-in-cell]"},
		{"", "user\trole\na\tCN=Clerk,OU=G|CN=Approver,OU=G", "refused [list-in-cell]"},
		{"", "user\trole\na\tCN=Clerk,DC=x CN=Approver,DC=x", "refused [list-in-cell]"},
		{"", "user\trole\nuid=a,dc=x,uid=b,dc=x\tClerk\nuid=b,dc=x\tApprover", "refused [list-in-cell]"},
		{"split: ';'", "user\trole\na\tCN=Clerk,CN=Users,DC=x;CN=Approver,CN=Users,DC=x", "a"},
		{"", "user,role\na; b,Clerk\na; c,Approver", "refused [list-in-cell]"},
		{"", "user;role\nDoe, Jane;Clerk\nDoe, John;Approver", ""},
		{"fill_down: true", "user,role\na,Clerk\n,Approver\nb,Clerk", "a"},
		{"fill_down: true", "role,user\nClerk,a\n,b\nApprover,b", "b"},
		{"fill_down: true, where: {S: on}", "user,role,S\na,Clerk,on\n,Approver,\nb,Clerk,off\n,Approver,", "a"},

		{"layout: matrix", "Export\n\n,Clerk,Approver\na,✓,Yes\nb,x,n/a", "a"},
		{"layout: matrix, rows: role", "Job;a;b\nClerk;x;x\nApprover;-;1", "b"},
		{"layout: matrix, user: ID, ignore: Name", "Name,ID,Clerk,Approver\nAnna,a,x,x", "a"},
		{"layout: matrix, unless: {Left: x}", "user,Left,Clerk,Approver\na,x,x,x\nb,,x,x", "b"},
		{"layout: matrix, marks: [R, W], blanks: '?'", "user,Clerk,Approver\na,r,w\nb,?,w", "a"},
		{"layout: matrix, marks: R", "user,Clerk,Approver\na,r,x", "refused [unknown-mark]"},
		{"layout: matrix", "Role,a,b\nClerk,x,x", "refused [missing]"},
		{"layout: matrix", "user,Clerk,\na,x,x", "refused [hiding-column]"},

		{"", "user,role\na,Team\nTeam,Board\nBoard,Team\nBoard,Clerk\nTeam,Approver", "a"},
		{"unless: {S: x}", "user,role,S\na,Team,x\nTeam,Clerk,\nTeam,Approver,", "[person-or-group]"},
		{"unless: {S: x}, nested: true", "user,role,S\na,Team,x\nTeam,Clerk,\nTeam,Approver,", ""},
		{"", "user,role\nClerk,Clerk\nClerk,Approver\na,Clerk", "Clerk [person-or-group]"},
		{"", "user,role\nBANK\\clerk,Approver\na,Clerk", "[person-or-group]"},
		{"nested: false", "user,role\nBANK\\clerk,Approver\na,Clerk", ""},
		{"nested: false", "user,role\nClerk,Approver\nClerk,Clerk", "Clerk"},
		{"", "user,role\nClerk,Approver\nClerk,Clerk", "Clerk"},
		{"", "user,role\n1,Clerk\n1,Approver\n2,1", "1 [undescribed-role] [numbered-group]"},
		{"nested: true", "user,role\n1,Clerk\n1,Approver\n2,1", "2"},
		{"", "user;role\nCN=Doe\\, J,OU=P;CN=Clerk,OU=G\ncn=Doe\\2C J, ou=p;Approver", "Doe, J"},
		{"", "user;role\nCN=a,OU=Bern;Clerk\nCN=a,OU=Basel;Approver", ""},
		{"", "user;role\na;CN=Clerk,OU=A\na;CN=Clerk,OU=B", "[undescribed-role] [ambiguous-short-name]"},

		{"", "user,role,Role 2\na,Clerk,Approver", "refused [hiding-column]"},
		{"ignore: Role 2", "user,role,Role 2\na,Clerk,Approver", ""},
		{"", "user,role,Approver\na,Clerk,x", "refused [hiding-column]"},
		{"", "user,role,Second role\na,Clerk,Approver", "[unread-names]"},
		{"", "user,role,\na,Clerk,Approver\nb,Approver,", "[unread-names]"},
		{"", "role,user,\nClerk,b,a\nApprover,a,", "[unread-names]"},
		{"", ",user,role\n0,1,Clerk\n1,0,Approver", ""},
		{"", "user,role,Until\na,Clerk,2020-01-31", "[unread-column]"},
		{"", "user,role,Status\na,Clerk,Revoked", "[unread-column]"},
		{"", "user,role,Town\na,Clerk,Bern", ""},
	} {
		got, messages := outcome(t, invoices+"tables: {user_roles: {file: a.csv, "+c.keys+"}}", c.table)
		assert.Equal(t, c.want, got, "%s\n%s\n%s", c.keys, c.table, messages)
	}
}

func TestABareSeparatorNeverSplitsTheFirstColumnInSilence(t *testing.T) {
	const doubt = " [ambiguous-split]"
	for _, c := range []struct{ split, rows, want string }{
		{"','", "doe, jane\tClerk\ndoe, jane\tApprover", "doe, jane" + doubt},
		{"','", "doe, jane\tClerk, Approver\ndoe, john\tClerk", "doe, jane" + doubt},
		{"','", "Doe, Jane\tClerk, Approver", "Doe, Jane" + doubt},
		{"','", "doe, jane\tClerk\ndoe, john\tApprover", doubt[1:]},
		{"' '", "jane doe\tClerk Approver\njane roe\tClerk", "jane doe" + doubt},
		{"/", "bank/jane\tClerk/Approver\nbank/john\tClerk", "bank/jane" + doubt},
		{"','", "a\tClerk, Approver", "a"},
		{"'|'", "auth0|1\tClerk|Approver\nauth0|2\tClerk", "auth0|1"},
		{"','", "CN=a,OU=x\tClerk, Approver\nCN=b,OU=x\tClerk", "a"},
		{"','", "known, kim\tClerk, Approver\nkim\tClerk", "known, kim"},
		{"','", "known, kim\tClerk\ndoe, jane\tClerk, Approver", "doe, jane" + doubt},

		{"','", "a, b\tClerk\nb\tApprover", "b" + doubt},
		{"';'", "a; b\tClerk\nb;c\tApprover", "b" + doubt},
		{"'|'", "a|b\tClerk|Approver", "a b" + doubt},
		{"';'", "CN=a,OU=x;CN=b,OU=x\tClerk\nCN=b,OU=x\tApprover", "b" + doubt},
		{"','", "a, b, c\tClerk\nb, d, e\tApprover", doubt[1:]},

		{`"\n"`, "\"a\nb\"\tClerk\nb\tApprover", "b"},
		{"{role: ','}", "doe, jane\tClerk, Approver", "doe, jane"},
		{"{user: ','}", "Ann, Bob\tClerk\nAnn, Cy\tApprover", "Ann"},
		{"{user: ';', role: ','}", "a; b\tClerk, Approver", "a b"},
	} {
		policy := invoices + "users: {'known, kim': }\ntables: {user_roles: {file: a.csv, split: " + c.split + "}}"
		got, messages := outcome(t, policy, "user\trole\n"+c.rows)
		assert.Equal(t, c.want, got, "%v\n%s", c, messages)
	}

	const roles = "version: 1\ntables: {user_roles: a.csv, role_permissions: {file: b.csv, split: '|'}}\n" +
		"separate: [{name: r, duties: [Enter, Pay]}]"
	got, messages := outcome(t, roles, "user,role\na,Bern|Clerk", "role,permission\nBern|Clerk,Enter|Pay")
	assert.Equal(t, "a", got, messages)
}

func TestUsersWithASeparatorInTheirNames(t *testing.T) {
	const refused, doubt = "refused [list-in-cell]", "[ambiguous-split]"
	for _, c := range []struct{ one, other, want string }{
		{"auth0|1", "auth0|2", ""},
		{"auth0|5f7c8ec7c33c6c004bbafe82", "auth0|64aa8ec7c33c6c004bbafe11", ""},
		{"github|1", "google-oauth2|1", ""},
		{"samlp|bank|ann@bank.example", "samlp|bank|bob@bank.example", ""},
		{`i:0#.w|bank\ann`, `i:0#.w|bank\bob`, ""},
		{"Doe, Jane", "Doe, John", ""},

		{"github|1", "1", doubt},
		{"ad|bank|ann", "ad|bank|bob", doubt},
		{"ann|Bern", "bob|Bern", doubt},
		{"Doe, Jane, Dr.", "Roe, John, Dr.", doubt},
		{"C=CH, O=Bank, CN=ann", "C=CH, O=Bank, CN=bob", doubt},
		{"1|2", "1|3", doubt},
		{"ann, bob", "bob, cy, dee", doubt},

		{"ann|bob", "bob", refused},
		{"ann|bob", "bob|cy", refused},
		{"ann|4711", "ann", refused},
		{"ann;", "ann;bob;", refused},
		{"ann@x|bob@x", "bob@x", refused},
		{"auth0|1;auth0|2", "auth0|2", refused},
		{"auth0|1,auth0|2", "auth0|2", refused},
		{"Doe, Jane; Roe, John", "Doe, Jane", refused},
	} {
		table := fmt.Sprintf("user\trole\n%s\tClerk\n%s\tApprover", c.one, c.other)
		got, messages := outcome(t, invoices+"tables: {user_roles: a.csv}", table)
		assert.Equal(t, c.want, got, "%v\n%s", c, messages)
	}
}

func TestOnePersonUnderSeveralNames(t *testing.T) {
	const staff = "user,role\n%s,Clerk\n%s,Approver"
	for _, c := range []struct{ one, other, identity, table, second, want string }{
		{`BANK\ann`, "Ann@bank.example", "ignore_case: true, strip_domain: true", "", "", "ann"},
		{`BANK\ann`, "ann@bank.example", "ignore_case: true", "", "", "[split-identity]"},
		{"ann", "ANN", "", "", "", "refused [lookalike-name]"},
		{"007", "7", "strip_zeros: true", "", "", "7"},
		{"007", "7", "", "", "", "[split-identity]"},
		{"P1", "ann", "ignore_case: true", "accounts", "account,user\nP1,Ann", "ann"},
		{"p1", "ann", "ignore_case: true", "accounts", "account,user\nP1,ann", "[split-identity]"},
		{"P1", "P2", "", "accounts", "account,user\nP1; P2,ann", "refused [list-in-cell]"},
		{"Ｐ1", "ann", "", "accounts", "account,user\nP1,ann", "[split-identity]"},
		{"ann", "ann\u200e", "", "", "", "refused [lookalike-name]"},
		{"ann-lee", "ann–lee", "", "", "", "refused [lookalike-name]"},
		{"P1", "ann", "", "accounts", "account,user\nP1,ann\nann,A1", "[split-identity]"},
		{"P1", "ann", "", "accounts", "account,user\nP1,ann\nP1,bob", "refused [duplicate]"},
		{"ann", "ANN", "ignore_case: true", "users", "user,Locked\nAnn,X\nbob,", ""},
		{"ann", "ann", "", "users", "user,Locked\nann,X\nann,", "ann"},
		{"ann", "ann", "", "users", "user,Locked\nbob,", "ann"},
		{"007", "007", "strip_zeros: true", "users", "user,Locked\n007,X\n7,", "7"},
		{`A\ann`, `B\ann`, "strip_domain: true", "users", "user,Locked\nA\\ann,X\nB\\ann,", ""},
	} {
		tables := map[string]string{"accounts": "accounts: b.csv", "users": "users: {file: b.csv, unless: {Locked: X}}"}
		policy := invoices + "identity: {" + c.identity + "}\ntables: {user_roles: a.csv, " + tables[c.table] + "}"
		got, messages := outcome(t, policy, fmt.Sprintf(staff, c.one, c.other), c.second)
		assert.Equal(t, c.want, got, "%v\n%s", c, messages)
	}
}

func TestADenialOnOneAccountIsADoubt(t *testing.T) {
	const policy = `version: 1
roles: {Clerk: {permits: Enter}, Approver: {permits: Release}, Barred: {denies: Release}}
separate: [{name: invoices, duties: [Enter, Release]}]
tables: {user_roles: a.csv, accounts: b.csv}`
	for rows, want := range map[string]string{
		"P1,Clerk\nP1,Approver\nP2,Barred": "[denied-elsewhere]",
		"P1,Clerk\nP2,Approver\nP2,Barred": "",
		"P1,Clerk\nP2,Approver\nP3,Barred": "ann",
	} {
		got, messages := outcome(t, policy, "user,role\n"+rows, "account,user\nP1,ann\nP2,ann")
		assert.Equal(t, want, got, "%s\n%s", rows, messages)
	}
}

func TestALockedAccountLeavesThePersonsOthers(t *testing.T) {
	policy := invoices + "tables: {user_roles: a.csv, accounts: b.csv, users: {file: c.csv, unless: {Locked: X}}}"
	got, _ := outcome(t, policy, "user,role\nP1,Clerk\nP2,Clerk\nann,Approver\nP3,Clerk\nbob,Approver",
		"account,user\nP1,ann\nP2,ann\nP3,bob", "user,Locked\nP1,X\nP3,X\neve,")
	assert.Equal(t, "ann", got)
}

func TestATableGivesRolesToTheGroupsOfAnImport(t *testing.T) {
	const policy = invoices + "import: {format: ldif, path: b.csv}\ntables: {user_roles: {file: a.csv, %s}}"
	const table = "user,role\nOffice,Clerk\nLeads,Approver"
	const directory = "dn: cn=Office,dc=bank\nmemberUid: ann\n\ndn: cn=Leads,dc=bank\nmemberUid: ann\n"
	for keys, want := range map[string]string{"": "[person-or-group]", "nested: true": "ann", "nested: false": ""} {
		got, messages := outcome(t, fmt.Sprintf(policy, keys), table, directory)
		assert.Equal(t, want, got, "%s\n%s", keys, messages)
	}
}

func TestGroupsOfAnImportThatShareAName(t *testing.T) {
	const policy = "version: 1\nimport: {format: ldif, path: a.csv}\nroles: {%q: {permits: Enter}}\n" +
		"separate: [{name: r, duties: [Enter]}]"
	const directory = "dn: cn=Clerks,ou=Bern\nmemberUid: ann\n\ndn: cn=Clerks,ou=Basel\nmemberUid: bob\n"
	for role, want := range map[string]string{
		"Clerks": "[ambiguous-short-name]", "cn=Clerks,ou=Bern": "ann", "CN=clerks, OU=Basel": "bob",
	} {
		got, messages := outcome(t, fmt.Sprintf(policy, role), directory)
		assert.Equal(t, want, got, "%s\n%s", role, messages)
	}
}

func TestNamesInALogThatLookAlike(t *testing.T) {
	const policy = invoices + "tables: {accounts: b.csv}\n" +
		"workflows: {w: {steps: [Enter, Release], different: [[Enter, Release]], log: a.csv}}"
	const log = "case\tactivity\tuser\n7\tEnter\tbob\n7\tRelease\tcy\nA-1\tEnter\tann\n1001\tEnter\tann\n"
	for event, want := range map[string]string{
		"1002\tRelease\tann":       "",
		"1001.5\tRelease\tann":     "",
		"１００１\tRelease\tann":       "[split-case]",
		"001001\tRelease\tann":     "[split-case]",
		"1001.0\tRelease\tann":     "[split-case]",
		"1'001\tRelease\tann":      "[split-case]",
		"1001\u200e\tRelease\tann": "[split-case]",
		"a–1.\tRelease\tann":       "[split-case]",
		"1001\tＲelease.\tann":      "[similar-activity]",
		"1001\tRelease\tａｎｎ":       "[split-identity]",
		"1001\tRelease\tann.":      "[split-identity]",
		"1001\tRelease\tP1":        "",
		"1001\tRelease\tp1":        "[split-identity]",
		"1001\tRelease\tdee; ann":  "[several-users]",
		"1001\tRelease\tDoe, Jane": "",
	} {
		got, messages := outcome(t, policy, log+event, "account,user\nP1,ann")
		assert.Equal(t, want, got, "%s\n%s", event, messages)
	}
}

func TestTablesOfPermissions(t *testing.T) {
	const policy = "version: 1\nusers: {a: [A, B]}\ntables: {role_permissions: {file: a.csv, %s}}\n" +
		"separate: [{name: r, duties: [%s]%s}]"
	const units = "role,permission,unit\nA,p,CH\nB,q,DE\nC,*,"
	for _, c := range []struct{ keys, table, duties, same, want string }{
		{"permission: [O, V]", "role,O,V\nA,bill,*\nB,*,pay", "'bill:enter', 'loan:pay'", "", "a"},
		{"permission: [O, V], split: ;", "role,O,V\nA,bill,read; pay\nB,,", "'bill:read', 'bill:pay'", "", "a"},
		{"flags: [r, w]", "role,permission,r,w\nA,p,1,0\nB,q,0,1\nC,p,1,1", "'p:w', 'q:w'", "", ""},
		{"flags: [r]", "role,permission,r\nA,p,maybe", "'p:r'", "", "refused [unknown-mark]"},
		{"up_to: To", "role,permission,To\nA,AB,C*\nB,x,", "CZ, x", "", "a"},
		{"up_to: To", "role,permission,To\nA,900,1000", "'950'", "", "refused [bad-value]"},
		{"", "role,permission,ValueTo\nA,a,c\nB,x,", "a, x", "", "refused [hiding-column]"},
		{"", "role,permission,Valid To\nA,a,2030-01-01\nB,x,", "a, x", "", "a [unread-column]"},
		{"fields: unit", units, "p, q", "", "a"},
		{"fields: unit", units, "p, q", ", same: unit", ""},
		{"fields: unit", units, "p, q", ", same: units", "refused [unknown-name]"},
		{"fields: unit", units, "{permission: [x, p], unit: [CH, FR]}", "", "a"},
		{"fields: unit", units, "{permission: p, unit: DE}", "", ""},
		{"fields: unit", units, "{permission: p, unti: CH}", "", "refused [unknown-name]"},
		{"fields: unit", "role,permission,unit\nA,p,A*\nB,q,*B", "p, q", ", same: unit", "a"},
		{"fields: unit", "role,permission,unit\nA,p,CH\nB,q,CH; DE", "p, q", ", same: unit", "refused [list-in-cell]"},
		{"fields: unit", "role,permission,unit\nA,p,CH; FR\nB,q,CH; DE", "p, q", ", same: unit", "[wide-value]"},
		{"fields: unit", "role,permission,unit\nA,p,CH\nB,q,CH DE", "p, q", ", same: unit", "[wide-value]"},
		{"fields: unit", "role,permission,unit\nA,p,CH FR\nB,q,CH DE", "p, q", ", same: unit", "[wide-value]"},
		{"fields: unit", "role,permission,unit\nA,p,Amsel AG\nB,q,Birke AG", "p, q", ", same: unit", ""},
		{"fields: unit", "role,permission,unit\nA,p,ALL\nB,q,CH", "p, q", ", same: unit", "[wide-value]"},
		{"fields: unit", "role,permission,unit\nA,p,100-199\nB,q,150", "p, q", ", same: unit", "[wide-value]"},
		{"fields: unit", "role,permission,unit\nA,p,2026-06\nB,q,CH-DE", "p, q", ", same: unit", ""},
		{"fields: unit", "role,permission,unit\nA,p,0100\nB,q,100", "p, q", ", same: unit", "[lookalike-value]"},
		{"", "role,permission\nA,Enter\nB,Release", "[Enter, Other], [Relaese, Enter]", "", "a [misspelt-entry]"},
		{"", "role,permission\nA,FK01\nB,x", "[fk01, x]", "", "refused [lookalike-name]"},
		{"", "role,permission\nA,p\nB,q", "{all: [p, z]}", "", "refused [unknown-name]"},
		{"", "role,permission\nA,p\nB,q", "[{all: [p, z]}, q]", "", "a"},
	} {
		got, messages := outcome(t, fmt.Sprintf(policy, c.keys, c.duties, c.same), c.table)
		assert.Equal(t, c.want, got, "%v\n%s", c, messages)
	}
}

func TestDuties(t *testing.T) {
	const policy = "version: 1\nusers: {a: [A, B]}\nseparate: [{name: r, duties: [F]}]\n"
	for tail, want := range map[string]string{
		"roles: {A: {permits: 'Off*'}, B: }\nprocesses: {Offboard: [F]}":       "a",
		"roles: {A: {permits: P}, B: }\nprocesses: {P: ['F*']}":                "a",
		"roles: {A: {permits: '*'}, B: {denies: F}}":                           "",
		"roles: {A: {permits: x}, B: }\nfunctions: {F: [G], G: [x, y]}":        "a",
		"roles: {A: {permits: x}, B: }\nfunctions: {F: [pay, x], Pay: [x]}":    "a [misspelt-entry]",
		"roles: {A: {permits: F}, B: }\nfunctions: {F: [F, y]}":                "a",
		"roles: {A: {permits: F}, B: , C: {permits: y}}\nfunctions: {F: [y]}":  "[shadowed-permission]",
		"roles: {A: , B: }\nfunctions: {F: {all: ['role:A', {role: B}]}}":      "a",
		"roles: {A: {permits: x}, B: }\nfunctions: {F: [G, x], G: {all: [F]}}": "refused [hierarchy-cycle]",
	} {
		got, messages := outcome(t, policy+tail)
		assert.Equal(t, want, got, "%s\n%s", tail, messages)
	}
}

func TestRulesAndWaiversFromTables(t *testing.T) {
	p, err := parseWith(t, invoices+`identity: {ignore_case: true}
users: {ann: [Clerk]}
tables: {user_permissions: a.csv, functions: b.csv, separate: c.csv, waivers: d.csv}`,
		"user,permission\nANN,Release",
		"function,permission\nPay,Release\nPay,Cheque\nWages,Payroll",
		"Risk ID,Function 1,Function2,Risk Level,Description\nP1,Enter,Pay,high,\"Two\nlines\"\nH1,Wages,Pay,low,",
		"rule,user,owner,expires,reason\nP1,Ann,audit,01.07.2027,cover\nH1,ann,audit,30.06.2027,cover")
	require.NoError(t, err)

	paying, wages := p.Rules[1], p.Rules[2]
	assert.Equal(t, []any{"P1", "high", "Two\nlines", []string{"Cheque"}, false},
		[]any{paying.Name, paying.Level, paying.Description, paying.Unused, paying.Inapplicable})
	assert.True(t, paying.AllDone(p.Holds(p.Users[0].Assigned)))
	assert.Equal(t, []any{true, []string{"Cheque", "Wages"}}, []any{wages.Inapplicable, wages.Unused})
	assert.ErrorContains(t, p.Warnings, "c.csv:4:4: warning: the rule H1 does not apply: nothing grants Wages")
	waiver := p.Waivers[0]
	assert.Equal(t, []any{1, 0, "July"}, []any{waiver.Rule, waiver.User, waiver.Expires.Month().String()})

	for table, want := range map[string]string{
		"name,Duty 1\nP1,Enter":                              "two or more columns of duties",
		"name,Duty 1,Duty 2\ninvoices,Enter,Release":         `is named "invoices" too`,
		"name,Duty 1,Duty 2\nP1,,":                           "at least one duty",
		"name,Duty 1,Duty 2,people\nP1,Enter,Release,anyone": "people must be 2 or more",
		"name,Duty 1,Duty 2":                                 "has no rule that counts",
	} {
		_, err := parseWith(t, invoices+"tables: {separate: a.csv}", table)
		assert.ErrorContains(t, err, want)
	}
}

func TestNoMessageShowsACellThatIsNotRead(t *testing.T) {
	for _, c := range []struct{ keys, table string }{
		{"", "user,role,pw\na,Canteen,secret"},
		{"", "user,role,pw\na,Clrek,secret"},
		{"", "user,role,pw\n,Clerk,secret"},
		{"", "user,role,pw\na,#N/A,secret"},
		{"", "user,role,pw\na,Clerk,secret,more"},
		{"", "user,role,pw\na,Clerk,\"secret"},
		{"", "pw,user,role\nsecret,a"},
		{"", "a,Clerk,secret\nb,Clerk,secret"},
		{"", "user,role,Role 2\na,Clerk,secret"},
		{"valid_to: T", "user,role,T,pw\na,Clerk,soon,secret"},
		{"layout: matrix", "user,Clerk,pw\na,x,secret"},
		{"layout: matrix, ignore: pw", "user,Clerk,pw\n,x,secret"},
	} {
		_, messages := outcome(t, invoices+"tables: {user_roles: {file: a.csv, "+c.keys+"}}", c.table)
		assert.NotEmpty(t, messages, c.table)
		assert.NotContains(t, messages, "secret")
	}
}

func TestACommentAtATableAcceptsItsDoubt(t *testing.T) {
	policy := invoices + "tables:\n  user_roles: a.csv # cidcheck:ignore split-identity"
	got, _ := outcome(t, policy, "user,role\n07,Clerk\n7,Approver")
	assert.Empty(t, got)
}

// FuzzTables reads one text as every kind of table, with keys of the fuzzer's choosing.
func FuzzTables(f *testing.F) {
	const wide = "user,role,permission,account,function,senior,junior,name,Duty 1,Duty 2," +
		"rule,owner,expires,reason,T\n" +
		"a,Clerk,Enter,P1,F,Clerk,Approver,r,Enter,F,invoices,o,2027-01-01,why,x\n"
	for kind := range tableKinds() {
		f.Add(uint8(kind), "", wide)
	}
	f.Add(uint8(0), "layout: matrix, rows: role, fill_down: true, split: ;", "x,a,b\nClerk,x,\n,1,no")
	f.Add(uint8(0), "valid_to: T, where: {S: a}", "user;role;T;S\nCN=a,OU=b;CN=Clerk,OU=c;1.2.2027;A")
	f.Add(uint8(1), "permission: [A, B], up_to: C, fields: D", "role,A,B,C,D\nClerk,a,b,c*,*x*")
	f.Add(uint8(3), "flags: [r], fields: D", "user,permission,r,D\na,E*,x,1")

	f.Fuzz(func(t *testing.T, kind uint8, keys, table string) {
		if strings.ContainsAny(keys, "\n\r#\"'\\&*") || strings.Contains(keys, "file") ||
			strings.Contains(keys, "path") || strings.Count(keys, "}") > strings.Count(keys, "{") {
			t.Skip("it could read files of the fuzzer's choosing")
		}
		key := tableKinds()[int(kind)%len(tableKinds())].key
		p, err := parseWith(t, invoices+"tables: {"+key+": {file: a.csv, "+keys+"}}", table)
		if err != nil {
			var fault *source.Diagnostic
			require.ErrorAs(t, err, &fault)
			return
		}
		for i := range p.Rules {
			_, err := org.NewStaff(p).Breakers(t.Context(), &p.Rules[i], nil)
			require.NoError(t, err)
		}
	})
}
