package privacy_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cidcheck/models/privacy"
	"cidcheck/models/privacy/internal/sample"
)

func TestConsent(t *testing.T) {
	const (
		x     = "x: {collection: {consent: true}}"
		given = " RECEIVEAT(sp,Cconsent(x,sp),Time(t))"
		late  = "dpr consent-collection sp x -"
	)
	testRules(t, "-collection", privacy.Options{}, []rule{
		{"in time", x, "RECEIVEAT(sp,Group(Senc(x,k)),Time(t))" + given, ""},
		{"another instant", x, "RECEIVEAT(sp,x,Time(u))" + given, late},
		{"an earlier instant", x, "BEFORE(t,u) RECEIVEAT(sp,x,Time(u))" + given, ""},
		{"earlier by a chain", x, "BEFORE(v,u) BEFORE(s,Time(t),w,v) RECEIVEAT(sp,x,Time(u))" + given, ""},
		{"a later instant", x, "BEFORE(u,t) RECEIVEAT(sp,x,Time(u))" + given, late},
		{"both after a third", x, "BEFORE(s,t) BEFORE(s,u) RECEIVEAT(sp,x,Time(u))" + given, late},
		{"in a header", x, "RECEIVEAT(sp,A(Meta(x)),Time(u))" + given, late},
		{"no instant", x, "RECEIVE(sp,x) RECEIVE(sp,Cconsent(x,sp))", late},
		{"in the same message", x, "RECEIVE(sp,Form(x,Cconsent(x,sp)))", ""},
		{"one of two actions", x, "RECEIVEAT(sp,x,Time(t)) RECEIVEAT(sp,A(x),Time(u))" + given, late},
		{"none", x, "RECEIVE(sp,x)", late + "; dpr unconsented-collection sp x receive:x"},
		{"another actor", x, "RECEIVEAT(sp,x,Time(t)) RECEIVEAT(shop,x,Time(t))" + given,
			"dpr unconsented-collection shop x receive:x"},
		{"a component", x,
			"RECEIVEAT(server,x,Time(t)) RECEIVEAT(server,Cconsent(x,sp),Time(t)) Relationship: sp:server", ""},
		{"no data", x, given, "functional unused-collection - x receive"},
		{"not required", "x:", given, "functional consent-collection sp x -"},
		{"another member", "g: {members: [x, y], collection: {consent: true}}", "RECEIVEAT(sp,A(x,y),Time(t))" + given,
			"dpr unconsented-collection sp g receive:a(x,y)"},
		{"an inner group", "g: {members: [h, y], collection: {consent: true}}; h: {members: x}",
			"RECEIVE(sp,A(x,Cconsent(h,sp))) RECEIVE(sp,B(y,Cconsent(h,sp)))",
			"dpr unconsented-collection sp g receive:b(y,cconsent(h,sp))"},
	})
	testRules(t, "consent", privacy.Options{}, []rule{
		{"all four", "x: {usage: {consent: true}, storage: {consent: true}, transfer: {consent: true}}",
			`CREATEAT(sp,A(x),Time(t)) RECEIVEAT(sp,Uconsent(x,sp),Time(t))
			 STOREAT(phone,x,Time(u)) RECEIVEAT(sp,Sconsent(x,phone),Time(u))
			 RECEIVE(sp,x) RECEIVEAT(shop,x,Time(v)) RECEIVEAT(sp,Fwconsent(x,shop),Time(v))`, ""},
		{"the wrong kind", "x: {storage: {consent: true}}",
			"STOREAT(sp,x,Time(t)) RECEIVEAT(sp,Uconsent(x,sp),Time(t))",
			"dpr consent-storage sp x -; dpr unconsented-storage sp x store:x; functional consent-usage sp x -"},
	})
}

func TestMakingADigestNeedsConsent(t *testing.T) {
	testRules(t, "-usage", privacy.Options{}, []rule{
		{"without", "x: {usage: {consent: true, purposes: [create:p]}}", "CREATE(sp,P(x))",
			"dpr consent-usage sp x -; dpr unconsented-usage sp x create:p(x)"},
		{"with", "x: {usage: {consent: true, purposes: [calculate:hash]}}",
			"CALCULATEAT(sp,Hash(A(x)),Time(t)) RECEIVEAT(sp,Uconsent(x,sp),Time(t))", ""},
	})

	const x = "x: {usage: {consent: true}}"
	testRules(t, "unconsented", privacy.Options{}, []rule{
		{"as the salt", x, "CREATE(sp,Hash(y,x))", "dpr unconsented-usage sp x create:hash(y,x)"},
		{"as the key", x, "CREATE(sp,Mac(y,x))", ""},
		{"made elsewhere", x, "CREATE(sp,A(Hash(x))) CREATE(sp,Hash(P(x))) CALCULATEFROM(sp,y,Hash(x))", ""},
	})
}

