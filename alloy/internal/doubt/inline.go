package doubt

import (
	"slices"
	"strings"

	"cidcheck/alloy/internal/syntax"
)

// The formulas of a block are joined by an "and" that binds more loosely than anything written. So in
// "p implies q r", r holds whatever p is, though it looks like a part of the consequent.

func findInlineConjunctions(file *syntax.Module, report Report) {
	var roots []*syntax.Expr
	for _, sig := range file.Sigs {
		roots = append(roots, boundsOf(sig.Fields)...)
		roots = append(roots, sig.Fact)
	}
	for _, f := range file.Funcs {
		roots = append(roots, boundsOf(f.Params)...)
		roots = append(roots, f.Result, f.Body)
	}
	for _, macro := range file.Macros {
		roots = append(roots, macro.Body)
	}
	for _, paragraph := range slices.Concat(file.Facts, file.Asserts) {
		roots = append(roots, paragraph.Body)
	}
	for _, command := range file.Commands {
		roots = append(roots, command.Body)
	}

	for _, root := range roots {
		inspect(root, report)
	}
}

func boundsOf(decls []*syntax.Decl) (bounds []*syntax.Expr) {
	for _, d := range decls {
		bounds = append(bounds, d.Bound)
	}
	return bounds
}

// inspect looks at each block within an expression, which may be nil.
func inspect(e *syntax.Expr, report Report) {
	if e == nil {
		return
	}
	if e.IsBlock() {
		inspectBlock(e, report)
	}
	for _, d := range e.Decls {
		inspect(d.Bound, report)
	}
	for _, arg := range e.Args {
		inspect(arg, report)
	}
}

func inspectBlock(block *syntax.Expr, report Report) {
	for i := 1; i < len(block.Args); i++ {
		earlier, next := block.Args[i-1], block.Args[i].Extent()
		gap := next.File.Text[earlier.Extent().End:next.Start]
		if part := openEnd(earlier); part != "" && !strings.ContainsAny(gap, "\r\n") {
			report(inlineConjunction, next, "this formula is not part of the "+part+" before it",
				"write and between the two to make it so, or start it on a new line")
		}
	}
}

// openEnd names the innermost quantifier body or consequent that runs up to the end of a formula with no bracket
// around it. It gives "" if there is none.
func openEnd(e *syntax.Expr) (part string) {
	for !e.Enclosed() && len(e.Args) > 0 {
		last := e.Args[len(e.Args)-1]
		if last.Enclosed() || last.Span.End != e.Span.End {
			break
		}
		switch {
		case e.Op == syntax.Implies:
			part = "consequent"
		case e.Op == syntax.IfElse:
			part = "else branch"
		case e.Op >= syntax.ForAll && e.Op <= syntax.ForOne:
			part = "quantifier"
		}
		e = last
	}
	return part
}
