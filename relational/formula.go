package relational

import "slices"

// Formula is true or false in each state of a trace.
type Formula struct{ *Node }

func connect(op Op, fs ...Formula) Formula {
	args := make([]*Node, len(fs))
	for i, f := range fs {
		args[i] = f.Node
	}
	return Formula{build(op, 0, nil, args...)}
}

// True is the empty conjunction.
func True() Formula { return And() }

// False is the empty disjunction.
func False() Formula { return Or() }

// And holds where all of fs do.
func And(fs ...Formula) Formula { return connect(OpAnd, fs...) }

// Or holds where any of fs does.
func Or(fs ...Formula) Formula { return connect(OpOr, fs...) }

// Not negates f.
func (f Formula) Not() Formula { return connect(OpNot, f) }

// Implies is (not f) or g.
func (f Formula) Implies(g Formula) Formula { return Or(f.Not(), g) }

// Iff holds where f and g agree.
func (f Formula) Iff(g Formula) Formula { return connect(OpIff, f, g) }

// IfFormula is then where the condition holds, and otherwise elsewhere.
func IfFormula(condition, then, otherwise Formula) Formula {
	return connect(OpIfFormula, condition, then, otherwise)
}

// From returns f marked with its origin.
func (f Formula) From(origin *Origin) Formula {
	if origin == nil {
		return f
	}
	marked := connect(OpOrigin, f)
	marked.origin = origin
	return marked
}

// In holds where e is a subset of o.
func (e Expr) In(o Expr) Formula { return Formula{sameArity(OpSubset, 0, e, o)} }

// Equal holds where e and o have the same tuples.
func (e Expr) Equal(o Expr) Formula { return Formula{sameArity(OpEqual, 0, e, o)} }

// AtLeast holds where e has n tuples or more. Unlike a comparison with Count, it never wraps around.
func (e Expr) AtLeast(n int) Formula {
	node := build(OpAtLeast, 0, nil, e.Node)
	node.number = n
	return Formula{node}
}

// AtMost holds where e has n tuples or fewer.
func (e Expr) AtMost(n int) Formula { return e.AtLeast(n + 1).Not() }

// Exactly holds where e has n tuples.
func (e Expr) Exactly(n int) Formula { return And(e.AtLeast(n), e.AtMost(n)) }

// Some holds where e is not empty.
func (e Expr) Some() Formula { return e.AtLeast(1) }

// No holds where e is empty.
func (e Expr) No() Formula { return e.AtMost(0) }

// One holds where e has one tuple.
func (e Expr) One() Formula { return e.Exactly(1) }

// Lone holds where e has at most one tuple.
func (e Expr) Lone() Formula { return e.AtMost(1) }

// TotalOrder holds where elements is not empty, first is one of them, and next is exactly the path that leads
// from first through all of them. As a fact over three plain relations, of which elements has exact bounds,
// it costs nothing: the order is fixed in advance where the atoms are interchangeable.
func TotalOrder(elements, first, next Expr) Formula {
	ok := elements.columns() == 1 && first.columns() == 1 && next.columns() == 2
	n := build(OpTotalOrder, 0, nil, elements.Node, first.Node, next.Node)
	return Formula{n.require(ok, "%s needs two sets and a binary relation", "a total order")}
}

func quantify(op Op, f Formula, decls []Decl) Formula {
	if len(decls) == 0 {
		return f
	}
	return Formula{build(op, 0, slices.Clone(decls), f.Node)}
}

// All holds where f does for every value of the variables.
func All(f Formula, decls ...Decl) Formula { return quantify(OpAll, f, decls) }

// Exists holds where f does for some value of the variables. Alloy's "no" is its negation, and
// "one" and "lone" are Comprehension(f, decls...).One() and .Lone().
func Exists(f Formula, decls ...Decl) Formula { return quantify(OpExists, f, decls) }

// After holds where f does in the next state.
func (f Formula) After() Formula { return connect(OpAfter, f) }

// Always holds where f does now and in every later state.
func (f Formula) Always() Formula { return connect(OpAlways, f) }

// Eventually holds where f does now or in some later state.
func (f Formula) Eventually() Formula { return connect(OpEventually, f) }

// Until holds where g does now or later, and f does in every state before that one.
func (f Formula) Until(g Formula) Formula { return connect(OpUntil, f, g) }

// Releases is not ((not f) until (not g)).
func (f Formula) Releases(g Formula) Formula { return connect(OpReleases, f, g) }

// Before holds where there is a previous state, and f holds in it.
func (f Formula) Before() Formula { return connect(OpBefore, f) }

// Historically holds where f does now and in every earlier state.
func (f Formula) Historically() Formula { return connect(OpHistorically, f) }

// Once holds where f does now or in some earlier state.
func (f Formula) Once() Formula { return connect(OpOnce, f) }

// Since holds where g does now or earlier, and f does in every state after that one.
func (f Formula) Since(g Formula) Formula { return connect(OpSince, f, g) }

// Triggered is not ((not f) since (not g)).
func (f Formula) Triggered(g Formula) Formula { return connect(OpTriggered, f, g) }
