package relational

import "slices"

func (e *Evaluator) formula(n *Node, state int) truth {
	switch n.op {
	case OpAnd:
		return -e.anyOf(n.args, state, no)
	case OpOr:
		return e.anyOf(n.args, state, yes)
	case OpIff:
		return e.eval(n.args[0], state).truth * e.eval(n.args[1], state).truth
	case OpIfFormula:
		return e.branch(n, state).truth
	case OpAll:
		return -e.exists(n.decls, n.args[0], state, no)
	case OpExists:
		return e.exists(n.decls, n.args[0], state, yes)
	case OpSubset:
		a := e.eval(n.args[0], state)
		if a.truth == unknown {
			return unknown
		}
		return e.subset(a.set, n.args[1], state)
	}
	if n.op >= OpAfter {
		return e.temporal(n, state)
	}
	var operands [3]value
	for i, arg := range n.args {
		if operands[i] = e.eval(arg, state); operands[i].truth == unknown {
			return unknown
		}
	}
	a, b := operands[0], operands[1]
	switch n.op {
	case OpEqual:
		return truthOf(a.set.Equal(b.set))
	case OpAtLeast:
		return truthOf(a.set.Len() >= n.number)
	case OpLess:
		return truthOf(a.number < b.number)
	case OpIntEqual:
		return truthOf(a.number == b.number)
	default:
		return truthOf(isTotalOrder(a.set, b.set, operands[2].set))
	}
}

// anyOf says whether one of the formulas has the wanted value.
func (e *Evaluator) anyOf(formulas []*Node, state int, wanted truth) truth {
	found := no
	for _, f := range formulas {
		if found = max(found, wanted*e.eval(f, state).truth); found == yes {
			break
		}
	}
	return found
}

// subset checks each side of a product apart, since the product of two large sets may not fit in memory.
func (e *Evaluator) subset(s TupleSet, of *Node, state int) truth {
	if of.op != OpProduct {
		v := e.eval(of, state)
		return v.truth * truthOf(s.SubsetOf(v.set))
	}
	columns, split := make([]int, of.arity), of.args[0].arity
	for i := range columns {
		columns[i] = i
	}
	left := e.subset(s.Project(columns[:split]...), of.args[0], state)
	right := e.subset(s.Project(columns[split:]...), of.args[1], state)
	if left == unknown || right == unknown {
		return unknown
	}
	return min(left, right)
}

func isTotalOrder(elements, first, next TupleSet) bool {
	if next.Len() != elements.Len()-1 {
		return false
	}
	var path []Atom
	at := first
	for range elements.Len() {
		if at.Len() != 1 {
			return false
		}
		path, at = append(path, at.rows[0]), at.Join(next)
	}
	return sortedSet(1, path).Equal(elements)
}

// maxEnumerated is the size of the largest domain whose subsets are all tried.
const maxEnumerated = 12

// maxLookDown is how many connectives deep hopeless looks.
const maxLookDown = 8

// hopeless reports whether the parts of f that mention none of the open variables already keep it from the wanted
// value. A premise such as "a -> b in r" so cuts off every value of the variables after b.
func (e *Evaluator) hopeless(open []Decl, f *Node, state int, wanted truth, depth int) bool {
	switch {
	case depth == 0 || slices.ContainsFunc(open, func(d Decl) bool { return d.Domain.counts }):
		return false // a domain that may overflow must be met
	case !slices.ContainsFunc(open, func(d Decl) bool { return slices.Contains(f.free, d.Var) }):
		return e.eval(f, state).truth == -wanted
	case f.op == OpOrigin:
		return e.hopeless(open, f.args[0], state, wanted, depth)
	case f.op == OpNot:
		return e.hopeless(open, f.args[0], state, -wanted, depth)
	case f.op == OpAnd && wanted == yes || f.op == OpOr && wanted == no:
		return slices.ContainsFunc(f.args, func(part *Node) bool { return e.hopeless(open, part, state, wanted, depth-1) })
	}
	return false
}

// exists says whether some value of the variables gives the body the wanted value.
func (e *Evaluator) exists(decls []Decl, body *Node, state int, wanted truth) truth {
	if len(decls) == 0 {
		return wanted * e.eval(body, state).truth
	}
	d := decls[0]
	domain := e.eval(d.Domain.Node, state)
	if domain.truth == unknown {
		return unknown
	}
	if domain.set.Len() > 1 && e.hopeless(decls, body, state, wanted, maxLookDown) {
		return no
	}
	outer, found := e.bound[d.Var], no
	defer func() { e.bound[d.Var] = outer }()
	try := func(s TupleSet) bool {
		if n := s.Len(); d.Mult == Lone && n > 1 || d.Mult == Some && n == 0 {
			return false
		}
		e.tick(1)
		e.bind(d.Var, TupleSet{d.Var.arity, s.rows})
		found = max(found, e.exists(decls[1:], body, state, wanted))
		return found == yes
	}
	for _, s := range e.choices[d.Var] {
		if (d.Mult != One || s.Len() == 1) && s.SubsetOf(domain.set) && try(s) {
			return yes
		}
	}
	if d.Mult == One || d.Mult == Lone {
		if d.Mult == Lone && try(TupleSet{}) {
			return yes
		}
		for t := range domain.set.All() {
			if try(TupleSet{len(t), t}) {
				break
			}
		}
		return found
	}
	if domain.set.Len() > maxEnumerated {
		e.doubt = ErrHigherOrder
		return unknown
	}
	for mask := range 1 << domain.set.Len() {
		bits := mask << 1
		if try(domain.set.Filter(func(Tuple) bool { bits >>= 1; return bits&1 == 1 })) {
			break
		}
	}
	return found
}
