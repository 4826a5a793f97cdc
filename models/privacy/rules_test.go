package privacy_test

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cidcheck/models/privacy"
)

// load reads the types of a policy, separated by ";", and an architecture whose lines are separated by spaces.
func load(t testing.TB, types, actions string) (*privacy.Policy, *privacy.Architecture) {
	t.Helper()
	text := "version: 1\nentities: [phone, server, shop]\ntypes:\n  " + strings.ReplaceAll(types, "; ", "\n  ")
	p, err := privacy.ParsePolicy("policy.yaml", []byte(text))
	require.NoError(t, err)
	a, err := privacy.ParseArchitecture("system.txt", []byte(strings.Join(strings.Fields(actions), "\n")))
	require.NoError(t, err)
	return p, a
}

func row(f privacy.Finding) string {
	return fmt.Sprintf("%s %s %s %s %s", f.Relation, f.Kind, cmp.Or(f.Entity, "-"), cmp.Or(f.DataType, "-"), cmp.Or(f.Other, "-"))
}

func rows(t testing.TB, p *privacy.Policy, a *privacy.Architecture, options privacy.Options) []string {
	t.Helper()
	result, err := privacy.Check(t.Context(), p, a, options)
	require.NoError(t, err)
	var all []string
	for _, f := range result.Findings {
		require.Equal(t, "policy", f.Derivation[len(f.Derivation)-1].Rule)
		require.Greater(t, len(f.Derivation), 1)
		all = append(all, row(f))
	}
	return all
}

// rule is a case, with all its findings of the kinds under test, separated by "; ".
type rule struct{ name, types, actions, want string }

func testRules(t *testing.T, kind string, options privacy.Options, rules []rule) {
	for _, r := range rules {
		t.Run(r.name, func(t *testing.T) {
			p, a := load(t, r.types, r.actions)
			got := slices.DeleteFunc(rows(t, p, a, options), func(row string) bool { return !strings.Contains(strings.Fields(row)[1], kind) })
			assert.Equal(t, r.want, strings.Join(got, "; "))
		})
	}
}

func TestPossession(t *testing.T) {
	const spHas = "privacy has sp x -"
	testRules(t, "has", privacy.Options{}, []rule{
		{"allowed", "x: {possession: sp}", "RECEIVE(sp,A(B(x)))", ""},
		{"right not exercised", "x: {possession: sp}", "DELETEWITHIN(sp,x,Time(1d))", "functional has sp x -"},
		{"undeclared holder", "x:", "OWN(cache,x)", "privacy has cache x -"},
		{"name of a compound", "x:", "CREATE(sp,X(y))", spHas},
		{"source", "x:", "CALCULATEFROM(sp,y,x)", spHas},
		{"one-way functions", "x:", "OWN(sp,A(Hash(x),Mac(x,k),P(x),Meta(x),Sk(x),Cconsent(x,sp))) OWN(sp,k)", ""},
		{"public key alone", "x:", "RECEIVE(sp,Aenc(x,pk)) RECEIVE(sp,HomEnc(x,pk)) OWN(sp,pk)", ""},
		{"private key", "x:", "RECEIVE(sp,Aenc(x,pk)) OWN(sp,Sk(pk))", spHas},
		{"homomorphic", "x:", "RECEIVE(sp,HomEnc(Sum(x,y),pk)) OWN(sp,Sk(pk))", spHas},
		{"public key used as a secret", "x:", "RECEIVE(sp,Senc(x,pk)) OWN(sp,Sk(pk))", spHas},
		{"one of two keys", "x:", "RECEIVE(sp,Senc(x,k)) RECEIVE(sp,Senc(x,l)) OWN(sp,l)", spHas},
		{"cyclic keys", "x:", "OWN(sp,Senc(k,k)) OWN(sp,Senc(k,l)) OWN(sp,Senc(l,k)) OWN(sp,Senc(x,k))", ""},
		{"cyclic access through an idle entity", "x: {possession: [phone, server]}", "OWN(phone,x) Relationship: sp:server server:phone phone:sp", spHas},
		{"storage is not the provider's by itself", "x: {possession: mainstorage}", "STORE(mainstorage,x)", ""},
		{"pseudonym", "ill(x,ds):", "OWN(sp,Ill(x,P(ds))) OWN(trusted,Ill(P(ds),x))", "privacy has trusted ill(x,ds) -"},
		{"compound with more parts", "a(x,y):", "OWN(sp,A(y,z,x)) OWN(phone,A(x)) OWN(phone,y)", "privacy has sp a(x,y) -"},
		{"nested, cyclic groups", "x: {members: g}; g: {members: [x, m], possession: sp}", "OWN(sp,m) OWN(phone,m)", "privacy has phone g -; privacy has phone x -"},
		{"no attacker", "x:", "OWN(att,x)", ""},
	})
}

