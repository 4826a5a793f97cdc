package story

import (
	"strings"
	"unicode/utf8"
)

const (
	maxSummary = 200 // characters of a comment that are worth showing
	maxSource  = 50  // characters of a citation
	verbGap    = "  "
)

// wording is what a doc comment says about how to tell the thing that it describes.
type wording struct {
	summary string // the first paragraph, without its citation
	source  string // the citation

	story      string   // @story: a call, a broken rule, or a tuple that holds
	removed    string   // @removed: a tuple that has gone
	name       string   // @name: an atom of the signature
	covers     []string // @covers: relations whose change the story of a call already tells
	background bool     // @background: the relation is never told
	output     bool     // @output: the relation is the result of one step, and no lasting state
}

// parseDoc reads the tags and the first paragraph of a doc comment.
func parseDoc(doc string) wording {
	var w wording
	var prose []string
	inFirstParagraph := true
	for line := range strings.Lines(doc) {
		line = strings.TrimSpace(line)
		tag, rest, _ := strings.Cut(line, " ")
		rest = strings.TrimSpace(rest)
		switch tag {
		case "@story":
			w.story = rest
		case "@removed":
			w.removed = rest
		case "@name":
			w.name = rest
		case "@covers":
			w.covers = strings.FieldsFunc(rest, func(r rune) bool { return r == ',' || r == ' ' })
		case "@lemma", "@age", "@shown", "@pinned": // These are for the search and the tables.
		case "@background":
			w.background = true
		case "@output":
			w.output = true
		case "":
			inFirstParagraph = inFirstParagraph && len(prose) == 0
		default:
			if inFirstParagraph {
				prose = append(prose, line)
			}
		}
	}

	w.summary, w.source = cutCitation(strings.Join(prose, " "))
	w.summary = shorten(w.summary, maxSummary)
	return w
}

// cutCitation splits "A rule (Source 3.1)." A citation is short and has a digit, which tells it from a remark.
func cutCitation(text string) (rest, source string) {
	body, closed := strings.CutSuffix(strings.TrimSuffix(text, "."), ")")
	at := strings.LastIndex(body, " (")
	if !closed || at < 0 {
		return text, ""
	}
	source = body[at+2:]
	if len(source) > maxSource || !strings.ContainsAny(source, "0123456789") || strings.ContainsAny(source, "()") {
		return text, ""
	}
	return body[:at] + ".", source
}

// shorten puts text on one line of at most limit characters. It cuts the middle, since what a
// formula concludes is at its end.
func shorten(text string, limit int) string {
	text = strings.Join(strings.Fields(text), " ")
	if utf8.RuneCountInString(text) <= limit {
		return text
	}
	runes := []rune(text)
	half := (limit - 3) / 2
	return string(runes[:half]) + " … " + string(runes[len(runes)-half:])
}
