package privacy_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cidcheck/internal/limits"
	"cidcheck/internal/source"
	"cidcheck/models/privacy"
)

// slotted writes a list of JSON values as DataProVe's editors do. The slots that are not given are empty.
func slotted(count int, empty func(int) string, given map[int]string) []byte {
	all := make([]string, count)
	for i := range all {
		if all[i] = given[i]; all[i] == "" {
			all[i] = empty(i)
		}
	}
	return []byte("[" + strings.Join(all, ", ") + "]")
}

func pol(given map[int]string) []byte {
	return slotted(27, func(i int) string {
		if i >= 12 && i <= 17 && i != 16 {
			return "[]"
		}
		return "{}"
	}, given)
}

func drawing(actions, access string) []byte {
	boxes, _ := json.Marshal(map[string]string{"empty": "", "inbox": actions})
	relationships, _ := json.Marshal([]string{access})
	return slotted(20, func(int) string { return "[]" }, map[int]string{17: string(boxes), 18: string(relationships)})
}

func fullPol() []byte {
	return pol(map[int]string{
		0:  `{"sp": "the bank", "app": "phones, tablets"}`,
		1:  `{"": ["-"], "contact": ["email", ""], "card(pan,cvc)": [""], "iban": [""]}`,
		2:  `{"sp (the bank),Contact": ["Y\n", "create:account,Card(pan,cvc)\n\ncalculateat:risk\n"]}`,
		3:  `{"sp (the bank),IBAN": ["N\n", "\n"]}`,
		4:  `{"sp (the bank),contact": ["Y\n", "Service Provider (Main & Backup Storage)"], "sp (the bank),Card(pan,cvc)": ["\n", "Elsewhere"]}`,
		5:  `{"sp (the bank),contact": ["Both", "10y+6mo\n", "11y\n"], "sp (the bank),Card(pan,cvc)": ["app (phones, tablets)", "2w\n", "Decentralised (Not Service Provider)"]}`,
		6:  `{"sp (the bank),iban": ["N\n\n", "app\n\n"]}`,
		7:  `{"app (phones, tablets),Card(pan,cvc)": ["Y\n"], "sp (the bank),Card(pan,cvc)": ["N\n"]}`,
		12: `["LinkUnique(app,iban,card(pan,cvc))"]`, 13: `["Link(sp,iban,contact)"]`,
		14: `["LinkUnique(sp,iban,contact)"]`, 15: `["Link(att,iban,contact)"]`,
		16: `{"": "", "mobile": "contact"}`, 17: `["Unique(iban)"]`,
	})
}

const fullYAML = `version: 1

entities:
  sp: the bank
  app: "phones, tablets"

types:
  contact:
    members: [email, mobile]
    collection:
      consent: true
      purposes: [create:account, "create:card(pan,cvc)", calculate:risk]
    storage:
      consent: true
      places: [mainstorage, backupstorage]
    deletion:
      mainstorage: 10y+6mo
      backupstorage: 11y
  "card(pan,cvc)":
    storage:
      consent: false
      places: [decentralised]
    deletion:
      app: 2w
    possession: [app]
  iban:
    unique: true
    usage:
      consent: false
    transfer:
      consent: false
      to: [app]
    links:
      contact:
        allow: [sp]
        forbid: [att]
        forbid-unique: [sp]
      "card(pan,cvc)":
        allow-unique: [app]
`

func TestConversion(t *testing.T) {
	for _, data := range [][]byte{fullPol(), []byte(fullYAML)} {
		p, err := privacy.ParsePolicy("policy", data)
		require.NoError(t, err)
		assert.Empty(t, p.Warnings())
		assert.Equal(t, fullYAML, string(p.YAML()))
	}
}

func TestDrawing(t *testing.T) {
	p, _ := load(t, "x:", "Relationship:")
	data := drawing("OWN(sp,k)\r\n\nRECEIVE(server,Senc(x,k))\n", "sp:server\n")
	a, err := privacy.ParseArchitecture("drawn.arch", data)
	require.NoError(t, err)
	result, err := privacy.Check(t.Context(), p, a, privacy.Options{})
	require.NoError(t, err)
	require.Len(t, result.Findings, 1)
	step := result.Findings[0].Derivation[1]
	assert.Equal(t, "server receives senc(x,k) (box inbox, line 3)", step.Text)
	assert.Equal(t, strings.Index(string(data), "RECEIVE")+1, step.Place.Column)
}

