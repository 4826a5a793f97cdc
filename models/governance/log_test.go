package governance_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cidcheck/models/governance"
)

// auditLog checks a table of case, activity and user against the workflow w of a policy without roles.
func auditLog(t *testing.T, workflow, rest, events string) *governance.LogResult {
	t.Helper()
	dir := t.TempDir()
	policy := fmt.Sprintf("version: 1\nworkflows:\n  w: {%s}\n%s", workflow, rest)
	require.NoError(t, os.WriteFile(filepath.Join(dir, "policy.yaml"), []byte(policy), 0o600))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "log.csv"), []byte("case,activity,user\n"+events), 0o600))

	loaded, err := governance.Load(filepath.Join(dir, "policy.yaml"))
	require.NoError(t, err)
	result, err := governance.Audit(t.Context(), loaded, governance.Options{})
	require.NoError(t, err)
	assert.Nil(t, result.Workflows[0].Staffed)
	return result.Workflows[0].Log
}

type event struct{ step, user string }

// breached gives the kinds of constraint that a case breaches, in the workflow of the test below.
func breached(events []event) (rules []string) {
	users := func(steps string) (all []string) {
		for _, e := range events {
			if strings.Contains(steps, e.step) && e.user != "" && !slices.Contains(all, e.user) {
				all = append(all, e.user)
			}
		}
		return all
	}
	if len(users("a"))+len(users("b"))+len(users("c")) > len(users("abc")) {
		rules = append(rules, "different")
	}
	if len(users("cd")) > 1 {
		rules = append(rules, "same")
	}
	if len(users("abd")) > 2 {
		rules = append(rules, "at_most")
	}
	return rules
}

// couldBreachMore tries every user for each event without one.
func couldBreachMore(events []event, known int) bool {
	at := slices.IndexFunc(events, func(e event) bool { return e.user == "" })
	if at < 0 {
		return len(breached(events)) > known
	}
	return slices.ContainsFunc([]string{"x", "y", "z", fmt.Sprint("new", at)}, func(user string) bool {
		filled := slices.Clone(events)
		filled[at].user = user
		return couldBreachMore(filled, known)
	})
}

func TestBreachesAgreeWithTheDefinition(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	var rows, want, open, complete []string
	for i := range 2000 {
		name := fmt.Sprintf("c%04d", i)
		var events []event
		for range 1 + r.IntN(5) {
			e := event{string("abcd"[r.IntN(4)]), []string{"x", "x", "y", "y", "z", "z", ""}[r.IntN(7)]}
			events = append(events, e)
			rows = append(rows, name+","+e.step+","+e.user+"\n", name+","+e.step+",batch\n")
		}
		for _, rule := range breached(events) {
			want = append(want, name+" "+rule)
		}
		if couldBreachMore(events, len(breached(events))) {
			open = append(open, name)
		} else if !slices.ContainsFunc(events, func(e event) bool { return e.user == "" }) {
			complete = append(complete, name)
		}
	}
	r.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })

	log := auditLog(t, `steps: [a, b, c, d], different: [[a, b, c]], same: [[c, d]],
      at_most: [{people: 2, steps: [a, b, d]}], log: {file: log.csv, except: [batch]}`, "", strings.Join(rows, ""))
	var got []string
	for _, b := range log.Breaches {
		got = append(got, b.Case+" "+b.Rule)
	}
	assert.Equal(t, want, got)
	assert.Equal(t, []int{2000, len(rows)}, []int{log.Cases, log.Events})
	require.NotEmpty(t, open)
	assert.Subset(t, log.UnknownCases, open, "a case that could have a breach must not pass")
	for _, name := range complete {
		assert.NotContains(t, log.UnknownCases, name)
	}
}

