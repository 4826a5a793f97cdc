package cdcl

// Equivalent literals. A binary clause is two implications, and literals on a cycle of
// implications are all equal. Tarjan's algorithm finds those cycles; one literal of each then
// stands in for the others in every clause.

// substitute merges equivalent literals. It reads the watches, and spoils them.
func (s *Solver) substitute() {
	replacement := s.findEquivalences()
	if replacement == nil || s.refuted {
		return
	}
	// The equivalences enter the proof first, as the clauses that imply them are about to go.
	for v := range uint32(len(s.vars)) {
		x := positive(v)
		if r := replacement[x]; r != 0 {
			s.stats.Substituted++
			s.beginRemoval(v)
			for _, clause := range [2][2]lit{{x, r.not()}, {x.not(), r}} {
				s.traceDerived(clause[:], nil)
				s.extension.setAside(clause[0], clause[:])
			}
			s.extension.endRemoval()
		}
	}
	for c := firstRef; c < s.end() && !s.refuted; c = s.next(c) {
		for _, l := range s.literals(c) {
			if *at(replacement, l) != 0 && !s.has(c, garbageFlag) {
				s.replaceIn(c, replacement)
				break
			}
		}
	}
}

func (s *Solver) replaceIn(c ref, replacement []lit) {
	clause, tautology := s.scratch[:0], false
	for _, l := range s.literals(c) {
		if r := replacement[l]; r != 0 {
			l = r
		}
		tautology = tautology || s.marks[l.not()] != 0
		if s.marks[l] == 0 {
			s.marks[l] = 1
			clause = append(clause, l)
		}
	}
	s.unmark(clause)
	s.scratch = clause
	if tautology {
		s.discard(c)
		return
	}
	hints := s.analysis.block[:0]
	for _, l := range s.literals(c) {
		hints = append(hints, l.variable())
	}
	s.analysis.block = hints
	s.shorten(c, clause, hints)
}

// findEquivalences returns, by literal, what replaces it or 0. It returns nil if nothing does.
func (s *Solver) findEquivalences() []lit {
	const finished = ^uint32(0)
	type frame struct {
		literal     lit
		next, index uint32
	}
	var (
		replacement, open []lit
		path              []frame
		visits            uint32
	)
	low := make([]uint32, len(s.values)) // the earliest visit that each literal reaches
	for root := positive(1); int(root) < len(low); root++ {
		if low[root] != 0 || s.watches[root.not()].size == 0 || !s.free(root.variable()) {
			continue
		}
		if root%1024 == 0 && s.cancelled() {
			return nil
		}
		for enter := root; enter != 0 || len(path) > 0; {
			if enter != 0 {
				visits++
				low[enter] = visits
				open, path = append(open, enter), append(path, frame{literal: enter, index: visits})
				enter = 0
			}
			top := &path[len(path)-1]
			for list := s.watchesOf(top.literal.not()); int(top.next) < len(list); top.next++ {
				if w := list[top.next]; w.clause()&binaryTag != 0 && s.value(w.blocker()) == 0 {
					if low[w.blocker()] == 0 {
						enter = w.blocker()
						break
					}
					low[top.literal] = min(low[top.literal], low[w.blocker()])
				}
			}
			if enter != 0 {
				continue
			}
			if low[top.literal] == top.index {
				start := len(open) - 1
				for ; open[start] != top.literal; start-- {
					low[open[start]] = finished
				}
				low[top.literal] = finished
				if len(open)-start > 1 {
					if replacement = s.merge(open[start:], replacement); s.refuted {
						return nil
					}
				}
				open = open[:start]
			}
			path = path[:len(path)-1]
		}
	}
	s.ticks += int64(visits)
	return replacement
}

// merge picks one of a set of equal literals to replace the others. It picks the same variable
// for the set of their negations.
func (s *Solver) merge(equal, replacement []lit) []lit {
	best := equal[0]
	for _, l := range equal {
		if s.marks[l.not()] != 0 {
			s.traceDerived([]lit{l}, nil)
			s.refute()
		}
		s.marks[l] = 1
		if stays, bestStays := !s.removable(l.variable()), !s.removable(best.variable()); stays && !bestStays || stays == bestStays && l < best {
			best = l
		}
	}
	s.unmark(equal)
	for _, l := range equal {
		if l != best && s.removable(l.variable()) {
			replacement = extended(replacement, len(s.values))
			replacement[l], replacement[l.not()] = best, best.not()
		}
	}
	return replacement
}
