package source

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Walk lists the files in and below a folder, in order of name; a file lists itself. It follows symbolic links, and
// enters no folder twice. It leaves out what tools keep beside the user's files: version control's folders, and the
// lock files of spreadsheets. Its errors are of type *Diagnostic.
func Walk(path string) ([]string, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	if !info.IsDir() {
		return []string{path}, nil
	}
	w := walker{entered: map[string]bool{}}
	if err := w.enter(Joinable(path)); err != nil {
		return nil, err
	}
	return w.files, nil
}

type walker struct {
	files   []string
	entered map[string]bool
}

func (w *walker) enter(folder string) error {
	resolved, err := filepath.EvalSymlinks(folder)
	if err != nil {
		return unreadable(folder, err)
	}
	if w.entered[resolved] {
		return nil
	}
	w.entered[resolved] = true

	entries, err := os.ReadDir(folder)
	if err != nil {
		return unreadable(folder, err)
	}
	for _, entry := range entries {
		if IsLitter(entry.Name()) {
			continue
		}
		path := filepath.Join(folder, entry.Name())
		switch info, err := os.Stat(path); {
		case err != nil || info.Mode().IsRegular():
			w.files = append(w.files, path) // whoever wants a broken link is told so on reading it
		case info.IsDir():
			if err := w.enter(path); err != nil {
				return err
			}
		}
	}
	return nil
}

// IsLitter recognises by its name a file or folder that a tool left beside the user's own.
func IsLitter(name string) bool {
	startsWith := func(prefix string) bool { return strings.HasPrefix(name, prefix) }
	return slices.Contains([]string{".git", ".hg", ".svn", ".DS_Store", "__MACOSX"}, name) ||
		slices.ContainsFunc([]string{"~$", ".~lock.", "._"}, startsWith)
}
