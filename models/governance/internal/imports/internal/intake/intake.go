// Package intake holds what the readers of all systems share: an export that grows within a limit, the messages about
// it, and the way through a folder.
package intake

import (
	"errors"
	"fmt"
	"slices"

	"cidcheck/internal/limits"
	"cidcheck/internal/source"
	"cidcheck/models/governance/internal/export"
	"cidcheck/models/governance/internal/grant"
)

// The codes that several readers use.
var (
	UnreadAccess  = source.NewDoubt("unread-access", "an export gives access in a way that is not read")
	PartialExport = source.NewDoubt("partial-export", "an export refers to something that it does not hold")
	SplitName     = source.NewDoubt("split-name", "two names in an export look like one, and are read as two")
	Incomplete    = source.NewCode("incomplete-export", "an export was cut short, or lacks a part that it needs")
)

// Builder is an export while it is read. Its messages have a place but never the line there, which may hold a secret.
type Builder struct {
	export.Export

	messages source.Collector
	failed   bool
	room     int // what is left of limits.ImportSize
}

// New returns a builder of an empty export.
func New() *Builder { return &Builder{room: limits.ImportSize.Value()} }

// Spend counts towards the limit on an import's size. It reports false, with an error, once that is passed.
func (b *Builder) Spend(size int, at source.Place) bool {
	if b.room >= 0 && b.room < size {
		b.Fail(source.Errorf(at, "%v", limits.ImportSize.Exceeded()))
	}
	b.room = max(b.room-size, -1)
	return b.room >= 0
}

// Account lists an account, which may have no role.
func (b *Builder) Account(name string, at source.Place) {
	if b.Spend(1, at) {
		b.Accounts = append(b.Accounts, export.Name{Text: name, Place: at})
	}
}

// Role lists a role, which nobody may hold.
func (b *Builder) Role(name string, at source.Place) {
	if b.Spend(1, at) {
		b.Roles = append(b.Roles, export.Name{Text: name, Place: at})
	}
}

// Assign gives a role to an account.
func (b *Builder) Assign(account, role string, at source.Place) {
	if b.Spend(1, at) {
		b.Assigned = append(b.Assigned, export.Link{From: account, To: role, Place: at})
	}
}

// Inherit makes the junior role come with the senior one.
func (b *Builder) Inherit(senior, junior string, at source.Place) {
	if senior != junior && b.Spend(1, at) {
		b.Inherits = append(b.Inherits, export.Link{From: senior, To: junior, Place: at})
	}
}

// Grant lets a role do what the fields say.
func (b *Builder) Grant(role string, at source.Place, fields ...grant.Field) {
	values := 0
	for _, field := range fields {
		values += max(len(field.Values), 1)
	}
	if b.Spend(values, at) {
		b.Grants = append(b.Grants, export.Grant{Role: role, Grant: grant.New(fields...), Place: at})
	}
}

// NoteFile lists a file among those that the export was read from.
func (b *Builder) NoteFile(name, sha256 string) {
	b.Files = append(b.Files, export.File{Name: name, SHA256: sha256})
}

// Refuse records an error, and returns it so that the caller may give it a hint.
func (b *Builder) Refuse(at source.Place, code source.Code, format string, args ...any) *source.Diagnostic {
	b.failed = true
	return b.messages.Add(source.Errorf(at, format, args...).WithCode(code))
}

// Fail records the errors of another reader, without the lines that they would show.
func (b *Builder) Fail(err error) {
	all, several := errors.AsType[source.Diagnostics](err)
	if one, ok := errors.AsType[*source.Diagnostic](err); ok && !several {
		all = source.Diagnostics{one}
	} else if !several {
		all = source.Diagnostics{source.Errorf(source.Place{}, "%v", err)}
	}

	b.failed = true
	for _, d := range all {
		d.Source = ""
		b.messages.Add(d)
	}
}

// Warn records a warning or a doubt, and returns it so that the caller may give it a hint.
func (b *Builder) Warn(at source.Place, code source.Code, format string, args ...any) *source.Diagnostic {
	return b.messages.Add(source.Errorf(at, format, args...).AsWarning(code))
}

// Failed reports whether there is an error.
func (b *Builder) Failed() bool { return b.failed }

// Stopped reports whether reading on would be in vain: the limit is passed, or further errors would not be shown.
func (b *Builder) Stopped() bool { return b.room < 0 || b.messages.Full() }

// Result returns the export with its warnings, or else the errors.
func (b *Builder) Result() (*export.Export, error) {
	if b.failed {
		return nil, b.messages.Err()
	}
	b.Warnings = b.messages.Warnings()
	return &b.Export, nil
}

// Start is the place of a message about a whole file or folder.
func Start(path string) source.Place { return source.Place{File: path, Line: 1, Column: 1} }

// Tally gathers the names that one message is about, so that a thousand of them do not make a thousand messages. The
// zero value is empty.
type Tally struct {
	First source.Place

	seen  map[string]bool
	shown []string
}

// Add counts a name, unless it is counted already.
func (t *Tally) Add(name string, at source.Place) {
	const maxShown = 3
	if t.seen == nil {
		t.seen = map[string]bool{}
		t.First = at
	}
	if !t.seen[name] && len(t.shown) < maxShown {
		t.shown = append(t.shown, name)
	}
	t.seen[name] = true
}

// Len is the number of different names.
func (t *Tally) Len() int { return len(t.seen) }

// String gives "A, B, C and 2 more".
func (t *Tally) String() string {
	names := slices.Clone(t.shown)
	if more := t.Len() - len(names); more > 0 {
		names = append(names, fmt.Sprintf("%d more", more))
	}
	return source.And(names)
}
