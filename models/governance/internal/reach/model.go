package reach

import (
	"fmt"
	"slices"

	"cidcheck/models/governance/internal/org"
	rel "cidcheck/relational"
)

// model is a slice and a cast as a relational problem. Only the seats have a state that changes; the solver chooses
// who sits in them, so a thousand kinds of user cost a thousand choices and not a thousand copies of the state.
type model struct {
	*slice
	cast
	bounds                            *rel.Bounds
	firstPlayer, firstRole, firstMove rel.Atom // the seats come first

	sitter   *rel.Relation // seat -> player
	breakers *rel.Relation // the seats of those who break the rule
	assigned *rel.Relation // seat -> movable role
	borrowed *rel.Relation // seat -> movable role
	next     *rel.Relation // the move that leads to the next state, if any
	subject  *rel.Relation // the seat that it applies to
}

func newModel(s *slice, c cast) *model {
	m := &model{
		slice: s, cast: c,
		sitter: rel.NewRelation("sitter", 2), breakers: rel.NewRelation("breakers", 1),
		assigned: rel.NewVarRelation("assigned", 2), borrowed: rel.NewVarRelation("borrowed", 2),
		next: rel.NewVarRelation("next", 1), subject: rel.NewVarRelation("subject", 1),
	}
	var atoms []string
	add := func(kind string, n int) rel.Atom {
		for i := range n {
			atoms = append(atoms, fmt.Sprint(kind, i))
		}
		return rel.Atom(len(atoms) - n)
	}
	add("Seat", c.seats)
	m.firstPlayer, m.firstRole, m.firstMove = add("Player", len(c.users)), add("Role", len(s.tracked)), add("Move", len(s.moves))
	m.bounds = rel.NewBounds(rel.NewUniverse(atoms, 0))
	m.bound()
	return m
}

func (m *model) seatSet() rel.TupleSet { return rel.Range(0, m.firstPlayer) }

// everyoneSits says that there is no choice of who sits where.
func (m *model) everyoneSits() bool { return m.seats == len(m.users) }

func (m *model) roleSet(roles org.Set) rel.TupleSet {
	atoms := make([]rel.Atom, len(roles))
	for i, role := range roles {
		at, _ := slices.BinarySearch(m.tracked, role)
		atoms[i] = m.firstRole + rel.Atom(at)
	}
	return rel.NewTupleSet(1, atoms...)
}

// toRoles relates each of n atoms, from first on, to some roles.
func (m *model) toRoles(first rel.Atom, n int, roles func(i int) org.Set) rel.TupleSet {
	var pairs []rel.Atom
	for i := range n {
		for role := range m.roleSet(roles(i)).All() {
			pairs = append(pairs, first+rel.Atom(i), role[0])
		}
	}
	return rel.NewTupleSet(2, pairs...)
}

func (m *model) ofPlayers(roles func(*kind) org.Set) rel.TupleSet {
	return m.toRoles(m.firstPlayer, len(m.users), func(i int) org.Set { return roles(m.users[i].kind) })
}

// ofNext is some roles of the move that is being made.
func (m *model) ofNext(roles func(*org.Move) org.Set) rel.Expr {
	return m.next.Join(rel.Constant(m.toRoles(m.firstMove, len(m.moves), func(i int) org.Set { return roles(m.move(m.moves[i])) })))
}

// moved is the role of the move that is being made, if it is such an action.
func (m *model) moved(action org.Action) rel.Expr {
	return m.ofNext(func(move *org.Move) org.Set { return only(move.Role, move.Action == action) })
}

func only(role int, condition bool) org.Set {
	if condition {
		return org.Set{role}
	}
	return nil
}

func (m *model) bound() {
	size := min(m.rule.GroupSize(), m.seats)
	var pairs, breakerSeats []rel.Atom
	var usable []int
	for i, p := range m.users {
		atom := m.firstPlayer + rel.Atom(i)
		usable = append(usable, p.kind.usable...)
		if m.everyoneSits() {
			pairs = append(pairs, rel.Atom(i), atom)
			if p.kind.breaker {
				breakerSeats = append(breakerSeats, rel.Atom(i))
			}
			continue
		}
		for seat := range m.seats {
			if seat < size && p.kind.breaker || seat >= size {
				pairs = append(pairs, rel.Atom(seat), atom)
			}
		}
	}
	sitters, none := rel.NewTupleSet(2, pairs...), rel.TupleSet{}
	if m.everyoneSits() {
		m.bounds.Exact(m.sitter, sitters)
		m.bounds.Bound(m.breakers, none, rel.NewTupleSet(1, breakerSeats...))
	} else {
		m.bounds.Bound(m.sitter, none, sitters)
		m.bounds.Exact(m.breakers, rel.Range(0, rel.Atom(size)))
	}
	var moves []rel.Atom
	given := map[org.Action][]int{}
	for _, i := range org.NewSet(usable...) {
		at, _ := slices.BinarySearch(m.moves, i)
		moves = append(moves, m.firstMove+rel.Atom(at))
		given[m.move(i).Action] = append(given[m.move(i).Action], m.move(i).Role)
	}
	today := sitters.Join(m.ofPlayers(func(k *kind) org.Set { return k.assigned }))
	m.bounds.Bound(m.assigned, none, today.Union(m.seatSet().Product(m.roleSet(given[org.Assign]))))
	m.bounds.Bound(m.borrowed, none, m.seatSet().Product(m.roleSet(given[org.Delegate])))
	m.bounds.Bound(m.next, none, rel.NewTupleSet(1, moves...))
	m.bounds.Bound(m.subject, none, m.seatSet())
}

