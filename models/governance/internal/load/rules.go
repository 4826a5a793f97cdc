package load

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"cidcheck/internal/source"
	"cidcheck/internal/table"
	"cidcheck/internal/yamlfile"
	"cidcheck/models/governance/internal/org"
)

// rule is a separation rule whose duties are still as they are written.
type rule struct {
	org.Rule
	duties []*duty
	at     mention
	sameAt mention
}

// ruleColumns are the keys that a rule may have beside its name and duties, in the policy or as columns of a table.
func ruleColumns() []string { return []string{"level", "description", "same", "people"} }

const tooFewPeople = "people must be 2 or more: nothing could break this rule"

// readRule reads one entry under separate.
func (d *draft) readRule(node *yamlfile.Node) {
	fields := node.Fields(append([]string{"name", "duties"}, ruleColumns()...)...)
	r := &rule{at: at(node), sameAt: at(fields.Get("same")), Rule: org.Rule{
		Name:        text(fields.Require("name")),
		People:      fields.Get("people").Int(2),
		Level:       text(fields.Get("level")),
		Description: strings.TrimSpace(fields.Get("description").Text()),
		Same:        text(fields.Get("same")),
	}}
	if r.People < 2 {
		_ = fields.Get("people").Errorf(tooFewPeople)
	}

	for _, duty := range fields.Require("duties").List() {
		r.duties = append(r.duties, d.ask(readDuty(duty)))
	}
	if len(r.duties) == 0 {
		_ = fields.Get("duties").Errorf("a rule needs at least one duty")
	}
	d.rules = append(d.rules, r)
}

// readRuleTable reads a table with a row for each rule.
func (d *draft) readRuleTable(e *tableEntry) {
	columns := map[string]int{}
	for _, key := range ruleColumns() {
		c := usualColumn(key)
		c.Optional = true
		if header := e.options.Get(key); header != nil {
			c = table.Column{Names: []string{text(header)}}
		}
		c.Lines = key == "description"
		columns[key] = e.want(c)
	}
	duties := side{key: "duty", split: e.sides[0].split}
	for _, header := range d.dutyHeaders(e) {
		column := e.want(table.Column{Names: []string{header}, Lines: duties.split == "\n"})
		duties.columns = append(duties.columns, column)
	}
	if len(duties.columns) == 0 {
		return
	}
	r := d.readTable(e)
	if r == nil {
		return
	}

	seen := map[string]bool{}
	d.eachRow(r, func(row table.Row, counts bool) {
		if key := strings.Join(row.Cells, "\x00"); counts && !seen[key] {
			seen[key] = true
			d.readRuleRow(r, row, columns, duties)
		}
	})
	if len(seen) == 0 && !d.failed() {
		d.refuse(at(e.file), emptyTable, "export it again, or check its filters", "%s has no rule that counts", r.File)
	}
}

// dutyHeaders gives the headers that the policy lists under duties, or else those such as "Duty 1" and "Function2".
func (d *draft) dutyHeaders(e *tableEntry) []string {
	if given := textList(e.options.Get("duties")); given != nil {
		return given
	}
	t, err := table.Read(e.file.Path(), e.wanted...)
	if err != nil {
		d.refuseFile(e.file, err)
		return nil
	}

	headers := slices.DeleteFunc(t.Others.Cells, func(header string) bool {
		key := table.Key(header)
		stem := strings.TrimRightFunc(key, unicode.IsDigit)
		return stem == key || stem != "duty" && stem != "function"
	})
	if len(headers) < 2 {
		d.messages.Add(t.Errorf(t.Others.Line, 0, "a table of rules needs two or more columns of duties").
			WithCode(source.Missing).
			WithHint("head them Duty 1, Duty 2 and so on, or give the table duties: [HEADER, HEADER]"))
		return nil
	}
	return headers
}

