package load

import (
	"iter"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Shorter names are too often one letter apart by design, and longer ones are not typed.
const shortestSlip, longestSlip = 5, 100

// slips finds the names from which another is one slip of the fingers away: a letter more, less or different, or two
// letters swapped. Two such names become the same when each loses at most one letter.
type slips map[string][]*name

func newSlips(all []*name, keep func(*name) bool) slips {
	s := slips{}
	for _, n := range all {
		if keep(n) && len(n.text) >= shortestSlip {
			for key := range shortenings(n.text) {
				s[key] = append(s[key], n)
			}
		}
	}
	return s
}

// shortenings yields the text, and the text without each of its characters that is no digit.
func shortenings(text string) iter.Seq[string] {
	return func(yield func(string) bool) {
		if len(text) > longestSlip || !yield(text) {
			return
		}
		for i, r := range text {
			if !unicode.IsDigit(r) && !yield(text[:i]+strings.TrimPrefix(text[i:], string(r))) {
				return
			}
		}
	}
}

// meantBy returns the name that n may be a slip for, or nil. Names that differ in a digit, or in their last letter,
// are taken to be a series.
func (s slips) meantBy(n *name) *name {
	for key := range shortenings(n.text) {
		for _, candidate := range s[key] {
			a, b := []rune(n.text), []rune(candidate.text)
			for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
				a, b = a[1:], b[1:]
			}
			series := len(a) == 1 && len(b) == 1
			for len(a) > 0 && len(b) > 0 && a[len(a)-1] == b[len(b)-1] {
				a, b = a[:len(a)-1], b[:len(b)-1]
			}
			swapped := len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
			if !series && (swapped || max(len(a), len(b)) == 1) {
				return candidate
			}
		}
	}
	return nil
}

// twins pairs the names that differ only in case, width, spacing or a final full stop, the rarer one second.
func twins(all []*name) (pairs [][2]*name) {
	seen := make(map[string]*name, len(all))
	for _, n := range all {
		key := strings.TrimSuffix(strings.ToLower(norm.NFKC.String(n.text)), ".")
		if strings.ContainsFunc(key, unicode.IsSpace) {
			key = strings.Join(strings.Fields(key), " ")
		}
		other := seen[key]
		switch {
		case other == nil:
			seen[key] = n
		case other.is(declared) && n.is(declared):
		case n.mentions > other.mentions:
			pairs = append(pairs, [2]*name{n, other})
		default:
			pairs = append(pairs, [2]*name{other, n})
		}
	}
	return pairs
}
