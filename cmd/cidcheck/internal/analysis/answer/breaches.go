package answer

import (
	"context"
	"strings"

	"cidcheck/cmd/cidcheck/internal/analysis/story"
	"cidcheck/cmd/cidcheck/internal/analysis/target"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
)

// tell words the witness that was found. Where the user's tables decide a check, it adds the rows behind each breach.
func (j *job) tell(ctx context.Context) error {
	tables := j.command.File.Tables()
	item, problem := &j.result.Item, j.query.Problem
	if tables == nil || !problem.Bounds.FixesAllIn(problem.Goal.Node) {
		return Tell(ctx, j.query, j.found.Instance, item)
	}

	var told *story.Story
	var err error
	if j.judgesTables() && !j.options.States {
		told, err = j.tellBreachesOnly(ctx)
	} else {
		told, err = tellStory(ctx, j.query, j.found.Instance, item)
	}
	if told == nil {
		return err
	}

	for i, rows := range tables.Rows(j.query, told.Subjects) {
		cite(&item.Conclusion[i], rows)
	}
	return nil
}

// tellBreachesOnly leaves the witness out. It would be a copy of all the tables, once for each check that fails.
func (j *job) tellBreachesOnly(ctx context.Context) (told *story.Story, err error) {
	err = target.Guard(func() (err error) {
		told, err = story.Conclude(ctx, j.query, j.found.Instance, j.command.File.Tables().Cell)
		return err
	})
	if err != nil {
		return nil, err
	}

	item := &j.result.Item
	item.Conclusion = told.Conclusion
	for i := range told.Subjects {
		item.Conclusion[i].Location = report.Location{} // It is the row that must be mended, not the model.
	}
	item.Findings = told.Offenders
	item.Notes = append(item.Notes, told.Notes...)
	if breaches := len(told.Subjects); breaches > 0 {
		item.Summary = "breached in " + source.Count(breaches, "case")
		item.Breaches = breaches
	}
	return told, nil
}

// cite puts a sentence at the first of its rows, unless it stands at a line of the model, and names the others below.
func cite(line *report.Line, rows []report.Location) {
	if len(rows) > 0 && line.Location.File == "" {
		line.Location = rows[0]
		rows = rows[1:]
	}

	var others []string
	for _, row := range rows {
		others = append(others, row.String())
	}
	if others != nil {
		line.Details = append(line.Details, "see "+strings.Join(others, ", "))
	}
}
