package cdcl

import "unsafe"

// Unit propagation with two watched literals. A clause can force a literal only when all its
// others are false, so it needs a visit only when one of two chosen literals becomes false. The
// visit finds another literal to watch, or else forces the second one. Backtracking leaves the
// watches valid, and so costs nothing here.
//
// Whether a blocker is true is a coin toss that the processor cannot predict, and the clause is
// seldom in its cache. So the work goes in waves: a loop without branches sifts the watches of
// several literals, the binary clauses are served, and then the long ones are fetched together.

// visit is a watch whose literal has become false and whose blocker was not true.
type visit struct {
	watch
	falsified lit
}

// wave holds the visits that are yet to be made. A long clause's watch is out of its list meanwhile.
type wave struct {
	binary, long    []visit
	binaries, longs int
	fetched         lit // keeps the compiler from dropping the loads that fetch the clauses
}

// waveSize is the number of long clauses that ends the gathering of a wave.
const waveSize = 32

// propagate assigns all forced literals. It returns a falsified clause, or noRef. For a binary
// clause it returns binaryTag and leaves the literals in s.conflict.
func (s *Solver) propagate() ref {
	from := s.propagated
	conflict := noRef
	for conflict == noRef && s.propagated < s.assigned {
		for conflict == noRef && s.propagated < s.assigned && s.wave.longs < waveSize {
			s.gather()
			conflict = s.visitBinaries()
		}
		conflict = s.visitLongs(conflict)
	}
	s.stats.Propagations += int64(s.propagated - from)
	s.ticks += int64(s.propagated - from)
	return conflict
}

// gather sifts the watches of the next literals on the trail into the wave.
func (s *Solver) gather() {
	w := &s.wave
	for s.propagated < s.assigned && w.longs < waveSize {
		falsified := at(s.trail, s.propagated).not()
		s.propagated++
		list := at(s.watches, falsified)
		if list.size == 0 {
			continue
		}
		if need := w.binaries + w.longs + int(list.size); need >= len(w.long) {
			w.binary, w.long = extended(w.binary, need+1), extended(w.long, need+1)
		}
		// Each watch is written to all three places, and only the right ones move on.
		values, watches := s.values, s.watchesOf(falsified)
		binary, long := at(w.binary, w.binaries), at(w.long, w.longs)
		kept := 0
		for _, entry := range watches {
			open := int(uint64(int64(*at(values, entry.blocker()))-1) >> 63)
			isBinary := open & int(entry>>63)
			isLong := open ^ isBinary
			*at(watches, kept), *binary, *long = entry, visit{entry, falsified}, visit{entry, falsified}
			kept, binary, long = kept+(isLong^1), binary.plus(isBinary), long.plus(isLong)
		}
		list.size = uint32(kept)
		w.longs += len(watches) - kept
		w.binaries = binary.indexIn(w.binary)
	}
}

func (v *visit) plus(n int) *visit {
	return (*visit)(unsafe.Add(unsafe.Pointer(v), uintptr(n)*unsafe.Sizeof(*v)))
}

func (v *visit) indexIn(visits []visit) int {
	return int((uintptr(unsafe.Pointer(v)) - uintptr(unsafe.Pointer(unsafe.SliceData(visits)))) / unsafe.Sizeof(*v))
}

func (s *Solver) visitBinaries() ref {
	values, origins, trail, assigned := s.values, s.origins, s.trail, s.assigned
	level, visits := int32(s.level()), s.wave.binary[:s.wave.binaries]
	s.wave.binaries = 0
	for _, v := range visits {
		forced := v.blocker()
		value := *at(values, forced)
		if value < 0 {
			s.assigned, s.conflict = assigned, [2]lit{v.falsified, forced}
			return binaryTag
		}
		// If the literal has become true since, its origin goes to variable 0 and the trail stays.
		*at(values, forced), *at(values, forced.not()) = 1, -1
		*at(origins, forced.variable()&uint32(value-1)) = origin{level, ref(v.falsified) | binaryTag}
		*at(trail, assigned) = forced
		assigned += int(1 - value)
	}
	s.assigned = assigned
	return noRef
}

// visitLongs makes the wave's visits to long clauses, or after a conflict only puts them back.
func (s *Solver) visitLongs(conflict ref) ref {
	visits := s.wave.long[:s.wave.longs]
	s.wave.longs = 0
	if conflict == noRef {
		var sum lit
		for _, v := range visits {
			sum += *at(s.arena, v.clause()+headerSize)
		}
		s.wave.fetched = sum
		s.ticks += int64(len(visits))
		conflict = s.rewatch(visits)
	}
	for i := range visits {
		v := &visits[i]
		list := at(s.watches, v.falsified)
		if list.size == list.room {
			s.enlarge(list)
		}
		*at(s.pool, list.start+list.size) = v.watch
		list.size++
	}
	return conflict
}

// rewatch finds each clause a new literal to watch, and notes it in the visit, or else forces the
// other watched literal. It stops at a falsified clause.
func (s *Solver) rewatch(visits []visit) ref {
	values, arena := s.values, s.arena
nextVisit:
	for i := range visits {
		v := &visits[i]
		c := v.clause()
		first := c + headerSize
		other := *at(arena, first) ^ *at(arena, first+1) ^ v.falsified
		v.watch = newWatch(other, c)
		if *at(values, other) > 0 {
			continue
		}
		// Going on from where the last search ended keeps long clauses linear.
		k, size := ref(*at(arena, c+resumeWord)), ref(*at(arena, c+sizeWord))
		for left := size - 2; left > 0; left-- {
			if candidate := *at(arena, first+k); *at(values, candidate) >= 0 {
				*at(arena, c+resumeWord) = lit(k)
				*at(arena, first), *at(arena, first+1), *at(arena, first+k) = other, candidate, v.falsified
				v.falsified = candidate
				continue nextVisit
			}
			if k++; k == size {
				k = 2
			}
		}
		if *at(values, other) < 0 {
			return c
		}
		*at(values, other), *at(values, other.not()) = 1, -1
		*at(s.origins, other.variable()) = origin{int32(s.level()), c}
		*at(s.trail, s.assigned) = other
		s.assigned++
	}
	return noRef
}
