package conform

import (
	"maps"
	"slices"

	"cidcheck/internal/source"
	"cidcheck/models/privacy/internal/arch"
	"cidcheck/models/privacy/internal/infer"
	"cidcheck/models/privacy/internal/policy"
	"cidcheck/models/privacy/internal/term"
)

// rights is what the policy says of one entity.
type rights struct {
	have    map[int]source.Place  // by the type's index
	rules   map[int][]policy.Link // by the index of the type that states them
	mayLink map[pair]bool
}

// pair is two types' indexes, the lower first.
type pair [2]int

func pairOf(a, b *policy.Type) pair { return pair{min(a.Index, b.Index), max(a.Index, b.Index)} }

// indexRights arranges the possession and link rules by entity.
func (c *Checker) indexRights() {
	c.rights = map[string]*rights{}
	c.selfLinked = map[*policy.Type]bool{}
	of := func(entity string) *rights {
		if c.rights[entity] == nil {
			c.rights[entity] = &rights{map[int]source.Place{}, map[int][]policy.Link{}, map[pair]bool{}}
		}
		return c.rights[entity]
	}

	for _, t := range c.policy.Types {
		for _, entity := range t.Possession {
			of(entity.Name).have[t.Index] = entity.Place
		}
		for _, link := range t.Links {
			own := of(link.Name)
			own.rules[t.Index] = append(own.rules[t.Index], link)
			if !link.Banned {
				own.mayLink[pairOf(t, link.With)] = true
			}
			if link.With == t {
				c.selfLinked[t] = true
			}
		}
	}
}

// holders lists every entity that acts, has access or has rights, declared or not, and the attacker if there is one.
func (r *run) holders() []string {
	all := map[string]bool{term.Attacker: true}
	for _, entity := range slices.AppendSeq(slices.Clone(r.index.Entities), maps.Keys(r.rights)) {
		all[entity] = true
	}
	if !r.options.hasAttacker() {
		delete(all, term.Attacker)
	}
	return slices.Sorted(maps.Keys(all))
}

// view returns the actions that an entity learns from. The attacker uses its access lines only as an insider, and
// overhears only as an external one.
func (r *run) view(entity string) infer.View {
	view := infer.View{Holder: entity, Reach: arch.Reach{entity: nil}, Hashes: r.recomputable}
	if entity != term.Attacker || r.options.Insider {
		view.Reach = r.index.Reach(entity)
	}
	if entity != term.Attacker || !r.options.External {
		view.Actions = r.index.ActionsOf(view.Reach)
		return view
	}

	for _, action := range r.index.Actions {
		if action.Verb == arch.Receive || view.Reach.Has(action.Entity) {
			view.Actions = append(view.Actions, action)
		}
	}
	return view
}

// holder checks what one entity can have and link against what it may.
type holder struct {
	*run
	rights
	known *infer.Knowledge
	name  string
}

func (r *run) checkHolder(entity string) {
	h := holder{run: r, name: entity}
	if own := r.rights[entity]; own != nil {
		h.rights = *own
	} else if !r.wanted[Privacy] {
		return
	}

	h.known = infer.Saturate(r.view(entity), r.vocabulary, r.spend)
	if !r.spend(infer.FactCost * len(h.known.Reach)) {
		return
	}

	if r.wanted[Privacy] {
		h.checkPossession()
	}
	if r.wanted[Functional] && entity != term.Attacker {
		h.checkRightsToHave()
	}
	banned := h.checkLinkRules()
	if r.wanted[Privacy] && !r.options.ExplicitLinks {
		h.checkUnlistedLinks(banned)
	}
}
