// Package infer computes what one holder can have and link, and why.
//
// No rule builds a term: each one only takes a held term apart. So the facts are positions in the terms of the
// architecture's actions, each is reached at most once, and saturation ends in linear time whatever cycles the
// keys form. A ciphertext waits in a list until its key is reached.
package infer

import (
	"cidcheck/models/privacy/internal/arch"
	"cidcheck/models/privacy/internal/proof"
	"cidcheck/models/privacy/internal/term"
)

// View is the part of an architecture that a holder starts from.
type View struct {
	Holder  string
	Reach   arch.Reach
	Actions []*arch.Action // one whose entity is out of reach is overheard
}

type role uint8

const (
	asPart   role = iota // the term itself is readable
	asName               // the node stands for the name of its parent
	inHeader             // under Meta: it can be compared, but is not had
)

// Node is a position in an action's data or source that the holder can read.
type Node struct {
	Term     *term.Term
	Action   *arch.Action
	InSource bool
	OneWay   bool // in a survey: the term went into a hash, a MAC, a pseudonym or a header

	role        role
	rule        proof.Rule
	unique      bool // it is of a unique type
	opened      bool // it is a ciphertext that has been decrypted
	position    int  // in a preorder walk of the view's terms
	parent, key *Node
	record      *record
	step        *proof.Step
}

// text is the type that the node gives its holder.
func (n *Node) text() string {
	if n.role == asName {
		return n.Term.Name
	}
	return n.Term.Text
}

// record is all that is readable in one action's data or source.
type record struct {
	index     int
	nodes     []*Node
	instances []*Instance
}

// Budget is told of work as it is done, and reports whether more may be. Once it refuses, answers are incomplete.
type Budget func(work int) bool

// FactCost is the work of deriving one fact, where a comparison is 1.
const FactCost = 20

// Knowledge is all that a holder can derive.
type Knowledge struct {
	View
	nodes   []*Node            // in the order of their derivation, which is breadth first
	had     map[string][]*Node // by text
	waiting map[string][]*Node // ciphertexts, by the key that they lack
	records int
	survey  bool
	budget  Budget

	instances map[int][]*Instance // by type
	links     *linkIndex
	accesses  map[string]*proof.Step
}

// Saturate derives all that the view's holder has, and sorts it into the vocabulary's types.
func Saturate(view View, vocabulary *Vocabulary, budget Budget) *Knowledge {
	k := &Knowledge{View: view, budget: budget}
	k.saturate(vocabulary)
	return k
}

// Survey finds the vocabulary's types in actions as someone would who sees through every function. It tells what
// an action is about, whoever can read it. Its instances have no proofs.
func Survey(actions []*arch.Action, vocabulary *Vocabulary, budget Budget) *Knowledge {
	k := &Knowledge{View: View{Actions: actions}, survey: true, budget: budget}
	k.saturate(vocabulary)
	return k
}

func (k *Knowledge) saturate(vocabulary *Vocabulary) {
	k.had, k.waiting = map[string][]*Node{}, map[string][]*Node{}
	position := 0
	for _, action := range k.Actions {
		if action.Verb == arch.Delete && !k.survey {
			continue
		}
		rule := proof.Act
		if !k.Reach.Has(action.Entity) {
			rule = proof.Overhear
		}
		for i, t := range [...]*term.Term{action.Data, action.Source} {
			if t != nil {
				k.nodes = append(k.nodes, &Node{Term: t, Action: action, InSource: i == 1, rule: rule, position: position, record: &record{index: len(k.nodes)}})
				position += t.Size
			}
		}
	}
	k.records = len(k.nodes)
	for i := 0; i < len(k.nodes); i++ {
		n := k.nodes[i]
		n.record.nodes = append(n.record.nodes, n)
		if n.role != inHeader {
			k.have(n)
		}
		if n.role != asName {
			k.open(n)
		}
	}
	if k.budget(FactCost * len(k.nodes)) {
		k.classify(vocabulary)
	}
}

// have records a fact, and opens the ciphertexts that waited for it.
func (k *Knowledge) have(n *Node) {
	text := n.text()
	k.had[text] = append(k.had[text], n)
	for _, ciphertext := range k.waiting[text] {
		if !ciphertext.opened {
			k.decrypt(ciphertext, n)
		}
	}
	delete(k.waiting, text)
}

// open derives what lies directly within n.
func (k *Knowledge) open(n *Node) {
	switch t := n.Term; {
	case t.Kind == term.Compound:
		k.openCompound(n)
	case n.role == inHeader:
	case k.survey:
		if t.IsCiphertext() {
			k.derive(n, proof.Decrypt)
		} else if t.Kind == term.Hash || t.Kind == term.Mac || t.Kind == term.Pseudonym || t.Kind == term.Meta {
			k.derive(n, proof.Part).OneWay = true
		}
	case t.IsCiphertext():
		if key := k.keyFor(t); key != nil {
			k.decrypt(n, key)
			return
		}
		for _, key := range t.Keys() {
			k.waiting[key] = append(k.waiting[key], n)
		}
	case t.Kind == term.Pseudonym && k.Reach.Has(term.Trusted):
		k.derive(n, proof.Resolve)
	case t.Kind == term.Meta:
		k.derive(n, proof.Header).role = inHeader
	}
}

// keyFor returns a key that the holder has for a ciphertext, or nil.
func (k *Knowledge) keyFor(ciphertext *term.Term) *Node {
	for _, key := range ciphertext.Keys() {
		if nodes := k.had[key]; len(nodes) > 0 {
			return nodes[0]
		}
	}
	return nil
}

func (k *Knowledge) decrypt(ciphertext, key *Node) {
	ciphertext.opened = true
	k.derive(ciphertext, proof.Decrypt).key = key
}

func (k *Knowledge) openCompound(n *Node) {
	rule := proof.Header
	if n.role != inHeader {
		rule = proof.Part
		name := k.derive(n, proof.Name)
		name.Term, name.role, name.position = n.Term, asName, n.position
	}
	position := n.position + 1
	for _, t := range n.Term.Args {
		part := k.derive(n, rule)
		part.Term, part.position = t, position
		position += t.Size
	}
}

// derive queues a node for the first argument of parent. The caller may still adjust it.
func (k *Knowledge) derive(parent *Node, rule proof.Rule) *Node {
	n := &Node{
		Term: parent.Term.Args[0], Action: parent.Action, InSource: parent.InSource, OneWay: parent.OneWay,
		role: parent.role, rule: rule, position: parent.position + 1, parent: parent, record: parent.record,
	}
	k.nodes = append(k.nodes, n)
	return n
}

// LackedKey names, for a node of a survey, the key of the outermost ciphertext around it that k cannot open, or "".
func (k *Knowledge) LackedKey(n *Node) string {
	lacked := ""
	for ; n.parent != nil; n = n.parent {
		if n.rule == proof.Decrypt && k.keyFor(n.parent.Term) == nil {
			lacked = n.parent.Term.Keys()[0]
		}
	}
	return lacked
}

// IsRoot reports whether n is the whole of an action's data or source, or the name of that.
func (n *Node) IsRoot() bool { return n.parent == nil || n.role == asName && n.parent.parent == nil }

// Consents returns the consents that the holder can read.
func (k *Knowledge) Consents() []*Node {
	var consents []*Node
	for _, n := range k.nodes {
		if n.role == asPart && n.Term.IsConsent() {
			consents = append(consents, n)
		}
	}
	return consents
}
