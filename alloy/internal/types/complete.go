package types

import (
	"cmp"
	"slices"

	"cidcheck/alloy/internal/syntax"
)

// cursor is the place at which names are to be offered, and what the checker has learnt there.
type cursor struct {
	at syntax.Span

	reached bool    // the name at the cursor is an expression, and has been checked
	locals  []offer // the variables that it sees
	left    Type    // if it follows a dot, the type before that
	flipped bool    // it is transposed, as in "a.~b"
}

// offer is a declaration that a name could mean.
type offer struct {
	declared syntax.Span
	value    Type // for a signature, field or variable
	function *Func
}

// Complete lists the symbols that the name at an offset of the main file could mean. After a dot, those are the ones
// that can be joined to, or called on, what stands before it.
func Complete(main *Unit, offset int) (symbols []*Symbol) {
	at := &cursor{at: syntax.Span{File: main.File, Start: offset, End: offset + 1}}
	c := checkDraft(main, at)
	if len(c.modules) == 0 {
		return nil
	}

	from := c.modules[0]
	target := from.qualifiedAt(offset)
	var offers []offer
	if target == from {
		offers = at.locals
	}
	if target != nil {
		for _, m := range target.reach() {
			offers = append(offers, m.offers(m == from, !at.reached)...)
		}
	}

	index := c.index()
	seen := map[*Symbol]bool{nil: true}
	for _, o := range offers {
		if symbol := index.symbols[o.declared]; !seen[symbol] && at.fits(o) && !o.declared.Covers(at.at) {
			seen[symbol] = true
			symbols = append(symbols, symbol)
		}
	}
	slices.SortFunc(symbols, func(a, b *Symbol) int {
		return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.Span.File.Name, b.Span.File.Name),
			a.Span.Start-b.Span.Start)
	})
	return symbols
}

// noteCursor notes the scope and the join in which the cursor's name stands, when the checker comes to e.
func (s *scope) noteCursor(e *syntax.Expr) {
	if s.draft == nil || s.draft.cursor == nil || s.draft.cursor.reached {
		return
	}
	at := s.draft.cursor

	name, flipped := e, false
	isDot := e.Op == syntax.Join && e.Span.File.Text[e.At] != '['
	if isDot {
		name = e.Args[1]
		for name.Op >= syntax.Transpose && name.Op <= syntax.Prime {
			flipped = flipped != (name.Op == syntax.Transpose)
			name = name.Args[0]
		}
	}
	if name.Op != syntax.Name || !name.Span.Covers(at.at) {
		return
	}

	at.reached, at.flipped = true, flipped
	for _, bound := range s.locals {
		if len(bound) > 0 {
			innermost := bound[len(bound)-1]
			at.locals = append(at.locals, offer{declared: innermost.declared, value: innermost.value.Type})
		}
	}
	if isDot {
		at.left = s.expr(e.Args[0]).Type
	}
}

// fits tells whether an offer may follow the dot. Without a dot, or with an error before it, any does.
func (at *cursor) fits(o offer) bool {
	switch {
	case !at.left.hasTuple():
		return true
	case o.function != nil && len(o.function.Params) > 0:
		// A function of the library that takes any atom would follow every dot, and is hardly ever meant.
		first := o.function.Params[0].Type
		isNoise := o.function.InLibrary && first.String() == "univ"
		return !at.flipped && !isNoise && at.left.overlaps(first)
	case at.flipped:
		return at.left.join(o.value.transpose()).hasTuple()
	}
	return at.left.join(o.value).hasTuple()
}

// qualifiedAt gives the module that the qualifiers before an offset lead to: m itself if there are none, and nil if
// they name no module.
func (m *module) qualifiedAt(offset int) *module {
	var name []syntax.Token // the words and slashes read so far of the current name
	for t := range m.Tokens(0) {
		if t.Span.End > offset {
			break
		}
		continues := len(name) > 0 && (t.Value == "/" || name[len(name)-1].Value == "/")
		if !continues {
			name = name[:0]
		}
		name = append(name, t)
	}

	for i := 0; i+1 < len(name); i += 2 {
		if o := m.opened(name[i].Value); o != nil {
			m = o.to
		} else if name[i].Value != "this" && name[len(name)-1].Value == "/" {
			return nil
		}
		if m == nil {
			return nil
		}
	}
	return m
}

// offers lists the declarations of a module. Only the module itself sees its private ones and its parameters, and
// only a command can name an assertion.
func (m *module) offers(own, withAsserts bool) (offers []offer) {
	for name := range m.sigs {
		for _, s := range sigsOf(m, name, own) {
			offers = append(offers, offer{declared: s.Sig.Name.Span, value: s.Type})
		}
	}
	for name := range m.fields {
		for _, f := range fieldsOf(m, name, own) {
			offers = append(offers, offer{declared: f.Name.Span, value: f.Type})
		}
	}
	for name := range m.funcs {
		for _, f := range funcsOf(m, name, own) {
			o := offer{declared: f.Syntax.Name.Span, function: f}
			if f.Result != nil {
				o.value = f.Result.Type
			}
			offers = append(offers, o)
		}
	}
	for name := range m.macros {
		for _, macro := range macrosOf(m, name, own) {
			offers = append(offers, offer{declared: macro.Name.Span})
		}
	}

	for _, open := range m.Opens {
		if own && !open.Implied {
			offers = append(offers, offer{declared: open.Alias.Span})
		}
	}
	for _, a := range m.assertList {
		if withAsserts {
			offers = append(offers, offer{declared: a.Syntax.Name.Span})
		}
	}
	return offers
}
