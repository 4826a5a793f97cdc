// Package reporttest gives sample documents for the tests of the formats.
package reporttest

import (
	"maps"
	"slices"
	"strings"

	"cidcheck/cmd/cidcheck/internal/report"
)

// Rows reads tuples written as "a b, c d".
func Rows(text string) []report.Tuple {
	rows := []report.Tuple{}
	for row := range strings.SplitSeq(text, ",") {
		if tuple := strings.Fields(row); len(tuple) > 0 {
			rows = append(rows, tuple)
		}
	}
	return rows
}

// Trace is a counterexample in three steps: data is stored abroad, and then classified as personal.
func Trace() report.Item {
	start := report.State{
		"Country": Rows("Country$0, Home$0"), "Home": Rows("Home$0"), "Content": Rows("Content$0"),
		"Category": Rows("Personal$0, Public$0"), "Personal": Rows("Personal$0"), "Public": Rows("Public$0"),
		"Attribute": Rows("Attribute$0"), "Node": Rows("Node$0, Node$1"), "Listed": Rows(""), "Spare": Rows("Spare$0"),
		"Node.country": Rows("Node$0 Country$0, Node$1 Home$0"), "Node.mirror": Rows("Node$1 Node$0"),
		"Node.size": Rows("Node$0 3, Node$1 -1"), "Node.motto": Rows(`Node$1 "safe"`),
		"Node.content": Rows(""), "Attribute.category": Rows(""),
	}
	states := []report.State{start}
	for _, change := range []report.State{
		{"Attribute.category": Rows("Attribute$0 Public$0")},
		{"Node.content": Rows("Node$0 Attribute$0 Content$0"), "Listed": Rows("Node$0")},
		{"Attribute.category": Rows("Attribute$0 Personal$0"), "Node.mirror": Rows("")},
	} {
		next := maps.Clone(states[len(states)-1])
		maps.Copy(next, change)
		states = append(states, next)
	}
	field := func(owner, name string, changes bool, columns ...string) report.Field {
		return report.Field{
			Key: owner + "." + name, Name: name, Owner: owner, Var: changes,
			Columns: append([]string{owner}, columns...),
		}
	}
	return report.Item{
		File: "bank.als", Key: "check StaysHome", Kind: report.Check, Outcome: report.Violated, Status: report.Fail,
		Title: "StaysHome", About: "Personal data is stored at home.", Summary: "counterexample in 3 steps",
		Scope:    "4 but 8 steps",
		Location: report.Location{File: "bank.als", Line: 41},
		Story: []report.Line{
			{Label: "1", State: 1, Text: "classify Attribute0 as Public"},
			{Label: "2", State: 2, Text: "store Attribute0 on Node0", Details: []string{"Node0 is listed"}},
			{Label: "3", State: 3, Text: "classify Attribute0 as Personal"},
		},
		Conclusion: []report.Line{{
			Text: "Node0 is abroad and holds Attribute0.", Location: report.Location{File: "bank.als", Line: 43},
		}},
		Witness: &report.Witness{
			Loop: 3, States: states, Temporal: true, Bitwidth: 4, MaxSeq: 4,
			Skolems: report.State{"n": Rows("Node$0")}, Marked: []string{"Node$0"},
			Signatures: []report.Signature{
				{Name: "Node"}, {Name: "Listed", In: []string{"Node"}, Var: true}, {Name: "Attribute"},
				{Name: "Content"}, {Name: "Spare"},
				{Name: "Country"}, {Name: "Home", Parent: "Country", One: true}, {Name: "Category", Abstract: true},
				{Name: "Personal", Parent: "Category", One: true}, {Name: "Public", Parent: "Category", One: true},
			},
			Fields: []report.Field{
				field("Node", "country", false, "Country"), field("Node", "mirror", true, "Node"),
				field("Node", "size", false, "Int"),
				field("Node", "motto", false, "String"), field("Node", "content", true, "Attribute", "Content"),
				field("Attribute", "category", true, "Category"),
			},
		},
	}
}

