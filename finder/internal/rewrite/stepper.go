package rewrite

import "cidcheck/relational"

// Stepper rewrites formulas so that some relations are only ever read in the current state: Next stands for them
// in the following one.
type Stepper struct {
	Next map[*relational.Relation]*relational.Relation
	// Failed says that one of the relations stood further off in time, so the results are of no use.
	Failed bool

	now, later func(*relational.Node) *relational.Node
}

// NewStepper makes a stand-in for the next value of each relation.
func NewStepper(relations []*relational.Relation) *Stepper {
	s := &Stepper{Next: map[*relational.Relation]*relational.Relation{}}
	for _, r := range relations {
		s.Next[r] = relational.NewRelation(r.Name()+"'", r.Arity())
	}

	stepped := newOccurrences(relations)
	s.now = Replacer(func(n *relational.Node) *relational.Node {
		switch op := n.Op(); {
		case !stepped.in(n):
			return n
		case op == relational.OpPrime || op == relational.OpAfter:
			return s.later(n.Args()[0])
		case op.IsTemporal():
			s.Failed = true
		}
		return nil
	})

	s.later = Replacer(func(n *relational.Node) *relational.Node {
		switch op := n.Op(); {
		case s.Next[n.Relation()] != nil:
			return s.Next[n.Relation()].Node
		case stepped.in(n):
			s.Failed = s.Failed || op.IsTemporal()
		case !n.Changes():
			return n
		case op.IsFormula():
			return relational.Formula{Node: n}.After().Node
		case !op.IsInt():
			return relational.Expr{Node: n}.Prime().Node
		}
		return nil
	})
	return s
}

// Now is f, with the stand-ins where it looks one state ahead.
func (s *Stepper) Now(f relational.Formula) relational.Formula {
	return relational.Formula{Node: s.now(f.Node)}
}

// Later is "after f", with the stand-ins.
func (s *Stepper) Later(f relational.Formula) relational.Formula {
	return relational.Formula{Node: s.later(f.Node)}
}
