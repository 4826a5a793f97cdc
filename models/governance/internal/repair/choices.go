package repair

import (
	"context"
	"slices"

	"cidcheck/internal/maxsat"
	"cidcheck/models/governance/internal/org"
	"cidcheck/sat"
)

// choices is the question of which roles some classes keep, as a MaxSAT problem. Withdrawing a role from a class
// costs as much as the class has users.
type choices struct {
	*maxsat.Problem
	policy  *org.Policy
	rules   [][]*variant
	classes []*class
	keeps   map[*class][]sat.Lit // for each assigned role
}

func newChoices(p *org.Policy, rules [][]*variant, classes []*class) choices {
	ch := choices{Problem: maxsat.New(), policy: p, rules: rules, classes: classes, keeps: map[*class][]sat.Lit{}}
	for _, c := range classes {
		ch.addClass(c)
	}
	return ch
}

// solve sets what each class keeps, in a cheapest solution of the clauses so far.
func (ch choices) solve(ctx context.Context) error {
	found, err := ch.Solve(ctx, maxsat.AnyCost)
	if err != nil {
		return err
	}
	if !found {
		return errNoChoice
	}

	for _, c := range ch.classes {
		c.keeps = nil
		for i, role := range c.assigned {
			if ch.Value(ch.keeps[c][i]) {
				c.keeps = append(c.keeps, role)
			}
		}
	}
	return nil
}

// solveForGroups is solve, and also keeps groups of users from breaking a rule. There are too many ways to share the
// duties to write them all down, so each is ruled out when a solution shows it.
func (ch choices) solveForGroups(ctx context.Context) error {
	type share struct {
		rule   *variant
		duties string
	}
	someoneCan := map[share]sat.Lit{}
	for {
		if err := ch.solve(ctx); err != nil {
			return err
		}
		rule, parts, err := brokenByGroup(ctx, ch.policy, ch.rules, ch.classes)
		if rule == nil {
			return err
		}

		var notAll []sat.Lit
		for _, part := range parts {
			key := share{rule, part.Key()}
			if someoneCan[key] == 0 {
				someoneCan[key] = ch.NewLit()
				for _, c := range ch.classes {
					ch.forbid(c, rule, part, someoneCan[key])
				}
			}
			notAll = append(notAll, -someoneCan[key])
		}
		ch.Add(notAll...)
	}
}

// addClass says that no user of the class breaks a rule alone, or holds two exclusive roles, without a waiver.
func (ch choices) addClass(c *class) {
	for range c.assigned {
		keep := ch.NewLit()
		ch.Prefer(keep, len(c.users))
		ch.keeps[c] = append(ch.keeps[c], keep)
	}

	for i, variants := range ch.rules {
		rule := &ch.policy.Rules[i]
		if !rule.MayBeDone(c.held, nil) {
			continue
		}
		for _, v := range variants {
			ch.forbid(c, v, org.Below(len(rule.Duties)))
		}
	}

	if c.waived.Has(org.ExclusiveIndex) {
		return
	}
	for _, group := range ch.policy.Clashes(c.held) {
		roles := ch.policy.Exclusive[group].Roles.Intersect(c.held)
		for i, role := range roles {
			for _, one := range ch.giving(c, org.Set{role}) {
				for _, other := range ch.giving(c, roles[:i]) {
					ch.Add(-one, -other)
				}
			}
		}
	}
}

// giving returns the choices to keep an assigned role that brings one of these with it.
func (ch choices) giving(c *class, roles org.Set) (keeps []sat.Lit) {
	for i, role := range c.assigned {
		if ch.policy.Holds(org.Set{role}).Meets(roles) {
			keeps = append(keeps, ch.keeps[c][i])
		}
	}
	return keeps
}

// forbid says that the class cannot do all these duties of a rule, unless it is waived or one of the literals holds.
func (ch choices) forbid(c *class, rule *variant, duties org.Set, unless ...sat.Lit) {
	outOfReach := func(duty int) bool { return !rule.Duties[duty].MayOpen(c.held, nil) }
	if c.waived.Has(rule.index) || slices.ContainsFunc(duties, outOfReach) {
		return
	}

	for _, duty := range duties {
		unless = append(unless, -ch.can(c, rule.Duties[duty]))
	}
	ch.Add(unless...)
}

// can returns a literal that must hold if the class keeps enough roles to do the duty.
func (ch choices) can(c *class, duty org.Duty) sat.Lit {
	can := ch.NewLit()
	for _, option := range duty {
		if option.All != nil {
			clause := []sat.Lit{can}
			for _, part := range option.All {
				clause = append(clause, -ch.can(c, part))
			}
			ch.Add(clause...)
			continue
		}

		denials := ch.giving(c, option.Block)
		for _, grant := range ch.giving(c, option.Grant) {
			ch.Add(append([]sat.Lit{-grant, can}, denials...)...)
		}
	}
	return can
}
