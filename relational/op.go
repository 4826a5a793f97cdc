package relational

// Op says what a [Node] computes. The comments give each one's arguments.
//
// Code compares operators by their order. Expressions come before integers, and those before formulas. Among the
// formulas, the temporal operators come last, from OpAfter on, and those of the past last of all, from OpBefore on.
type Op uint8

// The operators of expressions.
const (
	OpRelation      Op = iota // Node.Relation
	OpVariable                // Node.Variable
	OpConstant                // Node.Tuples
	OpUniv                    // every atom of the universe
	OpIden                    // every atom, paired with itself
	OpUnion                   // a, b
	OpIntersect               // a, b
	OpDifference              // a, b
	OpOverride                // a, b
	OpJoin                    // a, b
	OpProduct                 // a, b
	OpDomain                  // set, relation
	OpRange                   // relation, set
	OpTranspose               // a
	OpClosure                 // a
	OpComprehension           // Node.Decls; formula
	OpIfExpr                  // formula, then, else
	OpPrime                   // a
	OpIntToSet                // integer
)

// The operators of integers.
const (
	OpNumber             Op = iota + 32 // Node.Number
	OpCount                             // expression
	OpSetSum                            // set
	OpSum                               // Node.Decls; integer
	OpIfInt                             // formula, then, else
	OpPlus                              // a, b
	OpMinus                             // a, b
	OpTimes                             // a, b
	OpDivide                            // a, b
	OpRemainder                         // a, b
	OpShiftLeft                         // a, distance
	OpShiftRight                        // a, distance
	OpShiftRightUnsigned                // a, distance
)

// The operators of formulas.
const (
	OpAnd          Op = iota + 64 // any number of formulas
	OpOr                          // any number of formulas
	OpNot                         // f
	OpIff                         // f, g
	OpIfFormula                   // formula, then, else
	OpSubset                      // a, b
	OpEqual                       // a, b
	OpAtLeast                     // expression; Node.Number
	OpLess                        // integer, integer
	OpIntEqual                    // integer, integer
	OpTotalOrder                  // elements, first, next
	OpAll                         // Node.Decls; formula
	OpExists                      // Node.Decls; formula
	OpOrigin                      // f; Node.Origin
	OpAfter                       // f
	OpAlways                      // f
	OpEventually                  // f
	OpUntil                       // f, g
	OpReleases                    // f, g
	OpBefore                      // f
	OpHistorically                // f
	OpOnce                        // f
	OpSince                       // f, g
	OpTriggered                   // f, g
)

var opNames = [...]string{
	OpRelation: "relation", OpVariable: "variable", OpConstant: "constant", OpUniv: "univ", OpIden: "iden",
	OpUnion: "+", OpIntersect: "&", OpDifference: "-", OpOverride: "++", OpJoin: ".", OpProduct: "->",
	OpDomain: "<:", OpRange: ":>", OpTranspose: "~", OpClosure: "^",
	OpComprehension: "set-of", OpIfExpr: "if", OpPrime: "'", OpIntToSet: "Int",

	OpNumber: "number", OpCount: "#", OpSetSum: "int", OpSum: "sum", OpIfInt: "if",
	OpPlus: "plus", OpMinus: "minus", OpTimes: "mul", OpDivide: "div", OpRemainder: "rem",
	OpShiftLeft: "<<", OpShiftRight: ">>", OpShiftRightUnsigned: ">>>",

	OpAnd: "and", OpOr: "or", OpNot: "not", OpIff: "iff", OpIfFormula: "if",
	OpSubset: "in", OpEqual: "=", OpAtLeast: "at-least", OpLess: "<", OpIntEqual: "==", OpTotalOrder: "total-order",
	OpAll: "all", OpExists: "some", OpOrigin: "origin",
	OpAfter: "after", OpAlways: "always", OpEventually: "eventually", OpUntil: "until", OpReleases: "releases",
	OpBefore: "before", OpHistorically: "historically", OpOnce: "once", OpSince: "since", OpTriggered: "triggered",
}

// String is the operator's symbol or name.
func (op Op) String() string { return opNames[op] }

// IsFormula reports whether the operator gives a truth value.
func (op Op) IsFormula() bool { return op >= OpAnd }

// IsInt reports whether the operator gives an integer.
func (op Op) IsInt() bool { return op >= OpNumber && op < OpAnd }

// IsTemporal reports whether the operator reads another state than the present one, as a prime or "once" does.
func (op Op) IsTemporal() bool { return op == OpPrime || op >= OpAfter }
