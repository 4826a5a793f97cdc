package infer

import (
	"cidcheck/models/privacy/internal/proof"
	"cidcheck/models/privacy/internal/term"
)

// Prove derives that the holder has the instance's type.
func (k *Knowledge) Prove(i *Instance) *proof.Step {
	step := k.proveMatch(i.match)
	if i.Pattern.Text == i.Type.Name() {
		return step
	}
	return &proof.Step{Rule: proof.Member, Holder: k.Holder, Term: i.Type.Name(), From: []*proof.Step{step}}
}

// ProveLink derives a link.
func (k *Knowledge) ProveLink(l Link) *proof.Step {
	step := &proof.Step{Rule: l.rule, Holder: k.Holder, Term: l.a.Type.Name(), Other: l.b.Type.Name()}
	if l.rule != proof.Shared {
		step.From = []*proof.Step{k.Prove(l.a), k.Prove(l.b)}
		return step
	}

	step.From = []*proof.Step{k.Prove(l.a), k.proveNode(l.viaA), k.Prove(l.b), k.proveNode(l.viaB)}
	for _, n := range [...]*Node{l.b.Node, l.a.Node, l.viaA} {
		if n.unique {
			step.UniqueBy = n.text()
		}
	}
	return step
}

func (k *Knowledge) proveMatch(m *match) *proof.Step {
	if m.parts == nil {
		return k.proveNode(m.Node)
	}
	if m.proven == nil {
		m.proven = &proof.Step{Rule: proof.Match, Holder: k.Holder, Term: m.Pattern.Text}
		m.proven.From = []*proof.Step{k.proveNode(m.Node)}
		for _, part := range m.parts {
			m.proven.From = append(m.proven.From, k.proveMatch(part))
		}
	}
	return m.proven
}

func (k *Knowledge) proveNode(n *Node) *proof.Step {
	if n.step != nil {
		return n.step
	}
	n.step = &proof.Step{Rule: n.rule, Holder: k.Holder, Term: n.text()}
	if n.Parent == nil {
		n.step.Action = n.Action
		n.step.Origin = &n.Action.Origin
		n.step.From = k.proveAccess(n.Action.Entity)
		return n.step
	}

	n.step.From = []*proof.Step{k.proveNode(n.Parent)}
	switch n.rule {
	case proof.Decrypt, proof.Recognise:
		n.step.From = append(n.step.From, k.proveNode(n.key))
	case proof.Resolve:
		n.step.From = append(n.step.From, k.proveAccess(term.Trusted)...)
	}
	return n.step
}

// proveAccess returns the step that takes the holder to entity, or none if no access is needed.
func (k *Knowledge) proveAccess(entity string) []*proof.Step {
	access := k.Reach[entity]
	if access == nil {
		return nil
	}

	if k.accesses == nil {
		k.accesses = map[string]*proof.Step{}
	}
	if k.accesses[entity] == nil {
		k.accesses[entity] = &proof.Step{
			Rule: proof.Access, Holder: k.Holder, Term: entity, Other: access.From,
			Origin: &access.Origin, From: k.proveAccess(access.From),
		}
	}
	return []*proof.Step{k.accesses[entity]}
}
