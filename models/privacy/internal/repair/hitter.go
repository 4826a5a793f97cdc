package repair

import (
	"context"
	"slices"

	"cidcheck/models/privacy/internal/conform"
	"cidcheck/sat"
)

// hitter finds a smallest set of actions that meets a growing set of clauses. Variable i+1 says that action i goes.
//
// It works from cores, as the OLL algorithm does: it assumes that nothing goes, and when some assumptions cannot all
// hold it replaces them with one that lets a single one of them fail. Each such step raises a lower bound by one, and
// stays valid as clauses arrive.
type hitter struct {
	solver  sat.Solver
	actions int
	last    sat.Lit

	hopes    []sat.Lit           // the assumptions that keep the cost at its lower bound
	fallback map[sat.Lit]sat.Lit // the hope that takes over when one fails

	// Each finding's clauses hold under its selector, so that a failure can name the findings to blame.
	selectors []sat.Lit
	selectOf  map[conform.Key]sat.Lit
	findingOf map[sat.Lit]*conform.Finding
}

func newHitter(actions int) *hitter {
	h := &hitter{
		solver: sat.New(sat.Options{Disable: sat.Inprocessing}), actions: actions, last: sat.Lit(actions),
		fallback: map[sat.Lit]sat.Lit{}, selectOf: map[conform.Key]sat.Lit{}, findingOf: map[sat.Lit]*conform.Finding{},
	}
	for index := range actions {
		h.hopes = append(h.hopes, -goes(index))
	}
	return h
}

func goes(action int) sat.Lit { return sat.Lit(action + 1) }

func (h *hitter) fresh() sat.Lit {
	h.last++
	return h.last
}

func (h *hitter) removeOneOf(f *conform.Finding, actions []int) { h.add(f, actions, 1) }
func (h *hitter) keepOneOf(f *conform.Finding, actions []int)   { h.add(f, actions, -1) }

func (h *hitter) add(f *conform.Finding, actions []int, sign sat.Lit) {
	selector, ok := h.selectOf[f.Key]
	if !ok {
		selector = h.fresh()
		h.selectors, h.selectOf[f.Key], h.findingOf[selector] = append(h.selectors, selector), selector, f
	}
	clause := []sat.Lit{-selector}
	for _, action := range actions {
		clause = append(clause, sign*goes(action))
	}
	h.solver.Add(clause...)
}

// propose returns a smallest set that meets the clauses, or else the findings whose clauses conflict.
func (h *hitter) propose(ctx context.Context) (removed []int, conflict []*conform.Finding, err error) {
	result, err := h.solver.Solve(ctx, h.selectors...)
	if result == sat.Unsat {
		conflict, err = h.explain(ctx, slices.Clone(h.solver.Failed()))
	}
	if result != sat.Sat {
		return nil, conflict, err
	}
	for {
		if result, err = h.solver.Solve(ctx, slices.Concat(h.selectors, h.hopes)...); err != nil {
			return nil, nil, err
		}
		if result == sat.Sat {
			break
		}
		h.relax(slices.DeleteFunc(slices.Clone(h.solver.Failed()), func(l sat.Lit) bool { return h.findingOf[l] != nil }))
	}
	for index := range h.actions {
		if h.solver.Value(goes(index)) {
			removed = append(removed, index)
		}
	}
	return removed, nil, nil
}

// relax lets one of the hopes in core fail.
func (h *hitter) relax(core []sat.Lit) {
	slices.Sort(core)
	core = slices.Compact(core)
	h.hopes = slices.DeleteFunc(h.hopes, func(l sat.Lit) bool {
		_, found := slices.BinarySearch(core, l)
		return found
	})
	failures := make([]sat.Lit, len(core))
	for i, hope := range core {
		failures[i] = -hope
		if next, ok := h.fallback[hope]; ok {
			h.hopes = append(h.hopes, next)
		}
	}
	moreThan := h.count(failures)
	for i := 1; i < len(moreThan); i++ {
		if i == 1 {
			h.hopes = append(h.hopes, -moreThan[i])
		} else {
			h.fallback[-moreThan[i-1]] = -moreThan[i]
		}
	}
}

// count builds a totalizer: output i is true whenever more than i of the inputs are.
func (h *hitter) count(inputs []sat.Lit) []sat.Lit {
	if len(inputs) <= 1 {
		return inputs
	}
	left, right := h.count(inputs[:len(inputs)/2]), h.count(inputs[len(inputs)/2:])
	outputs := make([]sat.Lit, len(inputs))
	for i := range outputs {
		outputs[i] = h.fresh()
	}
	for j, r := range right {
		h.solver.Add(-r, outputs[j])
	}
	for i, l := range left {
		h.solver.Add(-l, outputs[i])
		for j, r := range right {
			h.solver.Add(-l, -r, outputs[i+j+1])
		}
	}
	return outputs
}

// explain drops from conflicting selectors all that the known clauses conflict without.
func (h *hitter) explain(ctx context.Context, selectors []sat.Lit) ([]*conform.Finding, error) {
	slices.Sort(selectors)
	for i := len(selectors) - 1; i >= 0; i-- {
		rest := slices.Concat(selectors[:i], selectors[i+1:])
		result, err := h.solver.Solve(ctx, rest...)
		if err != nil {
			return nil, err
		}
		if result == sat.Unsat {
			selectors = rest
		}
	}
	findings := make([]*conform.Finding, len(selectors))
	for i, selector := range selectors {
		findings[i] = h.findingOf[selector]
	}
	slices.SortStableFunc(findings, func(a, b *conform.Finding) int { return int(a.Relation - b.Relation) })
	return findings, nil
}
