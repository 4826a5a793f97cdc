package bind

import (
	"slices"
	"strings"

	"cidcheck/alloy"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
	"cidcheck/relational"
)

// Rows gives the rows of the tables behind each violation of a query's assertion. A violation is the atoms that it is
// about. Its rows are the one that lists the first atom, and those in which a field that the assertion reads links two
// of the atoms. A violation without atoms is about what some tables lack, and gets their headers.
func (b *Binding) Rows(q *alloy.Query, violations [][]relational.Atom) [][]report.Location {
	search := rowSearch{Binding: b, query: q, violations: violations, rows: make([][]report.Location, len(violations))}
	search.sigs = map[string]relational.TupleSet{}
	for _, bound := range q.Resolved.Sigs {
		search.sigs[bound.Sig] = bound.Upper
	}
	read := relationsIn(q.Problem.Goal.Node)
	isRead := func(e relational.Expr) bool {
		own := relationsIn(e.Node) // The field of a one sig comes after that signature.
		return len(own) > 0 && slices.Contains(read, own[len(own)-1])
	}

	for _, sig := range q.Sigs {
		if b.origins[sig.Name] == nil {
			continue
		}
		if !sig.Subset {
			search.addOwnRows(sig.Name)
		}
		if isRead(sig.Expr) {
			search.addHeader(sig.Name)
		}
	}
	for _, field := range q.Fields {
		if b.origins[field.Name] != nil && isRead(field.Expr) {
			search.addLinks(field)
			search.addHeader(field.Name)
		}
	}
	return search.rows
}

func relationsIn(n *relational.Node) (relations []*relational.Relation) {
	n.Walk(func(below *relational.Node) {
		if below.Op() == relational.OpRelation {
			relations = append(relations, below.Relation())
		}
	})
	return relations
}

// rowSearch goes through each table once, however many violations there are.
type rowSearch struct {
	*Binding
	query      *alloy.Query
	sigs       map[string]relational.TupleSet // the atoms of each signature
	violations [][]relational.Atom
	rows       [][]report.Location // for each violation
}

// cells gives the ways in which a table may spell those of some atoms that are in one of the signatures. Where two
// signatures have atoms of one name, such as a system and its provider, the universe has "CRM (System)" for "CRM".
func (s rowSearch) cells(atoms []relational.Atom, sigs ...string) (names []string) {
	for _, atom := range atoms {
		if !slices.ContainsFunc(sigs, func(sig string) bool { return s.sigs[sig].Contains(atom) }) {
			continue
		}
		name := s.Cell(s.query.Resolved.Universe.Name(atom))
		names = append(names, name)
		if at := strings.LastIndex(name, " ("); at >= 0 && s.sigs[strings.Trim(name[at:], " ()")].Len() > 0 {
			names = append(names, name[:at])
		}
	}
	return names
}

// Cell spells the name of an atom as a table does, where a signature that is declared one stands for its atom.
func (b *Binding) Cell(atom string) string {
	name, numbered := strings.CutSuffix(atom, "$0")
	if numbered && slices.ContainsFunc(b.model.Sigs, func(sig alloy.Sig) bool { return sig.One && sig.Name == name }) {
		return source.Unqualified(name)
	}
	return atom
}

func (s rowSearch) add(violations []int, at row) {
	location := report.Location{File: at.part.name, Line: at.Line}
	for _, i := range violations {
		if !slices.Contains(s.rows[i], location) {
			s.rows[i] = append(s.rows[i], location)
		}
	}
}

func (s rowSearch) addOwnRows(sig string) {
	wanted := map[string][]int{}
	for i, atoms := range s.violations {
		for _, name := range s.cells(atoms[:min(1, len(atoms))], sig) {
			wanted[name] = append(wanted[name], i)
		}
	}

	o := s.origins[sig]
	for at, name := range s.Data.Sigs[sig] {
		s.add(wanted[name], o.rows[at])
	}
}

func (s rowSearch) addLinks(field alloy.Field) {
	wanted := map[[2]string][]int{}
	for i, atoms := range s.violations {
		for _, owner := range s.cells(atoms, field.Columns[0]...) {
			for _, other := range s.cells(atoms, field.Columns[1]...) {
				link := [2]string{owner, other}
				wanted[link] = append(wanted[link], i)
			}
		}
	}

	o := s.origins[field.Name]
	for at, tuple := range s.Data.Fields[field.Name] {
		s.add(wanted[[2]string(tuple)], o.rows[at])
	}
}

func (s rowSearch) addHeader(relation string) {
	o := s.origins[relation]
	for i, atoms := range s.violations {
		if len(atoms) == 0 {
			s.add([]int{i}, o.table.header())
		}
	}
}
