package story

import (
	"fmt"
	"slices"
	"strings"

	"cidcheck/alloy"
	"cidcheck/internal/source"
	"cidcheck/relational"
)

const (
	maxListed    = 40 // tuples in one phrase
	maxNameDepth = 4  // how deeply one @name may use another
)

// vocabulary puts atoms, tuples and calls into words, and remembers what it has said.
type vocabulary struct {
	walker    *walker
	relations []*relation
	worded    bool // the model's author has given wording for its state
	short     func(relational.Atom) string

	mentioned []relational.Atom      // every atom that has been named, in order
	told      map[*relation][]lookup // tuples that a template has looked up
	nameDepth int
	notes     []string
}

func newVocabulary(q *alloy.Query, w *walker, short func(relational.Atom) string) *vocabulary {
	v := &vocabulary{walker: w, short: short, told: map[*relation][]lookup{}}
	v.relations = slices.Concat(signatureRelations(q, w.clock), fieldRelations(q, w.clock))
	v.worded = slices.ContainsFunc(v.relations, func(r *relation) bool { return r.wording.story != "" })
	return v
}

// value gives a relation's tuples in a state, or at that moment of the clock.
func (v *vocabulary) value(r *relation, state int) relational.TupleSet {
	value := v.walker.value(r.node, state, nil)
	if c := v.walker.clock; c != nil && r.varies {
		return c.at(value, r.momentColumn, state)
	}
	return value
}

// atom names an atom by the @name of its most specific signature that has one.
func (v *vocabulary) atom(a relational.Atom, state int) string {
	v.mentioned = append(v.mentioned, a)
	if v.nameDepth == maxNameDepth {
		return v.short(a)
	}
	v.nameDepth++
	defer func() { v.nameDepth-- }()

	this := []named{{"this", single(relational.Tuple{a})}}
	for _, r := range slices.Backward(v.relations) {
		if r.wording.name != "" && !r.isField && v.value(r, state).Contains(a) {
			if name, ok := v.fill(r.wording.name, r.name, this, state); ok {
				return name
			}
		}
	}
	return v.short(a)
}

// list names the tuples of a set, up to a limit.
func (v *vocabulary) list(set relational.TupleSet, state int) []string {
	var names []string
	for tuple := range set.All() {
		if len(names) == maxListed && set.Len() > maxListed+1 {
			return append(names, fmt.Sprintf("%d more", set.Len()-maxListed))
		}
		atoms := make([]string, len(tuple))
		for i, a := range tuple {
			atoms[i] = v.atom(a, state)
		}
		names = append(names, strings.Join(atoms, "->"))
	}
	return names
}

// tuples gives "nothing", "A", or "A, B and C".
func (v *vocabulary) tuples(set relational.TupleSet, state int) string {
	if set.Len() == 0 {
		return "nothing"
	}
	return source.And(v.list(set, state))
}

// literal gives "A", or a set in braces.
func (v *vocabulary) literal(set relational.TupleSet, state int) string {
	text := strings.Join(v.list(set, state), ", ")
	if c := v.walker.clock; c != nil {
		switch moment := c.index(set); {
		case moment == 0:
			return text + " (the start)"
		case moment > 0:
			return fmt.Sprintf("%s (after step %d)", text, moment)
		}
	}
	if set.Len() != 1 {
		return "{" + text + "}"
	}
	return text
}

// equations gives "n = Node0, a = {}".
func (v *vocabulary) equations(values []named) string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = value.name + " = " + v.literal(value.value, 0)
	}
	return strings.Join(texts, ", ")
}

// coverage says which changes the sentence of a step has already told.
type coverage struct {
	relations []string          // those that its @covers names
	atoms     []relational.Atom // those that it names or is given
}

func (c coverage) covers(r *relation, tuple relational.Tuple) bool {
	return slices.Contains(c.relations, r.name) &&
		!slices.ContainsFunc(tuple, func(a relational.Atom) bool { return !slices.Contains(c.atoms, a) })
}

// operation tells a call: by its @story, or else by its name and arguments.
func (v *vocabulary) operation(op *operation, state int) (string, coverage) {
	if op == nil {
		return "", coverage{}
	}
	if op.wording.story != "" {
		saidBefore := len(v.mentioned)
		if text, ok := v.fill(op.wording.story, op.name, op.arguments, state); ok {
			covered := coverage{op.wording.covers, slices.Clone(v.mentioned[saidBefore:])}
			for _, argument := range op.arguments {
				covered.atoms = append(covered.atoms, atomsOf(argument.value)...)
			}
			return text, covered
		}
	}
	if len(op.arguments) == 0 {
		return op.name, coverage{}
	}
	return op.name + verbGap + v.equations(op.arguments), coverage{}
}
