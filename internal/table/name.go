package table

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Name cleans a name so that what looks the same is the same: it drops the spaces around it and zero-width
// characters, turns no-break spaces into plain ones, and composes accents.
func Name(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return strings.TrimSpace(text)
	}
	return norm.NFC.String(strings.TrimSpace(strings.Map(func(r rune) rune {
		switch r {
		case '\u200b', '\u2060', '\ufeff', '\u00ad':
			return -1
		case '\u00a0', '\u202f':
			return ' '
		}
		return r
	}, text)))
}

// Key reduces a header or a file's name to its letters and digits in lower case: "User ID" and user_id are one.
func Key(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFKC.String(text))
}

// damage describes a cell that cannot be the name its author meant, and the cure. It returns "" for a sound one.
func damage(cell string) (problem, hint string) {
	switch cell {
	case "#N/A", "#REF!", "#NAME?", "#VALUE!", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!":
		return "is a spreadsheet error, not a name", "mend the formula and export the table again"
	}
	switch {
	case strings.Contains(cell, "\n"):
		return "holds a line break", "give each name a row of its own"
	case strings.Contains(cell, "\uFFFD"):
		return "holds a character that was lost in a change of encoding", "export the table again as UTF-8"
	case isRounded(cell):
		return "is a long number that a spreadsheet has rounded", "format the column as text and export the table again"
	}
	return "", ""
}

// isRounded recognises 1.23457E+11.
func isRounded(cell string) bool {
	mantissa, exponent, ok := strings.Cut(cell, "E+")
	return ok && mantissa != "" && exponent != "" && strings.Trim(mantissa, "0123456789.,") == "" && strings.Trim(exponent, "0123456789") == ""
}
