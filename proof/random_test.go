package proof_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// generator writes random Alloy. Its choices come from a tape, so that two formulas can differ in just one of them.
// Such a pair is often nearly equivalent, which is where a wrong proof would show.
type generator struct {
	random *rand.Rand
	tape   []int
	at     int

	sets, relations []string
	variables       []string
	temporal        bool // formulas may have primes and temporal operators
}

func (g *generator) choose(n int) int {
	if g.at == len(g.tape) {
		g.tape = append(g.tape, g.random.IntN(1<<20))
	}
	g.at++
	return g.tape[g.at-1] % n
}

func (g *generator) pick(choices ...string) string { return choices[g.choose(len(choices))] }

// twins gives a formula, and another that differs from it in one choice.
func (g *generator) twins(depth int) (string, string) {
	g.tape, g.at = nil, 0
	first := g.formula(depth)
	second := first
	for second == first {
		g.tape[g.random.IntN(g.at)] = g.random.IntN(1 << 20)
		g.at = 0
		second = g.formula(depth)
	}
	g.tape, g.at = nil, 0
	return first, second
}

// declarations writes signatures of every kind, and makes their names known.
func (g *generator) declarations(temporal bool) string {
	changing := func() string {
		if temporal {
			return g.pick("var ", "var ", "")
		}
		return ""
	}
	g.sets, g.relations = []string{"A", "A", "B", "S", "S"}, []string{"r", "r", "r", "f", "s"}
	lines := []string{
		fmt.Sprintf("%ssig A { %sr: %s A, %sf: %s B }", g.pick("", "", "", "abstract ", "some "),
			changing(), g.pick("set", "set", "lone", "one"), changing(), g.pick("one", "lone", "set", "some")),
		fmt.Sprintf("sig B { %ss: set %s }", changing(), g.pick("A", "A", "A + B")),
		fmt.Sprintf("%s%ssig S in %s {}", changing(), g.pick("", "", "", "lone "), g.pick("A", "A", "A + B")),
	}
	extras := []struct{ text, sets, relations string }{
		{"one sig K, L extends A {}", "K L", ""},
		{g.pick("", "lone ", "some ") + "sig C, D extends A {}", "C D", ""},
		{"one sig O { " + changing() + "o: " + g.pick("set", "one", "lone") + " A }", "O.o O", "o"},
		{"enum E { E1, E2, E3 }\nsig G { " + changing() + "e: one E }", "E E1 E3 G", "e"},
		{"sig T { " + changing() + "t: A " + g.pick("->", "-> lone", "lone ->", "-> one") + " B }", "T", "(T.t) (t.B)"},
		{changing() + g.pick("", "lone ", "one ") + "sig V {}", "V", ""},
		{"sig N { name: lone String }", `N "n" String`, "name"},
	}
	for _, extra := range extras {
		if g.choose(5) == 0 {
			lines = append(lines, extra.text)
			g.sets = append(g.sets, strings.Fields(extra.sets)...)
			g.relations = append(g.relations, strings.Fields(extra.relations)...)
		}
	}
	if g.choose(6) == 0 {
		lines = slices.Insert(lines, 0, "open util/ordering[B] as b")
		g.sets, g.relations = append(g.sets, "b/first", "b/last"), append(g.relations, "b/next", "b/next")
	}
	return strings.Join(lines, "\n") + "\n"
}

func (g *generator) set(depth int) string {
	if depth <= 0 {
		if len(g.variables) > 0 && g.choose(3) > 0 {
			return g.pick(g.variables...)
		}
		return g.primed(g.pick(g.sets...))
	}
	switch g.choose(16) {
	case 0, 1, 2:
		return "(" + g.set(depth-1) + g.pick(" + ", " & ", " - ") + g.set(depth-1) + ")"
	case 3, 4, 5, 6:
		return "(" + g.set(depth-1) + "." + g.relation(depth-1) + ")"
	case 7, 8:
		return "(" + g.relation(depth-1) + "." + g.set(depth-1) + ")"
	case 9:
		return "{ " + g.binder(depth-1) + " }"
	case 10:
		return "(" + g.formula(depth-1) + " implies " + g.set(depth-1) + " else " + g.set(depth-1) + ")"
	case 11:
		return g.pick("(univ - Int)", "none", "(univ.r)", "univ")
	}
	return g.set(0)
}

func (g *generator) relation(depth int) string {
	if depth <= 0 {
		return g.primed(g.pick(g.relations...))
	}
	switch g.choose(14) {
	case 0, 1, 2:
		return "(" + g.relation(depth-1) + g.pick(" + ", " & ", " - ", " ++ ", ".") + g.relation(depth-1) + ")"
	case 3, 4, 5, 6:
		return "(" + g.pick("^", "^", "*", "~") + g.relation(depth-1) + ")"
	case 7:
		return "(" + g.set(depth-1) + " -> " + g.set(depth-1) + ")"
	case 8:
		return "(" + g.set(depth-1) + " <: " + g.relation(depth-1) + ")"
	case 9:
		return "(" + g.relation(depth-1) + " :> " + g.set(depth-1) + ")"
	case 10:
		return "(" + g.relation(depth-1) + g.pick(" & ", " - ") + "iden)"
	}
	return g.relation(0)
}

