// Package syntax reads Alloy text into a tree, without looking up any name.
package syntax

import (
	"cidcheck/internal/source"
)

// Span is a stretch of a file, in byte offsets.
type Span struct {
	File       *source.File
	Start, End int
}

// To stretches the span so that it also covers other, if that is in the same file.
func (s Span) To(other Span) Span {
	if s.File != other.File {
		return s
	}
	return Span{s.File, min(s.Start, other.Start), max(s.End, other.End)}
}

// Text is what the span covers.
func (s Span) Text() string { return s.File.Text[s.Start:s.End] }

// Errorf describes a fault at the start of the span.
func (s Span) Errorf(format string, args ...any) *source.Diagnostic {
	return s.File.Errorf(s.Start, format, args...)
}

type tokenKind uint8

const (
	tokenEOF     tokenKind = iota
	tokenName              // an identifier
	tokenNumber            // text holds the digits
	tokenString            // text holds the value, without quotes or escapes
	tokenSymbol            // a keyword or operator; text holds its usual spelling
	tokenInvalid           // text holds the message
)

type token struct {
	kind       tokenKind
	text       string
	start, end int
}

// keyword gives the usual spelling of a reserved word.
func keyword(word string) (string, bool) {
	switch word {
	case "abstract", "all", "and", "as", "assert", "but", "check", "disj", "else", "enum", "exactly",
		"expect", "extends", "fact", "for", "fun", "iden", "iff", "in", "Int", "int", "let", "lone",
		"module", "no", "none", "not", "one", "open", "or", "pred", "private", "run", "seq", "set",
		"sig", "some", "String", "sum", "this", "univ":
		return word, true
	case "implies":
		return "=>", true
	}
	return "", false
}

// IsTemporalKeyword tells whether Alloy 6 reserves a word that was a plain name before.
func IsTemporalKeyword(word string) bool {
	switch word {
	case "after", "always", "before", "eventually", "historically", "once", "releases", "since",
		"steps", "triggered", "until", "var":
		return true
	}
	return false
}

// operator gives the usual spelling and the length of the operator that starts text, or 0.
func operator(text string) (string, int) {
	if len(text) >= 3 {
		switch text[:3] {
		case "<=>":
			return "iff", 3
		case ">>>":
			return ">>>", 3
		}
	}
	if len(text) >= 2 {
		switch text[:2] {
		case "&&":
			return "and", 2
		case "||":
			return "or", 2
		case "::":
			return ".", 2
		case "=<":
			return "<=", 2
		case "++", "->", ":>", "<:", "<=", "<<", "=>", ">>", ">=":
			return text[:2], 2
		}
	}
	switch text[0] {
	case '!':
		return "not", 1
	case '#', '&', '(', ')', '*', '+', ',', '-', '.', '/', ':', '<', '=', '>', '@', '[', ']', '^',
		'{', '|', '}', '~', ';', '\'':
		return text[:1], 1
	}
	return "", 0
}
