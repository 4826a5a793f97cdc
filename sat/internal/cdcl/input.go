package cdcl

import "slices"

// Clauses and hints wait in a buffer until the next Solve. So Add is a copy, the model stays
// readable while clauses are added, and a large batch is sized and watched in one go.

// MaxVariable is the highest variable.
const MaxVariable = 1<<30 - 1

type input struct {
	full    [][]lit // chunks of clauses, each clause ended by 0
	current []lit
	words   int // that the waiting clauses will take in the arena
	highest lit

	frozen, preferred, bumped []lit
	fresh                     []uint32 // variables that are not yet in the orders
}

const largestChunk = 1 << 18

// literal converts a user's literal and notes its variable.
func (in *input) literal(x int32) lit {
	if x == 0 || x > MaxVariable || x < -MaxVariable {
		panic("sat: a literal is 0 or out of range")
	}
	l := fromDIMACS(x)
	in.highest = max(in.highest, l)
	return l
}

// room makes sure that the current chunk can take a clause of n literals.
func (in *input) room(n int) {
	in.words += n + headerSize
	if len(in.current)+n >= cap(in.current) {
		if len(in.current) > 0 {
			in.full = append(in.full, in.current)
		}
		in.current = make([]lit, 0, max(n+1, 256, min(2*cap(in.current), largestChunk)))
	}
}

// Add adds a clause.
func (s *Solver) Add(clause []int32) {
	s.stats.Clauses++
	in := &s.input
	in.room(len(clause))
	chunk := in.current
	for _, x := range clause {
		chunk = append(chunk, in.literal(x))
	}
	in.current = append(chunk, 0)
	s.stats.Variables = int(in.highest.variable())
}

// Freeze keeps a variable from being eliminated or substituted.
func (s *Solver) Freeze(x int32) { s.input.frozen = append(s.input.frozen, s.input.literal(x)) }

// Prefer makes x the first value to try for its variable.
func (s *Solver) Prefer(x int32) { s.input.preferred = append(s.input.preferred, s.input.literal(x)) }

// Bump moves a variable to the front of the orders.
func (s *Solver) Bump(x int32) { s.input.bumped = append(s.input.bumped, s.input.literal(x)) }

// mention makes sure that the variable of l is active.
func (s *Solver) mention(l lit) {
	if at(s.vars, l.variable()).status != active {
		s.activate(l.variable())
	}
}

func (s *Solver) activate(v uint32) {
	s.dismissHelpers()
	if s.vars[v].status == removed {
		s.restore(v)
	} else {
		s.phases.saved[v] = s.initialPhase(v)
	}
	s.vars[v].status, s.vars[v].touched = active, true
	s.input.fresh = append(s.input.fresh, v)
}

// absorbInput takes in all that waits. If cancelled, it leaves the rest waiting and returns false.
func (s *Solver) absorbInput() bool {
	in := &s.input
	s.stats.Variables = int(in.highest.variable())
	s.grow(s.stats.Variables)
	if len(in.preferred)+len(in.bumped) > 0 {
		s.backtrack(len(s.question.assumptions))
	}
	for _, l := range in.frozen {
		s.vars[l.variable()].frozen = true
	}
	for _, literals := range [][]lit{in.preferred, in.bumped} {
		for _, l := range literals {
			if s.vars[l.variable()].status == unused {
				s.activate(l.variable())
			}
		}
	}
	s.question.each(s.mention)
	done := s.absorbClauses()
	slices.Sort(in.fresh)
	for _, v := range slices.Backward(in.fresh) {
		s.enlist(v)
	}
	for _, l := range in.preferred {
		v := l.variable()
		s.vars[v].preferred, s.phases.saved[v], s.phases.target[v] = l.sign(), l.sign(), 0
	}
	for _, l := range slices.Backward(in.bumped) {
		if v := l.variable(); s.vars[v].status == active {
			s.heap.bump(v)
			s.enlist(v)
		}
	}
	in.frozen, in.preferred, in.bumped, in.fresh = in.frozen[:0], in.preferred[:0], in.bumped[:0], in.fresh[:0]
	return done
}

func (s *Solver) absorbClauses() bool {
	in := &s.input
	if in.words == 0 {
		return true
	}
	s.dismissHelpers()
	s.reserve(in.words)
	if in.words > len(s.arena)/2+len(s.vars)/2 {
		s.unwatched = true
		s.backtrack(0)
	}
	onlyGiven := s.learntStart == s.end()
	// Restoring a variable puts more clauses into the buffer.
	for len(in.full) > 0 && !s.cancelled() || len(in.full) == 0 && len(in.current) > 0 {
		if len(in.full) > 0 {
			chunk := in.full[0]
			in.full[0], in.full = nil, in.full[1:]
			s.absorbChunk(chunk)
			continue
		}
		chunk := in.current
		in.current = nil
		s.absorbChunk(chunk)
		if in.current == nil {
			in.current = chunk[:0]
		}
	}
	if onlyGiven {
		s.learntStart = s.end()
	}
	return len(in.full) == 0
}

func (s *Solver) absorbChunk(chunk []lit) {
	start := 0
	for i, l := range chunk {
		if l != 0 {
			s.mention(l)
			continue
		}
		s.input.words -= i - start + headerSize
		s.schedule.arrived++
		if clause, needed := s.normalize(chunk[start:i]); needed {
			s.insert(clause, 0)
		}
		start = i + 1
	}
}

// normalize drops repeated literals and those false at level 0. It reports false for a clause
// that is always true.
func (s *Solver) normalize(given []lit) ([]lit, bool) {
	clause, needed := s.scratch[:0], !s.refuted
	for _, l := range given {
		value := s.rootValue(l)
		if value > 0 || *at(s.marks, l.not()) != 0 {
			needed = false
		} else if value == 0 && *at(s.marks, l) == 0 {
			*at(s.marks, l) = 1
			clause = append(clause, l)
		}
	}
	for _, l := range clause {
		*at(s.marks, l) = 0
		at(s.vars, l.variable()).touched = true
	}
	s.scratch = clause
	if needed && len(clause) < len(given) {
		s.traceDerived(clause, nil)
		s.traceDeleted(given)
	}
	return clause, needed
}

// insert adds a normalized clause, undoing no more of the trail than it must.
func (s *Solver) insert(clause []lit, meta lit) {
	switch {
	case len(clause) == 0:
		s.refute()
		return
	case len(clause) == 1:
		s.backtrack(0)
		s.assign(clause[0], noRef)
		return
	case s.unwatched:
		s.store(clause, meta)
		return
	}
	// The best literals to watch are those not false, then those falsified last.
	for i := range 2 {
		for k := i + 1; k < len(clause) && s.value(clause[i]) < 0; k++ {
			if s.value(clause[k]) >= 0 || s.levelOf(clause[k]) > s.levelOf(clause[i]) {
				clause[i], clause[k] = clause[k], clause[i]
			}
		}
	}
	c := s.store(clause, meta)
	s.attach(c)
	first, second := clause[0], clause[1]
	switch {
	case s.value(second) >= 0:
	case s.value(first) > 0 && s.levelOf(first) <= s.levelOf(second):
	case s.value(first) < 0 && s.levelOf(first) == s.levelOf(second):
		s.backtrack(s.levelOf(second) - 1)
	default:
		s.backtrack(s.levelOf(second))
		s.force(c)
	}
}
