package source

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// MaxShown is the most errors, and the most warnings of one code, that a Collector spells out.
const MaxShown = 20

// moreWarning is what the last message of a code counts.
const moreWarning = "more warning"

// Collector gathers the errors and warnings of one input, which may span several files. It drops repeats, keeps the
// number of messages readable, and returns them in the order of the text. The zero value is ready to use.
type Collector struct {
	// CompareFiles orders the messages of different files. If it is nil, they are ordered by the files' names.
	CompareFiles func(a, b string) int

	errors, warnings Diagnostics
	seen             map[placedMessage]bool

	// Warnings are counted for each code, so that many of one kind cannot hide a doubt of another.
	warningCount map[Code]int
	firstOmitted Diagnostics // for each code with too many warnings, the first that is not shown
}

type placedMessage struct {
	place   Place
	message string
}

// Add records an error or a warning, and returns it so that the caller may still give it a hint. A warning must have
// its code already.
func (c *Collector) Add(d *Diagnostic) *Diagnostic {
	key := placedMessage{d.Place, d.Message}
	if c.seen[key] || !d.Warning && c.Full() {
		return d
	}
	if c.seen == nil {
		c.seen = map[placedMessage]bool{}
		c.warningCount = map[Code]int{}
	}
	c.seen[key] = true

	if !d.Warning {
		c.errors = append(c.errors, d)
		return d
	}
	switch earlier := c.warningCount[d.Code]; {
	case earlier < MaxShown:
		c.warnings = append(c.warnings, d)
	case earlier == MaxShown:
		c.firstOmitted = append(c.firstOmitted, d)
	}
	c.warningCount[d.Code]++
	return d
}

// Full reports that further errors would be dropped, so that reading may stop.
func (c *Collector) Full() bool { return len(c.errors) >= MaxShown }

// Shows reports whether another warning with this code would be spelled out. If not, it is only counted, and the
// caller may save the work of finding its line and its hint.
func (c *Collector) Shows(code Code) bool { return c.warningCount[code] < MaxShown }

// HasErrorAt reports whether an error has been recorded at the place.
func (c *Collector) HasErrorAt(at Place) bool {
	return slices.ContainsFunc(c.errors, func(d *Diagnostic) bool { return d.Place == at })
}

// Err returns the errors as Diagnostics, or nil if there are none.
func (c *Collector) Err() error {
	if len(c.errors) == 0 {
		return nil
	}
	return c.sorted(c.errors)
}

// Warnings returns the warnings that are spelled out, and then one for each code that counts its others.
func (c *Collector) Warnings() Diagnostics {
	all := c.sorted(c.warnings)
	for _, first := range c.firstOmitted {
		omitted := c.warningCount[first.Code] - MaxShown
		verb := "are"
		if omitted == 1 {
			verb = "is"
		}
		rest := Errorf(first.Place, "%s of this kind %s not shown", Count(omitted, moreWarning), verb)
		all = append(all, rest.AsWarning(first.Code))
	}
	return all
}

// Omitted gives the number of warnings that one with this text counts in place of showing them, or else 0.
func Omitted(text string) int {
	number, rest, _ := strings.Cut(text, " ")
	if !strings.HasPrefix(rest, moreWarning) {
		return 0
	}
	omitted, _ := strconv.Atoi(number) // 0 if it is no number
	return omitted
}

func (c *Collector) sorted(messages Diagnostics) Diagnostics {
	compareFiles := c.CompareFiles
	if compareFiles == nil {
		compareFiles = strings.Compare
	}
	return slices.SortedStableFunc(slices.Values(messages), func(a, b *Diagnostic) int {
		return cmp.Or(compareFiles(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
	})
}
