// Package term rewrites a problem's formulas into the form that is cheapest to translate: negations on atoms only,
// equal subterms shared, quantifiers over as little as possible, and the outermost existentials skolemised.
package term

import (
	"encoding/binary"
	"slices"

	"cidcheck/relational"
	"cidcheck/translate/internal/abort"
)

// Operators that only terms have. Of the temporal ones, terms use After, Before, WeakBefore and the four binary ones.
const (
	OpSkolem     relational.Op = iota + 128 // Term.Number indexes Builder.Skolems
	OpOverflow                              // the outermost operation of an integer wraps around
	OpWeakBefore                            // like Before, but true in the first state
)

// Term is a hash-consed node. A binder has one variable, Slot, and two arguments: its domain and its body.
// A comprehension's body is a formula, or a comprehension that gives the remaining columns.
//
// Invariant: two terms of one Builder with the same shape are the same pointer.
type Term struct {
	Op       relational.Op
	ID       int32
	Arity    int
	Args     []*Term
	Slot     int32
	Mult     relational.Mult
	Number   int
	Relation *relational.Relation
	Tuples   relational.TupleSet

	Free    []int32 // slots, rising
	Ahead   int     // how many primes and "after" are nested
	Past    int     // how many past operators are nested
	Future  bool    // it looks arbitrarily far ahead
	Changes bool    // it can differ between states
	Open    bool    // it mentions something that is not known data
	Single  bool    // it is always exactly one tuple
	Chooses bool    // it has an existential that could become a choice of the solver
	Heavy   bool    // it compares whole relations, or has nested existentials
	Memo    bool    // its value is likely to be asked for again

	// Higher is a higher-order existential in it, and Stuck a higher-order quantifier that cannot be skolemised.
	Higher, Stuck *Term

	Origin   *relational.Origin // around a higher-order quantifier
	used     bool
	negation *Term
	columns  []relational.TupleSet
}

// Builder makes the terms of one problem.
type Builder struct {
	abort.Clock
	True, False *Term

	Variables []*relational.Variable // by slot; nil for those that the builder made up
	Skolems   []*Skolem

	// UsesInts says that some term converts between integer atoms and numbers.
	UsesInts bool
	// Constants are the sets that terms mention literally.
	Constants []relational.TupleSet

	bounds    *relational.Bounds
	plain     bool
	table     map[string]*Term
	key       []byte
	relations map[*relational.Relation]*Term
	constants []*Term
	slots     map[*relational.Variable]int32
	compiled  map[compileKey]*Term
	origin    *relational.Origin
	count     int32
}

// NewBuilder returns a builder. If plain, it moves no quantifier.
func NewBuilder(clock abort.Clock, bounds *relational.Bounds, plain bool) *Builder {
	b := &Builder{
		Clock: clock, bounds: bounds, plain: plain, table: map[string]*Term{}, relations: map[*relational.Relation]*Term{},
		slots: map[*relational.Variable]int32{}, compiled: map[compileKey]*Term{},
	}
	b.True, b.False = b.make(Term{Op: relational.OpAnd}), b.make(Term{Op: relational.OpOr})
	return b
}

// Len is an upper bound on the terms' IDs.
func (b *Builder) Len() int { return int(b.count) }

// IsBinder reports whether the term binds its Slot.
func (t *Term) IsBinder() bool {
	return t.Op == relational.OpAll || t.Op == relational.OpExists || t.Op == relational.OpComprehension || t.Op == relational.OpSum
}

// Mentions reports whether a variable is free in the term.
func (t *Term) Mentions(slot int32) bool { return slices.Contains(t.Free, slot) }

// IsAlways reports whether the term is "always Args[1]".
func (t *Term) IsAlways() bool {
	return t.Op == relational.OpReleases && t.Args[0].isConstant(relational.OpOr)
}

// IsEventually reports whether the term is "eventually Args[1]".
func (t *Term) IsEventually() bool {
	return t.Op == relational.OpUntil && t.Args[0].isConstant(relational.OpAnd)
}

