package answer

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/finder"
	"cidcheck/internal/source"
	"cidcheck/relational"
)

var (
	wraps          = source.NewDoubt("wraps", "there is no witness, but exact arithmetic would give one")
	assumed        = source.NewDoubt("assumed", "a fact states the assertion itself")
	firstStateOnly = source.NewDoubt("first-state-only",
		"a passing check reads something var, with no temporal operator or prime")
	deadEnd = source.NewDoubt("dead-end",
		"a passing always check is violated on a run that ends in a state with no successor")
	neverPopulated = source.NewDoubt("never-populated",
		"facts and declarations leave a signature empty in every state of every instance")
	neverFires = source.NewDoubt("never-fires",
		"a disjunct of the transition holds at no step of any trace in scope")
)

func (j *job) doubtWraps(asker *finder.Doubts) ([]doubt, error) {
	needed, err := asker.Wraps()
	if needed == 0 || err != nil {
		return nil, err
	}
	wider := j.query.Asked
	wider.Bitwidth = needed
	return []doubt{newDoubt(wraps, j.result.Location, "raise the bitwidth, as in: for "+wider.String(),
		"%s has no %s at %d Int, where numbers wrap around, but exact arithmetic gives one",
		j.result.Name, j.sought(), j.query.Resolved.Bitwidth)}, nil
}

// doubtVacuous is for a run that is expected to have no instance. Whether a check is vacuous is part of its verdict.
func (j *job) doubtVacuous(asker *finder.Doubts) ([]doubt, error) {
	if isVacuous, err := asker.Vacuous(); !isVacuous {
		return nil, err
	}
	return []doubt{newDoubt(vacuous, j.result.Location, "run {} lists the constraints that conflict",
		"run %s is vacuous: the facts have no instance at scope %s", j.result.Name, j.result.Scope)}, nil
}

func (j *job) doubtAssumed(asker *finder.Doubts) ([]doubt, error) {
	fact := asker.Assumed()
	if fact == nil {
		return nil, nil
	}
	d := newDoubt(assumed, report.AtOrigin(fact),
		"drop it from the facts, so that the check shows that the rest implies it",
		"a fact states this, and it is the very assertion of check %s, which so cannot fail", j.result.Name)
	d.alsoAt = []report.Location{report.At(j.command.TargetPlace)}
	return []doubt{d}, nil
}

func (j *job) doubtFirstStateOnly(*finder.Doubts) ([]doubt, error) {
	if !j.query.ReadsFirstStateOnly() {
		return nil, nil
	}
	d := newDoubt(firstStateOnly, j.result.Location, "write always before the assertion to check every state",
		"check %s reads something var with no temporal operator or prime, so it looks at the first state alone",
		j.result.Name)
	d.alsoAt = []report.Location{report.At(j.command.TargetPlace)}
	return []doubt{d}, nil
}

func (j *job) doubtDeadEnd(asker *finder.Doubts) ([]doubt, error) {
	run, err := asker.DeadEnd()
	if run == nil {
		return nil, err
	}
	d := newDoubt(deadEnd, j.result.Location,
		"add to the transition a disjunct that leaves everything as it is, and the counterexample will show",
		"check %s is violated on a run of %s whose last state has no successor, so that it is no trace",
		j.result.Name, source.Count(len(run), "state"))
	d.alsoAt = []report.Location{report.At(j.command.TargetPlace)}
	return []doubt{d}, nil
}

// doubtNeverPopulated reports the outermost signatures that never have an atom.
func (j *job) doubtNeverPopulated(asker *finder.Doubts) (doubts []doubt, err error) {
	sigs := j.query.OpenSigs()
	if len(sigs) == 0 {
		return nil, nil
	}
	sets := make([]relational.Expr, len(sigs))
	for i, sig := range sigs {
		sets[i] = sig.Expr
	}

	never, err := asker.NeverPopulated(sets)
	empty := map[string]bool{}
	for _, i := range never {
		empty[sigs[i].Name] = true
	}
	for _, i := range never {
		sig := sigs[i]
		if len(sig.Parents) > 0 && !slices.ContainsFunc(sig.Parents, func(name string) bool { return !empty[name] }) {
			continue
		}
		condition := "some " + sig.Name
		if sig.Var {
			condition = "eventually " + condition
		}
		doubts = append(doubts, newDoubt(neverPopulated, report.At(sig.Place),
			"run { "+condition+" } lists the constraints that conflict: mend one, or widen the scope",
			"the facts and declarations leave %s empty in every instance at scope %s", sig.Name, j.result.Scope))
	}
	return doubts, err
}

func (j *job) doubtNeverFires(asker *finder.Doubts) ([]doubt, error) {
	never, err := asker.NeverFired()
	return j.neverFired(never), err
}

func (j *job) doubtNeverFiresInPremise(asker *finder.Doubts) ([]doubt, error) {
	never, err := asker.NeverFiredInPremise()
	return j.neverFired(never), err
}

func (j *job) neverFired(disjuncts []finder.Disjunct) (doubts []doubt) {
	for _, disjunct := range disjuncts {
		at := report.AtOrigin(disjunct.Transition)
		subject := fmt.Sprintf("disjunct %d of this transition", disjunct.Number)
		if own := disjunct.Origin; own != nil {
			subject = fmt.Sprintf("disjunct %d of the transition at %s", disjunct.Number, at)
			at = report.AtOrigin(own)
			if own.Name != "" {
				subject = own.Name + ", as " + subject + ","
			}
		}

		d := newDoubt(neverFires, at,
			"mend its guard, or a frame condition that contradicts its effect, or widen the scope",
			"%s holds at no step of any trace at scope %s", subject, j.result.Scope)
		d.alsoAt = linesOf(disjunct)
		doubts = append(doubts, d)
	}
	return doubts
}

// linesOf lists the first line of a disjunct's transition, and those of its lines that name the disjunct's predicate.
func linesOf(disjunct finder.Disjunct) []report.Location {
	at := report.AtOrigin(disjunct.Transition)
	lines := []report.Location{at}
	if disjunct.Origin == nil {
		return lines
	}

	endsName := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' }
	for line := range strings.Lines(disjunct.Transition.Text) {
		if slices.Contains(strings.FieldsFunc(line, endsName), disjunct.Origin.Name) {
			lines = append(lines, at)
		}
		at.Line++
	}
	return lines
}
