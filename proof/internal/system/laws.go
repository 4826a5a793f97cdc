package system

import "cidcheck/proof/internal/logic"

// addLaws states what is known of each temporal symbol and closure that the system mentions.
func (s *System) addLaws(goal []*logic.Formula) {
	var closures []*logic.Symbol
	done := map[*logic.Symbol]bool{}
	for more := true; more; {
		more = false
		for _, symbol := range s.Symbols() {
			if done[symbol] || symbol.Kind < logic.Closure {
				continue
			}
			done[symbol], more = true, true
			if symbol.Kind == logic.Closure {
				closures = append(closures, symbol)
				s.addClosureLaws(symbol)
			} else {
				s.addTimeLaws(symbol)
			}
		}
	}
	if len(closures) > 0 {
		s.addInductionLaws(closures, goal)
	}
}

// addTimeLaws relates a temporal symbol in one state to itself in the next. Nothing says that a promise is ever kept.
func (s *System) addTimeLaws(symbol *logic.Symbol) {
	add := func(axioms *[]logic.Axiom, law string, f *logic.Formula) {
		*axioms = append(*axioms, logic.Axiom{Formula: s.All(f, symbol.Params...), Origin: symbol.Origin, Law: law})
	}
	now, guard, body := s.Atom(symbol, symbol.Params...), symbol.Guard, symbol.Body
	next := s.Next(now)

	switch symbol.Kind {
	case logic.Until:
		add(&s.Step, "until, unfolded once", s.Iff(now, s.Or(body, s.And(guard, next))))
		if !body.ReadsNext {
			add(&s.Always, "until holds where its promise is kept", s.Implies(body, now))
		}
	case logic.Since:
		body = s.OfOneState(body)
		add(&s.Init, "since, in the first state", s.Iff(now, body))
		add(&s.Step, "since, unfolded once", s.Iff(next, s.Or(s.Next(body), s.And(s.Next(guard), now))))
		add(&s.Always, "since holds where its event does", s.Implies(body, now))
	case logic.Before:
		add(&s.Init, "the first state has none before it", s.Not(now))
		add(&s.Step, "before", s.Iff(next, body))
	case logic.Alias:
		add(&s.Step, "a name for a formula that looks ahead", s.Iff(now, body))
	}
}
