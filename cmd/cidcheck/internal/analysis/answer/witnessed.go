package answer

import (
	"context"
	"time"

	"cidcheck/alloy"
	"cidcheck/cmd/cidcheck/internal/analysis/story"
	"cidcheck/cmd/cidcheck/internal/analysis/target"
	"cidcheck/cmd/cidcheck/internal/analysis/witness"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
	"cidcheck/relational"
)

// grace is how long the telling of a witness may go on after the command's time is up.
const grace = 2 * time.Second

// witnessed records a counterexample or an instance.
func (j *job) witnessed(ctx context.Context) error {
	r := &j.result
	r.Summary = j.sought()
	if j.options.KeepFound {
		r.Found = &Found{j.query, j.found.Instance}
	}

	ctx, cancel := outlast(ctx, grace)
	defer cancel()
	if !j.options.VerdictsOnly {
		defer j.recordPhase("tell", time.Now())
		if err := j.tell(ctx); err != nil {
			return err
		}
	}

	if err := j.recordWitness(ctx); err != nil {
		return err
	}

	j.recordOptimum()
	j.judge(Sat, WitnessOutcome(j.command.Kind), r.Summary)
	r.Overflow, r.Minimal = j.found.Overflow, j.found.Minimal
	const remedy = "raise the Int scope, or rule it out with --no-overflow"
	if j.found.OnlyOverflow {
		r.Notes = append(r.Notes, "this "+j.sought()+" exists only through integer overflow: "+remedy)
	} else if r.Overflow {
		r.Notes = append(r.Notes, "this "+j.sought()+" may rest on integer overflow: "+remedy)
	}
	if j.found.MayBeShorter {
		r.MayBeShorter = true
		note := "there may be a shorter " + j.sought()
		if j.found.States > 0 {
			note += ", though none of up to " + source.Count(j.found.States, "state")
		}
		r.Notes = append(r.Notes, note)
	}
	return nil
}

// outlast gives a context that ends a while after ctx does.
func outlast(ctx context.Context, while time.Duration) (context.Context, context.CancelFunc) {
	longer, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(while, cancel) })
	return longer, func() {
		stop()
		cancel()
	}
}

// Tell gives an item its witness and the story of it, and adds a trace's length to its summary.
// Where no story can be told, the witness stands alone.
func Tell(ctx context.Context, q *alloy.Query, in *relational.Instance, item *report.Item) error {
	_, err := tellStory(ctx, q, in, item)
	return err
}

// tellStory is Tell, and gives the story if there is one.
func tellStory(
	ctx context.Context, q *alloy.Query, in *relational.Instance, item *report.Item,
) (told *story.Story, err error) {
	item.Witness, err = witness.Of(ctx, q, in)
	if err != nil {
		return nil, err
	}

	err = target.Guard(func() (err error) {
		told, err = story.Tell(ctx, q, in, item.Witness.ShortNames())
		return err
	})
	if err != nil {
		item.Notes = append(item.Notes, "this witness has no story: "+err.Error())
		return nil, nil
	}

	item.Story = told.Lines
	item.Conclusion = told.Conclusion
	item.Witness.Marked = told.Marked
	item.Findings = told.Offenders
	item.Notes = append(item.Notes, told.Notes...)
	if told.Steps > 0 {
		item.Summary += " in " + source.Count(told.Steps, "step")
	}
	return told, nil
}
