package kubernetes

import (
	"cmp"
	"slices"
	"strings"

	"cidcheck/internal/source"
	"cidcheck/internal/yamlfile"
	"cidcheck/models/governance/internal/imports/internal/intake"
)

const rbacGroup = "rbac.authorization.k8s.io"

// objectType is what an object says that it is.
type objectType struct{ version, kind string }

// typeOf reads an object's type. The items of a list such as RoleList may leave theirs out.
func typeOf(object *yamlfile.Node, otherwise objectType) objectType {
	scalar := func(key string) string {
		if value := object.Lookup(key); value.Kind() == yamlfile.Scalar {
			return value.Text()
		}
		return ""
	}
	return objectType{cmp.Or(scalar("apiVersion"), otherwise.version), cmp.Or(scalar("kind"), otherwise.kind)}
}

// group is the API group; "" is the core.
func (t objectType) group() string {
	group, _, hasGroup := strings.Cut(t.version, "/")
	if !hasGroup {
		return ""
	}
	return group
}

// binding is a RoleBinding or, if it has no namespace, a ClusterRoleBinding.
type binding struct {
	namespace string
	role      roleKey
	rolePlace source.Place
	subjects  []subject
}

// subject is a user, a group or a service account, under its name in the export.
type subject struct {
	name  string
	place source.Place
}

func (r *reader) readObject(object *yamlfile.Node, t objectType) {
	isRole := t.kind == "Role" || t.kind == "ClusterRole"
	isBinding := t.kind == "RoleBinding" || t.kind == "ClusterRoleBinding"
	switch {
	case object.Kind() == yamlfile.Sequence:
		r.readItems(object, objectType{})
	case strings.HasSuffix(t.kind, "List"), t.kind == "" && object.Lookup("items").Kind() == yamlfile.Sequence:
		r.doubtPage(object)
		r.readItems(object.Lookup("items"), objectType{t.version, strings.TrimSuffix(t.kind, "List")})
	case isRole && t.group() == rbacGroup:
		r.objects++
		r.readRole(object, t.kind == "Role")
	case isBinding && t.group() == rbacGroup:
		r.objects++
		r.readBinding(object, t.kind == "RoleBinding")
	case t.kind == "ServiceAccount" && t.group() == "":
		r.objects++
		r.readServiceAccount(object)
	case (isRole || isBinding) && (t.group() == "" || t.group() == "authorization.openshift.io"),
		t.group() == rbacGroup,
		t.kind == "Group" && t.group() == "user.openshift.io",
		object.Lookup("roleRef") != nil && object.Lookup("subjects") != nil:
		r.Warn(object.Place(), intake.UnreadAccess, "an object of the kind %q in %q is not read", t.kind, t.version).
			WithHint("only the roles and bindings of " + rbacGroup + " are")
	case t.kind == "Kustomization" || t.kind == "Template" && object.Lookup("objects") != nil:
		r.Warn(object.Place(), intake.UnreadAccess, "what this %s adds or changes is not read", t.kind).
			WithHint(renderHint)
	}
}

// doubtPage warns of a list after which the server had more to give.
func (r *reader) doubtPage(list *yamlfile.Node) {
	if token := list.Lookup("metadata").Lookup("continue"); token.Text() != "" {
		r.Warn(token.Place(), intake.PartialExport, "this list is one page of a longer one").
			WithHint("export it with kubectl get, which fetches all the pages")
	}
}

func (r *reader) readItems(items *yamlfile.Node, otherwise objectType) {
	for _, item := range items.List() {
		if r.Stopped() {
			return
		}
		r.readObject(item, typeOf(item, otherwise))
	}
}

