package bind

import (
	"fmt"
	"strings"
)

// This file tells a baseline which changes to the tables are no repairs.

// pinnedTag stands above a signature or a field whose rows say what is asked, as a limit or a list of critical data
// does. Taking one out makes breaches go without mending them.
const pinnedTag = "@pinned"

// Demands words what later tables must still give a signature or a field: each row if it is pinned, and any row at all
// if it is a field with a table of its own.
func (b *Binding) Demands(name string) (demands []string) {
	for _, sig := range b.model.Sigs {
		if sig.Name == name && hasTag(sig.Doc, pinnedTag) {
			for _, atom := range b.Data.Sigs[name] {
				demands = append(demands, atom+" in "+name)
			}
		}
	}

	field, rows := b.field(name), b.Data.Fields[name]
	if field == nil || len(rows) == 0 {
		return demands
	}
	if b.origins[name].table.field != nil {
		demands = append(demands, "a table with rows for "+name)
	}
	if hasTag(field.Doc, pinnedTag) {
		for _, row := range rows {
			demands = append(demands, strings.Join(row, "->")+" in "+name)
		}
	}
	return demands
}

// Aliases words each alias. Like a filter, one can take breaches out of a report, as where Germany means Switzerland.
func (b *Binding) Aliases() (all []string) {
	for word, meanings := range b.aliases {
		for _, meant := range meanings {
			all = append(all, fmt.Sprintf("the alias %q for %s", word, meant))
		}
	}
	return all
}

// IsAge reports whether a name is that of a field whose numbers are counted from the day of the check.
func (b *Binding) IsAge(name string) bool {
	field := b.field(name)
	return field != nil && isAge(field)
}
