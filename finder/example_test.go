package finder_test

import (
	"context"
	"fmt"

	"cidcheck/finder"
	"cidcheck/relational"
)

// A problem needs no Alloy text. Here a clerk is given one role at a time, and we ask how soon he can hold both.
func ExampleSolve() {
	universe := relational.NewUniverse([]string{"Enter", "Approve"}, 0)
	roles := relational.Constant(universe.All())
	held := relational.NewVarRelation("held", 1)
	bounds := relational.NewBounds(universe)
	bounds.Bound(held, relational.TupleSet{}, universe.All())

	role := relational.NewVariable("role", 1)
	assign := relational.Exists(held.Prime().Equal(held.Union(role.Expr)), role.OneOf(roles))
	problem := &relational.Problem{
		Bounds: bounds,
		Facts:  []relational.Formula{held.No(), assign.Always()},
		Goal:   roles.In(held.Expr).Eventually(),
		Steps:  relational.Steps{Min: 1, Max: 10},
	}

	result, err := finder.Solve(context.Background(), problem, finder.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(result.Verdict)
	for _, state := range result.Instance.States {
		var names []string
		for t := range state[held].All() {
			names = append(names, universe.Name(t[0]))
		}
		fmt.Println(names)
	}
	// Output:
	// sat
	// []
	// [Enter]
	// [Enter Approve]
}

func ExampleInstances() {
	universe := relational.NewUniverse([]string{"a", "b", "c"}, 0)
	team := relational.NewRelation("team", 1)
	bounds := relational.NewBounds(universe)
	bounds.Bound(team, relational.TupleSet{}, universe.All())
	problem := &relational.Problem{Bounds: bounds, Goal: team.Exactly(2)}

	for _, opts := range []finder.Options{{NoSymmetry: true}, {}} {
		count := 0
		for _, err := range finder.Instances(context.Background(), problem, finder.VaryAll, opts) {
			if err != nil {
				fmt.Println(err)
				return
			}
			count++
		}
		fmt.Println(count)
	}
	// Output:
	// 3
	// 1
}
