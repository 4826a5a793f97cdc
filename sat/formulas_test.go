package sat_test

import (
	"math/rand/v2"

	"cidcheck/sat"
)

type formula [][]sat.Lit

func load[S sat.Solver](solver S, f formula) S {
	for _, clause := range f {
		solver.Add(clause...)
	}
	return solver
}

// pigeons puts each pigeon into a hole of its own. Variable p*holes+h+1 says that p sits in h.
func pigeons(count, holes int) (f formula) {
	sits := func(p, h int) sat.Lit { return sat.Lit(p*holes + h + 1) }
	for p := range count {
		var somewhere []sat.Lit
		for h := range holes {
			somewhere = append(somewhere, sits(p, h))
			for q := range p {
				f = append(f, []sat.Lit{-sits(p, h), -sits(q, h)})
			}
		}
		f = append(f, somewhere)
	}
	return f
}

func random3SAT(variables, clauses int) (f formula) {
	random := rand.New(rand.NewPCG(1, 2))
	literal := func() sat.Lit { return sat.Lit((1 + random.IntN(variables)) * (1 - 2*random.IntN(2))) }
	for range clauses {
		f = append(f, []sat.Lit{literal(), literal(), literal()})
	}
	return f
}

// circuit builds gates as a relational translation does.
type circuit struct {
	formula
	last sat.Lit
}

func (c *circuit) fresh() sat.Lit {
	c.last++
	return c.last
}

func (c *circuit) and(inputs ...sat.Lit) sat.Lit {
	gate := c.fresh()
	long := []sat.Lit{gate}
	for _, input := range inputs {
		c.formula = append(c.formula, []sat.Lit{-gate, input})
		long = append(long, -input)
	}
	c.formula = append(c.formula, long)
	return gate
}

func matrix(n int, cell func(i, j int) sat.Lit) [][]sat.Lit {
	m := make([][]sat.Lit, n)
	for i := range n {
		for j := range n {
			m[i] = append(m[i], cell(i, j))
		}
	}
	return m
}

func (c *circuit) join(a, b [][]sat.Lit) [][]sat.Lit {
	return matrix(len(a), func(i, j int) sat.Lit {
		var noPath []sat.Lit
		for k := range a {
			noPath = append(noPath, -c.and(a[i][k], b[k][j]))
		}
		return -c.and(noPath...)
	})
}

// associativity relates (r.s).t to r.(s.t) over n atoms. Each of the differences is unsatisfiable.
func associativity(n int) (f formula, differences []sat.Lit) {
	c := &circuit{}
	free := func(int, int) sat.Lit { return c.fresh() }
	r, s, t := matrix(n, free), matrix(n, free), matrix(n, free)
	left, right := c.join(c.join(r, s), t), c.join(r, c.join(s, t))
	for i := range n {
		for j := range n {
			differences = append(differences, c.and(left[i][j], -right[i][j]))
		}
	}
	return c.formula, differences
}
