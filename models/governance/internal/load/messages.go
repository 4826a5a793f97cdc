package load

import "cidcheck/internal/source"

// The codes of the messages about a policy, beside those that all readers share.
var (
	notPolicy       = source.NewCode("not-a-policy", "a table, a model or a folder is given in place of a policy")
	hierarchyCycle  = source.NewCode("hierarchy-cycle", "a role inherits itself, or a process contains itself")
	lookalikeName   = source.NewCode("lookalike-name", "two names differ only in case, spacing or a final full stop")
	likelyTypo      = source.NewCode("likely-typo", "a name that has no effect is one letter away from one that has")
	listInCell      = source.NewCode("list-in-cell", "a cell holds several names, and the table is read without split")
	emptyTable      = source.NewCode("empty-table", "no row of a policy's table links two names")
	undescribedRole = source.NewCode("undescribed-role", "a held role permits nothing, and no rule refers to it")
	waiverForNobody = source.NewCode("waiver-for-nobody", "a waiver names someone who is not a user")
	hidingColumn    = source.NewCode("hiding-column", "a column that could hide a finding is not read")
	unreadColumn    = source.NewCode("unread-column", "a column that could say which rows count is not read")
	unknownMark     = source.NewCode("unknown-mark", "a cell of a matrix or of a flag is no mark and no blank")

	unreadNames        = source.NewDoubt("unread-names", "a column that is not read names roles or permissions")
	unmatchedFilter    = source.NewDoubt("unmatched-filter", "a row is left out that nearly has a value under where")
	ambiguousSplit     = source.NewDoubt("ambiguous-split", "a cell with the separator could be one name or a list")
	splitIdentity      = source.NewDoubt("split-identity", "two users have names that look like one person's")
	numberedGroup      = source.NewDoubt("numbered-group", "a member with the number of a role is taken for a user")
	personOrGroup      = source.NewDoubt("person-or-group", "a member of a role could be a person or a group")
	ambiguousShortName = source.NewDoubt("ambiguous-short-name", "several distinguished names start with a name")
	shadowedPermission = source.NewDoubt("shadowed-permission", "a function has the name of a permission that it lacks")
	lookalikeValue     = source.NewDoubt("lookalike-value", "a field's values differ only in case, spacing or zeros")
	wideValue          = source.NewDoubt("wide-value", "a value of a field seems to stand for several")
	misspeltEntry      = source.NewDoubt("misspelt-entry", "an entry that nothing grants is nearly one that is granted")
	inapplicableRule   = source.NewDoubt("inapplicable-rule", "nothing grants a duty of a rule from a table")
	waivedGroup        = source.NewDoubt("waived-group", "no trace is sought while a waived group breaks a rule")
	deniedElsewhere    = source.NewDoubt("denied-elsewhere", "one of a person's accounts is denied what another can do")
	noRules            = source.NewDoubt("no-rules", "the policy has no separation rule, exclusive group or workflow")
	unpermittedDuty    = source.NewDoubt("unpermitted-duty", "no role permits a duty, so nothing can break its rule")
)

// refuse records an error. Finding the line to show takes time, so a message that would be dropped is not built.
func (d *draft) refuse(at mention, code source.Code, hint, format string, args ...any) {
	if !d.messages.Full() {
		d.messages.Add(d.describe(at, format, args...).WithCode(code).WithHint(hint))
	}
}

// warn records a warning. One that will only be counted gets a place, but no line to show.
func (d *draft) warn(at mention, code source.Code, hint, format string, args ...any) {
	if d.accepts(code, at) {
		return
	}
	warning := source.Errorf(d.place(at), format, args...)
	if d.messages.Shows(code) {
		warning = d.describe(at, format, args...)
	}
	d.messages.Add(warning.AsWarning(code).WithHint(hint))
}

// accepts reports whether a comment in the policy accepts a doubt. For a doubt about another file, the comment stands
// where the policy names that file.
func (d *draft) accepts(code source.Code, at mention) bool {
	if at.in != nil {
		at = at.in.entry
	}
	accepted := d.accepted.Has(code, at.line)
	if accepted {
		d.noteAccepted(code, at.line)
	}
	return accepted
}

func (d *draft) failed() bool { return d.messages.Err() != nil }

func (d *draft) describe(at mention, format string, args ...any) *source.Diagnostic {
	switch {
	case at.in == nil:
		return d.file.ErrorfAt(at.line, at.column, format, args...)
	case at.inTable():
		return at.in.table.Errorf(at.line, at.column, format, args...)
	}
	return source.Errorf(d.place(at), format, args...)
}

func (d *draft) place(at mention) source.Place {
	switch {
	case at.in == nil:
		return source.Place{File: d.file.Name, Line: at.line, Column: at.column}
	case at.inTable():
		return source.Place{File: at.in.file, Line: at.line, Column: 1}
	}
	return source.Place{File: at.in.file, Line: at.line, Column: at.column}
}
