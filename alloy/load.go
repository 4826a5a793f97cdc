package alloy

import (
	"cmp"
	"io/fs"
	"strconv"

	"cidcheck/alloy/internal/modules"
	"cidcheck/alloy/internal/syntax"
	"cidcheck/alloy/internal/types"
	"cidcheck/internal/source"
)

// Load reads a file and the modules that it opens. The error is source.Diagnostics, unless the input
// passes a limit: then errors.As finds a *limits.Error in it, and a *source.Diagnostic for the place.
func Load(path string) (*Model, error) {
	file, err := source.Read(path)
	if err != nil {
		return nil, modules.AsDiagnostics(err)
	}
	return load(modules.Files{}, path, file)
}

// LoadBytes is Load for text that is already read. It finds modules relative to name.
func LoadBytes(name string, data []byte) (*Model, error) {
	file, err := source.Decode(name, data)
	if err != nil {
		return nil, modules.AsDiagnostics(err)
	}
	return load(modules.Files{}, name, file)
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
	if len(main.Params)+len(main.Sigs)+len(main.Funcs)+len(main.Macros)+len(main.Facts)+len(main.Asserts)+len(main.Commands) == 0 &&
		len(main.Opens) == 1 && main.Name == "" {
		return nil, source.Diagnostics{file.Errorf(0, "the file is empty: it declares nothing")}
	}
	program, err := types.Check(main)
	if err != nil {
		return nil, err
	}
	m := &Model{program: program}
	for _, unit := range units {
		m.Files = append(m.Files, unit.File)
		if name := unit.Legacy; name != nil {
			note := name.Span.Errorf("read as Alloy 4 or 5, since Alloy 6 does not allow %s here", name.Text)
			note.Warning, m.legacy = true, true
			m.Warnings = append(m.Warnings, note)
		}
	}
	m.Warnings = append(m.Warnings, program.Warnings...)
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
	return &types.Command{
		Syntax: &syntax.Command{Label: "Default", Scope: syntax.NoScope(start), Expect: NoExpect, Span: start},
		Body:   &types.Expr{Op: syntax.And, Span: start},
	}
}

func (m *Model) addCommand(checked *types.Command) (err error) {
	written := checked.Syntax
	c := &Command{Index: len(m.Commands), Kind: Run, Expect: written.Expect, Place: m.places.Place(written.Span), checked: checked}
	if written.Check {
		c.Kind = Check
	}
	if f := checked.Func; f != nil {
		c.TargetDoc, c.TargetPlace = f.Syntax.Doc, m.places.Place(f.Syntax.Name.Span)
	} else if a := checked.Assert; a != nil {
		c.TargetDoc, c.TargetPlace = a.Syntax.Doc, m.places.Place(a.Syntax.Name.Span)
	}
	c.Name = cmp.Or(written.Label, written.Target.Text, string(c.Kind)+"$"+strconv.Itoa(c.Index+1))
	c.Doc = cmp.Or(written.Doc, c.TargetDoc)
	c.Scope, err = m.scope(written.Scope)
	m.Commands = append(m.Commands, c)
	return err
}

func (m *Model) describeSchema() {
	internal := func(s *types.Sig) bool { return s.Meta || s.InLibrary && s.Private }
	for _, s := range m.program.Sigs {
		sig := Sig{
			Name: s.Name, Label: s.Label, Subset: s.Subset, Abstract: s.Abstract, Enum: s.Enum, Var: s.Var,
			One: s.Mult == syntax.MultOne, Lone: s.Mult == syntax.MultLone, Some: s.Mult == syntax.MultSome,
			Private: s.Private, Meta: s.Meta, Internal: internal(s), Doc: s.Doc, Place: m.places.Place(s.Sig.Name.Span),
		}
		for _, parent := range s.Supersets {
			sig.Parents = append(sig.Parents, parent.Name)
		}
		if !s.Subset && !s.TopLevel() {
			sig.Parents = []string{s.Parent.Name}
		}
		m.Sigs = append(m.Sigs, sig)
	}
	for _, f := range m.program.Fields {
		field := Field{
			Name: f.Sig.Name + "." + f.Name.Text, Sig: f.Sig.Name, Label: f.Name.Text, Columns: make([][]string, f.Type.Arity()),
			Var: f.Decl.Var, Private: f.Decl.Private || f.Sig.Private, Defined: f.Defined(), Internal: internal(f.Sig),
			Doc: f.Decl.Doc, Place: m.places.Place(f.Name.Span),
		}
		for i := range field.Columns {
			for _, row := range f.Type.Column(i).Rows {
				if !row.Empty() {
					field.Columns[i] = append(field.Columns[i], row[0].Name)
				}
			}
		}
		m.Fields = append(m.Fields, field)
	}
}
