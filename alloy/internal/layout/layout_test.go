package layout

import (
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cidcheck/alloy/internal/syntax"
	"cidcheck/internal/source"
)

// Only a comment that names a doubt keeps its line whole, and this package declares none.
var _ = source.NewDoubt("wraps", "the doubt that the comments of these tests accept")

var errSyntax = errors.New("the text does not parse")

func format(name, text string) (string, error) {
	file, err := source.Decode(name, []byte(text))
	if err != nil {
		return "", errSyntax
	}
	module, err := syntax.Parse(file)
	if err != nil {
		return "", errSyntax
	}
	return Format(module)
}

// requireFaithful demands that a text keeps all but its white space, and that its layout is stable. It gives that
// layout, and false if the text does not parse.
func requireFaithful(t *testing.T, name, text string) (string, bool) {
	t.Helper()
	once, err := format(name, text)
	if errors.Is(err, errSyntax) {
		return "", false
	}
	require.NoError(t, err, name)

	file, err := source.Decode(name, []byte(text))
	require.NoError(t, err)
	ink := func(text string) string {
		return strings.Join(strings.Fields(strings.NewReplacer("\u200b", "", "\ufeff", "").Replace(text)), "")
	}
	require.Equal(t, ink(file.Text), ink(once), name)

	twice, err := format(name, once)
	require.NoError(t, err, name)
	require.Equal(t, once, twice, name)
	return once, true
}

func filesOf(t testing.TB, pattern string) (files []txtar.File) {
	paths, err := filepath.Glob(pattern)
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		require.NoError(t, err)
		files = append(files, archive.Files...)
	}
	return files
}

func TestLayouts(t *testing.T) {
	files := filesOf(t, "testdata/layouts.txtar")
	for i := 0; i < len(files); i += 2 {
		got, parses := requireFaithful(t, files[i].Name, string(files[i].Data))
		require.True(t, parses, files[i].Name)
		assert.Equal(t, string(files[i+1].Data), got)
	}
}

// respace puts other white space between the tokens. It adds line ends and comments only if wild.
func respace(random *rand.Rand, text string, wild bool) string {
	fillers := []string{" ", "\t", "   "}
	if wild {
		fillers = append(fillers, "\n", "\n\n\n", " /* a\n b */ ", " -- c\n", "\n// cidcheck:ignore wraps\n")
	}
	module, _ := syntax.Parse(&source.File{Text: text})
	var out strings.Builder
	end := 0
	for t := range module.Tokens(0) {
		out.WriteString(text[end:t.Span.Start])
		nearPrime := t.Value == "'" || strings.HasSuffix(text[:end], "'")
		if t.Kind != syntax.TokenComment && !nearPrime && random.IntN(3) == 0 {
			out.WriteString(fillers[random.IntN(len(fillers))])
		}
		out.WriteString(t.Span.Text())
		end = t.Span.End
	}
	return out.String()
}

func TestTheCorpusHasOneStableLayout(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	formatted := 0
	for _, file := range filesOf(t, "../../testdata/corpus/*.txtar") {
		want, parses := requireFaithful(t, file.Name, string(file.Data))
		if !parses || filepath.Ext(file.Name) != ".als" {
			continue
		}
		formatted++

		got, _ := requireFaithful(t, file.Name, respace(random, want, false))
		assert.Equal(t, want, got, file.Name)
		for range 3 {
			requireFaithful(t, file.Name, respace(random, want, true))
		}
	}
	assert.Greater(t, formatted, 300)
}

// TestAFolderOfModels is for models from elsewhere: set MODELS to their folder.
func TestAFolderOfModels(t *testing.T) {
	folder := os.Getenv("MODELS")
	if folder == "" {
		folder = "../../../models"
	}
	formatted := 0
	require.NoError(t, filepath.WalkDir(folder, func(path string, _ fs.DirEntry, err error) error {
		if text, readErr := os.ReadFile(path); readErr == nil && filepath.Ext(path) == ".als" {
			if _, parses := requireFaithful(t, path, string(text)); parses {
				formatted++
			}
		}
		return err
	}))
	assert.Positive(t, formatted)
	t.Log(formatted, "models")
}

func TestAChangedTokenIsNoticed(t *testing.T) {
	module, err := syntax.Parse(&source.File{Name: "a.als", Text: "fact { a b } -- c"})
	require.NoError(t, err)
	assert.NoError(t, sameTokens(module, "fact {a\nb}-- c"))
	for _, text := range []string{
		"fact { ab } -- c", "fact { a b }", "fact { a b } -- d", "fact { a b } -- c\n-- c", "}",
	} {
		assert.Error(t, sameTokens(module, text), text)
	}
}

func FuzzFormat(f *testing.F) {
	for _, file := range filesOf(f, "testdata/layouts.txtar") {
		f.Add(string(file.Data))
	}
	f.Fuzz(func(t *testing.T, text string) { requireFaithful(t, "fuzz.als", text) })
}
