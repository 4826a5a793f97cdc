package story

import (
	"slices"

	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/relational"
)

// operation is a call of a predicate that relates one state to the next, and that holds.
type operation struct {
	name      string
	place     report.Location
	wording   wording
	arguments []named
	state     int

	chosen   bool // it is one of several alternatives, as operations are and frame conditions are not
	inGoal   bool // the call is in the goal, not in a fact
	required bool // the goal needs it at this very step, not as part of something that always holds
}

// rank orders the calls that hold at one step by how likely each is to be "the" operation.
func (op *operation) rank() int {
	switch {
	case op.wording.story != "" && op.required:
		return 6
	case op.wording.story != "":
		return 5
	case op.chosen && !op.inGoal:
		return 3
	case op.required:
		return 2
	case op.chosen:
		return 1
	}
	return 0
}

// operations names the operation at each of the first count steps, or nil where there is none.
func (w *walker) operations(p *relational.Problem, count int) []*operation {
	w.allow(p.Formula())
	var found []operation
	for _, fact := range p.Facts {
		found = append(found, w.calls(claim{node: fact.Node, truth: true}, operation{}, count)...)
	}
	ofFacts := found
	if p.Goal.Node != nil {
		goal := claim{node: p.Goal.Node, truth: true}
		found = append(found, w.calls(goal, operation{inGoal: true, required: true}, count)...)
	}

	best := make([]*operation, count)
	required := make([]bool, count)
	for i := range found {
		op := &found[i]
		if op.state >= count {
			continue
		}
		required[op.state] = required[op.state] || op.required
		if op.required && op.wording.story == "" && w.isAlternative(op.name, p, ofFacts) {
			op.chosen = true
			op.inGoal = false
			best[op.state] = op
		}
		if best[op.state] == nil || op.rank() > best[op.state].rank() {
			best[op.state] = op
		}
	}

	for state, op := range best {
		if op != nil {
			op.required = required[state]
		}
	}
	return best
}

// isAlternative reports whether the facts offer the predicate as one of a step's alternatives.
// Where two operations have the same effect, that lets the goal say which one it means.
func (w *walker) isAlternative(name string, p *relational.Problem, ofFacts []operation) bool {
	if !slices.ContainsFunc(ofFacts, func(op operation) bool { return op.chosen }) {
		return false
	}

	offered := false
	for _, fact := range p.Facts {
		fact.Walk(func(n *relational.Node) {
			if n.Op() == relational.OpOr {
				offered = offered || slices.ContainsFunc(n.Args(), func(alternative *relational.Node) bool {
					call := sole(alternative)
					return isCall(call) && call.Origin().Name == name
				})
			}
		})
	}
	return offered
}

// calls collects the calls that a claim rests on, up to the state before end.
// Each starts as a copy of how, which says how the walk came to it.
func (w *walker) calls(c claim, how operation, end int) []operation {
	hasNoCalls := w.clock == nil && !w.lookahead(c.node).calls
	if c.state >= end || hasNoCalls || w.exhausted() {
		return nil
	}

	if c.isChoice() {
		how.chosen = how.chosen || c.node.Op() == relational.OpOr
		for reason := range w.reasons(c) {
			return w.calls(reason, how, end) // The first reason is enough.
		}
		return nil
	}

	var found []operation
	switch c.node.Op() {
	case relational.OpOrigin:
		if self, ok := w.asOperation(c, how); ok {
			return w.call(c, self, how, end)
		}
		return w.calls(c.about(0), how, end)
	case relational.OpNot:
		return w.calls(c.about(0).being(!c.truth), how, end)
	case relational.OpAfter:
		return w.calls(c.about(0).at(c.state+1), how, end)
	case relational.OpIfFormula:
		return w.calls(w.branch(c), how, end)
	case relational.OpAnd, relational.OpOr:
		for i := range c.node.Args() {
			found = append(found, w.calls(c.about(i), how, end)...)
		}
	case relational.OpAll, relational.OpExists:
		if w.clock != nil && w.rangesOverMoments(c) {
			how.required = false
			w.bind(c.about(0), c.node.Decls(), func(moment claim) bool {
				found = append(found, w.calls(moment, how, end)...)
				return true
			})
		}
	case relational.OpAlways, relational.OpEventually:
		how.required = false
		for state := c.state; state < end; state++ {
			found = append(found, w.calls(c.about(0).at(state), how, end)...)
		}
	}
	return found
}

// asOperation reports whether a claim says that a call holds which relates one state to the next.
func (w *walker) asOperation(c claim, op operation) (operation, bool) {
	origin := c.node.Origin()
	if !isCall(c.node) || !c.truth || isLibrary(origin) {
		return op, false
	}
	if w.clock == nil && w.lookahead(c.node).states == 0 {
		return op, false
	}

	op.name = origin.Name
	op.place = report.AtOrigin(origin)
	op.wording = parseDoc(origin.Doc)
	op.state = c.state
	op.arguments = w.arguments(c)
	if w.clock == nil {
		return op, true
	}

	var isStep bool
	op.state, op.arguments, isStep = w.clock.step(op.arguments)
	return op, isStep
}

// call decides whether such a call is the operation, or only leads to some.
func (w *walker) call(c claim, self, how operation, end int) []operation {
	if self.wording.story != "" {
		return []operation{self}
	}

	body := c.node.Args()[0]
	inner := w.calls(c.about(0), how, end)
	tellsMore := func(op operation) bool { return op.wording.story != "" || op.state > self.state }
	leads := w.dispatches(body) || w.lookahead(c.node).forever || slices.ContainsFunc(inner, tellsMore)
	isWrapper := len(self.arguments) == 0 && !how.chosen && isCall(sole(body))
	if len(inner) > 0 && (leads || isWrapper) {
		return inner
	}

	if how.required {
		return append([]operation{self}, inner...) // the facts may know one of these as an operation
	}
	return []operation{self}
}

// dispatches reports whether a predicate's body is nothing but a choice among calls.
func (w *walker) dispatches(body *relational.Node) bool {
	body = sole(body)
	if body.Op() != relational.OpOr || len(body.Args()) < 2 {
		return false
	}
	return !slices.ContainsFunc(body.Args(), func(alternative *relational.Node) bool {
		inner := sole(alternative)
		return !isCall(inner) && !w.dispatches(alternative) && inner.Op() != relational.OpEqual
	})
}

// sole looks through the blocks and existential quantifiers around a single formula.
func sole(n *relational.Node) *relational.Node {
	for !isCall(n) && len(n.Args()) == 1 &&
		(n.Op() == relational.OpOrigin || n.Op() == relational.OpExists || n.Op() == relational.OpAnd) {
		n = n.Args()[0]
	}
	return n
}
