// Package syntax reads Alloy text into a tree, without looking up any name.
//
// Every node has a Span from its first token to its last. The tree drops what does not bear on the
// meaning, such as comments and the spelling of operators; [Module.Tokens] has all of that.
package syntax

import "cidcheck/internal/source"

// Op is the operator of an expression. The type checker's tree uses the same ones.
type Op uint8

// The operators. A comment gives the operands where they are not simply Args. Later phases test for
// a range of them, so a new one goes within its group.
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

	Missing // what Recover could not read

	// FirstFree is where the operators of later phases start.
	FirstFree
)

// Temporal tells whether the operator looks at another state than the present one.
func (op Op) Temporal() bool {
	return op == Prime || op >= Always && op <= Once || op >= Until && op <= Triggered
}

// isFormula tells whether the operator is a connective, a comparison or a quantifier.
func (op Op) isFormula() bool { return op >= Not && op <= TotalOrder || op >= ForAll && op <= ForOne }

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
	Span        Span   // without the parentheses or braces around it, unless it is a block of several formulas
	At          int    // the offset of the operator, where errors point
	Text        string // of a Name or String; "not" on a comparison such as "a not in b", whose parent is the Not
	Value       int
	Args        []*Expr
	Decls       []*Decl

	enclosed *Span // with the outermost parentheses or braces around it, if it has any
}

// Enclosed tells whether the expression is written in parentheses or braces.
func (e *Expr) Enclosed() bool { return e.enclosed != nil }

// IsBlock tells a block of formulas from a conjunction with operators: its place is then its opening brace.
func (e *Expr) IsBlock() bool { return e.Op == And && e.At == e.Span.Start }

// Extent is the Span together with the parentheses and braces around it.
func (e *Expr) Extent() Span {
	if e.enclosed != nil {
		return *e.enclosed
	}
	return e.Span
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

// Module is one parsed file. Each list is in the order of the text. It never changes after parsing.
type Module struct {
	File     *source.File
	Header   Span  // the module line; empty, at the start of the file, if there is none
	Name     Ident // from the module line; likewise
	Params   []Param
	Opens    []*Open
	Sigs     []*Sig
	Funcs    []*Func
	Macros   []*Macro
	Facts    []*Paragraph
	Asserts  []*Paragraph
	Commands []*Command

	Broken []Span // the paragraphs in which Recover met an error

	Legacy    *Ident // the first word that only Alloy 4 and 5 allow
	HasPrime  bool
	HasVar    bool
	HasDollar bool // a name with $ calls for the meta signatures

	lexer lexer // at the start of the text
}

// Empty tells whether the file has nothing but comments.
func (m *Module) Empty() bool {
	for t := range m.Tokens(0) {
		if t.Kind != TokenComment {
			return false
		}
	}
	return true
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
	Alias   Ident // empty without "as"
	Private bool
	Implied bool // by enum or seq, or always in the case of util/integer
	Span    Span // of an implied open, and of its parts: the place that implies it
}

// Sig declares one signature. Those of one paragraph, as in "sig A, B {}" or an enum, share their Span.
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
	Span                         Span
}

// Func is a function, or a predicate if Result is nil. A receiver is the parameter "this".
type Func struct {
	Name    Ident
	Private bool
	Params  []*Decl
	Result  *Expr
	Body    *Expr
	Doc     string
	Span    Span
}

// Macro is a top-level let.
type Macro struct {
	Name    Ident
	Private bool
	Params  []Ident
	Body    *Expr
	Doc     string
	Span    Span
}

// Paragraph is a fact or an assertion. Without a name, Name is empty and spans the keyword.
type Paragraph struct {
	Name Ident
	Body *Expr
	Doc  string
	Span Span
}

// Command is a run or a check, of either a Target or a Body.
type Command struct {
	Check  bool
	Label  Ident // empty if there is none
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
	Span         Span
}