func TestARecipientWithAccessNeedsConsent(t *testing.T) {
	const (
		x      = "x: {transfer: {consent: true, to: shop}}"
		shared = " Relationship: sp:server shop:server"
		none   = "dpr consent-transfer sp x -; dpr unconsented-transfer shop x receive:x"
	)
	given := func(party string) string {
		return "RECEIVEAT(server,x,Time(t)) RECEIVEAT(sp,Fwconsent(x," + party + "),Time(t))"
	}
	testRules(t, "transfer", privacy.Options{}, []rule{
		{"none", x, "RECEIVE(server,x)" + shared, none},
		{"for the recipient", x, given("shop") + shared, ""},
		{"for the provider", x, given("sp") + shared, none},
	})
}

func TestPurposes(t *testing.T) {
	const x = "x: {usage: {purposes: [create:bill]}}"
	testRules(t, "purpose", privacy.Options{}, []rule{
		{"listed", x, "CREATE(sp,Senc(Bill(x),k)) RECEIVE(sp,Form(x))", ""},
		{"the wrong verb", x, "CALCULATE(sp,Bill(x))",
			"dpr purpose-usage - x calculate:bill; functional purpose-usage - x create:bill"},
		{"another type's", x + "; y:", "CREATE(sp,Bill(x,y))", "dpr purpose-usage - y create:bill"},
		{"a source", "x: {transfer: {purposes: [calculate: score]}}", "CALCULATEFROM(shop,score,x)", ""},
		{"a hash", "x: {collection: {}}", "CALCULATE(sp,Hash(x))", "dpr purpose-collection - x calculate:hash"},
		{"a salt", "x:", "CREATE(sp,A(Hash(y,x)))", "dpr purpose-usage - x create:a"},
		{"no input named", "x:", "CREATE(sp,x) CREATE(sp,key)", "dpr purpose-usage - - create:x"},
	})
}

func TestStorageDeletionAndTransfer(t *testing.T) {
	const main, spread = "x: {storage: {places: mainstorage}}", "x: {storage: {places: decentralised}}"
	testRules(t, "storage", privacy.Options{}, []rule{
		{"listed", main, "STORE(mainstorage,A(B(x)))", ""},
		{"only in backup", main, "STORE(backupstorage,x)",
			"dpr storage - x backupstorage; functional storage - x mainstorage"},
		{"on a phone too", main, "STORE(mainstorage,x) STORE(phone,x)", "dpr storage - x phone"},
		{"something else is central", spread, "STORE(phone,x) STORE(mainstorage,y)", ""},
		{"on the provider's server", spread, "STORE(server,x) Relationship: sp:server",
			"dpr storage - x central; functional storage - x decentralised"},
	})

	const (
		kept   = "x: {deletion: {mainstorage: 1y, backupstorage: 2y}}"
		stored = " STORE(mainstorage,A(x)) DELETEWITHIN(backupstorage,x,Time(2y))"
		late   = "dpr deletion sp x 1y"
	)
	testRules(t, "deletion", privacy.Options{}, []rule{
		{"an equal delay", kept, "DELETEWITHIN(mainstorage,A(x),Time(12mo+5d))" + stored, ""},
		{"a minute more", kept, "DELETEWITHIN(mainstorage,A(x),Time(365d+1m))" + stored, late},
		{"never", kept, stored, late},
		{"without a delay", kept, "DELETE(mainstorage,x)" + stored, late},
		{"an unlisted place", "x:", "DELETEWITHIN(phone,x,Time(1d))", "functional deletion phone x not-in-policy"},
		{"another member", "g: {members: [x, y], deletion: {phone: 1d}}",
			"STORE(phone,A(x,y)) DELETEWITHIN(phone,x,Time(1d))", "dpr deletion phone g 1d"},
	})

	const shop = "x: {transfer: {to: shop}}"
	testRules(t, "transfer", privacy.Options{}, []rule{
		{"listed, or within the provider", shop,
			"RECEIVE(phone,x) RECEIVE(server,x) Relationship: shop:phone sp:server", ""},
		{"someone else", shop, "RECEIVE(phone,A(x))",
			"dpr transfer phone x not-in-policy; functional transfer shop x not-in-architecture"},
	})
}

