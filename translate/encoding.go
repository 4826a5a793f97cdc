package translate

import (
	"context"
	"slices"

	"cidcheck/relational"
	"cidcheck/sat"
	"cidcheck/translate/internal/abort"
	"cidcheck/translate/internal/circuit"
	"cidcheck/translate/internal/ground"
	"cidcheck/translate/internal/symmetry"
)

// Encoding is a problem's clauses in one solver, which it must have to itself.
//
// Its clauses describe a line of states that starts every trace of the problem, and stay true as the line grows,
// so the solver keeps all that it has learnt. Each question comes as a literal to assume. After an error, an
// encoding must not be used again.
type Encoding struct {
	plan    *Plan
	g       *ground.Grounder
	breaker *symmetry.Breaker
	midway  bool
	states  int           // how many have all their constraints
	loops   []circuit.Lit // of the latest lasso
}

// loopState is a state off the line. Comparing the others with it, and not with each other, keeps loops linear in size.
const loopState = -1

// Encode starts an encoding of the problem's traces.
func (p *Plan) Encode(solver sat.Solver) *Encoding { return p.encode(solver, false) }

// Midway starts an encoding whose state 0 is any state that keeps the invariants, reachable or not.
// Of its questions, only Reach has a meaning.
func (p *Plan) Midway(solver sat.Solver) *Encoding { return p.encode(solver, true) }

func (p *Plan) encode(solver sat.Solver, midway bool) *Encoding {
	c := circuit.New(solver)
	c.Plain = !p.options.uses(Simplify)
	return &Encoding{plan: p, midway: midway, g: ground.New(c, p.bounds, p.terms, midway, p.options.uses(Choices))}
}

// Size is the number of variables and clauses so far.
func (e *Encoding) Size() (variables, clauses int) { return e.g.Variables, e.g.Clauses }

// grow makes the line at least so long, and asserts every constraint that fits on it.
func (e *Encoding) grow(states int) {
	if e.breaker == nil {
		e.g.DeclareSkolems()
		e.breaker = symmetry.NewBreaker(e.g.Space, e.plan.classes)
	}
	for ; e.states < states; e.states++ {
		for _, c := range e.plan.constraints {
			state := e.states - c.formula.Ahead
			fromStart := c.formula.Changes && (!c.always || c.state > 0)
			if (state == c.state || c.always && state > c.state) && (!e.midway || !fromStart) {
				e.g.Assert(c.formula, state)
			}
		}
		e.breakSymmetry(e.states)
	}
}

// breakSymmetry extends the order of literals: atom skolems, static relations, other skolems, then state by state.
func (e *Encoding) breakSymmetry(state int) {
	if !e.plan.options.uses(Symmetry) {
		return
	}
	skolems := func(atoms bool) {
		for i, skolem := range e.plan.terms.Skolems {
			if skolem.Atom == atoms {
				e.breaker.Add(e.g.Skolems[i])
			}
		}
	}
	relations := func(changing bool) {
		for _, r := range e.plan.byArity {
			if r.Changes() == changing {
				e.breaker.Add(e.g.Relation(r, state))
			}
		}
	}
	if state == 0 {
		skolems(true)
		relations(false)
		skolems(false)
	}
	if !e.midway {
		relations(true)
	}
}

// Reach returns a literal for "the target holds in this state". It asks for no loop, so it may be satisfiable
// where no trace is; where it is not, no trace has the target there.
func (e *Encoding) Reach(ctx context.Context, state int) (l sat.Lit, err error) {
	defer abort.Catch(&err)
	e.g.Context = ctx
	e.grow(state + 1 + e.plan.target.Ahead)
	return e.g.Flush(e.g.Formula(e.plan.target, state))[0], nil
}

// Avoid adds that the target does not hold in a state. On the problem's traces, that changes no answer once
// Reach has been refuted for that state.
func (e *Encoding) Avoid(ctx context.Context, state int) (err error) {
	defer abort.Catch(&err)
	e.g.Context = ctx
	e.grow(state + 1 + e.plan.target.Ahead)
	if e.plan.safe != nil && e.midway {
		e.g.Assert(e.plan.safe, state)
	}
	e.g.Require(nil, e.g.Formula(e.plan.target, state).Not())
	return nil
}

