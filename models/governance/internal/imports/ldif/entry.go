package ldif

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"cidcheck/internal/source"
	"cidcheck/internal/table"
	"cidcheck/models/governance/internal/dn"
	"cidcheck/models/governance/internal/imports/internal/intake"
)

// entry is what is read of one distinguished name. Several records may add to it, or it may only be referred to.
type entry struct {
	dn       dn.Name
	place    source.Place // of its first record, or else of the first reference to it
	recorded bool

	isGroup, isPerson, isMember bool
	accountControl, accountLock lock

	accountName string // sAMAccountName
	uids        []string
	groups      []membership // from its own memberOf, and from the groups' member and uniqueMember
	memberUIDs  []mention
	ranges      []memberRange

	// A user's primary group is the one with the user's gid, or the one whose rid is the user's primaryGroup.
	gid, primaryGroup mention
	rid               string

	name string // in the export
}

// lock is what the records of an entry say under one attribute. If they disagree, the one that lets the user in counts.
type lock struct{ set, cleared bool }

func (l *lock) note(set bool) {
	l.set = l.set || set
	l.cleared = l.cleared || !set
}

func (l *lock) holds() bool { return l.set && !l.cleared }

func (e *entry) isDisabled() bool { return e.accountControl.holds() || e.accountLock.holds() }

type membership struct {
	group *entry
	place source.Place
}

type mention struct {
	text  string
	place source.Place
}

// memberRange is one page of the members of a large group, as in member;range=0-1499.
type memberRange struct {
	first, last int // last is math.MaxInt on the final page
	place       source.Place
}

// accountDisabled is the bit ACCOUNTDISABLE of userAccountControl.
const accountDisabled = 2

var (
	groupClasses  = []string{"group", "groupofnames", "groupofuniquenames", "posixgroup"}
	personClasses = []string{"person", "organizationalperson", "inetorgperson", "user", "account", "posixaccount"}

	// unreadMemberships spells the attributes by which some directories give roles.
	unreadMemberships = map[string]string{
		"memberurl": "memberURL", "ismemberof": "isMemberOf", "groupmembership": "groupMembership",
		"nsroledn": "nsRoleDN", "nsrolefilter": "nsRoleFilter", "roleoccupant": "roleOccupant",
		"membernisnetgroup": "memberNisNetgroup", "nisnetgrouptriple": "nisNetgroupTriple", "sidhistory": "sIDHistory",
	}
	// membershipOIDs are the numbers by which LDIF may name member, uniqueMember, memberUid and memberOf.
	membershipOIDs = []string{"2.5.4.31", "2.5.4.50", "1.3.6.1.1.1.1.12", "1.2.840.113556.1.2.102"}
)

// startEntry reads the line that starts a record.
func (r *reader) startEntry(a attribute) *entry {
	written := r.text(a)
	if written == "" {
		return &entry{} // the server's description of itself
	}
	e := r.entryNamed(written, a)
	if !e.recorded && !r.Failed() {
		e.dn, _ = dn.Parse(written)
		e.place = a.place
		e.recorded = true
	}
	return e
}

// entryNamed gives the entry of a distinguished name, which may be new. After an error it gives one that is in no list.
func (r *reader) entryNamed(written string, a attribute) *entry {
	if e := r.byKey[written]; e != nil {
		return e
	}
	name, ok := dn.Parse(written)
	if !ok {
		r.Refuse(a.place, source.BadValue, "the value of %s is not a distinguished name", a.name).
			WithHint(`it has the form cn=Amsel\, Anna,ou=People,dc=bank,dc=example`)
		return &entry{}
	}

	e := r.byKey[name.Key]
	if e == nil {
		e = &entry{dn: name, place: a.place}
		r.entries = append(r.entries, e)
		r.byKey[name.Key] = e
	}
	r.byKey[written] = e // most references are spelt alike, and need not be parsed again
	return e
}

func (r *reader) readAttribute(e *entry, a attribute) {
	switch a.name {
	case "changetype":
		if !strings.HasSuffix(strings.ToLower(r.text(a)), "add") {
			const message = "this record changes an entry, so the file is not the directory's state"
			r.Refuse(a.place, source.BadValue, message).
				WithHint("export the directory after the change, as with ldapsearch -LLL, slapcat or ldifde")
		}
	case "objectclass":
		class := strings.ToLower(r.text(a))
		e.isGroup = e.isGroup || slices.Contains(groupClasses, class)
		e.isPerson = e.isPerson || slices.Contains(personClasses, class)
	case "member", "uniquemember", "memberuid", "memberof":
		r.readMembership(e, a)
	case "samaccountname":
		e.accountName = r.text(a)
	case "uid":
		e.uids = append(e.uids, r.text(a))
	case "gidnumber":
		e.gid = mention{strconv.FormatInt(r.number(a), 10), a.place}
	case "primarygroupid":
		e.primaryGroup = mention{strconv.FormatInt(r.number(a), 10), a.place}
	case "objectsid":
		e.rid = r.relativeID(a)
	case "useraccountcontrol":
		e.accountControl.note(r.number(a)&accountDisabled != 0)
	case "nsaccountlock":
		e.accountLock.note(strings.EqualFold(r.text(a), "true"))
	default:
		r.noteUnread(a)
	}
}

