package relational

// Int is an expression whose value is a two's-complement integer. Every result wraps around at the universe's
// arithmetic width: literals, counts and sums too.
type Int struct{ *Node }

// Number is a literal.
func Number(n int) Int { return Int{&Node{op: OpNumber, number: n}} }

// Count is #e.
func (e Expr) Count() Int { return Int{build(OpCount, 0, nil, e.Node)} }

// Sum adds up the integer atoms of a set. Other atoms count as 0.
func (e Expr) Sum() Int {
	return Int{build(OpSetSum, 0, nil, e.Node).require(e.columns() == 1, "%s needs a set", "sum")}
}

// Sum adds up i over all values of the variables.
func Sum(i Int, decls ...Decl) Int { return Int{firstOrder(OpSum, i.Node, decls)} }

// IfInt is then where the condition holds, and otherwise elsewhere.
func IfInt(condition Formula, then, otherwise Int) Int {
	return Int{build(OpIfInt, 0, nil, condition.Node, then.Node, otherwise.Node)}
}

// Set is the set of i's atom; it is empty in a universe without integers.
func (i Int) Set() Expr { return Expr{build(OpIntToSet, 1, nil, i.Node)} }

func (i Int) with(op Op, o Int) *Node { return build(op, 0, nil, i.Node, o.Node) }

// Plus is i + o.
func (i Int) Plus(o Int) Int { return Int{i.with(OpPlus, o)} }

// Minus is i - o.
func (i Int) Minus(o Int) Int { return Int{i.with(OpMinus, o)} }

// Times is i × o.
func (i Int) Times(o Int) Int { return Int{i.with(OpTimes, o)} }

// Divide truncates towards zero. Division by zero gives -1, 0 or 1 for a positive, zero or negative i.
func (i Int) Divide(o Int) Int { return Int{i.with(OpDivide, o)} }

// Remainder has the sign of i. With a divisor of zero it is i.
func (i Int) Remainder(o Int) Int { return Int{i.with(OpRemainder, o)} }

// ShiftLeft is i << o. Every shift reads only the low ⌈log2 width⌉ bits of its distance.
func (i Int) ShiftLeft(o Int) Int { return Int{i.with(OpShiftLeft, o)} }

// ShiftRight is i >> o, which keeps the sign.
func (i Int) ShiftRight(o Int) Int { return Int{i.with(OpShiftRight, o)} }

// ShiftRightUnsigned is i >>> o, which fills with zeros.
func (i Int) ShiftRightUnsigned(o Int) Int { return Int{i.with(OpShiftRightUnsigned, o)} }

// Equal is i = o.
func (i Int) Equal(o Int) Formula { return Formula{i.with(OpIntEqual, o)} }

// Less is i < o.
func (i Int) Less(o Int) Formula { return Formula{i.with(OpLess, o)} }

// LessOrEqual is i <= o.
func (i Int) LessOrEqual(o Int) Formula { return o.Less(i).Not() }