func (d *draft) readRuleRow(r *reading, row table.Row, columns map[string]int, duties side) {
	cell := func(key string) string { return row.Cells[columns[key]] }
	written := &rule{at: r.cell(row, 0), sameAt: r.cell(row, columns["same"]), Rule: org.Rule{
		Name: row.Cells[0], Level: cell("level"), Description: cell("description"), Same: cell("same"),
	}}
	written.People, _ = strconv.Atoi(cmp.Or(cell("people"), "2")) // what is no number gives 0, which is refused

	for _, column := range duties.columns {
		alternatives := &duty{at: r.cell(row, column)}
		for _, text := range splitCell(row.Cells[column], duties.split) {
			alternatives.any = append(alternatives.any, dutyNamed(text, alternatives.at))
		}
		if alternatives.any != nil {
			written.duties = append(written.duties, d.ask(alternatives))
		}
	}

	switch {
	case written.Name == "":
		d.refuse(written.at, source.Missing, "", "this row has no name")
	case written.duties == nil:
		d.refuse(written.at, source.Missing, "", "a rule needs at least one duty")
	case written.People < 2:
		d.refuse(r.cell(row, columns["people"]), source.BadValue, "", tooFewPeople)
	}
	d.rules = append(d.rules, written)
}

// buildRules adds the rules to the policy.
func (d *draft) buildRules() {
	named := map[string]*rule{}
	for _, r := range d.rules {
		if earlier := named[r.Name]; earlier != nil {
			at := d.place(earlier.at)
			d.refuse(r.at, source.Duplicate, "", "the rule at %s:%d is named %q too", at.File, at.Line, r.Name)
		}
		named[r.Name] = r

		r.Place = d.place(r.at)
		for _, written := range r.duties {
			d.addDuty(r, written)
		}
		slices.Sort(r.Unused)
		r.Unused = slices.Compact(r.Unused)
		if r.Same != "" && !r.Inapplicable {
			d.resolver().checkField(r.Same, r.sameAt)
		}
		if r.Same != "" && !d.failed() {
			if err := d.policy.FindValues(&r.Rule); err != nil {
				d.refuse(r.sameAt, source.OverLimit, "", "%v", err)
			}
		}
		d.policy.Rules = append(d.policy.Rules, r.Rule)
	}
}

// addDuty resolves a duty of a rule. One that nothing grants must not make the rule pass in silence.
func (d *draft) addDuty(r *rule, written *duty) {
	result := d.resolveDuty(written)
	r.Duties = append(r.Duties, result.Duty)
	r.Unused = append(r.Unused, result.unused...)

	switch {
	case result.standing == granted || r.Inapplicable:
	case r.at.inTable():
		r.Inapplicable = true
		hint := ""
		if d.messages.Shows(inapplicableRule) {
			hint = d.suggestFor(result.lacking)
		}
		d.warn(written.at, inapplicableRule, hint, "the rule %s does not apply: nothing grants %s", r.Name, result)
	case result.standing == known:
		d.warn(written.at, unpermittedDuty, "", "no role permits %s, so nothing can break this rule", result)
	default:
		d.refuseUngranted(written, result)
	}
}

// refuseUngranted reports a duty of the policy's own that nothing has.
func (d *draft) refuseUngranted(written *duty, result resolved) {
	if d.messages.Full() {
		return
	}
	lacking := result.lacking
	fault := "it has no entries"
	switch {
	case lacking.role != "":
		fault = fmt.Sprintf("unknown role %q", lacking.role)
	case lacking.name != "":
		fault = fmt.Sprintf("unknown item %q: no role permits it, and no process contains it", lacking.name)
	case lacking.wanted != nil:
		fault = fmt.Sprintf("no grant covers %s", lacking.wanted)
	}

	if lacking != written {
		fault = fmt.Sprintf("nothing grants %s: %s", result, fault)
	}
	d.refuse(written.at, source.UnknownName, d.suggestFor(lacking), "%s", fault)
}

// suggestFor says what an entry that nothing grants may have been meant to be.
func (d *draft) suggestFor(entry *duty) string {
	var candidates []string
	add := func(ns names) {
		for text, n := range ns {
			if text == n.text && n.uses != cited {
				candidates = append(candidates, text)
			}
		}
	}

	switch {
	case entry.role != "":
		add(d.roles)
		slices.Sort(candidates)
		return strings.TrimPrefix(source.DidYouMean(entry.role, candidates)+"\n"+declareRole, "\n")
	case d.roles[entry.name] != nil:
		return "did you mean role:" + entry.name + "?"
	case entry.name == "":
		return ""
	}
	add(d.items)
	add(d.duties.qualified)
	for name := range d.duties.functions {
		candidates = append(candidates, name)
	}
	slices.Sort(candidates)
	return source.DidYouMean(entry.name, candidates)
}
