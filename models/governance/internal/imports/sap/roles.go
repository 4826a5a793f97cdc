package sap

import (
	"strings"

	"cidcheck/internal/source"
	"cidcheck/internal/table"
	"cidcheck/models/governance/internal/export"
	"cidcheck/models/governance/internal/grant"
	"cidcheck/models/governance/internal/imports/internal/intake"
)

// authorisation is the rows of AGR_1251 that have one role, object and AUTH. It becomes one grant.
type authorisation struct {
	authorisationKey
	fields []grant.Field // one for each row
	place  source.Place  // of its first row that is not deleted
}

type authorisationKey struct{ role, object, name string }

// levels is AGR_1252: for each organisational level, such as $BUKRS, the values that each role gives it.
type levels map[string]map[string][]grant.Value

func (r *reader) readLevels() levels {
	t := r.read(Levels, required("AGR_NAME"), required("VARBL"), required("LOW"), optional("HIGH"))
	if t == nil {
		return nil
	}
	r.doubtWithoutHigh(t, 3)

	all := levels{}
	for row := range r.rows(t, "AGR_NAME", "VARBL") {
		role, level := r.identifier(row.cells[0], row.place), row.cells[1]
		low, high := row.cells[2], row.cells[3]
		if all[level] == nil {
			all[level] = map[string][]grant.Value{}
		}
		all[level][role] = append(all[level][role], r.valuesOf(low, high, row.place)...)
	}
	return all
}

func (r *reader) readAuthorisations() {
	levels := r.readLevels()
	t := r.read(Authorisations, required("AGR_NAME"), required("OBJECT"), required("AUTH"), required("FIELD"),
		required("LOW"), optional("HIGH"), optional("DELETED"))
	if t == nil {
		return
	}
	r.doubtWithoutHigh(t, 5)

	var all []*authorisation
	var unknownLevels intake.Tally
	byKey := map[authorisationKey]*authorisation{}
	for row := range r.rows(t, "AGR_NAME", "OBJECT") {
		role, object := r.identifier(row.cells[0], row.place), r.identifier(row.cells[1], row.place)
		key := authorisationKey{role, object, row.cells[2]}
		a := byKey[key]
		if a == nil {
			a = &authorisation{authorisationKey: key}
			byKey[key] = a
			all = append(all, a)
			r.define(key, row.place)
		}

		field := grant.Field{Name: r.identifier(row.cells[3], row.place)}
		if r.isDeleted(row.cells[6], row.place) {
			r.LeaveOut(export.Deleted)
		} else {
			field.Values = r.valuesOfRow(row, levels, &unknownLevels)
			if a.place.Line == 0 {
				a.place = row.place
			}
		}
		if field.Name != "" {
			a.fields = append(a.fields, field)
		}
	}

	for _, a := range all {
		if a.place.Line > 0 {
			object := grant.Field{Name: objectField, Values: []grant.Value{grant.Literal(a.object)}}
			r.Grant(a.role, a.place, append(a.fields, object)...)
		}
	}
	r.warnOfLevels(&unknownLevels)
	if len(all) == 0 {
		r.refuseEmpty(Authorisations)
	}
}

// define notes that a role has an authorisation. SAP names that after the role's profile, with two digits added.
func (r *reader) define(key authorisationKey, at source.Place) {
	if !r.defined[key.role] {
		r.defined[key.role] = true
		r.Role(key.role, at)
	}
	if len(key.name) == profileStemLength+len("00") {
		r.noteGenerator(key.name, key.role)
	}
}

func (r *reader) isDeleted(flag string, at source.Place) bool {
	deleted := strings.EqualFold(flag, "X")
	if !deleted && flag != "" {
		r.Refuse(at, source.BadValue, "DELETED is %.20q, and SAP writes only X or nothing there", flag)
	}
	return deleted
}

