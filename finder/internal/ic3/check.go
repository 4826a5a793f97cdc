package ic3

import (
	"cidcheck/sat"
	"cidcheck/translate"
)

// Invariant is the sets of states that are never reached.
type Invariant []cube

// Check reports whether the invariant holds at the start, is kept by every step, and excludes the target.
// The solver must hold the system and nothing else, so that the answer owes nothing to the search.
func (inv Invariant) Check(system *translate.System, solver Solver) (bool, error) {
	last := sat.Lit(system.Variables)
	fresh := func() sat.Lit { last++; return last }
	broken := func(bits []sat.Lit) sat.Lit {
		some := fresh()
		ways := []sat.Lit{-some}
		for _, c := range inv {
			inside := fresh()
			ways = append(ways, inside)
			for _, bit := range c {
				solver.Add(-inside, literal(bits, bit))
			}
		}
		solver.Add(ways...)
		return some
	}
	holds := fresh()
	for _, c := range inv {
		solver.Add(c.outside([]sat.Lit{-holds}, system.Now)...)
	}
	for _, failure := range [][]sat.Lit{
		{system.Start, broken(system.Now)},
		{holds, system.Safe, broken(system.Next)},
		{holds, system.Target},
	} {
		if possible, err := solver.Ask(nil, failure); possible || err != nil {
			return false, err
		}
	}
	return true, nil
}
