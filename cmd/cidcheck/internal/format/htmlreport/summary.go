package htmlreport

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
)

// scope is a bound, and the number of answers that have it.
type scope struct {
	Text  string
	Count int
}

// verdict sums a run up in a sentence that claims no more than was shown, and gives its colour.
func verdict(d *report.Document, accepted int, bounded bool) (sentence, tone string) {
	tally := d.Tally()
	var parts []string
	add := func(applies bool, text, class string) {
		if applies {
			parts = append(parts, text)
			tone = cmp.Or(tone, class) // The first part is the worst.
		}
	}

	add(len(d.Regressions()) > 0, source.Count(len(d.Regressions()), "regression"), "failed")
	add(tally.Failed > 0, source.Count(tally.Failed, "finding"), "failed")
	doubts := source.Count(tally.Doubts, "doubt")
	add(tally.Doubts > 0 && d.Strict, doubts, "failed")
	add(tally.Errors > 0, source.Count(tally.Errors, "error"), "error")
	add(tally.Undecided > 0, fmt.Sprintf("%d undecided", tally.Undecided), "undecided")
	add(d.Interrupted, "the run was interrupted", "undecided")
	if len(parts) > 0 {
		add(tally.Doubts > 0 && !d.Strict, doubts, "undecided")
		sentence = strings.Join(parts, ", ")
		return strings.ToUpper(sentence[:1]) + sentence[1:], tone
	}

	within := ""
	if bounded {
		within = " within the stated scopes"
	}
	sentence, tone = "No findings"+within, "passed"
	if accepted > 0 {
		sentence, tone = source.Count(accepted, "accepted finding")+", and no others"+within, "accepted"
	}
	if tally.Doubts > 0 {
		return sentence + ", but " + doubts, "undecided"
	}
	return sentence, tone
}

// subject names what was checked.
func subject(d *report.Document) string {
	var files []string
	for _, input := range d.Inputs {
		if input.Target {
			files = append(files, input.File)
		}
	}
	if len(files) == 0 && len(d.Inputs) > 0 {
		files = []string{d.Inputs[0].File}
	}

	if len(files) <= 3 {
		return strings.Join(files, ", ")
	}
	folder := filepath.Dir(files[0])
	if folder == "." || slices.ContainsFunc(files, func(file string) bool { return filepath.Dir(file) != folder }) {
		return files[0] + " and " + source.Count(len(files)-1, "other file")
	}
	return source.Count(len(files), "file") + " in " + folder
}

// scopes lists the scopes, the most common first.
func scopes(d *report.Document) (all []scope) {
	index := map[string]int{}
	for i := range d.Items {
		if text := d.Items[i].Scope; text != "" {
			if _, seen := index[text]; !seen {
				index[text] = len(all)
				all = append(all, scope{Text: text})
			}
			all[index[text]].Count++
		}
	}
	slices.SortStableFunc(all, func(a, b scope) int { return b.Count - a.Count })
	return all
}
