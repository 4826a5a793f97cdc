// Package yamlfile reads YAML strictly. Scalars stay as they were written, so that 007 and no remain names; unknown
// and repeated keys are refused; and every error has a place.
//
// The accessors of a Node do not return errors. They record an error in the Document and return a zero value, so a
// reader walks the whole file and then calls Document.Err once. A nil *Node stands for an absent value.
package yamlfile

import (
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"cidcheck/internal/source"
)

// Kind is the shape of a node.
type Kind uint8

// The kinds. Null is a value that was left empty; the words null and ~ are scalars, which count as empty only where
// a list or a mapping is wanted.
const (
	Null Kind = iota
	Scalar
	Sequence
	Mapping
)

func (k Kind) String() string {
	return [...]string{"nothing", "a single value", "a list", "a mapping"}[k]
}

// Document is a parsed file, and the errors found in it so far.
type Document struct {
	File   *source.File
	Root   *Node // never nil; Null for an empty file
	errors source.Collector
}

// Err returns the recorded errors in the order of the file, as source.Diagnostics, or nil.
func (d *Document) Err() error { return d.errors.Err() }

// Node is one value, with aliases and merge keys resolved.
//
// Invariant: the nodes form no cycle, though aliases may share one, and the keys of a mapping are distinct scalars.
type Node struct {
	doc          *Document
	kind         Kind
	line, column int
	text         string
	nullWord     bool // an unquoted null or ~
	items        []*Node
	entries      []Entry
	size         int // nodes below and including this one, with aliases expanded
}

// Entry is one key of a mapping and its value. The key is a scalar.
type Entry struct{ Key, Value *Node }

// Kind is the node's shape; Null for a nil node.
func (n *Node) Kind() Kind {
	if n == nil {
		return Null
	}
	return n.kind
}

// Place is where the node starts; the zero Place for a nil node.
func (n *Node) Place() source.Place {
	if n == nil {
		return source.Place{}
	}
	return source.Place{File: n.doc.File.Name, Line: n.line, Column: n.column}
}

// Errorf records an error at the node and returns it, so that the caller may add a Hint, or a Code other than
// source.BadValue. On a nil node it records nothing: Fields.Require has reported the absence.
func (n *Node) Errorf(format string, args ...any) *source.Diagnostic {
	// A second error about one value only follows from the first. A mapping, though, may lack several keys.
	if n == nil || n.doc.errors.Full() || n.kind != Mapping && n.doc.errors.HasErrorAt(n.Place()) {
		return &source.Diagnostic{}
	}
	return n.doc.errors.Add(n.doc.File.ErrorfAt(n.line, n.column, format, args...).WithCode(source.BadValue))
}

// is reports whether the node has this shape, and records an error if it is there and has another.
func (n *Node) is(want Kind) bool {
	if n != nil && n.kind != want {
		mismatch := n.Errorf("expected %s here, found %s", want, n.kind)
		if want == Mapping && n.kind == Scalar && strings.Contains(n.text, ":") {
			mismatch.Hint = "a colon after a key needs a space after it"
		}
	}
	return n.Kind() == want
}

func (n *Node) empty() bool { return n.Kind() == Null || n.nullWord }

// Text is a scalar as it was written, without its quotes. An absent node gives "".
func (n *Node) Text() string {
	if !n.is(Scalar) {
		return ""
	}
	return n.text
}

// Path reads a path, with either kind of slash. One that is not absolute starts at the folder of the node's file.
func (n *Node) Path() string {
	path := filepath.FromSlash(strings.ReplaceAll(n.Text(), `\`, "/"))
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(filepath.Dir(n.Place().File), path)
}

// Int reads a decimal whole number. An absent node gives otherwise.
func (n *Node) Int(otherwise int) int {
	if !n.is(Scalar) {
		return otherwise
	}
	value, err := strconv.Atoi(n.text)
	if err != nil {
		_ = n.Errorf("expected a whole number, found %q", n.text)
		return otherwise
	}
	return value
}

// Bool reads true, yes or on, and false, no or off, in any case. An absent node gives otherwise.
func (n *Node) Bool(otherwise bool) bool {
	if !n.is(Scalar) {
		return otherwise
	}
	switch strings.ToLower(n.text) {
	case "true", "yes", "on":
		return true
	case "false", "no", "off":
		return false
	}
	_ = n.Errorf("expected true or false, found %q", n.text)
	return otherwise
}

// OneOf reads a scalar that must be among the choices. An absent or faulty node gives "".
func (n *Node) OneOf(choices ...string) string {
	if !n.is(Scalar) {
		return ""
	}
	if !slices.Contains(choices, n.text) {
		n.Errorf("unknown value %q", n.text).Hint = suggest(n.text, choices)
		return ""
	}
	return n.text
}

// List gives a list's items. A scalar counts as a list of one, and an absent or empty node as a list of none.
func (n *Node) List() []*Node {
	switch {
	case n.empty():
		return nil
	case n.kind == Scalar:
		return []*Node{n}
	case n.is(Sequence):
		return n.items
	}
	return nil
}

// Entries gives a mapping's entries in the order written. An absent or empty node has none.
func (n *Node) Entries() []Entry {
	if n.empty() || !n.is(Mapping) {
		return nil
	}
	return n.entries
}