func TestArchitectureErrors(t *testing.T) {
	for text, want := range map[string]string{
		"\n":                                    "f:1:1: the file is empty",
		"\nRECIEVE(sp,x)":                       "f:2:1: unknown action RECIEVE",
		"RECEIVEAT(sp,x)":                       "f:1:1: RECEIVEAT takes 3 arguments, not 2",
		"OWN(sp, Senc(x))":                      "f:1:9: Senc takes 2 arguments, not 1",
		"OWN(sp,first name)":                    "a name cannot contain a space",
		"OWN(sp,A(x)":                           `f:1:12: expected "," or ")", but the text ends here`,
		"OWN(sp,x) OWN(sp,y)":                   "f:1:11: expected nothing more",
		"OWN(sp,x\u200b)":                       `f:1:9: expected "," or ")", found '\u200b'`,
		"OWN(A(x),x)":                           "f:1:5: expected an entity",
		"STORE(sp,A(x,Time(t)))":                "f:1:14: expected data, found a time",
		"STOREAT(sp,x,t)":                       "f:1:14: expected a time",
		"DELETEWITHIN(sp,x,Time(2*3y))":         `f:1:24: "2*3y" is not a delay`,
		"DELETEWITHIN(a,x,Time(999999999999y))": "is too long",
		"sp:server":                             `come after the line "Relationship:"`,
		"Relationship:\nOWN(sp,x)":              "f:2:1: expected an access line",
		"Relationship:\nsp:a,,b":                "f:2:6: expected a name",
		"[1, 2":                                 "cannot read this as DataProVe's JSON",
		string(fullPol()):                       "the policy comes first",
		string(drawing("OWN(sp)", "")):          "OWN takes 2 arguments, not 1",
	} {
		_, err := privacy.ParseArchitecture("f", []byte(text))
		assert.ErrorContains(t, err, want, text)
	}
}

func TestPolicyErrors(t *testing.T) {
	const head = "version: 1\nentities: [phone]\ntypes:\n  "
	for text, want := range map[string]string{
		"version: 2\ntypes: {}":                          "version",
		head + "x: {possession: fone}":                   "f:4:19: the entity fone is not declared",
		head + "x: {posession: phone}":                   "did you mean possession?",
		head + "x: {links: {y: {forbid: sp}}}":           "f:4:15: the data type y is not declared",
		head + "x: {deletion: {phone: 14}}":              `"14" is not a delay`,
		head + "x: {usage: {purposes: [bill]}}":          "expected a purpose",
		head + "x:\n  X:":                                "f:5:3: the data type x is declared twice",
		"OWN(sp,x)\nRelationship:":                       "this is an architecture",
		string(pol(map[int]string{7: `[]`})):             "expected an object",
		string(pol(map[int]string{7: `{"sp": ["Y"]}`})):  "expected a key",
		string(pol(map[int]string{2: `{"sp,x": [""]}`})): "expected a list of 2",
		string(pol(map[int]string{15: `["Link(a,b)"]`})): "expected Link(entity,type,type)",
		string(fullPol()) + "[]":                         "more text follows",
	} {
		_, err := privacy.ParsePolicy("f", []byte(text))
		assert.ErrorContains(t, err, want, text)
	}
}

func TestWarnings(t *testing.T) {
	for actions, want := range map[string]string{
		"Relationship:":                     "system.txt:1:1: warning: the architecture has no actions",
		"OWN(sp,name) OWN(sp,A(nmae))":      "system.txt:2:10: warning: the policy does not declare the data type nmae",
		"OWN(sevrer,name)":                  "did you mean server?",
		"OWN(sp,Crad(pan,cvc))":             "did you mean card?",
		"OWN(sp,Senc(name,kye)) OWN(a,key)": "no action gives anyone the key kye",
		"RECEIVE(phone,Cconsent(name,sp))":  "this consent does not count",
		"DELETE(sp,name)":                   "DELETE states no delay",
		"Relationship: att:phone":           "att is not checked",
	} {
		p, a := load(t, "name:; card(pan,cvc):", actions)
		result, err := privacy.Check(t.Context(), p, a, privacy.Options{})
		require.NoError(t, err)
		assert.ErrorContains(t, errors.Join(result.Warnings...), want)
	}
	p, err := privacy.ParsePolicy("f", pol(map[int]string{
		2: `{"sp (),x": ["yes", "sell:ads"]}`, 13: `["Link(shop,x,x)"]`, 15: `["Link(shop,x,x)"]`,
	}))
	require.NoError(t, err)
	for _, want := range []string{"type x is not declared", "entity shop is not declared", "is read as no", "no action is called sell", "both allowed and forbidden"} {
		assert.ErrorContains(t, errors.Join(p.Warnings()...), want)
	}
}

