package load

import (
	"fmt"
	"slices"
	"strings"

	"cidcheck/internal/source"
	"cidcheck/internal/yamlfile"
)

// A new filter takes offenders out of a report just as a real repair does. This file spells out how the policy reads
// its exports, so that a baseline and a comparison can tell the two apart. It leaves out the names of files, which may
// change with every export.

func (d *draft) noteScope(imports []importEntry, tables []*tableEntry) {
	// Files have no names here, so it is their number that shows when one system of several is no longer read.
	seen := map[string]int{}
	count := func(what string) {
		seen[what]++
		if seen[what] > 1 {
			d.reads("at least %d %s", seen[what], what)
		}
	}

	for _, entry := range imports {
		d.reads("an import in the format %s", entry.format.Name)
		for range 1 + len(entry.options.Get("also").List()) {
			count("exports in the format " + entry.format.Name)
		}
		for _, key := range entry.format.Keys {
			d.noteImportOption(entry.format.Name, key, entry.options.Get(key))
		}
	}
	for _, e := range tables {
		// What these say shows in the rules' own questions.
		if !slices.Contains([]string{"functions", "separate", "waivers"}, e.kind.key) {
			count("tables of " + e.kind.key)
			d.noteFilter(e, seen["tables of "+e.kind.key])
			d.noteLayout(e)
		}
	}

	id := d.people.identity
	for key, set := range map[string]bool{
		"ignore_case": id.ignoreCase, "strip_domain": id.stripDomain, "strip_zeros": id.stripZeros,
	} {
		if set {
			d.reads("one identity by %s", key)
		}
	}

	scope := &d.policy.Scope
	scope.Reads = numberRepeats(scope.Reads)
	scope.Omits = numberRepeats(scope.Omits)
}

// numberRepeats sorts the statements and keeps equal ones apart, so that an option which spreads to another table shows.
func numberRepeats(statements []string) (numbered []string) {
	seen := map[string]int{}
	for _, statement := range statements {
		seen[statement]++
		if seen[statement] > 1 {
			statement = fmt.Sprintf("%s, in %d places", statement, seen[statement])
		}
		numbered = append(numbered, statement)
	}
	slices.Sort(numbered)
	return numbered
}

// noteAccepted notes a comment that accepts a doubt. Like a waiver, it can take something out of a report.
func (d *draft) noteAccepted(code source.Code, line int) {
	if slices.Contains(d.heeded[code], line) {
		return
	}
	d.heeded[code] = append(d.heeded[code], line)
	d.omits("a comment that accepts the doubt %s #%d", code, len(d.heeded[code]))
	slices.Sort(d.policy.Scope.Omits)
}

func (d *draft) reads(format string, args ...any) {
	d.policy.Scope.Reads = append(d.policy.Scope.Reads, fmt.Sprintf(format, args...))
}

func (d *draft) omits(format string, args ...any) {
	d.policy.Scope.Omits = append(d.policy.Scope.Omits, fmt.Sprintf(format, args...))
}

func (d *draft) noteImportOption(format, key string, values *yamlfile.Node) {
	if key == "also" {
		return // it names further files
	}
	for _, value := range values.List() {
		d.omits("reading %s with %s: %s", format, key, value.Text())
	}
}

// noteFilter knows a table by its position among those of its kind, so that a filter which moves to another shows.
func (d *draft) noteFilter(e *tableEntry, position int) {
	kind := e.kind.key
	if position > 1 {
		kind = fmt.Sprintf("table %d of %s", position, kind)
	}
	header := func(column int) string { return strings.ToLower(e.wanted[column].Names[0]) }
	for _, c := range e.filter.where {
		d.omits("leaving out rows of %s whose %s is not among %q", kind, header(c.column), c.values)
	}
	for _, c := range e.filter.unless {
		for _, value := range c.values {
			d.omits("leaving out rows of %s whose %s is %q", kind, header(c.column), value)
		}
	}
	for _, key := range []string{"valid_from", "valid_to", "date_order", "ignore"} {
		for _, value := range lowerCaseList(e.options.Get(key)) {
			d.omits("reading %s with %s: %s", kind, key, value)
		}
	}
}

func (d *draft) noteLayout(e *tableEntry) {
	kind := e.kind.key
	for _, key := range []string{"blanks", "fields", "nested"} {
		for _, value := range lowerCaseList(e.options.Get(key)) {
			d.omits("reading %s with %s: %s", kind, key, value)
		}
	}
	for _, s := range e.sides {
		for n := 2; n <= len(s.columns); n++ {
			d.reads("at least %d columns for the %s in %s", n, s.key, kind)
		}
		if s.split != "" {
			d.reads("the split of the %s in %s", s.key, kind)
		}
	}
	for _, flag := range e.flags {
		d.reads("the flag %s of %s", flag.name, kind)
	}
	if e.upTo >= 0 {
		d.reads("the ranges of %s", kind)
	}
	// The policy's own file can take the place of any other table.
	if kind == "accounts" || kind == "user_permissions" || kind == "deputies" {
		d.reads("a table %s", kind)
	}
}
