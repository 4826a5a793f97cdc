package bind

import (
	"errors"
	"slices"
	"strings"

	"cidcheck/alloy"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
	"cidcheck/internal/table"
)

var unusedColumn = source.NewCode("unused-column", "a column is not read, and its header resembles one that would be")

// modelTable is the table of a signature or a field: a file, or some sheets of one workbook, one below the other.
//
// Invariant: it has a part, and all its parts have the same columns.
type modelTable struct {
	candidate
	beside []candidate // for a signature, the field or subset that each column after the first may give
	parts  []*part
	rows   []row
}

// part is a file, or one sheet of a workbook.
type part struct {
	*table.Table
	name string // such as "bank.xlsx#User"
}

// row is a row of a part.
type row struct {
	table.Row
	part *part
}

func (r row) errorf(column int, format string, args ...any) *source.Diagnostic {
	return r.part.Errorf(r.Line, column, format, args...)
}

func (p *part) header() row { return row{table.Row{Line: p.Others.Line}, p} }

func (t *modelTable) header() row         { return t.parts[0].header() }
func (t *modelTable) name() string        { return t.parts[0].name }
func (t *modelTable) has(column int) bool { return t.parts[0].Has(column) }

// open reads the parts of a table, without a look at what their cells say.
func (r *reader) open(named candidate, paths ...string) {
	t := &modelTable{candidate: named}
	var headers [][]string
	if named.sig != nil {
		t.beside = r.besideSig(named.sig)
		headers = sigHeaders(named.sig, t.beside)
	} else {
		headers = fieldHeaders(named.field)
	}

	columns := make([]table.Column, len(headers))
	for i := range headers {
		headers[i] = r.aliases.headers(headers[i]...)
		columns[i] = table.Column{Names: headers[i], Optional: named.sig != nil && i > 0}
		columns[i].Advice = "to keep a header of your own, let the table " + aliasesName + " say what it means"
	}
	if named.sig != nil {
		columns[0].Names = slices.Concat(headers[0], otherHeaders(named.sig))
	}

	for _, path := range paths {
		if p := r.readPart(path, columns); p != nil {
			r.checkUnreadColumns(p, headers)
			r.join(t, p, headers)
		}
	}
	if t.parts != nil {
		r.tables = append(r.tables, t)
	}
}

// besideSig lists what may stand beside a column of atoms: their binary fields, and a yes or no for each subset.
func (b *Binding) besideSig(sig *alloy.Sig) (beside []candidate) {
	for i, field := range b.model.Fields {
		if field.Sig == sig.Name && len(field.Columns) == 2 && !field.Defined {
			beside = append(beside, candidate{field: &b.model.Fields[i]})
		}
	}
	for i, subset := range b.model.Sigs {
		if subset.Subset && slices.Equal(subset.Parents, []string{sig.Name}) {
			beside = append(beside, candidate{sig: &b.model.Sigs[i]})
		}
	}
	return beside
}

func sigHeaders(sig *alloy.Sig, beside []candidate) [][]string {
	headers := [][]string{{source.Unqualified(sig.Name)}}
	for _, c := range beside {
		headers = append(headers, []string{source.Unqualified(c.shortName())})
	}
	return headers
}

// otherHeaders may head a column of atoms, but may also stand beside it with another meaning.
func otherHeaders(sig *alloy.Sig) []string {
	headers := []string{"name", "id"}
	for _, parent := range sig.Parents {
		headers = append(headers, source.Unqualified(parent))
	}
	return headers
}

// fieldHeaders heads each column by its signatures, and the last one also by the field.
func fieldHeaders(field *alloy.Field) [][]string {
	headers := make([][]string, len(field.Columns))
	headers[0] = []string{source.Unqualified(field.Sig)}
	headers[len(headers)-1] = []string{field.Label}
	for i, sigs := range field.Columns {
		for _, sig := range sigs {
			headers[i] = append(headers[i], source.Unqualified(sig))
		}
	}
	return headers
}

// readPart gives nil after a fault.
func (r *reader) readPart(path string, columns []table.Column) *part {
	t, err := table.Read(path, columns...)
	if err != nil {
		fault, isPlaced := errors.AsType[*source.Diagnostic](err)
		if !isPlaced {
			fault = fileError(path, "%v", err)
		}
		r.faults.Add(fault)
		return nil
	}

	if input := (report.Input{File: t.File, SHA256: t.SHA256}); !slices.Contains(r.Inputs, input) {
		r.Inputs = append(r.Inputs, input)
	}
	return &part{t, path}
}

func (r *reader) join(t *modelTable, p *part, headers [][]string) {
	t.parts = append(t.parts, p)
	for column := range headers {
		if p.Has(column) != t.has(column) {
			const format = "only one of %s and this sheet has a column %q"
			r.refuse(p.header(), column, format, t.name(), headers[column][0]).WithCode(source.Missing)
		}
	}

	t.rows = slices.Grow(t.rows, len(p.Rows))
	for _, cells := range p.Rows {
		t.rows = append(t.rows, row{cells, p})
	}
}

// checkUnreadColumns looks for a column that was probably meant to be read. Where nothing may be missing, it refuses a
// second one of a kind, such as "country 2".
func (r *reader) checkUnreadColumns(p *part, headers [][]string) {
	all := slices.Concat(headers...)
	for _, other := range p.Unread {
		unnumbered := strings.TrimRight(table.Key(other.Header), "0123456789")
		if r.Complete && len(other.Samples) > 0 && unnumbered != "" && hasKey(all, unnumbered) {
			fault := p.UnreadErrorf(other, "the column %q is a second one of its kind, and is not read", other.Header)
			fault.Hint = "give each of its values a row of its own, or rename it if it is not meant to be read"
			r.faults.Add(fault.WithCode(source.Duplicate))
		} else if hint := source.DidYouMean(other.Header, slices.Concat(headers[1:]...)); hint != "" {
			warning := p.UnreadErrorf(other, "the column %q is not used", other.Header)
			r.Warnings = append(r.Warnings, warning.AsWarning(unusedColumn).WithHint(hint))
		}
	}
}
