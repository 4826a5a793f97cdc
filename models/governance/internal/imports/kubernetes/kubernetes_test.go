package kubernetes

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cidcheck/internal/source"
	"cidcheck/models/governance/internal/export"
	"cidcheck/models/governance/internal/imports/internal/exporttest"
	"cidcheck/models/governance/internal/imports/internal/intake"
)

func readText(text string, options Options) (*export.Export, error) {
	r := newReader(options)
	r.readFile(&source.File{Name: "rbac.yaml", Text: text})
	return r.finish("rbac.yaml")
}

func object(kind, rest string) string {
	return fmt.Sprintf("---\n{apiVersion: %s/v1, kind: %s, %s}\n", rbacGroup, kind, rest)
}

func bindingOf(role, subjects string) string {
	return object("ClusterRoleBinding", "roleRef: {kind: ClusterRole, name: "+role+"}, subjects: ["+subjects+"]")
}

// clusterRole may get the resource of its own name.
func clusterRole(name, labels, selector string) string {
	const rest = `metadata: {name: %[1]s, labels: {%[2]s}}, aggregationRule: {clusterRoleSelectors: [%[3]s]},
		rules: [{verbs: [get], apiGroups: [null], resources: [%[1]s]}]`
	return object("ClusterRole", fmt.Sprintf(rest, name, labels, selector))
}

func TestSample(t *testing.T) {
	e, err := Format.Read(export.Request{Path: "testdata"})
	require.NoError(t, err)
	assert.Empty(t, e.Warnings)

	const (
		rescue, deploy, batch = "ServiceAccount:ops/rescue", "ServiceAccount:pay/deploy", "ServiceAccount:pay/batch"
		workloads             = "Group:system:serviceaccounts:pay"
	)
	for wanted, who := range map[string][]string{
		"verb create resource pods namespace pay":   {rescue, deploy, "User:föhre"},
		"verb create resource pods namespace other": {rescue},
		"verb create resource pods/exec":            {rescue},
		"group apps resource deployments/scale":     {rescue, deploy, "User:föhre"},
		"group apps resource deployments":           {rescue},
		"verb delete resource nodes":                {rescue},
		"verb get resource secrets name ledger":     {workloads, rescue, batch, deploy},
		"verb get resource secrets name other":      {rescue},
	} {
		assert.Equal(t, who, exporttest.Who(e, strings.Fields(wanted)...), wanted)
	}
	assert.Equal(t, []string{"ClusterRole:operator@pay", "ClusterRole:pods@pay"}, exporttest.Held(e)["User:föhre"])
}

func TestImplicitGroups(t *testing.T) {
	text := clusterRole("in", "", "") + clusterRole("out", "", "") + clusterRole("bots", "", "") +
		bindingOf("in", `{kind: Group, name: "system:authenticated"}, {kind: Group, name: "system:masters"}`) +
		bindingOf("out", `{kind: Group, name: "system:unauthenticated"}`) +
		bindingOf("bots", `{kind: Group, name: "system:serviceaccounts"}`) +
		bindingOf("gone", `{kind: User, name: "system:anonymous"}, {kind: User, name: u}`) +
		bindingOf("in", `{kind: ServiceAccount, name: s}`)
	e, err := readText(text, Options{Namespace: "n", Ignore: []string{"gone"}})
	exporttest.Says(t, e, err, false, ignoredRole, "ClusterRole:gone")

	who := func(resource string) []string { return exporttest.Who(e, "group", "", "resource", resource) }
	assert.Equal(t, []string{authenticated, masters, serviceAccounts, "ServiceAccount:n/s", "User:u"}, who("in"))
	assert.Equal(t, []string{masters, unauthenticated, anonymous}, who("out"))
	assert.Equal(t, []string{masters, serviceAccounts, "ServiceAccount:n/s"}, who("bots"))
}

func TestARoleThatIsNamedLikeABoundOne(t *testing.T) {
	inNamespace := object("RoleBinding", "metadata: {namespace: n}, roleRef: {kind: ClusterRole, name: a}")
	text := clusterRole("a", "", "") + clusterRole("a@n", "", "") + inNamespace
	e, err := readText(text+bindingOf("a@n", "{kind: User, name: u}"), Options{})
	require.NoError(t, err)
	assert.Equal(t, []string{"User:u"}, exporttest.Who(e, "resource", "a@n"))
}

