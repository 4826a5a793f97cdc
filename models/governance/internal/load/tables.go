package load

import (
	"errors"
	"os"
	"path/filepath"

	"cidcheck/internal/source"
	"cidcheck/internal/table"
	"cidcheck/internal/yamlfile"
	"cidcheck/models/governance/internal/org"
)

// tableKind is one key under tables.
type tableKind struct {
	key     string
	columns []string // those that it needs, each by its key in the policy
	options []string // its further keys, beside file and the filters
	read    func(*draft, *tableEntry)
}

// tableKinds lists the tables in the order in which they are read.
func tableKinds() []tableKind {
	return []tableKind{
		{"user_roles", []string{"user", "role"}, append(linkOptions(), "nested"), (*draft).readUserRoles},
		{"role_permissions", []string{"role", "permission"}, grantOptions(), (*draft).readRolePermissions},
		{"role_hierarchy", []string{"senior", "junior"}, linkOptions(), (*draft).readHierarchy},
		{"user_permissions", []string{"user", "permission"}, grantOptions(), (*draft).readUserPermissions},
		{"users", []string{"user"}, nil, (*draft).readUsers},
		{"accounts", []string{"account", "user"}, linkOptions(), (*draft).readAccounts},
		{"functions", []string{"function", "permission"}, wantedOptions(), (*draft).readFunctions},
		{"separate", []string{"name"}, append(ruleColumns(), "duties", "split"), (*draft).readRuleTable},
		{"waivers", waiverKeys(), nil, (*draft).readWaiverTable},
		{"deputies", []string{"user", "deputy"}, linkOptions(), (*draft).readDeputyTable},
	}
}

func linkOptions() []string {
	return []string{"split", "fill_down", "layout", "rows", "marks", "blanks"}
}

func wantedOptions() []string { return append(linkOptions(), "fields", "flags") }

func grantOptions() []string { return append(wantedOptions(), "up_to") }

// tablesOf reads what the policy says of its tables.
func tablesOf(node *yamlfile.Node) (entries []*tableEntry) {
	kinds := tableKinds()
	var keys []string
	for _, kind := range kinds {
		keys = append(keys, kind.key)
	}

	fields := node.Fields(keys...)
	for _, kind := range kinds {
		files := oneOrMore(fields.Get(kind.key))
		if len(files) == 0 {
			_ = fields.Get(kind.key).Errorf("expected the name of a file here")
		}
		for _, file := range files {
			entries = append(entries, newTableEntry(kind, file))
		}
	}
	return entries
}

// reading is a table that has been read.
type reading struct {
	*tableEntry
	*table.Table
	input *input
}

// cell is the place of a cell.
func (r *reading) cell(row table.Row, column int) mention { return mention{r.input, row.Line, column} }

// readTable reads the columns that an entry wants. It returns nil after an error.
func (d *draft) readTable(e *tableEntry) *reading {
	var t *table.Table
	var err error
	if e.matrix {
		t, err = table.ReadCrossTab(e.file.Path(), e.ignored, e.wanted...)
	} else {
		t, err = table.Read(e.file.Path(), e.wanted...)
	}
	if err != nil {
		d.refuseFile(e.file, err)
		return nil
	}

	d.policy.Inputs = append(d.policy.Inputs, org.Input{File: t.File, SHA256: t.SHA256})
	r := &reading{e, t, &input{file: t.File, table: t, entry: at(e.file)}}
	d.readings = append(d.readings, r)
	return r
}

// refuseFile records why the file that a node names cannot be read.
func (d *draft) refuseFile(file *yamlfile.Node, err error) {
	causes, several := errors.AsType[source.Diagnostics](err)
	if cause, ok := errors.AsType[*source.Diagnostic](err); ok && !several {
		causes = source.Diagnostics{cause}
	}
	if len(causes) == 0 {
		d.refuse(at(file), source.Unreadable, "", "%v", err)
	}

	for _, cause := range causes {
		if _, err := os.Stat(cause.File); errors.Is(err, os.ErrNotExist) && cause.File != d.file.Name {
			d.refuseMissingFile(file, cause.File)
		} else {
			d.messages.Add(cause)
		}
	}
}

func (d *draft) refuseMissingFile(file *yamlfile.Node, path string) {
	var neighbours []string
	entries, _ := os.ReadDir(filepath.Dir(path)) // without them there is only no suggestion
	for _, entry := range entries {
		neighbours = append(neighbours, entry.Name())
	}
	hint := source.DidYouMean(filepath.Base(path), neighbours)
	d.refuse(at(file), source.Unreadable, hint, "there is no file %s", path)
}
