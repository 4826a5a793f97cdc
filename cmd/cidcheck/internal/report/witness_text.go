package report

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"cidcheck/cmd/cidcheck/internal/host/terminal"
)

// The most of a witness that text shows. JSON has all of it.
const (
	shownRows   = 40
	shownTuples = 24
)

// WriteText writes the first state as a table for each signature, then what each later state
// changes. It ignores write errors.
func (w *Witness) WriteText(out io.Writer, style terminal.Style, indent string) {
	if len(w.States) == 0 {
		return
	}
	t := witnessText{w, w.ShortNames()}
	lines := t.skolems()
	inner := indent
	if w.Temporal {
		WriteLines(out, style, indent, append(lines, Line{Text: "state 0"}))
		lines, inner = nil, indent+"  "
	}

	sets, tables := t.firstState()
	if len(sets)+len(tables) == 0 {
		sets = []Line{{Text: "every signature is empty"}}
	}
	WriteLines(out, style, inner, append(lines, sets...))
	for _, table := range tables {
		WriteTable(out, style, inner, table)
	}

	if w.Temporal {
		WriteLines(out, style, indent, t.laterStates())
	}
}

type witnessText struct {
	*Witness
	name func(atom string) string
}

// list gives "A->B, A->C", without the first skip columns.
func (t witnessText) list(tuples []Tuple, skip int) string {
	var parts []string
	for _, tuple := range tuples[:min(len(tuples), shownTuples)] {
		var atoms []string
		for _, atom := range tuple[skip:] {
			atoms = append(atoms, t.name(atom))
		}
		parts = append(parts, strings.Join(atoms, "->"))
	}
	if len(tuples) > shownTuples {
		parts = append(parts, fmt.Sprintf("and %d more", len(tuples)-shownTuples))
	}
	if len(parts) == 0 {
		return "-"
	}
	return strings.Join(parts, ", ")
}

func (t witnessText) skolems() []Line {
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(t.Skolems)) {
		value := t.list(t.Skolems[name], 0)
		if len(t.Skolems[name]) != 1 {
			value = "{" + strings.TrimSuffix(value, "-") + "}"
		}
		parts = append(parts, name+" = "+value)
	}
	if len(parts) == 0 {
		return nil
	}
	return []Line{{Text: "with " + strings.Join(parts, ", ")}}
}

// firstState gives a table for each signature with fields, and a line for each other one that
// says more than its declaration does.
func (t witnessText) firstState() (sets []Line, tables []Table) {
	state := t.States[0]
	declared := map[string]int{} // how many atoms of a signature are those of its one-sig children
	for _, sig := range t.Signatures {
		if sig.One && !sig.Var {
			declared[sig.Parent]++
		}
	}

	for _, sig := range t.Signatures {
		atoms := state[sig.Name]
		fields := slices.DeleteFunc(slices.Clone(t.Fields), func(f Field) bool { return f.Owner != sig.Name })
		constant := sig.IsConstant() || declared[sig.Name] == len(atoms)
		switch {
		case len(atoms) == 0:
		case len(fields) > 0:
			tables = append(tables, t.table(sig.Name, fields))
		case !constant || len(t.Fields) == 0 && sig.Parent == "":
			sets = append(sets, Line{Text: sig.Name + ": " + t.list(atoms, 0)})
		}
	}
	return sets, tables
}

// table has a row for each atom of a signature, and a column for each of its fields.
func (t witnessText) table(sig string, fields []Field) Table {
	atoms := t.States[0][sig]
	table := Table{Header: []string{sig}}
	rows := map[string]int{}
	for i, atom := range atoms[:min(len(atoms), shownRows)] {
		rows[atom[0]] = i
		table.Rows = append(table.Rows, []string{t.name(atom[0])})
	}

	for _, field := range fields {
		table.Header = append(table.Header, field.Name)
		cells := make([][]Tuple, len(table.Rows))
		for _, tuple := range t.States[0][field.Key] {
			if row, shown := rows[tuple[0]]; shown {
				cells[row] = append(cells[row], tuple)
			}
		}
		for row, tuples := range cells {
			table.Rows[row] = append(table.Rows[row], t.list(tuples, 1))
		}
	}
	if len(atoms) > shownRows {
		table.Rows = append(table.Rows, []string{fmt.Sprintf("and %d more", len(atoms)-shownRows)})
	}
	return table
}

// laterStates gives what each state after the first gains and loses, and where the trace loops.
func (t witnessText) laterStates() []Line {
	var keys []string
	for _, sig := range t.Signatures {
		keys = append(keys, sig.Name)
	}
	for _, field := range t.Fields {
		keys = append(keys, field.Key)
	}

	var lines []Line
	for i := 1; i < len(t.States); i++ {
		line := Line{Text: fmt.Sprintf("state %d", i)}
		for _, key := range keys {
			before, after := t.States[i-1][key], t.States[i][key]
			if gained := without(after, before); len(gained) > 0 {
				line.Details = append(line.Details, "+ "+key+": "+t.list(gained, 0))
			}
			if lost := without(before, after); len(lost) > 0 {
				line.Details = append(line.Details, "- "+key+": "+t.list(lost, 0))
			}
		}
		if len(line.Details) == 0 {
			line.Text += ": no change"
		}
		lines = append(lines, line)
	}

	if t.Loop == len(t.States)-1 {
		return append(lines, Line{Text: fmt.Sprintf("state %d repeats for ever", t.Loop)})
	}
	return append(lines, Line{Text: fmt.Sprintf("then back to state %d", t.Loop)})
}

func without(tuples, dropped []Tuple) []Tuple {
	drop := make(map[string]bool, len(dropped))
	for _, tuple := range dropped {
		drop[strings.Join(tuple, "\x00")] = true
	}
	return slices.DeleteFunc(slices.Clone(tuples), func(tuple Tuple) bool {
		return drop[strings.Join(tuple, "\x00")]
	})
}
