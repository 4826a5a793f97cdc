package alloy_test

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"cidcheck/alloy"
	"cidcheck/internal/limits"
	"cidcheck/internal/source"
)

// FuzzCheck asks that whatever passes the type checker lowers to a well-formed problem.
func FuzzCheck(f *testing.F) {
	paths, err := filepath.Glob("testdata/*/*.als")
	require.NoError(f, err)
	for _, path := range paths {
		data, err := os.ReadFile(path)
		require.NoError(f, err)
		f.Add(data)
	}
	f.Setenv(limits.Atoms.Env, "300")
	f.Setenv(limits.Tuples.Env, "20000")
	f.Setenv(limits.Expansion.Env, "100000")
	f.Fuzz(func(t *testing.T, data []byte) {
		explained := func(err error) bool {
			_, placed := errors.AsType[*source.Diagnostic](err)
			if _, limit := errors.AsType[*limits.Error](err); err != nil && !placed && !limit {
				t.Fatalf("an error has neither a place nor a limit: %v", err)
			}
			return err != nil
		}
		files := fstest.MapFS{"main.als": {Data: data}, "lib/box.als": {Data: []byte("module lib/box[T] sig Box { item: T }")}}
		model, err := alloy.LoadFS(files, "main.als", "")
		if explained(err) {
			return
		}
		for _, command := range model.Commands {
			query, err := model.Query(t.Context(), command, alloy.Options{})
			if explained(err) {
				continue
			}
			require.NoError(t, query.Problem.Validate())
			if command.Index == 0 {
				_, err = query.Predicates(t.Context())
				explained(err)
			}
		}
	})
}
