package layout

import "strings"

// breakLines decides which words start a line, and which have a blank line above them.
func breakLines(words []*word) {
	for i := 1; i < len(words); i++ {
		before, w := words[i-1], words[i]
		w.breaks = min(strings.Count(w.gap, "\n"), 2)

		switch {
		case w.isComment(), w.previous == nil, w.followsProse(), w.keepsLine, w.previous.keepsLine && w.breaks > 0:
			// The author's line break, or the lack of one, stays.
		case w.breaks == 0 && w.previous.line == w.line && needsOwnLine(w):
			w.breaks = 1
		case !before.isComment() && joinsLastLine(w):
			w.breaks = 0
		}

		if before.opens() || w.closes() {
			w.breaks = min(w.breaks, 1)
		}
	}
}

// needsOwnLine tells whether a word must start a line: a paragraph does, and so do the formulas and the closing brace
// of a multiline block.
func needsOwnLine(w *word) bool {
	inMultilineBlock := w.opener != nil && w.opener.multiline
	return w.paragraph || inMultilineBlock && (w.formula || w.previous == w.opener || w.closes())
}

// joinsLastLine tells whether a word belongs on the line before it, as in "pred p {", "} else {" and "} for 3".
func joinsLastLine(w *word) bool {
	if w.is("{") && w.multiline {
		return !w.startsItem() && !w.previous.opens()
	}
	return w.previous.is("}") && w.previous.multiline && w.is("else", "for", "expect")
}
