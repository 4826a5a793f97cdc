package alloy

import (
	"slices"
	"strconv"

	"cidcheck/alloy/internal/lower"
	"cidcheck/alloy/internal/modules"
	"cidcheck/alloy/internal/syntax"
	"cidcheck/alloy/internal/types"
	"cidcheck/internal/source"
	"cidcheck/relational"
	"cidcheck/scopes"
)

// CheckScope reports a syntax error in text that is meant for Options.Scope.
func CheckScope(text string) error {
	_, err := parseScope(text)
	return err
}

func parseScope(text string) (*syntax.Scope, error) {
	file, err := source.Decode("scope", []byte(text))
	if err != nil {
		return nil, modules.AsDiagnostics(err)
	}
	return syntax.ParseScope(file)
}

// scope resolves the names in a scope.
func (m *Model) scope(written *syntax.Scope) (scopes.Scope, error) {
	scope := scopes.Scope{Overall: written.Overall, Bitwidth: written.Bitwidth, Seq: written.Seq}
	if written.Unbounded {
		scope.Steps = relational.Steps{Min: 1, Max: relational.Unbounded}
	} else if written.MaxSteps > 0 {
		scope.Steps = relational.Steps{Min: written.MinSteps, Max: min(written.MaxSteps, relational.Unbounded-1)}
	}
	for _, entry := range written.Sigs {
		sig, err := m.program.SigNamed(entry.Sig)
		if err != nil {
			return scope, err
		}
		scope.Sigs = append(scope.Sigs, scopes.Entry{
			Sig: sig.Name, Size: entry.Size, Exact: entry.Exact, Range: scopes.Range{Last: entry.Last, Stride: entry.Stride},
		})
	}
	return scope, nil
}

// maxLiteralWarnings keeps a table of large numbers from filling the screen.
const maxLiteralWarnings = 5

// warn looks for ways in which the scope means something else than it seems to.
func (q *Query) warn(usage lower.Usage) {
	add := func(at syntax.Span, hint, format string, args ...any) {
		d := at.Errorf(format, args...)
		d.Warning, d.Hint = true, hint
		q.Warnings = append(q.Warnings, d)
	}
	width := q.Resolved.Bitwidth
	largest := 1<<width/2 - 1
	warned := map[int]bool{}
	inFileOrder := func(a, b *types.Expr) int { return a.Span.Start - b.Span.Start }
	for _, n := range slices.SortedStableFunc(slices.Values(usage.Numbers), inFileOrder) {
		if width > 0 && (n.Value > largest || n.Value < -largest-1) && !warned[n.Value] &&
			len(warned) < maxLiteralWarnings && slices.Contains(q.model.Files, n.Span.File) {
			warned[n.Value] = true
			add(n.Span, "raise the bitwidth, as in: for 3 but "+strconv.Itoa(lower.BitsFor(n.Value))+" Int",
				"%d is outside %d..%d, the range of %d Int, and wraps around", n.Value, -largest-1, largest, width)
		}
	}
	for _, s := range q.model.program.Sigs {
		bound := q.frame.Sigs[s].Scope
		switch {
		case bound == nil:
		case bound.Known:
			counts := func(e *types.Expr) bool { return e.Args[0].Type.Arity() > 1 || e.Args[0].Type.Overlaps(s) }
			if i := slices.IndexFunc(usage.Counts, counts); i >= 0 && width > 0 && bound.Size > largest {
				add(usage.Counts[i].Span, "raise the bitwidth", "the data has %d %s, but with %d Int a count above %d wraps around", bound.Size, s.Name, width, largest)
				usage.Counts = nil
			}
		case s.ExactBy != nil && !s.InLibrary && !sizeIsFixed(s) && !slices.Contains(q.Scope.Sigs, bound.Entry):
			add(s.ExactBy.Path.Span, "write exactly in the scope to say so",
				"%s makes the scope of %s exact: no instance has fewer atoms than the scope gives", s.ExactBy.Path.Text, s.Name)
		}
	}
}

// sizeIsFixed tells whether a signature is made of singletons, as an enum is.
func sizeIsFixed(s *types.Sig) bool {
	return s.Mult == syntax.MultOne ||
		s.Abstract && len(s.Children) > 0 && !slices.ContainsFunc(s.Children, func(child *types.Sig) bool { return !sizeIsFixed(child) })
}
