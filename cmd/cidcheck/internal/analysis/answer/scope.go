package answer

import (
	"slices"

	"cidcheck/alloy"
	"cidcheck/scopes"
)

// recordScope puts the scope in words, and in the numbers by which a baseline tells a smaller one.
// Signatures whose atoms are declared or given as data have no scope to shrink.
func (j *job) recordScope() {
	resolved := j.query.Resolved
	bounds, floors := map[string]int{"Int": resolved.Bitwidth}, map[string]int{}
	declared := oneSigsBelow(j.query.Sigs)
	internal := map[string]bool{}
	for _, sig := range j.query.Sigs {
		internal[sig.Name] = sig.Internal
	}

	for _, bound := range resolved.Sigs {
		constants := declared[bound.Sig]
		if internal[bound.Sig] || bound.Known || constants > 0 && constants >= bound.Size {
			continue
		}
		bounds[bound.Sig] = bound.Size
		if bound.Exact {
			floors[bound.Sig] = bound.Size
		}
	}
	for _, entry := range j.query.Asked.Sigs {
		if _, exact := floors[entry.Sig]; exact && entry.Range != (scopes.Range{}) {
			floors[entry.Sig] = entry.Size
		}
	}

	if slices.ContainsFunc(j.query.Scope.Sigs, func(entry scopes.Entry) bool { return entry.Sig == "String" }) {
		bounds["String"] = len(resolved.Strings)
	}
	if j.query.Scope.Seq != scopes.Unset || usesSequences(j.query) {
		bounds["seq"] = resolved.Seq
	}
	if j.temporal() {
		bounds["steps"] = resolved.Steps.Max
		if resolved.Steps.Min > 1 {
			floors["steps"] = resolved.Steps.Min
		}
	}
	widthUnstated := j.options.Bounds.Scope == "" && j.command.Scope.Bitwidth == scopes.Unset
	if j.dataFixesAll() || j.options.DataDir != "" && widthUnstated {
		delete(bounds, "Int") // it follows the data, and less data is no smaller scope
	}

	j.result.Bounds, j.result.Floors = bounds, floors
	j.result.Scope = j.query.Scope.String()
	if j.dataFixesAll() {
		j.result.Scope = dataScope
	}
}

// oneSigsBelow counts for each signature the one sigs below it, itself included. Parents come before their children.
func oneSigsBelow(sigs []alloy.Sig) map[string]int {
	count := map[string]int{}
	for _, sig := range slices.Backward(sigs) {
		if sig.One {
			count[sig.Name] = 1
		}
		if !sig.Subset && len(sig.Parents) > 0 {
			count[sig.Parents[0]] += count[sig.Name]
		}
	}
	return count
}

func usesSequences(q *alloy.Query) bool {
	for _, field := range q.Fields {
		for _, column := range field.Columns {
			if len(column) == 1 && column[0] == "seq/Int" {
				return true
			}
		}
	}
	return false
}
