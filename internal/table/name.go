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

// Look reduces a name so that two which a reader may take for one are equal. It leaves out case, width, spacing,
// invisible characters, the length of a dash, and a final full stop.
func Look(name string) string {
	look := strings.Map(func(r rune) rune {
		switch {
		case r >= utf8.RuneSelf && unicode.Is(unicode.Cf, r):
			return -1
		case r >= utf8.RuneSelf && unicode.Is(unicode.Pd, r):
			return '-'
		}
		return unicode.ToLower(r)
	}, norm.NFKC.String(name))

	if strings.ContainsFunc(look, unicode.IsSpace) {
		look = strings.Join(strings.Fields(look), " ")
	}
	return strings.TrimSuffix(look, ".")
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
