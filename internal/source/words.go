package source

import (
	"fmt"
	"strings"
)

// Count gives "1 step" or "3 steps".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// And gives "a", "a and b" or "a, b and c".
func And(words []string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " and " + words[last]
}

// Unqualified drops the modules from a name such as "util/ordering/first".
func Unqualified(name string) string { return name[strings.LastIndexByte(name, '/')+1:] }

// OneLine puts the user's text on one line, and spells out what could reorder or hide a part of it.
func OneLine(text string) string {
	return Printable(strings.Join(strings.Fields(text), " "))
}
