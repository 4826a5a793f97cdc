package picture

import (
	"maps"
	"slices"
	"strings"

	"cidcheck/cmd/cidcheck/internal/report"
)

// nature is how an atom is best shown. A later one makes a better target for an arrow.
type nature int

const (
	value      nature = iota // a number, string, enum constant or time: it is written where it is used
	plain                    // an atom that has no fields
	structured               // an atom that has fields
)

// witnessScene turns the tuples of a witness into boxes, lines and arrows.
type witnessScene struct {
	*scene
	w            *report.Witness
	name         func(atom string) string
	labels       []string // the fields that are written in boxes
	boxOf        map[string]*box
	natureOf     map[string]nature
	mentioned    map[*box]bool      // in the text of a line
	bareConstant map[*box]bool      // the atom of a one sig, of which nothing is said but the sets that it is in
	paired       map[[2]string]bool // the pairs of atoms that a binary field links
}

func (s *scene) addWitness(whole *report.Witness, view report.View) {
	name := whole.ShortNames()
	shown := applyView(whole, view, name)
	s.notes = append(s.notes, shown.notes...)

	w := &shown.Witness
	ws := witnessScene{
		scene: s, w: w, name: name, labels: view.Labels, boxOf: map[string]*box{}, natureOf: map[string]nature{},
		mentioned: map[*box]bool{}, bareConstant: map[*box]bool{}, paired: map[[2]string]bool{},
	}
	ws.addBoxes()
	ws.describeAtoms()
	ws.addSkolems()

	// Binary fields come first, so that a wider one can prefer an arrow that they have not drawn.
	for _, binary := range []bool{true, false} {
		for _, field := range w.Fields {
			if binary == (len(field.Columns) == 2) {
				ws.addField(field)
			}
		}
	}

	for _, atom := range w.Marked {
		if b := ws.boxOf[atom]; b != nil {
			b.marked = true
		}
	}
	for _, atom := range shown.projected {
		ws.mentioned[ws.boxOf[atom]] = true // by the note on the projection
	}
	ws.dropIdleBoxes()
}

// addBoxes adds a box for each atom of each top-level signature.
func (s *witnessScene) addBoxes() {
	for _, sig := range s.w.Signatures {
		if !sig.IsTopLevel() {
			continue
		}
		kind := s.kind(sig.Name) // An empty signature counts too, so that colours agree among a model's pictures.
		for _, fact := range Timeline(s.w, sig.Name) {
			atom := fact.Tuple[0]
			b := &box{title: s.name(atom), kind: kind, when: fact.When}
			s.boxes = append(s.boxes, b)
			s.boxOf[atom] = b
			s.natureOf[atom] = plain
		}
	}
}

// describeAtoms gives each atom its nature, and a line for each signature that its name does not tell.
func (s *witnessScene) describeAtoms() {
	hasFields := map[string]bool{}
	for _, field := range s.w.Fields {
		hasFields[field.Owner] = true
	}
	holdsValues := valueSignatures(s.w)

	for _, sig := range s.w.Signatures {
		for _, fact := range Timeline(s.w, sig.Name) {
			atom := fact.Tuple[0]
			b := s.boxOf[atom]
			if b == nil {
				continue
			}

			switch {
			case hasFields[sig.Name]:
				s.natureOf[atom] = structured
			case holdsValues[sig.Name] && s.natureOf[atom] == plain:
				s.natureOf[atom] = value
			}
			s.bareConstant[b] = s.bareConstant[b] || sig.One

			// An atom's name tells its signature, unless that changes or the name comes from data.
			_, _, numbered := report.SplitAtom(atom)
			fromData := atom != sig.Name && !numbered
			if len(sig.In) > 0 || sig.Parent != "" && (sig.Var || fromData) {
				b.lines = append(b.lines, line{name: "in " + sig.Name, when: fact.When})
			}
		}
	}
}

// valueSignatures finds the signatures whose atoms read as values: the constants of an enumeration,
// and a signature such as Time, in which several fields of three or more columns end.
func valueSignatures(w *report.Witness) map[string]bool {
	endings := map[string]int{}
	for _, field := range w.Fields {
		if len(field.Columns) > 2 {
			endings[field.Columns[len(field.Columns)-1]]++
		}
	}

	abstract := map[string]bool{}
	open := map[string]bool{} // the signatures with a child that is no constant
	for _, sig := range w.Signatures {
		abstract[sig.Name] = sig.Abstract
		open[sig.Parent] = open[sig.Parent] || !sig.One
	}

	values := map[string]bool{}
	for _, sig := range w.Signatures {
		enumerated := sig.One && abstract[sig.Parent] && !open[sig.Parent]
		values[sig.Name] = enumerated || endings[sig.Name] > 1
	}
	return values
}

// addSkolems tags an atom with the variables that stand for it.
func (s *witnessScene) addSkolems() {
	for _, key := range slices.Sorted(maps.Keys(s.w.Skolems)) {
		var values []string
		for _, tuple := range s.w.Skolems[key] {
			b := s.boxOf[tuple[0]]
			switch {
			case b == nil:
				values = append(values, s.spell(tuple))
			case len(tuple) > 1:
				s.addTuple(key, Fact{tuple, always(s.states)})
			default:
				b.tag = strings.TrimPrefix(b.tag+", "+key, ", ")
			}
		}
		if len(values) > 0 {
			s.notes = append(s.notes, key+" = "+list(values))
		}
	}
}

