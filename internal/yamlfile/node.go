// Package yamlfile reads YAML strictly. Scalars stay as they were written, so that 007 and no remain names; unknown
// and repeated keys are refused; and every fault has a place.
//
// The accessors of a Node do not return errors. They record a fault in the Document and return a zero value, so a
// reader walks the whole file and then calls Document.Err once. A nil *Node stands for an absent value.
package yamlfile

import (
	"cmp"
	"fmt"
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

// maxFaults is the most faults that one document reports.
const maxFaults = 20

// Document is a parsed file, and the faults found in it so far.
type Document struct {
	File   *source.File
	Root   *Node // never nil; Null for an empty file
	faults source.Diagnostics
}

// Err returns the recorded faults in the order of the file, as source.Diagnostics, or nil.
func (d *Document) Err() error {
	if len(d.faults) == 0 {
		return nil
	}
	slices.SortStableFunc(d.faults, func(a, b *source.Diagnostic) int {
		return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
	})
	return d.faults
}

// Node is one value, with aliases and merge keys resolved.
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

// Errorf records a fault at the node and returns it, so that the caller may add a Hint. On a nil node it records
// nothing: Fields.Require has reported the absence.
func (n *Node) Errorf(format string, args ...any) *source.Diagnostic {
	if n == nil || len(n.doc.faults) >= maxFaults {
		return &source.Diagnostic{}
	}
	for _, earlier := range n.doc.faults {
		if earlier.Place == n.Place() && n.kind != Mapping {
			return &source.Diagnostic{}
		}
	}
	fault := n.doc.File.ErrorfAt(n.line, n.column, format, args...)
	n.doc.faults = append(n.doc.faults, fault)
	return fault
}

func (n *Node) is(want Kind) bool {
	if n != nil && n.kind != want {
		fault := n.Errorf("expected %s here, found %s", want, n.kind)
		if want == Mapping && n.kind == Scalar && strings.Contains(n.text, ":") {
			fault.Hint = "a colon after a key needs a space after it"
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

// Fields is a mapping whose keys come from a fixed set.
type Fields struct {
	node   *Node
	values map[string]*Node
	faulty bool // a fault is already recorded, which a missing key would only repeat
}

// Fields reads a mapping, and records a fault for each key that is not among the known ones.
func (n *Node) Fields(known ...string) Fields {
	f := Fields{node: n, values: map[string]*Node{}, faulty: !n.empty() && n.kind != Mapping}
	for _, entry := range n.Entries() {
		key := entry.Key.text
		if !slices.Contains(known, key) {
			entry.Key.Errorf("unknown key %q", key).Hint = suggest(key, known)
			f.faulty = true
			continue
		}
		f.values[key] = entry.Value
	}
	return f
}

// Get is the value of a key, or nil.
func (f Fields) Get(key string) *Node { return f.values[key] }

// Require is Get, but records a fault if the key is absent.
func (f Fields) Require(key string) *Node {
	if f.values[key] == nil && !f.faulty {
		_ = f.node.Errorf("the key %q is missing", key)
	}
	return f.values[key]
}

// CheckVersion returns an error unless the document's top-level version key is between 1 and latest. Call it before
// reading the rest, whose keys a later version may have changed.
func (d *Document) CheckVersion(latest int) error {
	for _, entry := range d.Root.Entries() {
		if entry.Key.text != "version" {
			continue
		}
		if version := entry.Value.Int(latest); version > latest {
			entry.Value.Errorf("this file is in version %d of the format, and this cidcheck reads up to version %d",
				version, latest).Hint = "install a later cidcheck"
		} else if version < 1 {
			entry.Value.Errorf("there is no version %d of the format", version).Hint = fmt.Sprintf("write version: %d", latest)
		}
		return d.Err()
	}
	if len(d.faults) == 0 {
		d.Root.Errorf(`the key "version" is missing`).Hint = fmt.Sprintf("start the file with version: %d", latest)
	}
	return d.Err()
}

func suggest(word string, choices []string) string {
	return cmp.Or(source.DidYouMean(word, choices), "expected one of: "+strings.Join(choices, ", "))
}
