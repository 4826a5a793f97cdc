package term

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"cidcheck/internal/limits"
)

// Error is a fault at a byte offset of the text that was parsed.
type Error struct {
	Offset  int
	Message string
	Hint    string
	cause   error
}

func (e *Error) Error() string { return e.Message }

// Unwrap gives the limit that was reached, if that is the fault.
func (e *Error) Unwrap() error { return e.cause }

// Errorf describes a fault at the start of t. It wraps an error as fmt.Errorf does.
func (t *Term) Errorf(format string, args ...any) *Error {
	err := fmt.Errorf(format, args...)
	return &Error{Offset: t.Offset, Message: err.Error(), cause: errors.Unwrap(err)}
}

// WithHint adds advice to e.
func (e *Error) WithHint(hint string) *Error {
	e.Hint = hint
	return e
}

// Parse reads text as one term. Case does not matter, and spaces may stand between names and punctuation.
func Parse(text string) (*Term, *Error) {
	p := parser{text: text, maxDepth: limits.Nesting.Value(), maxTerms: limits.PrivacyTerms.Value()}
	t, err := p.term(1)
	if err != nil {
		return nil, err
	}
	if p.skipSpace(); p.at < len(text) {
		return nil, p.expected("nothing more")
	}
	// Every Text is a slice of one string, so deep nesting costs no memory.
	canonical := p.canonical.String()
	for _, s := range p.spans {
		s.term.Text = canonical[s.from:s.to]
	}
	return t, nil
}

// ParseData is Parse for a term that must be data, so that Time has no place in it.
func ParseData(text string) (*Term, *Error) {
	t, err := Parse(text)
	if err != nil {
		return nil, err
	}
	return t, t.CheckData()
}

// ParseName is Parse for a plain name, such as an entity's.
func ParseName(text string) (string, *Error) {
	t, err := Parse(text)
	if err != nil {
		return "", err
	}
	if t.Kind != Simple {
		return "", t.Errorf("expected a plain name, found %s", Brief(t.Text))
	}
	return t.Name, nil
}

// CheckData refuses a term that holds a time.
func (t *Term) CheckData() (err *Error) {
	t.Walk(func(part *Term) bool {
		if part.Kind == Time && err == nil {
			err = part.Errorf("expected data, found a time").WithHint("a time is the last argument of an action; is a bracket misplaced?")
		}
		return err == nil
	})
	return err
}

// Brief shortens a term's text for use in a sentence.
func Brief(text string) string {
	const longest = 160
	if len(text) <= longest {
		return text
	}
	return strings.ToValidUTF8(text[:longest], "") + "…"
}

type span struct {
	term     *Term
	from, to int
}

type parser struct {
	text               string
	at                 int
	maxDepth, maxTerms int
	canonical          strings.Builder
	spans              []span
}

func (p *parser) term(depth int) (*Term, *Error) {
	p.skipSpace()
	t, from := &Term{Offset: p.at, Size: 1}, p.canonical.Len()
	if depth > p.maxDepth {
		return nil, t.Errorf("%w", limits.Nesting.Exceeded())
	}
	if len(p.spans) >= p.maxTerms {
		return nil, t.Errorf("%w", limits.PrivacyTerms.Exceeded())
	}
	if t.Name = p.name(); t.Name == "" {
		return nil, p.expected("a name")
	}
	p.canonical.WriteString(t.Name)
	if p.accept('(') {
		if err := p.arguments(t, depth); err != nil {
			return nil, err
		}
	}
	p.spans = append(p.spans, span{t, from, p.canonical.Len()})
	return t, nil
}

func (p *parser) arguments(t *Term, depth int) *Error {
	for more := true; more; more = p.accept(',') {
		arg, err := p.term(depth + 1)
		if err != nil {
			return err
		}
		t.Args, t.Size = append(t.Args, arg), t.Size+arg.Size
	}
	if !p.accept(')') {
		return p.expected(`"," or ")"`)
	}
	kind, arity, usage := builtin(t.Name)
	t.Kind = kind
	if kind != Compound && len(t.Args) != arity {
		return t.WrongArity(usage)
	}
	if t.IsConsent() && t.Args[1].Kind != Simple {
		return t.Args[1].Errorf("a consent names an entity, not %s(…)", t.Args[1].Name).WithHint("write " + usage)
	}
	return nil
}

// WrongArity says that t does not have as many arguments as usage, which is flat but for a time, shows.
func (t *Term) WrongArity(usage string) *Error {
	name, _, _ := strings.Cut(usage, "(")
	want, noun := strings.Count(usage, ",")+1, "arguments"
	if want == 1 {
		noun = "argument"
	}
	return t.Errorf("%s takes %d %s, not %d", name, want, noun, len(t.Args)).WithHint("write " + usage)
}

func (p *parser) name() string {
	rest := p.text[p.at:]
	end := strings.IndexFunc(rest, func(r rune) bool { return !inName(r) })
	if end < 0 {
		end = len(rest)
	}
	p.at += end
	return norm.NFC.String(strings.ToLower(rest[:end]))
}

func inName(r rune) bool {
	return unicode.IsPrint(r) && r != utf8.RuneError && !strings.ContainsRune(" (),:;#", r)
}

func (p *parser) skipSpace() {
	p.at = len(p.text) - len(strings.TrimLeftFunc(p.text[p.at:], unicode.IsSpace))
}

func (p *parser) accept(punctuation byte) bool {
	if p.skipSpace(); p.at == len(p.text) || p.text[p.at] != punctuation {
		return false
	}
	p.at++
	p.canonical.WriteByte(punctuation)
	return true
}

func (p *parser) expected(what string) *Error {
	if p.at == len(p.text) {
		return &Error{Offset: p.at, Message: "expected " + what + ", but the text ends here"}
	}
	r, _ := utf8.DecodeRuneInString(p.text[p.at:])
	err := &Error{Offset: p.at, Message: fmt.Sprintf("expected %s, found %q", what, r)}
	if inName(r) && !strings.HasSuffix(strings.TrimSpace(p.text[:p.at]), ")") {
		err.Hint = "a name cannot contain a space"
	}
	return err
}
