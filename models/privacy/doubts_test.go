package privacy_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cidcheck/internal/limits"
	"cidcheck/models/privacy"
)

// doubts returns the warnings of a check that have the given code.
func doubts(t *testing.T, r rule, code string, options privacy.Options) []*privacy.Diagnostic {
	t.Helper()
	p, a := load(t, r.types, r.actions)
	result, err := privacy.Check(t.Context(), p, a, options)
	require.NoError(t, err)

	var all []*privacy.Diagnostic
	for _, warning := range result.Warnings {
		if d, _ := errors.AsType[*privacy.Diagnostic](warning); string(d.Code) == code {
			require.True(t, d.Code.IsDoubt())
			all = append(all, d)
		}
	}
	return all
}

// testHashDoubts compares the messages, with "by" for "by recomputing".
func testHashDoubts(t *testing.T, options privacy.Options, rules []rule) {
	for _, r := range rules {
		t.Run(r.name, func(t *testing.T) {
			var got []string
			for _, d := range doubts(t, r, "recomputed-hash", options) {
				got = append(got, strings.Replace(d.Message, "by recomputing", "by", 1))
			}
			assert.Equal(t, r.want, strings.Join(got, "; "))
		})
	}
}

func TestRecomputedKeys(t *testing.T) {
	const types, has = "x:; pw:; id:", "sp can have x by "
	sealed := func(key string) string { return "RECEIVE(sp,pw) RECEIVE(sp,Senc(x," + key + ")) " }
	testHashDoubts(t, privacy.Options{}, []rule{
		{"a password", types, sealed("Hash(pw)"), has + "hash(pw)"},
		{"another input", types, sealed("Hash(id)"), ""},
		{"a secret salt", types, sealed("Hash(pw,salt)") + "OWN(shop,salt)", ""},
		{"a known salt", types, sealed("Hash(pw,salt)") + "OWN(sp,salt)", has + "hash(pw,salt)"},
		{"a MAC", types, sealed("Mac(pw,k)") + "OWN(shop,k) Relationship: sp:shop", has + "mac(pw,k)"},
		{"a MAC without its key", types, sealed("Mac(pw,k)"), ""},
		{"a pseudonym", types, sealed("P(pw)"), ""},
		{"hashed twice", types, sealed("Hash(Hash(pw))"), has + "hash(pw), hash(hash(pw))"},
		{"a compound", types, sealed("Hash(A(pw,id))") + "OWN(sp,id)", has + "hash(a(pw,id))"},
		{"half a compound", types, sealed("Hash(A(pw,id))"), ""},
		{"a ciphertext", types, sealed("Hash(Senc(pw,k))") + "OWN(sp,k)", ""},
		{"a chain", types, sealed("Hash(k)") + "OWN(sp,Senc(k,Hash(pw)))", has + "hash(pw), hash(k)"},
		{"a cycle", types, "OWN(sp,Senc(A(x,pw),Hash(pw)))", ""},
		{"a public key", types, "OWN(sp,pw) RECEIVE(sp,Aenc(x,Hash(pw)))", ""},
		{"allowed", "x: {possession: sp}; pw:", sealed("Hash(pw)"), ""},
		{"already a finding", types, sealed("Hash(pw)") + "RECEIVE(sp,x)", ""},
		{"accepted", "x: # cidcheck:ignore recomputed-hash; pw:", sealed("Hash(pw)"), ""},
		{"a hash that is a type", "pw:; hash(pw):", "OWN(shop,Hash(pw)) RECEIVE(sp,pw)",
			"sp can link pw with hash(pw) uniquely by hash(pw); sp can have hash(pw) by hash(pw)"},
		{"a compound type", "ill(x,id):", "RECEIVE(sp,Ill(x,Hash(id))) RECEIVE(sp,id)",
			"sp can have ill(x,id) by hash(id)"},
	})

	const overheard = "RECEIVE(shop,pw) RECEIVE(phone,Senc(x,Hash(pw)))"
	testHashDoubts(t, privacy.Options{}, []rule{{"two holders", types, overheard, ""}})
	testHashDoubts(t, privacy.Options{Attacker: privacy.External},
		[]rule{{"an eavesdropper", types, overheard, "att can have x by hash(pw)"}})
}

