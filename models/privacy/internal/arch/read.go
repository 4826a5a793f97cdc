package arch

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"cidcheck/internal/limits"
	"cidcheck/internal/source"
	"cidcheck/models/privacy/internal/messages"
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
	r := reader{
		arch:      &Architecture{File: file, Order: Order{}},
		messages:  messages.For(file),
		termsLeft: limits.PrivacyTerms.Value(),
	}
	switch {
	case strings.TrimSpace(file.Text) == "":
		r.messages.Errorf(source.Missing, file.Place(0), "the file is empty")
	case slots.Is(file):
		r.drawing()
	default:
		r.text()
	}
	r.refuseCycles()
	if err := r.messages.Err(); err != nil {
		return nil, err
	}

	if len(r.arch.Actions) == 0 {
		r.messages.Warnf(messages.NoActions, file.Place(0), "the architecture has no actions")
	}
	r.warnOfUnusedInstants()
	r.arch.Warnings = r.messages.Warnings()
	return r.arch, nil
}

type reader struct {
	arch        *Architecture
	messages    *messages.List
	termsLeft   int
	precedences []*Precedence // in the file's order
}

func (r *reader) stopped() bool { return r.messages.Full() || r.termsLeft < 0 }

// spend counts terms against the limit.
func (r *reader) spend(at source.Place, terms int) {
	if r.stopped() {
		return
	}
	r.termsLeft -= terms
	if r.termsLeft < 0 {
		r.messages.Errorf(source.OverLimit, at, "%v", limits.PrivacyTerms.Exceeded())
	}
}

// text reads the text form: statements, then a heading and access lines.
func (r *reader) text() {
	read := r.statement
	number := 0
	for text := range strings.Lines(r.arch.File.Text) {
		number++
		start := source.Place{File: r.arch.File.Name, Line: number, Column: 1}
		line, ok := content(slots.Line{Text: text, Place: start})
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

// drawing reads what DataProVe's editor saves: the same lines, spread over text boxes.
func (r *reader) drawing() {
	all := slots.Read(r.messages, "a drawn architecture", drawingSlots)
	if all == nil {
		return
	}
	for _, box := range all[boxesSlot].Entries() {
		r.box("box "+term.Brief(box.Key.Text().Text), box.Value, r.statement)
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
	origin := Origin{Place: messages.Within(line.Place, text, indent), Text: strings.TrimSpace(text)}
	return origin, origin.Text != ""
}

// statement reads an action, or an order of instants.
func (r *reader) statement(line Origin) {
	call, err := term.Parse(line.Text)
	switch {
	case err != nil:
		if strings.Contains(line.Text, ":") && !strings.Contains(line.Text, "(") {
			err.Hint = `access lines such as sp:server come after the line "Relationship:"`
		}
		r.messages.Syntax(line.Place, line.Text, err)
	case call.Name == "before":
		r.before(line, call)
	default:
		r.action(line, call)
	}
}

func (r *reader) action(line Origin, call *term.Term) {
	action, err := parseAction(call, line.Text)
	if err != nil {
		r.messages.Syntax(line.Place, line.Text, err)
		return
	}
	if action.Verb == Delete && action.Delay == nil {
		r.messages.Warnf(messages.NoDelay, line.Place, "DELETE states no delay, so it meets no deletion rule").
			WithHint("write DELETEWITHIN(place,data,Time(delay))")
	}

	for _, t := range action.Terms() {
		r.spend(line.Place, t.Size)
	}
	action.Origin = line
	action.Index = len(r.arch.Actions)
	r.arch.Actions = append(r.arch.Actions, action)
}

// access reads a line such as "sp:server,mainstorage".
func (r *reader) access(line Origin) {
	left, right, ok := strings.Cut(line.Text, ":")
	if !ok {
		r.messages.Errorf(source.Syntax, line.Place, "expected an access line such as sp:server,mainstorage").
			WithHint(`actions come before the line "Relationship:"`)
		return
	}

	at := line.Place
	nextName := func(text string) string {
		name, err := term.ParseName(text)
		if err != nil {
			r.messages.Syntax(at, text, err)
		}
		at.Column += utf8.RuneCountInString(text) + 1
		return name
	}

	from := nextName(left)
	for text := range strings.SplitSeq(right, ",") {
		r.spend(at, 1)
		if r.stopped() {
			return
		}
		line.Place = at // each access of a line has a place of its own
		to := nextName(text)
		r.arch.Access = append(r.arch.Access, &Access{line, from, to})
	}
}
