package intake

import (
	"path/filepath"
	"slices"

	"cidcheck/internal/source"
	"cidcheck/models/governance/internal/export"
)

// Also is the key of an import that lists further files and folders, which are read as one export with its path.
const Also = "also"

// Paths gives the path of an import, and those under Also. These are relative to the policy.
func Paths(request export.Request) []string {
	paths := []string{request.Path}
	for _, node := range request.Options.Get(Also).List() {
		paths = append(paths, node.Path())
	}
	return paths
}

// FilesAt lists the paths that are files, and the wanted files in and below those that are folders; each once.
func (b *Builder) FilesAt(paths []string, wanted func(path string) bool) (files []string) {
	listed := map[string]bool{}
	for _, path := range paths {
		found, err := source.Walk(path)
		if err != nil {
			b.Fail(err)
		}
		for _, file := range found {
			if clean := filepath.Clean(file); !listed[clean] && (slices.Contains(paths, file) || wanted(file)) {
				listed[clean] = true
				files = append(files, file)
			}
		}
	}
	return files
}
