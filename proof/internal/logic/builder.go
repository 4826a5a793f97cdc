package logic

import (
	"encoding/binary"
	"slices"

	"cidcheck/proof/internal/work"
	"cidcheck/relational"
)

// Builder makes formulas. Each of its simplifications is an equivalence.
type Builder struct {
	True, False *Formula
	Sorts       []*Sort
	Named       []*Term // of all sorts

	Origin *relational.Origin // given to the symbols that are made next
	Meter  *work.Meter        // may be nil

	formulas    map[string]*Formula
	definitions map[definition]*Symbol
	parameters  map[parameter]*Term
	terms       int
	symbols     int
}

type parameter struct {
	index int
	sort  *Sort
}

// formulaWork is the cost of making or finding one formula.
const formulaWork = 10

// NewBuilder starts with no sorts.
func NewBuilder() *Builder {
	b := &Builder{
		formulas: map[string]*Formula{}, definitions: map[definition]*Symbol{}, parameters: map[parameter]*Term{},
	}
	b.True = b.intern(Formula{Op: And})
	b.False = b.Not(b.True)
	return b
}

// NewSort makes a sort with named atoms.
func (b *Builder) NewSort(name string, named ...string) *Sort {
	sort := &Sort{Name: name}
	for _, atom := range named {
		term := b.Variable(sort)
		term.Name, term.Index = atom, len(b.Named)
		sort.Named = append(sort.Named, term)
		b.Named = append(b.Named, term)
	}
	b.Sorts = append(b.Sorts, sort)
	return sort
}

// Variable makes a variable that is different from all others.
func (b *Builder) Variable(sort *Sort) *Term {
	b.terms++
	return &Term{Sort: sort, Index: -1, id: b.terms}
}

// Variables makes a new variable for each sort.
func (b *Builder) Variables(sorts []*Sort) []*Term {
	variables := make([]*Term, len(sorts))
	for i, sort := range sorts {
		variables[i] = b.Variable(sort)
	}
	return variables
}

// Parameter is the variable of a sort that stands at an index in definitions.
func (b *Builder) Parameter(index int, sort *Sort) *Term {
	key := parameter{index, sort}
	if b.parameters[key] == nil {
		b.parameters[key] = b.Variable(sort)
		b.parameters[key].Index = index
	}
	return b.parameters[key]
}

// Parameters lists the parameters of the sorts, from index 0.
func (b *Builder) Parameters(sorts []*Sort) []*Term {
	params := make([]*Term, len(sorts))
	for i, sort := range sorts {
		params[i] = b.Parameter(i, sort)
	}
	return params
}

// SortsOf lists the sorts of terms.
func SortsOf(terms []*Term) []*Sort {
	sorts := make([]*Sort, len(terms))
	for i, term := range terms {
		sorts[i] = term.Sort
	}
	return sorts
}

// NewSymbol makes a predicate without a definition.
func (b *Builder) NewSymbol(kind Kind, name string, sorts []*Sort, changes bool) *Symbol {
	b.symbols++
	return &Symbol{
		Kind: kind, Name: name, Params: b.Parameters(sorts), Changes: changes, Origin: b.Origin, ID: b.symbols,
	}
}

// intern returns the one formula that equals f, whatever the order of a conjunction.
func (b *Builder) intern(f Formula) *Formula {
	b.Meter.Spend(formulaWork + int64(len(f.Args)))
	var ids []int
	for _, arg := range f.Args {
		ids = append(ids, arg.id)
	}
	slices.Sort(ids)
	for _, term := range f.Terms {
		ids = append(ids, term.id)
	}
	if f.Op == Atom {
		ids = append(ids, f.Symbol.ID)
	}

	key := []byte{byte(f.Op), 0}
	if f.Next {
		key[1] = 1
	}
	for _, id := range ids {
		key = binary.AppendUvarint(key, uint64(id))
	}
	if known := b.formulas[string(key)]; known != nil {
		return known
	}

	made := f
	made.id = len(b.formulas)
	made.summarise()
	b.formulas[string(key)] = &made
	return &made
}

// summarise works out the free variables, and the states that are read.
func (f *Formula) summarise() {
	f.Free = addVariables(nil, f.Terms)
	for _, arg := range f.Args {
		f.Free = addVariables(f.Free, arg.Free)
		f.ReadsNow = f.ReadsNow || arg.ReadsNow
		f.ReadsNext = f.ReadsNext || arg.ReadsNext
	}
	if f.Op == Atom && f.Symbol.Changes {
		f.ReadsNow = !f.Next
		f.ReadsNext = f.Next || f.Symbol.Kind == Exists && f.Symbol.Body.ReadsNext
	}
}

func addVariables(list, terms []*Term) []*Term {
	for _, term := range terms {
		if !term.IsNamed() && !slices.Contains(list, term) {
			list = append(list, term)
		}
	}
	return list
}

// Atom applies a symbol to terms, in the present state.
func (b *Builder) Atom(symbol *Symbol, terms ...*Term) *Formula { return b.atom(symbol, terms, false) }