func TestSelectors(t *testing.T) {
	for selector, want := range map[string]string{
		"{}":                    "a b c top",
		"{matchLabels: {k: 1}}": "a top",
		"{matchLabels: {k: 2}}": "a b top", // b aggregates a
		"{matchExpressions: [{key: k, operator: In, values: [1, 3]}]}": "a top",
		"{matchExpressions: [{key: k, operator: NotIn, values: [2]}]}": "a c top",
		"{matchExpressions: [{key: k, operator: Exists}]}":             "a b top",
	} {
		e, err := readText(clusterRole("top", "", selector)+clusterRole("a", "k: 1", "")+clusterRole("c", "", "")+
			clusterRole("b", "k: 2", "{matchLabels: {k: 1}}")+bindingOf("top", "{kind: User, name: u}"), Options{})
		require.NoError(t, err)
		held := strings.Join(exporttest.Held(e)["User:u"], " ")
		assert.Equal(t, want, strings.ReplaceAll(held, "ClusterRole:", ""), selector)
	}
}

func TestMessages(t *testing.T) {
	const refused, warned = true, false
	const other = "---\nkind: Secret\n"
	for _, c := range []struct {
		added   string
		refuses bool
		code    source.Code
		text    string
	}{
		{bindingOf("vault", ""), refused, intake.Incomplete, `ignore: ["vault"]`},
		{object("Role", "metadata: {name: r}"), refused, noNamespace, "this Role has no namespace"},
		{bindingOf("a", "{kind: ServiceAccount, name: s}"), refused, noNamespace, "service account"},
		{bindingOf("a", "{kind: user, name: u}"), refused, source.BadValue, "did you mean User"},
		{object("ClusterRoleBinding", "roleRef: {kind: Role, name: a}"), refused, source.BadValue, `"Role"`},
		{object("ClusterRole", "metadata: {annotations: s3cret}"), refused, source.Missing, `"name" is missing`},
		{other + "password: *s3cret", refused, source.Syntax, "alias"},
		{other + "password: s3cret: {{ .Values }}", refused, source.Syntax, "helm template"},
		{other + "data: s3cret\nkind: ClusterRoleBinding", refused, source.Duplicate, `"kind"`},

		{object("Role", "metadata: {name: r, namespace: null}"), refused, noNamespace, "this Role has no namespace"},
		{"---\n{items: [" + bindingOf("lost", "")[4:] + "]}", refused, intake.Incomplete, "ClusterRole:lost"},

		{object("RoleList", "metadata: {continue: s3cret}"), warned, intake.PartialExport, "one page"},
		{object("Role", `metadata: {name: r, namespace: "${NS}"}`), warned, intake.UnreadAccess, "placeholder"},
		{
			"---\n{apiVersion: rbac.k8s.io/v1, kind: RoleBinding, roleRef: {}, subjects: []}",
			warned, intake.UnreadAccess, `"RoleBinding" in "rbac.k8s.io/v1"`,
		},
		{clusterRole("a", "", ""), warned, repeatedRole, "also defined"},
		{object("ClusterRole", "metadata: {name: r}, rule: s3cret"), warned, intake.UnreadAccess, "did you mean rules"},
		{object("ClusterRole", "metadata: {name: r}, rules: [{verbs: [get]}]"), warned, intake.UnreadAccess, "lacks"},
		{object("role", ""), warned, intake.UnreadAccess, `the kind "role"`},
		{"---\n{apiVersion: v1, kind: RoleBinding}", warned, intake.UnreadAccess, `"RoleBinding" in "v1"`},
		{other + "a: 1\na: !!binary s3cret\n---\nkind: Kustomization", warned, intake.UnreadAccess, "kustomize"},
	} {
		t.Run(c.text, func(t *testing.T) {
			e, err := readText(clusterRole("a", "", "")+bindingOf("a", "{kind: User, name: u}")+c.added, Options{})
			exporttest.Says(t, e, err, c.refuses, c.code, c.text)
		})
	}

	e, err := readText(clusterRole("a", "", ""), Options{})
	exporttest.Says(t, e, err, refused, intake.Incomplete, "there is no RoleBinding")
}

func TestGuessOptions(t *testing.T) {
	dir := exporttest.Files{
		"a.yaml":     object("Role", "metadata: {name: r}") + object("RoleBinding", "roleRef: {kind: Role, name: r}"),
		"more/b.yml": bindingOf("view", "{kind: ServiceAccount, name: s, namespace: pay}"),
	}.Write(t)
	guess, err := GuessOptions([]string{dir})
	require.NoError(t, err)
	assert.Equal(t, Options{Namespace: "pay", Ignore: []string{"view"}}, guess)
}

func FuzzRead(f *testing.F) {
	f.Add(exporttest.Text(f, "testdata/rbac.yaml"))
	f.Add(clusterRole("a", "k: 1", "{}") + clusterRole("b", "", "{}") + bindingOf("a", "{kind: User, name: u}"))
	f.Fuzz(func(t *testing.T, text string) {
		e, err := readText(text, Options{Namespace: "n"})
		exporttest.CheckOutcome(t, e, err)
	})
}
