package watch

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAFolderIsWatchedForModelsAndTablesAtOnce(t *testing.T) {
	folder := t.TempDir()
	files := newFiles()
	files.AddTree(folder, ".als")
	files.AddTree(folder, ".csv")

	for name, isWatched := range map[string]bool{"new.als": true, "NEW.CSV": true, "notes.txt": false} {
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte("text"), 0o600))
		assert.Equal(t, isWatched, files.refresh(), name)
	}
}
