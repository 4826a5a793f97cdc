// Package repair finds a smallest set of actions whose removal ends every privacy violation and loses no
// functional goal.
//
// What can be had, linked, stored or sent only shrinks as actions go. So each derivation of a violation gives a
// clause, "remove one of these actions", and each set whose removal loses a goal gives another, "keep one of
// these". The solver proposes a smallest set that meets the clauses known so far, the checker answers with new
// clauses, and the first proposal that it cannot fault is a smallest repair. The rules are never encoded, so
// cyclic keys cannot justify themselves.
package repair

import (
	"context"
	"slices"
	"strings"

	"cidcheck/models/privacy/internal/arch"
	"cidcheck/models/privacy/internal/conform"
	"cidcheck/models/privacy/internal/proof"
)

// Result is a repair, or the reason that there is none.
type Result struct {
	Remove []*arch.Action
	// Conflict is empty if there is a repair. Otherwise no removal ends its privacy violations and avoids its
	// functional findings.
	Conflict []*conform.Finding
}

// Find returns a smallest repair.
func Find(ctx context.Context, checker *conform.Checker) (Result, error) {
	actions := checker.Architecture.Actions
	s := search{ctx: ctx, checker: checker, unmet: map[conform.Key]bool{}, hitter: newHitter(len(actions))}
	original, err := s.check(nil, conform.Functional)
	if err != nil {
		return Result{}, err
	}
	for _, f := range original {
		s.unmet[f.Key] = true
	}
	for {
		removed, conflict, err := s.hitter.propose(ctx)
		if err != nil || conflict != nil {
			return Result{Conflict: conflict}, err
		}
		faulted, err := s.refute(removed)
		if err != nil {
			return Result{}, err
		}
		if !faulted {
			var result Result
			for _, index := range removed {
				result.Remove = append(result.Remove, actions[index])
			}
			return result, nil
		}
	}
}

type search struct {
	ctx     context.Context
	checker *conform.Checker
	unmet   map[conform.Key]bool // the functional goals that never held
	hitter  *hitter
}

func (s *search) check(removed []int, relations ...conform.Relation) ([]*conform.Finding, error) {
	mask := make([]bool, len(s.checker.Architecture.Actions))
	for _, index := range removed {
		mask[index] = true
	}
	return s.checker.Check(s.ctx, mask, relations...)
}

// refute adds clauses that rule out a proposal, and reports whether there were any.
func (s *search) refute(removed []int) (bool, error) {
	findings, err := s.check(removed, conform.Privacy, conform.Functional)
	if err != nil {
		return false, err
	}
	faulted := false
	for _, f := range findings {
		switch {
		case f.Relation == conform.Privacy:
			for _, derivation := range f.Proofs {
				s.hitter.removeOneOf(f, support(derivation))
			}
		case s.unmet[f.Key] || strings.HasPrefix(f.Kind, conform.Unused): // a consent that falls idle is no goal
			continue
		default:
			needed, err := s.blame(f.Key, removed)
			if err != nil {
				return false, err
			}
			s.hitter.keepOneOf(f, needed)
		}
		faulted = true
	}
	return faulted, nil
}

// support lists the actions that a derivation rests on.
func support(conclusion *proof.Step) []int {
	var indexes []int
	for _, step := range proof.Flatten(conclusion) {
		if step.Action != nil {
			indexes = append(indexes, step.Action.Index)
		}
	}
	return indexes
}

// blame shrinks a set whose removal loses a goal until each of its actions would save the goal.
func (s *search) blame(goal conform.Key, removed []int) ([]int, error) {
	// The actions that mention the goal's type go first, since they are usually the ones.
	var near, far []int
	for _, index := range removed {
		if mentions(s.checker.Architecture.Actions[index], goal.DataType) {
			near = append(near, index)
		} else {
			far = append(far, index)
		}
	}
	var needed []int
	loses := func(extra []int) (bool, error) {
		findings, err := s.check(slices.Concat(needed, extra), conform.Functional)
		return slices.ContainsFunc(findings, func(f *conform.Finding) bool { return f.Key == goal }), err
	}
	// Removing needed and all the candidates loses the goal. The last of the shortest prefix that does so is needed.
	for candidates := slices.Concat(near, far); ; {
		low, high := 0, len(candidates)
		if len(needed) == 0 {
			low = 1
		}
		for low < high {
			middle := min((low+high)/2, 2*low) // short prefixes are the likely ones
			lost, err := loses(candidates[:middle])
			if err != nil {
				return nil, err
			}
			if lost {
				high = middle
			} else {
				low = middle + 1
			}
		}
		if high <= 1 {
			return append(needed, candidates[:high]...), nil
		}
		needed, candidates = append(needed, candidates[high-1]), candidates[:high-1]
	}
}

func mentions(action *arch.Action, dataType string) bool {
	return strings.Contains(action.Data.Text, dataType) || action.Source != nil && strings.Contains(action.Source.Text, dataType)
}
