package propose_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"cidcheck/models/governance"
)

type files map[string]string

func (files files) write(t *testing.T) string {
	dir := t.TempDir()
	for name, text := range files {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
	}
	return dir
}

// findings audits the proposed policy, with some text added, and gives who breaks each rule today.
func findings(t *testing.T, added string, paths ...string) map[string]string {
	t.Helper()
	dir := t.TempDir()
	proposal, err := governance.Propose(dir, paths...)
	require.NoError(t, err)
	assert.NotContains(t, proposal.Policy+strings.Join(proposal.Notes, "\n"), "s3cret")

	path := filepath.Join(dir, "policy.yaml")
	require.NoError(t, os.WriteFile(path, []byte(proposal.Policy+added), 0o666))
	day := time.Date(2026, time.June, 30, 0, 0, 0, 0, time.UTC)
	policy, err := governance.LoadOn(path, day)
	require.NoError(t, err, proposal.Policy)
	result, err := governance.Audit(t.Context(), policy, governance.Options{Date: day})
	require.NoError(t, err)

	today := map[string]string{}
	for _, rule := range result.Rules {
		today[rule.Name] = strings.Join(rule.Today, " ")
	}
	return today
}

// In each shape amsel, and nobody else, has both duties.
func TestShapesOfTables(t *testing.T) {
	const (
		roles       = `"role:Clerk", "role:Approver"`
		permissions = "Enter, Pay"
		staff       = "user,role\namsel,Clerk\namsel,Approver\nbirke,Clerk\n"
		rights      = "role,permission\nClerk,Enter\nApprover,Pay\n"
	)
	for _, c := range []struct{ name, duties, first, second string }{
		{"other headers", roles, "Report;2026\n\nEmployee Name;Employee ID;Assigned Role;Password\n" +
			"A;amsel;Clerk;s3cret\nA;amsel;Approver;s3cret\nA;birke;Clerk;s3cret\n", ""},
		{"dates", roles, "user,role,Valid From,Valid To\namsel,Clerk,2020-01-01,\n" +
			"amsel,Approver,,2026-06-30\nbirke,Clerk,,\nbirke,Approver,,2026-06-29\n", ""},
		{"a status", roles, "user,role,Status\namsel,Clerk,Active\namsel,Approver,Suspended\n" +
			"birke,Clerk,Active\nbirke,Approver,Revoked\n", ""},
		{"deleted", roles, "user,role,Deleted\namsel,Clerk,\namsel,Approver,\nbirke,Clerk,\nbirke,Approver,X\n", ""},
		{"granted", permissions, staff, "role,permission,IsGranted\nClerk,Enter,Yes\nClerk,Pay,No\nApprover,Pay,Yes\n"},
		{"locked users", roles, staff + "birke,Approver\n", "User,Locked\namsel,\nbirke,X\n"},
		{"members in a cell", roles, "Group,Members\nClerk,amsel; birke\nApprover,amsel\n", ""},
		{"roles in a cell", roles, "User\tRole\namsel\tClerk, Approver\nbirke\tClerk\n", ""},
		{"two separators", roles, "Members\tRoles\namsel; birke\tClerk\namsel\tApprover, Guest\n", ""},
		{"the state of something else", roles, "user,role,MFA Enabled,Training Status,Password Valid To\n" +
			"amsel,Clerk,no,expired,2020-01-01\namsel,Approver,yes,done,\n", ""},
		{"the state of the account", roles, "user,role,Account Status\namsel,Clerk,\namsel,Approver,\n" +
			"birke,Clerk,Disabled\nbirke,Approver,Disabled\n", ""},
		{"columns of roles", roles, "User,Role,Role 2\namsel,Clerk,Approver\nbirke,Clerk,\n", ""},
		{"gaps", roles, "User,Role\nbirke,Clerk\namsel,Clerk\n,Approver\n", ""},
		{"letter case", roles, "user,role\nAMSEL,Clerk\namsel,Approver\nbirke,Clerk\n", ""},
		{"a cross-tab of users", roles, "User,Department,Clerk,Approver\namsel,s3cret,X,RW\nbirke,s3cret,X,N\n", ""},
		{"a cross-tab of permissions", permissions, staff, ",Clerk,Approver\nEnter,x,\nPay,-,x\n"},
		{"a cross-tab of roles", permissions, staff, "Role,Enter,Pay\nClerk,1,0\nApprover,0,1\n"},
		{"flags", `"invoice:write", "payment:write"`, staff,
			"role,model,read,write\nClerk,invoice,1,1\nClerk,payment,1,0\nApprover,payment,1,1\n"},
		{"ranges", "B5, D", staff, "Role,Permission,Permission To\nClerk,B1,B9\nApprover,D,\n"},
		{"fields", "Enter, {permission: Pay, Company: CH}", staff,
			"Role,Right,Company\nClerk,Enter,CH\nClerk,Pay,DE\nApprover,Pay,CH\n"},
		{"direct permissions", permissions, "Login,Transaction\namsel,Enter\namsel,Pay\nbirke,Pay\n", ""},
		{"all in one", permissions,
			"user,role,permission\namsel,Clerk,Enter\namsel,Approver,Pay\nbirke,Clerk,Enter", ""},
		{"accounts", roles, "Account,Role\n1,Clerk\n2,Approver\n3,Clerk\n",
			"Account,Person\n1,amsel\n2,amsel\n3,birke"},
		{"a hierarchy", roles, "user,role\namsel,Approver\nbirke,Clerk\n", "Parent Role,Child Role\nApprover,Clerk\n"},
		{"unknown headers", permissions, strings.Replace(staff, "user,role", "Wer,Was", 1), rights},
	} {
		t.Run(c.name, func(t *testing.T) {
			rule := "separate: [{name: rule, duties: [" + c.duties + "]}]\n"
			dir := files{"a.csv": c.first, "b.csv": c.second}.write(t)
			assert.Equal(t, map[string]string{"rule": "amsel"}, findings(t, rule, dir))
		})
	}
}

