package lsp

import (
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"cidcheck/cmd/cidcheck/internal/analysis/answer"
	"cidcheck/cmd/cidcheck/internal/host/terminal"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
)

// conflictCode is the code of a diagnostic on a constraint that has a part in a conflict.
const conflictCode = "conflict"

// diagnostics has those of each file, by path. An open file may raise some in the modules that it opens.
type diagnostics map[string][]protocol.Diagnostic

// add leaves out a repeat, as two documents may open one module.
func (all diagnostics) add(path string, d protocol.Diagnostic) {
	isSame := func(other protocol.Diagnostic) bool { return other.Range == d.Range && other.Message == d.Message }
	if !slices.ContainsFunc(all[path], isSame) {
		all[path] = append(all[path], d)
	}
}

func diagnostic(at protocol.Range, severity protocol.DiagnosticSeverity, code, text string) protocol.Diagnostic {
	return protocol.Diagnostic{
		Range: at, Severity: &severity, Code: &protocol.IntegerOrString{Value: code},
		Source: new("cidcheck"), Message: text,
	}
}

// publish sends the diagnostics of each file that has been edited, or in which they have changed.
func (s *server) publish() {
	all := diagnostics{}
	for path := range s.published {
		all[path] = []protocol.Diagnostic{}
	}
	for path := range s.documents {
		all[path] = []protocol.Diagnostic{}
	}

	for _, path := range slices.Sorted(maps.Keys(s.documents)) {
		d := s.documents[path]
		all.addMessages(d, slices.DeleteFunc(slices.Clone(d.view.messages), s.settles))
		for _, index := range slices.Sorted(maps.Keys(d.verdicts)) {
			s.addVerdict(all, d, d.verdicts[index])
		}
	}

	for _, path := range slices.Sorted(maps.Keys(all)) {
		d := s.documents[path]
		if d != nil && d.edited || !reflect.DeepEqual(all[path], s.published[path]) {
			s.publishFile(path, all[path])
		}
	}
}

// settles reports whether a message doubts an assertion that another open document checks.
func (s *server) settles(m report.Message) bool {
	for _, d := range s.documents {
		if d.view.Model != nil && d.view.Model.Settles(string(m.Code), source.Place(m.Location)) {
			return true
		}
	}
	return false
}

func (s *server) publishFile(path string, list []protocol.Diagnostic) {
	params := protocol.PublishDiagnosticsParams{URI: s.uriOf(path), Diagnostics: list}
	if d := s.documents[path]; d != nil {
		params.Version, d.edited = new(protocol.UInteger(max(d.version, 0))), false
	}
	s.published[path] = list
	s.notify("textDocument/publishDiagnostics", params)
}

// addMessages adds errors and warnings. One about a file that the editor cannot show, such as a table or a built-in
// module, stands at the top of the document.
func (all diagnostics) addMessages(d *document, messages []report.Message) {
	for _, m := range messages {
		severity := protocol.DiagnosticSeverityError
		if m.IsWarning() {
			severity = protocol.DiagnosticSeverityWarning
		}
		text := strings.TrimSpace(m.Text + "\n" + m.Hint)

		path := filepath.Clean(m.Location.File)
		if l := d.view.lines[path]; l != nil {
			all.add(path, diagnostic(l.wordAt(m.Location), severity, string(m.Code), text))
			continue
		}
		if m.Location.File != "" {
			text = m.Location.String() + ": " + text
		}
		all.add(d.path, diagnostic(protocol.Range{}, severity, string(m.Code), text))
	}
}

// addVerdict puts a result on its command, in the words of check, and a conflict on its constraints.
func (s *server) addVerdict(all diagnostics, d *document, result *answer.Result) {
	severity := protocol.DiagnosticSeverityInformation
	switch {
	case result.Status == report.Fail || result.Outcome == report.Broken:
		severity = protocol.DiagnosticSeverityError
	case result.Status == report.Undecided:
		severity = protocol.DiagnosticSeverityWarning
	}

	var text strings.Builder
	report.WriteText(&text, terminal.Style{}, &result.Item)
	folder := source.Printable(filepath.Dir(d.path) + string(filepath.Separator))
	words := strings.ReplaceAll(strings.TrimSpace(text.String()), " "+folder, " ")
	verdict := diagnostic(d.view.lines[d.path].restOfLine(result.Location), severity, string(result.Outcome), words)

	for _, line := range slices.Concat(result.Story, result.Conclusion) {
		if l := d.view.lines[filepath.Clean(line.Location.File)]; l != nil {
			at := protocol.Location{URI: s.uriOf(line.Location.File), Range: l.restOfLine(line.Location)}
			related := protocol.DiagnosticRelatedInformation{Location: at, Message: strings.TrimSpace(line.Text)}
			verdict.RelatedInformation = append(verdict.RelatedInformation, related)
		}
	}
	all.add(d.path, verdict)
	all.addMessages(d, result.Messages)

	if result.Core == nil || result.Outcome == report.Holds {
		return
	}
	for _, constraint := range result.Core.Constraints {
		path := filepath.Clean(constraint.File)
		if l := d.view.lines[path]; l != nil {
			all.add(path, diagnostic(l.restOfLine(constraint.Location), severity, conflictCode,
				"this is part of the conflict that leaves "+result.Name+" without an instance"))
		}
	}
}
