package reach

import "cidcheck/relational"

// cast is the users from whom a trace may draw, and how many of them take part.
type cast struct {
	users  []player
	seats  int
	scarce []power // the powers that someone in a seat must have; the others count as always to hand
}

// player is a real user who stands for his kind.
type player struct {
	user int
	kind *kind
}

func (c *cast) add(k *kind, most int) {
	for _, user := range k.users[:min(most, len(k.users))] {
		c.users = append(c.users, player{user, k})
	}
}

// breakersAlone seats only those who break the rule.
func (s *slice) breakersAlone() (c cast) {
	for _, k := range s.kinds {
		if k.breaker {
			c.add(k, s.rule.GroupSize())
		}
	}
	c.seats = min(s.rule.GroupSize(), len(c.users))
	return c
}

// withActors seats the breakers, and so many others.
//
// Of one kind it takes a user for each breaker and one for each scarce power, which is enough for traces of any
// length: whoever first gains a power can be imitated, up to that moment, by a user of his kind who then never
// changes again and wields it for everyone (Ferrara, Madhusudan and Parlato's argument for ARBAC). Imitation repeats
// steps, so it can lengthen a trace: a bounded search takes one user for each seat instead.
func (s *slice) withActors(others int) (c cast) {
	c.scarce = s.scarcePowers()
	for _, k := range s.kinds {
		most := 0
		if k.breaker {
			most = s.rule.GroupSize()
		}
		if k.mayWield(c.scarce) && others == relational.Unbounded {
			most += len(c.scarce)
		} else if k.mayWield(c.scarce) {
			most += others
		}
		c.add(k, most)
	}
	c.seats = min(s.rule.GroupSize()+min(others, len(c.users)), len(c.users))
	return c
}
