package target

import (
	"errors"
	"io/fs"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"cidcheck/alloy"
	"cidcheck/internal/source"
)

// folder is a tree of models, on disk or built in.
type folder struct {
	name    string
	files   fs.FS
	builtIn bool
}

func (f folder) nameOf(file string) string {
	if f.builtIn {
		return path.Join(f.name, file)
	}
	return filepath.Join(f.name, filepath.FromSlash(file))
}

func (f folder) load(file string) (*alloy.Model, error) {
	if f.builtIn {
		return alloy.LoadFS(f.files, file, f.name+"/")
	}
	return alloy.Load(f.nameOf(file))
}

// contents are the entries below a folder, hidden ones aside. Links to folders are not followed.
type contents struct {
	alloy    []string
	markdown []string
	links    []string // those that are not named like a model
}

// list gives the contents below a path within the folder. It goes on after what it cannot read.
func (f folder) list(root string, unreadable func(name string, err error)) (c contents) {
	_ = fs.WalkDir(f.files, root, func(file string, entry fs.DirEntry, err error) error {
		hidden := file != root && strings.HasPrefix(path.Base(file), ".")
		extension := strings.ToLower(path.Ext(file))
		isLink := err == nil && entry.Type()&fs.ModeSymlink != 0
		switch {
		case err != nil:
			unreadable(f.nameOf(file), err)
		case hidden && entry.IsDir():
			return fs.SkipDir
		case hidden || entry.IsDir():
		case extension == ".als":
			c.alloy = append(c.alloy, file)
		case extension == ".md" && (entry.Type().IsRegular() || isLink):
			c.markdown = append(c.markdown, file)
		case isLink:
			c.links = append(c.links, file)
		}
		return nil
	})
	return c
}

var commandWord = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\b(run|check)\b`) })

// mayHaveCommands is false only for a file that is readable and has no command. It must work on text that does not
// parse, so it looks for the bare words.
func (f folder) mayHaveCommands(file string) bool {
	if f.builtIn {
		text, err := fs.ReadFile(f.files, file)
		return err != nil || commandWord().Match(text)
	}
	read, err := source.Read(f.nameOf(file))
	return err != nil || commandWord().MatchString(read.Text)
}

// addFolder loads the .als files below a folder. A file without commands is a module: it is checked
// for errors, through a model that opens it if there is one, and is not run.
func (s *Set) addFolder(f folder) {
	found := f.list(".", s.addMessages)

	var files []*File
	add := func(file string) {
		files = append(files, s.add(f.nameOf(file), f.builtIn, func() (*alloy.Model, error) { return f.load(file) }))
	}
	var modules []string
	for _, file := range found.alloy {
		if f.mayHaveCommands(file) {
			add(file)
		} else {
			modules = append(modules, file)
		}
	}
	for _, file := range modules {
		if at := s.inputIndex(f.nameOf(file)); at >= 0 {
			s.Inputs[at].Target = true
		} else {
			add(file)
		}
	}

	if !f.builtIn {
		s.doubtSkipped(f, found)
	}
	hasErrorOrCommand := func(file *File) bool { return file == nil || !file.Model.Commands[0].Implicit }
	switch {
	case len(found.alloy) == 0:
		s.addMessages(f.name, errors.New("this folder has no .als file"))
	case !slices.ContainsFunc(files, hasErrorOrCommand):
		s.addMessages(f.name, errors.New("no .als file in this folder has a run or a check"))
	}
}
