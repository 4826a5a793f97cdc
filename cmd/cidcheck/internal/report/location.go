package report

import (
	"strconv"

	"cidcheck/internal/source"
	"cidcheck/relational"
)

// Location is a place in an input. Line and Column count from 1, and are 0 where unknown.
type Location struct {
	File   string `json:"file"`
	Line   int    `json:"line,omitempty"`
	Column int    `json:"column,omitempty"`
}

// At converts a place.
func At(p source.Place) Location { return Location(p) }

// AtOrigin gives the place where a formula is written.
func AtOrigin(o *relational.Origin) Location {
	return Location{File: o.File, Line: o.Line, Column: o.Column}
}

// String gives "file:line", or as much of it as is known.
func (l Location) String() string {
	if l.Line == 0 {
		return l.File
	}
	return l.File + ":" + strconv.Itoa(l.Line)
}
