// Package slots reads the JSON lists that DataProVe's editors save, keeping the order and the place of every value.
package slots

import (
	"encoding/json"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"cidcheck/internal/limits"
	"cidcheck/internal/source"
	"cidcheck/models/privacy/internal/notes"
)

type shape uint8

const (
	other shape = iota
	text
	list
	object
)

// Value is a JSON value. Asking it for another shape than it has records an error and gives nothing.
type Value struct {
	Place source.Place
	shape shape
	text  string
	raw   string  // a string as the file spells it, without its quotes
	items []Value // of an object: keys and values in turn
	notes *notes.List
}

// Entry is one member of an object.
type Entry struct{ Key, Value Value }

// Line is one line of a string, and where it starts in the file.
type Line struct {
	Text  string
	Place source.Place
}

// Is reports whether a file starts as a JSON list does.
func Is(file *source.File) bool { return strings.HasPrefix(strings.TrimSpace(file.Text), "[") }

// Read reads the file of n as what, which is a list of count slots. It returns nil after recording an error.
func Read(n *notes.List, what string, count int) []Value {
	r := reader{
		notes: n, decoder: json.NewDecoder(strings.NewReader(n.File.Text)), place: n.File.Place(0),
		depthLeft: limits.Nesting.Value(), valuesLeft: limits.PrivacyTerms.Value(),
	}
	r.decoder.UseNumber()
	root, err := r.value()
	if err == nil {
		r.advance()
		if _, end := r.decoder.Token(); !errors.Is(end, io.EOF) {
			err = errors.New("more text follows the list")
		}
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("the file ends too early")
	}
	if err != nil {
		n.Errorf(r.place, "cannot read this as DataProVe's JSON: %w", err)
		return nil
	}
	if all := root.List(); len(all) != count {
		n.Errorf(root.Place, "%s is a list of %d slots, and this has %d", what, count, len(all)).Hint = notes.OrderHint
		return nil
	}
	return root.items
}

type reader struct {
	notes                 *notes.List
	decoder               *json.Decoder
	offset                int
	place                 source.Place // of offset
	depthLeft, valuesLeft int
}

// advance moves to the start of the next token.
func (r *reader) advance() {
	all := r.notes.File.Text
	next := len(all) - len(strings.TrimLeft(all[r.decoder.InputOffset():], " \t\n,:"))
	for _, c := range all[r.offset:next] {
		if r.place.Column++; c == '\n' {
			r.place.Line, r.place.Column = r.place.Line+1, 1
		}
	}
	r.offset = next
}

func (r *reader) value() (Value, error) {
	r.advance()
	v := Value{Place: r.place, notes: r.notes}
	if r.valuesLeft--; r.valuesLeft < 0 {
		return v, limits.PrivacyTerms.Exceeded()
	}
	token, err := r.decoder.Token()
	switch token := token.(type) {
	case string:
		v.shape, v.text, v.raw = text, token, r.notes.File.Text[r.offset+1:r.decoder.InputOffset()-1]
	case json.Delim:
		if v.shape = list; token == '{' {
			v.shape = object
		}
		v.items, err = r.items()
	}
	return v, err
}

func (r *reader) items() ([]Value, error) {
	if r.depthLeft--; r.depthLeft < 0 {
		return nil, limits.Nesting.Exceeded()
	}
	var items []Value
	for r.decoder.More() {
		item, err := r.value()
		if err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	r.depthLeft++
	r.advance()
	_, err := r.decoder.Token()
	return items, err
}

func (v Value) is(want shape, name string) bool {
	if v.shape != want {
		v.notes.Errorf(v.Place, "expected %s here", name)
	}
	return v.shape == want
}

// List returns the items of a list.
func (v Value) List() []Value {
	if !v.is(list, "a list") {
		return nil
	}
	return v.items
}

// Tuple returns the items of a list that must have the given length, or nil.
func (v Value) Tuple(length int) []Value {
	items := v.List()
	if v.shape == list && len(items) != length {
		v.notes.Errorf(v.Place, "expected a list of %d here, not of %d", length, len(items))
		return nil
	}
	return items
}

// Entries returns the members of an object in the file's order.
func (v Value) Entries() []Entry {
	if !v.is(object, "an object") {
		return nil
	}
	entries := make([]Entry, len(v.items)/2)
	for i := range entries {
		entries[i] = Entry{v.items[2*i], v.items[2*i+1]}
	}
	return entries
}

// Text returns a string without the space around it.
func (v Value) Text() Line {
	v.is(text, "a string")
	at := v.Place
	at.Column++
	return Line{strings.TrimSpace(v.text), at}
}

// Lines returns every line of a string, blank ones too.
func (v Value) Lines() []Line {
	var lines []Line
	at, raw := v.Text().Place, v.raw
	for line := range strings.SplitSeq(v.text, "\n") {
		lines = append(lines, Line{line, at})
		end := lineEnd(raw)
		at.Column, raw = at.Column+utf8.RuneCountInString(raw[:end]), raw[end:]
	}
	return lines
}

// lineEnd returns the offset after the first \n escape of a JSON string, or else its length.
func lineEnd(raw string) int {
	for i := 0; i+1 < len(raw); i++ {
		if raw[i] == '\\' {
			if i++; raw[i] == 'n' {
				return i + 1
			}
		}
	}
	return len(raw)
}
