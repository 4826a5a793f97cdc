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
	return fmt.Sprintf("%s %s %s %s %s",
		f.Relation, f.Kind, cmp.Or(f.Entity, "-"), cmp.Or(f.DataType, "-"), cmp.Or(f.Other, "-"))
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
			isOtherKind := func(row string) bool { return !strings.Contains(strings.Fields(row)[1], kind) }
			got := slices.DeleteFunc(rows(t, p, a, options), isOtherKind)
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
		{"one-way functions", "x:", "OWN(sp,A(Hash(x),Mac(x,k),P(x),Sk(x),Cconsent(x,sp))) OWN(sp,k)", ""},
		{"header", "x:", "RECEIVE(sp,A(y,Meta(x)))", spHas},
		{"deep in a header", "x:", "RECEIVE(sp,A(y,Meta(H(Senc(x,k))))) RECEIVE(sp,Meta(k))", spHas},
		{"sealed header", "x:", "RECEIVE(sp,Senc(A(y,Meta(x)),k)) RECEIVE(sp,Meta(Hash(x)))", ""},
		{"public key alone", "x:", "RECEIVE(sp,Aenc(x,pk)) RECEIVE(sp,HomEnc(x,pk)) OWN(sp,pk)", ""},
		{"private key", "x:", "RECEIVE(sp,Aenc(x,pk)) OWN(sp,Sk(pk))", spHas},
		{"homomorphic", "x:", "RECEIVE(sp,HomEnc(Sum(x,y),pk)) OWN(sp,Sk(pk))", spHas},
		{"public key used as a secret", "x:", "RECEIVE(sp,Senc(x,pk)) OWN(sp,Sk(pk))", spHas},
		{"one of two keys", "x:", "RECEIVE(sp,Senc(x,k)) RECEIVE(sp,Senc(x,l)) OWN(sp,l)", spHas},
		{"cyclic keys", "x:", "OWN(sp,Senc(k,k)) OWN(sp,Senc(k,l)) OWN(sp,Senc(l,k)) OWN(sp,Senc(x,k))", ""},
		{"cyclic access through an idle entity", "x: {possession: [phone, server]}",
			"OWN(phone,x) Relationship: sp:server server:phone phone:sp", spHas},
		{"storage is not the provider's by itself", "x: {possession: mainstorage}", "STORE(mainstorage,x)", ""},
		{"pseudonym", "ill(x,ds):", "OWN(sp,Ill(x,P(ds))) OWN(trusted,Ill(P(ds),x))",
			"privacy has trusted ill(x,ds) -"},
		{"compound with more parts", "a(x,y):", "OWN(sp,A(y,z,x)) OWN(phone,A(x)) OWN(phone,y)",
			"privacy has sp a(x,y) -"},
		{"nested, cyclic groups", "x: {members: g}; g: {members: [x, m], possession: sp}", "OWN(sp,m) OWN(phone,m)",
			"privacy has phone g -; privacy has phone x -"},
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
		{"a header and a part", types, "RECEIVE(sp,A(x,Meta(ip))) RECEIVE(sp,B(y,ip))", loose},
		{"a record and its header", types, "RECEIVE(sp,A(x,Meta(y)))", unique},
		{"same name only", types, "RECEIVE(sp,A(x)) RECEIVE(sp,A(y))", ""},
		{"a hash is not computed", types, "OWN(sp,x) RECEIVE(sp,B(y,Hash(x)))", ""},
		{"a hash beside its value", types, "OWN(sp,A(x,Hash(x))) RECEIVE(sp,B(y,Hash(x)))", loose},
		{"no chains", types, "RECEIVE(sp,A(x,u)) RECEIVE(sp,B(u,v)) RECEIVE(sp,C(v,y))", ""},
		{"unique end", "x:; y: {unique: true}", "RECEIVE(sp,A(x,u)) RECEIVE(sp,B(u,y))", unique},
		{"unique shared part", types + "; u: {unique: true, links: {x: {allow: sp}, y: {allow: sp}}}",
			"RECEIVE(sp,A(x,u)) RECEIVE(sp,B(u,y))", unique},
		{"shared record of a unique type", types + "; u: {unique: true, links: {x: {allow: sp}, y: {allow: sp}}}",
			"RECEIVE(sp,A(x,U(v))) RECEIVE(sp,B(U(v),y))", unique},
		{"ownership", types, "OWN(sp,x) OWN(sp,y)", unique},
		{"source", types, "CALCULATEFROM(sp,x,s) CALCULATEFROMAT(sp,y,s,Time(t))", unique},
		{"permitted from the other side", "x:; y: {links: {x: {allow: sp}}}", "OWN(sp,A(x,y))", ""},
		{"permitted, but not uniquely", "x: {links: {y: {allow: sp, forbid-unique: sp}}}; y:", "OWN(sp,A(x,y))",
			unique},
		{"too weak for the right", "x: {links: {y: {allow-unique: sp}}}; y:", "RECEIVE(sp,A(x,u)) RECEIVE(sp,B(u,y))",
			"functional linkunique sp x y"},
		{"with itself, if mentioned", "x: {links: {x: {forbid: phone}}}; y:", "RECEIVE(sp,L(x,x)) RECEIVE(sp,L(y,y))",
			"privacy linkunique sp x x"},
	})
	testRules(t, "link", privacy.Options{ExplicitLinks: true}, []rule{
		{"no ban", types, "OWN(sp,A(x,y))", ""},
		{"ban", "x:; y: {links: {x: {forbid: sp}}}", "OWN(sp,A(x,y))", "privacy link sp y x"},
	})
}