// valuesOfRow gives what a row of AGR_1251 adds to its field.
func (r *reader) valuesOfRow(row row, levels levels, unknownLevels *intake.Tally) []grant.Value {
	role, field, low, high := row.cells[0], row.cells[3], row.cells[4], row.cells[5]
	switch {
	case levels[low] != nil:
		values, hasRow := levels[low][role]
		if !hasRow {
			unknownLevels.Add(low+" of "+role, row.place)
		}
		return values
	case levels == nil && strings.HasPrefix(low, "$"):
		unknownLevels.Add(low, row.place)
		return []grant.Value{grant.Any}
	case low == "$"+field: // other values may well start with $, as the package $TMP does
		unknownLevels.Add(low, row.place)
	case field == "ACTVT" && (isDigit(low) || isDigit(high)) && !r.Failed():
		r.Refuse(row.place, source.BadValue, "this activity has one digit, so a spreadsheet has dropped leading zeros").
			WithHint("download the table again, and do not save it from a spreadsheet unless its columns are text")
	}
	return r.valuesOf(low, high, row.place)
}

func isDigit(text string) bool { return len(text) == 1 && text[0] >= '0' && text[0] <= '9' }

// valuesOf reads LOW and HIGH. SAP reads a value only up to its first star, and a starred end of a range takes in all
// that begins so.
func (r *reader) valuesOf(low, high string, at source.Place) (values []grant.Value) {
	from, _, lowIsStarred := strings.Cut(r.intern(low), "*")
	to, _, highIsStarred := strings.Cut(r.intern(high), "*")
	if lowIsStarred {
		values = append(values, grant.Pattern(from+"*"))
	}

	switch {
	case high == "" && (low == "" || lowIsStarred):
		return values
	case high == "":
		return append(values, grant.Literal(from))
	case highIsStarred:
		return append(values, grant.RangeThroughPrefix(from, to))
	case from > to:
		r.Warn(at, intake.UnreadAccess, "the range from %q to %q runs backwards, and holds nothing", low, high).
			WithHint("if a spreadsheet has dropped leading zeros, download the table again")
		return values
	}
	return append(values, grant.Range(from, to))
}

func (r *reader) doubtWithoutHigh(t *table.Table, column int) {
	if !t.Has(column) {
		const message = "no column is headed HIGH, so a range holds only its first value"
		r.Warn(intake.Start(t.File), intake.PartialExport, message).
			WithHint("download the table with all its columns")
	}
}

func (r *reader) warnOfLevels(unknown *intake.Tally) {
	switch {
	case unknown.Len() == 0:
	case r.has(Levels):
		r.Warn(unknown.First, intake.PartialExport, "AGR_1252 has no row for %s", unknown).
			WithHint("download all the rows of AGR_1252")
	default:
		r.Warn(unknown.First, openLevel, "without the table AGR_1252, every value is taken for %s", unknown).
			WithHint("add AGR_1252 to the folder, or rules about organisational levels may accuse too many")
	}
}

func (r *reader) refuseEmpty(name string) {
	if r.Failed() {
		return
	}
	at := intake.Start(r.files[name])
	if r.picked {
		r.Refuse(at, intake.Incomplete, "%s has no row with %s under MANDT", name, r.client).
			WithHint("correct the import's client")
		return
	}
	r.Refuse(at, intake.Incomplete, "%s has no rows", name).WithHint("download the table again")
}

func (r *reader) readComposites() {
	for row := range r.rows(r.read(Composites, required("AGR_NAME"), required("CHILD_AGR")), "AGR_NAME", "CHILD_AGR") {
		composite, child := r.identifier(row.cells[0], row.place), r.identifier(row.cells[1], row.place)
		r.children[composite] = append(r.children[composite], child)
		r.Inherit(composite, child, row.place)
	}
}

// doubtEmptyRoles reports the roles in use that permit nothing. That is right for a role that is only a menu, but is
// also how a download looks that stopped at its maximum number of hits.
func (r *reader) doubtEmptyRoles() {
	var empty intake.Tally
	for _, links := range [][]export.Link{r.Assigned, r.Inherits} {
		for _, link := range links {
			if !r.defined[link.To] && r.children[link.To] == nil {
				empty.Add(link.To, link.Place)
			}
		}
	}
	if empty.Len() > 0 {
		r.Warn(empty.First, intake.PartialExport, "neither AGR_1251 nor AGR_AGRS has a row for %s", &empty).
			WithHint("unless such a role is only a menu, download both tables without a maximum number of hits")
	}
}
