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

// addLaw states a formula for all values of a symbol's parameters.
func (s *System) addLaw(axioms *[]logic.Axiom, symbol *logic.Symbol, name string, f *logic.Formula) {
	*axioms = append(*axioms, logic.Axiom{Formula: s.All(f, symbol.Params...), Origin: symbol.Origin, Law: name})
}

// addTimeLaws relates a temporal symbol in one state to itself in the next. Nothing says that a promise is ever kept.
func (s *System) addTimeLaws(symbol *logic.Symbol) {
	now, guard, body := s.Atom(symbol, symbol.Params...), symbol.Guard, symbol.Body
	next := s.Next(now)

	switch symbol.Kind {
	case logic.Until:
		s.addLaw(&s.Step, symbol, "until, unfolded once", s.Iff(now, s.Or(body, s.And(guard, next))))
		if !body.ReadsNext {
			s.addLaw(&s.Always, symbol, "until holds where its promise is kept", s.Implies(body, now))
		}
	case logic.Since:
		body = s.OfOneState(body)
		s.addLaw(&s.Init, symbol, "since, in the first state", s.Iff(now, body))
		s.addLaw(&s.Step, symbol, "since, unfolded once", s.Iff(next, s.Or(s.Next(body), s.And(s.Next(guard), now))))
		s.addLaw(&s.Always, symbol, "since holds where its event does", s.Implies(body, now))
	case logic.Before:
		s.addLaw(&s.Init, symbol, "the first state has none before it", s.Not(now))
		s.addLaw(&s.Step, symbol, "before", s.Iff(next, body))
	case logic.Alias:
		s.addLaw(&s.Step, symbol, "a name for a formula that looks ahead", s.Iff(now, body))
	}
}
