package report

// Comparison is how a run differs from a baseline.
type Comparison struct {
	File         string   `json:"file"`
	Regressions  []Change `json:"regressions"`
	Improvements []Change `json:"improvements"`
	Updated      bool     `json:"updated,omitempty"` // the run was recorded as the new baseline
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