func TestRecomputedLinks(t *testing.T) {
	const (
		banned, bannedUnique = "x: {links: {y: {forbid: sp}}}; y:; ", "x: {links: {y: {forbid-unique: sp}}}; y:; "
		id, truncated        = "id: {unique: true}", "id: {unique: true, unique-when-hashed: false}"
		plain, hashed        = "RECEIVE(sp,A(x,id)) ", "RECEIVE(sp,B(y,Hash(id))) "
		salted               = "RECEIVE(sp,A(x,Hash(id,s1))) RECEIVE(sp,B(y,Hash(id,s2))) OWN(sp,id) OWN(sp,s1) "
		links, linksUniquely = "sp can link x with y by ", "sp can link x with y uniquely by "
	)
	testHashDoubts(t, privacy.Options{ExplicitLinks: true}, []rule{
		{"through the input", banned + id, plain + hashed, links + "hash(id)"},
		{"an identifier", bannedUnique + id, plain + hashed, linksUniquely + "hash(id)"},
		{"no identifier", bannedUnique + "id:", plain + hashed, ""},
		{"unique only when hashed", bannedUnique + "id: {unique-when-hashed: true}", "OWN(sp,id) " + plain + hashed,
			linksUniquely + "hash(id)"},
		{"a common input beside an identifier", bannedUnique + "z:; id: {unique: true, unique-when-hashed: true}",
			"RECEIVE(sp,A(x,z)) RECEIVE(sp,B(y,Hash(C(z,id)))) OWN(sp,id)", ""},
		{"truncated", banned + truncated, "OWN(sp,id) " + plain + hashed, links + "hash(id)"},
		{"truncated, so not unique", bannedUnique + truncated, plain + hashed, ""},
		{"no ban", "x:; y:; " + id, plain + hashed, ""},
		{"already a finding", banned + id, plain + hashed + "RECEIVE(sp,C(x,y))", ""},
		{"one of two salts", banned + id, salted, ""},
		{"both salts", banned + id, salted + "OWN(sp,s2)", links + "hash(id,s1), hash(id,s2)"},
		{"only the salt in common", banned + "id:; z:",
			"RECEIVE(sp,A(x,Hash(id,s))) RECEIVE(sp,B(y,Hash(z,s))) OWN(sp,C(id,z,s))", ""},
		{"data as the salt", banned + "id:; z:", plain + "RECEIVE(sp,B(y,Hash(z,id))) OWN(sp,z)", links + "hash(z,id)"},
		{"inputs of a hash that is elsewhere", banned + truncated + "; z:",
			plain + "RECEIVE(sp,B(y,z)) OWN(shop,Hash(C(id,z)))", ""},
		{"a hash that a key uncovers", banned + id,
			plain + "RECEIVE(sp,Senc(B(y,Hash(Hash(id))),Hash(k,s))) OWN(sp,k) OWN(sp,s)",
			links + "hash(k,s), hash(id), hash(hash(id)); sp can have y by hash(k,s)"},
		{"a unique compound", bannedUnique + "card(u,v): {unique: true, possession: sp}",
			sharing("Card(u,Hash(v))") + " OWN(sp,v)", linksUniquely + "the hash in card(u,hash(v))"},
	})

	const lookup = "RECEIVE(sp,id) " + hashed
	testHashDoubts(t, privacy.Options{}, []rule{
		{"not allowed", "y:; id:", lookup, "sp can link y with id uniquely by hash(id)"},
		{"allowed", "y: {links: {id: {allow: sp}}}; id:", lookup, ""},
		{"no input", "y:; id:", hashed, ""},
	})
}

func TestALimitOnRecomputingIsADoubt(t *testing.T) {
	chain := rule{types: "x:", actions: "OWN(sp,k100) OWN(sp,Senc(x,k0))"}
	for i := range 100 {
		chain.actions += fmt.Sprintf(" OWN(sp,Senc(k%d,Hash(k%d)))", i, i+1)
	}
	t.Setenv(limits.PrivacyWork.Env, "15000")
	got := doubts(t, chain, "recomputed-hash", privacy.Options{})
	require.Len(t, got, 1)
	assert.Contains(t, got[0].Message, "is not checked")
	_, isRefusal := errors.AsType[*limits.Error](got[0])
	assert.False(t, isRefusal)
}

func TestCapitalM(t *testing.T) {
	within := func(delay string) string { return "x: {deletion: {shop: " + delay + "}}" }
	deleted := func(what, delay string) string {
		return "STORE(shop,x) DELETEWITHIN(shop," + what + ",Time(" + delay + "))"
	}
	const six = "write 6mo for months, or 6m for minutes"
	for _, r := range []rule{
		{"late as months", within("30d"), deleted("x", "6M"), six},
		{"in a sum", within("1y+1d"), deleted("x", "6M+1Y"), "write 6mo+1y for months, or 6m+1y for minutes"},
		{"in both files", within("6M"), deleted("x", "6M"), six},
		{"deleted with its group", within("30d") + "; all: {members: x}", deleted("all", "6M"), six},
		{"one doubt for two types", within("30d") + "; y: {deletion: {shop: 1d}}", deleted("A(x,y)", "6M"), six},
		{"too long to count", within("200000000000y"), deleted("x", "9000000000000000M"),
			"write 9000000000000000mo for months, or 9000000000000000m for minutes"},
		{"in time either way", within("180d"), deleted("x", "6M"), ""},
		{"late either way", within("5m"), deleted("x", "6M"), ""},
		{"minutes", within("30d"), deleted("x", "6m"), ""},
		{"months in capitals", within("1y"), deleted("x", "6MO"), ""},
		{"only in the policy", within("6M"), deleted("x", "1m"), ""},
		{"no rule", "x:", deleted("x", "6M"), ""},
	} {
		t.Run(r.name, func(t *testing.T) {
			var hints []string
			for _, d := range doubts(t, r, "minutes-or-months", privacy.Options{}) {
				hints = append(hints, d.Hint)
			}
			assert.Equal(t, r.want, strings.Join(hints, "; "))
		})
	}
}
