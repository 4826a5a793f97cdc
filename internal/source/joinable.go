package source

import (
	"path/filepath"
	"strings"
)

// Joinable gives a path that still names the same file once it is cleaned, as joining it to another does. That is the
// path itself, unless ".." follows a symbolic link in it: the system then leaves the link's target, but cleaning only
// drops the link.
func Joinable(path string) string {
	if !strings.Contains(path, "..") {
		return path
	}
	meant, err := filepath.EvalSymlinks(path)
	cleaned, _ := filepath.EvalSymlinks(filepath.Clean(path))
	if err != nil || meant == cleaned {
		return path
	}
	return meant
}
