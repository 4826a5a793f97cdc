package bind

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"cidcheck/alloy"
	"cidcheck/internal/source"
	"cidcheck/internal/table"
	"cidcheck/internal/table/xlsx"
)

// This file finds out which file or sheet is the table of which signature or field.

// file is one that may hold tables.
type file struct {
	path, stem string
	isTable    bool       // otherwise it is plain text, and may be a note that lies beside the tables
	book       *xlsx.Book // nil unless it is a workbook that can be read
}

func listFiles(dir string) (files []file, err error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, fileError(dir, "cannot read the folder of tables: %v", errors.Unwrap(err))
	}
	for _, entry := range entries {
		name := entry.Name()
		// "~$" starts the lock file of an open workbook.
		if entry.IsDir() || strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") {
			continue
		}

		extension := filepath.Ext(name)
		stem := strings.TrimSuffix(name, extension)
		f := file{path: filepath.Join(dir, name), stem: stem, isTable: table.IsTable(name)}
		if strings.HasPrefix(strings.ToLower(extension), ".xl") {
			f.book = openWorkbook(f.path)
		}
		if f.isTable || strings.EqualFold(extension, ".txt") {
			files = append(files, f)
		}
	}
	return files, nil
}

// openWorkbook leaves it to package table to say what is wrong with one that it cannot open.
func openWorkbook(path string) *xlsx.Book {
	data, err := source.ReadBytes(path)
	if err != nil {
		return nil
	}
	book, err := xlsx.Open(data)
	if err != nil {
		return nil
	}
	return book
}

// shows reports whether a sheet has a tab and anything on it.
func (f file) shows(sheet int) bool {
	if f.book.Hidden(sheet) {
		return false
	}
	content, err := f.book.Sheet(sheet)
	return err != nil || slices.ContainsFunc(content.Rows, func(r xlsx.Row) bool {
		return table.Name(strings.Join(r.Cells, "")) != ""
	})
}

func (f file) sheetPath(title string) string { return f.path + "#" + title }

// openFile opens the table that a file is named after, or else those that the sheets of a workbook are named after.
func (r *reader) openFile(f file) {
	if r.isPassedOver(f.stem) {
		return
	}
	named, fault := r.resolve(f.path, f.stem)
	switch {
	case fault != nil && !f.isTable:
	case fault != nil && f.book != nil && slices.ContainsFunc(f.book.Titles, r.namesTable):
		r.openSheets(f)
	case fault != nil:
		r.faults.Add(fault)
	case r.Complete && f.book != nil && len(f.book.Titles) > 1:
		r.openWholeWorkbook(f, named)
	default:
		r.open(named, f.path)
	}
}

// openWholeWorkbook accounts for every sheet of a workbook that is named after a table. To read only the sheet that has
// the right headers would lose one that goes on under others.
func (r *reader) openWholeWorkbook(f file, named candidate) {
	var shown []string
	for i, title := range f.book.Titles {
		if !r.isPassedOver(title) && f.shows(i) {
			shown = append(shown, title)
		}
	}
	if len(shown) == 1 {
		r.open(named, f.sheetPath(shown[0]))
	} else {
		r.openSheets(f)
	}
}

// openSheets opens the table that each sheet is named after. Sheets that are named after the same one are joined.
func (r *reader) openSheets(f file) {
	var tables []candidate
	paths := map[candidate][]string{}
	for i, title := range f.book.Titles {
		if r.isPassedOver(title) {
			continue
		}
		named, fault := r.resolve(f.sheetPath(title), title)
		if fault != nil {
			if f.shows(i) {
				r.faults.Add(fault)
			}
			continue
		}

		if paths[named] == nil {
			tables = append(tables, named)
		}
		paths[named] = append(paths[named], f.sheetPath(title))
	}

	for _, named := range tables {
		r.open(named, paths[named]...)
	}
}

func (r *reader) isPassedOver(name string) bool {
	return r.isAliases(name) || slices.Contains(r.aliases.of(name), notRead)
}

func (r *reader) namesTable(name string) bool {
	_, fault := r.resolve("", name)
	return fault == nil
}

// candidate is a signature or a field that a table may be named after.
type candidate struct {
	sig   *alloy.Sig
	field *alloy.Field
}

func (c candidate) name() string {
	if c.sig != nil {
		return c.sig.Name
	}
	return c.field.Name
}

func (c candidate) shortName() string {
	if c.sig != nil {
		return c.sig.Name
	}
	return c.field.Label
}

func (b *Binding) candidates() (all []candidate) {
	for i := range b.model.Sigs {
		if sig := &b.model.Sigs[i]; !sig.Internal {
			all = append(all, candidate{sig: sig})
		}
	}
	for i := range b.model.Fields {
		if field := &b.model.Fields[i]; !field.Internal {
			all = append(all, candidate{field: field})
		}
	}
	return all
}

// namedAfter finds what a name may stand for: by its exact spelling, and failing that by its letters and digits alone.
// A full name wins over a field's short one.
func (b *Binding) namedAfter(name string) []candidate {
	for _, reduce := range []func(string) string{table.Name, table.Key} {
		for _, spell := range []func(candidate) string{candidate.name, candidate.shortName} {
			differs := func(c candidate) bool { return reduce(spell(c)) != reduce(name) }
			if found := slices.DeleteFunc(b.candidates(), differs); len(found) > 0 {
				return found
			}
		}
	}
	return nil
}

// resolve finds the one signature or field that a file or a sheet is named after, itself or through an alias.
func (r *reader) resolve(path, name string) (candidate, *source.Diagnostic) {
	found := r.namedAfter(name)
	if found == nil {
		for _, meant := range r.aliases.of(name) {
			found = append(found, r.namedAfter(meant)...)
		}
	}
	if len(found) == 1 {
		return found[0], nil
	}
	if len(found) > 1 {
		fault := fileError(path, "%q could be %s or %s", name, found[0].name(), found[1].name())
		return candidate{}, fault.WithHint("name the table after one of them in full")
	}

	var names []string
	for _, c := range r.candidates() {
		names = append(names, c.name(), c.shortName())
	}
	const advice = "name each table, or each sheet of a workbook, after a signature or a field, as in Role.permits.csv"
	hint := cmp.Or(source.DidYouMean(name, names), advice)
	hint += fmt.Sprintf("\nor let the table %s say which one it means, or that it means %s", aliasesName, notRead)
	return candidate{}, fileError(path, "the model has no signature or field named %q", name).WithHint(hint)
}
