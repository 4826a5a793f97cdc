package finder

import (
	"errors"
	"slices"

	"cidcheck/relational"
	"cidcheck/sat"
	"cidcheck/translate"
)

// A static problem is translated once for many questions, with a switch on each constraint that may be left out. The
// solver keeps what it learns, and each refutation names the switches that it needed, so the rest go at once.

// switchboard asks whether the kept constraints have an instance.
type switchboard struct {
	*explanation
	solver   *solver
	encoding *translate.Encoding
	switched []*constraint // in the order of dropping
	on       map[*constraint]sat.Lit
	needed   map[*constraint]bool // those that the last refutation used; nil before the first
}

// canUseSwitches asks for a static problem with an atom to make a switch of, and a solver that keeps what it learns.
func (e *explanation) canUseSwitches() bool {
	p := e.problem
	return e.uses(switchedCores) && !p.Steps.Temporal() && p.Bounds.Universe().Size() > 0 && e.opts.Solver == ""
}

// dropBySwitches settles the constraints that are put off, and leaves there those that are too hard this way.
//
// Declarations simplify the translation only if they have no switch, so they get theirs once the rest is small. A total
// order never gets one, since it could then not be fixed in advance, and every refutation would try all orders.
func (e *explanation) dropBySwitches() error {
	var written, implicit, orders []*constraint
	for _, c := range e.putOff {
		switch {
		case c.hasOrder():
			orders = append(orders, c)
		case c.origin.Implicit:
			implicit = append(implicit, c)
		default:
			written = append(written, c)
		}
	}

	written, err := e.shrink(written)
	if err != nil {
		return err
	}
	if e.refuted || len(written) == 0 {
		implicit, err = e.shrink(implicit)
	}
	e.putOff = slices.Concat(written, implicit, orders)
	return err
}

func (c *constraint) hasOrder() (found bool) {
	for _, f := range c.formulas {
		f.Walk(func(n *relational.Node) { found = found || n.Op() == relational.OpTotalOrder })
	}
	return found
}

// shrink leaves out as many of the candidates as it can, and returns those that it could not decide.
func (e *explanation) shrink(candidates []*constraint) (undecided []*constraint, err error) {
	if len(candidates) == 0 {
		return nil, nil
	}
	b, err := e.newSwitchboard(candidates)
	if err == nil {
		undecided, err = b.dropEach()
	}

	switch {
	case isTooHard(err):
		return slices.DeleteFunc(slices.Clone(candidates), func(c *constraint) bool { return !e.kept[c] }), nil
	case err != nil && b != nil:
		b.dropUnneeded(candidates) // The search ends here, so a small core matters more than a preferred one.
	}
	return undecided, err
}

func (e *explanation) newSwitchboard(candidates []*constraint) (*switchboard, error) {
	p := &relational.Problem{Bounds: e.problem.Bounds.Clone()}
	w := wiring{kept: e.kept, switches: map[*constraint]*relational.Relation{}, done: map[*piece]wired{}}
	var switches []*relational.Relation
	for _, c := range candidates {
		r := relational.NewRelation("switch", 1)
		p.Bounds.Bound(r, relational.TupleSet{}, relational.Range(0, 1))
		w.switches[c] = r
		switches = append(switches, r)
	}
	p.Facts = []relational.Formula{w.wire(e.facts).formula}
	p.Goal = w.wire(e.goal).formula

	plan, err := e.prepare(p, switches...)
	if err != nil {
		return nil, err
	}
	v, err := e.limited(0).newSolver()
	if err != nil {
		return nil, err
	}
	b := &switchboard{
		explanation: e, solver: v, encoding: plan.EncodeLazily(v.Solver),
		switched: candidates, on: map[*constraint]sat.Lit{},
	}

	closed, err := b.encoding.Lasso(e.ctx, 1, true)
	if err != nil {
		return nil, err
	}
	v.Add(closed)
	for _, c := range candidates {
		b.on[c], err = b.encoding.Switch(e.ctx, w.switches[c])
		if err != nil {
			return nil, err
		}
	}
	return b, nil
}

