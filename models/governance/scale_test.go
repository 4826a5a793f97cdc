package governance_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"cidcheck/models/governance"
)

var keep = flag.String("keep", "", "a folder in which BenchmarkScale leaves its organisations")

// The size of a large bank.
const (
	scaleUsers = 100_000
	scaleRoles = 5_000
	scaleRules = 200
)

// files is the files of a generated organisation, by name.
type files map[string]*strings.Builder

func (f files) add(name, format string, args ...any) {
	if f[name] == nil {
		f[name] = &strings.Builder{}
	}
	fmt.Fprintf(f[name], format+"\n", args...)
}

// write returns the path of the policy.
func (f files) write(t testing.TB, dir string) string {
	t.Helper()
	for name, text := range f {
		path := filepath.Join(dir, name)
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o777))
		require.NoError(t, os.WriteFile(path, []byte(text.String()), 0o600))
	}
	return filepath.Join(dir, "policy.yaml")
}

// eachAssignment gives each user from 3 to 12 roles at random, so that hardly two users have the same.
func eachAssignment(r *rand.Rand, assign func(user, role int)) {
	for user := range scaleUsers {
		for range 3 + r.IntN(10) {
			assign(user, r.IntN(scaleRoles))
		}
	}
}

// plainBank has 20 of 10,000 permissions in each role, and a fifth of its roles inherit another. A tenth of the roles
// can be assigned, most under conditions, and half of these revoked; 100 pairs are exclusive.
func plainBank() files {
	r, f := rand.New(rand.NewPCG(1, 14)), files{}
	f.add("user_roles.csv", "user,role\nadmin,Admin")
	eachAssignment(r, func(user, role int) { f.add("user_roles.csv", "user%06d,ROLE_%04d", user, role) })
	f.add("role_permissions.csv", "role,permission")
	f.add("hierarchy.csv", "senior,junior")
	for role := range scaleRoles {
		for i := range 20 {
			permission := r.IntN(2 * scaleRoles)
			if i < 2 {
				permission = 2*role + i // so that each is granted
			}
			f.add("role_permissions.csv", "ROLE_%04d,PERM_%05d", role, permission)
		}
		if role%5 == 4 {
			f.add("hierarchy.csv", "ROLE_%04d,ROLE_%04d", role, r.IntN(role))
		}
	}

	policy := func(format string, args ...any) { f.add("policy.yaml", format, args...) }
	role := func() string { return fmt.Sprintf("ROLE_%04d", r.IntN(scaleRoles)) }
	policy("version: 1\nroles: {Admin: {}}\ntables:\n  user_roles: user_roles.csv")
	policy("  role_permissions: role_permissions.csv\n  role_hierarchy: hierarchy.csv\nseparate:")
	for rule := range scaleRules {
		one, other := r.IntN(scaleRoles), scaleRoles+r.IntN(scaleRoles)
		policy("  - {name: R%03d, duties: [PERM_%05d, PERM_%05d]}", rule, one, other)
	}
	policy("exclusive:")
	for i := range 100 {
		policy("  - [ROLE_%04d, ROLE_%04d]", 10*r.IntN(scaleRoles/10), 10*i+1)
	}
	policy("assign:")
	for i := 0; i < scaleRoles; i += 10 {
		if i%40 == 0 {
			policy("  - {role: ROLE_%04d, by: Admin}", i)
		} else {
			policy("  - {role: ROLE_%04d, by: Admin, requires: %s, unless: %s}", i, role(), role())
		}
	}
	policy("revoke:")
	for i := 0; i < scaleRoles; i += 20 {
		policy("  - {role: ROLE_%04d, by: Admin}", i)
	}
	return f
}

// groupsBank is plainBank with rules for three people, which groups break today.
func groupsBank() files {
	f := plainBank()
	policy := regexp.MustCompile(`duties: \[.*\]`).ReplaceAllString(f["policy.yaml"].String(), "$0, people: 3")
	f["policy.yaml"].Reset()
	f["policy.yaml"].WriteString(policy)
	return f
}

// guardedBank is the harder case for proofs: every role that a rule is about can be assigned and revoked, and an
// exclusive pair keeps the two apart.
func guardedBank() files {
	r, f := rand.New(rand.NewPCG(2, 14)), files{}
	f.add("user_roles.csv", "user,role\nadmin,Admin")
	eachAssignment(r, func(user, role int) { f.add("user_roles.csv", "user%06d,ROLE_%04d", user, role) })
	f.add("role_permissions.csv", "role,permission")
	for role := range scaleRoles {
		f.add("role_permissions.csv", "ROLE_%04d,PERM_%04[1]d", role)
	}

	f.add("policy.yaml", "version: 1\nroles: {Admin: {}}")
	f.add("policy.yaml", "tables: {user_roles: user_roles.csv, role_permissions: role_permissions.csv}")
	for _, section := range [][2]string{
		{"separate", "  - {name: R%03[1]d, duties: [PERM_%04[1]d, PERM_%04[2]d]}"},
		{"exclusive", "  - [ROLE_%04[1]d, ROLE_%04[2]d]"},
		{"assign", "  - {role: ROLE_%04[1]d, by: Admin}\n  - {role: ROLE_%04[2]d, by: Admin}"},
		{"revoke", "  - {role: ROLE_%04[1]d, by: Admin}\n  - {role: ROLE_%04[2]d, by: Admin}"},
	} {
		f.add("policy.yaml", "%s:", section[0])
		for rule := range scaleRules {
			f.add("policy.yaml", section[1], rule, scaleRules+rule)
		}
	}
	return f
}

// BenchmarkScale reads and audits organisations of 100,000 users, 5,000 roles and 200 rules.
func BenchmarkScale(b *testing.B) {
	for _, c := range []struct {
		name     string
		generate func() files
		steps    int
	}{
		{"plain", plainBank, 0}, {"plain", plainBank, 3}, {"groups", groupsBank, 3}, {"guarded", guardedBank, 3},
	} {
		b.Run(fmt.Sprintf("%s-%d", c.name, c.steps), func(b *testing.B) {
			dir := b.TempDir()
			if *keep != "" {
				dir = filepath.Join(*keep, c.name)
			}
			path := c.generate().write(b, dir)

			for b.Loop() {
				policy, err := governance.Load(path)
				require.NoError(b, err)
				options := governance.Options{Steps: c.steps, Record: true} // as for a report in JSON
				result, err := governance.Audit(b.Context(), policy, options)
				require.NoError(b, err)
				require.Len(b, result.Rules, scaleRules)
			}
		})
	}
}
