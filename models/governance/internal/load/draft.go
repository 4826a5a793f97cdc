// Package load reads organisation policies: YAML with its tables, and ARBAC files.
package load

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"cidcheck/internal/limits"
	"cidcheck/internal/source"
	"cidcheck/models/governance/internal/org"
)

// Policy reads a policy and its tables. errors.As finds a *source.Diagnostic in its errors.
func Policy(path string) (*org.Policy, error) {
	if fault := notAPolicy(path); fault != nil {
		return nil, fault
	}
	file, err := source.Read(path)
	if err != nil {
		return nil, err
	}
	return Parse(file)
}

// notAPolicy recognises by its name what is often given in place of a policy.
func notAPolicy(path string) *source.Diagnostic {
	fault := &source.Diagnostic{Place: source.Place{File: path, Line: 1, Column: 1}}
	switch strings.ToLower(filepath.Ext(path)) {
	case ".csv", ".tsv", ".xlsx", ".xls":
		fault.Message = "this is a table, not a policy"
		fault.Hint = "a policy is a YAML file that names the tables and the rules; 'cidcheck init policy DIR' writes one"
	case ".als":
		fault.Message, fault.Hint = "this is an Alloy model, not a policy", "use 'cidcheck check'"
	default:
		inside := filepath.Join(path, "policy.yaml")
		if _, err := os.Stat(inside); err != nil {
			return nil
		}
		fault.Message, fault.Hint = "this is a folder, not a policy", "did you mean "+inside+"?"
	}
	return fault
}

// Parse is Policy for a file that has been read. Its name says its format, and where its tables are.
func Parse(file *source.File) (*org.Policy, error) {
	d := &draft{file: file, users: names{}, roles: names{}, items: names{}}
	d.policy = &org.Policy{File: file.Name, Inputs: []org.Input{{File: file.Name, SHA256: file.SHA256}}}
	read := d.readYAML
	if strings.EqualFold(filepath.Ext(file.Name), ".arbac") {
		read = d.readARBAC
	}
	if err := read(); err != nil {
		return nil, err
	}
	return d.finish()
}

// maxMessages is the most errors, and the most warnings, that one policy gets.
const maxMessages = 20

// draft is a policy whose names have no indexes yet.
type draft struct {
	file   *source.File
	policy *org.Policy
	faults source.Diagnostics

	users, roles, items                        names
	assigned, inherits, permits, denies, parts []link

	// later builds the rules, once the names are numbered and linked.
	later []func()
}

// link is one row of a relation, and where it was written.
type link struct {
	from, to *name
	at       mention
}

func (d *draft) full() bool { return len(d.faults) >= maxMessages }

func (d *draft) fault(at mention, hint, format string, args ...any) {
	if !d.full() {
		d.faults = append(d.faults, d.describe(at, hint, format, args...))
	}
}

func (d *draft) warn(at mention, hint, format string, args ...any) {
	if len(d.policy.Warnings) < maxMessages {
		warning := d.describe(at, hint, format, args...)
		warning.Warning = true
		d.policy.Warnings = append(d.policy.Warnings, warning)
	}
}

func (d *draft) describe(at mention, hint, format string, args ...any) *source.Diagnostic {
	var message *source.Diagnostic
	if at.table != nil {
		message = at.table.Errorf(at.line, at.column, format, args...)
	} else {
		message = d.file.ErrorfAt(at.line, at.column, format, args...)
	}
	message.Hint = hint
	return message
}

func (d *draft) place(at mention) source.Place {
	if at.table != nil {
		return source.Place{File: at.table.File, Line: at.line, Column: 1}
	}
	return source.Place{File: d.file.Name, Line: at.line, Column: at.column}
}

func (d *draft) err() error {
	if len(d.faults) == 0 {
		return nil
	}
	slices.SortStableFunc(d.faults, func(a, b *source.Diagnostic) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
	})
	return d.faults
}

func (d *draft) finish() (*org.Policy, error) {
	users, roles, items := d.users.number(), d.roles.number(), d.items.number()
	d.checkNames(users, roles, items)
	p := d.policy
	assigned := targets(d.assigned, len(users))
	for i, user := range users {
		p.Users = append(p.Users, org.User{Name: user.text, Assigned: assigned[i]})
	}
	inherits, permits, denies := targets(d.inherits, len(roles)), targets(d.permits, len(roles)), targets(d.denies, len(roles))
	inheritedBy := inverse(inherits, len(roles))
	for i, role := range roles {
		p.Roles = append(p.Roles, org.Role{
			Name: role.text, Inherits: inherits[i], InheritedBy: inheritedBy[i],
			Permits: permits[i], Denies: denies[i], Place: d.place(role.at),
		})
	}
	parts := targets(d.parts, len(items))
	partOf, permittedBy, deniedBy := inverse(parts, len(items)), inverse(permits, len(items)), inverse(denies, len(items))
	for i, item := range items {
		p.Items = append(p.Items, org.Item{
			Name: item.text, Parts: parts[i], PartOf: partOf[i], PermittedBy: permittedBy[i], DeniedBy: deniedBy[i],
		})
	}
	d.checkHierarchy(roles, d.inherits, inherits, "inherits")
	d.checkHierarchy(items, d.parts, parts, "contains")
	if err := d.err(); err != nil {
		return nil, err
	}
	for _, build := range d.later {
		build()
	}
	if err := d.err(); err != nil {
		return nil, err
	}
	return p, nil
}

func targets(links []link, n int) []org.Set {
	sets := make([]org.Set, n)
	for _, l := range links {
		sets[l.from.index] = append(sets[l.from.index], l.to.index)
	}
	for i := range sets {
		sets[i] = org.NewSet(sets[i]...)
	}
	return sets
}

func inverse(sets []org.Set, n int) []org.Set {
	inverted := make([]org.Set, n)
	for from, set := range sets {
		for _, to := range set {
			inverted[to] = append(inverted[to], from)
		}
	}
	return inverted
}

// checkHierarchy reports the first cycle, whole, or a chain past the nesting limit.
func (d *draft) checkHierarchy(all []*name, links []link, below []org.Set, verb string) {
	const onPath = -1
	limit := limits.Nesting.Value()
	height := make([]int, len(all)) // 0 until visited
	var path []int
	var visit func(x int) bool
	visit = func(x int) bool {
		if height[x] == onPath {
			d.reportCycle(append(path[slices.Index(path, x):], x), links, verb)
			return false
		}
		if len(path)+max(height[x], 1) > limit {
			d.fault(all[x].at, "", "%v", limits.Nesting.Exceeded())
			return false
		}
		if height[x] > 0 {
			return true
		}
		height[x], path = onPath, append(path, x)
		tallest := 0
		for _, y := range below[x] {
			if !visit(y) {
				return false
			}
			tallest = max(tallest, height[y])
		}
		height[x], path = tallest+1, path[:len(path)-1]
		return true
	}
	for x := range all {
		if !visit(x) {
			return
		}
	}
}

func (d *draft) reportCycle(cycle []int, links []link, verb string) {
	var chain, places []string
	var last link
	for i := range len(cycle) - 1 {
		last = links[slices.IndexFunc(links, func(l link) bool { return l.from.index == cycle[i] && l.to.index == cycle[i+1] })]
		at := d.place(last.at)
		chain = append(chain, last.from.text)
		places = append(places, fmt.Sprintf("%s %s %s at %s:%d", last.from.text, verb, last.to.text, at.File, at.Line))
	}
	d.fault(last.at, strings.Join(places, "\n"), "a cycle: %s", strings.Join(append(chain, last.to.text), " "+verb+" "))
}