// dropEach tries to leave out each switched constraint in turn. It returns those for which that is too hard to tell.
func (b *switchboard) dropEach() (undecided []*constraint, err error) {
	// Without a first refutation the switches are of no use, so it gets more conflicts than the others.
	if found, err := b.ask(coreConflicts * coreGrowth); found || err != nil {
		return b.switched, err
	}

	for i, c := range b.switched {
		// Among constraints of one kind there is no preference, so all that were not needed go together.
		rest := b.switched[i:]
		differs := func(later *constraint) bool { return b.rank[later].kind() != b.rank[c].kind() }
		alike := slices.IndexFunc(rest, differs)
		if alike < 0 {
			alike = len(rest)
		}
		b.dropUnneeded(rest[:alike])
		if !b.kept[c] {
			continue
		}

		b.kept[c] = false
		found, err := b.ask(coreConflicts)
		if found {
			err = b.confirm()
		}
		b.kept[c] = found || err != nil
		if errors.Is(err, errBudget) {
			undecided = append(undecided, c)
		} else if err != nil {
			return nil, err
		}
	}
	return undecided, nil
}

// dropUnneeded leaves out those of the constraints that the last refutation did without.
func (b *switchboard) dropUnneeded(constraints []*constraint) {
	for _, c := range constraints {
		b.kept[c] = b.kept[c] && (b.needed == nil || b.needed[c])
	}
}

// ask decides the kept constraints within so many conflicts.
func (b *switchboard) ask(conflicts int64) (found bool, err error) {
	// The solver takes assumptions in order, and so tends to blame the first ones.
	var assumptions []sat.Lit
	for _, c := range slices.Backward(b.switched) {
		if b.kept[c] {
			assumptions = append(assumptions, b.on[c])
		}
	}

	*b.solver.search.conflicts = conflicts
	b.meter.enter("solve", 0)
	found, err = b.solver.satisfiableWhole(b.encoding, assumptions...)
	if found || err != nil {
		return found, err
	}

	b.refuted = true
	b.needed = map[*constraint]bool{}
	failed := b.solver.Failed()
	for _, c := range b.switched {
		b.needed[c] = slices.Contains(failed, b.on[c])
	}
	return false, nil
}

// confirm has the evaluator check the solver's model against the kept constraints.
func (b *switchboard) confirm() error {
	in, err := b.encoding.Instance(b.ctx)
	if err != nil {
		return err
	}
	_, err = b.verify(b.keptProblem(), in)
	return err
}

// wiring puts switches into a formula, so that it means what piece.keeping would give for those that are on.
type wiring struct {
	kept     map[*constraint]bool
	switches map[*constraint]*relational.Relation
	done     map[*piece]wired
}

// wired is a piece with its switches.
type wired struct {
	formula relational.Formula
	idle    relational.Formula // nothing of the piece is switched on
}

// off says that a constraint is left out. What has no owner never is.
func (w wiring) off(c *constraint) relational.Formula {
	switch {
	case w.switches[c] != nil:
		return w.switches[c].No()
	case c == nil || w.kept[c]:
		return relational.False()
	}
	return relational.True()
}

func (w wiring) wire(p *piece) wired {
	if result, ok := w.done[p]; ok {
		return result
	}

	result := wired{formula: relational.True(), idle: w.off(p.owner)}
	switch {
	case p.mixed:
		result = w.wireOperator(p)
	case p.owner == nil || w.kept[p.owner]:
		result.formula = relational.Or(result.idle, relational.Formula{Node: p.node})
	}
	w.done[p] = result
	return result
}

func (w wiring) wireOperator(p *piece) wired {
	var formulas, idle []relational.Formula
	for _, below := range p.pieces {
		part := w.wire(below)
		formulas = append(formulas, part.formula)
		idle = append(idle, part.idle)
	}
	if p.node.Op() == relational.OpExists {
		idle = append(idle, w.off(p.owner))
	}

	result := wired{formula: relational.And(formulas...), idle: relational.And(idle...)}
	if p.node.Op() != relational.OpAnd {
		result.formula.Node = p.node.Rebuild([]*relational.Node{result.formula.Node}, p.node.Decls())
	}
	if p.node.Op() == relational.OpExists { // With an empty body it would still ask for a value in its domain.
		result.formula = relational.Or(result.idle, result.formula)
	}
	return result
}
