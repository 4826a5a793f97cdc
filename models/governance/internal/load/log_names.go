package load

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"cidcheck/internal/source"
	"cidcheck/internal/table"
	"cidcheck/models/governance/internal/eventlog"
)

// A breach is missed where a log spells one case, activity or user in two ways. Names are never joined by guess, so
// this file has a doubt for each.

var (
	splitCase       = source.NewDoubt("split-case", "two cases of a log have names that look like one")
	similarActivity = source.NewDoubt("similar-activity", "an activity of a log is nearly that of a step")
	placeholderUser = source.NewDoubt("placeholder-user", "a user in a log has a name that may stand for nobody known")
	severalUsers    = source.NewDoubt("several-users", "a user in a log has a name that lists another")
)

func (d *draft) doubtCases(log *eventlog.Log, file mention) {
	seen := make(map[string]string, len(log.Cases))
	for _, name := range log.Cases {
		look := lookOfCase(name)
		if other, found := seen[look]; found {
			d.warn(file, splitCase, "spell them alike, if they are one",
				"%q and %q count as two cases in %s", other, name, log.File)
		} else {
			seen[look] = name
		}
	}
}

// formattedNumber is a whole number as a spreadsheet may show it: with its digits in groups, or with decimal zeros.
var formattedNumber = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(\d+|\d{1,3}(?:[,.'’ ]\d{3})+)(?:[.,]00?)?$`)
})

// lookOfCase also leaves out what a spreadsheet does to a number.
func lookOfCase(name string) string {
	look := table.Look(name)
	if !isNumber(look) {
		if number := formattedNumber().FindStringSubmatch(look); number != nil {
			look = table.Key(number[1])
		}
	}
	return strings.TrimLeft(look, "0")
}

func (d *draft) doubtActivities(w *workflow) {
	h := w.History
	look := func(activity string) string { return table.Look(strings.ReplaceAll(activity, "_", " ")) }
	read := map[string]string{}
	for activity := range h.Steps {
		read[look(activity)] = max(read[look(activity)], activity)
	}

	for i, activity := range h.Log.Activities {
		if similar := read[look(activity)]; similar != "" && h.StepsOf[i] == nil {
			d.warn(at(w.log.file), similarActivity, "if they are the same step, list both under the log's steps",
				"the events of %q do not count as those of %q", activity, similar)
		}
	}
}

// placeholders are what programs write for a user whom they do not know.
var placeholders = []string{"unknown", "nan", "null", "nil", "none", "n/a", "-", "?", "__invalid__"}

// doubtLogUsers warns of names that would let a breach pass as the work of two people.
func (d *draft) doubtLogUsers(w *workflow) {
	h, file := w.History, at(w.log.file)
	var people []string
	for user, person := range h.People {
		if person != "" && !h.Excepted[user] {
			people = append(people, person)
		}
	}

	seen := map[string]string{} // the first person with each loosest name
	for _, account := range slices.Sorted(maps.Keys(d.people.owners)) {
		seen[loosest(account)] = d.person(account)
	}
	for _, person := range people {
		key := loosest(person)
		other := cmp.Or(seen[key], person)
		seen[key] = other
		if other != person && (d.users[other] == nil || d.users[person] == nil) {
			d.warn(file, splitIdentity,
				"if they are one person, set ignore_case, strip_domain or strip_zeros under identity, or list both in "+
					"the table accounts",
				"%q and %q count as two users in %s", other, person, h.Log.File)
		}
	}

	isUser := func(part string) bool { return seen[loosest(part)] != "" }
	for _, person := range people {
		switch {
		case d.users[person] != nil:
		case slices.Contains(placeholders, strings.ToLower(person)):
			d.warn(file, placeholderUser, "if it means that the user is not known, list it under the log's unknown",
				"%q counts as one person in %s", person, h.Log.File)
		case listSeparator(person, isUser) != "":
			d.warn(file, severalUsers, "give each user an event of their own",
				"%q counts as one person in %s", person, h.Log.File)
		}
	}
}
