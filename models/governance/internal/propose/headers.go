package propose

import (
	"slices"
	"strings"
	"sync"
	"unicode"

	"cidcheck/internal/table"
)

// meaning is what a column seems to hold.
type meaning string

// Those that are keys of a table in a policy have that key's name.
const (
	unknown meaning = ""

	user       meaning = "user"
	account    meaning = "account"
	role       meaning = "role"
	permission meaning = "permission"
	senior     meaning = "senior"
	junior     meaning = "junior"
	grouping   meaning = "function"
	duty       meaning = "duty"
	ruleName   meaning = "rule"

	start     meaning = "valid_from"
	end       meaning = "valid_to"
	upperEnd  meaning = "up_to"
	qualifier meaning = "fields"

	status   meaning = "status"
	counts   meaning = "counts"   // a yes/no column that says that the row counts
	excluded meaning = "excluded" // one that says that it does not
)

// vocabulary has the usual headers for each meaning, as table.Key reduces them, the likeliest first.
var vocabulary = []struct {
	meaning meaning
	headers string
}{
	{account, "account alias"},
	{user, "user login logon uid samaccountname uname bname userprincipalname upn member principal grantee employee " +
		"person staff subject identity benutzer mitarbeiter utilisateur utente email mail"},
	{senior, "senior seniorrole parentrole compositerole composite parent"},
	{junior, "junior juniorrole childrole singlerole child"},
	{role, "role assignedrole grantedrole agrname group memberof responsibility permissionset profile " +
		"rolle gruppe rôle ruolo"},
	{permission, "permission privilege entitlement right transaction tcode transactioncode capability berechtigung " +
		"recht droit model resource object doctype action code low"},
	{grouping, "function businessfunction"},
	{ruleName, "rule"},
	{start, "validfrom start startdate from fromdate fromdat begin begindate effectivefrom effectivestartdate " +
		"gültigab gültigvon"},
	{end, "validto validuntil end enddate to todate todat until expires expiry expirydate expirationdate effectiveto " +
		"effectiveenddate gültigbis"},
	{upperEnd, "high last upto"},
	{qualifier, "activity actvt operation verb company companycode bukrs orgunit org organisation organization plant " +
		"entity branch scope"},
	{status, "status state"},
	{counts, "active enabled granted allowed valid aktiv"},
	{excluded, "deleted locked disabled inactive revoked terminated blocked gesperrt gelöscht"},
}

// meaningOf reads a header. Of two with one meaning, that of the lower rank is the likelier. A header counts with an
// ending such as "ID" or a number, and, at a high rank, by its last word.
func meaningOf(header string) (m meaning, rank int) {
	const byLastWord = 100
	key := table.Key(header)
	if stem := withoutNumber(key); stem != key && (stem == "duty" || stem == "function") {
		return duty, 0
	}
	if m, rank := lookUp(key); m != unknown {
		return m, rank
	}

	words := strings.FieldsFunc(header, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	if len(words) < 2 {
		return unknown, 0
	}
	last := table.Key(words[len(words)-1])
	if slices.Contains(endings, last) {
		last = table.Key(words[len(words)-2])
	}
	if !slices.Contains(telling, last) {
		return unknown, 0
	}
	m, rank = lookUp(last)
	if m.isFilter() && !isAboutTheRow(words) {
		if last == "to" { // it may still end a range
			return upperEnd, rank + byLastWord
		}
		return unknown, 0
	}
	return m, rank + byLastWord
}

// isFilter reports whether a column of this meaning says which rows count.
func (m meaning) isFilter() bool {
	return slices.Contains([]meaning{start, end, status, counts, excluded}, m)
}

// isAboutTheRow tells "Account Status" from "Training Status" and "MFA Enabled". To filter by these would hide users
// who have access.
func isAboutTheRow(words []string) bool {
	return !slices.ContainsFunc(words[:len(words)-1], func(word string) bool {
		return !slices.Contains(ofTheRow, table.Key(word))
	})
}

// ofTheRow lists the words that may stand before the last in the header of a filter.
var ofTheRow = strings.Fields(`user account login employee employment member membership role group permission
	entitlement assignment grant access record row is valid effective date active status enabled locked disabled
	deleted`)

// telling lists the words that keep their meaning at the end of a longer header. "Code" and "Email" do not: think of
// "Cost Code" and "Manager Email".
var telling = strings.Fields(`user users login role roles group groups permission permissions privilege privileges
	entitlement entitlements right rights to high company status state active enabled locked disabled deleted`)

// endings add nothing to a header.
var endings = []string{"", "s", "id", "name", "names", "idid", "no", "nr", "number", "code", "flag"}

type sense struct {
	meaning meaning
	rank    int
}

// senses is the vocabulary by header. It is built on first use, so that no other command pays for it.
var senses = sync.OnceValue(func() map[string]sense {
	all := map[string]sense{}
	for _, known := range vocabulary {
		for rank, header := range strings.Fields(known.headers) {
			all[header] = sense{known.meaning, rank}
		}
	}
	return all
})

func lookUp(key string) (meaning, int) {
	for _, stem := range []string{withoutNumber(key), strings.TrimPrefix(key, "is")} {
		for _, ending := range endings {
			if s, known := senses()[strings.TrimSuffix(stem, ending)]; known {
				return s.meaning, s.rank
			}
		}
	}
	return unknown, 0
}

func withoutNumber(key string) string { return strings.TrimRight(key, "0123456789") }

// isFamiliar helps to find a table's header. A cell such as Role7 or "Sales Group" may well be a name.
func isFamiliar(header string) bool {
	m, _ := lookUp(table.Key(header))
	isNumbered := withoutNumber(header) != header
	if isNumbered {
		m, _ = meaningOf(header)
		return m == duty
	}
	return m != unknown
}
