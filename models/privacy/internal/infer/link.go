package infer

import (
	"cidcheck/models/privacy/internal/arch"
	"cidcheck/models/privacy/internal/policy"
	"cidcheck/models/privacy/internal/proof"
)

// Link says that the holder can tell that two instances concern one person, or narrow that down.
type Link struct {
	Unique bool
	rule   proof.Rule
	a, b   *Instance
	viaA   *Node // of a Shared link: the common part, in the record of a
	viaB   *Node
}

// linkIndex arranges the instances by the reasons that link them.
type linkIndex struct {
	owned    []*Instance
	bySource map[string][]*Instance // all that is calculated from one source, and that source
	byText   map[string][]*Node     // the nodes of the records that hold an instance
}

func (k *Knowledge) indexLinks() *linkIndex {
	x := &linkIndex{bySource: map[string][]*Instance{}, byText: map[string][]*Node{}}
	for _, n := range k.nodes {
		if len(n.record.instances) == 0 {
			continue
		}
		x.byText[n.text()] = append(x.byText[n.text()], n)
		switch {
		case n.Parent != nil:
		case n.Action.Verb == arch.Own:
			x.owned = append(x.owned, n.record.instances...)
		case n.Action.Source != nil:
			x.bySource[n.Action.Source.Text] = append(x.bySource[n.Action.Source.Text], n.record.instances...)
		}
	}
	return x
}

// Links returns the strongest link from t to each wanted type, by that type's index.
func (k *Knowledge) Links(t *policy.Type, wanted func(*policy.Type) bool) map[int]Link {
	if len(k.Instances(t)) == 0 || !k.budget(1) {
		return nil
	}
	if k.links == nil {
		k.links = k.indexLinks()
	}

	r := row{linkIndex: k.links, wanted: wanted, found: map[int]Link{}, settled: make([]strength, k.records)}
	r.work = k.records / FactCost

	var records []*record
	inRecord := map[*record][]*Instance{}
	for _, a := range k.Instances(t) {
		if len(inRecord[a.record]) == 0 {
			records = append(records, a.record)
		}
		inRecord[a.record] = append(inRecord[a.record], a)
	}

	for _, rec := range records {
		// An instance does not link with itself. Two are enough, since a partner can be at the position of only one.
		for _, a := range inRecord[rec][:min(2, len(inRecord[rec]))] {
			r.join(proof.Together, a, rec.instances, func(b *Instance) bool { return a.position != b.position })
		}
	}
	r.joinByOrigin(k.Instances(t))

	tried := map[attempt]bool{}
	for _, rec := range records {
		for _, via := range rec.nodes {
			r.joinThrough(via, inRecord[rec], tried)
		}
		if !k.budget(r.work) {
			return nil
		}
		r.work = 0
	}
	return r.found
}

// strength orders the kinds of link. Zero is no link.
type strength uint8

const (
	loosely strength = iota + 1
	uniquely
)

func strengthOf(unique bool) strength {
	if unique {
		return uniquely
	}
	return loosely
}

// row gathers the links of one type.
type row struct {
	*linkIndex
	found   map[int]Link
	wanted  func(*policy.Type) bool
	settled []strength // by record: every wanted instance in it is linked at least so strongly
	work    int
}

// improves reports whether a link to b, unique or not, is wanted and is stronger than any that is known.
func (r *row) improves(b *Instance, unique bool) bool {
	if !r.wanted(b.Type) {
		return false
	}
	old, linked := r.found[b.Type.Index]
	return !linked || unique && !old.Unique
}

// join links a uniquely with each of the partners that fits.
func (r *row) join(rule proof.Rule, a *Instance, partners []*Instance, fits func(*Instance) bool) {
	r.work += len(partners)
	for _, b := range partners {
		if r.improves(b, true) && fits(b) {
			r.found[b.Type.Index] = Link{Unique: true, rule: rule, a: a, b: b}
		}
	}
}

// joinByOrigin links what has one owner or one source.
func (r *row) joinByOrigin(instances []*Instance) {
	type origin struct {
		source   string // empty for ownership
		inSource bool
	}
	joined := map[origin]bool{}
	for _, a := range instances {
		if a.Action.Verb == arch.Own && !joined[origin{}] {
			joined[origin{}] = true
			r.join(proof.Ownership, a, r.owned, func(*Instance) bool { return true })
		}
		if source := a.Action.Source; source != nil && !joined[origin{source.Text, a.InSource}] {
			joined[origin{source.Text, a.InSource}] = true
			oneIsResult := func(b *Instance) bool { return !a.InSource || !b.InSource }
			r.join(proof.Source, a, r.bySource[source.Text], oneIsResult)
		}
	}
}

// attempt is all that decides what joinThrough finds, so that it need not be made twice.
type attempt struct {
	text      string
	isImplied bool
	unique    bool
}

// joinThrough links one of the instances, which lie in the record of via, with the records that hold via too.
// A part does not link what it contains, and two compounds share nothing by having the same name. Nor do two
// records by each holding an input of one hash.
func (r *row) joinThrough(via *Node, instances []*Instance, tried map[attempt]bool) {
	var a *Instance
	for _, candidate := range instances {
		r.work++
		if !via.encloses(candidate.Node) {
			a = candidate
			break
		}
	}
	if a == nil {
		return
	}

	unique := via.unique || a.unique
	try := attempt{via.text(), via.isImplied(), unique}
	if tried[try] {
		return
	}
	tried[try] = true

	for _, other := range r.byText[via.text()] {
		r.work++
		if via.isImplied() && other.isImplied() || r.settled[other.record.index] >= strengthOf(unique) {
			continue
		}
		settled := strengthOf(unique)
		r.work += len(other.record.instances)
		for _, b := range other.record.instances {
			switch {
			case !r.improves(b, unique || b.unique):
			case other.encloses(b.Node):
				settled = r.settled[other.record.index] // another shared part may still link b
			default:
				r.found[b.Type.Index] = Link{unique || b.unique, proof.Shared, a, b, via, other}
			}
		}
		r.settled[other.record.index] = settled
	}
}
