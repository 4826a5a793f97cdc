package bind

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"cidcheck/alloy"
	"cidcheck/cmd/cidcheck/internal/analysis/tags"
	"cidcheck/internal/source"
	"cidcheck/internal/table"
)

// needsDataTag marks a model that only judges tables. The search must make nothing up for it, since an invented
// breach would read like a real one.
const needsDataTag = "@needs-data"

// WithoutData gives the error of answering a model with no tables at all, or nil if the model allows that.
func WithoutData(model *alloy.Model) error {
	found := tags.Of(model, needsDataTag)
	if found == nil {
		return nil
	}
	beside := filepath.Join(filepath.Dir(found[0].Place.File), "data")
	fault := source.Errorf(found[0].Place, "this model judges tables, and none are given").WithCode(source.Missing)
	return fault.WithHint("name their folder, as in --data " + beside)
}

// requireTables reports each signature and field that no table gives, though the model does not fix it.
func (r *reader) requireTables(dir string) {
	const noRows = "; a table with only its header says that there is none"
	missing := map[string]bool{}
	for _, sig := range r.model.Sigs {
		if sig.Internal || sig.Abstract || sig.One || r.origins[sig.Name] != nil {
			continue
		}
		missing[sig.Name] = true
		if !sig.Subset || len(sig.Parents) > 1 {
			fault := fileError(dir, "no table lists %s", sig.Name).WithCode(source.Missing)
			r.faults.Add(fault.WithHint("add " + sig.Name + ".csv" + noRows))
		} else if !missing[sig.Parents[0]] {
			r.faults.Add(r.missingColumn(dir, sig.Parents[0], sig.Name))
		}
	}

	for _, field := range r.model.Fields {
		switch {
		case field.Internal || field.Defined || r.origins[field.Name] != nil || missing[field.Sig]:
		case len(field.Columns) == 2:
			r.faults.Add(r.missingColumn(dir, field.Sig, field.Label))
		default:
			fault := fileError(dir, "no table gives %s", field.Name).WithCode(source.Missing)
			r.faults.Add(fault.WithHint("add " + field.Name + ".csv" + noRows))
		}
	}
}

// missingColumn stands at the header of the signature's table, if it has one.
func (b *Binding) missingColumn(dir, sig, column string) *source.Diagnostic {
	fault := fileError(dir, "no table gives %s for each %s", column, sig)
	if o := b.origins[sig]; o != nil {
		fault = o.table.header().errorf(0, "%s", fault.Message)
	}
	hint := fmt.Sprintf("add a column %q to the table %s", column, sig)
	if b.field(sig+"."+column) != nil {
		hint += fmt.Sprintf(", or a table %s.%s.csv", sig, column)
	}
	hint += "\nif it has a header of your own, let the table " + aliasesName + " say what that means"
	return fault.WithCode(source.Missing).WithHint(hint)
}

// requireAnswers refuses an atom that has neither yes nor no in a column, or both. To read an empty cell under
// "Critical" as a no would hide every breach of that row.
func (r *reader) requireAnswers(t *modelTable, sig string, column int) {
	answers := map[string]bool{}
	for _, row := range t.rows {
		atom, cell := row.Cells[0], row.Cells[column]
		if cell == "" {
			continue
		}
		yes, known := r.answer(cell)
		if earlier, answered := answers[atom]; answered && known && earlier != yes {
			r.refuse(row, column, "%q has both yes and no under %s", atom, sig).WithCode(source.BadValue)
		}
		answers[atom] = yes
	}

	for _, row := range t.rows {
		if _, answered := answers[row.Cells[0]]; !answered && row.Cells[0] != "" {
			fault := r.refuse(row, column, "%q has no answer under %s", row.Cells[0], sig)
			fault.WithCode(source.Missing).WithHint("write yes or no")
		}
	}
}

// requireValues refuses a row that has only its first cell, if other rows give that atom values. It then does not say
// that the atom has none: its value was forgotten, or is not yet known.
func (r *reader) requireValues(field *alloy.Field, bare []row, column int) {
	hasValue := map[string]bool{}
	for _, tuple := range r.Data.Fields[field.Name] {
		hasValue[tuple[0]] = true
	}
	for _, row := range bare {
		if atom := row.Cells[0]; hasValue[atom] {
			fault := r.refuse(row, column, "%q has nothing under %s here, unlike in its other rows", atom, field.Label)
			fault.WithCode(source.Missing).WithHint("fill in the cell, or delete the row")
		}
	}
}

// requireRealNames refuses a name that would pass for something that is not there: a measure called "none", or a
// second spelling of a critical data set that is not marked as critical.
func (r *reader) requireRealNames(o *origin) {
	sig := o.table.sig.Name
	spellings := map[string]string{}
	for _, row := range o.rows {
		name := row.Cells[0]
		if isPlaceholder(name) || slices.Contains(r.aliases.of(name), emptyCell) {
			fault := r.refuse(row, 0, "%q says that there is none, and would count as a %s", name, sig)
			fault.WithCode(source.BadValue).WithHint("delete this row, and leave empty the cells that name it")
		}

		folded := fold(name)
		if twin, taken := spellings[folded]; taken {
			fault := r.refuse(row, 0, "%q differs from %q only in case or spaces", name, twin)
			fault.WithCode(source.Duplicate).WithHint("spell them alike if they are one, and rename one if they are two")
		}
		spellings[folded] = name
	}
}

// placeholders are what people write where there is nothing, or nothing is known yet.
var placeholders = []string{
	"none", "no", "n/a", "n.a.", "na", "null", "unknown", "open", "pending", "planned", "tbd", "todo", "not applicable",
	"kein", "keine", "keiner", "nein", "k.a.", "unbekannt", "offen", "pendent", "geplant", "entfällt",
	"aucun", "aucune", "non", "néant", "inconnu", "nessuno", "nessuna", "sconosciuto",
}

// isPlaceholder spares two capitals, such as NO for Norway.
func isPlaceholder(name string) bool {
	if len(name) == len("NO") && name == strings.ToUpper(name) && table.Key(name) != "" {
		return false
	}
	return strings.Trim(name, "-–—?./ ") == "" || slices.Contains(placeholders, strings.ToLower(name))
}

// requireTitlesOnly refuses a row of data above the header, where sorting a sheet with its header leaves some.
func (r *reader) requireTitlesOnly(t *modelTable) {
	for _, p := range t.parts {
		for _, above := range p.Above() {
			if r.looksLikeData(t, above.Cells) {
				fault := r.refuse(row{above, p}, 0, "this row looks like data, and stands above the header")
				fault.WithCode(source.Syntax).WithHint("move the header above all the rows of the table")
			}
		}
	}
}

// looksLikeData reports whether a row has a first cell, and another that is an answer or a known name.
func (r *reader) looksLikeData(t *modelTable, cells []string) bool {
	for column := 1; column < len(cells) && cells[0] != ""; column++ {
		var known bool
		switch cell := cells[column]; {
		case cell == "":
		case t.field != nil:
			_, known = r.find(r.vocabulariesOf(t.field)[column], cell)
		case t.beside[column-1].field != nil:
			_, known = r.find(r.vocabulariesOf(t.beside[column-1].field)[1], cell)
		default:
			_, known = r.answer(cell)
		}
		if known {
			return true
		}
	}
	return false
}
