package report

import (
	"errors"
	"fmt"
	"strings"

	"cidcheck/internal/source"
)

// Severity is how much a message matters.
type Severity string

// The severities.
const (
	Error   Severity = "error"   // bad input
	Limit   Severity = "limit"   // input past a stated limit
	Warning Severity = "warning" // does not change the exit code, unless it is a doubt under --strict
)

// Message is an error or a warning that belongs to an input rather than to an item.
type Message struct {
	Severity Severity    `json:"severity"`
	Code     source.Code `json:"code"`
	Location Location    `json:"location,omitzero"`
	Text     string      `json:"text"`
	Source   string      `json:"source,omitempty"` // the line at Location
	Hint     string      `json:"hint,omitempty"`
}

// Warn makes a warning, which is a doubt if its code is that of one.
func Warn(code source.Code, at Location, format string, args ...any) Message {
	return Message{Severity: Warning, Code: code, Location: at, Text: fmt.Sprintf(format, args...)}
}

// IsWarning reports whether the input can still be used, which it cannot after an error or past a limit.
func (m Message) IsWarning() bool { return m.Severity == Warning }

// Messages splits an error into messages. One that has no place of its own is put at file.
func Messages(file string, err error) []Message {
	if err == nil {
		return nil
	}
	if several, ok := err.(interface{ Unwrap() []error }); ok && isList(err, several.Unwrap()) {
		var messages []Message
		for _, one := range several.Unwrap() {
			messages = append(messages, Messages(file, one)...)
		}
		return messages
	}

	message := Message{Severity: Error, Location: Location{File: file}, Text: err.Error()}
	if d, ok := errors.AsType[*source.Diagnostic](err); ok {
		message = Message{Severity: Error, Location: At(d.Place), Text: d.Message, Source: d.Source, Hint: d.Hint}
		if d.Warning {
			message.Severity = Warning
		}
	}
	message.Code = source.CodeOf(err)
	if StopOf(err) == PastLimit {
		message.Severity = Limit
	}
	return []Message{message}
}

// isList tells a list of errors from one error that wraps several in its own words.
func isList(err error, parts []error) bool {
	return len(parts) == 0 || err.Error() == errors.Join(parts...).Error()
}

// String gives the message as a terminal shows it.
func (m Message) String() string {
	place := source.Place{File: m.Location.File, Line: max(m.Location.Line, 1), Column: max(m.Location.Column, 1)}
	d := source.Diagnostic{
		Place: place, Warning: m.IsWarning(), Message: m.Statement(), Source: m.Source, Hint: m.Hint,
	}
	if m.Location.File == "" {
		// The program's name stands in for the place.
		return "cidcheck" + strings.TrimPrefix(d.Error(), place.String())
	}
	return d.Error()
}

// Statement gives the text, and after that of a doubt the code by which it is looked up and accepted.
func (m Message) Statement() string {
	if m.IsDoubt() {
		return m.Text + " [" + string(m.Code) + "]"
	}
	return m.Text
}

// Line gives the message on one line, without its source and its hint.
func (m Message) Line() string {
	text := string(m.Severity) + ": " + m.Statement()
	if m.Location.File == "" {
		return text
	}
	return m.Location.String() + ": " + text
}
