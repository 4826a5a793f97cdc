package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const moduleRoot = "../.."

func readFromRoot(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(moduleRoot, path))
	require.NoError(t, err)
	return string(data)
}

// layers reads from the architecture page what each top-level folder may import.
func layers(t *testing.T) map[string][]string {
	allowed := map[string][]string{}
	section, _, _ := strings.Cut(readFromRoot(t, "docs/architecture.md"), "## From a problem")
	var above []string
	for _, row := range regexp.MustCompile("(?m)^\\| `(\\w+)` \\|.*\\| (.*) \\|$").FindAllStringSubmatch(section, -1) {
		name, may := row[1], regexp.MustCompile(`\w+`).FindAllString(row[2], -1)
		if row[2] == "all above" {
			may = slices.Clone(above)
		}
		if row[2] != "nothing" {
			may = append(may, "internal/source", "internal/limits")
		}
		allowed[name], above = append(may, name), append(above, name)
	}
	return allowed
}

func TestImportsFollowTheArchitecturePage(t *testing.T) {
	allowed, checked := layers(t), 0
	require.NoError(t, fs.WalkDir(os.DirFS(moduleRoot), ".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(moduleRoot, path), nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		layer, _, _ := strings.Cut(path, "/")
		for _, spec := range file.Imports {
			if target, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), "cidcheck/"); ours {
				checked++
				within := func(folder string) bool { return strings.HasPrefix(target+"/", folder+"/") }
				assert.True(t, slices.ContainsFunc(allowed[layer], within), "%s imports %s", path, target)
			}
		}
		return nil
	}))
	require.Positive(t, checked)
}

func TestTheLimitsPageListsEveryLimit(t *testing.T) {
	limits := regexp.MustCompile(`Limit\{"(\w+)"`).FindAllStringSubmatch(readFromRoot(t, "internal/limits/limits.go"), -1)
	require.NotEmpty(t, limits)
	page := readFromRoot(t, "docs/limits.md")
	for _, limit := range limits {
		assert.Contains(t, page, "| `"+limit[1]+"` |")
	}
}