// held relates the seats to the roles that they hold, given their movable ones.
func (m *model) held(own rel.Expr) rel.Expr {
	inherited := m.toRoles(m.firstRole, len(m.tracked), func(i int) org.Set { return m.gives[m.tracked[i]] })
	fixed := m.ofPlayers(func(k *kind) org.Set { return k.fixed })
	return own.Join(rel.Constant(inherited)).Union(m.sitter.Join(rel.Constant(fixed)))
}

func (m *model) problem(steps rel.Steps) *rel.Problem {
	seat, held := rel.NewVariable("seat", 1), m.held(m.assigned.Union(m.borrowed.Expr))
	facts := []rel.Formula{
		m.breakers.AtMost(m.rule.GroupSize()),
		m.assigned.Equal(m.sitter.Join(rel.Constant(m.ofPlayers(func(k *kind) org.Set { return k.assigned })))),
		m.borrowed.No(),
		m.step(held).Always(),
	}
	if !m.everyoneSits() {
		player := rel.NewVariable("player", 1)
		facts = append(facts,
			rel.All(seat.Join(m.sitter.Expr).Lone(), seat.OneOf(rel.Constant(m.seatSet()))),
			rel.All(m.sitter.Join(player.Expr).Lone(), player.OneOf(rel.Constant(rel.Range(m.firstPlayer, m.firstRole)))))
	}
	return &rel.Problem{Bounds: m.bounds, Facts: facts, Goal: m.broken(held).Eventually(), Steps: steps}
}

// occupied is the seats that have a sitter. An empty seat holds nothing, and nothing happens to it.
func (m *model) occupied() rel.Expr {
	return m.sitter.Join(rel.Constant(rel.Range(m.firstPlayer, m.firstRole)))
}

// step is one move, or none.
func (m *model) step(held rel.Expr) rel.Formula {
	subject := m.subject.Expr
	before := subject.Join(held)
	taken := subject.Product(m.moved(org.Revoke))
	return rel.And(
		m.next.Lone(), subject.Lone(), m.next.Some().Iff(subject.Some()), subject.In(m.occupied()),
		m.ofNext(func(move *org.Move) org.Set { return move.Requires }).In(before),
		m.ofNext(func(move *org.Move) org.Set { return move.Unless }).Intersect(before).No(),
		m.someoneMayAct(held),
		m.keepsToGroups(before),
		m.assigned.Prime().Equal(m.assigned.Union(subject.Product(m.moved(org.Assign))).Minus(taken)),
		m.borrowed.Prime().Equal(m.borrowed.Union(subject.Product(m.moved(org.Delegate))).Minus(taken)),
	)
}

func (m *model) someoneMayAct(held rel.Expr) rel.Formula {
	needs := func(lending, assigned bool) rel.Expr {
		return m.ofNext(func(move *org.Move) org.Set {
			p := powerOf(move)
			return only(p.role, (move.Action == org.Delegate) == lending && p.assigned == assigned && slices.Contains(m.scarce, p))
		})
	}
	everyone := rel.Constant(m.seatSet())
	others := everyone.Minus(m.subject.Expr)
	return rel.And(
		needs(false, false).In(everyone.Join(held)),
		needs(true, false).In(others.Join(held)),
		needs(true, true).In(others.Join(m.held(m.assigned.Expr))),
	)
}

func (m *model) keepsToGroups(before rel.Expr) rel.Formula {
	gained := m.ofNext(func(move *org.Move) org.Set {
		if move.Exclusive {
			return m.gives[move.Role]
		}
		return nil
	})
	after := before.Union(gained)
	var kept []rel.Formula
	for _, group := range m.groups {
		kept = append(kept, after.Intersect(rel.Constant(m.roleSet(group))).Lone())
	}
	return gained.Some().Implies(rel.And(kept...))
}

func (m *model) broken(held rel.Expr) rel.Formula {
	var duties []rel.Formula
	for _, duty := range m.rule.Duties {
		var options []rel.Formula
		for _, option := range duty {
			holders := func(roles org.Set) rel.Expr { return held.Join(rel.Constant(m.roleSet(roles))) }
			options = append(options, m.breakers.Intersect(holders(option.Grant)).Minus(holders(option.Block)).Some())
		}
		duties = append(duties, rel.Or(options...))
	}
	return rel.And(duties...)
}

// read returns the steps of an instance, without their actors, and the users who are to break the rule.
func (m *model) read(instance *rel.Instance) (plan []org.Step, group org.Set) {
	sitters := map[rel.Atom]int{}
	for pair := range instance.States[0][m.sitter].All() {
		sitters[pair[0]] = m.users[pair[1]-m.firstPlayer].user
		if instance.States[0][m.breakers].Contains(pair[0]) {
			group = append(group, sitters[pair[0]])
		}
	}
	for _, state := range instance.States {
		if state[m.next].Len() > 0 {
			plan = append(plan, org.Step{Move: m.moves[state[m.next].At(0)[0]-m.firstMove], User: sitters[state[m.subject].At(0)[0]]})
		}
	}
	return plan, org.NewSet(group...)
}
