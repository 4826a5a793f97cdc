package finder

import (
	"crypto/sha256"
	"fmt"
	"slices"

	"cidcheck/relational"
)

// Many lassos spell one infinite trace: the loop may be written out several times, or start later.

// traceKey is the same for lassos of the same infinite trace.
func traceKey(bounds *relational.Bounds, in *relational.Instance) [sha256.Size]byte {
	states, loop := shortestSpelling(bounds, in)
	return sha256.Sum256(fmt.Appendf(nil, "%d %q", loop, states))
}

// loopsSpelling lists the states to which the first so many of a trace's states can loop, and still spell that trace.
func loopsSpelling(bounds *relational.Bounds, in *relational.Instance, states int) (loops []int) {
	if states == 1 {
		return []int{0}
	}
	fewest, stem := shortestSpelling(bounds, in)
	period := len(fewest) - stem
	for loop := states - period; loop >= stem; loop -= period {
		loops = append(loops, loop)
	}
	return loops
}

// fold gives a lasso the fewest states that spell its trace, but no fewer than least. A fair run may have more,
// since its states also differ in what they remember and promise.
func fold(bounds *relational.Bounds, in *relational.Instance, least int) {
	states, loop := shortestSpelling(bounds, in)
	in.States, in.Loop = in.States[:len(states)], loop
	for len(in.States) < least {
		in.States = append(in.States, in.States[in.Loop])
		in.Loop++
	}
}

// shortestSpelling gives the fewest first states of a lasso that spell its trace, and the one that they loop to.
func shortestSpelling(bounds *relational.Bounds, in *relational.Instance) (states []string, stem int) {
	states = stateTexts(bounds, in)
	loop, period := states[in.Loop:], 1
	for len(loop)%period != 0 || !slices.Equal(loop[period:], loop[:len(loop)-period]) {
		period++
	}

	stem = in.Loop
	for stem > 0 && states[stem-1] == states[stem-1+period] {
		stem--
	}
	return states[:stem+period], stem
}

// stateTexts gives a lasso's states as texts, which are equal just where the states are.
func stateTexts(bounds *relational.Bounds, in *relational.Instance) []string {
	states := make([]string, len(in.States))
	for i, state := range in.States {
		for _, r := range bounds.Relations() {
			if !bounds.IsFixed(r) {
				states[i] += state[r].String()
			}
		}
	}
	return states
}
