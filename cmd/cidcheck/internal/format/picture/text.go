package picture

import (
	"cmp"
	"html"
	"strings"
	"unicode"

	"cidcheck/internal/source"
)

// font is a size in pixels and a weight. Each matches a rule of the stylesheet.
type font struct {
	size float64
	bold bool
}

var (
	headingFont = font{16, true}
	titleFont   = font{13, true}
	proseFont   = font{13, false}
	lineFont    = font{11.5, false}
)

// width estimates a text's width in Helvetica and its kin, erring on the wide side.
func (f font) width(text string) float64 {
	ems := 0.0
	for _, r := range text {
		switch {
		case strings.ContainsRune("ijl'|", r):
			ems += 0.24
		case strings.ContainsRune(" ftI.,:;!/\\[]", r):
			ems += 0.29
		case strings.ContainsRune("r()-\"{}*", r):
			ems += 0.36
		case strings.ContainsRune("mwM%", r):
			ems += 0.85
		case strings.ContainsRune("W@…→", r) || r >= 0x2E80: // East Asian scripts and emoji start here.
			ems += 1.02
		case unicode.IsUpper(r):
			ems += 0.72
		case r > 0x17F: // The common Latin letters end here.
			ems += 0.62
		default:
			ems += 0.56
		}
	}
	if f.bold {
		ems *= 1.08
	}
	return ems * f.size
}

// fitting gives the length in bytes of the longest start of text that fits, at least one character.
func (f font) fitting(text string, width float64) int {
	for i, r := range text {
		width -= f.width(string(r))
		if width < 0 && i > 0 {
			return i
		}
	}
	return len(text)
}

// clip makes the user's text printable, and cuts it short where it is too wide.
func (f font) clip(text string, width float64) string {
	text = source.Printable(text)
	if n := f.fitting(text, width); n < len(text) {
		return text[:n] + "…"
	}
	return text
}

// wrap makes the user's text printable, and breaks it into at most that many lines.
func (f font) wrap(text string, width float64, most int) []string {
	text = source.OneLine(text)

	var lines []string
	for text != "" {
		if len(lines) == most-1 {
			return append(lines, f.clip(text, width))
		}

		// A line ends after a space if it can, or else after punctuation, or else where it is full.
		n := f.fitting(text, width)
		if n < len(text) && text[n] != ' ' {
			n = cmp.Or(strings.LastIndexByte(text[:n], ' ')+1, strings.LastIndexAny(text[:n], ",(/_-")+1, n)
		}
		lines = append(lines, strings.TrimSuffix(text[:n], " "))
		text = strings.TrimPrefix(text[n:], " ")
	}
	return lines
}

// escape makes any text safe in an XML element or attribute.
func escape(text string) string {
	return html.EscapeString(strings.Map(func(r rune) rune {
		if r == 0xFFFE || r == 0xFFFF { // XML has no way to write them
			return unicode.ReplacementChar
		}
		return r
	}, source.Printable(text)))
}
