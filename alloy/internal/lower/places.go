package lower

import (
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"cidcheck/alloy/internal/syntax"
	"cidcheck/internal/source"
	"cidcheck/relational"
)

// Places finds lines and columns quickly, as nearly every formula needs its own.
// The zero value is ready, and safe for concurrent use.
type Places struct {
	mutex sync.Mutex
	marks map[*source.File][]mark
}

// mark is a known place. There is one at each line's start, and more along a long line.
type mark struct{ offset, line, column int }

const markSpacing = 256

// Place is where a span starts.
func (p *Places) Place(at syntax.Span) source.Place {
	p.mutex.Lock()
	marks, ok := p.marks[at.File]
	if !ok {
		if p.marks == nil {
			p.marks = map[*source.File][]mark{}
		}
		marks = markFile(at.File.Text)
		p.marks[at.File] = marks
	}
	p.mutex.Unlock()
	i, found := slices.BinarySearchFunc(marks, at.Start, func(m mark, offset int) int { return m.offset - offset })
	if !found {
		i--
	}
	m := marks[i]
	return source.Place{File: at.File.Name, Line: m.line, Column: m.column + utf8.RuneCountInString(at.File.Text[m.offset:at.Start])}
}

func markFile(text string) []mark {
	marks := []mark{{0, 1, 1}}
	for last := marks[0]; last.offset < len(text); marks = append(marks, last) {
		end := min(last.offset+markSpacing, len(text))
		if i := strings.IndexByte(text[last.offset:end], '\n'); i >= 0 {
			last = mark{last.offset + i + 1, last.line + 1, 1}
			continue
		}
		for end < len(text) && !utf8.RuneStart(text[end]) {
			end++
		}
		last = mark{end, last.line, last.column + utf8.RuneCountInString(text[last.offset:end])}
	}
	return marks
}

// Origin describes the text of a span.
func (p *Places) Origin(at syntax.Span) *relational.Origin {
	place := p.Place(at)
	return &relational.Origin{File: place.File, Line: place.Line, Column: place.Column, Text: at.Text()}
}