func (g *generator) primed(name string) string {
	if g.temporal && g.choose(6) == 0 {
		return "(" + name + ")" + g.pick("'", "'", "'", "''")
	}
	return name
}

// binder writes a declaration and a formula over its variables.
func (g *generator) binder(depth int) string {
	name := fmt.Sprintf("x%d", len(g.variables))
	declaration := name + ": " + g.set(min(depth, g.choose(2)))
	g.variables = append(g.variables, name)
	defer func() { g.variables = g.variables[:len(g.variables)-1] }()
	return declaration + " | " + g.formula(depth)
}

func (g *generator) formula(depth int) string {
	kind := g.choose(12)
	switch {
	case depth <= 0 || kind < 3:
		return "(" + g.comparison(min(depth+1, 2)) + ")"
	case g.temporal && kind < 6:
		unary := g.pick("always", "always", "eventually", "after", "before", "once", "historically")
		return "(" + unary + " " + g.formula(depth-1) + ")"
	case g.temporal && kind < 7:
		binary := g.pick(" until ", " releases ", " since ", " triggered ")
		return "(" + g.formula(depth-1) + binary + g.formula(depth-1) + ")"
	case kind%2 == 0:
		return "(" + g.pick("all ", "all ", "some ", "no ", "one ", "lone ") + g.binder(depth-1) + ")"
	case kind == 11:
		return "(not " + g.formula(depth-1) + ")"
	}
	return "(" + g.formula(depth-1) + g.pick(" and ", " or ", " implies ", " iff ") + g.formula(depth-1) + ")"
}

func (g *generator) comparison(depth int) string {
	either := g.set
	if g.choose(4) == 0 {
		either = g.relation
	}
	switch g.choose(10) {
	case 0, 1, 2:
		return g.pick("no ", "some ", "lone ", "one ") + either(depth)
	case 3, 4:
		count := fmt.Sprintf(g.pick("#%s", "#%s", "plus[#%s, 1]", "minus[#%s, 1]"), either(depth-1))
		return count + g.pick(" < ", " > ", " = ", " <= ", " >= ") + g.pick("0", "1", "2", "3", "4", "#A")
	}
	return either(depth) + g.pick(" in ", " in ", " not in ", " = ") + either(depth)
}

// implication writes a model whose assertion says that a formula implies its twin.
func (g *generator) implication(temporal bool) string {
	text := g.declarations(temporal)
	g.temporal = temporal
	for range g.choose(3) {
		text += "fact { " + g.pick("", "", map[bool]string{true: "always "}[temporal]) + g.formula(1) + " }\n"
	}
	premise, conclusion := g.twins(2 + g.choose(2))
	return text + "check { " + premise + " implies " + conclusion + " }\n"
}

// machine writes a model with guarded operations, whose assertion is one of its guards or close to it.
func (g *generator) machine() string {
	g.sets, g.relations = []string{"P", "Q", "R", "A"}, []string{"r", "r", "f"}
	property, twin := g.twins(1 + g.choose(2))

	var operations []string
	for range 2 + g.choose(3) {
		g.variables = []string{"a", "b"}
		conjuncts := []string{g.formula(0)}
		for _, name := range []string{"P", "Q", "R"} {
			conjuncts = append(conjuncts, name+"' = "+name+g.pick("", "", "", " + a", " + b", " - a", " + a.r"))
		}
		conjuncts = append(conjuncts, "r' = r"+g.pick("", "", " + a -> b", " ++ a -> b", " - a -> A"))
		g.variables = nil
		if g.choose(3) == 0 {
			conjuncts = append(conjuncts, "(after "+twin+")")
		}
		operations = append(operations, "("+strings.Join(conjuncts, " and ")+")")
	}

	assertion := g.pick(property, "(no P & Q)", "(R in P + Q)", "(lone R)", "(no iden & ^r)", "(Q in r.A)", "(#P < 3)")
	return "sig A { var r: set A, f: lone A }\nvar sig P, Q, R in A {}\n" +
		"fact { no P + Q + R and no r and " + g.pick("no none", property) + " }\n" +
		"fact { always (" + g.pick("P' = P and Q' = Q and R' = R and r' = r or ", "") +
		"some a, b: A | " + strings.Join(operations, " or ") + ") }\n" +
		"check { always " + assertion + " }\n"
}

