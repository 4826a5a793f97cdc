package load

import (
	"fmt"
	"slices"
	"strings"

	"cidcheck/internal/source"
	"cidcheck/internal/table"
	"cidcheck/models/governance/internal/org"
)

// A new filter takes offenders out of a report just as a real repair does. This file spells out how the policy reads
// its exports, so that a baseline and a comparison can tell the two apart. Baselines store these words.
//
// The name of a file may change with every export, so the policy's own scope knows files by their kind and number.
// Only the scope of a single file goes by its name.

// scope is an org.Scope that is being written.
type scope org.Scope

func (d *draft) noteScope(imports []importEntry, tables []*tableEntry) {
	all := (*scope)(&d.policy.Scope)
	filesOf := map[string][]string{} // by kind
	own := map[string]*scope{}       // by file
	add := func(kind, file string) (position int) {
		filesOf[kind] = append(filesOf[kind], file)
		if own[file] == nil {
			own[file] = &scope{}
		}
		return len(filesOf[kind])
	}

	for _, entry := range imports {
		all.reads("an import in the format %s", entry.format.Name)
		all.noteImport(entry, entry.format.Name)
		for _, file := range slices.Concat(entry.options.Get("path").List(), entry.options.Get("also").List()) {
			add("exports in the format "+entry.format.Name, file.Text())
			own[file.Text()].noteImport(entry, file.Text())
		}
	}
	for _, e := range tables {
		kind, file := e.kind.key, e.file.Text()
		if kind == "functions" || kind == "separate" || kind == "waivers" {
			continue // What these say shows in the rules' own questions.
		}
		// The policy's own file can take the place of any other table.
		if kind == "accounts" || kind == "user_permissions" || kind == "deputies" {
			all.reads("a table %s", kind)
		}
		all.noteFilter(e, nthTable(kind, add("tables of "+kind, file)))
		all.noteLayout(e, kind)
		own[file].noteFilter(e, file)
		own[file].noteLayout(e, file)
	}

	all.noteFiles(filesOf, own)
	all.noteIdentity(d.people.identity)
	all.Reads, all.Omits, all.Columns = numberRepeats(all.Reads), numberRepeats(all.Omits), numberRepeats(all.Columns)
}

// nthTable names a table by its position among those of its kind, so that a filter which moves to another shows.
func nthTable(kind string, position int) string {
	if position == 1 {
		return kind
	}
	return fmt.Sprintf("table %d of %s", position, kind)
}

// noteFiles notes the kinds that have several files. Their number shows when one system is no longer read.
func (s *scope) noteFiles(filesOf map[string][]string, own map[string]*scope) {
	s.Files = map[string]org.Scope{}
	for kind, files := range filesOf {
		if len(files) == 1 {
			continue
		}
		for n := 2; n <= len(files); n++ {
			s.reads("at least %d %s", n, kind)
		}
		slices.Sort(files)
		files = slices.Compact(files)
		for n := 2; n <= len(files); n++ {
			s.reads("at least %d different %s", n, kind)
		}
		for _, file := range files {
			s.Files[file] = org.Scope(*own[file])
		}
	}
}

func (s *scope) noteIdentity(id identity) {
	for key, set := range map[string]bool{
		"ignore_case": id.ignoreCase, "strip_domain": id.stripDomain, "strip_zeros": id.stripZeros,
	} {
		if set {
			s.reads("one identity by %s", key)
		}
	}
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
	all := (*scope)(&d.policy.Scope)
	all.omits("a comment that accepts the doubt %s #%d", code, len(d.heeded[code]))
	slices.Sort(all.Omits)
}

func (s *scope) reads(format string, args ...any) {
	s.Reads = append(s.Reads, fmt.Sprintf(format, args...))
}

func (s *scope) omits(format string, args ...any) {
	s.Omits = append(s.Omits, fmt.Sprintf(format, args...))
}

func (s *scope) noteImport(entry importEntry, name string) {
	for _, key := range entry.format.Keys {
		if key == "also" {
			continue // It names further files.
		}
		for _, value := range entry.options.Get(key).List() {
			s.omits("reading %s with %s: %s", name, key, value.Text())
		}
	}
}

func (s *scope) noteFilter(e *tableEntry, name string) {
	header := func(column int) string { return strings.ToLower(e.wanted[column].Names[0]) }
	for _, c := range e.filter.where {
		s.omits("leaving out rows of %s whose %s is not among %q", name, header(c.column), c.values)
	}
	for _, c := range e.filter.unless {
		for _, value := range c.values {
			s.omits("leaving out rows of %s whose %s is %q", name, header(c.column), value)
		}
	}
	s.noteOptions(e, name, "valid_from", "valid_to", "date_order", "ignore")
}

func (s *scope) noteOptions(e *tableEntry, name string, keys ...string) {
	for _, key := range keys {
		for _, value := range lowerCaseList(e.options.Get(key)) {
			s.omits("reading %s with %s: %s", name, key, value)
		}
	}
}

func (s *scope) noteLayout(e *tableEntry, name string) {
	s.noteOptions(e, name, "blanks", "fields", "nested")
	for _, side := range e.sides {
		for n := 2; n <= len(side.columns); n++ {
			s.reads("at least %d columns for the %s in %s", n, side.key, name)
		}
		if side.split != "" {
			s.reads("the split of the %s in %s", side.key, name)
		}
	}
	for _, flag := range e.flags {
		s.reads("the flag %s of %s", flag.name, name)
	}
	if e.upTo >= 0 {
		s.reads("the ranges of %s", name)
	}
	s.noteColumns(e, name)
}

func (s *scope) noteColumns(e *tableEntry, name string) {
	note := func(format string, args ...any) {
		s.Columns = append(s.Columns, fmt.Sprintf(format, args...)+" in "+name)
	}
	header := func(column int) string { return table.Key(e.wanted[column].Names[0]) }
	for _, side := range e.sides {
		for _, column := range side.columns {
			note("the column %q for the %s", header(column), side.key)
		}
		if side.split != "" {
			note("the separator %q for the %s", side.split, side.key)
		}
	}
	if e.upTo >= 0 {
		note("the column %q for the ranges", header(e.upTo))
	}

	// Without any other mark, its cells are refused.
	for _, mark := range e.marks.yes {
		if slices.Contains(e.marks.no, mark) {
			note("the mark %q", mark)
		}
	}
}
