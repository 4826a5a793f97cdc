package alloy

import (
	"maps"
	"slices"
	"strings"

	"cidcheck/alloy/internal/fingerprint"
	"cidcheck/internal/record"
)

// Fingerprint identifies what a command asks, with all the predicates, functions and definitions that it uses, and
// without its scope and the facts. Comments, layout, the order of operands that commute, and the names of variables,
// predicates and functions do not count. Commands with equal fingerprints ask the same; the converse may not hold.
type Fingerprint struct {
	// Claims has a digest for each conjunct of what the command wants to be true: an assertion, a run's body or,
	// under "expect 0", that body's negation. A command that has all the claims of another asks at least as much.
	Claims []string
	// Shape digests all the claims, with the signatures and fields under their [Model.Labels] in place of their names.
	Shape string
	// Reads names the signatures and fields that the claims mention.
	Reads []string
	// Objective digests that of the query, if it has one.
	Objective string
}

// Fingerprint gives that of the query's command, which must not be nil.
func (q *Query) Fingerprint() Fingerprint {
	c, labels := q.Command, q.model.Labels()
	forbidden := c.Kind == Run && !c.ExpectsInstance()
	named := fingerprint.Of(c.checked, forbidden, func(name string) string { return name })
	labelled := fingerprint.Of(c.checked, forbidden, func(name string) string { return labels[name] })
	result := Fingerprint{
		Claims: named.Claims, Shape: record.Digest(strings.Join(labelled.Claims, " ")), Reads: named.Reads,
	}
	if objective := q.request.Objective; objective != nil {
		result.Objective = fingerprint.OfExpr(objective.Expr, slices.Collect(maps.Keys(objective.Vars)))
	}
	return result
}

// FactsFingerprint digests the model's facts and declarations, as a [Fingerprint] does a command. It also names the
// signatures and fields that the facts mention. The caller must not change that list.
func (m *Model) FactsFingerprint() (digest string, reads []string) { return m.factsPrint() }

// Labels gives, by name, a label for each signature and field of the user's files. The labels differ from each other,
// and stay the same under any renaming. The caller must not change the map.
func (m *Model) Labels() map[string]string { return m.labels() }
