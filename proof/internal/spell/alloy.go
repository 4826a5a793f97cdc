package spell

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"cidcheck/proof/internal/logic"
)

// text is Alloy, with how tightly its outermost operator binds.
type text struct {
	words string
	level level
}

type level int

const (
	quantifierLevel level = iota
	orLevel
	impliesLevel
	andLevel
	comparisonLevel
	unionLevel
	intersectionLevel
	joinLevel
	nameLevel
)

// at gives the words for a place that needs at least a level.
func (t text) at(needed level) string {
	if t.level < needed {
		return "(" + t.words + ")"
	}
	return t.words
}

// list joins operands by an operator that groups either way.
func list(operands []text, operator string, own level) text {
	if len(operands) == 1 {
		return operands[0]
	}
	var words []string
	for _, operand := range operands {
		words = append(words, operand.at(own+1))
	}
	return text{strings.Join(words, " "+operator+" "), own}
}

// writer names the variables of one formula.
type writer struct {
	*logic.Builder
	names map[*logic.Term]string
	taken map[string]bool
}

// Alloy writes a closed formula, all of whose relations have names, on one line.
func Alloy(b *logic.Builder, f *logic.Formula) string { return newWriter(b, f).formula(f).words }

// Tuples writes the set of the values of a formula's variables that make it true, or the formula if it has none. It
// must put each variable in its signature.
func Tuples(b *logic.Builder, f *logic.Formula) string {
	w := newWriter(b, f)
	if len(f.Free) == 0 {
		return w.formula(f).words
	}
	if len(f.Free) == 1 && w.isSet(f.Free[0], f) {
		return w.set(f.Free[0], f).words
	}

	var declarations []string
	conjuncts := slices.Clone(f.Conjuncts())
	for _, variable := range f.Free {
		declarations = append(declarations, w.declare(variable))
		conjuncts = slices.DeleteFunc(conjuncts, func(g *logic.Formula) bool { return g == w.Member(variable) })
	}
	body := w.And(conjuncts...)
	if body.Is(logic.Relation) && !body.Symbol.IsPartial && slices.Equal(body.Terms, f.Free) {
		return body.Symbol.Name
	}
	return "{ " + strings.Join(declarations, ", ") + " | " + w.formula(body).words + " }"
}

// newWriter keeps clear of the names that a formula may use.
func newWriter(b *logic.Builder, f *logic.Formula) *writer {
	w := &writer{Builder: b, names: map[*logic.Term]string{}, taken: map[string]bool{}}
	isPunctuation := func(r rune) bool { return strings.ContainsRune("(). <:&/", r) }
	for _, symbol := range logic.Symbols(f) {
		for _, word := range strings.FieldsFunc(symbol.Name, isPunctuation) {
			w.taken[word] = true
		}
	}
	for _, sort := range b.Sorts {
		w.taken[sort.Name] = true
	}
	for _, atom := range b.Named {
		w.taken[atom.Name] = true
	}
	return w
}

func (w *writer) term(term *logic.Term) text {
	if term.IsNamed() {
		return text{term.Name, nameLevel}
	}
	return text{w.names[term], nameLevel}
}

// declare names a variable after its sort.
func (w *writer) declare(variable *logic.Term) string {
	sort := variable.Sort.Name
	initial := "x"
	if first := rune(sort[strings.LastIndex(sort, "/")+1]); first <= unicode.MaxASCII && unicode.IsLetter(first) {
		initial = string(unicode.ToLower(first))
	}
	name := initial
	for i := 2; w.taken[name]; i++ {
		name = initial + strconv.Itoa(i)
	}
	w.names[variable], w.taken[name] = name, true
	return name + ": " + sort
}

func (w *writer) formulas(formulas []*logic.Formula) []text {
	texts := make([]text, len(formulas))
	for i, f := range formulas {
		texts[i] = w.formula(f)
	}
	return texts
}

func (w *writer) formula(f *logic.Formula) text {
	switch {
	case f == w.True:
		return text{"no none", comparisonLevel}
	case f == w.False:
		return text{"some none", comparisonLevel}
	case f.Op == logic.And:
		return list(w.formulas(f.Args), "and", andLevel)
	case f.IsOr():
		return w.clause(f.Args[0].Args)
	case f.Op == logic.Not:
		return w.literal(f.Args[0], false)
	}
	return w.literal(f, true)
}