func TestLinks(t *testing.T) {
	const loose, unique = "privacy link sp x y", "privacy linkunique sp x y"
	const types = "x:; y:"
	testRules(t, "link", privacy.Options{}, []rule{
		{"one record", types, "RECEIVE(sp,A(x,Senc(y,k))) RECEIVE(sp,k)", unique},
		{"sealed part", types, "RECEIVE(sp,A(x,Senc(y,k))) RECEIVE(sp,y)", ""},
		{"opaque shared part", types, "RECEIVE(sp,A(x,Hash(z))) RECEIVE(sp,B(y,Hash(z)))", loose},
		{"shared header", types, "RECEIVE(sp,A(x,Meta(ip))) RECEIVE(sp,B(y,Meta(H(ip,port))))", loose},
		{"same name only", types, "RECEIVE(sp,A(x)) RECEIVE(sp,A(y))", ""},
		{"no chains", types, "RECEIVE(sp,A(x,u)) RECEIVE(sp,B(u,v)) RECEIVE(sp,C(v,y))", ""},
		{"unique end", "x:; y: {unique: true}", "RECEIVE(sp,A(x,u)) RECEIVE(sp,B(u,y))", unique},
		{"unique shared part", types + "; u: {unique: true, links: {x: {allow: sp}, y: {allow: sp}}}", "RECEIVE(sp,A(x,u)) RECEIVE(sp,B(u,y))", unique},
		{"ownership", types, "OWN(sp,x) OWN(sp,y)", unique},
		{"source", types, "CALCULATEFROM(sp,x,s) CALCULATEFROMAT(sp,y,s,Time(t))", unique},
		{"permitted from the other side", "x:; y: {links: {x: {allow: sp}}}", "OWN(sp,A(x,y))", ""},
		{"permitted, but not uniquely", "x: {links: {y: {allow: sp, forbid-unique: sp}}}; y:", "OWN(sp,A(x,y))", unique},
		{"too weak for the right", "x: {links: {y: {allow-unique: sp}}}; y:", "RECEIVE(sp,A(x,u)) RECEIVE(sp,B(u,y))", "functional linkunique sp x y"},
		{"with itself, if mentioned", "x: {links: {x: {forbid: phone}}}; y:", "RECEIVE(sp,L(x,x)) RECEIVE(sp,L(y,y))", "privacy linkunique sp x x"},
	})
	testRules(t, "link", privacy.Options{ExplicitLinks: true}, []rule{
		{"no ban", types, "OWN(sp,A(x,y))", ""},
		{"ban", "x:; y: {links: {x: {forbid: sp}}}", "OWN(sp,A(x,y))", "privacy link sp y x"},
	})
}

func TestAttackers(t *testing.T) {
	p, a := load(t, "w:; x:; y:; z:", "RECEIVE(sp,w) OWN(phone,x) OWN(phone,y) OWN(phone,k) RECEIVE(sp,Senc(z,k)) Relationship: att:phone")
	for attacker, want := range map[privacy.Attacker]string{
		privacy.NoAttacker: "",
		privacy.External:   "privacy has att w -",
		privacy.Insider:    "privacy has att x -; privacy linkunique att x y; privacy has att y -",
		privacy.Hybrid:     "privacy has att w -; privacy has att x -; privacy linkunique att x y; privacy has att y -; privacy has att z -",
	} {
		all := rows(t, p, a, privacy.Options{Attacker: attacker})
		assert.Contains(t, all, "privacy has sp w -")
		assert.Equal(t, want, strings.Join(slices.DeleteFunc(all, func(row string) bool { return !strings.Contains(row, " att ") }), "; "), attacker)
	}
	_, err := privacy.Check(t.Context(), p, a, privacy.Options{Attacker: "martian"})
	assert.ErrorContains(t, err, "unknown attacker")
}

