package alloy

import (
	"slices"

	"cidcheck/alloy/internal/lower"
	"cidcheck/alloy/internal/syntax"
	"cidcheck/alloy/internal/types"
	"cidcheck/internal/source"
)

// maxLiteralWarnings keeps a table of large numbers from filling the screen.
const maxLiteralWarnings = 5

// warn looks for ways in which the scope means something else than it seems to.
func (q *Query) warn(usage lower.Usage) {
	q.warnOfLiterals(usage.Numbers)
	q.warnOfCappedScopes()

	warnedOfCount := false // one such warning is enough
	for _, s := range q.model.program.Sigs {
		switch bound := q.frame.Sigs[s].Scope; {
		case bound == nil:
		case bound.Known:
			if !warnedOfCount {
				warnedOfCount = q.warnOfCount(s, bound.Size, usage.Counts)
			}
		case s.ExactBy != nil && !s.InLibrary && !sizeIsFixed(s) && !slices.Contains(q.Scope.Sigs, bound.Entry):
			q.warnf(madeExact, s.ExactBy.Path.Span, "write exactly in the scope to say so",
				"%s makes the scope of %s exact: no instance has fewer atoms than the scope gives",
				s.ExactBy.Path.Text, s.Name)
		}
	}
}

func (q *Query) warnf(code source.Code, at Span, hint, format string, args ...any) {
	q.Warnings = append(q.Warnings, at.Errorf(format, args...).AsWarning(code).WithHint(hint))
}

// largestInt is the largest integer of a bitwidth above 0.
func largestInt(width int) int { return 1<<(width-1) - 1 }

// warnOfLiterals points at the numbers in the user's files that the bitwidth cannot hold.
func (q *Query) warnOfLiterals(numbers []*types.Expr) {
	width := q.Resolved.Bitwidth
	warned := map[int]bool{}
	inFileOrder := func(a, b *types.Expr) int { return a.Span.Start - b.Span.Start }
	for _, n := range slices.SortedStableFunc(slices.Values(numbers), inFileOrder) {
		needed := lower.BitsFor(n.Value)
		wraps := width > 0 && needed > width
		inUserFile := slices.Contains(q.model.Files, n.Span.File)
		if wraps && inUserFile && !warned[n.Value] && len(warned) < maxLiteralWarnings {
			warned[n.Value] = true
			wider := q.Asked
			wider.Bitwidth = needed
			q.warnf(literalWraps, n.Span, "raise the bitwidth, as in: for "+wider.String(),
				"%d is outside %d..%d, the range of %d Int, and wraps around",
				n.Value, -largestInt(width)-1, largestInt(width), width)
		}
	}
}

// warnOfCount points at a count that the known atoms of a signature may make wrap, and tells whether it did.
func (q *Query) warnOfCount(s *types.Sig, size int, counts []*types.Expr) bool {
	width := q.Resolved.Bitwidth
	i := slices.IndexFunc(counts, func(e *types.Expr) bool {
		return e.Args[0].Type.Arity() > 1 || e.Args[0].Type.Overlaps(s)
	})
	if i < 0 || width <= 0 || size <= largestInt(width) {
		return false
	}
	q.warnf(countWraps, counts[i].Span, "raise the bitwidth",
		"the data has %d %s, but with %d Int a count above %d wraps around", size, s.Name, width, largestInt(width))
	return true
}

// sizeIsFixed tells whether a signature is made of singletons, as an enum is.
func sizeIsFixed(s *types.Sig) bool {
	isFree := func(child *types.Sig) bool { return !sizeIsFixed(child) }
	return s.Mult == syntax.MultOne || s.Abstract && len(s.Children) > 0 && !slices.ContainsFunc(s.Children, isFree)
}
