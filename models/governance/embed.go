package governance

import (
	"embed"
	"io/fs"
)

//go:embed *.als
var files embed.FS

// FS returns the Alloy files of the governance models, in one flat folder. The
// files that have commands are the ones to check; the others are modules that
// they open.
func FS() fs.FS { return files }
