package check

import (
	"context"
	"time"

	"cidcheck/alloy"
	"cidcheck/internal/report"
	"cidcheck/internal/witness"
	"cidcheck/relational"
)

// grace is how long the telling of a witness may go on after the command's time is up.
const grace = 2 * time.Second

// witnessed records a counterexample or an instance.
func (j *job) witnessed(ctx context.Context) error {
	r := &j.result
	summary, outcome := j.sought(), report.Possible
	if j.command.Kind == alloy.Check {
		outcome = report.Violated
	}
	if !j.options.VerdictsOnly {
		defer j.recordPhase("tell", time.Now())
		ctx, cancel := outlast(ctx, grace)
		defer cancel()
		if err := Tell(ctx, j.query, j.found.Instance, &r.Item); err != nil {
			return err
		}
		summary += Length(&r.Item)
	}
	j.judge(Sat, outcome, summary)
	r.Overflow, r.Minimal = j.found.Overflow, j.found.Minimal
	if r.Overflow {
		r.Notes = append(r.Notes, "this "+j.sought()+" exists only through integer overflow: raise the Int scope, or rule it out with --no-overflow")
	}
	return nil
}

// outlast gives a context that ends a while after ctx does.
func outlast(ctx context.Context, while time.Duration) (context.Context, context.CancelFunc) {
	longer, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(while, cancel) })
	return longer, func() { stop(); cancel() }
}

// Tell gives an item its witness and the story of it.
func Tell(ctx context.Context, q *alloy.Query, in *relational.Instance, item *report.Item) (err error) {
	item.Witness, err = witness.Of(ctx, q, in)
	return err
}

// Length gives " in 3 steps" for an item whose witness is a trace, and otherwise "".
func Length(item *report.Item) string {
	if !item.Witness.Temporal {
		return ""
	}
	return " of " + report.Count(len(item.Witness.States), "state")
}