func (t *Term) isConstant(op relational.Op) bool { return t.Op == op && len(t.Args) == 0 }

// Monotone reports whether argument i is a formula whose truth can only help the term to hold.
func (t *Term) Monotone(i int) bool {
	switch t.Op {
	case relational.OpAll, relational.OpExists, relational.OpIfFormula:
		return i > 0
	case relational.OpAnd, relational.OpOr, OpWeakBefore:
		return true
	}
	return t.Op >= relational.OpAfter && t.Op <= relational.OpTriggered
}

func (b *Builder) leaf(t Term) *Term {
	t.ID = b.count
	b.count++
	return &t
}

func (b *Builder) op(op relational.Op, arity int, args ...*Term) *Term {
	return b.make(Term{Op: op, Arity: arity, Args: args})
}

// make returns the shared term of this shape.
func (b *Builder) make(shape Term) *Term {
	b.Tick(8)
	key := append(b.key[:0], byte(shape.Op), byte(shape.Mult))
	key = binary.AppendVarint(binary.AppendVarint(key, int64(shape.Number)), int64(shape.Slot))
	for _, arg := range shape.Args {
		key = binary.LittleEndian.AppendUint32(key, uint32(arg.ID))
	}
	b.key = key
	if t, ok := b.table[string(key)]; ok {
		return t
	}
	t := b.leaf(shape)
	t.summarise()
	b.table[string(key)] = t
	return t
}

func first(a, b *Term) *Term {
	if a != nil {
		return a
	}
	return b
}

// summarise derives a new term's properties from its arguments'.
func (t *Term) summarise() {
	for i, arg := range t.Args {
		for _, slot := range arg.Free {
			if at, found := slices.BinarySearch(t.Free, slot); !found && (i == 0 || !t.IsBinder() || slot != t.Slot) {
				t.Free = slices.Insert(t.Free, at, slot)
			}
		}
		t.Ahead, t.Past = max(t.Ahead, arg.Ahead), max(t.Past, arg.Past)
		t.Future, t.Changes, t.Open = t.Future || arg.Future, t.Changes || arg.Changes, t.Open || arg.Open
		t.Stuck = first(t.Stuck, arg.Stuck)
		if t.Monotone(i) {
			t.Chooses, t.Heavy, t.Higher = t.Chooses || arg.Chooses, t.Heavy || arg.Heavy, first(t.Higher, arg.Higher)
		} else {
			t.Stuck = first(t.Stuck, arg.Higher)
		}
	}
	t.summariseOperator()
	temporal := t.Op == relational.OpPrime || t.Op >= relational.OpAfter
	for i, arg := range t.Args {
		varying := len(t.Free)
		if i == 1 && t.IsBinder() && !t.Mentions(t.Slot) {
			varying++
		}
		arg.Memo = arg.Memo || arg.used || temporal || len(arg.Free) < varying ||
			arg.Changes != t.Changes || arg.Future != t.Future || arg.Past != t.Past
		arg.used = true
	}
}

func (t *Term) summariseOperator() {
	switch t.Op {
	case relational.OpProduct:
		t.Single = t.Args[0].Single && t.Args[1].Single
	case relational.OpPrime, relational.OpAfter:
		t.Ahead++
	case relational.OpUntil, relational.OpReleases:
		t.Future, t.Memo = true, true
	case relational.OpBefore, OpWeakBefore, relational.OpSince, relational.OpTriggered:
		t.Past++
		t.Changes, t.Memo = true, true
	case relational.OpEqual:
		t.Heavy = t.Args[0].Arity > 1 || t.Ahead > 0
	case relational.OpExists:
		t.Heavy, t.Chooses = t.Heavy || t.Args[1].Op == relational.OpExists, true
		if t.Mult != relational.One {
			t.Higher = t
		}
	case relational.OpAll:
		if t.Mult != relational.One {
			t.Stuck = t
		}
	}
}
