package privacy_test

import (
	"context"
	"fmt"
	"log"

	"cidcheck/models/privacy"
)

func shop() (*privacy.Policy, *privacy.Architecture) {
	policy, err := privacy.ParsePolicy("policy.yaml", []byte(`
version: 1
types:
  name: {possession: [sp]}
  card: {}
`))
	if err != nil {
		log.Fatal(err)
	}
	architecture, err := privacy.ParseArchitecture("shop.txt", []byte(`RECEIVE(sp,Order(name,Senc(card,key)))
OWN(sp,key)`))
	if err != nil {
		log.Fatal(err)
	}
	return policy, architecture
}

func ExampleCheck() {
	policy, architecture := shop()
	result, err := privacy.Check(context.Background(), policy, architecture, privacy.Options{ExplicitLinks: true})
	if err != nil {
		log.Fatal(err)
	}
	for _, finding := range result.Findings {
		fmt.Println(finding.Summary)
		for _, step := range finding.Derivation {
			fmt.Println(" ", step.Text)
		}
	}
	// Output:
	// sp can have card
	//   sp receives order(name,senc(card,key)) (line 1)
	//   so sp has senc(card,key), a part of order(name,senc(card,key))
	//   sp owns key (line 2)
	//   so sp decrypts with key and has card
	//   the policy does not let sp have card
}

func ExampleFindRepair() {
	policy, architecture := shop()
	repair, err := privacy.FindRepair(context.Background(), policy, architecture, privacy.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, action := range repair.Remove {
		fmt.Println("remove", action.Text)
	}
	// Output: remove OWN(sp,key)
}
