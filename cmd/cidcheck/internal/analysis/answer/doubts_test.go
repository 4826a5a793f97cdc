package answer

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cidcheck/cmd/cidcheck/internal/analysis/target"
	"cidcheck/finder"
)

// doubtsOf answers a model whose commands pass, and lists the codes of the doubts about them.
func doubtsOf(t *testing.T, model string, options Options) string {
	t.Helper()
	set := target.Load([]string{"-"}, strings.NewReader(model), nil)
	require.Len(t, set.Files, 1, "%v", set.Messages)

	var codes []string
	Plan(set, options).Answer(t.Context(), nil, func(r *Result) {
		assert.Equal(t, Unsat, r.Verdict, model)
		for _, message := range r.Messages {
			if message.IsDoubt() {
				codes = append(codes, string(message.Code))
			}
		}
	})
	return strings.Join(codes, " ")
}

const (
	// A key is issued, and may be returned. Whoever copies it breaks the check, and nothing can follow that.
	keys = `sig Clerk {} var sig Holder in Clerk {}
pred issue[c: Clerk] { no Holder and Holder' = c }
pred return { one Holder and no Holder' }
pred copy[c: Clerk] { one Holder and c not in Holder and Holder' = Holder + c }
pred steal[c: Clerk] { c not in Holder and Holder' = Holder + c and Holder' = Holder }
pred idle { Holder' = Holder }
`
	ranks = `sig Role { senior: lone Role } fact { no iden & ^senior }
pred ends[r: Role] { some r.senior implies ends[r.senior] }
`
	oneKey = "\ncheck { always lone Holder } for 3 but 6 steps"
)