func (s *witnessScene) addField(field report.Field) {
	facts := Timeline(s.w, field.Key)
	if len(field.Columns) == 1 || len(field.Columns) == 2 && dense(facts) || slices.Contains(s.labels, field.Key) {
		s.addLabels(field, facts)
		return
	}

	ownedByOne := slices.ContainsFunc(s.w.Signatures, func(sig report.Signature) bool {
		return sig.Name == field.Owner && sig.One
	})
	overloaded := slices.ContainsFunc(s.w.Fields, func(other report.Field) bool {
		return other.Name == field.Name && other.Key != field.Key
	})
	for _, fact := range facts {
		// The first column of a one sig's field says nothing, so the tuple is drawn between the other atoms.
		if ownedByOne && !overloaded && len(fact.Tuple) > 2 && s.natureOf[fact.Tuple[1]] != value {
			fact.Tuple = fact.Tuple[1:]
		}
		s.addTuple(field.Name, fact)
	}
}

// addLabels writes a field in the boxes of its first atoms. Of a field with one column that leaves just the name.
func (s *witnessScene) addLabels(field report.Field, facts []Fact) {
	for _, fact := range facts {
		s.addLine(fact.Tuple[0], line{name: field.Name, value: s.spell(fact.Tuple[1:]), when: fact.When})
	}
}

// dense reports whether pairs link so many of the same few atoms that lists read better than arrows.
func dense(pairs []Fact) bool {
	const fewestPairs, mostTargets = 12, 8
	sources, targets := map[string]bool{}, map[string]bool{}
	for _, pair := range pairs {
		sources[pair.Tuple[0]] = true
		targets[pair.Tuple[1]] = true
	}
	return len(pairs) >= fewestPairs && len(targets) <= mostTargets && len(pairs) >= 2*len(sources)
}

func (s *witnessScene) addLine(atom string, l line) {
	if b := s.boxOf[atom]; b != nil {
		b.lines = append(b.lines, l)
		s.bareConstant[b] = false
	}
}

// addTuple draws an arrow from a tuple's first atom to one of the others, labelled
// "name[atoms between]: atoms after". Where the others are all values, it writes a line in the first atom's box.
func (s *witnessScene) addTuple(name string, fact Fact) {
	first, rest := fact.Tuple[0], fact.Tuple[1:]
	from := s.boxOf[first]
	if from == nil || len(rest) == 0 {
		return
	}
	s.bareConstant[from] = false
	if len(rest) == 1 {
		s.paired[[2]string{first, rest[0]}] = true
	}

	target := s.arrowTarget(first, rest)
	l := line{name: name, when: fact.When}
	if target > 0 {
		l.name += "[" + s.spell(rest[:target]) + "]"
	}
	if s.natureOf[rest[target]] == value {
		l.value = s.spell(rest[target:])
		s.addLine(first, l)
		return
	}
	l.value = s.spell(rest[target+1:])
	s.link(from, s.boxOf[rest[target]], l, false)
}

// arrowTarget gives the index of the last atom of the best nature. Among those it prefers one that no binary
// field already leads to, so that the picture shows one more connection.
func (s *witnessScene) arrowTarget(from string, atoms []string) int {
	worth := func(atom string) int {
		if s.natureOf[atom] == value || s.paired[[2]string{from, atom}] {
			return 2 * int(s.natureOf[atom])
		}
		return 2*int(s.natureOf[atom]) + 1
	}

	target := 0
	for i, atom := range atoms {
		if worth(atom) >= worth(atoms[target]) {
			target = i
		}
	}
	return target
}

// spell writes atoms out in a line.
func (s *witnessScene) spell(atoms []string) string {
	names := make([]string, len(atoms))
	for i, atom := range atoms {
		names[i] = s.name(atom)
		s.mentioned[s.boxOf[atom]] = true
	}
	return strings.Join(names, "→")
}

// dropIdleBoxes leaves out the atoms about which there is nothing to show, unless that is all of them.
// A note names them, except for constants, which every witness has.
func (s *witnessScene) dropIdleBoxes() {
	if len(s.arrows) == 0 && len(s.mentioned) == 0 {
		return
	}

	linked := map[*box]bool{}
	for _, a := range s.arrows {
		linked[a.from] = true
		linked[a.to] = true
	}

	var busy []*box
	var idle []string
	for _, b := range s.boxes {
		informative := func(l line) bool { return l.varies() || !s.bareConstant[b] || s.mentioned[b] }
		if linked[b] || b.marked || b.tag != "" || b.when.Varies() || slices.ContainsFunc(b.lines, informative) {
			busy = append(busy, b)
		} else if !s.mentioned[b] && !s.bareConstant[b] {
			idle = append(idle, b.title)
		}
	}

	s.boxes = busy
	if len(idle) > 0 {
		s.notes = append(s.notes, "Linked to nothing, and not drawn: "+list(idle)+".")
	}
}
