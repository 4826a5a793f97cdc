package report

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"cidcheck/internal/source"
)

// alert is a result that has no place in a run yet.
type alert struct {
	result   sarifResult
	rule     sarifRule
	at       Location
	identity string // what tells it from the others of its file, from run to run
}

// alerts lists all that needs a look, the most urgent first.
func (d *Document) alerts() []alert {
	var alerts, warnings []alert
	for _, m := range d.AllMessages() {
		if m.IsWarning() {
			warnings = append(warnings, d.messageAlert(m))
		} else {
			alerts = append(alerts, d.messageAlert(m))
		}
	}
	for _, it := range d.FindingsFirst() {
		if level := d.sarifLevel(it); level != "" {
			alerts = append(alerts, d.itemAlert(it, level))
		}
	}
	for _, change := range d.deleted() {
		alerts = append(alerts, deletionAlert(change))
	}

	alerts = append(alerts, warnings...)
	urgency := func(a alert) int { return slices.Index([]string{"error", "warning", "note"}, a.result.Level) }
	slices.SortStableFunc(alerts, func(a, b alert) int { return urgency(a) - urgency(b) })
	return alerts
}

func (d *Document) messageAlert(m Message) alert {
	const lookUp = "Look its code up in the manual's page of codes, docs/codes.md."
	text := strings.TrimSpace(clip(m.Statement()+"\n"+m.Hint, storyBytes))
	a := alert{at: m.Location, identity: m.Text + m.Source}
	a.result = sarifResult{Level: "error", Message: sarifMessage(text), Properties: sarifProperties{m.Code}}
	if m.IsWarning() && !d.IsFinding(m) {
		a.result.Level = "warning"
	}

	switch {
	case m.IsDoubt():
		a.rule = newRule("doubt/"+string(m.Code), "Doubt: "+string(m.Code),
			"A pass may not mean what it seems to: "+m.Code.Meaning()+".", lookUp)
	case m.IsWarning():
		a.rule = newRule("input/warning", "A fault in an input file",
			"An input can be used, but may not say what was meant.", lookUp)
	default:
		a.rule = newRule("input/error", "A fault in an input file",
			"An input cannot be used, so its questions have no answer.", lookUp)
	}
	return a
}

func deletionAlert(change Change) alert {
	return alert{
		result: sarifResult{Level: "error", BaselineState: "new", Message: sarifMessage(change.String())},
		rule: newRule("baseline/deleted", "Something that the baseline records is gone",
			"A question that the baseline records is no longer asked.",
			"Put the question back, or accept its loss with --update-baseline."),
		at: Location{File: change.File}, identity: change.Key,
	}
}

// sarifLevel is "" for an item that needs no look.
func (d *Document) sarifLevel(it *Item) string {
	switch {
	case it.Outcome == Broken || d.fails(it):
		return "error"
	case it.Status != Pass || it.Outcome == Vacuous || it.fallsShortOfPass():
		return "warning"
	case it.Outcome == Violated:
		return "note"
	}
	return ""
}

func (d *Document) itemAlert(it *Item, level string) alert {
	headline := clip(source.Printable(it.Title+": "+d.headline(it)), storyBytes)
	text := strings.TrimSpace(headline + "\n" + clipLines(it.details(), storyBytes))
	result := sarifResult{Level: level, Message: sarifMessage(text)}
	if d.Comparison != nil {
		result.BaselineState = "unchanged"
		if d.fails(it) {
			result.BaselineState = "new"
		}
	}

	result.Related = sarifLocations(it.Conclusion[:min(len(it.Conclusion), mostRelated)]...)
	for i := range result.Related {
		result.Related[i].ID = i + 1
	}

	var steps []sarifStep
	for _, location := range sarifLocations(it.Story[:min(len(it.Story), mostSteps)]...) {
		steps = append(steps, sarifStep{location})
	}
	if len(steps) > 0 {
		result.CodeFlows = []sarifCodeFlow{{[]sarifThreadFlow{{steps}}}}
	}
	return alert{result, itemRule(it), cmp.Or(it.Location, Location{File: it.File}), it.Key}
}

// itemHelp says for each kind of item what to do about its alert.
var itemHelp = map[Kind]string{
	Check:   "The assertion must hold within its scope. Follow the counterexample, and mend its cause.",
	Run:     "The scenario must be possible within its scope. Loosen a constraint that conflicts, or widen the scope.",
	Rule:    "The rule must hold. The alert says who or what breaks it, and how.",
	Finding: "The alert says how this follows from the input. It goes once its cause is removed.",
}

func itemRule(it *Item) sarifRule {
	description := cmp.Or(it.About, it.Title, it.Key)
	return newRule(strings.ReplaceAll(it.Key, " ", "/"), description, description, itemHelp[it.Kind])
}

// newRule keeps the name and the descriptions within their limits. A name that is cut short ends in a digest of the
// whole, which keeps it apart from others.
func newRule(id, short, full, help string) sarifRule {
	if len(id) > nameBytes {
		digest := fmt.Sprintf("%.8x", sha256.Sum256([]byte(id)))
		id = clip(id, nameBytes-len(digest)) + digest
	}
	describe := func(text string) sarifText {
		message := sarifMessage(clip(source.Printable(text), descriptionBytes))
		if len(message.Text) > descriptionBytes {
			message = sarifMessage(clip(source.Printable(text), descriptionBytes/2)) // escapes at most double it
		}
		return message
	}
	return sarifRule{id, describe(short), describe(full), sarifMessage(help)}
}

// sarifLocations converts those lines that have a location.
func sarifLocations(lines ...Line) []sarifLocation {
	var locations []sarifLocation
	for _, line := range lines {
		if at := line.Location; at.File != "" {
			region := sarifRegion{max(at.Line, 1), max(at.Column, 0)}
			location := sarifLocation{Physical: sarifPhysical{sarifFile{sarifURI(at.File)}, region}}
			if line.Text != "" {
				location.Message = sarifMessage(line.Text)
			}
			locations = append(locations, location)
		}
	}
	return locations
}

// sarifURI gives a file under the working folder as a relative reference, which is how
// code-scanning services find it in a repository.
func sarifURI(file string) string {
	if filepath.IsAbs(file) {
		here, _ := os.Getwd() // without it, no path is relative
		if relative, err := filepath.Rel(here, file); err == nil && filepath.IsLocal(relative) {
			file = relative
		}
	}
	uri := url.URL{Path: filepath.ToSlash(filepath.Clean(file))}
	if filepath.IsAbs(file) {
		uri.Scheme = "file"
		uri.Path = "/" + strings.TrimPrefix(uri.Path, "/")
	}
	return uri.String()
}

// sarifMessage doubles braces, since single ones mark a placeholder (SARIF 2.1.0, 3.11.5), and escapes the brackets
// that would make a link of users' text.
func sarifMessage(text string) sarifText {
	text = strings.ReplaceAll(strings.ReplaceAll(text, "{", "{{"), "}", "}}")
	if strings.Contains(text, "](") {
		text = strings.NewReplacer(`\`, `\\`, "[", `\[`, "]", `\]`).Replace(text)
	}
	return sarifText{text}
}
