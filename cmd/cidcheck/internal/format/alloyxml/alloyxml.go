// Package alloyxml writes a witness in the Alloy Analyzer's instance format, which its visualiser and
// Sterling open.
//
// A file holds one witness, as an instance element for each state. Signatures, fields and skolems
// refer to each other by IDs that stay the same from state to state. An atom is listed only under
// its most specific signature, and under its subset signatures.
//
// The format has no specification but its readers: the Analyzer's A4SolutionReader and StaticInstanceReader,
// and Sterling's alloy-instance package. They need every atom of a tuple to be listed under some signature,
// so the file has the internal signatures too, and those also tell them the order of an ordered signature.
package alloyxml

import (
	"cmp"
	"encoding/xml"
	"io"
	"maps"
	"slices"

	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
)

// Write writes the document's most urgent witness. Without one, the file has no instance, and says why.
func Write(w io.Writer, d *report.Document) error {
	root := alloy{BuildDate: "cidcheck " + d.Version, Notes: notes(d)}

	witnessed := slices.DeleteFunc(d.FindingsFirst(), func(it *report.Item) bool { return !it.HasWitness() })
	if len(witnessed) == 0 {
		root.Comment = " No witness: " + d.Tally().String() + ". "
	} else {
		root.Instances = instances(witnessed[0])
	}
	if len(witnessed) > 1 {
		root.Comment = " The first of several witnesses. Name a command to get another. "
	}

	text, err := xml.MarshalIndent(root, "", "  ")
	if err != nil {
		return err
	}
	_, err = io.WriteString(w, xml.Header+string(text)+"\n")
	return err
}

// notes gives the messages about the input, and the notes of all results, whether or not they have a witness.
func notes(d *report.Document) []note {
	var all []note
	for _, m := range d.AllMessages() {
		all = append(all, note{source.Printable(m.Line())})
	}
	for _, it := range d.FindingsFirst() {
		for _, text := range it.Notes {
			all = append(all, note{source.Printable(it.Title + ": " + text)})
		}
	}
	return all
}

// instances gives an element for each state of an item's witness.
func instances(it *report.Item) []instance {
	w := withInternal(it.Witness)
	s := newSchema(w)

	all := slices.Repeat([]instance{header(it)}, len(w.States))
	for i, state := range w.States {
		all[i].Sigs = s.sigs(state)
		all[i].Fields = s.fields(state)
		all[i].Skolems = s.skolems()
	}
	return all
}

// header gives the attributes that the instances of all states share.
func header(it *report.Item) instance {
	command := "Check " + it.Title
	if it.Kind == report.Run {
		command = "Run " + it.Title
	}
	if it.Scope != "" {
		command += " for " + it.Scope
	}

	// Older releases of Alloy 6 read where the loop starts, and newer ones how long it is.
	w := it.Witness
	shared := instance{
		Bitwidth: w.Bitwidth, MaxSeq: w.MaxSeq, MinTrace: -1, MaxTrace: -1,
		Command: source.Printable(command), Filename: source.Printable(cmp.Or(it.File, it.Location.File)),
		TraceLength: len(w.States), BackLoop: w.Loop, LoopLength: len(w.States) - w.Loop,
	}
	if w.Temporal || len(w.States) > 1 {
		shared.MinTrace = 1
		shared.MaxTrace = max(len(w.States), it.Bounds["steps"])
	}
	return shared
}

// withInternal gives a copy of a witness in which the internal signatures and fields stand among the others.
func withInternal(w *report.Witness) *report.Witness {
	if w.Internal == nil {
		return w
	}

	whole := *w
	whole.Signatures = slices.Concat(w.Signatures, w.Internal.Signatures)
	whole.Fields = slices.Concat(w.Fields, w.Internal.Fields)
	whole.States = make([]report.State, len(w.States))
	for i := range whole.States {
		whole.States[i] = report.State{}
		maps.Copy(whole.States[i], w.States[i])
		maps.Copy(whole.States[i], w.Internal.States[i])
	}
	return &whole
}
