package target

import (
	"slices"
	"strings"

	"cidcheck/alloy"
	"cidcheck/internal/source"
)

var notChecked = source.NewDoubt("not-checked", "a folder holds a model that is not checked with it")

// doubtSkipped points at the models that a user may well believe to be checked with a folder, unless they are targets.
func (s *Set) doubtSkipped(f folder, found contents) {
	doubt := func(file, what string) {
		name := f.nameOf(file)
		if !s.named[identity(name)] {
			note := aboutFile(name, "this "+what+" is not checked with its folder", "name it as a target of its own")
			s.addMessages(name, note.AsWarning(notChecked))
		}
	}

	for _, file := range found.markdown {
		if isMarkdownModel(f.nameOf(file)) {
			doubt(file, "model in Markdown")
		}
	}
	for _, link := range found.links {
		behind := f.list(link, func(string, error) {}) // a broken link hides no model
		if slices.ContainsFunc(behind.alloy, f.mayHaveCommands) {
			doubt(link, "link to a folder")
		}
	}
}

// isMarkdownModel reports whether a Markdown file has commands that its author expects to be answered. Without a YAML
// header it is taken for prose with examples, and so it is where a comment accepts the doubt.
func isMarkdownModel(name string) bool {
	file, err := source.Read(name)
	if err != nil || !strings.HasPrefix(file.Text, "---") || !strings.Contains(file.Text, "```alloy") ||
		slices.Contains(file.AcceptedCodes(), notChecked) {
		return false
	}

	parsed, err := alloy.Parse(name, []byte(file.Text))
	if err != nil {
		return commandWord().MatchString(file.Text)
	}
	for token := range parsed.Tokens(0) {
		if token.Kind == alloy.TokenSymbol && (token.Value == "run" || token.Value == "check") {
			return true
		}
	}
	return false
}
