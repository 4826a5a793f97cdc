package scopes

import (
	"slices"
	"strconv"

	"cidcheck/internal/limits"
	"cidcheck/relational"
)

// Model is what a scope needs to know of a model.
type Model struct {
	Sigs     []Sig    // parents before their children
	Strings  []string // the string literals in use, without quotes
	Temporal bool
}

// Resolved is a scope with nothing left to a default.
type Resolved struct {
	Universe *relational.Universe
	Sigs     []Bound // in the order of Model.Sigs
	Bitwidth int
	Seq      int
	Steps    relational.Steps           // zero for a static model
	Strings  map[string]relational.Atom // the atoms of String, by their text
}

// Bound is what one signature, with its descendants, must and may hold. Upper can be larger than
// Size where siblings compete for their parent's atoms.
type Bound struct {
	Entry
	Lower, Upper relational.TupleSet
	Known        bool            // the atoms come from Sig.Atoms
	First        relational.Atom // the atom of Sig.Atoms[0]; the others follow in order
}

// Resolve applies the Alloy Analyzer's rules. An atom is named after the exact or top-level
// signature that brings it in, as in "Role$0". A range has its size in [Scope.Nominal].
// The error is an *Error or a *limits.Error.
func Resolve(s Scope, m Model) (*Resolved, error) {
	nodes, byName, err := hierarchy(m.Sigs)
	if err != nil {
		return nil, err
	}
	r := &Resolved{Sigs: make([]Bound, len(nodes))}
	if err := r.setNumbers(s, m.Temporal); err != nil {
		return nil, err
	}
	strings, err := stateEntries(s.Nominal().Sigs, byName)
	if err != nil {
		return nil, err
	}
	var tops []*node
	for i, n := range nodes {
		if n.bound = &r.Sigs[i]; n.parent == nil {
			tops = append(tops, n)
			n.fixByDeclaration()
		}
	}
	if err := derive(nodes, s.overall()); err != nil {
		return nil, err
	}
	total := max(strings, len(m.Strings)) + 1<<r.Bitwidth
	for _, top := range tops {
		top.raise()
		if err := top.checkKnown(nil); err != nil {
			return nil, err
		}
		total += top.size
	}
	if err := limits.Atoms.Check(total); err != nil {
		return nil, err
	}
	var atoms atomList
	for _, top := range tops {
		top.allocate(&atoms)
		top.share()
	}
	r.Strings = atoms.addStrings(m.Strings, strings)
	r.Universe = relational.NewUniverse(atoms.unique(r.Bitwidth), r.Bitwidth)
	return r, nil
}

func (r *Resolved) setNumbers(s Scope, temporal bool) (err error) {
	if r.Bitwidth = s.Bitwidth; r.Bitwidth < 0 {
		r.Bitwidth = DefaultBitwidth
	}
	if err := limits.Bitwidth.Check(r.Bitwidth); err != nil {
		return err
	}
	if r.Bitwidth > 30 {
		return sigError("", "integers can have at most 30 bits")
	}
	largest := max(1<<r.Bitwidth/2-1, 0)
	switch {
	case s.Seq > largest:
		return sigError("", "with %d Int a sequence has at most %d elements, not %d", r.Bitwidth, largest, s.Seq)
	case s.Seq >= 0:
		r.Seq = s.Seq
	case s.Overall >= 0:
		r.Seq = min(s.Overall, largest)
	default:
		r.Seq = min(DefaultSeq, largest)
	}
	r.Steps, err = steps(s, temporal)
	return err
}

// stateEntries records the entries, and returns the scope of String.
func stateEntries(entries []Entry, byName map[string]*node) (strings int, err error) {
	strings = Unset
	for _, entry := range entries {
		switch n := byName[entry.Sig]; {
		case n != nil:
			err = n.state(entry)
		case entry.Sig != "String":
			err = sigError(entry.Sig, "%s takes no scope: only a top-level signature or one declared with extends does", entry.Sig)
		case !entry.Exact:
			err = sigError(entry.Sig, "the scope of String must be exact: write exactly %d String", entry.Size)
		case strings != Unset:
			err = sigError(entry.Sig, "String is given two scopes, %d and %d", strings, entry.Size)
		default:
			strings = entry.Size
		}
		if err != nil {
			return 0, err
		}
	}
	return strings, nil
}

// allocate creates the atoms of exact and top-level signatures, children first.
func (n *node) allocate(atoms *atomList) {
	start := atoms.next()
	var pinned []relational.Atom
	for _, child := range n.children {
		child.allocate(atoms)
		for tuple := range child.bound.Lower.All() {
			pinned = append(pinned, tuple[0])
		}
	}
	n.bound.First = atoms.next()
	for _, name := range n.Atoms {
		atoms.add(name, n.Name, true)
	}
	for i := 0; (n.exact || n.parent == nil) && int(atoms.next()-start) < n.size; i++ {
		atoms.add(n.Name+"$"+strconv.Itoa(i), n.Name, false)
	}
	n.bound.Entry, n.bound.Known = Entry{Sig: n.Name, Size: n.size, Exact: n.exact}, n.Known
	n.bound.Upper = relational.Range(start, atoms.next())
	if n.bound.Lower = n.bound.Upper; !n.exact {
		n.bound.Lower = relational.NewTupleSet(1, pinned...)
	}
}

// share lets each child that has room take any of n's atoms that no child is sure to hold.
func (n *node) share() {
	var taken []relational.Atom
	for _, child := range n.children {
		for tuple := range child.bound.Lower.All() {
			taken = append(taken, tuple[0])
		}
	}
	free := n.bound.Upper.Minus(relational.NewTupleSet(1, taken...))
	for _, child := range n.children {
		if child.size > child.bound.Lower.Len() {
			child.bound.Upper = child.bound.Upper.Union(free)
		}
		child.share()
	}
}

// atomList collects the names of the universe.
type atomList struct {
	names []string
	known []knownAtom
}

type knownAtom struct {
	atom relational.Atom
	sig  string
}

func (l *atomList) next() relational.Atom { return relational.Atom(len(l.names)) }

func (l *atomList) add(name, sig string, known bool) {
	if known {
		l.known = append(l.known, knownAtom{l.next(), sig})
	}
	l.names = append(l.names, name)
}

// addStrings adds the literals, and invented strings until there are as many as wanted.
func (l *atomList) addStrings(literals []string, wanted int) map[string]relational.Atom {
	strings := map[string]relational.Atom{}
	add := func(text string) {
		if _, ok := strings[text]; !ok {
			strings[text] = l.next()
			l.add(strconv.Quote(text), "String", false)
		}
	}
	for _, text := range slices.Sorted(slices.Values(literals)) {
		add(text)
	}
	for i := 0; len(strings) < wanted; i++ {
		add("String" + strconv.Itoa(i))
	}
	return strings
}

// unique returns the names, with the signature added to each known atom whose name is taken.
func (l *atomList) unique(bitwidth int) []string {
	if len(l.known) == 0 {
		return l.names
	}
	uses := make(map[string]int, len(l.names))
	for _, name := range l.names {
		uses[name]++
	}
	for n := -(1 << bitwidth / 2); n < 1<<bitwidth/2; n++ {
		uses[strconv.Itoa(n)]++
	}
	for _, known := range l.known {
		if name := l.names[known.atom]; uses[name] > 1 {
			for uses[name] > 0 {
				name += " (" + known.sig + ")"
			}
			l.names[known.atom] = name
			uses[name]++
		}
	}
	return l.names
}
