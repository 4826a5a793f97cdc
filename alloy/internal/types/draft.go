package types

import (
	"errors"
	"slices"
	"strings"

	"cidcheck/alloy/internal/syntax"
	"cidcheck/internal/source"
)

// maxUnknownNames ends the check of a draft, as a suggestion is sought for each of them.
const maxUnknownNames = 1000

// draft is the state of a check that goes on in spite of errors.
type draft struct {
	broken       map[*source.File][]syntax.Span
	brokenWords  map[string]bool // the names in broken paragraphs, any of which may be a declaration that was lost
	unknownNames int
	cursor       *cursor // nil unless the check is for a completion
}

// CheckDraft checks units that may have broken paragraphs, missing modules and errors of any other kind. It gives the
// index of what it could resolve, and the errors and warnings that do not merely follow from an earlier fault.
func CheckDraft(main *Unit) (*Index, source.Diagnostics) {
	c := checkDraft(main, nil)
	faults, _ := errors.AsType[source.Diagnostics](c.messages.Err())
	return c.index(), c.withLines(append(faults, c.messages.Warnings()...))
}

func checkDraft(main *Unit, at *cursor) *checker {
	c := newChecker(&Program{})
	c.notes = &notes{}
	c.draft = &draft{broken: map[*source.File][]syntax.Span{}, brokenWords: map[string]bool{}, cursor: at}
	c.run(func() { c.checkInSpiteOfErrors(main) })
	return c
}

// checkInSpiteOfErrors has the phases of checkProgram. Where that stops, this goes on without reporting.
func (c *checker) checkInSpiteOfErrors(main *Unit) {
	fallSilentIf := func(condition bool) {
		if condition {
			c.quiet++
		}
	}

	c.declareBuiltins()
	c.link(main)
	for _, m := range c.modules {
		if slices.Contains(m.args, nil) {
			return
		}
		c.draft.noteDamage(m.Module)
		fallSilentIf(m.lacksAModule())
	}

	fallSilentIf(c.failures > 0)
	c.declareSigs()
	fallSilentIf(c.failures > 0)
	fallSilentIf(!c.declareFields())
	c.checkBodies()
	if c.quiet == 0 {
		c.warn()
	}
	c.noteMacros()
}

func (d *draft) noteDamage(m *syntax.Module) {
	d.broken[m.File] = m.Broken
	for _, paragraph := range m.Broken {
		for _, word := range m.Words(paragraph) {
			d.brokenWords[word.Text()] = true
		}
	}
}

// lacksAModule tells whether one of the unit's opens could not be read or followed.
func (u *Unit) lacksAModule() bool {
	for i, open := range u.Opens {
		if u.Imports[i] == nil && !open.Implied {
			return true
		}
	}
	return slices.ContainsFunc(u.Broken, func(s syntax.Span) bool { return strings.HasPrefix(s.Text(), "open") })
}

// countUnknownName ends the check once there are too many.
func (d *draft) countUnknownName() {
	d.unknownNames++
	if d.unknownNames > maxUnknownNames {
		panic(errStop)
	}
}

// mayFollowFromDamage tells whether a syntax error may be the cause of another error.
func (d *draft) mayFollowFromDamage(code source.Code, at syntax.Span) bool {
	if code == source.UnknownName {
		name := at.Text()
		if d.brokenWords[name[strings.LastIndexAny(name, "/@")+1:]] {
			return true
		}
	}

	isAround := func(paragraph syntax.Span) bool { return paragraph.Start <= at.Start && at.Start <= paragraph.End }
	return slices.ContainsFunc(d.broken[at.File], isAround)
}
