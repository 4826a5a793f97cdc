package logic

import "slices"

// definition identifies a defined symbol. Its formulas are over parameters, so the names of variables do not matter.
type definition struct {
	kind        Kind
	guard, body *Formula
	last        *Term // the last parameter, or the bound variable, which tells how many there are
}

// define returns the atom of a defined symbol whose arguments are the variables. bound and guard may be nil.
func (b *Builder) define(kind Kind, variables []*Term, bound *Term, guard, body *Formula) *Formula {
	all := variables
	if bound != nil {
		all = append(slices.Clip(variables), bound)
	}
	params := b.Parameters(SortsOf(all))
	key := definition{kind: kind, body: b.Substitute(body, all, params)}
	if guard != nil {
		key.guard = b.Substitute(guard, all, params)
	}
	if len(params) > 0 {
		key.last = params[len(params)-1]
	}

	symbol := b.definitions[key]
	if symbol == nil {
		symbol = b.NewSymbol(kind, "", SortsOf(variables), body.Changes() || kind == Before)
		symbol.Guard, symbol.Body = key.guard, key.body
		if bound != nil {
			symbol.Bound = key.last
		}
		b.definitions[key] = symbol
	}
	return b.Atom(symbol, variables...)
}

// Exists says that f holds for some values of the variables.
func (b *Builder) Exists(f *Formula, variables ...*Term) *Formula {
	for _, v := range slices.Backward(variables) {
		f = b.exists(v, f)
	}
	return f
}

// All says that f holds for all values of the variables.
func (b *Builder) All(f *Formula, variables ...*Term) *Formula {
	return b.Not(b.Exists(b.Not(f), variables...))
}

// exists moves the quantifier as far inwards as it goes, and does without it where an equation gives the value.
func (b *Builder) exists(v *Term, f *Formula) *Formula {
	if !slices.Contains(f.Free, v) {
		return f
	}
	if f.IsOr() {
		return b.InEachCase(f, func(one *Formula) *Formula { return b.exists(v, one) })
	}

	var inside, outside []*Formula
	for _, conjunct := range f.Conjuncts() {
		switch {
		case !slices.Contains(conjunct.Free, v):
			outside = append(outside, conjunct)
		case conjunct.Op == Equal:
			value := conjunct.Terms[1-slices.Index(conjunct.Terms, v)]
			return b.Substitute(f, []*Term{v}, []*Term{value})
		default:
			inside = append(inside, conjunct)
		}
	}
	if len(outside) > 0 {
		return b.And(append(outside, b.exists(v, b.And(inside...)))...)
	}

	if f.ReadsNext && !f.ReadsNow {
		return b.Next(b.exists(v, b.moveTo(f, false)))
	}
	return b.define(Exists, without(f.Free, v), v, nil, f)
}

func without(terms []*Term, dropped ...*Term) []*Term {
	return slices.DeleteFunc(slices.Clone(terms), func(term *Term) bool { return slices.Contains(dropped, term) })
}

// Open gives the body of an Exists atom, over a new variable.
func (b *Builder) Open(atom *Formula) (variable *Term, body *Formula) {
	variable = b.Variable(atom.Symbol.Bound.Sort)
	params := append(slices.Clip(atom.Symbol.Params), atom.Symbol.Bound)
	body = b.Substitute(atom.Symbol.Body, params, append(slices.Clip(atom.Terms), variable))
	if atom.Next {
		body = b.Next(body)
	}
	return variable, body
}

// Apply gives the Body or Guard of an atom's symbol for the atom's terms, in the atom's own state.
func (b *Builder) Apply(part, atom *Formula) *Formula {
	return b.Substitute(part, atom.Symbol.Params, atom.Terms)
}

// Closure says that a path of one or more edges leads from x to y. These are two variables of one sort, which in the
// formula for an edge stand for its start and end.
func (b *Builder) Closure(edge *Formula, x, y *Term) *Formula {
	if edge == b.False {
		return edge
	}
	if edge.ReadsNext && !edge.ReadsNow {
		return b.Next(b.Closure(b.moveTo(edge, false), x, y))
	}
	// Reversing every edge reverses every path, so a relation and its transpose can share a symbol.
	if slices.Index(edge.Free, y) < slices.Index(edge.Free, x) {
		x, y = y, x
	}
	return b.define(Closure, append(without(edge.Free, x, y), x, y), nil, nil, edge)
}

// Next says that f holds in the next state.
func (b *Builder) Next(f *Formula) *Formula { return b.moveTo(b.OfOneState(f), true) }

// OfOneState gives an equivalent formula that does not read the next state.
func (b *Builder) OfOneState(f *Formula) *Formula {
	if f.ReadsNext {
		return b.define(Alias, f.Free, nil, nil, f)
	}
	return f
}

// moveTo makes a formula of one state read the next state, or the present one.
func (b *Builder) moveTo(f *Formula, next bool) *Formula {
	return b.mapAtoms(f, (*Formula).Changes, func(atom *Formula) *Formula {
		return b.atom(atom.Symbol, atom.Terms, next)
	})
}

// Until says that f holds now or later, and the guard in every state before that one.
func (b *Builder) Until(guard, f *Formula) *Formula { return b.span(Until, guard, f) }

// Since says that f holds now or earlier, and the guard in every state after that one.
func (b *Builder) Since(guard, f *Formula) *Formula { return b.span(Since, guard, f) }

func (b *Builder) span(kind Kind, guard, f *Formula) *Formula {
	if !f.Changes() {
		return f
	}
	return b.define(kind, addVariables(slices.Clone(guard.Free), f.Free), nil, guard, f)
}

// Before says that there is a previous state, and that f holds in it.
func (b *Builder) Before(f *Formula) *Formula { return b.define(Before, f.Free, nil, nil, f) }

// Abbreviate makes one predicate of a formula.
func (b *Builder) Abbreviate(f *Formula) *Symbol {
	return b.define(Shorthand, f.Free, nil, nil, f).Symbol
}

// Expand replaces each Shorthand among a formula's own atoms, all of the present state, by its body.
func (b *Builder) Expand(f *Formula) *Formula {
	return b.mapAtoms(f, func(*Formula) bool { return true }, func(atom *Formula) *Formula {
		if atom.Is(Shorthand) {
			return b.Apply(atom.Symbol.Body, atom)
		}
		return atom
	})
}
