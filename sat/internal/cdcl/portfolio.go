package cdcl

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
)

// The portfolio. How long a search takes depends much on luck and on its settings, so a question
// that has stayed open for a while is also given to clones with other settings, on borrowed cores.
// The first answer wins. All that any of them learns follows from the user's clauses, so they
// pass their best clauses on, and take those whose variables they have not removed.

const (
	teamTicks  = 1_000_000 // the search that an open question gets before clones are made
	maxHelpers = 15
	teamBytes  = 400 << 20 // for all clones together
	sharedGlue = 4
	sharedSize = 30
	boardWords = 1 << 20
)

// team is a solver's part in a portfolio.
type team struct {
	board  *board // nil while the solver works alone
	read   int    // of all the words ever posted
	outbox []lit
	inbox  []lit

	// The rest is used by the user's solver only.
	helpers   []*Solver // kept from one budgeted Solve to the next
	running   int       // the first so many
	openSince int64     // in search ticks
	ctx       context.Context
	stop      context.CancelFunc
	group     sync.WaitGroup
	answer    atomic.Pointer[answer]
}

type answer struct {
	helper *Solver
	result Result
}

// board holds the latest shared clauses, each as glue+1, the literals and 0.
type board struct {
	sync.Mutex
	words   []lit
	dropped int
}

// share offers a learnt clause to the others.
func (s *Solver) share(clause []lit, glue int) {
	if t := &s.team; t.board != nil && glue <= sharedGlue && len(clause) <= sharedSize {
		t.outbox = append(append(append(t.outbox, lit(glue)+1), clause...), 0)
	}
}

// trade posts the outbox and adds the clauses that the others have posted.
func (s *Solver) trade() {
	t, b := &s.team, s.team.board
	b.Lock()
	t.inbox = append(t.inbox[:0], b.words[max(0, t.read-b.dropped):]...)
	if len(b.words) > boardWords {
		b.words, b.dropped = b.words[:0], b.dropped+len(b.words)
	}
	b.words = append(b.words, t.outbox...)
	t.read, t.outbox = b.dropped+len(b.words), t.outbox[:0]
	b.Unlock()
	eachClause(t.inbox, func(entry []lit) {
		glue, literals := entry[0]-1, entry[1:]
		if slices.ContainsFunc(literals, func(l lit) bool { return s.vars[l.variable()].status != active }) {
			return
		}
		if clause, needed := s.normalize(literals); needed {
			s.stats.Imported++
			s.insert(clause, learntFlag|usedUnit|glue<<glueShift)
		}
	})
}

// pollTeam trades clauses and hires helpers. It returns true if one has refuted the question.
func (s *Solver) pollTeam() bool {
	t := &s.team
	if a := t.answer.Load(); a != nil {
		s.pauseHelpers()
		t.openSince = s.searchTicks()
		if a.result == Sat {
			s.adoptModel(a.helper)
			return false
		}
		s.refuted = a.helper.refuted
		s.question.failed = append(s.question.failed, a.helper.question.failed...)
		return true
	}
	if s.Cores != nil && s.Tracer == nil && (s.Eager || s.schedule.rounds > 0 && s.searchTicks()-t.openSince > teamTicks) {
		for t.running < min(maxHelpers, teamBytes/s.cloneBytes()) && s.Cores.TryAcquire() {
			s.startHelper()
		}
	}
	if t.board != nil {
		s.trade()
	}
	return false
}

// adoptModel sets the phases to a helper's model, which the search then reaches without a conflict.
func (s *Solver) adoptModel(helper *Solver) {
	s.backtrack(0)
	for v := s.queue.front; v != 0; v = s.queue.links[v].older {
		s.phases.saved[v], s.phases.target[v] = -1, 0
		if helper.Value(int32(v)) {
			s.phases.saved[v] = 1
		}
	}
	q := &s.question
	q.constraint = slices.DeleteFunc(q.constraint, func(l lit) bool { return !helper.Value(l.dimacs()) })
}

// startHelper puts a core that has been acquired to work.
func (s *Solver) startHelper() {
	t := &s.team
	if t.board == nil {
		t.board, t.read = &board{}, 0
	}
	if t.running == 0 {
		t.ctx, t.stop = context.WithCancel(s.ctx)
	}
	if t.running == len(t.helpers) {
		t.helpers = append(t.helpers, s.clone(len(t.helpers)+1))
	}
	helper, ctx := t.helpers[t.running], t.ctx
	t.running++
	if s.question.constrained {
		helper.Constrain(toDIMACS(nil, s.question.constraint))
	}
	assumptions := toDIMACS(nil, s.question.assumptions)
	t.group.Go(func() {
		defer s.Cores.Release()
		if result := helper.Solve(ctx, assumptions); result != Unknown {
			t.answer.CompareAndSwap(nil, &answer{helper, result})
		}
	})
}

// clone copies the clauses and the heuristics, without watches, and varies the settings.
func (s *Solver) clone(member int) *Solver {
	s.stats.Helpers++
	c := New(Config{Off: s.Off, Eager: s.Eager})
	c.team.board, c.team.read = s.team.board, s.team.read
	c.input.highest = s.input.highest
	c.grow(len(s.vars) - 1)
	c.arena, c.irredundant = slices.Clone(s.arena), s.irredundant
	c.untidy, c.unwatched = true, true
	c.schedule.rounds, c.schedule.growth = s.schedule.rounds, s.schedule.growth
	for v, known := range s.vars {
		if known.status == active {
			c.vars[v] = known
		}
	}
	for _, l := range s.trail[:s.rootSize()] {
		c.assign(l, noRef)
	}
	c.propagated = c.assigned
	copy(c.phases.saved, s.phases.saved)
	copy(c.queue.links, s.queue.links)
	c.queue.front, c.queue.clock = s.queue.front, s.queue.clock
	copy(c.heap.scores, s.heap.scores)
	c.heap.increment = s.heap.increment
	c.diversify(member)
	return c
}

// cloneBytes estimates the memory that a clone will need.
func (s *Solver) cloneBytes() int { return 16*len(s.arena) + 100*len(s.vars) }

// diversify gives each helper its own mode, phases and first variables.
func (s *Solver) diversify(member int) {
	if member%4 != 0 {
		s.Off |= Stabilize
	}
	s.setMode(member%2 == 1)
	for v := range s.vars {
		if member%3 == 2 {
			s.phases.saved[v] = 1
		}
		if member > 2 && v%(member+13) == 0 && s.free(uint32(v)) {
			s.heap.bump(uint32(v))
			s.enlist(uint32(v))
		}
	}
}

// pauseHelpers stops the helpers and gives their cores back.
func (s *Solver) pauseHelpers() {
	if t := &s.team; t.running > 0 {
		t.stop()
		t.group.Wait()
		t.running = 0
		t.answer.Store(nil)
	}
}

// dismissHelpers drops the helpers, whose clauses are out of date.
func (s *Solver) dismissHelpers() {
	if t := &s.team; t.helpers != nil {
		t.helpers, t.board, t.outbox = nil, nil, nil
	}
}