// progress writes a model whose operations are partly fair, and whose assertion says that something happens in the end.
func (g *generator) progress() string {
	flag := func(atom string) string { return atom + g.pick(" in ", " in ", " not in ") + g.pick("P", "Q", "R") }
	condition := func() string {
		return "(" + g.pick(flag("a"), flag("a"), flag("a"), flag("a.f"), "no a.f", g.pick("no ", "some ")+"Q") + ")"
	}

	text := "sig A { f: lone A }\nvar sig P, Q, R in A {}\n"
	var operations, fairness []string
	for i := range 2 + g.choose(2) {
		name, guard := fmt.Sprintf("op%d[a]", i), condition()
		conjuncts := []string{guard}
		for _, set := range []string{"P", "Q", "R"} {
			conjuncts = append(conjuncts, set+"' = "+set+g.pick("", "", "", " + a", " + a", " - a", " - a + a.f"))
		}
		text += fmt.Sprintf("pred op%d[a: A] { %s }\n", i, strings.Join(conjuncts, " and "))
		operations = append(operations, name)
		fairness = append(fairness, "("+g.pick(
			"all a: A | (eventually always "+guard+") implies always eventually "+name,
			"all a: A | (always eventually "+guard+") implies always eventually "+name,
			"all a: A | always ("+guard+" implies eventually "+name+")",
			"all a: A | eventually (not "+guard+" or "+name+")",
			"always eventually (no a: A | "+guard+") or always eventually some a: A | "+name,
			"no none")+")")
	}

	x, y := condition(), condition()
	assertion := g.pick(
		"all a: A | always ("+x+" implies eventually "+y+")",
		"always all a: A | "+x+" implies ("+x+" until "+y+")",
		"all a: A | (always eventually "+x+") implies always eventually "+y,
		"all a: A | (eventually always "+x+") or eventually always "+y,
		"always (some a: A | "+x+") implies eventually some a: A | "+y,
		"eventually always all a: A | "+x+" or "+y,
		"all a: A | eventually "+x,
		"eventually always P' = P")
	return text + "fact { " + g.pick("no P + Q + R", "no Q + R", "P = A and no R") + " }\n" +
		"fact { " + g.pick("no none", "no iden & ^f") + " }\n" +
		"fact { always (P' = P and Q' = Q and R' = R or some a: A | " + strings.Join(operations, " or ") + ") }\n" +
		"check { (" + strings.Join(fairness, " and ") + ") implies (" + assertion + ") }\n"
}

// automaton writes a model of three flags with few traces, and an assertion that is all about time. Whether it holds
// then turns on the exact meaning of each temporal operator.
func (g *generator) automaton() string {
	flag := func() string { return "(" + g.pick("some ", "no ") + g.pick("P", "Q", "R") + ")" }
	var formula func(depth int) string
	formula = func(depth int) string {
		switch kind := g.choose(8); {
		case depth == 0 || kind == 0:
			return flag()
		case kind < 3:
			unary := g.pick("always", "eventually", "after", "before", "once", "historically", "not")
			return "(" + unary + " " + formula(depth-1) + ")"
		case kind < 7:
			binary := g.pick(" until ", " releases ", " releases ", " since ", " triggered ")
			return "(" + formula(depth-1) + binary + formula(depth-1) + ")"
		}
		return "(" + formula(depth-1) + g.pick(" and ", " or ") + formula(depth-1) + ")"
	}

	// A shift register goes through several states before it repeats.
	feedback := g.pick(flag(), "(no R)", "(some Q iff some R)")
	return "one sig A {}\nvar sig P, Q, R in A {}\n" +
		"fact { " + g.pick("no", "some") + " P and " + g.pick("no", "some") + " Q and no R }\n" +
		"fact { always ((some P' iff " + feedback + ") and Q' = P and R' = Q) }\n" +
		"check { " + g.pick("", "always ", "always ") + formula(1+g.choose(3)) + " }\n"
}

// threshold writes a model whose assertion first fails with so many atoms. With holds, a fact keeps it true instead.
func (g *generator) threshold(atoms int, holds bool) string {
	chain := func(length int) string { return strings.Repeat("r.", length-1) + "r" }
	limit := atoms
	if holds {
		limit--
	}
	grows := func(guard string) string {
		return "sig A { var r: set A }\nvar sig S in A {}\nfact { no r and no S and always (r' = r and S' = S or " +
			"some a, b: A | " + guard + ") }\n"
	}

	models := []string{
		fmt.Sprintf("sig A { r: set A }\nfact { all a: A | #a.r <= %d }\ncheck { all a: A | #a.r < %d }", limit, atoms),
		fmt.Sprintf("sig A { r: lone A }\nfact { no iden & ^r and no %s }\ncheck { no %s }",
			chain(limit), chain(atoms-1)),
		fmt.Sprintf("open util/ordering[A]\nsig A {}\nfact { #A <= %d }\ncheck { no first.%s }",
			limit, strings.ReplaceAll(chain(atoms-1), "r", "next")),
		fmt.Sprintf("sig A {}\nsig B { f: disj one A }\nfact { #A <= %d }\ncheck { #B < %d }", limit, atoms),
		fmt.Sprintf("sig A {}\none sig K extends A {}\nfact { #A < %d }\ncheck { #(A - K) < %d }", limit+1, atoms-1),
		grows(fmt.Sprintf("#S < %d and S' = S + a and r' = r", limit)) + fmt.Sprintf("check { always #S < %d }", atoms),
		grows(fmt.Sprintf("a != b and #a.r < %d and r' = r + a -> b and S' = S", limit-1)) +
			fmt.Sprintf("check { always all a: A | #a.r < %d }", atoms-1),
	}
	return g.pick(models...) + "\n"
}
