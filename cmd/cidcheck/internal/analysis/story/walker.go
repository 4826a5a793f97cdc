package story

import (
	"context"
	"slices"

	"cidcheck/relational"
)

const (
	baseWork      = 500_000 // of the evaluator, for each walk; past its allowance a walk says less
	workPerCheck  = 4       // how many evaluations of its whole formula a walk may cost besides
	maxSubsetBits = 10      // the largest domain whose subsets are tried
	maxLoopTurns  = 16      // how often the loop is unrolled, since a formula about the past tells its turns apart
)

// walker follows formulas through a witness, and asks the evaluator which way each one goes.
type walker struct {
	ctx        context.Context
	instance   *relational.Instance
	evaluator  *relational.Evaluator
	maxWork    int64 // the evaluator's work at which the walk under way ends
	lookaheads map[*relational.Node]lookahead
	clock      *clock // nil unless time is an ordered signature
	findAll    bool   // every violation is wanted, whatever the work
}

func newWalker(ctx context.Context, in *relational.Instance) *walker {
	return &walker{
		ctx:        ctx,
		instance:   in,
		evaluator:  relational.NewEvaluator(ctx, in),
		lookaheads: map[*relational.Node]lookahead{},
	}
}

// claim says that a formula has a truth value in a state, under bindings.
type claim struct {
	node     *relational.Node
	truth    bool
	state    int
	bindings []relational.Binding

	exhaustive bool // every reason for it will be told, not just one
}

// about is the same claim about an argument.
func (c claim) about(argument int) claim {
	c.node = c.node.Args()[argument]
	return c
}

// being is the claim that the same formula has another truth value.
func (c claim) being(truth bool) claim {
	c.truth = truth
	return c
}

// at is the same claim about another state.
func (c claim) at(state int) claim {
	c.state = state
	return c
}

// formula is true where the claim is right.
func (c claim) formula() relational.Formula {
	f := relational.Formula{Node: c.node}
	if !c.truth {
		return f.Not()
	}
	return f
}

// isChoice reports whether one argument, binding or state is enough to make the claim right.
func (c claim) isChoice() bool {
	switch c.node.Op() {
	case relational.OpOr, relational.OpExists, relational.OpEventually:
		return c.truth
	case relational.OpAnd, relational.OpAll, relational.OpAlways:
		return !c.truth
	}
	return false
}

// allow gives a new allowance to a walk through a formula that holds in the witness.
func (w *walker) allow(f relational.Formula) {
	check := relational.NewEvaluator(w.ctx, w.instance)
	if !w.findAll {
		_, _ = check.Holds(f, 0) // Only its cost is of interest.
	}
	w.maxWork = w.evaluator.Work() + baseWork + workPerCheck*check.Work()
}

// exhausted reports whether the walk must stop, for its allowance or its context.
func (w *walker) exhausted() bool {
	return w.evaluator.Work() > w.maxWork && !w.findAll || w.ctx.Err() != nil
}

// confirms reports whether the claim is right. One that cannot be decided is not, and none may take more than half of
// the work that is left, so that a hard branch leaves enough for the next.
func (w *walker) confirms(c claim) bool {
	if !w.findAll {
		w.evaluator.MaxWork = max((w.maxWork-w.evaluator.Work())/2, baseWork/100)
		defer func() { w.evaluator.MaxWork = 0 }()
	}
	truth, err := w.evaluator.Holds(relational.Formula{Node: c.node}, c.state, c.bindings...)
	return err == nil && truth == c.truth
}

// value evaluates an expression in a state. It is empty where it cannot be computed.
func (w *walker) value(x *relational.Node, state int, bindings []relational.Binding) relational.TupleSet {
	tuples, err := w.evaluator.Tuples(relational.Expr{Node: x}, state, bindings...)
	if err != nil {
		return relational.TupleSet{}
	}
	return tuples
}

func single(tuple relational.Tuple) relational.TupleSet {
	return relational.NewTupleSet(len(tuple), slices.Clone(tuple)...)
}

// branch is the claim about the branch that an if-then-else takes.
func (w *walker) branch(c claim) claim {
	if w.confirms(c.about(0).being(true)) {
		return c.about(1)
	}
	return c.about(2)
}

func isCall(n *relational.Node) bool {
	return n.Op() == relational.OpOrigin && n.Origin().Kind == "pred"
}

// named is the value of a variable or a parameter.
type named struct {
	name  string
	value relational.TupleSet
}

// arguments are the values that a call passes.
func (w *walker) arguments(call claim) []named {
	var values []named
	for _, argument := range call.node.Origin().Arguments {
		values = append(values, named{argument.Name, w.value(argument.Value.Node, call.state, call.bindings)})
	}
	return values
}
