package relational_test

import (
	"context"
	"fmt"

	"cidcheck/relational"
)

func ExampleEvaluator() {
	universe := relational.NewUniverse([]string{"Director", "Manager", "Clerk"}, 0)
	inherits := relational.NewRelation("inherits", 2)
	instance := &relational.Instance{
		Universe: universe,
		States:   []relational.State{{inherits: relational.NewTupleSet(2, 0, 1, 1, 2)}},
	}
	director := relational.Constant(relational.NewTupleSet(1, 0))

	held, err := relational.NewEvaluator(context.Background(), instance).Tuples(director.Join(inherits.Closure()), 0)
	if err != nil {
		fmt.Println(err)
		return
	}
	for role := range held.All() {
		fmt.Println(universe.Name(role[0]))
	}
	// Output:
	// Manager
	// Clerk
}