func TestConsent(t *testing.T) {
	const x, given, late = "x: {collection: {consent: true}}", " RECEIVEAT(sp,Cconsent(x,sp),Time(t))", "dpr consent-collection sp x -"
	testRules(t, "-collection", privacy.Options{}, []rule{
		{"in time", x, "RECEIVEAT(sp,Group(Senc(x,k)),Time(t))" + given, ""},
		{"another instant", x, "RECEIVEAT(sp,x,Time(u))" + given, late},
		{"no instant", x, "RECEIVE(sp,x) RECEIVE(sp,Cconsent(x,sp))", late},
		{"in the same message", x, "RECEIVE(sp,Form(x,Cconsent(x,sp)))", ""},
		{"one of two actions", x, "RECEIVEAT(sp,x,Time(t)) RECEIVEAT(sp,A(x),Time(u))" + given, late},
		{"none", x, "RECEIVE(sp,x)", late + "; dpr unconsented-collection sp x receive:x"},
		{"another actor", x, "RECEIVEAT(sp,x,Time(t)) RECEIVEAT(shop,x,Time(t))" + given, "dpr unconsented-collection shop x receive:x"},
		{"a component", x, "RECEIVEAT(server,x,Time(t)) RECEIVEAT(server,Cconsent(x,sp),Time(t)) Relationship: sp:server", ""},
		{"no data", x, given, "functional unused-collection - x receive"},
		{"not required", "x:", given, "functional consent-collection sp x -"},
		{"another member", "g: {members: [x, y], collection: {consent: true}}", "RECEIVEAT(sp,A(x,y),Time(t))" + given, "dpr unconsented-collection sp g receive:a(x,y)"},
	})
	testRules(t, "consent", privacy.Options{}, []rule{
		{"all four", "x: {usage: {consent: true}, storage: {consent: true}, transfer: {consent: true}}",
			`CREATEAT(sp,A(x),Time(t)) RECEIVEAT(sp,Uconsent(x,sp),Time(t)) STOREAT(phone,x,Time(u)) RECEIVEAT(sp,Sconsent(x,phone),Time(u))
			 RECEIVE(sp,x) RECEIVEAT(shop,x,Time(v)) RECEIVEAT(sp,Fwconsent(x,shop),Time(v))`, ""},
		{"the wrong kind", "x: {storage: {consent: true}}", "STOREAT(sp,x,Time(t)) RECEIVEAT(sp,Uconsent(x,sp),Time(t))",
			"dpr consent-storage sp x -; dpr unconsented-storage sp x store:x; functional consent-usage sp x -"},
	})
}

func TestPurposes(t *testing.T) {
	const x = "x: {usage: {purposes: [create:bill]}}"
	testRules(t, "purpose", privacy.Options{}, []rule{
		{"listed", x, "CREATE(sp,Senc(Bill(x),k)) RECEIVE(sp,Form(x))", ""},
		{"the wrong verb", x, "CALCULATE(sp,Bill(x))", "dpr purpose-usage - x calculate:bill; functional purpose-usage - x create:bill"},
		{"another type's", x + "; y:", "CREATE(sp,Bill(x,y))", "dpr purpose-usage - y create:bill"},
		{"a source", "x: {transfer: {purposes: [calculate: score]}}", "CALCULATEFROM(shop,score,x)", ""},
		{"a hash", "x: {collection: {}}", "CALCULATE(sp,Hash(x))", "dpr purpose-collection - x calculate:hash"},
		{"no input named", "x:", "CREATE(sp,x) CREATE(sp,key)", "dpr purpose-usage - - create:x"},
	})
}

func TestStorageDeletionAndTransfer(t *testing.T) {
	const main, spread = "x: {storage: {places: mainstorage}}", "x: {storage: {places: decentralised}}"
	testRules(t, "storage", privacy.Options{}, []rule{
		{"listed", main, "STORE(mainstorage,A(B(x)))", ""},
		{"only in backup", main, "STORE(backupstorage,x)", "dpr storage - x backupstorage; functional storage - x mainstorage"},
		{"on a phone too", main, "STORE(mainstorage,x) STORE(phone,x)", "dpr storage - x phone"},
		{"something else is central", spread, "STORE(phone,x) STORE(mainstorage,y)", ""},
		{"on the provider's server", spread, "STORE(server,x) Relationship: sp:server", "dpr storage - x central; functional storage - x decentralised"},
	})
	const kept, stored, late = "x: {deletion: {mainstorage: 1y, backupstorage: 2y}}", " STORE(mainstorage,A(x)) DELETEWITHIN(backupstorage,x,Time(2y))", "dpr deletion sp x 1y"
	testRules(t, "deletion", privacy.Options{}, []rule{
		{"an equal delay", kept, "DELETEWITHIN(mainstorage,A(x),Time(12mo+5d))" + stored, ""},
		{"a minute more", kept, "DELETEWITHIN(mainstorage,A(x),Time(365d+1m))" + stored, late},
		{"never", kept, stored, late},
		{"without a delay", kept, "DELETE(mainstorage,x)" + stored, late},
		{"an unlisted place", "x:", "DELETEWITHIN(phone,x,Time(1d))", "functional deletion phone x not-in-policy"},
		{"another member", "g: {members: [x, y], deletion: {phone: 1d}}", "STORE(phone,A(x,y)) DELETEWITHIN(phone,x,Time(1d))", "dpr deletion phone g 1d"},
	})
	const shop = "x: {transfer: {to: shop}}"
	testRules(t, "transfer", privacy.Options{}, []rule{
		{"listed, or within the provider", shop, "RECEIVE(phone,x) RECEIVE(server,x) Relationship: shop:phone sp:server", ""},
		{"someone else", shop, "RECEIVE(phone,A(x))", "dpr transfer phone x not-in-policy; functional transfer shop x not-in-architecture"},
	})
}
