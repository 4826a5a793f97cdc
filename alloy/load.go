package alloy

import (
	"cmp"
	"io/fs"
	"strconv"
	"sync"

	"cidcheck/alloy/internal/fingerprint"
	"cidcheck/alloy/internal/modules"
	"cidcheck/alloy/internal/syntax"
	"cidcheck/alloy/internal/types"
	"cidcheck/internal/source"
)

// Load reads a file and the modules that it opens. The error is [Diagnostics], unless the input
// passes a limit: then errors.As finds a [*LimitError] in it, and a [*Diagnostic] for the place.
func Load(path string) (*Model, error) {
	file, err := source.Read(path)
	if err != nil {
		return nil, modules.AsDiagnostics(err)
	}
	return load(modules.Files{}, path, file)
}

// LoadBytes is Load for text that is already read. It finds modules relative to name.
func LoadBytes(name string, data []byte) (*Model, error) {
	file, err := decode(name, data)
	if err != nil {
		return nil, err
	}
	return load(modules.Files{}, name, file)
}

// decode is source.Decode with the type of error that this package promises.
func decode(name string, data []byte) (*File, error) {
	file, err := source.Decode(name, data)
	if err != nil {
		return nil, modules.AsDiagnostics(err)
	}
	return file, nil
}

// LoadFS is Load within fsys. In messages the files are named prefix + their path, as in "finma/" + "access.als".
func LoadFS(fsys fs.FS, path, prefix string) (*Model, error) {
	files := modules.Files{FS: fsys, Prefix: prefix}
	file, err := files.Read(path)
	if err != nil {
		return nil, modules.AsDiagnostics(err)
	}
	return load(files, path, file)
}

func load(files modules.Files, path string, file *source.File) (*Model, error) {
	units, err := modules.Load(files, path, file)
	if err != nil {
		return nil, err
	}
	main := units[0]
	if main.Empty() {
		return nil, Diagnostics{file.Errorf(0, "the file is empty: it declares nothing").WithCode(source.Missing)}
	}
	program, err := types.Check(main)
	if err != nil {
		return nil, err
	}

	m := &Model{program: program, index: sync.OnceValue(func() *Index { return types.NewIndex(main) })}
	for _, unit := range units {
		m.Files = append(m.Files, unit.File)
		m.Syntax = append(m.Syntax, unit.Module)
		if name := unit.Legacy; name != nil {
			note := name.Span.Errorf("read as Alloy 4 or 5, since Alloy 6 does not allow %s here", name.Text)
			m.Warnings = append(m.Warnings, note.AsWarning(olderAlloy))
			m.legacy = true
		}
	}
	m.Warnings = append(m.Warnings, program.Warnings...)
	m.findDoubts()
	m.labels = sync.OnceValue(func() map[string]string { return fingerprint.Labels(m.program) })
	m.factsPrint = sync.OnceValues(func() (string, []string) { return fingerprint.OfFacts(m.program) })
	m.describeSchema()

	for _, c := range program.Commands {
		if err := m.addCommand(c); err != nil {
			return nil, err
		}
	}
	if len(m.Commands) == 0 {
		if err := m.addCommand(defaultCommand(file)); err != nil {
			return nil, err
		}
		m.Commands[0].Implicit = true
	}
	return m, nil
}

// defaultCommand is the one that the Analyzer runs on a file without any.
func defaultCommand(file *source.File) *types.Command {
	start := syntax.Span{File: file}
	label := syntax.Ident{Text: "Default", Span: start}
	return &types.Command{
		Syntax: &syntax.Command{Label: label, Scope: syntax.NoScope(start), Expect: NoExpect, Span: start},
		Body:   &types.Expr{Op: syntax.And, Span: start},
	}
}

func (m *Model) addCommand(checked *types.Command) (err error) {
	written := checked.Syntax
	c := &Command{
		Index: len(m.Commands), Kind: Run, Expect: written.Expect,
		Place: m.places.Place(written.Span), Span: written.Span, checked: checked,
	}
	if written.Check {
		c.Kind = Check
	}

	if f := checked.Func; f != nil {
		c.TargetDoc, c.TargetPlace = f.Syntax.Doc, m.places.Place(f.Syntax.Name.Span)
	} else if a := checked.Assert; a != nil {
		c.TargetDoc, c.TargetPlace = a.Syntax.Doc, m.places.Place(a.Syntax.Name.Span)
	}
	c.Name = cmp.Or(written.Label.Text, written.Target.Text, string(c.Kind)+"$"+strconv.Itoa(c.Index+1))
	c.Doc = cmp.Or(written.Doc, c.TargetDoc)

	c.Scope, err = m.scope(written.Scope)
	m.Commands = append(m.Commands, c)
	return err
}
