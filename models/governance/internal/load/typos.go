package load

import (
	"iter"
	"strings"
	"unicode"

	"cidcheck/internal/table"
)

// Only names of these lengths are searched for typing errors. Shorter ones are too often one letter apart by design,
// and longer ones are not typed by hand.
const (
	shortestTyped = 5
	longestTyped  = 100
)

// typoIndex finds the names from which another is one typing error away: a letter more, less or different, or two
// letters swapped. Two such names become the same when each loses at most one letter, so each is filed under all that
// it can become.
type typoIndex map[string][]*name

func newTypoIndex(all []*name, keep func(*name) bool) typoIndex {
	index := typoIndex{}
	for _, n := range all {
		if keep(n) && len(n.text) >= shortestTyped {
			for key := range shortenings(n.text) {
				index[key] = append(index[key], n)
			}
		}
	}
	return index
}

// shortenings yields the text, and the text without each of its characters that is no digit. Names that differ in a
// digit are a series.
func shortenings(text string) iter.Seq[string] {
	return func(yield func(string) bool) {
		if len(text) > longestTyped || !yield(text) {
			return
		}
		for i, r := range text {
			if !unicode.IsDigit(r) && !yield(text[:i]+strings.TrimPrefix(text[i:], string(r))) {
				return
			}
		}
	}
}

// meantBy returns the name that n may be a typing error for, or nil.
func (index typoIndex) meantBy(n *name) *name {
	for key := range shortenings(n.text) {
		for _, candidate := range index[key] {
			if oneTypoApart([]rune(n.text), []rune(candidate.text)) {
				return candidate
			}
		}
	}
	return nil
}

// oneTypoApart compares what is left of two names without their common start and end. Names that differ only in their
// last letter are taken to be a series, such as TellerA and TellerB.
func oneTypoApart(a, b []rune) bool {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	if len(a) == 1 && len(b) == 1 {
		return false
	}

	for len(a) > 0 && len(b) > 0 && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	swapped := len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
	return swapped || max(len(a), len(b)) == 1
}

// looksLike reports whether two texts have the same letters and digits, or are one typing error apart.
func looksLike(a, b string) bool {
	a, b = table.Key(a), table.Key(b)
	if a == b {
		return a != ""
	}
	return max(len(a), len(b)) >= shortestTyped && sameDigits(a, b) && oneTypoApart([]rune(a), []rune(b))
}

// sameDigits reports whether two names have the same digits, in the same order.
func sameDigits(a, b string) bool {
	for {
		a, b = strings.TrimLeftFunc(a, isNoDigit), strings.TrimLeftFunc(b, isNoDigit)
		if a == "" || b == "" || a[0] != b[0] {
			return a == b
		}
		a, b = a[1:], b[1:]
	}
}

func isNoDigit(r rune) bool { return r < '0' || r > '9' }

// lookalike is two spellings of what seems to be one name, of which one is mentioned no more often than the other.
type lookalike struct{ common, rare *name }

func ofOneImport(a, b *name) bool {
	return a.is(imported) && b.is(imported) && a.at.in != nil && b.at.in != nil && a.at.in.entry == b.at.in.entry
}

// lookalikes pairs the names that look the same, unless both are declared or one system has both.
func lookalikes(all []*name) (pairs []lookalike) {
	seen := make(map[string]*name, len(all))
	for _, n := range all {
		key := table.Look(n.text)
		other := seen[key]
		switch {
		case other == nil:
			seen[key] = n
		case other.is(declared) && n.is(declared), ofOneImport(other, n):
		case n.mentions > other.mentions:
			pairs = append(pairs, lookalike{n, other})
		default:
			pairs = append(pairs, lookalike{other, n})
		}
	}
	return pairs
}
