package cdcl

// Unit propagation with two watched literals. A clause can force a literal only when all its
// others are false, so it needs a visit only when one of two chosen literals becomes false. The
// visit finds another literal to watch, or else forces the second one. Backtracking leaves the
// watches valid, and so costs nothing here.

// origin says how a variable got its value.
type origin struct {
	level  int32
	reason ref // noRef for a decision; with binaryTag, the other literal of a binary clause
}

// level is one decision and what it forced.
type level struct {
	start    int32 // on the trail
	decision lit   // 0 if an assumption was already true
	count    int32 // scratch of analysis: how many literals of the learnt clause are here
	stamp    uint32
}

func (s *Solver) level() int { return len(s.levels) - 1 }

func (s *Solver) value(l lit) int8 { return *at(s.values, l) }

func (s *Solver) levelOf(l lit) int { return int(at(s.origins, l.variable()).level) }

// rootValue is the value of l if it is fixed for good, and otherwise 0.
func (s *Solver) rootValue(l lit) int8 {
	if value := s.value(l); value != 0 && s.levelOf(l) == 0 {
		return value
	}
	return 0
}

func (s *Solver) assign(l lit, reason ref) {
	s.values[l], s.values[l.not()] = 1, -1
	s.origins[l.variable()] = origin{int32(s.level()), reason}
	s.trail[s.assigned] = l
	s.assigned++
}

// open starts a new level with a decision, or with none if l is 0.
func (s *Solver) open(l lit) {
	s.levels = append(s.levels, level{start: int32(s.assigned), decision: l})
	if l != 0 {
		s.assign(l, noRef)
	}
}

// propagate assigns all forced literals. It returns a falsified clause, or noRef. For a binary
// clause it returns binaryTag and leaves the literals in s.conflict.
func (s *Solver) propagate() ref {
	from := s.propagated
	conflict := noRef
	for conflict == noRef && s.propagated < s.assigned {
		conflict = s.visitWatches()
		for _, late := range s.overflow {
			s.addWatch(late.literal, late.watch)
		}
		s.overflow = s.overflow[:0]
	}
	s.stats.Propagations += int64(s.propagated - from)
	s.ticks += int64(s.propagated - from)
	return conflict
}

// visitWatches propagates until it is done, meets a conflict, or has watches for full lists.
// It leaves those to its caller so that the pool stays in place while it runs.
func (s *Solver) visitWatches() ref {
	values, arena := s.values, s.arena
	for s.propagated < s.assigned && len(s.overflow) == 0 {
		falsified := at(s.trail, s.propagated).not()
		s.propagated++
		list := at(s.watches, falsified)
		pool := s.pool
		read := list.start
		write, end := read, read+list.size
		conflict := noRef
	watches:
		for read != end {
			w := *at(pool, read)
			read++
			*at(pool, write) = w
			write++
			value := *at(values, w.blocker)
			if value > 0 {
				continue
			}
			forced, reason := w.blocker, ref(falsified)|binaryTag
			if w.clause&binaryTag == 0 {
				s.ticks++
				first := w.clause + headerSize
				forced, reason = *at(arena, first)^*at(arena, first+1)^falsified, w.clause
				value = *at(values, forced)
				at(pool, write-1).blocker = forced
				if value > 0 {
					continue
				}
				// Go on from where the last search ended, which keeps long clauses linear.
				resume := first + ref(*at(arena, w.clause+resumeWord))
				stop := first + ref(*at(arena, w.clause+sizeWord))
				k := resume
				for {
					candidate := *at(arena, k)
					if found := *at(values, candidate); found >= 0 {
						*at(arena, w.clause+resumeWord) = lit(k - first)
						if found > 0 {
							at(pool, write-1).blocker = candidate
							continue watches
						}
						*at(arena, first), *at(arena, first+1), *at(arena, k) = forced, candidate, falsified
						write--
						if to := at(s.watches, candidate); to.size < to.room {
							*at(pool, to.start+to.size) = watch{forced, w.clause}
							to.size++
						} else {
							s.overflow = append(s.overflow, lateWatch{candidate, watch{forced, w.clause}})
						}
						continue watches
					}
					if k++; k == stop {
						k = first + 2
					}
					if k == resume {
						break
					}
				}
			}
			if value < 0 {
				conflict = reason
				if reason&binaryTag != 0 {
					conflict, s.conflict = binaryTag, [2]lit{falsified, forced}
				}
				write += uint32(copy(pool[write:end], pool[read:end]))
				break
			}
			*at(values, forced), *at(values, forced.not()) = 1, -1
			*at(s.origins, forced.variable()) = origin{int32(len(s.levels) - 1), reason}
			*at(s.trail, s.assigned) = forced
			s.assigned++
		}
		list.size = write - list.start
		if conflict != noRef {
			return conflict
		}
	}
	return noRef
}

// conflictLiterals returns the literals of a clause that propagate returned.
func (s *Solver) conflictLiterals(conflict ref) []lit {
	if conflict == binaryTag {
		return s.conflict[:]
	}
	return s.literals(conflict)
}

// reasonLiterals returns the literals of a reason, which may or may not include the literal that
// it forced. The result is valid until the next call.
func (s *Solver) reasonLiterals(reason ref) []lit {
	if reason&binaryTag != 0 {
		s.analysis.other[0] = lit(reason &^ binaryTag)
		return s.analysis.other[:]
	}
	return s.literals(reason)
}

// backtrack undoes the levels above target, and remembers the values as phases.
func (s *Solver) backtrack(target int) {
	if target >= s.level() {
		return
	}
	start := int(s.levels[target+1].start)
	values, saved := s.values, s.phases.saved
	for _, l := range s.trail[start:s.assigned] {
		v := l.variable()
		*at(values, l), *at(values, l.not()) = 0, 0
		*at(saved, v) = l.sign()
		if !s.stable {
			s.queue.unassigned(v)
		} else if *at(s.heap.position, v) == 0 {
			s.heap.push(v)
		}
	}
	s.assigned, s.propagated = start, min(s.propagated, start)
	s.levels = s.levels[:target+1]
}

// retract undoes levels that were opened for a trial, on which no variable was picked by
// heuristic. It leaves phases and the variable order alone.
func (s *Solver) retract(target int) {
	if target >= s.level() {
		return
	}
	start := int(s.levels[target+1].start)
	values := s.values
	for _, l := range s.trail[start:s.assigned] {
		*at(values, l), *at(values, l.not()) = 0, 0
	}
	s.assigned, s.propagated = start, min(s.propagated, start)
	s.levels = s.levels[:target+1]
}

// learnUnit fixes a literal, which follows with the help of the hinted variables, at level 0.
func (s *Solver) learnUnit(l lit, hints []uint32) {
	if s.value(l) > 0 {
		return
	}
	s.traceDerived([]lit{l}, hints)
	if s.value(l) < 0 {
		s.refute()
		return
	}
	s.assign(l, noRef)
}

// propagateRoot propagates at level 0 and reports whether the clauses may still be satisfiable.
func (s *Solver) propagateRoot() bool {
	if !s.refuted && s.propagate() != noRef {
		s.refute()
	}
	return !s.refuted
}

func (s *Solver) refute() {
	if !s.refuted {
		s.refuted = true
		s.traceDerived(nil, nil)
	}
}