func TestLimits(t *testing.T) {
	reached := func(err error, limit limits.Limit) {
		t.Helper()
		refusal, ok := errors.AsType[*limits.Error](err)
		require.True(t, ok, "%v", err)
		assert.Equal(t, limit, refusal.Limit)
	}
	_, err := privacy.ParseArchitecture("f", []byte("OWN(sp,"+strings.Repeat("A(", 1_000_000)))
	reached(err, limits.Nesting)
	_, err = privacy.ParsePolicy("f", []byte(strings.Repeat("[", 1_000_000)))
	reached(err, limits.Nesting)

	p, a := load(t, "x:; y:", strings.Repeat("OWN(sp,A(x,y)) ", 10))
	for _, limit := range []limits.Limit{limits.PrivacyWork, limits.PrivacySteps} {
		t.Setenv(limit.Env, "5")
		_, err = privacy.Check(t.Context(), p, a, privacy.Options{})
		reached(err, limit)
		_, err = privacy.FindRepair(t.Context(), p, a, privacy.Options{})
		reached(err, limit)
		t.Setenv(limit.Env, "")
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	_, err = privacy.Check(stopped, p, a, privacy.Options{})
	assert.ErrorIs(t, err, context.Canceled)

	t.Setenv(limits.PrivacyTerms.Env, "20")
	_, err = privacy.ParseArchitecture("f", []byte(strings.Repeat("OWN(sp,A(x,y))\n", 10)))
	reached(err, limits.PrivacyTerms)
	_, err = privacy.ParsePolicy("f", fullPol())
	reached(err, limits.PrivacyTerms)
}

func starter(t testing.TB, name string) []byte {
	data, err := fs.ReadFile(privacy.Starter(), name)
	require.NoError(t, err)
	return data
}

func requirePlace(t *testing.T, err error) {
	d, ok := errors.AsType[*source.Diagnostic](err)
	require.True(t, ok, "%v", err)
	require.Equal(t, "f", d.File, "%v", err)
}

func FuzzArchitecture(f *testing.F) {
	f.Add(starter(f, "architecture.txt"))
	f.Add(drawing("CALCULATEFROMAT(sp,iban,Senc(k,k),Time(t))\nRECEIVE(trusted,A(P(name),Meta(ip)))", "att:sp\nsp:att"))
	p, err := privacy.ParsePolicy("policy.yaml", starter(f, "policy.yaml"))
	require.NoError(f, err)
	f.Fuzz(func(t *testing.T, data []byte) {
		a, err := privacy.ParseArchitecture("f", data)
		if err != nil {
			requirePlace(t, err)
			return
		}
		rows(t, p, a, privacy.Options{Attacker: privacy.Hybrid})
	})
}

func FuzzPolicy(f *testing.F) {
	f.Add(starter(f, "policy.yaml"))
	f.Add(fullPol())
	f.Add([]byte(fullYAML))
	a, err := privacy.ParseArchitecture("architecture.txt", starter(f, "architecture.txt"))
	require.NoError(f, err)
	f.Fuzz(func(t *testing.T, data []byte) {
		p, err := privacy.ParsePolicy("f", data)
		if err != nil {
			requirePlace(t, err)
			return
		}
		converted, err := privacy.ParsePolicy("converted", p.YAML())
		require.NoError(t, err, "%s", p.YAML())
		require.Len(t, rows(t, converted, a, privacy.Options{}), len(rows(t, p, a, privacy.Options{})))
	})
}

// BenchmarkCheck reads and checks 1,000 encrypted records of five declared types each, among 50 entities.
func BenchmarkCheck(b *testing.B) {
	policy, architecture := "version: 1\ntypes:\n", "OWN(sp,key)\n"
	for i := range 1000 {
		policy += fmt.Sprintf("  a%d: {possession: sp}\n  b%[1]d:\n  c%[1]d:\n  d%[1]d:\n  e%[1]d:\n", i)
		architecture += fmt.Sprintf("RECEIVE(node%d,Senc(R(a%d,b%[2]d,c%[2]d,d%[2]d,e%[2]d),key))\n", i%50, i)
	}
	architecture += "Relationship:\n"
	for i := range 50 {
		architecture += fmt.Sprintf("sp:node%d\n", i)
	}
	for b.Loop() {
		p, err := privacy.ParsePolicy("policy", []byte(policy))
		require.NoError(b, err)
		a, err := privacy.ParseArchitecture("architecture", []byte(architecture))
		require.NoError(b, err)
		result, err := privacy.Check(b.Context(), p, a, privacy.Options{Attacker: privacy.Hybrid})
		require.NoError(b, err)
		b.ReportMetric(float64(len(result.Findings)), "findings")
	}
}
