package privacy_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cidcheck/internal/source"
	"cidcheck/models/privacy"
)

// slotted writes a list of JSON values as DataProVe's editors do. The slots that are not given are empty.
func slotted(count int, empty func(int) string, given map[int]string) []byte {
	all := make([]string, count)
	for i := range all {
		all[i] = given[i]
		if all[i] == "" {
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
	given := map[int]string{17: string(boxes), 18: string(relationships)}
	return slotted(20, func(int) string { return "[]" }, given)
}

func fullPol() []byte {
	return pol(map[int]string{
		0: `{"sp": "the bank", "app": "phones, tablets"}`,
		1: `{"": ["-"], "contact": ["email", ""], "card(pan,cvc)": [""], "iban": [""]}`,
		2: `{"sp (the bank),Contact": ["Y\n", "create:account,Card(pan,cvc)\n\ncalculateat:risk\n"]}`,
		3: `{"sp (the bank),IBAN": ["N\n", "\n"]}`,
		4: `{"sp (the bank),contact": ["Y\n", "Service Provider (Main & Backup Storage)"],
			"sp (the bank),Card(pan,cvc)": ["\n", "Elsewhere"]}`,
		5: `{"sp (the bank),contact": ["Both", "10y+6mo\n", "11y\n"],
			"sp (the bank),Card(pan,cvc)": ["app (phones, tablets)", "2w\n",
			"Decentralised (Not Service Provider)"]}`,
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

func TestConversionKeepsWhatOnlyYAMLCanSay(t *testing.T) {
	const text = `version: 1

entities:
  bureau: scores
  printer: prints

types:
  income:
    unique-when-hashed: false
    transfer:
      consent: false
      to:
        bureau: [calculate:score, "create:report(income)"]
        printer: []
      purposes: [create:receipt]
    deletion:
      decentralised: 14d
  ssn:
    unique: true
    unique-when-hashed: true
`
	p, err := privacy.ParsePolicy("policy", []byte(text))
	require.NoError(t, err)
	assert.Equal(t, text, string(p.YAML()))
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
		"BEFORE(a)":                             "f:1:1: BEFORE takes at least 2 instants",
		"BEFORE(a,B(c))":                        "f:1:10: expected an instant",
		"BEFORE(a,a)":                           "f:1:1: this puts a before itself",
		"BEFORE(a,b,c)\nBEFORE(c,a)":            "f:2:1: this puts a before itself",
		"BEFOR(a,b)":                            "did you mean BEFORE?",
		"OWN(sp,Hash(x,y,z))":                   "Hash takes 1 argument, not 3",
		"[1, 2":                                 "cannot read this as DataProVe's JSON",
		string(fullPol()):                       "the policy comes first",
		string(drawing("OWN(sp)", "")):          "OWN takes 2 arguments, not 1",
	} {
		_, err := privacy.ParseArchitecture("f", []byte(text))
		assert.ErrorContains(t, err, want, text)
		assert.NotEqual(t, source.BadInput, source.CodeOf(err), "%s has no code of its own", text)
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
		head + "x: {transfer: {to: {fone: []}}}":         "f:4:23: the entity fone is not declared",
		head + "x: {transfer: {to: {phone: bill}}}":      "expected a purpose",
		head + "x: {transfer: {to: {sp: [], SP: []}}}":   "f:4:31: the recipient sp is listed twice",
		head + "x: {unique-when-hashed: salted}":         "expected true or false",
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
