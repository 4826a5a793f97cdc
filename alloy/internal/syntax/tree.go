package syntax

import "cidcheck/internal/source"

// Op is the operator of an expression. The type checker's tree uses the same ones.
type Op uint8

// The operators. A comment gives the operands where they are not simply Args.
const (
	Name   Op = iota // Text; "@f" keeps its sign
	Number           // Value
	String           // Text
	IntMin
	IntMax
	IntNext

	Not
	Always
	Eventually
	After
	Before
	Historically
	Once
	And // any number of operands
	Or  // any number of operands
	Iff
	Implies
	Until
	Releases
	Since
	Triggered
	IfElse

	No
	Some
	Lone
	One
	In
	Equal
	Less
	LessEqual
	Greater
	GreaterEqual
	Disjoint // any number of operands
	TotalOrder

	Union
	Difference
	Intersection
	Override
	Product // with the multiplicities Left and Right
	Domain
	Range
	Join // a.b and b[a]; also one argument of a call
	Transpose
	Closure
	ReflexiveClosure
	Prime

	Count
	SumOf // the sum of the integers in a set
	Add
	Subtract
	Multiply
	Divide
	Remainder
	ShiftLeft
	ShiftRight
	ShiftRightUnsigned

	Bound // an operand with the multiplicity Right, as in "x: lone A"
	Seq

	Let // Decls, then the body in Args; so are the binders below
	ForAll
	ForNo
	ForSome
	ForLone
	ForOne
	Sum
	Comprehension

	// FirstFree is where the operators of later phases start.
	FirstFree
)

// Mult is a multiplicity keyword.
type Mult uint8

// The multiplicities. MultExactly marks a field or parameter defined with "=".
const (
	MultNone Mult = iota
	MultSet
	MultOne
	MultLone
	MultSome
	MultExactly
)

// Expr is a formula or an expression.
type Expr struct {
	Op          Op
	Left, Right Mult
	Span        Span
	At          int // the offset of the operator, where errors point
	Text        string
	Value       int
	Args        []*Expr
	Decls       []*Decl
}

// Ident is a name, perhaps qualified, as written.
type Ident struct {
	Text string
	Span Span
}

// Decl declares fields, parameters or variables.
type Decl struct {
	Names        []Ident
	Bound        *Expr
	Private, Var bool
	Disjoint     bool // disj before the names
	DisjointEach bool // disj before the bound
	Doc          string
	Span         Span
}

// Module is one parsed file.
type Module struct {
	File     *source.File
	Name     string // from the module line; may be empty
	Params   []Param
	Opens    []*Open
	Sigs     []*Sig
	Funcs    []*Func
	Macros   []*Macro
	Facts    []*Paragraph
	Asserts  []*Paragraph
	Commands []*Command

	Legacy    *Ident // the first word that only Alloy 4 and 5 allow
	HasPrime  bool
	HasVar    bool
	HasDollar bool // a name with $ calls for the meta signatures
}

// Param is a parameter of a module.
type Param struct {
	Ident
	Exact bool
}

// Open imports a module.
type Open struct {
	Path    Ident
	Args    []Ident
	Alias   string
	Private bool
	Implied bool // by enum or seq, or always in the case of util/integer
}

// Sig declares one signature.
type Sig struct {
	Name                         Ident
	Abstract, Var, Private, Enum bool
	Mult                         Mult
	Subset                       bool // declared with "in" or "="
	Equal                        bool // declared with "="
	Parents                      []Ident
	Fields                       []*Decl
	Fact                         *Expr
	Doc                          string
}

// Func is a function, or a predicate if Result is nil. A receiver is the parameter "this".
type Func struct {
	Name    Ident
	Private bool
	Params  []*Decl
	Result  *Expr
	Body    *Expr
	Doc     string
}

// Macro is a top-level let.
type Macro struct {
	Name    Ident
	Private bool
	Params  []Ident
	Body    *Expr
}

// Paragraph is a fact or an assertion. Without a name, Name is empty and spans the keyword.
type Paragraph struct {
	Name Ident
	Body *Expr
	Doc  string
}

// Command is a run or a check, of either a Target or a Body.
type Command struct {
	Check  bool
	Label  string
	Target Ident
	Body   *Expr
	Scope  *Scope
	Expect int // -1 without expect
	Span   Span
	Doc    string

	Chained bool // => joins it to the next command
}

// Scope is what follows "for". A number that is not given is -1.
type Scope struct {
	Span                   Span
	Overall, Bitwidth, Seq int
	MinSteps, MaxSteps     int
	Unbounded              bool
	Sigs                   []SigScope
}

// SigScope is the scope of one signature.
type SigScope struct {
	Sig   Ident
	Size  int
	Exact bool
	// A range goes from Size to Last, which is -1 if it has no end. Stride is 0 where there is no range.
	Last, Stride int
}