// clause denies a conjunction. Its positive conjuncts become premises, and the others conclusions.
func (w *writer) clause(conjuncts []*logic.Formula) text {
	var premises, conclusions []*logic.Formula
	for _, conjunct := range conjuncts {
		if conjunct.Op == logic.Not && conjunct.Args[0].Op != logic.Equal {
			conclusions = append(conclusions, w.Not(conjunct))
		} else {
			premises = append(premises, conjunct)
		}
	}
	if len(conclusions) == 0 {
		last := len(premises) - 1
		equation := slices.IndexFunc(premises, func(f *logic.Formula) bool { return f.Op == logic.Not })
		if equation >= 0 {
			last = equation
		}
		conclusions = []*logic.Formula{w.Not(premises[last])}
		premises = slices.Delete(premises, last, last+1)
	}

	if len(premises) == 0 {
		return list(w.formulas(conclusions), "or", orLevel)
	}
	premise := list(w.formulas(premises), "and", andLevel)
	return list([]text{premise, list(w.formulas(conclusions), "or", orLevel)}, "implies", impliesLevel)
}

func (w *writer) literal(f *logic.Formula, value bool) text {
	pick := func(ifTrue, ifFalse string) string {
		if value {
			return ifTrue
		}
		return ifFalse
	}
	switch {
	case f.Op == logic.Equal:
		return text{w.term(f.Terms[0]).words + pick(" = ", " != ") + w.term(f.Terms[1]).words, comparisonLevel}
	case f.Next:
		return text{"after " + w.literal(w.Atom(f.Symbol, f.Terms...), value).at(nameLevel), quantifierLevel}
	case f.Is(logic.Exists):
		return w.quantified(f, value)
	case f.Is(logic.Relation), f.Is(logic.Closure):
		last := len(f.Terms) - 1
		set := w.column(f, last, nil)
		return text{w.term(f.Terms[last]).words + pick(" in ", " not in ") + set.words, comparisonLevel}
	}
	if value {
		return w.temporal(f)
	}
	return text{"not " + w.temporal(f).at(nameLevel), comparisonLevel}
}

func (w *writer) temporal(f *logic.Formula) text {
	body := w.formula(w.Apply(f.Symbol.Body, f))
	kind := f.Symbol.Kind
	switch {
	case kind == logic.Alias:
		return body
	case kind == logic.Before:
		return text{"before " + body.at(nameLevel), quantifierLevel}
	case f.Symbol.Guard == w.True && kind == logic.Until:
		return text{"eventually " + body.at(nameLevel), quantifierLevel}
	case f.Symbol.Guard == w.True:
		return text{"once " + body.at(nameLevel), quantifierLevel}
	}
	guard := w.formula(w.Apply(f.Symbol.Guard, f))
	return text{guard.at(nameLevel) + " " + kindNames[kind] + " " + body.at(nameLevel), quantifierLevel}
}

// quantified writes an Exists or its negation: as the test of a set where there is one, and else with the quantifiers
// directly within it in one list.
func (w *writer) quantified(f *logic.Formula, value bool) text {
	variable, body := w.Open(f)
	if w.isSet(variable, body) {
		return w.emptiness(variable, body, !value)
	}

	var declarations []string
	var conjuncts []*logic.Formula
	var gather func(*logic.Term, *logic.Formula)
	gather = func(variable *logic.Term, body *logic.Formula) {
		declarations = append(declarations, w.declare(variable))
		for _, conjunct := range body.Conjuncts() {
			if conjunct.Is(logic.Exists) {
				if inner, innerBody := w.Open(conjunct); !w.isSet(inner, innerBody) {
					gather(inner, innerBody)
					continue
				}
			}
			if conjunct != w.Member(variable) {
				conjuncts = append(conjuncts, conjunct)
			}
		}
	}
	gather(variable, body)

	prefix := strings.Join(declarations, ", ") + " | "
	if value {
		return text{"some " + prefix + w.formula(w.And(conjuncts...)).words, quantifierLevel}
	}
	return text{"all " + prefix + w.formula(w.Not(w.And(conjuncts...))).words, quantifierLevel}
}
