package answer

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"cidcheck/alloy"
	"cidcheck/cmd/cidcheck/internal/analysis/target"
	"cidcheck/cmd/cidcheck/internal/host/atomicfile"
	"cidcheck/internal/record"
)

const obligationSuffix = ".smt2"

// clearObligations removes what --emit-proof wrote of an earlier proof of the same command, which may no longer hold.
func (j *job) clearObligations() error {
	if j.options.ProofDir == "" {
		return nil
	}
	dir, model := j.options.ProofDir, j.modelStem()
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	for _, entry := range entries {
		if j.ownsObligation(model, entry.Name()) {
			// A command of the same name may have been first.
			if failed := os.Remove(filepath.Join(dir, entry.Name())); !errors.Is(failed, fs.ErrNotExist) {
				err = errors.Join(err, failed)
			}
		}
	}
	return err
}

// ownsObligation reports whether a file is from a proof of this command, which may have moved within its model since.
func (j *job) ownsObligation(model, file string) bool {
	number, _, _ := strings.Cut(strings.TrimPrefix(file, model+"."), ".")
	index, err := strconv.Atoi(number)
	isObligation := err == nil && strings.HasSuffix(file, obligationSuffix)
	if !isObligation || !strings.HasPrefix(file, j.proofPrefix(model, index)) {
		return false
	}
	isThere := func(c *alloy.Command) bool { return c.Index == index && fileSafe(c.Name) == fileSafe(j.command.Name) }
	return index == j.command.Index || !slices.ContainsFunc(j.command.File.Model.Commands, isThere)
}

// writeObligations writes one file for each obligation of the proof.
func (j *job) writeObligations() error {
	if err := os.MkdirAll(j.options.ProofDir, 0o777); err != nil {
		return err
	}
	prefix := j.proofPrefix(j.modelStem(), j.command.Index)
	for _, obligation := range j.proof.Obligations() {
		path := filepath.Join(j.options.ProofDir, prefix+obligation.Name+obligationSuffix)
		if err := atomicfile.WriteBytes(path, []byte(obligation.SMTLIB)); err != nil {
			return err
		}
		j.result.Proof.Files = append(j.result.Proof.Files, path)
	}
	return nil
}

// proofPrefix starts the names of a command's files, as in "bank.0.FourEyes.".
func (j *job) proofPrefix(model string, index int) string {
	return fmt.Sprintf("%s.%d.%s.", model, index, fileSafe(j.command.Name))
}

// modelStem names the command's model in those files. Models with the same name in different folders get a digest of
// their paths too.
func (j *job) modelStem() string {
	file := j.command.File
	stem := func(f *target.File) string {
		return fileSafe(strings.TrimSuffix(filepath.Base(f.Name), filepath.Ext(f.Name)))
	}
	model := stem(file)
	isNamesake := func(c target.Command) bool { return c.File != file && strings.EqualFold(stem(c.File), model) }
	if slices.ContainsFunc(j.commands, isNamesake) {
		model += "-" + fileSafe(record.Digest(file.Name))
	}
	return model
}

// fileSafe shortens text, and leaves only letters, digits and underscores in it.
func fileSafe(text string) string {
	const longest = 40
	runes := []rune(text)
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return '_'
	}, string(runes[:min(len(runes), longest)]))
}
