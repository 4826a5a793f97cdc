package story

import (
	"context"
	"slices"
	"strings"

	"cidcheck/alloy"
	"cidcheck/internal/record"
	"cidcheck/relational"
)

// Offences is every way in which known data makes a goal true. A story names offenders for a reader; these are for a
// comparison, so they tell apart the formulas that fail for the same atoms, and they look inside counts.
type Offences struct {
	Offenders map[string]int // as in record.Record
	Excess    map[string]int
	Repeats   map[string]int
}

// offenceFinder walks the goal of a query whose data fixes all that the goal reads.
type offenceFinder struct {
	*teller
	Offences
	reads map[*relational.Node]string
}

// FindOffences lists the offences in a witness. The only error is the context's.
func FindOffences(ctx context.Context, q *alloy.Query, in *relational.Instance) (Offences, error) {
	f := &offenceFinder{
		teller:   &teller{query: q, walker: newWalker(ctx, in), atoms: q.AtomNames(in)},
		Offences: Offences{Offenders: map[string]int{}, Excess: map[string]int{}, Repeats: map[string]int{}},
		reads:    map[*relational.Node]string{},
	}
	f.walker.findAll = true
	f.follow(claim{node: q.Problem.Goal.Node, truth: true, exhaustive: true})
	return f.Offences, ctx.Err()
}

// follow descends into every part of a claim that makes it right.
func (f *offenceFinder) follow(c claim) {
	w := f.walker
	switch op := c.node.Op(); {
	case c.isChoice():
		for reason := range w.reasons(c) {
			f.follow(reason)
		}
	case op == relational.OpOrigin, op == relational.OpAfter, op == relational.OpAlways, op == relational.OpEventually:
		f.follow(c.about(0)) // the data is the same in every state
	case op == relational.OpNot:
		f.follow(c.about(0).being(!c.truth))
	case op == relational.OpIfFormula:
		f.follow(w.branch(c))
	case op == relational.OpAnd, op == relational.OpOr, op == relational.OpIff:
		for i := range c.node.Args() {
			f.follow(c.about(i).being(w.confirms(c.about(i).being(true))))
		}
	default:
		f.note(c)
	}
}

// note records a formula that has no part to blame, with the tuples and the amount by which it is off.
func (f *offenceFinder) note(c claim) {
	var values []string
	for _, binding := range c.bindings {
		values = append(values, f.tupleNames(binding.Value)...)
	}
	slices.Sort(values) // the variables may be declared in another order
	name := func(tuple ...string) string {
		return record.Offence(strings.Join(slices.Concat(values, tuple), " / "), f.relationsOf(c.node))
	}

	f.add(name())
	offending := []relational.TupleSet{f.walker.offending(c)}
	if args := c.node.Args(); len(args) == 2 && args[0].Op().IsInt() {
		left, right := f.number(args[0], c), f.number(args[1], c)
		f.Excess[name()] = max(f.Excess[name()], left-right, right-left)
		if left >= right {
			offending = append(offending, f.counted(args[0], c)...)
		}
		if right >= left {
			offending = append(offending, f.counted(args[1], c)...)
		}
	}

	for _, tuples := range offending {
		for _, tuple := range f.tupleNames(tuples) {
			f.add(name(tuple))
		}
	}
}

// add counts the offences that share a name, as those of two people do who each approve the other.
func (f *offenceFinder) add(name string) {
	if _, known := f.Offenders[name]; known {
		f.Repeats[name] = max(1, f.Repeats[name]) + 1
	}
	f.Offenders[name] = 0
}

func (f *offenceFinder) number(n *relational.Node, c claim) int {
	// An error is the context's, which FindOffences reports.
	value, _ := f.walker.evaluator.Number(relational.Int{Node: n}, c.state, c.bindings...)
	return value
}

// counted gives the sets whose sizes go into a number.
func (f *offenceFinder) counted(n *relational.Node, c claim) (sets []relational.TupleSet) {
	if n.Op() == relational.OpCount {
		return []relational.TupleSet{f.walker.value(n.Args()[0], c.state, c.bindings)}
	}
	if len(n.Decls()) > 0 {
		return nil
	}
	for _, arg := range n.Args() {
		if !arg.Op().IsFormula() {
			sets = append(sets, f.counted(arg, c)...)
		}
	}
	return sets
}

// relationsOf names the relations that a formula reads. That tells it from most others, whatever its wording.
func (f *offenceFinder) relationsOf(formula *relational.Node) string {
	if _, known := f.reads[formula]; !known {
		var names []string
		formula.Walk(func(n *relational.Node) {
			if n.Op() == relational.OpRelation {
				names = append(names, n.Relation().Name())
			}
		})
		slices.Sort(names)
		f.reads[formula] = strings.Join(slices.Compact(names), ", ")
	}
	return f.reads[formula]
}
