package record

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"cidcheck/internal/source"
)

// Question is what a check or a rule asks, without its name and its place. Each kind of question fills in the fields
// that fit it. What fits no other field goes into Terms, where any change counts as a loss.
type Question struct {
	// Claims identifies the parts of a question that asks for all of them, such as the conjuncts of an assertion.
	// Each is a digest, or a sentence that a message can quote.
	Claims []string `json:"claims,omitempty"`
	// Allows lists the exceptions to a question that forbids whatever it does not allow.
	Allows []string `json:"allows,omitempty"`
	// Duties lists the alternatives of each duty. An alternative is spelt out, so that equal text means the same.
	Duties [][]string `json:"duties,omitempty"`
	// People is the least number that it must take to do all the duties.
	People int `json:"people,omitempty"`
	// Exclusive is groups of roles, of each of which nobody may hold two.
	Exclusive [][]string `json:"exclusive,omitempty"`
	// Waivers gives the last day, as 2027-06-30, of each waiver in force, by its user.
	Waivers map[string]string `json:"waivers,omitempty"`
	// Terms holds whatever else the answer depends on, each under a name that a message can use.
	Terms map[string]string `json:"terms,omitempty"`
	// Subjects holds what it asks of single things, such as a file or a table, by their names. A subject is compared
	// only if both questions have it: it may have been renamed, and a baseline may be older than its kind.
	Subjects map[string]Question `json:"subjects,omitempty"`
}

// Comments gives the subject that the files' comments are. One that accepts a doubt is an exception, like a waiver.
func Comments(files ...*source.File) map[string]Question {
	var q Question
	seen := map[source.Code]int{}
	for _, file := range files {
		for _, code := range file.AcceptedCodes() {
			seen[code]++
			q.Allows = append(q.Allows, fmt.Sprintf("a comment that accepts the doubt %s #%d", code, seen[code]))
		}
	}
	return map[string]Question{"(comments)": q.Sorted()}
}

// Sorted puts the question's lists in order, so that equal questions are written alike.
func (q Question) Sorted() Question {
	q.Claims = sortedSet(q.Claims)
	q.Allows = sortedSet(q.Allows)
	q.Duties = sortedSets(q.Duties)
	q.Exclusive = sortedSets(q.Exclusive)
	return q
}

func sortedSet(names []string) []string { return slices.Compact(slices.Sorted(slices.Values(names))) }

func sortedSets(sets [][]string) (sorted [][]string) {
	for _, set := range sets {
		sorted = append(sorted, sortedSet(set))
	}
	slices.SortFunc(sorted, slices.Compare)
	return slices.CompactFunc(sorted, slices.Equal)
}

// Identity is equal for sorted questions that differ at most in their waivers and subjects.
func (q Question) Identity() string {
	return Digest(fmt.Sprintf("%q %q %q %d %q %q", q.Claims, q.Allows, q.Duties, q.People, q.Exclusive, q.Terms))
}

// Lacks says in which ways the question is not shown to ask all that an older one did. If it gives nothing, whatever
// violates the older question also violates this one.
func (q Question) Lacks(old Question) []string {
	return slices.Concat(q.LacksBesidesWaivers(old), q.newWaivers(old))
}

// LacksBesidesWaivers is Lacks for users who have no waiver.
func (q Question) LacksBesidesWaivers(old Question) (losses []string) {
	switch lost := Missing(old.Claims, q.Claims); {
	case len(lost) == 0:
	case strings.Contains(lost[0], " "):
		losses = append(losses, "it no longer demands "+List(lost))
	case len(old.Claims) == 1:
		losses = append(losses, "what it asks has changed")
	default:
		const format = "what it asks has changed in %d of its %d parts"
		losses = append(losses, fmt.Sprintf(format, len(lost), len(old.Claims)))
	}
	if allowed := Missing(q.Allows, old.Allows); len(allowed) > 0 {
		losses = append(losses, "it now allows "+List(allowed))
	}

	if !q.coversDuties(old) {
		losses = append(losses, "it no longer separates "+SpellDuties(old.Duties))
	}
	if q.People < old.People {
		losses = append(losses, fmt.Sprintf("it takes %d people, and took %d", q.People, old.People))
	}
	if pairs := q.LostPairs(old); len(pairs) > 0 {
		losses = append(losses, "no longer exclusive: "+List(pairs))
	}

	for _, name := range sortedSet(slices.Concat(keys(old.Terms), keys(q.Terms))) {
		if q.Terms[name] != old.Terms[name] {
			losses = append(losses, "its "+name+" changed")
		}
	}
	for _, name := range keys(old.Subjects) {
		if subject, kept := q.Subjects[name]; kept {
			losses = append(losses, subject.Lacks(old.Subjects[name])...)
		}
	}
	return losses
}

// coversDuties reports whether whoever does all of the old duties does all of these. That is so if each of these
// has all the alternatives of an old one.
func (q Question) coversDuties(old Question) bool {
	for _, duty := range q.Duties {
		implies := func(oldDuty []string) bool { return len(Missing(oldDuty, duty)) == 0 }
		if !slices.ContainsFunc(old.Duties, implies) {
			return false
		}
	}
	return len(q.Duties) > 0 || len(old.Duties) == 0
}

// SpellDuties words duties as "(A or B) and C".
func SpellDuties(duties [][]string) string {
	words := make([]string, len(duties))
	for i, duty := range duties {
		words[i] = strings.Join(duty, " or ")
		if len(duty) > 1 && len(duties) > 1 {
			words[i] = "(" + words[i] + ")"
		}
	}
	return strings.Join(words, " and ")
}

// LostPairs lists, as "A and B", the pairs of roles that only the older question keeps apart.
func (q Question) LostPairs(old Question) (pairs []string) {
	groupsOf := map[string][]int{}
	for i, group := range q.Exclusive {
		for _, role := range group {
			groupsOf[role] = append(groupsOf[role], i)
		}
	}

	for _, group := range old.Exclusive {
		for i, role := range group {
			for _, other := range group[:i] {
				hasOther := func(at int) bool { return slices.Contains(groupsOf[other], at) }
				if !slices.ContainsFunc(groupsOf[role], hasOther) {
					pairs = append(pairs, other+" and "+role)
				}
			}
		}
	}
	return sortedSet(pairs)
}

// NewlyWaived lists the users whose waiver the older question lacks, or ends sooner.
func (q Question) NewlyWaived(old Question) []string {
	return slices.DeleteFunc(keys(q.Waivers), func(user string) bool { return q.Waivers[user] <= old.Waivers[user] })
}

func (q Question) newWaivers(old Question) []string {
	if users := q.NewlyWaived(old); len(users) > 0 {
		return []string{"new or longer waiver: " + List(users)}
	}
	return nil
}

func keys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }
