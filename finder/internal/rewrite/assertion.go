package rewrite

import (
	"slices"

	"cidcheck/relational"
)

// Assertion takes apart a goal that negates "p implies q implies r". A model may well state its behaviour in such
// premises, and not in facts. The conclusion has no Node if the goal is no negation.
func Assertion(goal relational.Formula) (premises []relational.Formula, conclusion relational.Formula) {
	if goal.Node == nil || goal.Op() != relational.OpNot {
		return nil, relational.Formula{}
	}

	rest := goal.Args()[0]
	for {
		premise, next := implication(withoutOrigins(rest))
		if premise == nil {
			return premises, formula(rest)
		}
		premises = append(premises, formula(premise).From(innermostOrigin(rest)))
		rest = next
	}
}

// StatedBy returns the origin of a written fact that states the assertion which the goal negates, or nil. Each
// conjunct of the assertion must be one of some fact, with the same shape.
func StatedBy(p *relational.Problem) (stating *relational.Origin) {
	if p.Goal.Node == nil || p.Goal.Op() != relational.OpNot {
		return nil
	}
	var stated []Conjunct
	for _, fact := range p.Facts {
		if fact.Op() == relational.OpOrigin && !fact.Origin().Implicit {
			stated = append(stated, wholeConjuncts(fact.Node)...)
		}
	}

	shapes := NewShapes()
	for _, asserted := range wholeConjuncts(p.Goal.Args()[0]) {
		i := slices.IndexFunc(stated, func(fact Conjunct) bool {
			return (fact.Always || !asserted.Always) && fact.Body.Op() == asserted.Body.Op() &&
				shapes.Of(fact.Body.Node) == shapes.Of(asserted.Body.Node)
		})
		if i < 0 {
			return nil
		}
		if stating == nil {
			stating = stated[i].Origin
		}
	}
	return stating
}

// wholeConjuncts is Conjuncts that leaves a quantifier in one piece, and reads "not some" as "no".
func wholeConjuncts(n *relational.Node) []Conjunct {
	s := &splitter{seen: map[position]bool{}, keepsQuantifiers: true}
	s.split(position{n, true, false}, nil)

	for i, c := range s.found {
		if c.Body.Op() == relational.OpNot && c.Body.Args()[0].Op() == relational.OpExists {
			some := c.Body.Args()[0]
			s.found[i].Body = relational.All(formula(some.Args()[0]).Not(), some.Decls()...)
		}
	}
	return s.found
}
