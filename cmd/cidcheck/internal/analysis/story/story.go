// Package story tells the witness of any model in words: what was given, which operation
// happened at each step and what it changed, and which atoms break the assertion.
//
// It needs nothing from the model. It finds the operations by following the facts and the goal
// through the witness, and noting the predicate calls that make them true. Tags in the model's
// doc comments, described in docs/stories.md, only improve the wording.
//
// A walker follows formulas through the witness (walker.go), to find the operations (operations.go) and the
// violations (blame.go). A vocabulary puts what it finds into words (vocabulary.go). A teller joins the two.
package story

import (
	"context"
	"slices"

	"cidcheck/alloy"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/relational"
	"cidcheck/scopes"
)

// Story is a witness in words.
type Story struct {
	// Lines are what is given (labelled "given"), the steps (labelled with their numbers), and how
	// the trace goes on, if that matters (labelled "then").
	Lines []report.Line
	// Steps counts the steps in Lines. A last step that only waits is not told.
	Steps int
	// Conclusion says who breaks a check, and which rule. It is empty for a run.
	Conclusion []report.Line
	// Subjects are the atoms that each sentence of Conclusion is about. The rules that follow those have none.
	Subjects [][]relational.Atom
	// Marked are the atoms that break a check, named as by Query.AtomNames.
	Marked []string
	// Offenders name each case that breaks a check, in words that a later run repeats. There are
	// none unless the user's data alone decides the assertion: another witness might have others.
	Offenders []string
	// Notes report wording in the model's comments that could not be used.
	Notes []string
}

// Describe gives what the comments say of a command: its first paragraph, and the source that
// a closing parenthesis cites, such as "FINMA 20*". Either may be empty.
func Describe(c *alloy.Command) (about, source string) {
	own := parseDoc(c.Doc)
	if own.source == "" {
		own.source = parseDoc(c.TargetDoc).source
	}
	return own.summary, own.source
}

// Tell tells a witness of a query. short turns a name of Query.AtomNames into the one to show.
// The only error is the context's.
func Tell(ctx context.Context, q *alloy.Query, in *relational.Instance, short func(string) string) (*Story, error) {
	return newTeller(ctx, q, in, short).tell(true)
}

// Conclude is Tell without what is given, for a reader who has that in their own tables.
func Conclude(ctx context.Context, q *alloy.Query, in *relational.Instance, short func(string) string) (*Story, error) {
	return newTeller(ctx, q, in, short).tell(false)
}

// teller holds what the parts of one story share.
type teller struct {
	query  *alloy.Query
	walker *walker
	words  *vocabulary
	atoms  []string

	clockSteps []*operation // the operations between a clock's moments
}

func newTeller(ctx context.Context, q *alloy.Query, in *relational.Instance, short func(string) string) *teller {
	t := &teller{query: q, walker: newWalker(ctx, in), atoms: q.AtomNames(in)}
	t.walker.findAll = hasData(q)
	if !q.Problem.Steps.Temporal() {
		t.clockSteps = t.walker.adoptClock(q)
	}
	t.words = newVocabulary(q, t.walker, func(a relational.Atom) string { return short(t.atoms[a]) })
	return t
}

// hasData reports whether some atoms are the user's own.
func hasData(q *alloy.Query) bool {
	return slices.ContainsFunc(q.Resolved.Sigs, func(b scopes.Bound) bool { return b.Known && b.Size > 0 })
}

func (t *teller) tell(withSetting bool) (*Story, error) {
	var found findings
	if c := t.query.Command; c != nil && c.Kind == alloy.Check {
		found = t.walker.blame(t.query.Problem.Goal)
	}

	story := &Story{}
	steps, ending := t.steps(found)
	story.Steps = len(steps)
	story.Conclusion, story.Subjects = t.conclusion(found, len(steps))

	story.Offenders = t.offenders(found)
	marked := found.culprits()
	for _, atom := range marked {
		story.Marked = append(story.Marked, t.atoms[atom])
	}

	// The setting is worked out last, since it keeps to the atoms that the rest has mentioned.
	story.Lines = slices.Concat(steps, ending)
	if withSetting {
		story.Lines = append(t.setting(found, marked, len(steps)), story.Lines...)
	}
	story.Notes = t.words.notes
	if err := t.walker.ctx.Err(); err != nil {
		return nil, err
	}
	return story, nil
}
