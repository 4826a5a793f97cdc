package arch

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"cidcheck/internal/limits"
	"cidcheck/internal/source"
	"cidcheck/models/privacy/internal/notes"
	"cidcheck/models/privacy/internal/slots"
	"cidcheck/models/privacy/internal/term"
)

// The layout of a drawing.
const (
	drawingSlots     = 20
	boxesSlot        = 17
	relationshipSlot = 18
)

// Read reads the text form or a drawing, whichever the content is.
func Read(file *source.File) (*Architecture, error) {
	r := reader{arch: &Architecture{File: file}, notes: &notes.List{File: file}, termsLeft: limits.PrivacyTerms.Value()}
	switch {
	case strings.TrimSpace(file.Text) == "":
		r.notes.Errorf(file.Place(0), "the file is empty")
	case slots.Is(file):
		r.drawing()
	default:
		r.text()
	}
	if err := r.notes.Err(); err != nil {
		return nil, err
	}
	if len(r.arch.Actions) == 0 {
		r.notes.Warnf(file.Place(0), "the architecture has no actions")
	}
	r.arch.Warnings = r.notes.Warnings()
	return r.arch, nil
}

type reader struct {
	arch      *Architecture
	notes     *notes.List
	termsLeft int
}

func (r *reader) stopped() bool { return r.notes.Full() || r.termsLeft < 0 }

// spend counts terms against the limit.
func (r *reader) spend(at source.Place, terms int) {
	if r.termsLeft -= terms; r.termsLeft < 0 {
		r.notes.Errorf(at, "%w", limits.PrivacyTerms.Exceeded())
	}
}

func (r *reader) text() {
	read, number := r.action, 0
	for text := range strings.Lines(r.arch.File.Text) {
		number++
		line, ok := content(slots.Line{Text: text, Place: source.Place{File: r.arch.File.Name, Line: number, Column: 1}})
		switch {
		case r.stopped():
			return
		case !ok:
		case isHeading(line.Text):
			read = r.access
		default:
			line.Where = "line " + strconv.Itoa(number)
			read(line)
		}
	}
}

func isHeading(text string) bool {
	name, ok := strings.CutSuffix(text, ":")
	return ok && strings.EqualFold(strings.TrimSpace(name), "relationship")
}

func (r *reader) drawing() {
	all := slots.Read(r.notes, "a drawn architecture", drawingSlots)
	if all == nil {
		return
	}
	for _, box := range all[boxesSlot].Entries() {
		r.box("box "+term.Brief(box.Key.Text().Text), box.Value, r.action)
	}
	for _, lines := range all[relationshipSlot].List() {
		r.box("relationships", lines, r.access)
	}
}

func (r *reader) box(name string, lines slots.Value, read func(Origin)) {
	for i, text := range lines.Lines() {
		if line, ok := content(text); ok && !r.stopped() {
			line.Where = fmt.Sprintf("%s, line %d", name, i+1)
			read(line)
		}
	}
}

// content strips a line of its comment and the space around it, and reports whether anything is left.
func content(line slots.Line) (Origin, bool) {
	text, _, _ := strings.Cut(line.Text, "#")
	indent := len(text) - len(strings.TrimLeftFunc(text, unicode.IsSpace))
	origin := Origin{Place: notes.Within(line.Place, text, indent), Text: strings.TrimSpace(text)}
	return origin, origin.Text != ""
}

func (r *reader) action(line Origin) {
	action, err := parseAction(line.Text)
	if err != nil {
		if strings.Contains(line.Text, ":") && !strings.Contains(line.Text, "(") {
			err.Hint = `access lines such as sp:server come after the line "Relationship:"`
		}
		r.notes.Syntax(line.Place, line.Text, err)
		return
	}
	if action.Verb == Delete && action.Delay == nil {
		r.notes.Warnf(line.Place, "DELETE states no delay, so it meets no deletion rule").Hint = "write DELETEWITHIN(place,data,Time(delay))"
	}
	r.spend(line.Place, action.Data.Size)
	if action.Source != nil && !r.stopped() {
		r.spend(line.Place, action.Source.Size)
	}
	action.Origin, action.Index = line, len(r.arch.Actions)
	r.arch.Actions = append(r.arch.Actions, action)
}

func (r *reader) access(line Origin) {
	left, right, ok := strings.Cut(line.Text, ":")
	if !ok {
		r.notes.Errorf(line.Place, "expected an access line such as sp:server,mainstorage").Hint = `actions come before the line "Relationship:"`
		return
	}
	at := line.Place
	next := func(text string) string {
		name, err := term.ParseName(text)
		if err != nil {
			r.notes.Syntax(at, text, err)
		}
		at.Column += utf8.RuneCountInString(text) + 1
		return name
	}
	from := next(left)
	for text := range strings.SplitSeq(right, ",") {
		if r.spend(at, 1); r.stopped() {
			return
		}
		line.Place = at // each access of a line has a place of its own
		r.arch.Access = append(r.arch.Access, &Access{line, from, next(text)})
	}
}
