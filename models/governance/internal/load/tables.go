package load

import (
	"errors"
	"os"
	"path/filepath"
	"strings"

	"cidcheck/internal/source"
	"cidcheck/internal/table"
	"cidcheck/internal/yamlfile"
	"cidcheck/models/governance/internal/org"
)

// tablePath is the files that the policy gives for one table.
type tablePath []*yamlfile.Node

func pathOf(node *yamlfile.Node) tablePath {
	if node != nil && len(node.List()) == 0 {
		_ = node.Errorf("expected the name of a file here")
	}
	for _, file := range node.List() {
		text(file)
	}
	return node.List()
}

// column accepts a header by any of these words, alone or followed by "id" or "name".
func column(words ...string) table.Column {
	var c table.Column
	for _, word := range words {
		c.Names = append(c.Names, word, word+"s", word+" id", word+" name")
	}
	return c
}

// side is one column of a table of links.
type side struct {
	column table.Column
	names  names
	use    use
}

func (d *draft) readTables(userRoles, rolePermissions, hierarchy tablePath) {
	d.readLinks(userRoles, &d.assigned, side{column("user"), d.users, defined}, side{column("role"), d.roles, listed})
	d.readLinks(rolePermissions, &d.permits, side{column("role"), d.roles, defined}, side{column("permission"), d.items, listed})
	d.readLinks(hierarchy, &d.inherits,
		side{column("senior", "senior role"), d.roles, defined}, side{column("junior", "junior role"), d.roles, listed})
}

// readLinks takes a row with an empty second cell to name something that has no links.
func (d *draft) readLinks(files tablePath, links *[]link, from, to side) {
	for _, file := range files {
		t := d.readTable(file, from.column, to.column)
		if t == nil {
			continue
		}
		before := len(*links)
		for _, row := range t.Rows {
			if row.Cells[0] == "" {
				d.fault(mention{t, row.Line, 0}, "fill in every row: an empty cell is not taken from the row above",
					"this row has no %s", from.column.Names[0])
				continue
			}
			first := from.names.note(row.Cells[0], from.use, mention{t, row.Line, 0})
			if second := (mention{t, row.Line, 1}); row.Cells[1] != "" {
				*links = append(*links, link{first, to.names.note(row.Cells[1], to.use, second), second})
			}
		}
		// A failed export must not pass for a clean organisation. Only the hierarchy can well be empty.
		if len(*links) == before && links != &d.inherits && len(d.faults) == 0 {
			d.fault(at(file), "export it again, or take it out of the policy",
				"no row of %s has both a %s and a %s", t.File, from.column.Names[0], to.column.Names[0])
		}
		t.Rows = nil
	}
}

func (d *draft) readTable(file *yamlfile.Node, columns ...table.Column) *table.Table {
	path := filepath.FromSlash(strings.ReplaceAll(file.Text(), `\`, "/"))
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(d.file.Name), path)
	}
	t, err := table.Read(path, columns...)
	if err == nil {
		d.policy.Inputs = append(d.policy.Inputs, org.Input{File: t.File, SHA256: t.SHA256})
		return t
	}
	fault, ok := errors.AsType[*source.Diagnostic](err)
	if !ok {
		d.fault(at(file), "", "%v", err)
	} else if _, err := os.Stat(fault.File); errors.Is(err, os.ErrNotExist) {
		d.fault(at(file), source.DidYouMean(filepath.Base(fault.File), neighbours(fault.File)), "there is no file %s", fault.File)
	} else {
		d.faults = append(d.faults, fault)
	}
	return nil
}

func neighbours(path string) (files []string) {
	entries, _ := os.ReadDir(filepath.Dir(path)) // without them there is only no suggestion
	for _, entry := range entries {
		files = append(files, entry.Name())
	}
	return files
}
