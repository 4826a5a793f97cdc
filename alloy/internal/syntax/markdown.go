package syntax

import (
	"path"
	"regexp"
	"strings"
	"sync"

	"cidcheck/internal/source"
)

func hasMarkdownName(file *source.File) bool {
	extension := strings.ToLower(path.Ext(file.Name))
	return extension == ".md" || extension == ".markdown"
}

func mayBeMarkdown(file *source.File) bool {
	return hasMarkdownName(file) || strings.HasPrefix(file.Text, "---\n")
}

// alloyText is the text to parse: the whole file, or for Markdown the blocks marked alloy, with
// all else blanked so that offsets stay the same.
func alloyText(file *source.File) (string, *source.Diagnostic) {
	if !mayBeMarkdown(file) {
		return file.Text, nil
	}

	switch blocks := fencedBlocks(file); {
	case blocks.found:
		return blocks.text, nil
	case hasMarkdownName(file):
		return "", file.Errorf(0, "this Markdown file has no block that starts with ```alloy").WithCode(source.Missing)
	}
	return file.Text, nil // the dashes were a comment
}

// UnreadBlocks gives the lines of a Markdown file that seem to start a block of Alloy, but do not.
func (m *Module) UnreadBlocks() []Span {
	if !mayBeMarkdown(m.File) {
		return nil
	}
	if blocks := fencedBlocks(m.File); blocks.found {
		return blocks.unread
	}
	return nil
}

// blocks is the Alloy within a Markdown file.
type blocks struct {
	text   string // the file, with every line blanked that is not within a block marked alloy
	found  bool
	unread []Span
}

// likeAlloyFence matches what a reader takes for the start of Alloy. The Analyzer takes only the plain form, and not
// one in a list or a quotation, with tildes, with capitals or with more words.
var likeAlloyFence = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile("(?i)^[-*+>\\d. \t]*(`{3,}|~{3,})[ \t{.]*(alloy|als)\\b[^`]*$")
})

func fencedBlocks(file *source.File) (b blocks) {
	var out strings.Builder
	out.Grow(len(file.Text))
	fence, isAlloy := 0, false // fence is the number of backticks that opened the current block
	for line := range strings.Lines(file.Text) {
		ticks := len(line) - len(strings.TrimLeft(line, "`"))
		isQuoted := ticks < fence
		switch {
		case fence == 0 && ticks >= 3 && !strings.Contains(line[ticks:], "`"):
			fence, isAlloy = ticks, strings.TrimSpace(line[ticks:]) == "alloy"
			b.found = b.found || isAlloy
		case fence > 0 && ticks >= fence:
			fence, isAlloy = 0, false
		case isAlloy:
			out.WriteString(line)
			continue
		}

		if !isAlloy && !isQuoted && likeAlloyFence().MatchString(line) {
			b.unread = append(b.unread, Span{file, out.Len(), out.Len() + len(line)})
		}
		out.WriteString(strings.Repeat(" ", len(line)-1))
		out.WriteByte('\n')
	}
	b.text = out.String()
	return b
}
