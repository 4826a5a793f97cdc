// Package modules finds, reads and parses a file and all that it opens. It holds the util library.
package modules

import (
	"cmp"
	"embed"
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"cidcheck/alloy/internal/syntax"
	"cidcheck/alloy/internal/types"
	"cidcheck/internal/limits"
	"cidcheck/internal/source"
)

//go:embed util/*.als
var library embed.FS

// parsedLibrary maps a path such as "util/ordering" to its *syntax.Module, which never changes.
var parsedLibrary sync.Map

// Files is where a user's modules are.
type Files struct {
	FS     fs.FS  // nil for the operating system's
	Prefix string // put before the paths of FS to name its files
}

// Read reads one file. Its errors are of type *source.Diagnostic.
func (f Files) Read(name string) (*source.File, error) {
	if f.FS == nil {
		return source.Read(name)
	}
	stream, err := f.FS.Open(name)
	if err != nil {
		return nil, &source.Diagnostic{Place: source.Place{File: f.Prefix + name, Line: 1, Column: 1}, Message: err.Error()}
	}
	defer stream.Close() //nolint:errcheck // it was only read
	data, err := source.ReadAll(f.Prefix+name, stream)
	if err != nil {
		return nil, err
	}
	return source.Decode(f.Prefix+name, data)
}

func (f Files) exists(name string) bool {
	var info fs.FileInfo
	var err error
	if f.FS == nil {
		info, err = os.Stat(name)
	} else {
		info, err = fs.Stat(f.FS, name)
	}
	return err == nil && info.Mode().IsRegular()
}

// identity is the same for all paths to one file.
func (f Files) identity(name string) string {
	if f.FS == nil {
		if absolute, err := filepath.Abs(name); err == nil {
			return absolute
		}
	}
	return path.Clean(name)
}

// Load parses main, which is at the given path, and the modules that it opens. It returns the units
// of the user's files, main's first. The error is source.Diagnostics, or wraps a *limits.Error.
func Load(files Files, mainPath string, main *source.File) ([]*types.Unit, error) {
	l := &loader{files: files, units: map[string]*types.Unit{}, loading: map[*types.Unit]bool{}}
	l.load(filepath.ToSlash(mainPath), main)
	if len(l.errors) > 0 {
		return nil, l.errors
	}
	if l.limit != nil {
		return nil, l.limit
	}
	l.spreadLegacy()
	return l.user, nil
}

type loader struct {
	files   Files
	units   map[string]*types.Unit // nil for a file with errors
	loading map[*types.Unit]bool
	user    []*types.Unit
	errors  source.Diagnostics
	limit   error // the first limit that was passed
}

func (l *loader) report(err error) {
	if _, isLimit := errors.AsType[*limits.Error](err); isLimit {
		l.limit = cmp.Or(l.limit, err)
	} else {
		l.errors = append(l.errors, AsDiagnostics(err)...)
	}
}

// AsDiagnostics gives the errors of a reader or parser one type.
func AsDiagnostics(err error) source.Diagnostics {
	var many source.Diagnostics
	if errors.As(err, &many) {
		return many
	}
	one := &source.Diagnostic{Message: err.Error()}
	errors.As(err, &one)
	return source.Diagnostics{one}
}

func (l *loader) load(name string, file *source.File) *types.Unit {
	parsed, err := syntax.Parse(file)
	if err != nil {
		l.report(err)
		l.units[l.files.identity(name)] = nil
		return nil
	}
	unit := &types.Unit{Module: parsed}
	l.units[l.files.identity(name)], l.user = unit, append(l.user, unit)
	l.loadImports(unit, name)
	return unit
}

func (l *loader) loadImports(unit *types.Unit, name string) {
	l.loading[unit] = true
	unit.Imports = make([]*types.Unit, len(unit.Opens))
	for i, open := range unit.Opens {
		if len(l.errors) >= syntax.MaxErrors {
			break
		}
		switch found := l.find(unit, name, open); {
		case !l.loading[found]:
			unit.Imports[i] = found
		case !open.Implied:
			l.errors = append(l.errors, open.Path.Span.Errorf("%s opens itself, directly or through other modules", open.Path.Text))
		}
	}
	l.loading[unit] = false
}

