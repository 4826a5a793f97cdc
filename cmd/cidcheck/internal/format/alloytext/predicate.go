package alloytext

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"cidcheck/cmd/cidcheck/internal/format/picture"
	"cidcheck/cmd/cidcheck/internal/report"
)

// predicate is the body of one witness's predicate while it is being written.
type predicate struct {
	*text
	w        *report.Witness
	atoms    map[string]string // the expression for each atom that is neither a number nor a string
	families []family

	// The relations are parted by how they behave in this witness. A steady one is var, yet never changes.
	static, steady, changing []relation
	unseen                   []string // what the main module cannot name
}

// family is the atoms of one top-level signature.
type family struct {
	sig       report.Signature
	constants []string
	arrivals  [][]string // for each state, the variables whose atoms no earlier state has
}

// relation is a signature or a field.
type relation struct {
	key        string // in a state
	expression string
}

func newPredicate(t *text, w *report.Witness) *predicate {
	p := &predicate{text: t, w: w, atoms: map[string]string{}}
	p.nameAtoms()

	owners := map[string]report.Signature{}
	for _, sig := range w.Signatures {
		owners[sig.Name] = sig
		if !sig.IsConstant() {
			p.add(relation{sig.Name, sig.Name}, sig.Var, canName(sig))
		}
	}
	for _, field := range w.Fields {
		// The restriction tells the field from others of its name, and from functions.
		owner := owners[field.Owner]
		r := relation{field.Key, field.Owner + " <: " + field.Name}
		p.add(r, field.Var, inMainModule(owner) || !owner.Private && !field.Private)
	}
	return p
}

func (p *predicate) add(r relation, isVar, seen bool) {
	differs := func(state report.State) bool {
		return !slices.EqualFunc(state[r.key], p.w.States[0][r.key], slices.Equal)
	}
	switch {
	case !seen:
		p.unseen = append(p.unseen, r.key)
	case slices.ContainsFunc(p.w.States, differs):
		p.changing = append(p.changing, r)
	case isVar:
		p.steady = append(p.steady, r)
	default:
		p.static = append(p.static, r)
	}
}

// write leaves the blocks of its quantifiers open.
func (p *predicate) write() {
	p.declare(0)
	p.equate(p.static, 0)
	p.orders()
	if len(p.unseen) > 0 {
		p.comment("Private to their modules, and so left free: " + strings.Join(p.unseen, ", ") + ".")
	}

	// A scope with steps needs a temporal operator, even if nothing changes.
	if len(p.steady) > 0 || p.w.Temporal && len(p.changing) == 0 {
		p.open("always")
		p.equate(p.steady, 0)
		p.close("")
	}
	if len(p.changing) > 0 {
		p.trace()
	}
}

// trace writes the states, each after the one before.
func (p *predicate) trace() {
	last := len(p.w.States) - 1
	for state := range p.w.States {
		if state > 0 {
			p.declare(state)
		}
		p.comment(fmt.Sprintf("State %d", state))
		p.open("")
		p.equate(p.changing, state)
		if state == p.w.Loop {
			p.repeat(last + 1 - state)
		}

		if state < last {
			p.close(";")
		} else {
			p.close("")
		}
	}
}

// repeat says that from here on each state comes back after so many steps.
func (p *predicate) repeat(period int) {
	p.comment("The loop starts here.")
	p.open("always")
	for _, r := range p.changing {
		p.line(fmt.Sprintf("(%s)%s = %[1]s", r.expression, strings.Repeat("'", period)))
	}
	p.close("")
}

// declare opens a quantifier over the atoms that are new in a state, if there are any. A variable can range only
// over atoms that are there, so those of a var signature cannot all be declared at the start.
func (p *predicate) declare(state int) {
	var words []string
	for _, f := range p.families {
		variables := slices.Clone(f.arrivals[state])
		if len(variables) == 0 {
			continue
		}

		domain := f.sig.Name
		if !canName(f.sig) {
			domain = "univ"
		}
		others := slices.Concat(f.constants, slices.Concat(f.arrivals[:state]...))
		variables[len(variables)-1] += ": " + strings.Join(append([]string{domain}, others...), " - ")
		if len(variables) > 1 {
			variables[0] = "disj " + variables[0]
		}
		words = append(words, variables...)
	}

	if len(words) > 0 {
		p.list("some ", words, ", ", " {")
		p.depth++
	}
}

func (p *predicate) equate(relations []relation, state int) {
	for _, r := range relations {
		p.equation(r.expression, p.w.States[state][r.key])
	}
}

// equation gives an expression its tuples. Neighbours that differ only in their last atom are written as one product.
func (p *predicate) equation(expression string, tuples []report.Tuple) {
	if len(tuples) == 0 {
		p.line("no " + expression)
		return
	}

	prefix := func(i int) []string { return tuples[i][:len(tuples[i])-1] }
	continues := func(i int) bool {
		return i > 0 && i < len(tuples) && len(prefix(i)) > 0 && slices.Equal(prefix(i), prefix(i-1))
	}
	terms := make([]string, len(tuples))
	for i, tuple := range tuples {
		atoms := make([]string, len(tuple))
		for column, atom := range tuple {
			atoms[column] = cmp.Or(p.atoms[atom], atom)
		}

		end := len(atoms) - 1
		switch {
		case continues(i) && continues(i+1):
			atoms = atoms[end:]
		case continues(i):
			atoms = []string{atoms[end] + ")"}
		case continues(i + 1):
			atoms[end] = "(" + atoms[end]
		}
		terms[i] = strings.Join(atoms, " -> ")
	}
	p.list(expression+" = ", terms, " + ", "")
}

// orders pins each util/ordering that the main module opens. One that another module opens may be private to it.
func (p *predicate) orders() {
	if p.w.Internal == nil {
		return
	}
	for _, sig := range p.w.Internal.Signatures {
		alias, isOrder := strings.CutSuffix(cmp.Or(sig.Label, sig.Name), "/Ord")
		var pairs []report.Tuple
		for _, tuple := range p.w.Internal.States[0][sig.Name+".Next"] {
			pairs = append(pairs, tuple[1:])
		}

		switch {
		case !isOrder || len(pairs) == 0 || p.isEnum(pairs[0][0]):
		case alias == identifier(alias):
			p.equation(alias+"/next", pairs)
		default:
			p.unseen = append(p.unseen, "the order "+alias)
		}
	}
}

// isEnum reports whether the atom is a constant of an enum, whose declaration fixes its order.
func (p *predicate) isEnum(atom string) bool {
	return slices.ContainsFunc(p.w.Signatures, func(sig report.Signature) bool {
		return sig.Enum && slices.Contains(picture.Atoms(p.w, sig.Name), atom)
	})
}
