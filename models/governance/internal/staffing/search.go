package staffing

import (
	"context"
	"slices"

	"cidcheck/internal/limits"
	"cidcheck/models/governance/internal/org"
	"cidcheck/sat"
)

// search looks for plans of one workflow within one pool. The solver proposes a pattern: blocks of steps, each for one
// user. If no users fit the blocks, the reason becomes a clause, and the solver proposes another. No variable or
// clause ever stands for a user.
type search struct {
	workflow *org.Workflow
	pool     *pool
	hint     org.Plan // a plan whose pattern is tried first, or nil
	budget   *budget
	isHard   bool // it has taken hardConflicts

	solver     *sat.CDCL
	lastLit    sat.Lit
	pairs      [][]sat.Lit // the literal of together for two steps, or 0 while nothing has asked for it
	neighbours [][]int     // for each step, those with which it has such a literal
	triangles  map[[3]int]bool
	apart      []org.Bits     // for each step, those that a constraint keeps from its user
	teams      [][]teamChoice // for each constraint
	nextTeam   int            // the pool's duty for the next team to be encoded
	switches   []sat.Lit      // for each constraint, the literal that puts it in force; nil if all always are
}

// budget is the work that a question may still take. A unit is about one propagation in the solver.
type budget struct{ left int64 }

func newBudget() *budget { return &budget{int64(limits.StaffingWork.Value()) * 1_000_000} }

// newSearch encodes the constraints. With switches, each holds only where its switch is assumed.
func newSearch(w *org.Workflow, p *pool, hint org.Plan, work *budget, withSwitches bool) *search {
	n := len(w.Steps)
	s := &search{
		workflow: w, pool: p, hint: hint, budget: work,
		solver:     sat.New(sat.Options{Disable: sat.Inprocessing | sat.Rephase | sat.Shrink}),
		neighbours: make([][]int, n), triangles: map[[3]int]bool{},
		teams: make([][]teamChoice, len(w.Constraints)), nextTeam: n,
	}
	for range n {
		s.pairs = append(s.pairs, make([]sat.Lit, n))
		s.apart = append(s.apart, org.NewBits(n))
	}
	for _, c := range w.Constraints {
		for _, a := range c.Steps {
			for _, b := range c.Steps {
				if c.Kind == org.Different && a != b {
					s.apart[a].Add(b)
				}
			}
		}
	}

	for i := range w.Constraints {
		if withSwitches {
			s.switches = append(s.switches, s.newLit())
			s.encode(i, -s.switches[i])
		} else {
			s.encode(i)
		}
	}
	return s
}

// conflictsPerTurn is how long the solver runs before its work is charged.
const conflictsPerTurn = 1000

// hardConflicts is the number from which anticipate is worth its cost.
const hardConflicts = 1000

// solve returns a plan under the assumptions, or nil if there is none.
func (s *search) solve(ctx context.Context, assumptions ...sat.Lit) (org.Plan, error) {
	s.solver.SetBudget(conflictsPerTurn)
	for s.budget.left > 0 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		before := s.solver.Stats().Propagations
		result, err := s.solver.Solve(ctx, assumptions...)
		s.budget.left -= s.solver.Stats().Propagations - before
		if err != nil || result == sat.Unsat {
			return nil, err
		}
		if result == sat.Sat {
			if plan := s.staff(s.readPattern()); plan != nil {
				return plan, nil
			}
		}
		if !s.isHard && s.solver.Stats().Conflicts >= hardConflicts {
			s.isHard = true
			s.anticipate()
		}
	}
	return nil, limits.StaffingWork.Exceeded()
}

// pattern is the solver's proposal.
type pattern struct {
	joined  [][]int // for each step, those with which the solver has put it together
	blocks  []block
	blockOf []int
}

// block is steps that are joined, directly or through others, and so have one user.
type block struct {
	steps      []int
	needs      []need
	candidates org.Bits // who meets all the needs
}

// need is something that a step asks of its user: to be able to do it, or to be in the chosen team.
type need struct {
	step   int
	metBy  org.Bits
	chosen sat.Lit // of the team, or 0
}

func (s *search) readPattern() *pattern {
	n := len(s.pairs)
	p := &pattern{joined: make([][]int, n), blockOf: slices.Repeat([]int{-1}, n)}
	for a, neighbours := range s.neighbours {
		for _, b := range neighbours {
			if s.solver.Value(s.pairs[a][b]) {
				p.joined[a] = append(p.joined[a], b)
			}
		}
	}

	for first := range n {
		if p.blockOf[first] >= 0 {
			continue
		}
		var b block
		b.steps, _ = p.spread(first)
		for _, step := range b.steps {
			p.blockOf[step] = len(p.blocks)
			b.needs = append(b.needs, need{step: step, metBy: s.pool.able[step]})
		}
		p.blocks = append(p.blocks, b)
	}

	for i, choices := range s.teams {
		at := slices.IndexFunc(choices, func(choice teamChoice) bool { return s.solver.Value(choice.chosen) })
		if at < 0 {
			continue
		}
		for _, step := range s.workflow.Constraints[i].Steps {
			b := &p.blocks[p.blockOf[step]]
			b.needs = append(b.needs, need{step, choices[at].members, choices[at].chosen})
		}
	}
	return p
}

// spread lists the steps of a block breadth first. For each it also gives the step that led to it.
func (p *pattern) spread(start int) (steps, from []int) {
	from = slices.Repeat([]int{-1}, len(p.joined))
	from[start] = start
	steps = []int{start}
	for i := 0; i < len(steps); i++ {
		for _, next := range p.joined[steps[i]] {
			if from[next] < 0 {
				from[next] = steps[i]
				steps = append(steps, next)
			}
		}
	}
	return steps, from
}

// link makes the solver infer that a step is together with others of its block. Transitivity is only ever written
// down along such paths, so most pairs of steps never get a variable.
func (s *search) link(p *pattern, start int, others ...int) {
	_, from := p.spread(start)
	for _, step := range others {
		for ; from[step] != start; step = from[step] {
			s.addTriangle(start, from[step], step)
		}
	}
}
