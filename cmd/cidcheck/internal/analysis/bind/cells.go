package bind

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"cidcheck/alloy"
	"cidcheck/internal/source"
	"cidcheck/internal/table"
)

// This file finds the atom or the answer that a cell means.

// The answers in English, German, French and Italian, with the truth values of a spreadsheet in each.
var (
	yesWords = []string{"yes", "y", "true", "x", "1", "✓", "ja", "j", "wahr", "oui", "vrai", "sì", "si", "vero"}
	noWords  = []string{"no", "n", "false", "", "0", "nein", "falsch", "non", "faux", "falso"}
)

// answer reads a yes or a no. An empty cell is a no.
func (r *reader) answer(cell string) (yes, known bool) {
	if yes, known = plainAnswer(cell); known {
		return yes, true
	}
	for _, meant := range r.aliases.of(cell) {
		if yes, known = plainAnswer(meant); known {
			return yes, true
		}
	}
	return false, false
}

func plainAnswer(word string) (yes, known bool) {
	word = strings.ToLower(word)
	yes = slices.Contains(yesWords, word)
	return yes, yes || slices.Contains(noWords, word)
}

// vocabulary is the names that the cells of a column are known to draw on.
type vocabulary struct {
	sigs      []string
	constants []string          // the signatures that are declared one
	names     map[string]bool   // the constants and the atoms that tables list
	folded    map[string]string // the same, by their folded spelling
	closed    bool              // no other name can stand in the column
}

func (r *reader) vocabulariesOf(field *alloy.Field) (all []*vocabulary) {
	for _, sigs := range field.Columns {
		key := strings.Join(sigs, "+")
		if r.vocabularies[key] == nil {
			r.vocabularies[key] = r.newVocabulary(sigs)
		}
		all = append(all, r.vocabularies[key])
	}
	return all
}

func (b *Binding) newVocabulary(sigs []string) *vocabulary {
	v := &vocabulary{sigs: sigs, names: map[string]bool{}, folded: map[string]string{}, closed: true}
	var names []string
	for _, sig := range sigs {
		v.closed = v.closed && b.isClosed(sig)
		v.constants = append(v.constants, b.constantsOf(sig)...)
		for _, member := range b.family(sig) {
			names = append(names, b.Data.Sigs[member.Name]...)
		}
	}
	for _, name := range slices.Concat(names, v.constants) {
		v.names[name] = true
		v.folded[fold(name)] = name
	}
	return v
}

// family gives a signature, and then those that extend it. It is empty for one that is built in.
func (b *Binding) family(name string) (family []*alloy.Sig) {
	within := map[string]bool{}
	for i, sig := range b.model.Sigs { // Parents come before their children.
		if sig.Name == name || !sig.Subset && len(sig.Parents) == 1 && within[sig.Parents[0]] {
			within[sig.Name] = true
			family = append(family, &b.model.Sigs[i])
		}
	}
	return family
}

func (b *Binding) constantsOf(sig string) (names []string) {
	for _, member := range b.family(sig) {
		if member.One {
			names = append(names, source.Unqualified(member.Name))
		}
	}
	return names
}

// isClosed reports whether tables and declarations name all the atoms of a signature.
func (b *Binding) isClosed(name string) bool {
	family := b.family(name)
	isOpen := func(sig *alloy.Sig) bool {
		return b.origins[sig.Name] == nil && !sig.One && (!sig.Abstract || len(b.family(sig.Name)) == 1)
	}
	return family != nil && !slices.ContainsFunc(family, isOpen)
}

// spellConstant gives the constant that a cell stands for, or else the cell. Case and spaces are passed over only if
// the model needs all its data: in another, "xxxxx" may be a name of its own beside XXXXX.
func (r *reader) spellConstant(constants []string, cell string) string {
	if len(constants) == 0 || slices.Contains(constants, cell) {
		return cell
	}
	for _, constant := range constants {
		if slices.Contains(r.aliases.of(cell), constant) || r.Complete && table.Key(cell) == table.Key(constant) {
			return constant
		}
	}
	return cell
}

// find gives the name that a cell means, which is "" for a word that stands for an empty cell.
func (r *reader) find(v *vocabulary, cell string) (name string, known bool) {
	if cell == "" || v.names[cell] {
		return cell, true
	}
	if name = r.spellConstant(v.constants, cell); v.names[name] {
		return name, true
	}
	if name = v.folded[fold(cell)]; name != "" && r.Complete {
		return name, true
	}

	// An alias of a constant means only that: "Administrator" may be the level Admin, but not a user called Admin.
	for _, meant := range r.aliases.of(cell) {
		isConstant := func(sig alloy.Sig) bool { return sig.One && source.Unqualified(sig.Name) == meant }
		if meant == emptyCell {
			return "", true
		}
		if v.names[meant] && !slices.ContainsFunc(r.model.Sigs, isConstant) {
			return meant, true
		}
	}
	return cell, false
}

// spell gives the name that a cell means. The model would refuse an unknown one too, but it stops at the first.
func (r *reader) spell(v *vocabulary, at row, column int) string {
	name, known := r.find(v, at.Cells[column])
	switch {
	case known || !r.Complete || r.faults.Full():
	case slices.Equal(v.sigs, []string{"Int"}):
		if _, err := strconv.ParseInt(name, 10, 16); err != nil {
			const format = "expected a whole number of at most %d, found %q"
			r.refuse(at, column, format, math.MaxInt16, name).WithCode(source.BadValue)
		}
	case v.closed:
		fault := r.refuse(at, column, "%q is not in %s", name, strings.Join(v.sigs, " + "))
		if fault.Message != "" {
			fault.WithCode(source.UnknownName).WithHint(r.suggest(v, name))
		}
	}
	return name
}

func (r *reader) suggest(v *vocabulary, name string) string {
	if isPlaceholder(name) {
		return "if there is none, leave the cell empty"
	}
	names := slices.Collect(maps.Keys(v.names))
	hint := cmp.Or(source.DidYouMean(name, names), r.choicesOf(v.sigs[0]))
	if len(v.constants) > 0 {
		hint += "\nto keep a word of your own, let the table " + aliasesName + " say what it means"
	}
	return hint
}

// spellList is spell for a cell that may hold several known names, between commas or semicolons.
func (r *reader) spellList(v *vocabulary, at row, column int) []string {
	cell := at.Cells[column]
	if _, known := r.find(v, cell); known || !r.Complete || !v.closed {
		return []string{r.spell(v, at, column)}
	}

	var names []string
	for piece := range strings.SplitSeq(strings.ReplaceAll(cell, ";", ","), ",") {
		name, known := r.find(v, strings.TrimSpace(piece))
		if !known || name == "" {
			return []string{r.spell(v, at, column)}
		}
		names = append(names, name)
	}
	return names
}