// find looks where the Analyzer does, then in the library, and last beside the opening file.
func (l *loader) find(from *types.Unit, fromPath string, open *syntax.Open) *types.Unit {
	wanted := open.Path.Text
	var searched []string
	inFolder := func(stem string) (unit *types.Unit, found bool) {
		for _, name := range []string{stem + ".als", stem + ".md"} {
			if from.Builtin || slices.Contains(searched, l.files.Prefix+name) {
				continue
			}
			if searched = append(searched, l.files.Prefix+name); l.files.exists(name) {
				return l.read(name, open), true
			}
		}
		return nil, false
	}
	if unit, found := inFolder(relativeTo(fromPath, from.Name, wanted)); found {
		return unit
	}
	if unit := l.builtin(wanted); unit != nil {
		return unit
	}
	if unit, found := inFolder(path.Join(path.Dir(fromPath), wanted)); found {
		return unit
	}
	d := open.Path.Span.Errorf("module %s was not found; searched %s and the built-in util modules", wanted, strings.Join(searched, ", "))
	names, _ := fs.Glob(library, "util/*.als")
	for i, name := range names {
		names[i] = strings.TrimSuffix(name, ".als")
	}
	d.Hint = source.DidYouMean(wanted, names)
	l.errors = append(l.errors, d)
	return nil
}

// relativeTo is the path, less its extension, of a module that a file opens. The file's own module
// name says how far below the root of all module names it lies; folders that both names start with
// need not really have those names.
func relativeTo(file, module, wanted string) string {
	for {
		a, restA, moreA := strings.Cut(module, "/")
		b, restB, moreB := strings.Cut(wanted, "/")
		if a != b || !moreA || !moreB {
			return path.Join(path.Dir(file), strings.Repeat("../", strings.Count(module, "/")), wanted)
		}
		module, wanted = restA, restB
	}
}

func (l *loader) read(name string, open *syntax.Open) *types.Unit {
	if unit, seen := l.units[l.files.identity(name)]; seen {
		return unit
	}
	if len(l.units) > limits.Modules.Value() {
		l.report(open.Path.Span.Exceeds(limits.Modules))
		return nil
	}
	file, err := l.files.Read(name)
	if err != nil {
		l.report(err)
		return nil
	}
	return l.load(name, file)
}

func (l *loader) builtin(name string) *types.Unit {
	key := "\x00" + name
	if unit := l.units[key]; unit != nil {
		return unit
	}
	cached, ok := parsedLibrary.Load(name)
	if !ok {
		text, err := library.ReadFile(name + ".als")
		if err != nil {
			return nil
		}
		if cached, err = syntax.Parse(&source.File{Name: name + ".als", Text: string(text)}); err != nil {
			l.report(err) // only a lowered limit can cause this
			return nil
		}
		parsedLibrary.Store(name, cached)
	}
	unit := &types.Unit{Module: cached.(*syntax.Module), Builtin: true}
	l.units[key] = unit
	l.loadImports(unit, name)
	return unit
}

// spreadLegacy rereads as Alloy 4 the files that use primed names without declaring any, if another
// file declares some and nothing is var.
func (l *loader) spreadLegacy() {
	if !slices.ContainsFunc(l.user, func(u *types.Unit) bool { return u.Legacy != nil }) ||
		slices.ContainsFunc(l.user, func(u *types.Unit) bool { return u.HasVar }) {
		return
	}
	for _, unit := range l.user {
		if !unit.HasPrime {
			continue
		}
		if parsed, err := syntax.ParseLegacy(unit.File); err == nil && len(parsed.Opens) == len(unit.Opens) {
			unit.Module = parsed
		}
	}
}
