package starter

import (
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"cidcheck/internal/source"
	"cidcheck/internal/target"
)

// Projects lists the starters that are not models.
func Projects() []target.BuiltIn {
	return []target.BuiltIn{}
}

// Names lists all that Init can write.
func Names() []string { return target.Names(append(target.Models(), Projects()...)) }

// Init writes the model or starter called name into dir, and says what it wrote and what to run next.
func Init(name, dir string, stdout io.Writer) error {
	at := slices.Index(Names(), name)
	if at < 0 {
		return &source.Diagnostic{
			Message: fmt.Sprintf("there is no model or starter %q: choose one of %s", name, strings.Join(Names(), ", ")),
			Hint:    source.DidYouMean(name, Names()),
		}
	}
	files := append(target.Models(), Projects()...)[at].Files
	paths, err := write(files, dir)
	if err != nil {
		return err
	}
	for _, path := range paths {
		_, _ = fmt.Fprintln(stdout, source.Printable(path))
	}
	_, err = fmt.Fprintf(stdout, "\nNext: cidcheck %s\n", source.Printable(next(name, files, dir)))
	return err
}

// next is the command line that runs what Init wrote.
func next(name string, files fs.FS, dir string) string {
	return "check " + dir
}
