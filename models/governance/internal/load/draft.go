package load

import (
	"slices"
	"time"

	"cidcheck/internal/source"
	"cidcheck/models/governance/internal/grant"
	"cidcheck/models/governance/internal/org"
)

// draft is a policy that is still being read. Its names get their indexes only when all of them are known, so until
// then its relations are lists of links between names.
type draft struct {
	file     *source.File
	day      time.Time
	policy   *org.Policy
	messages source.Collector
	accepted source.Accepted
	heeded   map[source.Code][]int // the lines on which a comment has accepted a doubt

	users, roles, items                        names
	assigned, inherits, permits, denies, parts []link
	nested                                     []link // inheritance between an export's groups, which may form cycles

	people    people
	duties    duties
	rules     []*rule
	waivers   []waiver
	workflows []*workflow
	deputies  []pair     // the user who is away, and the one who stands in
	readings  []*reading // of the tables

	// later builds the rest of the policy, once the names are numbered and linked.
	later []func()
}

func newDraft(file *source.File, day time.Time) *draft {
	return &draft{
		file: file, day: day, accepted: file.AcceptedDoubts("#"), heeded: map[source.Code][]int{},
		policy: &org.Policy{
			File: file.Name, Inputs: []org.Input{{File: file.Name, SHA256: file.SHA256}}, LeftOut: map[string]int{},
		},
		users: names{}, roles: names{}, items: names{},
		people: newPeople(), duties: newDuties(),
	}
}

// link is one row of a relation, and where it was written.
type link struct {
	from, to *name
	at       mention
}

// moveRoles is the roles that an administrative rule names.
type moveRoles struct {
	role, by         *name
	requires, unless []*name
}

// addMove adds an administrative rule to the policy, once its roles are numbered.
func (d *draft) addMove(move org.Move, roles moveRoles) {
	d.later = append(d.later, func() {
		move.Role = roles.role.final().index
		move.By = roles.by.final().index
		move.Requires = indexes(roles.requires)
		move.Unless = indexes(roles.unless)
		d.policy.Moves = append(d.policy.Moves, move)
	})
}

// finish settles and checks the names, and builds the policy from them.
func (d *draft) finish() (*org.Policy, error) {
	d.shortenDistinguishedNames()
	d.nestGroups()
	d.checkUserCells()
	d.checkAccountCells()
	d.identifyUsers()
	d.citeDuties()
	d.checkUnreadColumns()

	users, roles, items := d.users.number(), d.roles.number(), d.items.number()
	d.buildUsers(users)
	d.buildRolesAndItems(roles, items)
	d.checkNames(users, roles, items)
	d.checkHierarchy(roles, d.inherits, "inherits")
	d.checkHierarchy(items, d.parts, "contains")
	if err := d.messages.Err(); err != nil {
		return nil, err
	}

	d.buildRules()
	d.buildWorkflows()
	d.buildDeputies()
	for _, build := range d.later {
		build()
	}
	d.buildWaivers()
	d.doubtDenials(users)
	if err := d.messages.Err(); err != nil {
		return nil, err
	}
	d.policy.Warnings = d.messages.Warnings()
	return d.policy, nil
}

func (d *draft) buildUsers(users []*name) {
	counts := make([]int, len(users))
	for _, l := range d.assigned {
		counts[l.from.final().index]++
	}
	assigned := targets(d.assigned, len(users))
	d.policy.Users = make([]org.User, len(users))
	for i, user := range users {
		d.policy.Users[i] = org.User{Name: user.text, Assigned: assigned[i], Origins: make([]org.Origin, 0, counts[i])}
	}

	for _, l := range d.assigned {
		user := &d.policy.Users[l.from.final().index]
		origin := org.Origin{Role: l.to.final().index, Account: l.from.text, Place: d.place(l.at)}
		user.Origins = append(user.Origins, origin)
	}
}

func (d *draft) buildRolesAndItems(roles, items []*name) {
	p := d.policy
	inherits := targets(slices.Concat(d.inherits, d.nested), len(roles))
	permits := targets(d.permits, len(roles))
	denies := targets(d.denies, len(roles))
	inheritedBy := inverse(inherits, len(roles))
	for i, role := range roles {
		p.Roles = append(p.Roles, org.Role{
			Name: role.text, Inherits: inherits[i], InheritedBy: inheritedBy[i], Permits: permits[i], Denies: denies[i],
			Place: d.place(role.at), PermittedAt: make([]source.Place, len(permits[i])), Direct: role.direct,
		})
	}
	for _, l := range slices.Backward(d.permits) {
		role := &p.Roles[l.from.final().index]
		at, _ := slices.BinarySearch(role.Permits, l.to.index)
		role.PermittedAt[at] = d.place(l.at)
	}

	parts := targets(d.parts, len(items))
	partOf := inverse(parts, len(items))
	permittedBy := inverse(permits, len(items))
	deniedBy := inverse(denies, len(items))
	grants := make([]grant.Grant, len(items))
	for i, item := range items {
		grants[i] = item.grant
		if item.grant == nil {
			grants[i] = grant.Plain(item.text)
		}
		p.Items = append(p.Items, org.Item{
			Name: item.text, Parts: parts[i], PartOf: partOf[i], PermittedBy: permittedBy[i], DeniedBy: deniedBy[i],
			Grant: grants[i],
		})
	}
	d.duties.grants = grant.NewIndex(grants)
}

// targets gives, for each of n names, the names that it links to.
func targets(links []link, n int) []org.Set {
	sets := make([]org.Set, n)
	for _, l := range links {
		from := l.from.final().index
		sets[from] = append(sets[from], l.to.final().index)
	}
	for i := range sets {
		sets[i] = org.NewSet(sets[i]...)
	}
	return sets
}

// inverse gives, for each of n members, the indexes of the sets that have it.
func inverse(sets []org.Set, n int) []org.Set {
	inverted := make([]org.Set, n)
	for from, set := range sets {
		for _, to := range set {
			inverted[to] = append(inverted[to], from)
		}
	}
	return inverted
}
