package sap

import (
	"strings"

	"cidcheck/internal/source"
	"cidcheck/internal/table"
	"cidcheck/models/governance/internal/imports/internal/intake"
)

// names has one copy of each text, so that a million links do not keep a million rows in memory.
type names struct {
	texts, identifiers map[string]string
	byLook             map[string]string // the first identifier that looks so
}

func newNames() names { return names{map[string]string{}, map[string]string{}, map[string]string{}} }

func (n names) intern(text string) string {
	if known, ok := n.texts[text]; ok {
		return known
	}
	own := strings.Clone(text)
	n.texts[own] = own
	return own
}

// identifier interns the name of a user, role, object or field. SAP writes these in one way, so a second spelling comes
// from editing the files, and would split one person's access in two.
func (r *reader) identifier(name string, at source.Place) string {
	if known, ok := r.identifiers[name]; ok {
		return known
	}
	own := strings.Clone(name)
	r.identifiers[own] = own

	look := table.Look(own)
	if other, seen := r.byLook[look]; seen {
		r.Warn(at, intake.SplitName, "%q and %q are read as two names", other, own).
			WithHint("spell them alike, if they are one")
	} else {
		r.byLook[look] = own
	}
	return own
}