// Paths is a broken rule with a graph and a table.
func Paths() report.Item {
	return report.Item{
		Key: "order and pay", Kind: report.Rule, Outcome: report.Violated, Status: report.Fail,
		Title: "order and pay", Summary: "broken today by 2 users",
		Graph: &report.Graph{
			Nodes: []report.Node{
				{ID: "u", Label: "Ana", Kind: "user", Marked: true}, {ID: "b", Label: "Buyer", Kind: "role"},
				{ID: "t", Label: "Treasurer", Kind: "role"},
				{ID: "o", Label: "Order goods", Kind: "duty"}, {ID: "p", Label: "Pay invoices", Kind: "duty"},
			},
			Edges: []report.Edge{
				{From: "u", To: "b", Label: "has"}, {From: "u", To: "t", Label: "has", Marked: true},
				{From: "b", To: "o", Label: "permits"}, {From: "t", To: "p", Label: "permits"},
			},
		},
		Tables: []report.Table{{
			Title: "Today", Header: []string{"User", "Roles"},
			Rows: [][]string{{"Ana", "Buyer, Treasurer"}, {"Ben", "Manager"}},
		}},
	}
}

// Holding is a check without a counterexample.
func Holding() report.Item {
	return report.Item{
		File: "bank.als", Key: "check Owned", Kind: report.Check, Outcome: report.Holds, Status: report.Pass,
		Title: "Owned", About: "Every attribute has an owner.", Summary: "no counterexample", Scope: "5",
	}
}

// Document puts items in a report.
func Document(items ...report.Item) *report.Document {
	return &report.Document{
		Command: "check", Version: "1.2.3", Items: items, Settings: []report.Setting{{Name: "symmetry", Value: "on"}},
		Inputs: []report.Input{{File: "bank.als", SHA256: strings.Repeat("0123456789abcdef", 4)}},
	}
}

// HostileNames are texts that would be markup, code or a fault in some format. Each has the word "pwn".
func HostileNames() []string {
	return []string{
		`<script>pwn()</script>`, `</text></svg><img src=x onerror=pwn()>`, `" onload="pwn()`, `' onfocus='pwn()`,
		`</title></style><pwn>`,
		`]]><pwn/><!--`, `--> pwn --`, `&pwn; &amp; &#0;`, `"]; pwn -> x [label="`, `pwn\`, `pwn\"\N\G\l`,
		`{{pwn}} ${pwn} %s %[9]d`,
		"pwn\x00\x1b[2J\r\n\u202e\u2028", "pwn\xff\xfe\uffff", "javascript:pwn()", "pwn 客户 😀 عميل",
		"pwn" + strings.Repeat("W", 20000),
	}
}

// Hostile is a document with a name in every place that holds a user's text.
func Hostile(name string) *report.Document {
	place := report.Location{File: name, Line: 1}
	table := report.Table{Title: name, Header: []string{name}, Rows: [][]string{{name}}}
	lines := []report.Line{{Label: name, Text: name, Details: []string{name}, State: 1, Location: place}}
	other, key := name+"2", name+"."+name
	item := report.Item{
		File: name, Key: name, Kind: report.Check, Outcome: report.Violated, Status: report.Fail, Title: name,
		About: name, Summary: name,
		Scope: name, Group: name, Location: place, Story: lines, Conclusion: lines, Notes: []string{name},
		Tables: []report.Table{table},
	}
	trace, graph := item, item
	trace.Witness = &report.Witness{
		States: []report.State{
			{name: {{name}, {other}}}, {name: {{name}, {other}}, key: {{name, other, name}, {other, name, other}}},
		},
		Skolems: report.State{name: {{name}}}, Marked: []string{name}, Signatures: []report.Signature{{Name: name}},
		Fields: []report.Field{{Key: key, Name: name, Owner: name, Columns: []string{name, name, name}}},
	}
	trace.Story = append(slices.Clone(lines), report.Line{Label: "2", Text: name}) // the step that closes the loop
	graph.Graph = &report.Graph{
		Nodes: []report.Node{{ID: name, Label: name, Kind: name}, {ID: other}},
		Edges: []report.Edge{{From: name, To: other, Label: name}, {From: name, To: name, Label: name}},
	}
	change := []report.Change{{File: name, Key: name, Title: name, What: name}}
	return &report.Document{
		Command: "check", Version: name, Items: []report.Item{trace, graph}, Tables: []report.Table{table},
		Inputs: []report.Input{{File: name, SHA256: name}}, Settings: []report.Setting{{Name: name, Value: name}},
		Messages:   []report.Message{{Severity: report.Error, Location: place, Text: name, Source: name, Hint: name}},
		Comparison: &report.Comparison{File: name, Regressions: change, Improvements: change, Notes: []string{name}},
		Checklists: []report.Checklist{{
			File: name, Title: name, Note: name, Basis: []report.Setting{{Name: name, Value: name}},
			Clauses: []report.Clause{{Name: name, Demand: name, Beyond: name, Checks: []string{name}}},
		}},
	}
}
