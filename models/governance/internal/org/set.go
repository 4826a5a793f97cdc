package org

import (
	"encoding/binary"
	"slices"
)

// Set is a set of users, roles or items, given by their indexes. It is sorted, has no repeats, and never changes.
type Set []int

// NewSet makes a set from members in any order. It takes over the slice.
func NewSet(members ...int) Set {
	slices.Sort(members)
	return slices.Clip(slices.Compact(members))
}

// Below is the set of all the numbers from 0 to n-1.
func Below(n int) Set {
	all := make(Set, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// Has reports whether x is a member.
func (s Set) Has(x int) bool {
	_, found := slices.BinarySearch(s, x)
	return found
}

// Meets reports whether the sets share a member.
func (s Set) Meets(t Set) bool {
	if len(s) > len(t) {
		s, t = t, s
	}
	return slices.ContainsFunc(s, t.Has)
}

// Within reports whether every member of s is in t.
func (s Set) Within(t Set) bool {
	return !slices.ContainsFunc(s, func(x int) bool { return !t.Has(x) })
}

// Union returns the members of either set.
func (s Set) Union(t Set) Set {
	if t.Within(s) {
		return s
	}
	return NewSet(slices.Concat(s, t)...)
}

// Intersect returns the members of both sets.
func (s Set) Intersect(t Set) Set {
	if len(s) > len(t) {
		s, t = t, s
	}
	return s.Filter(t.Has)
}

// Minus returns the members of s that are not in t.
func (s Set) Minus(t Set) Set { return s.Filter(func(x int) bool { return !t.Has(x) }) }

// Filter returns the members that keep accepts.
func (s Set) Filter(keep func(int) bool) Set {
	var kept Set
	for _, x := range s {
		if keep(x) {
			kept = append(kept, x)
		}
	}
	return kept
}

// Key is a map key that only equal sets share. No key is the start of another, so keys may be joined.
func (s Set) Key() string {
	key := binary.AppendUvarint(make([]byte, 0, 32), uint64(len(s)))
	for _, x := range s {
		key = binary.AppendUvarint(key, uint64(x))
	}
	return string(key)
}

// closure returns start and all that next leads to from it.
func closure(start Set, next func(int) Set) Set {
	if !slices.ContainsFunc(start, func(x int) bool { return len(next(x)) > 0 }) {
		return start
	}
	order, _ := search(start, next)
	return NewSet(order...)
}

// search visits breadth first. For each member of the order it gives the position of the one that led to it, or -1.
func search(start Set, next func(int) Set) (order, from []int) {
	// Most searches stay so small that it is fastest to look through the order.
	const small = 32
	var seen Bits
	marked := 0
	isNew := func(x int) bool {
		if len(order) < small {
			return !slices.Contains(order, x)
		}
		for ; marked < len(order); marked++ {
			seen = seen.withRoomFor(order[marked])
			seen.Add(order[marked])
		}
		seen = seen.withRoomFor(x)
		return !seen.Has(x)
	}

	order = append(make([]int, 0, 2*len(start)), start...)
	from = slices.Repeat([]int{-1}, cap(order))[:len(start)]
	for i := 0; i < len(order); i++ {
		for _, y := range next(order[i]) {
			if isNew(y) {
				order = append(order, y)
				from = append(from, i)
			}
		}
	}
	return order, from
}

// shortestPath leads from a member of start to one that is a goal. It is nil if there is none.
func shortestPath(start Set, isGoal func(int) bool, next func(int) Set) []int {
	if at := slices.IndexFunc(start, isGoal); at >= 0 {
		return []int{start[at]}
	}

	order, from := search(start, next)
	var path []int
	for at := slices.IndexFunc(order, isGoal); at >= 0; at = from[at] {
		path = append(path, order[at])
	}
	slices.Reverse(path)
	return path
}
