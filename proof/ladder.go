package proof

import (
	"context"
	"math/bits"
	"slices"

	"cidcheck/alloy"
	"cidcheck/finder"
	"cidcheck/relational"
	"cidcheck/scopes"
)

// ladder makes ever larger scopes for one command. An instance of any size lies within one of them, up to the caps
// below.
type ladder struct {
	first    *alloy.Query
	temporal bool
	exact    []string // the signatures that fill their scope, so that each of their sizes needs a scope of its own

	integers     bool // the command has any
	largest      int  // of its literals, by magnitude
	countedArity int
}

const (
	maxScope = 100
	// maxVariants is how many combinations of the sizes of exact signatures are tried at one overall scope.
	maxVariants = 64
	// maxCountBits is as wide as integers are made for the sake of counts.
	maxCountBits = 8
)

// newLadder starts at scope 1. source may be nil.
func newLadder(
	ctx context.Context, model *alloy.Model, command *alloy.Command, source *alloy.Unbounded,
) (*ladder, error) {
	first, err := model.Query(ctx, command, alloy.Options{Scope: "1", Find: finder.Options{}.Find})
	if err != nil {
		return nil, err
	}
	l := &ladder{first: first, temporal: first.Problem.Steps.Temporal()}
	for _, field := range model.Fields {
		columns := slices.Concat(field.Columns...)
		l.integers = l.integers || slices.Contains(columns, "Int") || slices.Contains(columns, "seq/Int")
	}
	if source == nil {
		return l, nil
	}

	l.exact, l.countedArity = source.Exact, source.CountedArity
	l.integers = l.integers || len(source.Numbers) > 0 || source.CountedArity > 0
	for _, n := range source.Numbers {
		l.largest = max(l.largest, n, -n-1)
	}
	return l, nil
}

// rung lists the scopes with so many atoms of each top-level signature. The first is the plain one.
func (l *ladder) rung(size int) []scopes.Scope {
	plain := scopes.Default()
	plain.Overall = size
	if l.temporal {
		plain.Steps = relational.Steps{Min: 1, Max: relational.Unbounded}
	}
	if width := l.bitwidth(size); width > scopes.DefaultBitwidth {
		plain.Bitwidth = width
	}

	rung := []scopes.Scope{plain}
	for _, sig := range l.exact {
		for _, scope := range slices.Clone(rung) {
			for fewer := 1; fewer < size && len(rung) < maxVariants; fewer++ {
				variant := scope
				variant.Sigs = append(slices.Clip(scope.Sigs), scopes.Entry{Sig: sig, Size: fewer, Exact: true})
				rung = append(rung, variant)
			}
		}
	}
	return rung
}

// bitwidth is enough for the literals and, within reason, for the counts. What overflows all the same is no witness.
func (l *ladder) bitwidth(size int) int {
	if !l.integers {
		return 0
	}
	atoms := size
	for _, bound := range l.first.Resolved.Sigs {
		atoms = max(atoms, bound.Size)
	}
	count := atoms
	for range l.countedArity - 1 {
		count = min(count*atoms, 1<<maxCountBits)
	}
	forCounts := min(bits.Len(uint(count))+1, maxCountBits)
	return max(forCounts, bits.Len(uint(l.largest))+1)
}

// at builds the command at a scope. The search is the one that unfolds recursion.
func (l *ladder) at(ctx context.Context, scope scopes.Scope, find alloy.Find) (*alloy.Query, error) {
	first := *l.first
	first.Find = find
	q, err := first.At(ctx, scope)
	if err == nil {
		q.Asked = scope
	}
	return q, err
}