func TestEveryCopyIsDeleted(t *testing.T) {
	const phone, kept = "x: {deletion: {phone: 2d}}", "dpr deletion phone x 2d"
	deleted := func(stored, subject string) string {
		return fmt.Sprintf(" STORE(phone,%s) DELETEWITHIN(phone,%s,Time(1d))", stored, subject)
	}
	testRules(t, "deletion", privacy.Options{}, []rule{
		{"the type as such", phone, "STORE(phone,B(x))" + deleted("A(x)", "x"), ""},
		{"another record", phone, "STORE(phone,B(x))" + deleted("A(x)", "A(x)"), kept},
		{"both records", phone, deleted("B(x)", "B(x)") + deleted("A(x)", "A(x)"), ""},
		{"a bare copy", phone, "STORE(phone,x)" + deleted("A(x)", "A(x)"), kept},
		{"the same name, with other parts", phone, deleted("A(x,y)", "A(x,z)"), kept},
		{"some of the parts", phone, deleted("A(x,y,z)", "A(z,x)"), ""},
		{"a part that is not named", phone, deleted("A(x,B(x))", "A(x)"), kept},
		{"an inner record", phone, deleted("Senc(B(A(x)),k)", "A(x)"), ""},
		{"only the ciphertext", phone, deleted("A(x)", "Senc(A(x),k)"), kept},
		{"under another key", phone, deleted("Senc(x,k)", "Senc(x,l)"), kept},
		{"a record named after the type", phone, deleted("X(y)", "x") + deleted("x", "X(y)"), ""},
		{"in a header", phone, "STORE(phone,B(Meta(x)))" + deleted("A(x)", "A(x)"), kept},
		{"at a place without a rule", phone, "STORE(shop,A(x))" + deleted("x", "x"), "dpr deletion shop x 2d"},
		{"its group", phone + "; g: {members: x, deletion: {phone: 3d}}", deleted("A(x)", "g"), ""},
		{"its group, too late", phone + "; g: {members: x, deletion: {phone: 3d}}",
			"STORE(phone,x) DELETEWITHIN(phone,g,Time(3d))", kept},
		{"its group, elsewhere", phone + "; g: {members: x, deletion: {shop: 3d}}",
			"STORE(phone,x) DELETEWITHIN(shop,g,Time(1d))", "dpr deletion phone g 3d; " + kept},
		{"an inner group", "x: {members: g, deletion: {phone: 2d}}; g: {members: y}", deleted("y", "g"), ""},
		{"a type without a delay", "x:", "STORE(shop,x)", ""},
	})

	const spread = "x: {deletion: {decentralised: 2d}}"
	testRules(t, "deletion", privacy.Options{}, []rule{
		{"decentralised, in time", spread, deleted("x", "x"), ""},
		{"decentralised, late", spread, "STORE(phone,x) DELETEWITHIN(phone,x,Time(3d))", kept},
		{"one of two devices", spread, "STORE(shop,x)" + deleted("x", "x"), "dpr deletion shop x 2d"},
		{"a device's own rule", "x: {deletion: {decentralized: 2d, shop: 5d}}",
			"STORE(shop,x) DELETEWITHIN(shop,x,Time(4d))" + deleted("x", "x"), ""},
		{"the provider's device", spread, deleted("x", "x") + " Relationship: sp:phone",
			"dpr deletion decentralised x 2d; functional deletion phone x not-in-policy"},
	})
}

func TestPurposesOfRecipients(t *testing.T) {
	const shared = "x: {transfer: {to: [shop, phone], purposes: [calculate:score]}}"
	const own = "x: {usage: {purposes: [create:bill]}, transfer: {to: {shop: [calculate:score], phone: []}}}"
	const served = "CREATE(sp,Bill(x)) CALCULATE(shop,Score(x)) "
	testRules(t, "purpose", privacy.Options{}, []rule{
		{"by one recipient", shared, "CALCULATE(shop,Score(x))", ""},
		{"by its server", shared, "CALCULATE(server,Score(x)) Relationship: shop:server", ""},
		{"by the provider", shared, "CALCULATE(sp,Score(x))", "functional purpose-transfer - x calculate:score"},
		{"by a stranger", shared, "CALCULATE(server,Score(x))", "functional purpose-transfer - x calculate:score"},
		{"each its own", own, served, ""},
		{"another recipient's", own, served + "CALCULATE(phone,Score(x))",
			"dpr purpose-transfer phone x calculate:score"},
		{"the provider's", own, served + "CREATE(shop,Bill(x))", "dpr purpose-transfer shop x create:bill"},
		{"the provider takes it", own, served + "CALCULATE(sp,Score(x))", "dpr purpose-usage - x calculate:score"},
		{"not served", own, "CREATE(sp,Bill(x))", "functional purpose-transfer shop x calculate:score"},
		{"a group's", "g: {members: x, transfer: {to: {shop: []}}}; x: {usage: {purposes: [create:bill]}}",
			"CREATE(shop,Bill(x))", "dpr purpose-transfer shop g create:bill; dpr purpose-transfer shop x create:bill"},
		{"no input named", own + "; score:", served + "CALCULATE(shop,score) CALCULATE(phone,score)",
			"dpr purpose-usage - - calculate:score"},
	})
}

