package governance_test

import (
	"context"
	"fmt"
	"log"

	"cidcheck/models/governance"
)

func ExampleAudit() {
	policy, err := governance.Load("starter/policy.yaml")
	if err != nil {
		log.Fatal(err)
	}
	result, err := governance.Audit(context.Background(), policy, governance.Options{Steps: 4})
	if err != nil {
		log.Fatal(err)
	}
	for _, rule := range result.Rules {
		fmt.Printf("%s: today %v, %d steps, proved %t\n", rule.Name, rule.Today, len(rule.Trace), rule.Proved)
	}
	// Output:
	// accounts: today [marco], 0 steps, proved true
	// payments: today [], 2 steps, proved false
	// audit: today [], 0 steps, proved true
}