// mapping gives a node that must be a mapping or empty, and doubts its unknown keys. One of them may be a misspelling
// of a key that would grant something.
func (r *reader) mapping(node *yamlfile.Node, known ...string) *yamlfile.Node {
	for _, entry := range node.Entries() {
		if key := entry.Key.Text(); !slices.Contains(known, key) {
			r.Warn(entry.Key.Place(), intake.UnreadAccess, "the key %.60q is not read", key).
				WithHint(cmp.Or(source.DidYouMean(key, known), "expected one of: "+strings.Join(known, ", ")))
		}
	}
	return node
}

// required reads a key that must have a value.
func required(node *yamlfile.Node, key string) string {
	value := node.Lookup(key).Text()
	if value == "" {
		node.Errorf("the key %q is missing", key).Code = source.Missing
	}
	return value
}

// part gives a key of an object that must be there.
func part(object *yamlfile.Node, key string) *yamlfile.Node {
	if object.Lookup(key) == nil {
		object.Errorf("the key %q is missing", key).Code = source.Missing
	}
	return object.Lookup(key)
}

// namespaceOr gives the namespace that a node names, or else the one that is inherited, or else the import's.
func (r *reader) namespaceOr(node *yamlfile.Node, inherited string, what string, at source.Place) string {
	if own := node.Lookup("namespace").Text(); own != "" {
		if strings.ContainsAny(own, "${(<") {
			r.Warn(at, intake.UnreadAccess, "the namespace %.60q is a placeholder, and is read as a name", own).
				WithHint(renderHint)
		}
		r.namespaces[own]++
		return own
	}
	if inherited != "" {
		return inherited
	}

	r.lacking++
	if r.Namespace == "" && r.lacking == 1 {
		r.Refuse(at, noNamespace, "this %s has no namespace", what).
			WithHint("add namespace: NAME to the import, to say where such objects are applied")
	}
	return cmp.Or(r.Namespace, "?")
}

func (r *reader) readServiceAccount(object *yamlfile.Node) {
	metadata := part(object, "metadata")
	namespace := r.namespaceOr(metadata, "", "ServiceAccount", object.Place())
	r.accounts = append(r.accounts, subject{serviceAccount(namespace, required(metadata, "name")), object.Place()})
}

func (r *reader) readBinding(object *yamlfile.Node, namespaced bool) {
	metadata := r.mapping(object, "apiVersion", "kind", "metadata", "roleRef", "subjects").Lookup("metadata")
	reference := part(object, "roleRef")
	b := binding{role: roleKey{name: required(reference, "name")}, rolePlace: reference.Place()}

	home := metadata.Lookup("namespace").Text() // of the service accounts that name none
	kinds := []string{"ClusterRole"}
	if namespaced {
		b.namespace = r.namespaceOr(metadata, "", "RoleBinding", object.Place())
		home = b.namespace
		kinds = append(kinds, "Role")
	}
	if required(reference, "kind") != "" && reference.Lookup("kind").OneOf(kinds...) == "Role" {
		b.role.namespace = b.namespace
	}

	for _, node := range object.Lookup("subjects").List() {
		if r.Spend(1, node.Place()) {
			b.subjects = append(b.subjects, r.subjectOf(node, home))
		}
	}
	r.bindings = append(r.bindings, b)
}

func (r *reader) subjectOf(node *yamlfile.Node, home string) subject {
	r.mapping(node, "kind", "name", "namespace", "apiGroup", "apiVersion")
	name, at := required(node, "name"), node.Place()
	if required(node, "kind") == "" {
		return subject{}
	}

	switch node.Lookup("kind").OneOf("User", "Group", "ServiceAccount") {
	case "Group":
		return subject{groupPrefix + name, at}
	case "ServiceAccount":
		return subject{serviceAccount(r.namespaceOr(node, home, "service account", at), name), at}
	}
	if rest, ok := strings.CutPrefix(name, "system:serviceaccount:"); ok && strings.Count(rest, ":") == 1 {
		namespace, account, _ := strings.Cut(rest, ":")
		return subject{serviceAccount(namespace, account), at}
	}
	return subject{userPrefix + name, at}
}