func TestAttackers(t *testing.T) {
	p, a := load(t, "w:; x:; y:; z:",
		"RECEIVE(sp,w) OWN(phone,x) OWN(phone,y) OWN(phone,k) RECEIVE(sp,Senc(z,k)) Relationship: att:phone")
	for attacker, want := range map[privacy.Attacker]string{
		privacy.NoAttacker: "",
		privacy.External:   "privacy has att w -",
		privacy.Insider:    "privacy has att x -; privacy linkunique att x y; privacy has att y -",
		privacy.Hybrid: "privacy has att w -; privacy has att x -; privacy linkunique att x y; " +
			"privacy has att y -; privacy has att z -",
	} {
		all := rows(t, p, a, privacy.Options{Attacker: attacker})
		assert.Contains(t, all, "privacy has sp w -")
		ofAttacker := slices.DeleteFunc(all, func(row string) bool { return !strings.Contains(row, " att ") })
		assert.Equal(t, want, strings.Join(ofAttacker, "; "), attacker)
	}
	_, err := privacy.Check(t.Context(), p, a, privacy.Options{Attacker: "martian"})
	assert.ErrorContains(t, err, "unknown attacker")
}

// sharing gives sp a record of x and one of y, with a part in common.
func sharing(part string) string {
	return fmt.Sprintf("RECEIVE(sp,A(x,%s)) RECEIVE(sp,B(y,%[1]s))", part)
}

func TestDigestsOfIdentifiers(t *testing.T) {
	const ban, broken = "x: {links: {y: {forbid-unique: sp}}}; y:; ", "privacy linkunique sp x y"
	const id = ban + "id: {unique: true, unique-when-hashed: true}"
	testRules(t, "link", privacy.Options{ExplicitLinks: true}, []rule{
		{"a hash", id, sharing("Hash(id)"), broken},
		{"a MAC of a record", id, sharing("Mac(R(z,Hash(id)),k)"), broken},
		{"a pseudonym in a header", id, sharing("Meta(P(id))"), broken},
		{"one salt for all", id, sharing("Hash(id,salt)"), broken},
		{"a salt for each", id, "RECEIVE(sp,A(x,Hash(id,s1))) RECEIVE(sp,B(y,Hash(id,s2)))", ""},
		{"nested parts in another order", ban + "id(u,born(v,w)): {unique-when-hashed: true}",
			sharing("Hash(Id(Born(w,v),u))"), broken},
		{"only some of the parts", ban + "id(u,born(v,w)): {unique-when-hashed: true}",
			sharing("Hash(Id(Born(w),u))"), ""},
		{"of something else", id, sharing("Hash(z)"), ""},
		{"of a ciphertext", id, sharing("Hash(Senc(id,k))"), ""},
		{"the policy does not say", ban + "id: {unique: true}", sharing("Hash(id)"), ""},
	})
}

func TestUndeclaredTypes(t *testing.T) {
	const types, slip = "name: {usage: {purposes: [create:bill]}}; card(pan,cvc):", "dpr undeclared shop nmae -"
	testRules(t, "undeclared", privacy.Options{}, []rule{
		{"received", types, "RECEIVE(shop,nmae)", slip},
		{"sealed in a record", types, "STORE(shop,Senc(A(name,Meta(nmae)),k))", slip},
		{"a source", types, "CALCULATEFROM(shop,bill,Hash(nmae))", slip},
		{"owned", types, "OWN(shop,nmae)", slip},
		{"unlike any type", types, "RECEIVE(shop,dose)", "dpr undeclared shop dose -"},
		{"no declaration is needed", types,
			"RECEIVE(sp,A(pan,bill,P(ds),k,Senc(name,k),Sk(pk),Hash(name,salt),Cconsent(name,shop)))", ""},
		{"owned, and unlike any type", types, "OWN(shop,dose)", "dpr undeclared shop dose -"},
		{"a slip for a declared key", "apikey:", "OWN(shop,apkey)", "dpr undeclared shop apkey -"},
		{"a spare key", types, "OWN(shop,oldkey)", ""},
	})
}
