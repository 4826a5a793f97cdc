package kubernetes

import (
	"slices"
	"strings"

	"cidcheck/models/governance/internal/grant"
	"cidcheck/models/governance/internal/imports/internal/intake"
)

// How the names of users start.
const (
	userPrefix           = "User:"
	groupPrefix          = "Group:"
	serviceAccountPrefix = "ServiceAccount:"
)

// The names that Kubernetes gives a meaning.
const (
	anonymous       = userPrefix + "system:anonymous"
	authenticated   = groupPrefix + "system:authenticated"
	unauthenticated = groupPrefix + "system:unauthenticated"
	serviceAccounts = groupPrefix + "system:serviceaccounts"
	masters         = groupPrefix + "system:masters"

	clusterAdmin = "cluster-admin"
)

func serviceAccount(namespace, name string) string {
	return serviceAccountPrefix + namespace + "/" + name
}

// implicitGroups lists the groups that a cluster puts a user in.
func implicitGroups(user string) []string {
	if user == anonymous || user == unauthenticated {
		return []string{unauthenticated}
	}
	if rest, ok := strings.CutPrefix(user, serviceAccountPrefix); ok {
		namespace, _, _ := strings.Cut(rest, "/")
		return []string{authenticated, serviceAccounts, serviceAccounts + ":" + namespace}
	}
	if strings.HasPrefix(user, serviceAccounts+":") {
		return []string{authenticated, serviceAccounts}
	}
	return []string{authenticated}
}

func isImplicitGroup(user string) bool {
	return user == authenticated || user == unauthenticated || user == serviceAccounts ||
		strings.HasPrefix(user, serviceAccounts+":")
}

// linker fills the export from the objects. A group that the cluster puts others in is a role as well as a user, so
// that a reason can name it.
type linker struct {
	*reader
	users   []subject
	listed  map[string]bool    // the users
	granted map[boundRole]bool // those whose grants are in the export
}

// boundRole is a role in the namespace where it is bound. Its name does not tell it apart, as a role's own may hold @.
type boundRole struct {
	role      roleKey
	namespace string
}

func (r *reader) link() {
	r.aggregate()
	l := linker{reader: r, listed: map[string]bool{}, granted: map[boundRole]bool{}}
	for _, account := range r.accounts {
		l.list(account)
	}
	for _, b := range r.bindings {
		l.bind(b)
	}
	l.grantUnbound()

	for _, user := range l.users {
		r.Account(user.name, user.place)
		if user.name == masters {
			r.Assign(masters, masters, user.place)
			r.Grant(masters, user.place, everything(user.place).fields...)
		}
		for _, group := range implicitGroups(user.name) {
			if l.listed[group] && group != user.name {
				r.Assign(user.name, group, user.place)
			}
		}
	}
}

func (l *linker) list(user subject) {
	if !l.listed[user.name] {
		l.listed[user.name] = true
		l.users = append(l.users, user)
	}
}

// roleOf gives the role of a binding, or nil. Every cluster has cluster-admin.
func (r *reader) roleOf(b binding) *role {
	if r.roles[b.role] == nil && b.role == (roleKey{name: clusterAdmin}) {
		return &role{roleKey: b.role, place: b.rolePlace, rules: []rule{everything(b.rolePlace)}}
	}
	return r.roles[b.role]
}

func (l *linker) bind(b binding) {
	for _, s := range b.subjects {
		l.list(s)
	}
	bound := l.roleOf(b)
	if bound == nil {
		l.reportMissing(b)
		return
	}

	name := l.grantIn(bound, b.namespace)
	for _, s := range b.subjects {
		l.Assign(s.name, name, s.place)
		if isImplicitGroup(s.name) {
			l.Inherit(s.name, name, s.place)
		}
	}
}

func (l *linker) reportMissing(b binding) {
	if slices.Contains(l.Ignore, b.role.name) {
		l.Warn(b.rolePlace, ignoredRole, "%s is not in the import, and is taken to grant nothing", b.role).
			WithHint("to audit it, add its manifest and take it out of ignore")
		return
	}
	l.Refuse(b.rolePlace, intake.Incomplete, "%s is bound here, but is not in the import", b.role).
		WithHint("add its manifest; or, if it grants nothing that matters, add to the import: " +
			`ignore: ["` + b.role.name + `"]`)
}

// grantUnbound adds the roles that nobody holds, so that a rule may ask for what only they grant.
func (l *linker) grantUnbound() {
	bound := map[roleKey]bool{}
	for _, b := range l.bindings {
		bound[b.role] = true
	}
	var unbound []*role
	for key, defined := range l.roles {
		if !bound[key] {
			unbound = append(unbound, defined)
		}
	}

	slices.SortFunc(unbound, func(a, b *role) int { return strings.Compare(a.String(), b.String()) })
	for _, defined := range unbound {
		l.grantIn(defined, defined.namespace)
	}
}

// nameIn names a role as it is bound in a namespace, or in the whole cluster if that is "".
func nameIn(bound *role, namespace string) string {
	if bound.namespace == "" && namespace != "" {
		return bound.String() + "@" + namespace
	}
	return bound.String()
}

// grantIn adds a role, and all that it aggregates, as it is bound in a namespace. It returns the role's name.
func (l *linker) grantIn(bound *role, namespace string) string {
	var confinement []grant.Field
	if namespace != "" {
		confinement = []grant.Field{{Name: namespaceField, Values: []grant.Value{grant.Literal(namespace)}}}
	}

	for waiting := []*role{bound}; len(waiting) > 0 && !l.Stopped(); waiting = waiting[1:] {
		next, name := waiting[0], nameIn(waiting[0], namespace)
		key := boundRole{next.roleKey, namespace}
		if l.granted[key] {
			continue
		}
		l.granted[key] = true
		l.Role(name, next.place)
		for _, rule := range next.rules {
			l.Grant(name, rule.place, slices.Concat(rule.fields, confinement)...)
		}
		for _, part := range next.parts {
			l.Inherit(name, nameIn(part, namespace), part.place)
			waiting = append(waiting, part)
		}
	}
	return nameIn(bound, namespace)
}