// The order of the instants is closed naively, as a matrix.
func TestConsentFollowsTheClosureOfTheOrder(t *testing.T) {
	const instants = 6
	verdicts := map[bool]int{}
	for seed := range 300 {
		g := sample.New(seed)
		var noLater [instants][instants]bool
		var lines []string
		rank := g.Perm(instants)
		for range g.IntN(8) {
			if a, b := g.IntN(instants), g.IntN(instants); rank[a] < rank[b] {
				noLater[a][b] = true
				lines = append(lines, fmt.Sprintf("BEFORE(t%d,t%d)", a, b))
			}
		}
		for via := range instants {
			noLater[via][via] = true
			for a := range instants {
				for b := range instants {
					noLater[a][b] = noLater[a][b] || noLater[a][via] && noLater[via][b]
				}
			}
		}

		first, second, use := g.IntN(instants), g.IntN(instants), g.IntN(instants)
		lines = append(lines, fmt.Sprintf("STOREAT(sp,x,Time(t%d))", use))
		for _, instant := range []int{first, second} {
			lines = append(lines, fmt.Sprintf("RECEIVEAT(sp,Sconsent(x,sp),Time(t%d))", instant))
		}
		p, a := load(t, "x: {storage: {consent: true}}", strings.Join(lines, " "))

		inTime := noLater[first][use] || noLater[second][use]
		found := rows(t, p, a, privacy.Options{})
		require.Equal(t, !inTime, slices.Contains(found, "dpr consent-storage sp x -"), "%v", lines)
		verdicts[inTime]++
	}
	assert.Len(t, verdicts, 2)
}

// The purposes of recipients are judged here as the manual states them, one action and one purpose at a time.
func TestPurposesOfRecipientsAgainstTheirDefinition(t *testing.T) {
	for seed := range 300 {
		g := sample.New(seed)
		result := func() string { return g.Pick("a", "b", "c") }
		usage, shared := result(), result()
		own := map[string]string{"shop": result(), "phone": result()}
		types := fmt.Sprintf("x: {usage: {purposes: [create:%s]}, transfer: {purposes: [create:%s], "+
			"to: {shop: [create:%s], phone: [create:%s]}}}", usage, shared, own["shop"], own["phone"])

		var lines, want []string
		made := map[[2]string]bool{}
		for range 1 + g.IntN(5) {
			actor, name := g.Pick("sp", "shop", "phone", "server"), result()
			lines = append(lines, fmt.Sprintf("CREATE(%s,%s(x))", actor, name))
			party := strings.Replace(actor, "server", "shop", 1)
			made[[2]string{party, name}] = true
			switch {
			case name == shared:
			case party == "sp" && name != usage:
				want = append(want, "dpr purpose-usage - x create:"+name)
			case party != "sp" && name != own[party]:
				want = append(want, "dpr purpose-transfer "+actor+" x create:"+name)
			}
		}
		if !made[[2]string{"shop", shared}] && !made[[2]string{"phone", shared}] {
			want = append(want, "functional purpose-transfer - x create:"+shared)
		}
		for recipient, name := range own {
			if !made[[2]string{recipient, name}] {
				want = append(want, "functional purpose-transfer "+recipient+" x create:"+name)
			}
		}

		p, a := load(t, types, strings.Join(lines, " ")+" Relationship: shop:server")
		got := slices.DeleteFunc(rows(t, p, a, privacy.Options{}), func(row string) bool {
			return !strings.Contains(row, "purpose-") || strings.HasPrefix(row, "functional purpose-usage")
		})
		slices.Sort(want)
		require.ElementsMatch(t, slices.Compact(want), got, "%s\n%v", types, lines)
	}
}
