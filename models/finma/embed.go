// Package finma holds the model of client identifying data (CID) under Annex 3 of
// FINMA Circular 2008/21, as published and as repaired.
package finma

import (
	"embed"
	"io/fs"
)

//go:embed *.als
var files embed.FS

// FS returns the model's Alloy files, in one flat folder. The files that have
// commands are the ones to check; the others are modules that they open.
func FS() fs.FS { return files }
