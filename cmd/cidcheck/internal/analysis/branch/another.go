package branch

import (
	"context"
	"slices"

	"cidcheck/finder"
	"cidcheck/relational"
)

// Another finds a witness that is no renaming of one that has been seen, in the part that is to vary. It gives nil if
// there is none.
func (s Search) Another(ctx context.Context, vary finder.Vary) (*Trace, error) {
	// An enumeration gives witnesses full of atoms that play no part. A search can make its witness small, and one in
	// which some relation has another size is sure to be no renaming.
	p := *s.Query.Problem
	p.Facts = slices.Clone(p.Facts)
	for _, in := range s.Seen {
		p.Facts = append(p.Facts, s.hasSizesOf(in, vary).Not())
	}
	small, err := s.solve(ctx, &p, nil, wishWork)
	if small != nil || err != nil && !gaveUp(err) {
		return small, err
	}

	return s.enumerate(ctx, vary)
}

// hasSizesOf holds where each relation that is to vary has as many tuples as in a trace, up to its return to its loop.
func (s Search) hasSizesOf(in *relational.Instance, vary finder.Vary) relational.Formula {
	bounds := s.Query.Problem.Bounds
	var sizes []relational.Formula
	for _, r := range bounds.Relations() {
		switch {
		case bounds.IsFixed(r):
		case !r.Changes():
			sizes = append(sizes, r.Exactly(in.States[0][r].Len()))
		case vary != finder.VaryConfiguration:
			for state := range len(in.States) + 1 {
				sizes = append(sizes, at(state, r.Exactly(in.At(state)[r].Len())))
			}
		}
	}
	return relational.And(sizes...)
}

// enumerate goes through all witnesses, until one is new.
func (s Search) enumerate(ctx context.Context, vary finder.Vary) (*Trace, error) {
	isNew := finder.Distinct(ctx, s.Query.Problem, vary)
	for _, in := range s.Seen {
		if _, err := isNew(in); err != nil {
			return nil, err
		}
	}

	for in, err := range finder.Instances(ctx, s.Query.Problem, vary, s.Options) {
		if err != nil {
			return nil, err
		}
		wanted, err := isNew(in)
		if err != nil {
			return nil, err
		}
		if wanted {
			return s.judged(ctx, &Trace{Instance: in})
		}
	}
	return nil, nil
}
