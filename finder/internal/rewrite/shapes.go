package rewrite

import (
	"encoding/binary"
	"slices"

	"cidcheck/relational"
)

// Shape is the same for two nodes that differ only in origins, in the names of bound variables, and in the order
// and grouping of the arguments of operators such as "and" and "+". Nodes of one shape have one value.
type Shape int32

// Shapes numbers shapes. It compares structure in full, so there are no collisions.
type Shapes struct {
	numbers   map[string]Shape
	relations map[*relational.Relation]int
	operands  map[Shape][]Shape // of an associative operator, flattened
	ops       []relational.Op   // by shape
	done      map[occurrence]Shape
	bound     []*relational.Variable // innermost last
}

// occurrence is a node with the distances to the binders of its free variables.
type occurrence struct {
	node    *relational.Node
	binders string
}

// NewShapes starts a numbering.
func NewShapes() *Shapes {
	return &Shapes{
		numbers: map[string]Shape{}, relations: map[*relational.Relation]int{},
		operands: map[Shape][]Shape{}, done: map[occurrence]Shape{},
	}
}

// Of gives the shape of a node without free variables.
func (s *Shapes) Of(n *relational.Node) Shape {
	for n.Op() == relational.OpOrigin {
		n = n.Args()[0]
	}
	var binders []byte
	for _, v := range n.Free() {
		binders = appendNumber(binders, s.distance(v))
	}
	at := occurrence{n, string(binders)}
	shape, ok := s.done[at]
	if !ok {
		shape = s.number(n)
		s.done[at] = shape
	}
	return shape
}

func appendNumber[N ~int | ~int32 | ~uint8](key []byte, n N) []byte {
	return binary.AppendVarint(key, int64(n))
}

func (s *Shapes) distance(v *relational.Variable) int {
	for i, bound := range slices.Backward(s.bound) {
		if bound == v {
			return len(s.bound) - i
		}
	}
	return 0
}

func (s *Shapes) number(n *relational.Node) Shape {
	key := appendNumber(appendNumber(appendNumber([]byte{byte(n.Op())}, n.Arity()), n.Number()), len(n.Decls()))
	switch n.Op() {
	case relational.OpRelation:
		if s.relations[n.Relation()] == 0 {
			s.relations[n.Relation()] = len(s.relations) + 1
		}
		key = appendNumber(key, s.relations[n.Relation()])
	case relational.OpVariable:
		key = appendNumber(key, s.distance(n.Variable()))
	case relational.OpConstant:
		for t := range n.Tuples().All() {
			for _, a := range t {
				key = appendNumber(key, a)
			}
		}
	}
	outer := len(s.bound)
	for _, d := range n.Decls() {
		key = appendNumber(appendNumber(key, d.Mult), s.Of(d.Domain.Node))
		s.bound = append(s.bound, d.Var)
	}
	operands, associative := s.operandsOf(n)
	if s.bound = s.bound[:outer]; associative && len(operands) == 1 {
		return operands[0]
	}
	for _, operand := range operands {
		key = appendNumber(key, operand)
	}
	shape, ok := s.numbers[string(key)]
	if !ok {
		shape = Shape(len(s.ops))
		s.numbers[string(key)], s.ops = shape, append(s.ops, n.Op())
		if associative {
			s.operands[shape] = operands
		}
	}
	return shape
}

func (s *Shapes) operandsOf(n *relational.Node) (operands []Shape, associative bool) {
	op := n.Op()
	associative = op == relational.OpAnd || op == relational.OpOr || op == relational.OpUnion || op == relational.OpIntersect
	for _, arg := range n.Args() {
		if shape := s.Of(arg); associative && s.ops[shape] == op {
			operands = append(operands, s.operands[shape]...)
		} else {
			operands = append(operands, shape)
		}
	}
	if associative || op == relational.OpEqual || op == relational.OpIntEqual || op == relational.OpIff {
		slices.Sort(operands)
	}
	if associative {
		operands = slices.Compact(operands)
	}
	return operands, associative
}