func TestDoubtsOfASearch(t *testing.T) {
	behaving := func(transition string) string { return keys + "fact { no Holder and " + transition + " }" + oneKey }
	for _, c := range []struct{ want, model string }{
		{"", behaving("always (return or some c: Clerk | issue[c])")},
		{"never-fires", behaving("always (idle or return or some c: Clerk | issue[c] or steal[c])")},
		{"never-fires", behaving("always some c: Clerk | some Clerk and (return or issue[c] or steal[c])")},
		{"never-fires",
			behaving("always (some Clerk implies (idle or return or one c: Clerk | issue[c] or steal[c]))")},
		{"never-fires", behaving("some c: Clerk | always (idle or issue[c] or steal[c])")},
		{"never-fires",
			behaving("always some c: Clerk | no Holder => issue[c] else lone Holder => return else steal[c]")},
		{"never-fires",
			behaving("always (idle or (some c: Clerk | issue[c]) or (some Holder and no Holder' and idle))")},
		{"never-fires",
			behaving("always { no Holder => some c: Clerk | issue[c] or idle\nsome Holder' - Holder => lone Holder'\n" +
				"some Holder => idle\nnot lone Holder => some c: Clerk | steal[c] }")},
		{"never-fires", keys + "let step[c] { idle or issue[c] or steal[c] }\n" +
			"pred traces { no Holder and always some c: Clerk | step[c] }\n" +
			"check { traces implies always lone Holder }"},
		{"", keys + "pred step[c: Clerk] { issue[c] or return }\n" +
			"fact { no Holder and always some c: Clerk | (no Holder and step[c]) or (some Holder and step[c]) }" +
			oneKey},
		{"never-fires", `open util/ordering[Day]
			sig Key {} sig Day { out: set Key }
			pred lend[d, e: Day] { some e.out - d.out and e.out = d.out }
			pred rest[d, e: Day] { e.out = d.out }
			fact { no first.out and all d: Day - last | let e = d.next | lend[d, e] or rest[d, e] }
			check { no out } for 3 but exactly 3 Day`},

		{"dead-end never-fires", behaving("always (return or some c: Clerk | issue[c] or copy[c])")},
		{"dead-end never-fires",
			behaving("always (return or some c: Clerk | issue[c] or copy[c]) and always eventually no Holder")},
		{"dead-end never-populated", `sig Door {} var sig Open in Door {}
			fact { no Open and always (some Open implies some Open' and no Open') }
			check { always no Open }`},
		{"dead-end", keys + "fact { no Holder and always (one Holder' - Holder and lone Holder or return) }\n" +
			"check { all disj a, b: Clerk | not eventually a + b in Holder }"},
		{"dead-end", keys + "pred traces { no Holder and always (lone Holder and one Holder' - Holder or return) }\n" +
			"check { traces implies always lone Holder }"},
		// An invariant among the facts holds in the last state of a run too.
		{"", keys + "fact { no Holder and always (lone Holder and lone Holder' - Holder) }" +
			"check { always #Holder < 2 }"},
		// The violation has successors, and only the steps are too few to close a loop.
		{"", `one sig Clock { var hour: one Int }
			fact { Clock.hour = 0 and always Clock.hour' in Clock.hour.next + (Clock.hour & 0) }
			check { always Clock.hour < 2 } for 4 steps`},

		{"wraps", "sig A {} fun n: Int { #A } check { n < 7 or n = 7 } for 9"},
		{"wraps", "sig A { n: Int } fun twice[a: A]: Int { a.n > 0 => mul[a.n, 2] else a.n } " +
			"check { all a: A | twice[a] <= 7 } for 1"},
		{"", "sig A { n, m: Int } fact { all a: A | a.m = plus[a.n, 1] } check { all a: A | a.m != a.n }"},

		{"never-populated", "sig A { r: A } sig B extends A {} fact { no iden & ^r } check { no r & ~r }"},
		{"never-populated", "sig A {} var sig B in A {} fact { no B and always B' in B } check { always lone B }"},
		{"never-populated", "sig A {} one sig X, Y extends A {} sig B extends A {} check { lone B } for 2"},
		{"", "sig A {} sig B in A {} sig C {} check { no B } for 2 C, 0 A"},
		{"", "sig A {} sig B {} fact { no A or no B } check { no A -> B }"},

		{"assumed", "sig A { r: set A } pred p { no a: A | a in a.r } fact { some A and p } check { p }"},
		{"assumed", "sig A { r: set A } fact { no a: A | a in a.r } check { not some b: A | b in b.r }"},
		{"assumed", "sig A { r: set A } { lone r } check { all a: A | lone a.r }"},
		{"assumed", "sig A { var r: set A } fact { always { some A  no r & iden } } check { always no iden & r }"},
		{"", "sig A { r: set A } fact { no r & iden } check { no r & iden and lone r & iden }"},
		{"first-state-only", "sig A { var r: set A } fact { no r } assert X { lone r } check X"},

		{"", behaving("always some c: Clerk | idle\nor steal[c] -- cidcheck:ignore never-fires\nor issue[c]")},
		{"never-fires",
			behaving("always some c: Clerk | idle\nor steal[c]\nor issue[c] -- cidcheck:ignore never-fires\n")},
		{"vacuous", "one sig A { r: set A } fact { some r and no r } run { some A.r } expect 0"},
		{"", "one sig A { r: set A } fact { some r and no r } run {} expect 0"},
		{"", "one sig A { r: set A } fact { no r } run { some A.r } expect 0"},

		{"", ranks + "check { all r: Role | ends[r] }"},
		{"idle-premise", ranks + "check { all r: Role | r = r.senior implies ends[r] }"},

		{"", "sig A {}\n-- cidcheck:ignore wraps\ncheck { #A <= 7 } for 9"},
		{"", "sig A { r: A } -- cidcheck:ignore never-populated\nfact { no iden & ^r }\ncheck { no r & ~r }"},
		{"", "sig A {}\ncheck { (some A and no A) implies one A } -- cidcheck:ignore idle-premise"},
	} {
		assert.Equal(t, c.want, doubtsOf(t, c.model, Options{}), c.model)
		assert.Equal(t, c.want, doubtsOf(t, c.model, Options{Strict: true}), c.model)
	}
}

func TestStrictGoesToTheEndOfAHardPremise(t *testing.T) {
	const pigeons = `sig Hole {} sig Pigeon { nest: one Hole }
		check { (all disj a, b: Pigeon | a.nest != b.nest) implies some Pigeon } for exactly 9 Pigeon, exactly 8 Hole`
	options := Options{Search: Search{Finder: finder.Options{NoSymmetry: true}}}
	assert.Empty(t, doubtsOf(t, pigeons, options))

	options.Strict = true
	assert.Equal(t, "idle-premise", doubtsOf(t, pigeons, options))
}

func TestAProofIsDoubtedWhereItsOwnScopeIsTooSmall(t *testing.T) {
	const model = `sig A { r: set A }
		fact { some disj a, b, c, d: A | a in b.r }
		fact { no r & iden }
		check { no r & iden } for `
	options := Options{Search: Search{AnyScope: true}}
	assert.Equal(t, "assumed", doubtsOf(t, model+"3", options))

	options.Strict = true
	assert.Equal(t, "doubts-unknown assumed", doubtsOf(t, model+"3", options))
	assert.Equal(t, "assumed", doubtsOf(t, model+"4", options))
}
