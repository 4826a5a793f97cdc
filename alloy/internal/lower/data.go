package lower

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"cidcheck/alloy/internal/syntax"
	"cidcheck/alloy/internal/types"
	"cidcheck/internal/source"
	"cidcheck/relational"
	"cidcheck/scopes"
)

// Data is alloy.Data.
type Data struct {
	Sigs   map[string][]string
	Fields map[string][][]string
}

// DataError is alloy.DataError.
type DataError struct {
	Relation    string
	Row, Column int
	Message     string
	Hint        string
}

func (e *DataError) Error() string { return e.Relation + ": " + e.Message }

// knownAtom is a name in the data. Its signature is the most specific that it is known to be in.
type knownAtom struct {
	name      string
	sig       *types.Sig
	singleton bool // it is the atom of sig, which is declared one
	index     int  // among the own atoms of sig; for an integer, its value
	first     DataError
}

// table is a known relation, cell after cell.
type table struct {
	name  string
	arity int
	cells []*knownAtom
}

// knownData is Data with its names resolved.
type knownData struct {
	program *types.Program
	listed  map[*types.Sig]bool                  // by Data.Sigs
	known   map[*types.Sig]bool                  // listed, or fixed by the fields that name their atoms
	atoms   map[*types.Sig]map[string]*knownAtom // by top-level signature
	order   []*knownAtom
	subsets map[*types.Sig]*table
	fields  map[*types.Field]*table
	strings []string
	numbers []int // the cells of Int
}

func bindData(program *types.Program, data *Data) (*knownData, error) {
	k := &knownData{program: program}
	if data == nil {
		return k, nil
	}
	k.listed, k.known, k.atoms = map[*types.Sig]bool{}, map[*types.Sig]bool{}, map[*types.Sig]map[string]*knownAtom{}
	k.subsets, k.fields = map[*types.Sig]*table{}, map[*types.Field]*table{}
	if err := checkNames(program, data); err != nil {
		return nil, err
	}
	for _, s := range program.Sigs {
		_, k.listed[s] = data.Sigs[s.Name]
		if name := s.Sig.Name.Text; !s.Subset && !k.listed[s] && s.Mult == syntax.MultOne && !s.Var {
			k.family(s)[name] = &knownAtom{name: name, sig: s, singleton: true}
		}
	}
	for _, s := range program.Sigs {
		if k.listed[s] && !s.Subset {
			if err := k.list(s, data.Sigs[s.Name]); err != nil {
				return nil, err
			}
		}
	}
	if err := k.bindTables(data); err != nil {
		return nil, err
	}
	for _, atom := range k.order {
		if atom.sig.Abstract && k.closed(atom.sig.Children) {
			atom.first.Message = fmt.Sprintf("%q is in none of the signatures that extend %s", atom.name, atom.sig.Name)
			atom.first.Hint = k.suggest(atom.name, atom.sig.Children)
			return nil, &atom.first
		}
	}
	return k, nil
}

func fieldName(f *types.Field) string { return f.Sig.Name + "." + f.Name.Text }

