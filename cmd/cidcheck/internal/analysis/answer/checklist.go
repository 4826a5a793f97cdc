package answer

import (
	"slices"
	"strings"

	"cidcheck/alloy"
	"cidcheck/cmd/cidcheck/internal/analysis/story"
	"cidcheck/cmd/cidcheck/internal/analysis/tags"
	"cidcheck/cmd/cidcheck/internal/analysis/target"
	"cidcheck/cmd/cidcheck/internal/report"
)

// The tags with which a model lists the clauses of a regulation.
const (
	checklistTag = "@checklist" // TITLE: a note on the whole list
	clauseTag    = "@clause"    // NAME: what it demands
	beyondTag    = "@beyond"    // what no check shows of the clause above
	restsOnTag   = "@rests-on"  // CHECK, ...: unless these hold, the tables are too incomplete for it to be met
)

// checklists reads the lists of clauses in the models, and gives each clause the checks that cite it.
func checklists(set *target.Set) []report.Checklist {
	var lists []report.Checklist
	for _, file := range set.Files {
		if len(file.Commands) > 0 {
			lists = append(lists, readChecklists(file)...)
		}
	}
	if lists == nil {
		return nil
	}

	for _, command := range set.Commands() {
		_, cited := story.Describe(command.Command)
		for i := range lists {
			list := &lists[i]
			name, isCited := strings.CutPrefix(cited, list.Title+" ")
			if isCited && command.Kind == alloy.Check && list.File == command.File.Name {
				addCheck(list, name, command.Key)
			}
		}
	}
	return lists
}

func readChecklists(file *target.File) (lists []report.Checklist) {
	var basis []report.Setting
	if tables := file.Tables(); tables != nil {
		basis = tables.Basis()
	}

	for _, tag := range tags.Of(file.Model, checklistTag, clauseTag, beyondTag, restsOnTag) {
		name, text, _ := strings.Cut(tag.Text, ": ")
		if tag.Name == checklistTag {
			lists = append(lists, report.Checklist{File: file.Name, Title: name, Note: text, Basis: basis})
			continue
		}
		if lists == nil {
			continue
		}

		list := &lists[len(lists)-1]
		if tag.Name == clauseTag {
			list.Clauses = append(list.Clauses, report.Clause{Name: name, Demand: text})
		} else if len(list.Clauses) > 0 {
			describeClause(&list.Clauses[len(list.Clauses)-1], tag)
		}
	}
	return lists
}

func describeClause(clause *report.Clause, tag tags.Tag) {
	if tag.Name == beyondTag {
		clause.Beyond = tag.Text
		return
	}
	for name := range strings.FieldsSeq(strings.ReplaceAll(tag.Text, ",", " ")) {
		clause.RestsOn = append(clause.RestsOn, string(alloy.Check)+" "+name)
	}
}

// addCheck gives a check to the clause that it cites. One that is not listed gets a row too, or a misspelt citation
// would hide a breach.
func addCheck(list *report.Checklist, clause, key string) {
	at := slices.IndexFunc(list.Clauses, func(c report.Clause) bool { return c.Name == clause })
	if at < 0 {
		at = len(list.Clauses)
		list.Clauses = append(list.Clauses, report.Clause{Name: clause})
	}
	list.Clauses[at].Checks = append(list.Clauses[at].Checks, key)
}

// JudgeClauses brings the checklists into line with the results.
func (r *Report) JudgeClauses() {
	if r.Checklists == nil {
		return
	}
	items := r.Document().Items
	for i := range r.Checklists {
		r.Checklists[i].Judge(items)
	}
}
