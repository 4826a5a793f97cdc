package bind

import (
	"strings"

	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
)

// shownTag stands above a field whose values the reader of a report needs, such as the limits that a bank sets itself.
const shownTag = "@shown"

// Basis says what the answers rest on: the size of each table, and the values of the fields that the model shows.
// From it a reader can tell a rule that was met by thousands of rows from one that was met by none.
func (b *Binding) Basis() (basis []report.Setting) {
	for _, t := range b.tables {
		basis = append(basis, report.Setting{Name: t.candidate.name(), Value: source.Count(len(t.rows), "row")})
	}
	for i := range b.model.Fields {
		field := &b.model.Fields[i]
		if !hasTag(field.Doc, shownTag) {
			continue
		}
		for _, tuple := range b.Data.Fields[field.Name] {
			name := tuple[0] + " " + field.Label
			basis = append(basis, report.Setting{Name: name, Value: strings.Join(tuple[1:], " ")})
		}
	}
	return basis
}
