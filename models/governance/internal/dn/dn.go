// Package dn reads the distinguished names of LDAP, as RFC 4514 writes them.
package dn

import (
	"encoding/hex"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

	"cidcheck/internal/table"
)

// Name is a distinguished name.
type Name struct {
	Written string
	First   string // its first value, without escapes
	Key     string // equal for two spellings of one name
	Depth   int    // how many relative names it has
}

// Parse reads a name. It also accepts what older programs write: spaces around the signs, semicolons for commas, and a
// value in quotes.
func Parse(written string) (name Name, ok bool) {
	rest := withoutExtensions(written)
	name.Written = rest

	var key strings.Builder
	var pairs []string // of one relative name, whose order means nothing
	for more := true; more; {
		kind, after, hasValue := strings.Cut(rest, "=")
		kind = strings.TrimSpace(kind)
		if !hasValue || kind == "" || strings.ContainsAny(kind, `,+\ `) {
			return Name{}, false
		}
		var value string
		value, rest, ok = cutValue(after)
		if !ok {
			return Name{}, false
		}
		if key.Len() == 0 && len(pairs) == 0 {
			name.First = value
		}

		compared := strings.Join(strings.Fields(strings.ToLower(value)), " ") // as a directory compares values
		pairs = append(pairs, strings.ToLower(kind)+"="+strconv.Quote(compared))
		if !strings.HasPrefix(rest, "+") {
			slices.Sort(pairs)
			key.WriteString(strings.Join(pairs, "+") + ",")
			pairs = pairs[:0]
			name.Depth++
		}
		more = rest != ""
		if more {
			rest = rest[1:]
		}
	}
	name.Key = key.String()
	return name, name.First != ""
}

// withoutExtensions drops what Active Directory may put before a name: <GUID=…>;<SID=…>; or <TTL=…>,.
func withoutExtensions(written string) string {
	for strings.HasPrefix(written, "<") {
		_, rest, closed := strings.Cut(written, ">")
		if !closed {
			break
		}
		written = strings.TrimLeft(rest, ";,")
	}
	return written
}

// furtherPart tells a semicolon that separates from one that a program has failed to escape.
var furtherPart = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^; *[\w.-]+ *=`)
})

func endsValue(text string) bool {
	return text[0] == ',' || text[0] == '+' || text[0] == ';' && furtherPart().MatchString(text)
}

// cutValue reads a value up to the sign that ends it, with which the rest starts.
func cutValue(text string) (value, rest string, ok bool) {
	text, quoted := strings.CutPrefix(strings.TrimLeft(text, " "), `"`)
	var plain []byte
	for text != "" && (quoted || !endsValue(text)) {
		c := text[0]
		text = text[1:]
		switch {
		case c == '"' && quoted:
			quoted = false
		case c != '\\':
			plain = append(plain, c)
		case text == "":
			plain = append(plain, ' ') // the line's last space was escaped, and has been trimmed
		default:
			c, text = cutEscape(text)
			plain = append(plain, c)
		}
	}
	return table.Name(string(plain)), text, !quoted && utf8.Valid(plain)
}

// cutEscape reads what follows a backslash: two hexadecimal digits, or else one character that stands for itself.
func cutEscape(text string) (c byte, rest string) {
	if decoded, err := hex.DecodeString(text[:min(len(text), 2)]); err == nil {
		return decoded[0], text[2:]
	}
	return text[0], text[1:]
}