func TestALogKnowsPeopleAsThePolicyDoes(t *testing.T) {
	log := auditLog(t, `steps: [Enter, Pay], different: [[Enter, Pay]],
      log: {file: log.csv, unknown: [NULL], steps: {Enter: [typed, scanned]}}`,
		"identity: {ignore_case: true, strip_domain: true}\n"+
			"waivers: [{rule: w, user: BEN, owner: o, expires: 2999-01-01, reason: r}]",
		"1,typed,BANK\\Anna\n1,Pay,anna@bank.example\n2,scanned,ben\n2,Pay,Ben\n3,Enter,NULL\n3,Pay,NULL\n")

	require.Len(t, log.Breaches, 2)
	assert.Equal(t, []governance.Event{{Step: "Enter", User: "anna", Line: 2}, {Step: "Pay", User: "anna", Line: 3}},
		log.Breaches[0].Events)
	assert.Equal(t, []bool{false, true}, []bool{log.Breaches[0].Waived, log.Breaches[1].Waived})
	assert.Equal(t, []string{"3"}, log.UnknownCases)
}

func TestALogIsHeldToTodaysTeams(t *testing.T) {
	const policy = `version: 1
roles: {Staff: {permits: [a, b]}, Bern: {inherits: Staff}, Basel: {inherits: Staff}, Lead: {inherits: Bern}}
users: {bea: Bern, lea: Lead, bas: Basel, both: [Bern, Basel], out: Staff, excused: Basel}
waivers: [{rule: w, user: excused, owner: o, expires: 2999-01-01, reason: r}]
workflows:
  w: {steps: [a, b], one_team: [{steps: [a, b], teams: [Bern, Basel]}], log: log.csv}`
	f := files{}
	f.add("policy.yaml", policy)
	f.add("log.csv", "case,activity,user")
	for _, users := range []string{
		"bea+lea", "both+bas", "bea+bas", "out+out", "bea+excused", "out+excused", "bea+", "bea+gone", "out+gone",
	} {
		first, second, _ := strings.Cut(users, "+")
		f.add("log.csv", "%[1]s,a,%[2]s\n%[1]s,b,%[3]s", users, first, second)
	}

	loaded, err := governance.Load(f.write(t, t.TempDir()))
	require.NoError(t, err)
	result, err := governance.Audit(t.Context(), loaded, governance.Options{})
	require.NoError(t, err)

	log, waived := result.Workflows[0].Log, map[string]bool{}
	for _, b := range log.Breaches {
		waived[b.Case] = b.Waived
	}
	assert.Equal(t, map[string]bool{
		"bea+bas": false, "out+out": false, "bea+excused": true, "out+excused": false, "out+gone": false,
	}, waived)
	assert.Equal(t, []string{"bea+", "bea+gone"}, log.UnknownCases)
}

func TestAWaivedBreachHidesNoUnknownEvent(t *testing.T) {
	log := auditLog(t, "steps: [a, b], different: [[a, b]], log: log.csv",
		"waivers: [{rule: w, user: ben, owner: o, expires: 2999-01-01, reason: r}]",
		"1,a,ben\n1,b,ben\n1,a,ann\n1,b,\n")
	assert.False(t, log.Fails())
	assert.Equal(t, []string{"1"}, log.UnknownCases, "the approval may be ann's")
}

func TestAnExceptedAccountLeavesThePersonsOthers(t *testing.T) {
	for except, want := range map[string]int{"nobody": 2, "ROBOT": 1, "P1": 0, "ann": 0} {
		f := files{}
		f.add("policy.yaml", `version: 1
tables: {accounts: accounts.csv}
identity: {ignore_case: true}
workflows: {w: {steps: [a, b], different: [[a, b]], log: {file: log.csv, except: [%s]}}}`, except)
		f.add("accounts.csv", "account,user\nP1,ann\nrobot,ann")
		f.add("log.csv", "case,activity,user\n1,a,P1\n1,b,P1\n2,a,robot\n2,b,P1")

		loaded, err := governance.Load(f.write(t, t.TempDir()))
		require.NoError(t, err)
		result, err := governance.Audit(t.Context(), loaded, governance.Options{})
		require.NoError(t, err)
		assert.Len(t, result.Workflows[0].Log.Breaches, want, except)
	}
}
