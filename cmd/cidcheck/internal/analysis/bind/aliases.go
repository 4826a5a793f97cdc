package bind

import (
	"slices"
	"strings"

	"cidcheck/internal/source"
	"cidcheck/internal/table"
)

// aliasesName is that of the table in which the user says what their own words stand for.
const aliasesName = "Aliases"

// What an alias may mean, beside a name.
const (
	emptyCell = "(empty)"
	notRead   = "(not read)" // for a file or a sheet
)

// aliases gives the meanings of the user's words, by their folded spelling. A word may have several, since the name of
// a sheet, a header and a cell each take the meaning that fits there.
type aliases map[string][]string

func (a aliases) of(word string) []string { return a[fold(word)] }

// headers adds to the names of a column the words that mean one of them.
func (a aliases) headers(names ...string) []string {
	var words []string
	for word, meanings := range a {
		if slices.ContainsFunc(meanings, func(meant string) bool { return hasKey(names, meant) }) {
			words = append(words, word)
		}
	}
	slices.Sort(words)
	return slices.Concat(names, words)
}

func hasKey(names []string, name string) bool {
	return slices.ContainsFunc(names, func(other string) bool { return table.Key(other) == table.Key(name) })
}

// fold makes equal the names that differ only in case or in the spaces between their words.
func fold(name string) string { return strings.ToLower(strings.Join(strings.Fields(name), " ")) }

// isAliases reports whether a file or a sheet of this name holds aliases. The model's own names come first.
func (b *Binding) isAliases(name string) bool {
	return table.Key(name) == table.Key(aliasesName) && b.namedAfter(name) == nil
}

// readAliases looks only into the workbooks of which every sheet counts. In one that is named after a table, a sheet
// of that name may be about something else.
func (r *reader) readAliases(files []file) {
	for _, f := range files {
		if f.isTable && r.isAliases(f.stem) {
			r.addAliases(f.path)
		} else if f.book != nil && (r.Complete || r.namedAfter(f.stem) == nil) {
			if at := slices.IndexFunc(f.book.Titles, r.isAliases); at >= 0 {
				r.addAliases(f.sheetPath(f.book.Titles[at]))
			}
		}
	}
}

func (r *reader) addAliases(path string) {
	p := r.readPart(path, []table.Column{{Names: []string{"word"}}, {Names: []string{"means"}}})
	if p == nil {
		return
	}
	for _, cells := range p.Rows {
		word, meant := fold(cells.Cells[0]), cells.Cells[1]
		if at := slices.Index(cells.Cells, ""); at >= 0 {
			r.refuse(row{cells, p}, at, "this alias has an empty cell").WithCode(source.Missing).
				WithHint("where a word stands for an empty cell, write that it means " + emptyCell)
		} else if !slices.Contains(r.aliases[word], meant) {
			r.aliases[word] = append(r.aliases[word], meant)
		}
	}
}
