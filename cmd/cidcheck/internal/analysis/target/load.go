// Package target turns the TARGET arguments of the command line into loaded models and their commands.
package target

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"cidcheck/alloy"
	"cidcheck/cmd/cidcheck/internal/analysis/bind"
	"cidcheck/cmd/cidcheck/internal/host/watch"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
)

// File is a model that was asked for.
type File struct {
	Name     string
	Model    *alloy.Model
	Commands []*alloy.Command // none for a module that was only found in a folder
	data     *bind.Binding
}

// Set is all that the targets stand for. A target that cannot be loaded has Messages, and no File.
type Set struct {
	Files    []*File
	Inputs   []report.Input
	Messages []report.Message
	Partial  bool // it has part of a built-in model

	watched *watch.Files
	loaded  map[string]*File // by identity; nil for a file that could not be loaded
	named   map[string]bool  // the identities of the targets
}

// Load reads each target: a file, a folder, "-" for stdin, a built-in model or one file of it.
// A path that exists wins over a built-in name. watched, which may be nil, learns of every path read.
func Load(targets []string, stdin io.Reader, watched *watch.Files) *Set {
	s := &Set{Inputs: []report.Input{}, watched: watched, loaded: map[string]*File{}, named: map[string]bool{}}
	for _, target := range targets {
		s.named[identity(source.Joinable(target))] = true
	}
	for _, target := range targets {
		s.addTarget(source.Joinable(target), stdin)
	}
	s.Messages = slices.DeleteFunc(s.Messages, s.settles)
	return s
}

// identity is the same for the relative and the absolute path of a file.
func identity(name string) string {
	if absolute, err := filepath.Abs(name); err == nil {
		return absolute
	}
	return name
}

func (s *Set) addTarget(target string, stdin io.Reader) {
	info, statErr := os.Stat(target)
	model, file, isBuiltIn := findBuiltIn(target)

	switch {
	case target == "-":
		s.addNamed(report.Stdin, false, func() (*alloy.Model, error) { return loadStdin(stdin) })
	case statErr == nil && info.IsDir():
		s.watched.AddTree(target, ".als")
		s.addFolder(folder{name: target, files: os.DirFS(target)})
	case statErr == nil || !isBuiltIn:
		s.watched.Add(target)
		s.addNamed(target, false, func() (*alloy.Model, error) { return loadPath(target, statErr) })
	case file == "":
		s.addFolder(model)
	default:
		s.Partial = true
		s.addNamed(model.nameOf(file), true, func() (*alloy.Model, error) { return model.load(file) })
	}
}

// Of gives the set of one model that is loaded already. Its warnings are left to the caller.
func Of(model *alloy.Model) *Set {
	file := &File{Name: model.Files[0].Name, Model: model, Commands: model.Commands}
	return &Set{Files: []*File{file}, Inputs: []report.Input{}}
}

// settles reports whether a message doubts an assertion that another of the files checks.
func (s *Set) settles(m report.Message) bool {
	return slices.ContainsFunc(s.Files, func(f *File) bool {
		return f.Model.Settles(string(m.Code), source.Place(m.Location))
	})
}

func loadStdin(stdin io.Reader) (*alloy.Model, error) {
	text, err := source.ReadAll(report.Stdin, stdin)
	if err != nil {
		return nil, err
	}
	return alloy.LoadBytes(report.Stdin, text)
}

func loadPath(name string, statErr error) (*alloy.Model, error) {
	if errors.Is(statErr, fs.ErrNotExist) {
		candidates := Names(Models())
		siblings, _ := filepath.Glob(filepath.Join(filepath.Dir(name), "*.als"))
		return nil, aboutFile(name, "no such file, folder or built-in model",
			source.DidYouMean(name, append(candidates, siblings...))).WithCode(source.Unreadable)
	}
	switch strings.ToLower(filepath.Ext(name)) {
	case ".yaml", ".yml", ".arbac":
		return nil, aboutFile(name, "this is a policy, not an Alloy model",
			"use 'cidcheck audit' for an organisation, or 'cidcheck privacy' for data protection")
	}
	return alloy.Load(name)
}

// aboutFile is a message about a file as a whole.
func aboutFile(name, message, hint string) *source.Diagnostic {
	return &source.Diagnostic{Place: source.Place{File: name, Line: 1, Column: 1}, Message: message, Hint: hint}
}

// addNamed adds a file that is a target itself. If it has no command, it gets the default one.
func (s *Set) addNamed(name string, builtIn bool, load func() (*alloy.Model, error)) {
	if file := s.add(name, builtIn, load); file != nil {
		file.Commands = file.Model.Commands
	}
}

// add gives the File of a model, which it loads only the first time. It gives nil if the model has an error.
func (s *Set) add(name string, builtIn bool, load func() (*alloy.Model, error)) *File {
	key := name
	if !builtIn {
		key = identity(name)
	}
	if _, tried := s.loaded[key]; !tried {
		s.loaded[key] = s.addNew(name, builtIn, load)
	}
	return s.loaded[key]
}

func (s *Set) addNew(name string, builtIn bool, load func() (*alloy.Model, error)) *File {
	var model *alloy.Model
	err := Guard(func() (err error) {
		model, err = load()
		return err
	})
	if err != nil {
		s.addMessages(name, err)
		s.watched.AddTree(filepath.Dir(name), ".als", ".md") // the cure may be a module that is not there yet
		return nil
	}

	s.addMessages(name, model.Warnings)
	file := &File{Name: model.Files[0].Name, Model: model}
	if !model.Commands[0].Implicit {
		file.Commands = model.Commands
	}
	s.Files = append(s.Files, file)
	for i, read := range model.Files {
		s.addInput(report.Input{File: read.Name, SHA256: read.SHA256, BuiltIn: builtIn, Target: i == 0})
	}
	return file
}

func (s *Set) addInput(input report.Input) {
	if at := s.inputIndex(input.File); at >= 0 {
		s.Inputs[at].Target = s.Inputs[at].Target || input.Target
		return
	}
	s.Inputs = append(s.Inputs, input)
	if !input.BuiltIn {
		s.watched.Add(input.File)
	}
}

func (s *Set) inputIndex(name string) int {
	return slices.IndexFunc(s.Inputs, func(input report.Input) bool { return input.File == name })
}

// addMessages records each message once, though several models open the module that it is about.
func (s *Set) addMessages(file string, err error) {
	for _, message := range report.Messages(file, err) {
		if !slices.Contains(s.Messages, message) {
			s.Messages = append(s.Messages, message)
		}
		if !message.IsWarning() {
			s.watched.Add(message.Location.File)
		}
	}
}

// Exit is the code that the messages call for.
func (s *Set) Exit() report.Exit {
	return (&report.Document{Messages: s.Messages}).Exit()
}