func TestWorkbookWithRules(t *testing.T) {
	book := excelize.NewFile()
	for name, rows := range map[string][][]string{
		"Staff":     {{"User", "Role"}, {"amsel", "Clerk"}, {"amsel", "Approver"}, {"birke", "Clerk"}},
		"Rights":    {{"Role", "Permission"}, {"Clerk", "FK01"}, {"Approver", "F110"}},
		"Functions": {{"Function", "Permission"}, {"Vendors", "FK01"}, {"Paying", "F110"}},
		"Risks":     {{"Risk ID", "Function 1", "Function 2", "Level"}, {"P001", "Vendors", "Paying", "high"}},
	} {
		_, err := book.NewSheet(name)
		require.NoError(t, err)
		for i, row := range rows {
			cell, _ := excelize.CoordinatesToCellName(1, i+1)
			require.NoError(t, book.SetSheetRow(name, cell, &row))
		}
	}
	path := filepath.Join(t.TempDir(), "access.xlsx")
	require.NoError(t, book.SaveAs(path))
	assert.Equal(t, map[string]string{"P001": "amsel"}, findings(t, "", path))
}

func TestStarterRules(t *testing.T) {
	assert.Equal(t, map[string]string{"vendor-and-payment": "amsel"},
		findings(t, "", files{"a.csv": "User,TCode\namsel,FK02\namsel,F-53\nbirke,FK02\n"}.write(t)))

	sap := findings(t, "", "../imports/sap/testdata")
	assert.Equal(t, "AMSEL BIRKE FÖHRE GAMS", sap["vendor-and-payment"])
	assert.Equal(t, "GAMS", sap["sap-all"])

	kubernetes := findings(t, "", "../imports/kubernetes/testdata/rbac.yaml")
	assert.Len(t, kubernetes, 13)
	for name, who := range kubernetes {
		assert.Equal(t, "ServiceAccount:ops/rescue", who, name)
	}

	realm := files{"export.json": `{"realm": "a", "users": [{"username": "amsel", "enabled": true,
		"clientRoles": {"realm-management": ["manage-users", "manage-events"]}}]}`}
	assert.Equal(t, map[string]string{"users-and-events": "amsel"}, findings(t, "", realm.write(t)))
}

func TestSeveralFilesOfOneDirectory(t *testing.T) {
	dir := files{
		"people.txt":   "dn: cn=Anna\nuid: amsel\nuserPassword: s3cret\nmemberOf: cn=A\n",
		"g #1, x.ldif": "dn: cn=B\nmember: cn=Anna\n",
	}.write(t)
	rule := `separate: [{name: rule, duties: ["role:A", "role:B"]}]`
	assert.Equal(t, map[string]string{"rule": "amsel"}, findings(t, rule, dir))
}

// FuzzTable expects a policy that is YAML and has only known keys, whatever a table holds.
func FuzzTable(f *testing.F) {
	f.Add("User,Role,Role 2,Status,Valid To\na,b;c,d,left,2020-01-01\n")
	f.Add("Login,\"a: b\",#,Note\nx,X,R,long\n")
	f.Fuzz(func(t *testing.T, text string) {
		dir := files{"a.csv": text}.write(t)
		proposal, err := governance.Propose(dir, dir)
		if err != nil {
			return
		}
		path := filepath.Join(dir, "policy.yaml")
		require.NoError(t, os.WriteFile(path, []byte(proposal.Policy), 0o666))
		if _, err := governance.Load(path); err != nil {
			assert.NotContains(t, err.Error(), "not valid YAML")
			assert.NotContains(t, err.Error(), "unknown key")
		}
	})
}
