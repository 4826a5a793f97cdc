package alloy_test

import (
	"context"
	"fmt"

	"cidcheck/alloy"
	"cidcheck/finder"
	"cidcheck/relational"
)

func Example() {
	model, err := alloy.LoadBytes("bank.als", []byte(`
		sig Person {}
		sig Payment { maker, checker: Person }
		assert fourEyes { all p: Payment | p.maker != p.checker }
		check fourEyes for 1`))
	if err != nil {
		panic(err)
	}
	ctx := context.Background()
	query, err := model.Query(ctx, model.Commands[0], alloy.Options{})
	if err != nil {
		panic(err)
	}
	result, err := finder.Solve(ctx, query.Problem, finder.Options{})
	if err != nil {
		panic(err)
	}
	term, err := query.Term(ctx, "p.(maker & checker)", result.Instance)
	if err != nil {
		panic(err)
	}
	people, err := relational.NewEvaluator(ctx, result.Instance).Tuples(term.Expr, 0)
	if err != nil {
		panic(err)
	}
	fmt.Println(query.AtomNames(result.Instance)[people.At(0)[0]], "makes and checks a payment")
	// Output: Person$0 makes and checks a payment
}

func ExampleData() {
	model, err := alloy.LoadBytes("bank.als", []byte(`
		enum Duty { Make, Approve }
		sig Person { duties: set Duty }
		check separated { no p: Person | p.duties = Duty }`))
	if err != nil {
		panic(err)
	}
	data := &alloy.Data{Fields: map[string][][]string{
		"Person.duties": {{"u1", "Make"}, {"u2", "Make"}, {"u2", "Approve"}},
	}}
	query, err := model.Query(context.Background(), model.Commands[0], alloy.Options{Data: data})
	if err != nil {
		panic(err)
	}
	result, err := finder.Solve(context.Background(), query.Problem, finder.Options{})
	if err != nil {
		panic(err)
	}
	offender := result.Instance.Skolems[0].Value.At(0)[0]
	fmt.Println(query.AtomNames(result.Instance)[offender])
	// Output: u2
}
