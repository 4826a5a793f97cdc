package infer

import (
	"slices"

	"cidcheck/models/privacy/internal/policy"
	"cidcheck/models/privacy/internal/proof"
	"cidcheck/models/privacy/internal/term"
)

// recomputation is a hash that the holder has computed.
type recomputation struct {
	*Node
	data      []*term.Term // its first arguments: all but a salt or a key
	ambiguous bool         // many people share it
}

// recompute adds the one rule that builds a term: a holder that has all the inputs of one of the view's Hashes has
// that hash. It can use the hash as a key, and tell what each copy of it is made from. Only the listed hashes are
// built, so saturation still ends.
func (k *Knowledge) recompute(v *Vocabulary) {
	k.recomputed = map[string]*recomputation{}
	var found []*recomputation

	// One hash may be an input of another, or open a ciphertext that holds one.
	for before := -1; before < len(k.nodes); {
		before = len(k.nodes)
		for _, hash := range k.Hashes {
			if !k.budget(hash.Size) {
				return
			}
			if k.recomputed[hash.Text] != nil || !k.canBuild(hash.Args) {
				continue
			}

			// The hash starts a record of its own, since its inputs may come from several.
			n := k.deriveHash(hash, k.had[k.heldParts(hash.Args)[0].Text][0])
			n.record = &record{index: k.records}
			k.records++

			own := &recomputation{n, v.dataIn(hash), v.isAmbiguous(hash)}
			k.recomputed[hash.Text] = own
			found = append(found, own)
			for _, held := range k.had[hash.Text] {
				k.recognise(held)
			}
			k.openQueued()
		}
	}

	for _, own := range found {
		k.deriveBesideData(own, v)
	}
}

// deriveBesideData puts a hash in the records that hold its data, where that makes links which recognising it does
// not: if it is ambiguous, is of a type, or singles out a person though the data does not.
func (k *Knowledge) deriveBesideData(own *recomputation, v *Vocabulary) {
	isTyped := len(v.Named(own.Term)) > 0
	isUniqueOnlyHashed := func(t *policy.Type) bool { return t.Hashed == policy.HashedUnique && !t.Unique }
	for _, part := range k.heldParts(own.data) {
		if !own.ambiguous && !isTyped && !slices.ContainsFunc(v.Named(part), isUniqueOnlyHashed) {
			continue
		}
		for _, input := range k.had[part.Text] {
			if !k.budget(FactCost) {
				return
			}
			k.deriveHash(own.Term, input)
		}
	}
	k.openQueued()
}

// canBuild reports whether the holder has each of the terms, or can put it together from its parts. It cannot make a
// ciphertext again, since encryption may be randomised.
func (k *Knowledge) canBuild(terms []*term.Term) bool {
	return !slices.ContainsFunc(terms, func(t *term.Term) bool {
		return len(k.had[t.Text]) == 0 && (!t.IsTransparent() || !k.canBuild(t.Args))
	})
}

// heldParts returns those of the terms, and of their parts, that the holder has.
func (k *Knowledge) heldParts(terms []*term.Term) []*term.Term {
	var held []*term.Term
	for _, t := range terms {
		t.Walk(func(part *term.Term) bool {
			if len(k.had[part.Text]) > 0 {
				held = append(held, part)
			}
			return part.IsTransparent()
		})
	}
	return held
}

// deriveHash queues a hash in the record of one of its inputs. It lies in no term of the view, so its position comes
// before them all.
func (k *Knowledge) deriveHash(hash *term.Term, input *Node) *Node {
	k.firstPosition -= hash.Size
	n := &Node{
		Term: hash, Action: input.Action, InSource: input.InSource,
		Parent: input, rule: proof.Recompute, position: k.firstPosition, record: input.record,
	}
	k.nodes = append(k.nodes, n)
	return n
}

// recognise derives the data in a hash that the holder was given, if it has recomputed that hash. A hash that many
// values share does not tell which of them it is made from.
func (k *Knowledge) recognise(held *Node) {
	own := k.recomputed[held.Term.Text]
	if own == nil || own.ambiguous || held.rule == proof.Recompute {
		return
	}
	for _, input := range k.deriveParts(held, held.Term.Args[:len(own.data)]) {
		input.rule = proof.Recognise
		input.key = own.Node
	}
}
