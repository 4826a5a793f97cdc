// Package doubt finds, in a checked model, the doubts that need neither a scope nor a search.
package doubt

import (
	"fmt"
	"slices"

	"cidcheck/alloy/internal/syntax"
	"cidcheck/alloy/internal/types"
	"cidcheck/internal/source"
)

// UncheckedAssertion is the one doubt that another file can dispel, by checking the assertion itself.
var UncheckedAssertion = source.NewDoubt("unchecked-assertion", "no command in the file checks an assertion")

var (
	staticPrime       = source.NewDoubt("static-prime", "a primed expression reads nothing var")
	staticInVar       = source.NewDoubt("static-in-var", "a static field's owner or bound is a var signature")
	unreadBlock       = source.NewDoubt("unread-block", "a block in Markdown looks like Alloy, but is not read")
	inlineConjunction = source.NewDoubt("inline-conjunction",
		"a formula follows an unbraced quantifier body or consequent on the same line, with no operator")
)

// Report takes one doubt. The same one may come again, as the instances of a module share their text.
type Report func(code source.Code, at syntax.Span, message, hint string)

// Find reports the doubts about a program, whose files are given with the main one first.
func Find(program *types.Program, files []*syntax.Module, report Report) {
	findUncheckedAssertions(program, files[0], report)
	findStaticFields(program, report)
	if slices.ContainsFunc(files, func(file *syntax.Module) bool { return file.HasPrime }) {
		findStaticPrimes(program, report)
	}
	for _, file := range files {
		findInlineConjunctions(file, report)
		for _, fence := range file.UnreadBlocks() {
			report(unreadBlock, fence, "this block is not read as part of the model",
				"close the block above it, and start this one with ```alloy alone at the left margin; "+
					"or mark it as another language")
		}
	}
}

// findUncheckedAssertions looks at the main file alone, since a module offers its assertions to whoever opens it.
func findUncheckedAssertions(program *types.Program, main *syntax.Module, report Report) {
	checked := map[*syntax.Paragraph]bool{}
	for _, command := range program.Commands {
		if command.Assert != nil {
			checked[command.Assert.Syntax] = true
		}
	}

	for _, assertion := range main.Asserts {
		switch name := assertion.Name; {
		case checked[assertion]:
		case name.Text == "":
			report(UncheckedAssertion, name.Span, "no command checks this assertion", "write check in place of assert")
		default:
			report(UncheckedAssertion, name.Span, "no command checks the assertion "+name.Text,
				"add the command: check "+name.Text)
		}
	}
}

// findStaticFields reports the fields that cannot follow a signature as its atoms come and go.
func findStaticFields(program *types.Program, report Report) {
	for _, f := range program.Fields {
		if f.Decl.Var || f.Sig.Meta || f.Sig.InLibrary {
			continue
		}

		name := f.Name.Text
		switch bound := varSigIn(f.Bound); {
		case f.Sig.Var:
			const format = "the field %s is static, but its owner %s is var: an atom with a value can never come or go"
			report(staticInVar, f.Name.Span, fmt.Sprintf(format, name, f.Sig.Name), "write var "+name)
		case bound != nil:
			const format = "the field %s is static, but %s in its bound is var: its one value must fit every state"
			report(staticInVar, f.Name.Span, fmt.Sprintf(format, name, bound.Name), "write var "+name)
		}
	}
}

// varSigIn returns a var signature that an expression names, or nil.
func varSigIn(e *types.Expr) (found *types.Sig) {
	types.Walk(func(below *types.Expr) {
		if below.Op == types.OpSig && below.Sig.Var {
			found = below.Sig
		}
	}, e)
	return found
}
