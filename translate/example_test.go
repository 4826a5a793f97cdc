package translate_test

import (
	"context"
	"fmt"
	"log"

	"cidcheck/relational"
	"cidcheck/sat"
	"cidcheck/translate"
)

// Package finder does this for you, and checks the instance too.
func Example() {
	ctx := context.Background()
	universe := relational.NewUniverse([]string{"a", "b", "c"}, 0)
	team := relational.NewRelation("team", 1)
	bounds := relational.NewBounds(universe)
	bounds.Bound(team, relational.TupleSet{}, universe.All())

	plan, err := translate.Prepare(ctx, &relational.Problem{Bounds: bounds, Goal: team.Exactly(2)}, translate.Options{})
	if err != nil {
		log.Fatal(err)
	}
	solver := sat.New(sat.Options{})
	encoding := plan.Encode(solver)
	question, err := encoding.Lasso(ctx, 1, true)
	if err != nil {
		log.Fatal(err)
	}
	if result, _ := solver.Solve(ctx, question); result == sat.Sat {
		instance, _ := encoding.Instance(ctx)
		fmt.Println(instance.States[0][team])
	}
	// Output: [[0] [1]]
}
