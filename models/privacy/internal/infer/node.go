package infer

import (
	"cidcheck/models/privacy/internal/arch"
	"cidcheck/models/privacy/internal/proof"
	"cidcheck/models/privacy/internal/term"
)

// Node is a position in an action's data or source that the holder can read.
type Node struct {
	Term     *term.Term
	Action   *arch.Action
	Parent   *Node // what it was taken out of; nil for the whole data or source
	InSource bool
	OneWay   bool // in a survey: the term went into a hash, a MAC or a pseudonym before this action

	rule     proof.Rule // how it follows from its parent, or from the action
	key      *Node      // that decrypted the parent, or the recomputed hash that it was recognised by
	unique   bool       // it singles out one person
	opened   bool       // it is a ciphertext that has been decrypted
	position int        // in a preorder walk of the view's terms
	record   *record
	step     *proof.Step // its proof, once that has been asked for
}

// record is all that is readable in one action's data or source.
type record struct {
	index     int
	nodes     []*Node
	instances []*Instance
}

// isName reports whether n stands for the bare name of its parent, which is a compound.
func (n *Node) isName() bool { return n.rule == proof.Name }

// isImplied reports whether n is not written in its record, but follows from what is.
func (n *Node) isImplied() bool { return n.isName() || n.rule == proof.Recompute }

// text is the type that the node gives its holder.
func (n *Node) text() string {
	if n.isName() {
		return n.Term.Name
	}
	return n.Term.Text
}

// markUnique notes that n singles out one person. If a compound's name does, so does the compound.
func (n *Node) markUnique() {
	n.unique = true
	if n.isName() {
		n.Parent.unique = true
	}
}

// IsRoot reports whether n is the whole of an action's data or source, or the name of that.
func (n *Node) IsRoot() bool { return n.Parent == nil || n.isName() && n.Parent.Parent == nil }

// encloses reports whether other is n or lies within it.
func (n *Node) encloses(other *Node) bool {
	if n.isName() {
		return n == other
	}
	return n.position <= other.position && other.position < n.position+n.Term.Size
}