func (b *Builder) atom(symbol *Symbol, terms []*Term, next bool) *Formula {
	return b.intern(Formula{Op: Atom, Symbol: symbol, Terms: slices.Clone(terms), Next: next && symbol.Changes})
}

// Equal says that two terms are one atom. Sorts share no atoms.
func (b *Builder) Equal(x, y *Term) *Formula {
	switch {
	case x == y:
		return b.True
	case x.Sort != y.Sort, x.IsNamed() && y.IsNamed():
		return b.False
	case x.IsNamed(), !y.IsNamed() && y.id < x.id:
		x, y = y, x
	}
	return b.intern(Formula{Op: Equal, Terms: []*Term{x, y}})
}

// EqualTuples says that two lists of one length are equal term by term.
func (b *Builder) EqualTuples(xs, ys []*Term) *Formula {
	equal := make([]*Formula, len(xs))
	for i := range xs {
		equal[i] = b.Equal(xs[i], ys[i])
	}
	return b.And(equal...)
}

// Not negates a formula.
func (b *Builder) Not(f *Formula) *Formula {
	if f.Op == Not {
		return f.Args[0]
	}
	return b.intern(Formula{Op: Not, Args: []*Formula{f}})
}

// And holds where all the formulas do.
func (b *Builder) And(formulas ...*Formula) *Formula {
	var args []*Formula
	present := map[*Formula]bool{}
	for _, f := range formulas {
		for _, conjunct := range f.Conjuncts() {
			if !present[conjunct] {
				present[conjunct] = true
				args = append(args, conjunct)
			}
		}
	}

	contradicts := func(f *Formula) bool { return f == b.False || f.Op == Not && present[f.Args[0]] }
	switch {
	case slices.ContainsFunc(args, contradicts):
		return b.False
	case len(args) == 1:
		return args[0]
	}
	return b.intern(Formula{Op: And, Args: args})
}

// Or holds where any of the formulas does.
func (b *Builder) Or(formulas ...*Formula) *Formula { return b.Not(b.And(b.negations(formulas)...)) }

// Disjuncts lists the alternatives of a disjunction, or else the formula itself.
func (b *Builder) Disjuncts(f *Formula) []*Formula { return b.negations(b.Not(f).Conjuncts()) }

// InEachCase rewrites each alternative of a disjunction.
func (b *Builder) InEachCase(f *Formula, rewrite func(*Formula) *Formula) *Formula {
	cases := b.Disjuncts(f)
	for i := range cases {
		cases[i] = rewrite(cases[i])
	}
	return b.Or(cases...)
}

func (b *Builder) negations(formulas []*Formula) []*Formula {
	negated := make([]*Formula, len(formulas))
	for i, f := range formulas {
		negated[i] = b.Not(f)
	}
	return negated
}

// Implies is (not f) or g.
func (b *Builder) Implies(f, g *Formula) *Formula { return b.Not(b.And(f, b.Not(g))) }

// Iff holds where f and g agree.
func (b *Builder) Iff(f, g *Formula) *Formula { return b.And(b.Implies(f, g), b.Implies(g, f)) }

// If is then where the condition holds, and otherwise elsewhere.
func (b *Builder) If(condition, then, otherwise *Formula) *Formula {
	return b.Or(b.And(condition, then), b.And(b.Not(condition), otherwise))
}

// Member says that a term is an atom of its sort's signature.
func (b *Builder) Member(term *Term) *Formula {
	if term.Sort.Members == nil {
		return b.True
	}
	return b.Atom(term.Sort.Members, term)
}

// Substitute replaces the variables by the terms, all at once.
func (b *Builder) Substitute(f *Formula, variables, terms []*Term) *Formula {
	if slices.Equal(variables, terms) {
		return f
	}
	replaced := func(term *Term) bool { return slices.Contains(variables, term) }
	affected := func(g *Formula) bool { return slices.ContainsFunc(g.Free, replaced) }

	return b.mapAtoms(f, affected, func(atom *Formula) *Formula {
		args := slices.Clone(atom.Terms)
		for i, arg := range args {
			if at := slices.Index(variables, arg); at >= 0 {
				args[i] = terms[at]
			}
		}
		if atom.Op == Equal {
			return b.Equal(args[0], args[1])
		}
		return b.atom(atom.Symbol, args, atom.Next)
	})
}

// mapAtoms rewrites the atoms and equations within the affected parts of a formula.
func (b *Builder) mapAtoms(f *Formula, affected func(*Formula) bool, rewrite func(*Formula) *Formula) *Formula {
	done := map[*Formula]*Formula{}
	var visit func(*Formula) *Formula
	visit = func(g *Formula) *Formula {
		switch {
		case !affected(g):
			return g
		case g.Op == Not:
			return b.Not(visit(g.Args[0]))
		case g.Op != And:
			return rewrite(g)
		case done[g] == nil:
			args := make([]*Formula, len(g.Args))
			for i, arg := range g.Args {
				args[i] = visit(arg)
			}
			done[g] = b.And(args...)
		}
		return done[g]
	}
	return visit(f)
}
