package rewrite

import (
	"math/bits"

	"cidcheck/relational"
)

// The formulas of this file are for a universe with the same atoms and wider arithmetic, and for Kleene's rules. What
// has no value there, such as the atom of a number beyond the bitwidth, is unknown, so no witness rests on it.

// Exact returns a function that gives a formula exact arithmetic.
func (o *Overflows) Exact() func(relational.Formula) relational.Formula { return o.widened(false) }

// Wrapping returns a function that makes a formula wrap around at the bitwidth, as it does in its own universe.
func (o *Overflows) Wrapping() func(relational.Formula) relational.Formula { return o.widened(true) }

// widening rewrites formulas for the wider arithmetic.
type widening struct {
	*Overflows
	wraps   bool
	width   int
	rewrite func(*relational.Node) *relational.Node
}

func (o *Overflows) widened(wraps bool) func(relational.Formula) relational.Formula {
	w := &widening{Overflows: o, wraps: wraps, width: o.bounds.Universe().Bitwidth()}
	w.rewrite = Replacer(w.special)
	return func(f relational.Formula) relational.Formula { return relational.Formula{Node: w.rewrite(f.Node)} }
}

func (w *widening) number(n *relational.Node) relational.Int {
	return relational.Int{Node: w.rewrite(n)}
}

// special rewrites the nodes whose meaning depends on the width, and gives nil for any other.
func (w *widening) special(n *relational.Node) *relational.Node {
	switch op := n.Op(); {
	case op == relational.OpIntToSet:
		return w.atomOf(n.Args()[0])
	case op == relational.OpEqual, op == relational.OpSubset:
		return w.comparison(n)
	case op == relational.OpSetSum:
		return w.wrapped(n, w.sumOf(n.Args()[0]))
	case op >= relational.OpShiftLeft && op <= relational.OpShiftRightUnsigned:
		return w.wrapped(n, w.shift(n))
	case w.risky[n]:
		return w.wrapped(n, relational.Int{Node: mapChildren(n, w.rewrite)})
	}
	return nil
}

// unknownNumber has no value by Kleene's rules.
func unknownNumber() relational.Int { return relational.Number(1).Divide(relational.Number(0)) }

func between(low int, i relational.Int, high int) relational.Formula {
	return relational.And(relational.Number(low).LessOrEqual(i), i.LessOrEqual(relational.Number(high)))
}

func (w *widening) fits(i relational.Int) relational.Formula {
	return between(^w.largest, i, w.largest)
}

// wrapped takes whole turns off the exact result of a node, if arithmetic is to wrap.
func (w *widening) wrapped(n *relational.Node, exact relational.Int) *relational.Node {
	if !w.wraps || !w.risky[n] {
		return exact.Node
	}
	width := relational.Number(w.width)
	turns := exact.Plus(relational.Number(w.largest + 1)).ShiftRight(width)
	return relational.IfInt(w.fits(exact), exact, exact.Minus(turns.ShiftLeft(width))).Node
}

// atomOf is the set of a number's atom, or nil where the number is sure to have one.
func (w *widening) atomOf(n *relational.Node) *relational.Node {
	if !w.risky[n] && (n.Op() == relational.OpNumber || n.Op() == relational.OpCount) {
		return nil
	}
	number := w.number(n)
	number = relational.IfInt(w.fits(number), number, unknownNumber())
	atom := relational.NewVariable("atom", 1)
	ints := relational.Constant(w.bounds.Universe().Ints())
	return relational.Comprehension(atom.Sum().Equal(number), atom.OneOf(ints)).Node
}

// sumOf reads a number that was made a set as the number itself, which needs no atom.
func (w *widening) sumOf(set *relational.Node) relational.Int {
	switch args := set.Args(); set.Op() {
	case relational.OpIntToSet:
		return w.number(args[0])
	case relational.OpIfExpr:
		return relational.IfInt(relational.Formula{Node: w.rewrite(args[0])}, w.sumOf(args[1]), w.sumOf(args[2]))
	}
	return relational.Expr{Node: w.rewrite(set)}.Sum()
}

// comparison makes a number without an atom equal to no set of atoms, and a member of none but Int itself.
func (w *widening) comparison(n *relational.Node) *relational.Node {
	left, right := n.Args()[0], n.Args()[1]
	if n.Op() == relational.OpEqual && right.Op() == relational.OpIntToSet {
		left, right = right, left
	}
	switch {
	case left.Op() != relational.OpIntToSet:
		return nil
	case right.Op() == relational.OpIntToSet:
		return w.sumOf(left).Equal(w.sumOf(right)).Node
	case right.Op() == relational.OpConstant && w.bounds.Universe().Ints().SubsetOf(right.Tuples()):
		return nil
	}
	return relational.And(w.fits(w.sumOf(left)), relational.Formula{Node: mapChildren(n, w.rewrite)}).Node
}

// shift keeps to the distances that the bitwidth allows, and to its bit pattern of a negative number.
func (w *widening) shift(n *relational.Node) relational.Int {
	value, distance := w.number(n.Args()[0]), w.number(n.Args()[1])
	if w.wraps {
		longest := 1<<bits.Len(uint(w.width-1)) - 1
		distance = relational.IfInt(between(0, distance, longest), distance, unknownNumber())
	}

	switch zero := relational.Number(0); n.Op() {
	case relational.OpShiftLeft:
		return value.ShiftLeft(distance)
	case relational.OpShiftRightUnsigned:
		losesSign := relational.And(value.Less(zero), zero.Less(distance))
		value = relational.IfInt(losesSign, value.Plus(relational.Number(1<<w.width)), value)
	}
	return value.ShiftRight(distance)
}

// WithPlainShifts cuts each shift's distance to the bits that are read of it. Wider arithmetic would read more.
func WithPlainShifts(p *relational.Problem) *relational.Problem {
	read := relational.Number(bits.Len(uint(p.Bounds.Universe().Bitwidth() - 1)))
	var plain func(*relational.Node) *relational.Node
	plain = Replacer(func(n *relational.Node) *relational.Node {
		if n.Op() < relational.OpShiftLeft || n.Op() > relational.OpShiftRightUnsigned {
			return nil
		}
		distance := relational.Int{Node: plain(n.Args()[1])}
		distance = distance.Minus(distance.ShiftRight(read).ShiftLeft(read))
		return n.Rebuild([]*relational.Node{plain(n.Args()[0]), distance.Node}, nil)
	})

	result := *p
	result.Facts = []relational.Formula{{Node: plain(relational.And(p.Facts...).Node)}}
	result.Goal.Node = plain(p.Goal.Node)
	return &result
}
