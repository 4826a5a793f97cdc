package sat_test

import (
	"context"
	"fmt"
	"slices"

	"cidcheck/sat"
)

func Example() {
	const enters, approves, audits sat.Lit = 1, 2, 3
	solver := sat.New(sat.Options{Certify: true})
	solver.Add(-enters, -approves) // nobody does both
	solver.Add(enters, approves)

	result, _ := solver.Solve(context.Background(), enters)
	fmt.Println(result, solver.Value(approves))

	result, _ = solver.Solve(context.Background(), audits, enters, approves)
	fmt.Println(result, slices.Sorted(slices.Values(solver.Failed())))
	// Output:
	// sat false
	// unsat [1 2]
}

func ExampleCDCL_Constrain() {
	solver := sat.New(sat.Options{})
	solver.Add(-1)
	solver.Add(-2)
	solver.Constrain(1, 2)
	with, _ := solver.Solve(context.Background())
	without, _ := solver.Solve(context.Background())
	fmt.Println(with, without)
	// Output: unsat sat
}
