package load

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"cidcheck/internal/source"
	"cidcheck/internal/table"
	"cidcheck/models/governance/internal/org"
)

// arbacMarks are the characters that stand for themselves. A hyphen inside a name is part of it.
const arbacMarks = "<>,;&"

type arbacToken struct {
	text string // empty at the end of the file
	at   mention
}

func (t arbacToken) String() string {
	if t.text == "" {
		return "the end of the file"
	}
	return strconv.Quote(t.text)
}

// arbacReader stops at the first fault of syntax: from then on it sees only the end of the file.
type arbacReader struct {
	*draft
	rest  string
	at    mention // of rest
	token arbacToken
}

func (r *arbacReader) skip(n int) {
	for _, c := range r.rest[:n] {
		if r.at.column++; c == '\n' {
			r.at.line, r.at.column = r.at.line+1, 1
		}
	}
	r.rest = r.rest[n:]
}

func (r *arbacReader) next() arbacToken {
	r.skip(len(r.rest) - len(strings.TrimLeftFunc(r.rest, unicode.IsSpace)))
	length := strings.IndexFunc(r.rest, func(c rune) bool { return unicode.IsSpace(c) || strings.ContainsRune(arbacMarks, c) })
	if length < 0 {
		length = len(r.rest)
	} else if length == 0 {
		length = 1
	}
	if strings.HasPrefix(r.rest, "-") {
		length = 1
	}
	current := r.token
	r.token = arbacToken{r.rest[:length], r.at}
	r.skip(length)
	return current
}

func (r *arbacReader) stop(hint, format string, args ...any) {
	if len(r.faults) == 0 {
		r.fault(r.token.at, hint, format, args...)
	}
	r.rest, r.token.text = "", ""
}

func (r *arbacReader) accept(mark string) bool {
	found := r.token.text == mark
	if found {
		r.next()
	}
	return found
}

func (r *arbacReader) expect(mark string) {
	if !r.accept(mark) {
		r.stop("", "expected %q, found %s", mark, r.token)
	}
}

func (r *arbacReader) atName() bool { return !strings.Contains(arbacMarks+"-", r.token.text) }

func (r *arbacReader) name(among names, u use) *name {
	if !r.atName() {
		r.stop("", "expected a name, found %s", r.token)
	}
	token := r.next()
	return among.note(table.Name(token.text), u, token.at)
}

func (d *draft) readARBAC() error {
	r := &arbacReader{draft: d, rest: d.file.Text, at: mention{line: 1, column: 1}}
	r.next()
	sections := map[string]func(){
		"Roles": func() { r.declare(d.roles) },
		"Users": func() { r.declare(d.users) },
		"UA":    func() { r.tuples(r.assignment) },
		"CR":    func() { r.tuples(r.canRevoke) },
		"CA":    func() { r.tuples(r.canAssign) },
		"Goal":  r.goal,
	}
	seen := map[string]bool{}
	for r.token.text != "" {
		switch keyword := r.token.text; {
		case sections[keyword] == nil:
			r.stop(cmp.Or(source.DidYouMean(keyword, slices.Collect(maps.Keys(sections))), "expected Roles, Users, UA, CR, CA or Goal"),
				"unknown section %s", r.token)
		case seen[keyword]:
			r.stop("", "a second %s section", keyword)
		default:
			seen[keyword] = true
			r.next()
			sections[keyword]()
			r.expect(";")
		}
	}
	for _, keyword := range []string{"Roles", "Users", "Goal"} {
		if !seen[keyword] {
			r.stop("", "the %s section is missing", keyword)
		}
	}
	if len(d.faults) == 0 {
		r.checkDeclared(d.roles, "role", "Roles")
		r.checkDeclared(d.users, "user", "Users")
	}
	return d.err()
}

func (r *arbacReader) declare(among names) {
	for r.atName() {
		r.name(among, declared)
	}
}

func (r *arbacReader) checkDeclared(among names, kind, section string) {
	all := among.number()
	for _, n := range all {
		if !n.is(declared) && !r.full() {
			hint := source.DidYouMean(n.text, texts(all, func(n *name) bool { return n.is(declared) }))
			r.fault(n.at, hint, "unknown %s %q: it is not listed under %s", kind, n.text, section)
		}
	}
}

func (r *arbacReader) tuples(inside func(start mention)) {
	for start := r.token.at; r.accept("<"); start = r.token.at {
		inside(start)
		r.expect(">")
	}
}

func (r *arbacReader) assignment(start mention) {
	user := r.name(r.users, cited)
	r.expect(",")
	r.assigned = append(r.assigned, link{user, r.name(r.roles, listed), start})
}

func (r *arbacReader) canRevoke(start mention) {
	by := r.name(r.roles, cited)
	r.expect(",")
	r.addMove(org.Move{Action: org.Revoke, Place: r.place(start)}, r.name(r.roles, cited), by, nil, nil)
}

func (r *arbacReader) canAssign(start mention) {
	by := r.name(r.roles, cited)
	r.expect(",")
	var requires, unless []*name
	for more := !r.accept("TRUE"); more; more = r.accept("&") {
		if r.accept("-") {
			unless = append(unless, r.name(r.roles, cited))
		} else {
			requires = append(requires, r.name(r.roles, cited))
		}
	}
	r.expect(",")
	r.addMove(org.Move{Action: org.Assign, Exclusive: true, Place: r.place(start)}, r.name(r.roles, cited), by, requires, unless)
}

func (r *arbacReader) goal() {
	rule := org.Rule{Name: "goal", People: 2, Place: r.place(r.token.at)}
	role := r.name(r.roles, cited)
	r.later = append(r.later, func() {
		rule.Duties = []org.Duty{{r.policy.RoleOption(role.index)}}
		r.policy.Rules = append(r.policy.Rules, rule)
	})
}
