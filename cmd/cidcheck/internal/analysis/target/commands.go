package target

import (
	"context"
	"errors"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"cidcheck/alloy"
	"cidcheck/internal/source"
)

// Command is a command with the file that it is in.
type Command struct {
	*alloy.Command
	File *File
	Key  string // its name in a baseline
}

// Query builds the command's problem over its file's tables.
func (c Command) Query(ctx context.Context, options alloy.Options) (*alloy.Query, error) {
	return c.File.query(ctx, c.Command, options)
}

// Facts builds the problem of the file's facts alone.
func (f *File) Facts(ctx context.Context, options alloy.Options) (*alloy.Query, error) {
	return f.query(ctx, nil, options)
}

// Commands lists the commands of all files in order.
func (s *Set) Commands() []Command {
	var commands []Command
	for _, file := range s.Files {
		for i, key := range file.keys() {
			commands = append(commands, Command{file.Commands[i], file, key})
		}
	}
	return commands
}

// Matches reports whether any of the patterns is the command's name or index, or a glob that fits
// its name. No patterns match every command.
func (c Command) Matches(patterns ...string) bool {
	return len(patterns) == 0 || slices.ContainsFunc(patterns, func(pattern string) bool {
		return fitsGlob(pattern, c.Name) || pattern == c.Name || pattern == strconv.Itoa(c.Index)
	})
}

// fitsGlob is path.Match, except that a wildcard also takes the slash of a name such as "lib/Safe".
func fitsGlob(glob, name string) bool {
	const standIn = "\x00" // no name has it
	fits, _ := path.Match(strings.ReplaceAll(glob, "/", standIn), strings.ReplaceAll(name, "/", standIn))
	return fits
}

// CheckPatterns refuses a pattern that matches none of the commands: a typo must not pass for success.
func CheckPatterns(commands []Command, patterns []string) error {
	for _, pattern := range patterns {
		if slices.ContainsFunc(commands, func(c Command) bool { return c.Matches(pattern) }) {
			continue
		}
		names := make([]string, len(commands))
		for i, c := range commands {
			names[i] = c.Name
		}
		hint := source.DidYouMean(pattern, names)
		if hint == "" {
			hint = "'cidcheck list TARGET' shows the commands; indexes count from 0"
		}
		return &source.Diagnostic{Message: fmt.Sprintf("no command matches %q", pattern), Hint: hint}
	}
	return nil
}

// One picks the one command that pattern matches. Without a pattern it picks the first command of a single file.
func (s *Set) One(pattern string) (Command, error) {
	commands := s.Commands()
	if pattern != "" {
		if err := CheckPatterns(commands, []string{pattern}); err != nil {
			return Command{}, err
		}
		commands = slices.DeleteFunc(commands, func(c Command) bool { return !c.Matches(pattern) })
	}
	switch {
	case len(commands) == 0:
		return Command{}, errors.New("there is no command")
	case len(commands) == 1, pattern == "" && commands[0].File == commands[len(commands)-1].File:
		return commands[0], nil
	}

	const shown = 8
	var hint strings.Builder
	for _, c := range commands[:min(len(commands), shown)] {
		fmt.Fprintf(&hint, "%s --command %d   (%s %s)\n", c.File.Name, c.Index, c.Kind, c.Name)
	}
	if len(commands) > shown {
		fmt.Fprintf(&hint, "and %d more", len(commands)-shown)
	}
	message := source.Count(len(commands), "command") + " fit: choose one"
	return Command{}, &source.Diagnostic{Message: message, Hint: hint.String()}
}
