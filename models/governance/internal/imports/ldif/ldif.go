// Package ldif reads the users and groups of a directory from LDIF (RFC 2849), as ldapsearch, slapcat and Active
// Directory's ldifde write it. A group is a role.
package ldif

import (
	"path/filepath"
	"strings"

	"cidcheck/internal/source"
	"cidcheck/models/governance/internal/export"
	"cidcheck/models/governance/internal/imports/internal/intake"
)

// Format is the import "ldif".
var Format = export.Format{Name: "ldif", Keys: []string{intake.Also}, Read: read}

var unreadLock = source.NewCode("unread-lock", "an account may be locked or expired in a way that is not read")

// reader is the state of one import.
type reader struct {
	*intake.Builder

	entries []*entry // in the order in which they were first named
	byKey   map[string]*entry

	unread, unreadLocks intake.Tally // of attributes
}

func read(request export.Request) (*export.Export, error) { return ReadAll(intake.Paths(request)) }

// ReadAll reads files, and the LDIF files in and below folders, as one directory.
func ReadAll(paths []string) (*export.Export, error) {
	r := newReader()
	for _, path := range r.FilesAt(paths, HasExtension) {
		if data, err := source.ReadBytes(path); err != nil {
			r.Fail(err)
		} else {
			r.readFile(path, data)
		}
	}
	return r.finish(paths[0])
}

func newReader() *reader { return &reader{Builder: intake.New(), byKey: map[string]*entry{}} }

// HasExtension reports whether a file is named as LDIF. Only such files are read from a folder.
func HasExtension(path string) bool {
	extension := strings.ToLower(filepath.Ext(path))
	return extension == ".ldif" || extension == ".ldf"
}

// Recognise reports whether a text starts as LDIF does.
func Recognise(text string) bool {
	for _, line := range unfolded(text) {
		a, _ := parseAttribute(line, source.Place{})
		if strings.TrimSpace(line) != "" && line[0] != '#' && a.name != "version" {
			return a.name == "dn"
		}
	}
	return false
}

func (r *reader) readFile(path string, data []byte) {
	file, err := decode(path, data)
	if err != nil {
		r.Fail(err)
		return
	}
	r.NoteFile(file.Name, file.SHA256)

	var current *entry // nil between records
	for number, line := range unfolded(file.Text) {
		at := source.Place{File: path, Line: number, Column: 1}
		line = strings.TrimPrefix(line, "\uFEFF") // where files were joined
		switch a, wellFormed := parseAttribute(line, at); {
		case r.Failed(): // the lines after a fault would only repeat it
			return
		case strings.TrimSpace(line) == "":
			current = nil
		case strings.HasPrefix(line, "# refldap"): // as ldapsearch -L writes a referral
			r.doubtReferral(at)
		case line[0] == '#':
		case !wellFormed:
			r.Refuse(at, source.Syntax, "this line is not LDIF, which has a name, a colon and a value").
				WithHint("a line that continues the one above starts with one space, and no other line does")
		case a.name == "dn":
			current = r.startEntry(a)
		case current == nil:
			r.readBetweenEntries(a)
		default:
			r.readAttribute(current, a)
		}
	}
}

// readBetweenEntries reads what ldapsearch says of the search itself.
func (r *reader) readBetweenEntries(a attribute) {
	switch a.name {
	case "version", "search", "control", "pagedresults", "text", "matcheddn":
	case "ref":
		r.doubtReferral(a.place)
	case "result":
		if code, _, _ := strings.Cut(r.text(a), " "); code != "0" {
			const message = "the search ended with the result %.60q, so entries are missing"
			r.Refuse(a.place, intake.Incomplete, message, r.text(a)).
				WithHint("search again in pages, as with ldapsearch -E pr=500/noprompt")
		}
	default:
		r.Refuse(a.place, source.Syntax, "this line belongs to no entry").
			WithHint("an entry starts with dn: and has no empty line within it")
	}
}

func (r *reader) doubtReferral(at source.Place) {
	r.Warn(at, intake.PartialExport, "the search was referred to another server, whose entries are not here").
		WithHint("if that server has users or groups, export them into the same folder")
}

// finish turns the entries of all files into the export.
func (r *reader) finish(path string) (*export.Export, error) {
	if !r.Failed() {
		r.checkRanges()
		r.link()
	}
	if !r.Failed() && len(r.Assigned) == 0 && len(r.LeftOut) == 0 {
		r.Refuse(intake.Start(path), intake.Incomplete, "no user here is a member of a group").
			WithHint("export the groups with member, uniqueMember or memberUid, or the users with memberOf;\n" +
				"if users and groups are in several .ldif files, give their folder")
	}

	if r.unread.Len() > 0 {
		r.Warn(r.unread.First, intake.UnreadAccess, "membership that is given by %s is not read", &r.unread).
			WithHint("export those members as member or memberOf, or list them in a user_roles table")
	}
	if r.unreadLocks.Len() > 0 {
		r.Warn(r.unreadLocks.First, unreadLock, "an account counts whatever it has under %s", &r.unreadLocks).
			WithHint("to leave such accounts out, filter them in a users table, or in the search")
	}
	return r.Result()
}
