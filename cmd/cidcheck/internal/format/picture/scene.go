// Package picture draws witnesses and the graphs of findings, as SVG and as Graphviz's DOT.
//
// All states of a trace share one scene and one layout, so that an atom keeps its place from step to
// step and only what changes moves the eye. Every text is escaped as it is written.
//
// An item first becomes a scene of boxes and arrows (scene.go, witness.go). DOT is written from that. For SVG
// the scene is cropped and laid out as a figure (crop.go, figure.go), which a pen then draws (pen.go).
package picture

import (
	"cmp"
	"slices"
	"strings"

	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
)

// scene is what a picture shows, in all of its states at once.
type scene struct {
	states  int
	kinds   []string // of the boxes; the index picks a colour
	boxes   []*box
	arrows  []*arrow
	notes   []string // about what is left out
	marked  string   // what a marked box means
	focused bool     // it is a counterexample with marked atoms
	links   map[[2]*box]*arrow
}

// box is an atom, or a node of a graph.
type box struct {
	title  string
	tag    string // the variables that stand for it
	kind   int
	marked bool
	when   Presence
	lines  []line
}

// arrow stands for all the tuples that lead from one box to another.
type arrow struct {
	from, to *box
	marked   bool
	when     Presence
	lines    []line
}

// sceneOf gives the whole scene of an item that is Drawable.
func sceneOf(it *report.Item) *scene {
	s := &scene{states: 1, links: map[[2]*box]*arrow{}, marked: "part of the finding"}
	if it.HasWitness() {
		s.states = len(it.Witness.States)
		s.marked = "breaks the assertion"
		if it.Kind == report.Run {
			s.marked = "chosen for the scenario"
		}
		s.focused = it.Kind != report.Run && len(it.Witness.Marked) > 0
		s.addWitness(it.Witness, it.View)
	} else {
		s.addGraph(it.Graph)
	}
	return s
}

func (s *scene) addGraph(g *report.Graph) {
	when := always(1)
	boxes := map[string]*box{}
	for _, node := range g.Nodes {
		if boxes[node.ID] == nil {
			b := &box{title: cmp.Or(node.Label, node.ID), kind: s.kind(node.Kind), marked: node.Marked, when: when}
			boxes[node.ID] = b
			s.boxes = append(s.boxes, b)
		}
	}

	for _, edge := range g.Edges {
		if from, to := boxes[edge.From], boxes[edge.To]; from != nil && to != nil {
			s.link(from, to, line{name: edge.Label, when: when}, edge.Marked)
		}
	}
}

// kind gives the index of a kind of box, and adds it if it is new.
func (s *scene) kind(name string) int {
	if !slices.Contains(s.kinds, name) {
		s.kinds = append(s.kinds, name)
	}
	return slices.Index(s.kinds, name)
}

// link adds a line to the arrow between two boxes. A loop becomes a line in the box.
func (s *scene) link(from, to *box, l line, marked bool) {
	if from == to {
		l.name = cmp.Or(l.name, "leads to") + ": itself"
		from.lines = append(from.lines, l)
		return
	}

	a := s.links[[2]*box{from, to}]
	if a == nil {
		a = &arrow{from: from, to: to}
		s.links[[2]*box{from, to}] = a
		s.arrows = append(s.arrows, a)
	}

	a.when = a.when.or(l.when)
	a.marked = a.marked || marked
	if l.name != "" {
		a.lines = append(a.lines, l)
	}
}

// list joins names, and counts those past the first few.
func list(names []string) string {
	const most = 12
	if len(names) > most {
		return strings.Join(names[:most], ", ") + " and " + source.Count(len(names)-most, "other")
	}
	return strings.Join(names, ", ")
}