// ReachSuffices reports whether a lasso that has the target at all has it in one of its own states.
// A target that looks back may first hold in a later turn of the loop.
func (p *Plan) ReachSuffices() bool {
	return p.target != nil && p.target.Past == 0
}

// Lasso returns a literal for "the first so many states, and a loop, are an instance".
// With stutter, the loop is the last state alone, which is cheaper to ask.
func (e *Encoding) Lasso(ctx context.Context, states int, stutter bool) (l sat.Lit, err error) {
	defer abort.Catch(&err)
	g := e.g
	g.Context = ctx
	line := states
	for _, c := range e.plan.constraints {
		if c.always {
			line = max(line, max(states, c.state+states)+c.formula.Ahead)
		} else {
			line = max(line, c.state+1+c.formula.Ahead)
		}
	}
	for _, f := range e.plan.onLasso {
		line = max(line, states+f.Ahead)
	}
	e.grow(line)
	e.loops = make([]circuit.Lit, states)
	if e.loops[states-1] = circuit.True; !stutter {
		e.loops = g.OneOf(states)
	}
	holds := []circuit.Lit{g.OnLasso(e.loops, e.plan.onLasso)}
	for loop, chosen := range e.loops {
		for state := states; state < line && chosen != circuit.False; state++ {
			repeated := state - states + loop
			var same circuit.Lit
			if state == states && chosen != circuit.True {
				same = g.And(e.same(repeated, loopState), e.same(state, loopState))
			} else {
				same = e.same(repeated, state)
			}
			holds = append(holds, g.Or(chosen.Not(), same))
		}
	}
	return g.Flush(g.All(holds))[0], nil
}

func (e *Encoding) same(a, b int) circuit.Lit {
	var lits []circuit.Lit
	for _, r := range e.plan.byArity {
		if r.Changes() {
			lits = append(lits, e.g.Equal(e.g.Relation(r, a), e.g.Relation(r, b)))
		}
	}
	return e.g.All(lits)
}

// Instance reads the latest lasso off the solver's model.
func (e *Encoding) Instance(ctx context.Context) (in *relational.Instance, err error) {
	defer abort.Catch(&err)
	g, bounds := e.g, e.plan.bounds
	g.Context = ctx
	in = &relational.Instance{Universe: bounds.Universe(), Loop: slices.IndexFunc(e.loops, g.Circuit.Value)}
	for i := range e.loops {
		state := make(relational.State, len(bounds.Relations()))
		for _, r := range bounds.Relations() {
			state[r] = bounds.Upper(r)
		}
		for _, r := range e.plan.byArity {
			if i > 0 && !r.Changes() {
				state[r] = in.States[0][r]
			} else {
				state[r] = g.Value(g.Relation(r, i))
			}
		}
		in.States = append(in.States, state)
	}
	for i, skolem := range e.plan.terms.Skolems {
		for _, v := range skolem.Variables {
			in.Choices = append(in.Choices, relational.Binding{Var: v, Value: g.Value(g.Skolems[i])})
		}
	}
	for _, choice := range g.Choices {
		in.Choices = append(in.Choices, relational.Binding{Var: choice.Variable, Value: g.Value(choice.Value)})
	}
	return in, nil
}

// Cell is one tuple that a relation may or may not hold.
type Cell struct {
	Relation *relational.Relation
	State    int // 0 for a static relation
	Tuple    relational.Tuple
	Lit      sat.Lit
}

// Cells lists all that the latest lasso leaves open: its tuples, and a literal for each state that it may loop to.
func (e *Encoding) Cells(ctx context.Context) (cells []Cell, loops []sat.Lit, err error) {
	defer abort.Catch(&err)
	g := e.g
	g.Context = ctx
	var lits []circuit.Lit
	for state := range e.loops {
		for _, r := range e.plan.byArity {
			if state > 0 && !r.Changes() {
				continue
			}
			m := g.Relation(r, state)
			for i, l := range m.Lits {
				if l != circuit.True {
					cells, lits = append(cells, Cell{r, state, g.Unpack(nil, m.Keys[i], m.Arity), 0}), append(lits, l)
				}
			}
		}
	}
	exact := g.Exact(append(lits, e.loops...))
	for i := range cells {
		cells[i].Lit = exact[i]
	}
	return cells, exact[len(cells):], nil
}
