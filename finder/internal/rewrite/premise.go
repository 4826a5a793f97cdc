package rewrite

import (
	"slices"

	"cidcheck/relational"
)

// PremiseMet takes a goal that negates an implication, and gives a formula that holds where the premise does. The
// implication may stand under "all" and "always"; of a conjunction, every part must be such an implication. The formula
// has no Node for any other goal. The origin is the nearest one around the first implication, and may be nil.
func PremiseMet(goal relational.Formula) (relational.Formula, *relational.Origin) {
	if goal.Node == nil || withoutOrigins(goal.Node).Op() != relational.OpNot {
		return relational.Formula{}, nil
	}

	w := &premiseWalk{done: map[*relational.Node]*relational.Node{}}
	idle := w.withoutConclusions(withoutOrigins(goal.Node).Args()[0], innermostOrigin(goal.Node))
	if idle == nil {
		return relational.Formula{}, nil
	}
	return formula(idle).Not(), w.origin
}

// premiseWalk takes the conclusions out of an assertion.
type premiseWalk struct {
	done   map[*relational.Node]*relational.Node
	calls  []*relational.Origin // of the predicates that the walk is within
	origin *relational.Origin   // the nearest one around the first implication
}

// withoutConclusions returns an assertion with false for each conclusion, which holds just where no premise does.
// It returns nil if the assertion says anything without a premise.
func (w *premiseWalk) withoutConclusions(n *relational.Node, origin *relational.Origin) *relational.Node {
	if result, ok := w.done[n]; ok {
		return result
	}

	var args []*relational.Node
	switch n.Op() {
	case relational.OpOr:
		args = w.ofImplication(n, origin)
	case relational.OpOrigin:
		args = w.ofOrigin(n)
	case relational.OpAnd, relational.OpAll, relational.OpAlways:
		args = w.ofEach(n.Args(), origin)
	}
	if args == nil {
		return nil
	}
	w.done[n] = n.Rebuild(args, n.Decls())
	return w.done[n]
}

func (w *premiseWalk) ofImplication(n *relational.Node, origin *relational.Origin) []*relational.Node {
	premise, conclusion := implication(n)
	if premise == nil {
		return nil
	}
	if w.origin == nil {
		w.origin = origin
	}

	// In "p implies q implies r", as in "all disj a, b | q implies r", the premise is all that comes before r.
	rest := w.withoutConclusions(conclusion, origin)
	if rest == nil {
		rest = relational.False().Node
	}
	return []*relational.Node{n.Args()[0], rest}
}

// ofOrigin takes a predicate's call to itself for a conclusion. Otherwise the premise would ask for a recursion that
// goes deeper than the unfolding, which none does.
func (w *premiseWalk) ofOrigin(n *relational.Node) []*relational.Node {
	origin := n.Origin()
	if origin.Kind != "pred" {
		return w.ofEach(n.Args(), origin)
	}

	isSame := func(outer *relational.Origin) bool {
		return outer.File == origin.File && outer.Line == origin.Line && outer.Name == origin.Name
	}
	if slices.ContainsFunc(w.calls, isSame) {
		return nil
	}
	w.calls = append(w.calls, origin)
	defer func() { w.calls = w.calls[:len(w.calls)-1] }()
	return w.ofEach(n.Args(), origin)
}

// ofEach gives nil unless every part has a premise.
func (w *premiseWalk) ofEach(parts []*relational.Node, origin *relational.Origin) (idle []*relational.Node) {
	for _, part := range parts {
		idlePart := w.withoutConclusions(part, origin)
		if idlePart == nil {
			return nil
		}
		idle = append(idle, idlePart)
	}
	return idle
}
