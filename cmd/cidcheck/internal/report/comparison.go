package report

import (
	"fmt"
	"strings"

	"cidcheck/internal/source"
)

// Comparison is how a run differs from a baseline.
type Comparison struct {
	File         string   `json:"file"`
	Regressions  []Change `json:"regressions"`
	Improvements []Change `json:"improvements"`
	Undecided    int      `json:"undecided,omitempty"` // items that had no answer and have none, so may be worse
	Notes        []string `json:"notes,omitempty"`     // such as what was not compared
	Updated      bool     `json:"updated,omitempty"`   // the run was recorded as the new baseline
}

// Change is one difference from a baseline. File and Key are those of the item, which may be gone.
type Change struct {
	File  string `json:"file,omitempty"`
	Key   string `json:"key"`
	Title string `json:"title"`
	What  string `json:"what"` // "new counterexample"
	Gone  bool   `json:"gone,omitempty"`
}

// RegressionsOf says how an item got worse.
func (c *Comparison) RegressionsOf(it *Item) []string {
	var whats []string
	for _, change := range c.Regressions {
		if change.File == it.File && change.Key == it.Key {
			whats = append(whats, change.What)
		}
	}
	return whats
}

// Verdict sums the comparison up in a sentence.
func (c *Comparison) Verdict() string {
	if c.Updated {
		return "Baseline " + c.File + " updated"
	}
	counts := "no regressions"
	if len(c.Regressions) > 0 {
		counts = source.Count(len(c.Regressions), "regression")
	}
	if len(c.Improvements) > 0 {
		counts += ", " + source.Count(len(c.Improvements), "improvement")
	}
	if c.Undecided > 0 {
		counts += fmt.Sprintf(", %d still undecided", c.Undecided)
	}
	return "Against baseline " + c.File + ": " + counts
}

// String gives "file: title: what".
func (c Change) String() string {
	if c.File == "" {
		return c.Title + ": " + c.What
	}
	return c.File + ": " + c.Title + ": " + c.What
}

// Unaccepted lists the regressions, unless an update of the baseline has accepted them all. c may be nil.
func (c *Comparison) Unaccepted() []Change {
	if c == nil || c.Updated {
		return nil
	}
	return c.Regressions
}

// Regressions lists the regressions that count against the run.
func (d *Document) Regressions() []Change { return d.Comparison.Unaccepted() }

// RegressionsOf says in which of those ways an item got worse.
func (d *Document) RegressionsOf(it *Item) []string {
	if len(d.Regressions()) == 0 {
		return nil
	}
	return d.Comparison.RegressionsOf(it)
}

// fails reports whether an item counts against the run: under a baseline, only if it regressed.
func (d *Document) fails(it *Item) bool {
	if d.Comparison == nil {
		return it.Status == Fail
	}
	return len(d.RegressionsOf(it)) > 0
}

// excusesUndecided reports whether an item may stay without an answer. Only a baseline of version 1 allows that, and
// does not count such items.
func (d *Document) excusesUndecided() bool {
	c := d.Comparison
	return c != nil && c.Undecided == 0 && !c.Updated && !d.Interrupted
}

// leavesUndecided reports whether an item has no answer, where that is neither a regression nor excused.
func (d *Document) leavesUndecided(it *Item) bool {
	return it.Status == Undecided && !d.excusesUndecided() && !d.fails(it)
}

// deleted lists the regressions that have no item to carry them.
func (d *Document) deleted() []Change {
	listed := map[Ref]bool{}
	for i := range d.Items {
		listed[Ref{d.Items[i].File, d.Items[i].Key}] = true
	}

	var gone []Change
	for _, change := range d.Regressions() {
		if change.Gone || !listed[Ref{change.File, change.Key}] {
			gone = append(gone, change)
		}
	}
	return gone
}

// headline is the item's headline, led by the ways in which it regressed.
func (d *Document) headline(it *Item) string {
	regressions := d.RegressionsOf(it)
	if len(regressions) == 0 {
		return it.Headline()
	}
	return "regression (" + strings.Join(regressions, "; ") + "): " + it.Headline()
}