func (r *reader) noteUnread(a attribute) {
	isNever := func(value string) bool { return value == "0" || value == strconv.Itoa(math.MaxInt64) }
	switch {
	case unreadMemberships[a.name] != "":
		r.unread.Add(unreadMemberships[a.name], a.place)
	case slices.Contains(membershipOIDs, a.name):
		r.unread.Add(a.name, a.place)
	case a.name == "pwdaccountlockedtime":
		r.unreadLocks.Add("pwdAccountLockedTime", a.place)
	case a.name == "accountexpires" && !isNever(strings.TrimSpace(a.written)):
		r.unreadLocks.Add("accountExpires", a.place)
	}
}

func (r *reader) readMembership(e *entry, a attribute) {
	r.readRange(e, a)
	e.isGroup = e.isGroup || a.name != "memberof"
	value := r.text(a)
	if value == "" || !r.Spend(1, a.place) { // a group that must have a member is given an empty one
		return
	}

	member, group := e, e
	switch a.name {
	case "memberuid":
		e.memberUIDs = append(e.memberUIDs, mention{value, a.place})
		return
	case "memberof":
		group = r.entryNamed(value, a)
	case "uniquemember":
		member = r.entryNamed(withoutUniqueID(value), a)
	default:
		member = r.entryNamed(value, a)
	}
	group.isGroup = true
	member.isMember = true
	member.groups = append(member.groups, membership{group, a.place})
}

// withoutUniqueID drops the bits that may end a uniqueMember, as in #'0101'B.
func withoutUniqueID(value string) string {
	if rest, ok := strings.CutSuffix(value, "'B"); ok {
		if name, ok := strings.CutSuffix(strings.TrimRight(rest, "01"), "#'"); ok {
			return name
		}
	}
	return value
}

func (r *reader) readRange(e *entry, a attribute) {
	_, bounds, isRange := strings.Cut(a.options, "range=")
	if !isRange {
		return
	}
	bounds, _, _ = strings.Cut(bounds, ";")
	from, to, _ := strings.Cut(bounds, "-")
	if to == "*" {
		to = strconv.Itoa(math.MaxInt)
	}

	first, firstErr := strconv.Atoi(from)
	last, lastErr := strconv.Atoi(to)
	if firstErr != nil || lastErr != nil {
		r.Refuse(a.place, source.Syntax, "the range of %s is not of the form 0-1499 or 1500-*", a.name)
	} else if n := len(e.ranges); n == 0 || e.ranges[n-1].first != first || e.ranges[n-1].last != last {
		e.ranges = append(e.ranges, memberRange{first, last, a.place})
	}
}

// checkRanges refuses a group of which the server gave only some pages.
func (r *reader) checkRanges() {
	for _, e := range r.entries {
		slices.SortStableFunc(e.ranges, func(a, b memberRange) int { return cmp.Compare(a.first, b.first) })
		reached := -1
		for _, page := range e.ranges {
			if page.first-1 <= reached {
				reached = max(reached, page.last)
			}
		}
		if len(e.ranges) > 0 && reached != math.MaxInt {
			const message = "the members of %s come in ranges, and the range that starts at %d is missing"
			r.Refuse(e.ranges[0].place, intake.Incomplete, message, e.dn.First, reached+1).
				WithHint("fetch the further ranges up to the one that ends in *, or export with ldifde")
		}
	}
}

// text gives an attribute's value as a name.
func (r *reader) text(a attribute) string {
	value, err := a.value()
	switch {
	case err != nil:
		r.Refuse(a.place, source.BadValue, "the value of %s %v", a.name, err)
	case !utf8.ValidString(value) || strings.ContainsRune(value, utf8.RuneError):
		r.Refuse(a.place, source.BadValue, "the value of %s is not text in UTF-8", a.name).
			WithHint("export the directory again, and do not change the file's encoding")
	default:
		return table.Name(value)
	}
	return ""
}

func (r *reader) number(a attribute) int64 {
	n, err := strconv.ParseInt(r.text(a), 10, 64)
	if err != nil && !r.Failed() {
		r.Refuse(a.place, source.BadValue, "the value of %s is not a number", a.name)
	}
	return n
}

// relativeID gives the last number of a security identifier, which is written as S-1-5-…, or in binary: a revision, the
// count of numbers, six bytes of authority, and the numbers, each of four bytes with the lowest first.
func (r *reader) relativeID(a attribute) string {
	const headSize, numberSize = 8, 4
	value, err := a.value()
	if text := strings.TrimSpace(value); strings.HasPrefix(text, "S-") {
		return text[strings.LastIndexByte(text, '-')+1:]
	}
	if err != nil || len(value) < headSize+numberSize || len(value)%numberSize != 0 {
		r.Refuse(a.place, source.BadValue, "the value of objectSid is not a security identifier")
		return ""
	}
	last := binary.LittleEndian.Uint32([]byte(value[len(value)-numberSize:]))
	return strconv.FormatUint(uint64(last), 10)
}
