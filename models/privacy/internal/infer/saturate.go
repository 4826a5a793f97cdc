// Package infer computes what one holder can have and link, and why.
//
// No rule builds a term: each one only takes a held term apart. So the facts are positions in the terms of the
// architecture's actions, each is reached at most once, and saturation ends in linear time whatever cycles the
// keys form. A ciphertext waits in a list until its key is reached. Only a view that lists Hashes gets a rule that
// builds, which is in recompute.go.
//
// The rules are those of Ta and Eiza, "DataProVe: Fully Automated Conformance Verification Between Data Protection
// Policies and System Architectures", 2022, section 6.1. That tool searches backwards from each goal instead.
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
	Hashes  []*term.Term   // those that the holder computes if it has their inputs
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
	opened  int                // how many of the nodes have left the queue
	records int
	survey  bool
	budget  Budget

	hashedPartsFit bool // in a survey: a compound is of a type even if it holds only a digest of some part

	recomputed    map[string]*recomputation // by text
	firstPosition int                       // that of the latest recomputed hash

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
	k.had = map[string][]*Node{}
	k.waiting = map[string][]*Node{}
	k.queueActions()
	k.openQueued()
	k.recompute(vocabulary)

	if k.budget(FactCost * len(k.nodes)) {
		k.classify(vocabulary)
	}
}

// openQueued derives all that follows from the queued nodes. The list of nodes is its own queue: it grows as they are
// opened.
func (k *Knowledge) openQueued() {
	for ; k.opened < len(k.nodes); k.opened++ {
		n := k.nodes[k.opened]
		n.record.nodes = append(n.record.nodes, n)
		k.have(n)
		if !n.isName() {
			k.open(n)
		}
	}
}

// queueActions starts a record for the data, and one for the source, of each action that gives the holder something.
func (k *Knowledge) queueActions() {
	position := 0
	for _, action := range k.Actions {
		if action.Verb == arch.Delete && !k.survey {
			continue
		}
		rule := proof.Act
		if !k.Reach.Has(action.Entity) {
			rule = proof.Overhear
		}
		for _, t := range action.Terms() {
			k.nodes = append(k.nodes, &Node{
				Term: t, Action: action, InSource: t == action.Source,
				rule: rule, position: position, record: &record{index: len(k.nodes)},
			})
			position += t.Size
		}
	}
	k.records = len(k.nodes)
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
	case t.Kind == term.Meta:
		k.derive(n, proof.Header)
	case k.survey && t.IsCiphertext():
		k.derive(n, proof.Decrypt)
	case k.survey && t.IsDigest():
		k.openDigest(n)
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
	case t.IsDigest():
		k.recognise(n)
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

// openCompound derives the name of a compound, and each of its parts.
func (k *Knowledge) openCompound(n *Node) {
	name := k.derive(n, proof.Name)
	name.Term = n.Term
	name.position = n.position

	k.deriveParts(n, n.Term.Args)
}

// openDigest derives, for a survey, what a digest is made from. That takes in the salt of a hash, which may be data
// like any other, but not the key of a MAC.
func (k *Knowledge) openDigest(n *Node) {
	inputs := n.Term.Args
	if n.Term.Kind == term.Mac {
		inputs = inputs[:1]
	}

	// Whoever makes a digest works on its inputs. A digest within the result may have been made elsewhere.
	isMadeHere := n.Action.Makes() && n.Term == n.Action.Data
	for _, input := range k.deriveParts(n, inputs) {
		input.OneWay = !isMadeHere
	}
}

// deriveParts queues and returns a node for each of the given arguments of n, which are its first ones.
func (k *Knowledge) deriveParts(n *Node, args []*term.Term) []*Node {
	position := n.position + 1
	for _, t := range args {
		part := k.derive(n, proof.Part)
		part.Term = t
		part.position = position
		position += t.Size
	}
	return k.nodes[len(k.nodes)-len(args):]
}

// derive queues a node for the first argument of parent. The caller may still adjust it.
func (k *Knowledge) derive(parent *Node, rule proof.Rule) *Node {
	n := &Node{
		Term: parent.Term.Args[0], Action: parent.Action, InSource: parent.InSource, OneWay: parent.OneWay,
		Parent: parent, rule: rule, position: parent.position + 1, record: parent.record,
	}
	k.nodes = append(k.nodes, n)
	return n
}

// LackedKey names, for a node of a survey, the key of the outermost ciphertext around it that k cannot open, or "".
func (k *Knowledge) LackedKey(n *Node) string {
	lacked := ""
	for ; n.Parent != nil; n = n.Parent {
		if n.rule == proof.Decrypt && k.keyFor(n.Parent.Term) == nil {
			lacked = n.Parent.Term.Keys()[0]
		}
	}
	return lacked
}

// Consents returns the consents that the holder can read.
func (k *Knowledge) Consents() []*Node {
	var consents []*Node
	for _, n := range k.nodes {
		if !n.isName() && n.Term.IsConsent() {
			consents = append(consents, n)
		}
	}
	return consents
}
