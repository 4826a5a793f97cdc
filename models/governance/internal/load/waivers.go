package load

import (
	"maps"
	"slices"
	"strings"

	"cidcheck/internal/source"
	"cidcheck/internal/table"
	"cidcheck/internal/yamlfile"
	"cidcheck/models/governance/internal/org"
)

func waiverKeys() []string { return []string{"rule", "user", "owner", "expires", "reason"} }

// waiver is a waiver as it is written.
type waiver struct {
	rule, user, owner, expires, reason cellName
	order                              table.DateOrder
	at                                 mention
}

func newWaiver(at mention, value func(key string) cellName) waiver {
	return waiver{
		rule: value("rule"), user: value("user"), owner: value("owner"), expires: value("expires"),
		reason: value("reason"), at: at,
	}
}

func (d *draft) readWaiver(node *yamlfile.Node) {
	fields := node.Fields(waiverKeys()...)
	d.waivers = append(d.waivers, newWaiver(at(node), func(key string) cellName {
		value := fields.Require(key)
		if key == "reason" {
			return cellName{strings.TrimSpace(value.Text()), at(value)}
		}
		return cellName{text(value), at(value)}
	}))
}

func (d *draft) readWaiverTable(e *tableEntry) {
	column := func(key string) int { return slices.Index(waiverKeys(), key) }
	e.wanted[column("reason")].Lines = true
	r := d.readTable(e)
	if r == nil {
		return
	}
	order := r.filter.order
	if order == 0 {
		order = r.DateOrder(column("expires"))
	}

	seen := map[string]bool{}
	d.eachRow(r, func(row table.Row, counts bool) {
		key := strings.Join(row.Cells, "\x00")
		if !counts || seen[key] {
			return
		}
		seen[key] = true
		w := newWaiver(r.cell(row, 0), func(key string) cellName {
			cell := cellName{row.Cells[column(key)], r.cell(row, column(key))}
			if cell.text == "" {
				d.refuse(cell.at, source.Missing, "", "this waiver has no %s", key)
			}
			return cell
		})
		w.order = order
		d.waivers = append(d.waivers, w)
	})
}

// buildWaivers lets a waiver name a user who has left: it is then unused, which the audit reports, and hides nothing.
func (d *draft) buildWaivers() {
	rules := map[string]int{org.ExclusiveRule: org.ExclusiveIndex}
	for i, rule := range d.policy.Rules {
		rules[rule.Name] = i
	}
	for i, w := range d.policy.Workflows {
		rules[w.Name] = d.policy.WorkflowIndex(i)
	}

	for _, written := range d.waivers {
		w := org.Waiver{
			User: -1, UserName: d.person(written.user.text), Owner: written.owner.text, Reason: written.reason.text,
			Place: d.place(written.at),
		}
		var isRule bool
		w.Rule, isRule = rules[written.rule.text]
		if !isRule && !d.messages.Full() {
			hint := source.DidYouMean(written.rule.text, slices.Sorted(maps.Keys(rules)))
			d.refuse(written.rule.at, source.UnknownName, hint, "unknown rule %q", written.rule.text)
		}

		var err error
		w.Expires, err = written.order.Parse(written.expires.text)
		if err != nil {
			d.refuse(written.expires.at, source.BadValue, dateHint(written.expires), "%v", err)
		}

		if user := d.users[w.UserName]; user != nil {
			w.User = user.index
		} else if !isRule || d.policy.WorkflowAt(w.Rule) == nil { // a log may have others than today's users
			d.warnOfUnknownUser(written.user.at, w.UserName)
		}
		if isRule && d.mayHideTraces(w) {
			d.warn(written.at, waivedGroup, "audit once with the waived roles withdrawn, to see what changes can do",
				"while this waiver excuses a group, permitted changes are not examined for %s", written.rule.text)
		}
		d.policy.Waivers = append(d.policy.Waivers, w)
	}
}

// mayHideTraces reports whether a waiver can let a rule pass without a search for traces. For more than two people,
// none is sought while any group breaks the rule.
func (d *draft) mayHideTraces(w org.Waiver) bool {
	p := d.policy
	isOfRule := w.Rule != org.ExclusiveIndex && p.WorkflowAt(w.Rule) == nil
	return isOfRule && p.Rules[w.Rule].People > 2 && len(p.Moves) > 0 && w.User >= 0 && !w.ExpiredOn(d.day)
}

func (d *draft) warnOfUnknownUser(at mention, user string) {
	hint := ""
	if d.messages.Shows(waiverForNobody) {
		hint = source.DidYouMean(user, slices.Collect(maps.Keys(d.users)))
	}
	d.warn(at, waiverForNobody, hint, "this waiver is for %q, who is not a user", user)
}
