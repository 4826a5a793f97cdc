package privacy_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cidcheck/models/privacy"
)

func TestWarnings(t *testing.T) {
	for actions, want := range map[string]string{
		"Relationship:": "system.txt:1:1: warning: the architecture has no actions",
		"OWN(sp,name) OWN(sp,A(nmae))": "system.txt:2:10: warning: the policy does not declare " +
			"the data type nmae",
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
	for _, want := range []string{
		"type x is not declared", "entity shop is not declared", "is read as no", "no action is called sell",
		"both allowed and forbidden",
	} {
		assert.ErrorContains(t, errors.Join(p.Warnings()...), want)
	}
}

// codes returns the codes of a check's warnings. That of a doubt ends in "?".
func codes(t *testing.T, p *privacy.Policy, a *privacy.Architecture) string {
	t.Helper()
	result, err := privacy.Check(t.Context(), p, a, privacy.Options{})
	require.NoError(t, err)

	var all []string
	for _, warning := range result.Warnings {
		d, ok := errors.AsType[*privacy.Diagnostic](warning)
		require.True(t, ok)
		code := string(d.Code)
		if d.Code.IsDoubt() {
			code += "?"
		}
		all = append(all, code)
	}
	return strings.Join(all, " ")
}

func testCodes(t *testing.T, rules []rule) {
	for _, r := range rules {
		t.Run(r.name, func(t *testing.T) {
			p, a := load(t, r.types, r.actions)
			assert.Equal(t, r.want, codes(t, p, a))
		})
	}
}

func TestCodes(t *testing.T) {
	const types = "sicknote:; days:; pay: {members: [salary]}; card(pan,cvc):"
	const billed = "x: {usage: {purposes: [create:bill]}}"
	testCodes(t, []rule{
		{"sound", types, "RECEIVE(sp,Envelope(Sicknote(days),Card(cvc,pan,days),Hash(pan,salt)))", ""},
		{"no actions", types, "Relationship:", "no-actions?"},
		{"undeclared type", types, "OWN(sp,A(dose,dose))", "undeclared-type?"},
		{"a part outside its compound", types, "RECEIVE(shop,A(days,pan))", "undeclared-type?"},
		{"a compound that lacks a part", types, "RECEIVE(shop,Card(pan))", "undeclared-type?"},
		{"beside its sealed compound", types, "RECEIVE(shop,A(Senc(Card(pan,cvc),k),pan)) OWN(sp,k)",
			"undeclared-type?"},
		{"in another compound", types + "; file(ill,doc):", "STORE(shop,Card(pan,cvc,ill))", "undeclared-type?"},
		{"an inner compound", "cv(u,job(v)):", "RECEIVE(shop,Job(v))", "undeclared-type?"},
		{"nested parts in another order", "cv(u,job(v,w)):", "RECEIVE(shop,Cv(Job(w,v),u))", ""},
		{"a pseudonymised record", "ill(disease,ds):", "RECEIVE(sp,Ill(disease,P(ds)))", ""},
		{"a part twice", types, "RECEIVE(sp,Card(Hash(pan),pan,cvc,Copy(cvc)))", ""},
		{"a part that is used", types, "CALCULATE(sp,Advert(pan))", "undeclared-type?"},
		{"parts that are put together", types, "OWN(sp,pan) CREATE(sp,Card(cvc,pan))", ""},
		{"a result that is sent on", billed, "RECEIVE(shop,bill)", "undeclared-type?"},
		{"a result that is used", billed, "CALCULATEFROM(shop,x,bill)", "undeclared-type?"},
		{"a result that is made", billed, "CALCULATEFROM(sp,Senc(bill,k),x) OWN(sp,k)", ""},
		{"undeclared entity", types, "OWN(cache,days)", "undeclared-entity?"},
		{"a misspelt access", types, "OWN(server,days) Relationship: sp:sevrer", "undeclared-entity?"},
		{"a letter missing", types, "OWN(sp,Siknote(days))", "near-miss-record?"},
		{"a letter wrong, in a ciphertext", types, "OWN(sp,Senc(Sicknode(days),k)) OWN(sp,k)", "near-miss-record?"},
		{"a member, swapped", types, "OWN(sp,Salray(days))", "near-miss-record?"},
		{"a compound with other parts", types, "OWN(sp,Crad(cvc,pan))", "near-miss-record?"},
		{"two slips, with the same parts", types, "OWN(sp,Sicknote(days)) OWN(sp,Siknot(days))", "near-miss-record?"},
		{"another record with the same parts", types, "OWN(sp,Sicknote(days)) OWN(sp,Holiday(days))", ""},
		{"Enc", types, "OWN(sp,Enc(days,k)) OWN(sp,Sk(k))", "not-a-ciphertext?"},
		{"a declared Enc", "enc:; k:", "OWN(sp,Enc(k,k))", ""},
		{"no key", types, "OWN(sp,Senc(days,k))", "key-never-held?"},
		{"no attacker", types, "OWN(att,days)", "attacker-unchecked?"},
		{"a ban on no attacker", "x: {links: {x: {forbid: att}}}", "OWN(sp,x)", "attacker-unchecked?"},
		{"a ban and an action", "x: {links: {x: {forbid: att}}}", "OWN(att,x)", "attacker-unchecked?"},
		{"misspelt instant", types, "BEFORE(t,uu) STOREAT(sp,days,Time(t))", "unused-instant"},
	})
}

func TestACommentAcceptsADoubt(t *testing.T) {
	p, _ := load(t, "card:", "Relationship:")
	a, err := privacy.ParseArchitecture("f", []byte(`
OWN(sp,Cart(card)) # cidcheck:ignore near-miss-record
# cidcheck:ignore key-never-held
OWN(sp,Senc(card,k))
OWN(sp,Enc(card,k))`))
	require.NoError(t, err)
	assert.Equal(t, "not-a-ciphertext?", codes(t, p, a))
}

func TestDoubtsAboutDigests(t *testing.T) {
	const ban, doubt = "x: {links: {y: {forbid-unique: sp}}}; y:; ", "hashed-identifier?"
	const id = ban + "id: {unique: true}"
	testCodes(t, []rule{
		{"a hash", id, sharing("Hash(id)"), doubt},
		{"a pseudonym", id, sharing("P(id)"), doubt},
		{"the data subject's pseudonym", id, sharing("P(ds)"), doubt},
		{"the data subject", id, sharing("ds"), doubt},
		{"the data subject, declared", ban + "ds:", sharing("ds"), ""},
		{"one salt for all", id, sharing("Hash(id,salt)"), doubt},
		{"a salt for each", id, "RECEIVE(sp,A(x,Hash(id,s1))) RECEIVE(sp,B(y,Hash(id,s2)))", ""},
		{"a compound type", ban + "card(pan,cvc): {unique: true}", sharing("Hash(Card(cvc,pan))"), doubt},
		{"no identifier", ban + "id:", sharing("Hash(id)"), ""},
		{"said to be ambiguous", ban + "id: {unique: true, unique-when-hashed: false}", sharing("Hash(id)"), ""},
		{"said to be unique", ban + "id: {unique-when-hashed: true}", sharing("Hash(id)"), ""},
		{"another holder", id, strings.ReplaceAll(sharing("Hash(id)"), "sp", "shop"), ""},
		{"broken anyway", id, sharing("Hash(id)") + " RECEIVE(sp,C(x,y))", ""},
		{"accepted", strings.Replace(id, "; ", " # cidcheck:ignore hashed-identifier; ", 1), sharing("Hash(id)"), ""},
	})
}
