package report

import (
	"strings"

	"cidcheck/internal/source"
)

// MarkdownBlock fences text, after an empty line, with more backticks than any run inside it.
func MarkdownBlock(text string) string {
	if text == "" {
		return ""
	}
	fence := "```"
	for strings.Contains(text, fence) {
		fence += "`"
	}
	return "\n" + fence + "text\n" + strings.TrimSuffix(text, "\n") + "\n" + fence + "\n"
}

// MarkdownText escapes text for use within a line, so that it can become no markup, link or mention.
func MarkdownText(text string) string {
	const wordJoiner = "&#8288;" // invisible, but it keeps a mention or an address from being recognised
	var b strings.Builder
	for _, r := range source.Printable(text) {
		switch {
		case r == '<':
			b.WriteString("&lt;")
		case r == '>':
			b.WriteString("&gt;")
		case r == '&':
			b.WriteString("&amp;")
		case r == '@':
			b.WriteString("@" + wordJoiner)
		case strings.ContainsRune("\\`*_[]|~#$!", r):
			b.WriteString(`\` + string(r))
		default:
			b.WriteRune(r)
		}
	}
	escaped := strings.ReplaceAll(b.String(), "://", ":"+wordJoiner+"//")
	return strings.ReplaceAll(escaped, "www.", "www"+wordJoiner+".")
}

// markdownOpening is MarkdownText for the start of a paragraph or of an item of a list. There an indent, a hyphen or a
// number with a dot could start a block of its own.
func markdownOpening(text string) string {
	escaped := MarkdownText(strings.TrimSpace(text))
	rest := strings.TrimLeft(escaped, "0123456789")
	number := strings.TrimSuffix(escaped, rest)
	if rest != "" && strings.Contains("-+=.)", rest[:1]) {
		return number + `\` + rest
	}
	return escaped
}
