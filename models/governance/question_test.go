package governance

import (
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"

	"cidcheck/models/governance/internal/org"
)

// A field that the comparisons pass over would let a policy get worse unnoticed. Before you list a new one here, make
// it show in question.go if it bears on what a rule asks, or in latitude.go and reach.BasisOf if on who can do what.
func TestComparisonsKnowEveryField(t *testing.T) {
	for kind, known := range map[reflect.Type][]string{
		reflect.TypeFor[org.Policy](): {
			"File", "Inputs", "Warnings", "Users", "Roles", "Items", "Rules", "Exclusive", "Moves", "Waivers",
			"Day", "LeftOut", "Workflows", "Deputies", "Scope",
		},
		reflect.TypeFor[org.Workflow]():   {"Name", "Steps", "Duties", "Constraints", "History", "Place"},
		reflect.TypeFor[org.Constraint](): {"Kind", "Steps", "People", "Teams", "Place"},
		reflect.TypeFor[org.Deputy]():     {"User", "For", "Place"},
		reflect.TypeFor[org.User]():       {"Name", "Assigned", "Origins"},
		reflect.TypeFor[org.History](): {
			"Keys", "Steps", "Except", "Unknown", "Log", "StepsOf", "People", "Excepted",
		},
		reflect.TypeFor[org.Role](): {
			"Name", "Inherits", "InheritedBy", "Permits", "Denies", "Place", "PermittedAt", "Direct",
		},
		reflect.TypeFor[org.Item](): {"Name", "Parts", "PartOf", "PermittedBy", "DeniedBy", "Grant"},
		reflect.TypeFor[org.Rule](): {
			"Name", "Duties", "People", "Place", "Level", "Description", "Inapplicable", "Unused", "Same", "Values",
		},
		reflect.TypeFor[org.Option](): {"Name", "Item", "Grant", "Block", "All", "Wanted", "Items", "Serves"},
		reflect.TypeFor[org.Group]():  {"Roles", "Place"},
		reflect.TypeFor[org.Move]():   {"Action", "Role", "By", "Requires", "Unless", "Onward", "Exclusive", "Place"},
		reflect.TypeFor[org.Waiver](): {"Rule", "User", "UserName", "Owner", "Reason", "Expires", "Place"},
	} {
		for _, field := range reflect.VisibleFields(kind) {
			assert.Contains(t, known, field.Name, "a field of %s", kind)
		}
	}
}
