package target

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"cidcheck/models/finma"
	"cidcheck/models/governance"
)

// BuiltIn is a set of files that is part of cidcheck.
type BuiltIn struct {
	Name        string `json:"name"`
	Description string `json:"description"`
	Files       fs.FS  `json:"-"`
}

// Models lists the built-in models.
func Models() []BuiltIn {
	return []BuiltIn{
		{"finma", "critical data under FINMA Circular 2023/1, and client identifying data under 2008/21", finma.FS()},
		{"governance", "separation of duties, delegation and review in a bank's processes", governance.FS()},
	}
}

// Names lists the names of built-in sets of files.
func Names(builtIns []BuiltIn) []string {
	names := make([]string, len(builtIns))
	for i, builtIn := range builtIns {
		names[i] = builtIn.Name
	}
	return names
}

// findBuiltIn gives the built-in model that a target names, and the file of it if the target names one.
func findBuiltIn(target string) (model folder, file string, found bool) {
	name, file, _ := strings.Cut(path.Clean(filepath.ToSlash(target)), "/")
	at := slices.Index(Names(Models()), name)
	if at < 0 || !strings.HasPrefix(target, name) {
		return folder{}, "", false
	}
	model = folder{name: name, files: Models()[at].Files, builtIn: true}
	if file == "" {
		return model, "", true
	}

	if _, err := os.Stat(name); err == nil {
		// The user has a folder of that name, and a file that is missing from it must not pass unseen.
		return folder{}, "", false
	}
	file = strings.TrimSuffix(file, ".als") + ".als"
	_, err := fs.Stat(model.files, file)
	return model, file, err == nil
}