func checkNames(program *types.Program, data *Data) error {
	var sigs, fields []string
	for _, s := range program.Sigs {
		if !s.Meta && !s.Equal {
			sigs = append(sigs, s.Name)
		}
	}
	for _, f := range program.Fields {
		if !f.Sig.Meta {
			fields = append(fields, fieldName(f))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(data.Sigs)) {
		if !slices.Contains(sigs, name) {
			return &DataError{name, -1, -1, "the model has no such signature that data could fix", source.DidYouMean(name, sigs)}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(data.Fields)) {
		if !slices.Contains(fields, name) {
			return &DataError{name, -1, -1, "the model has no such field", source.DidYouMean(name, fields)}
		}
	}
	return nil
}

// family is the names of the atoms under the top-level signature of s.
func (k *knownData) family(s *types.Sig) map[string]*knownAtom {
	for !s.TopLevel() {
		s = s.Parent
	}
	if k.atoms[s] == nil {
		k.atoms[s] = map[string]*knownAtom{}
	}
	return k.atoms[s]
}

func (k *knownData) add(name string, s *types.Sig, at DataError) *knownAtom {
	atom := &knownAtom{name: name, sig: s, first: at}
	k.family(s)[name], k.order = atom, append(k.order, atom)
	return atom
}

// list records the atoms of a signature. Those of its ancestors are already there.
func (k *knownData) list(s *types.Sig, names []string) error {
	k.known[s] = true
	family := k.family(s)
	for row, name := range names {
		switch atom, at := family[name], (DataError{Relation: s.Name, Row: row}); {
		case atom == nil:
			k.add(name, s, at)
		case atom.sig.Within(s):
		case s.Within(atom.sig) && !atom.singleton:
			atom.sig = s
		default:
			at.Message = fmt.Sprintf("%q cannot be in both %s and %s", name, atom.sig.Name, s.Name)
			return &at
		}
	}
	return nil
}

// closed tells whether there are signatures, and none can take an atom that data does not give it.
func (k *knownData) closed(sigs []*types.Sig) bool {
	return len(sigs) > 0 && !slices.ContainsFunc(sigs, func(s *types.Sig) bool {
		return !k.known[s] && (s.Mult != syntax.MultOne || s.Var) && (!s.Abstract || !k.closed(s.Children))
	})
}

func (k *knownData) suggest(name string, sigs []*types.Sig) string {
	var names []string
	for _, s := range sigs {
		if !s.Builtin {
			for _, atom := range k.family(s) {
				if atom.sig.Within(s) {
					names = append(names, atom.name)
				}
			}
		}
	}
	slices.Sort(names)
	return source.DidYouMean(name, names)
}

func (k *knownData) bindTables(data *Data) (err error) {
	for _, s := range k.program.Sigs {
		if !k.listed[s] || !s.Subset {
			continue
		}
		names := data.Sigs[s.Name]
		if k.subsets[s], err = k.table(s.Name, s.Type, slices.Collect(slices.Chunk(names, 1))); err != nil {
			return err
		}
	}
	for _, f := range k.program.Fields {
		if rows, ok := data.Fields[fieldName(f)]; ok {
			if k.fields[f], err = k.table(fieldName(f), f.Type, rows); err != nil {
				return err
			}
		}
	}
	return nil
}

func (k *knownData) table(name string, t types.Type, rows [][]string) (*table, error) {
	columns := make([][]*types.Sig, t.Arity())
	for i := range columns {
		for _, row := range t.Column(i).Rows {
			if columns[i] = append(columns[i], row[0]); row[0] == k.program.Univ {
				columns[i] = slices.DeleteFunc(slices.Clone(k.program.Sigs), func(s *types.Sig) bool { return !s.TopLevel() })
				columns[i] = append(columns[i], k.program.Int)
			}
		}
	}
	out := &table{name, len(columns), make([]*knownAtom, 0, len(rows)*len(columns))}
	for r, row := range rows {
		if len(row) != len(columns) {
			return nil, &DataError{name, r, -1, fmt.Sprintf("the row has %d cells, but the relation has %d columns", len(row), len(columns)), ""}
		}
		for c, cell := range row {
			atom, err := k.cell(cell, columns[c], DataError{Relation: name, Row: r, Column: c})
			if err != nil {
				return nil, err
			}
			out.cells = append(out.cells, atom)
		}
	}
	return out, nil
}

// cell finds or makes the atom that a cell names, in a column that draws on sigs.
func (k *knownData) cell(name string, sigs []*types.Sig, at DataError) (*knownAtom, error) {
	var found *knownAtom
	var open []*types.Sig // those that could take the name as a new atom
	for _, s := range sigs {
		if s.Builtin {
			continue
		}
		switch atom := k.family(s)[name]; {
		case atom != nil && atom.sig.Within(s) && found != nil:
			return nil, at.with(fmt.Sprintf("%q could be the %s or the %s of that name", name, found.sig.Name, s.Name), "")
		case atom != nil && atom.sig.Within(s):
			if found = atom; !atom.singleton {
				k.known[s] = true
			}
		case k.listed[s], s.Mult == syntax.MultOne && !s.Var:
		case atom == nil && !k.underListed(s), atom != nil && !atom.singleton && s.Within(atom.sig):
			open = append(open, s)
		}
	}
	if found != nil {
		return found, nil
	}
	n, notNumber := strconv.Atoi(name)
	switch {
	case notNumber == nil && slices.ContainsFunc(sigs, func(s *types.Sig) bool { return s.Within(k.program.Int) }):
		k.numbers = append(k.numbers, n)
		return &knownAtom{name: name, sig: k.program.Int, index: n}, nil
	case len(open) == 0 && slices.Contains(sigs, k.program.String):
		k.strings = append(k.strings, name)
		return &knownAtom{name: name, sig: k.program.String}, nil
	case len(open) > 1:
		return nil, at.with(fmt.Sprintf("%q could be in %s or %s", name, open[0].Name, open[1].Name), "list the atoms of these signatures")
	case len(open) == 0:
		var column types.Type
		for _, s := range sigs {
			column.Rows = append(column.Rows, types.Row{s})
		}
		return nil, at.with(fmt.Sprintf("%q is not in %s", name, column), k.suggest(name, sigs))
	}
	k.known[open[0]] = true
	if atom := k.family(open[0])[name]; atom != nil {
		atom.sig = open[0]
		return atom, nil
	}
	return k.add(name, open[0], at), nil
}

func (e DataError) with(message, hint string) *DataError {
	e.Message, e.Hint = message, hint
	return &e
}

func (k *knownData) underListed(s *types.Sig) bool {
	return s != nil && (k.listed[s] || k.underListed(s.Parent))
}

// scopeSigs describes the signatures that take a scope, and numbers the known atoms of each.
func (k *knownData) scopeSigs() (sigs []scopes.Sig) {
	own := map[*types.Sig][]string{}
	for _, atom := range k.order {
		atom.index, own[atom.sig] = len(own[atom.sig]), append(own[atom.sig], atom.name)
	}
	for _, s := range k.program.Sigs {
		if s.Subset {
			continue
		}
		sig := scopes.Sig{
			Name: s.Name, Abstract: s.Abstract, Var: s.Var, Enum: s.Enum || s.Meta && s.Abstract, Exact: s.Exact,
			One: s.Mult == syntax.MultOne, Lone: s.Mult == syntax.MultLone, Some: s.Mult == syntax.MultSome,
			Known: k.known[s], Atoms: own[s],
		}
		if !s.TopLevel() {
			sig.Parent = s.Parent.Name
		}
		sigs = append(sigs, sig)
	}
	return sigs
}

// tuples gives a table over the atoms of the universe.
func (l *lowerer) tuples(t *table) relational.TupleSet {
	atoms := make([]relational.Atom, len(t.cells))
	for i, cell := range t.cells {
		switch {
		case cell.sig == l.program.String:
			atoms[i] = l.Resolved.Strings[cell.name]
		case cell.sig == l.program.Int:
			var fits bool
			if atoms[i], fits = l.Resolved.Universe.IntAtom(cell.index); !fits {
				message := fmt.Sprintf("%s does not fit in %d Int", cell.name, l.Resolved.Bitwidth)
				l.check(&DataError{t.name, i / t.arity, i % t.arity, message, "raise the bitwidth in the scope"})
			}
		case cell.singleton:
			atoms[i] = l.Sigs[cell.sig].Upper.At(0)[0]
		default:
			atoms[i] = l.Sigs[cell.sig].Scope.First + relational.Atom(cell.index)
		}
	}
	return relational.NewTupleSet(t.arity, atoms...)
}
