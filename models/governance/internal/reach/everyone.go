package reach

import (
	"context"
	"slices"

	"cidcheck/finder"
	"cidcheck/models/governance/internal/org"
	"cidcheck/relational"
)

// A shortest trace hides all others. This file answers for each user, so that two policies can be compared.

// Everyone gives the length of a shortest trace for each user outside today who can come to break a rule of two
// people within options.Steps. It takes a search for each class of users, and deducts these from the budget. It reports
// false if the budget does not suffice.
func Everyone(
	ctx context.Context, staff *org.Staff, rule *org.Rule, today org.Set, options Options, budget *int,
) (lengths map[int]int, complete bool, err error) {
	options.Steps = min(options.Steps, relational.Unbounded/2)
	lengths = map[int]int{}
	for _, s := range slicesForEveryone(staff, rule, today, options.Steps) {
		if complete, err := s.addLengths(ctx, lengths, options, budget); !complete || err != nil {
			return nil, complete, err
		}
	}
	return lengths, true, nil
}

func (s *slice) addLengths(
	ctx context.Context, lengths map[int]int, options Options, budget *int,
) (complete bool, err error) {
	if possible, err := s.narrow(ctx); !possible {
		return true, err
	}

	breakers := slices.DeleteFunc(slices.Clone(s.classes), func(c *class) bool { return !c.breaker })
	*budget -= len(breakers)
	if *budget < 0 {
		return false, nil
	}
	members := s.members(func(c *class) bool { return c.breaker })
	for _, c := range breakers {
		c.breaker = false
	}

	actorsAtHand := len(s.scarceAuthorities()) == 0
	for _, c := range breakers {
		c.breaker = true
		length, err := s.shortest(ctx, c, options, actorsAtHand)
		if err != nil {
			return false, err
		}
		c.breaker = false
		if length == 0 {
			continue
		}
		for _, user := range members[c] {
			lengths[user] = length
		}
	}
	return true, nil
}

// shortest gives the length of a shortest trace for the one class that is marked as a breaker, or 0. Where every move
// always finds an actor, it saves the replay.
func (s *slice) shortest(ctx context.Context, c *class, options Options, actorsAtHand bool) (int, error) {
	if !actorsAtHand {
		answer, err := s.within(ctx, options)
		return len(answer.Trace), err
	}

	if length, settled := s.tryExplicitly(c, options.Steps); settled {
		return length, ctx.Err()
	}

	m := newModel(s, s.breakersAlone())
	result, err := m.findShortest(ctx, relational.Steps{Min: 1, Max: options.Steps + 1}, options.Finder)
	if err != nil || result.Verdict != finder.Sat {
		return 0, err
	}
	plan, _ := m.read(result.Instance)
	return len(plan), nil
}
