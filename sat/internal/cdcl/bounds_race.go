//go:build race

package cdcl

const checkBounds = true
