package audit

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"cidcheck/cmd/cidcheck/internal/host/terminal"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
	"cidcheck/models/governance"
)

// itemsShown is the most roles or items that the text lists for one user. The JSON has them all.
const itemsShown = 12

// IsPolicy reports whether a path names an organisation policy rather than a model.
func IsPolicy(path string) bool {
	return slices.Contains([]string{".yaml", ".yml", ".arbac"}, strings.ToLower(filepath.Ext(path)))
}

// Difference is the result of comparing two policies. It fails unless they are equivalent.
type Difference struct {
	*governance.Difference
	Messages []report.Message `json:"messages,omitempty"`

	oldPath, newPath string
	shared           report.Shared // for the document; the JSON of a diff has none of it
}

// Diff compares two policy files.
func Diff(ctx context.Context, oldPath, newPath string, options governance.Options) (*Difference, error) {
	old, err := governance.LoadOn(oldPath, options.Date)
	if err != nil {
		return nil, err
	}
	now, err := governance.LoadOn(newPath, options.Date)
	if err != nil {
		return nil, err
	}

	compared, err := governance.Compare(ctx, old, now, options)
	if err != nil {
		return nil, err
	}
	shared := report.NewShared(slices.Concat(inputs(old), inputs(now)), slices.Concat(warnings(old), warnings(now)))
	shared.Settings = []report.Setting{stepsSetting(options.Steps)}
	return &Difference{compared, shared.Messages, oldPath, newPath, shared}, nil
}

// Document has an item for the relation between the policies, and one for each kind of change that occurs.
func (d *Difference) Document() *report.Document {
	doc := d.shared.NewDocument("diff")
	relation := d.relationItem()
	doc.Items = []report.Item{relation}

	outcomes := map[report.Status]report.Outcome{
		report.Pass: report.Holds, report.Fail: report.Violated, report.Undecided: report.Unknown,
	}
	section := func(title, summary string, lines []report.Line, status report.Status) {
		if len(lines) > 0 {
			doc.Items = append(doc.Items, report.Item{
				Key: title, Kind: report.Finding, Title: title, Summary: summary, Story: lines,
				Outcome: outcomes[status], Status: status,
			})
		}
	}

	scope := " (traces of up to " + source.Count(d.Steps, "step") + ")"
	section("Newly allowed", "by "+d.newPath, latitudeLines(d.Allowed, "gains"), report.Fail)
	section("Newly forbidden", "by "+d.newPath, latitudeLines(d.Forbidden, "loses"), report.Fail)
	section("Findings that appear", fmt.Sprint(len(d.Appeared), scope), findingLines(d.Appeared), relation.Status)
	section("Findings that go", fmt.Sprint(len(d.Gone), scope), findingLines(d.Gone), report.Pass)
	if len(d.Undecided) > 0 {
		rules := []report.Line{{Text: source.And(d.Undecided)}}
		section("Undecided", "their findings are not compared", rules, report.Undecided)
	}
	return doc
}

func (d *Difference) relationItem() report.Item {
	it := report.Item{
		Key: "relation", Kind: report.Rule, Title: d.Relation, Outcome: report.Violated, Status: report.Fail,
	}
	switch d.Relation {
	case "equivalent":
		it.Outcome, it.Status = report.Holds, report.Pass
		it.Summary = d.newPath + " allows the same as " + d.oldPath
	case "looser":
		it.Summary = d.newPath + " allows more than " + d.oldPath
	case "stricter":
		it.Summary = d.newPath + " allows less than " + d.oldPath
	case "incomparable":
		it.Summary = d.newPath + " allows some things that " + d.oldPath + " does not, and forbids others"
	}
	return it
}

// WriteText writes the relation, and a section for each kind of change.
func (d *Difference) WriteText(w io.Writer, style terminal.Style) error {
	items := d.Document().Items
	report.WriteText(w, style, &items[0])
	for _, it := range items[1:] {
		fmt.Fprintln(w, "\n"+style.Bold(it.Title))
		report.WriteLines(w, style, "  ", it.Story)
	}
	_, err := fmt.Fprintf(w, "\nTraces were sought up to %s.\n", source.Count(d.Steps, "step"))
	return err
}

func latitudeLines(l *governance.Latitude, verb string) (lines []report.Line) {
	if l == nil {
		return nil
	}
	add := func(prefix string, all []governance.Access) {
		for _, access := range all {
			var parts []string
			if len(access.Roles) == 1 {
				parts = append(parts, "the role "+access.Roles[0])
			} else if len(access.Roles) > 1 {
				parts = append(parts, "the roles "+some(access.Roles, itemsShown))
			}
			if len(access.Items) > 0 {
				parts = append(parts, some(access.Items, itemsShown))
			}
			text := fmt.Sprintf("%s%s %s %s", prefix, access.Name, verb, strings.Join(parts, "; "))
			lines = append(lines, report.Line{Text: text})
		}
	}

	add("", l.Users)
	add("the role ", l.Roles)
	for _, rule := range l.Rules {
		lines = append(lines, report.Line{Text: rule})
	}
	return lines
}

func findingLines(findings []governance.Finding) (lines []report.Line) {
	for _, f := range findings {
		line := report.Line{Text: fmt.Sprintf("%s: broken today by %s", f.Rule, source.And(f.Users))}
		if f.What != "" {
			line.Text = f.Rule + ": " + f.What
		}
		if f.Waived {
			line.Text += " (waived)"
		}
		if f.Trace != nil {
			steps := source.Count(len(f.Trace), "step")
			line.Text = fmt.Sprintf("%s: broken by %s after %s", f.Rule, source.And(f.Users), steps)
		}
		for _, step := range stepLines(f.Trace) {
			line.Details = append(line.Details, step.Label+"  "+step.Text)
		}
		lines = append(lines, line)
	}
	return lines
}
