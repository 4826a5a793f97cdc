package layout

import (
	"slices"
	"strings"

	"cidcheck/alloy/internal/syntax"
)

// fence starts and ends a block of code in Markdown.
const fence = "```"

// word is a token, a comment or a whole broken paragraph, with what the layout needs to know of it.
type word struct {
	syntax.Token
	role
	gap       string // what the source has between the last word and this one
	line      int    // the line of the source on which it starts
	keepsLine bool   // a comment accepts a doubt on that line, so that the line must stay whole

	previous  *word // the last word before it that is no comment
	opener    *word // the innermost bracket around it; for a closing bracket, its partner
	multiline bool  // it is a brace of a block or a list that takes several lines

	breaks int // the line ends before it in the new text: 0, 1, or 2 for a blank line
	indent int // the level of its line, if it starts one
}

func (w *word) is(symbols ...string) bool {
	return w != nil && w.Kind == syntax.TokenSymbol && slices.Contains(symbols, w.Value)
}

func (w *word) opens() bool     { return w.is("{", "(", "[") }
func (w *word) closes() bool    { return w.is("}", ")", "]") }
func (w *word) isComment() bool { return w.Kind == syntax.TokenComment }

// followsProse tells whether the word is the first of a block of code in Markdown.
func (w *word) followsProse() bool { return strings.Contains(w.gap, fence) }

// wordsOf cuts a module into words.
func wordsOf(module *syntax.Module) []*word {
	roles := rolesOf(module)
	accepting := module.File.LinesWithAcceptedDoubts(syntax.CommentMarkers...)

	var words []*word
	var previous *word
	line, end := 1, 0
	broken := module.Broken
	for t := range module.Tokens(0) {
		if t.Span.Start < end {
			continue // it lies in a broken paragraph
		}
		w := &word{Token: t, role: roles.at(t.Span.Start), gap: module.File.Text[end:t.Span.Start], previous: previous}
		if len(broken) > 0 && broken[0].Start == t.Span.Start {
			w.Token, w.role = syntax.Token{Kind: syntax.TokenName, Span: broken[0]}, role{entry: true}
			broken = broken[1:]
		}
		w.line = line + strings.Count(w.gap, "\n")
		w.keepsLine = accepting[w.line]
		words = append(words, w)

		line, end = w.line+strings.Count(w.Span.Text(), "\n"), w.Span.End
		if !w.isComment() {
			previous = w
		}
	}
	matchBrackets(words)
	return words
}

// matchBrackets finds the bracket around each word, and the braces that take several lines.
func matchBrackets(words []*word) {
	var open *word
	for _, w := range words {
		w.opener = open
		switch {
		case w.opens():
			open = w
		case w.closes():
			w.multiline = w.is("}") && !open.comprehension && open.line < w.line
			open.multiline = w.multiline
			open = open.opener
		}
	}
}

// startsItem tells whether the word starts a paragraph, a formula of a block, a step after ";" or an entry of a list
// in braces. Any other word that starts a line continues one of these.
func (w *word) startsItem() bool {
	return w.paragraph || w.formula || w.entry || w.previous.is("{", ";") || w.is(",") && w.opener.is("{")
}
