// Package sample stands in for "all sets" with some sets.
//
// A quantifier over sets or relations that needs one value to hold is left to the translation, which lets the solver
// choose it. One that needs every value is weakened to the values of a pool. Each instance of a problem is then one of
// the weakened problem too, and with every value in the pool the two are the same.
package sample

import (
	"slices"

	"cidcheck/relational"
)

// Pool is the values at which variables are tried. The zero value is empty.
type Pool struct {
	// Relations has one for each value of each variable, which formulas use in its place.
	Relations []*relational.Relation

	values map[*relational.Relation]relational.TupleSet
	of     map[*relational.Variable]*samples
}

// samples are those of one variable.
type samples struct {
	relations []*relational.Relation
	known     map[string]bool
	domain    relational.TupleSet // the tuples that its domain has been seen to hold
}

// completion is the factor by which the values of a variable may grow at once, if they are then all that it can have.
// That spares the many rounds that would find the rest one by one.
const completion = 4

// Add puts a value that a variable took in some domain into the pool, and reports whether it is new.
func (p *Pool) Add(v *relational.Variable, value, domain relational.TupleSet) bool {
	if p.of == nil {
		p.of, p.values = map[*relational.Variable]*samples{}, map[*relational.Relation]relational.TupleSet{}
	}
	if p.of[v] == nil {
		p.of[v] = &samples{known: map[string]bool{}, domain: domain}
	}
	s := p.of[v]
	if !p.insert(v, value) {
		return false
	}

	s.domain = s.domain.Union(domain)
	const maxCompleted = 16
	if n := s.domain.Len(); n <= maxCompleted && 1<<n <= completion*len(s.relations) {
		for _, subset := range subsets(s.domain) {
			p.insert(v, subset)
		}
	}
	return true
}

func (p *Pool) insert(v *relational.Variable, value relational.TupleSet) bool {
	s, key := p.of[v], value.String()
	if s.known[key] {
		return false
	}
	r := relational.NewRelation("a value of "+v.Name(), v.Arity())
	s.known[key] = true
	p.values[r] = value
	s.relations = append(s.relations, r)
	p.Relations = append(p.Relations, r)
	return true
}

func (p *Pool) samplesOf(v *relational.Variable) []*relational.Relation {
	if s := p.of[v]; s != nil {
		return s.relations
	}
	return nil
}

func subsets(set relational.TupleSet) []relational.TupleSet {
	all := []relational.TupleSet{relational.NewTupleSet(set.Arity())}
	for t := range set.All() {
		for _, without := range slices.Clone(all) {
			all = append(all, without.Union(relational.NewTupleSet(len(t), t...)))
		}
	}
	return all
}
