package report

import "slices"

// Tuple is a row of atom names. An integer is its decimal digits, and a string keeps its quotes.
type Tuple = []string

// State gives the tuples of every signature ("Role") and every field ("Role.permits").
// A signature includes the atoms of its children.
type State map[string][]Tuple

// Witness is an instance or a trace of a model, with what is needed to draw it.
type Witness struct {
	Loop    int     `json:"loop"` // the state that follows the last one
	States  []State `json:"states"`
	Skolems State   `json:"skolems"`

	Temporal   bool        `json:"temporal,omitempty"` // false for an instance of a static model
	Signatures []Signature `json:"signatures,omitempty"`
	Fields     []Field     `json:"fields,omitempty"`
	Marked     []string    `json:"marked,omitempty"` // the atoms that break the assertion
	Bitwidth   int         `json:"bitwidth,omitempty"`
	MaxSeq     int         `json:"maxseq,omitempty"`

	// Internal holds, for the same states, the signatures and fields that only Alloy's XML shows:
	// those that are private to a built-in module, such as an ordering's, and the meta signatures.
	Internal *Witness `json:"internal,omitempty"`
}

// Signature describes a set of atoms. Name is its key in a State.
type Signature struct {
	Name     string   `json:"name"`
	Label    string   `json:"label,omitempty"`  // with its module, unless that is just "this/" and Name
	Parent   string   `json:"parent,omitempty"` // the signature that it extends
	In       []string `json:"in,omitempty"`     // the signatures that it is a subset of
	Abstract bool     `json:"abstract,omitempty"`
	One      bool     `json:"one,omitempty"`
	Lone     bool     `json:"lone,omitempty"`
	Some     bool     `json:"some,omitempty"`
	Enum     bool     `json:"enum,omitempty"`
	Var      bool     `json:"var,omitempty"`
	Private  bool     `json:"private,omitempty"`
	Meta     bool     `json:"meta,omitempty"` // such as "Role$", which reflects on the model
}

// IsTopLevel reports whether the signature has atoms of its own, and lies within no other.
func (s Signature) IsTopLevel() bool { return s.Parent == "" && len(s.In) == 0 }

// IsConstant reports whether the signature is one atom that is named after it.
func (s Signature) IsConstant() bool { return s.One && !s.Var && len(s.In) == 0 }

// Field describes a relation whose first column is its Owner.
type Field struct {
	Key     string   `json:"key"`  // in a State: "Role.permits"
	Name    string   `json:"name"` // "permits"
	Owner   string   `json:"owner"`
	Columns []string `json:"columns,omitempty"` // a signature, "Int", "String" or "univ" for each column, the first too
	Var     bool     `json:"var,omitempty"`
	Private bool     `json:"private,omitempty"`
}

// WellFormed reports whether a witness read from a file is a lasso of sets of tuples.
func (w *Witness) WellFormed() bool {
	if w.Internal != nil && (!w.Internal.WellFormed() || len(w.Internal.States) != len(w.States)) {
		return false
	}
	for _, state := range append([]State{w.Skolems}, w.States...) {
		for _, tuples := range state {
			for _, tuple := range tuples {
				if len(tuple) == 0 || len(tuple) != len(tuples[0]) {
					return false
				}
			}
		}
	}
	return w.Loop >= 0 && w.Loop < len(w.States) && !slices.ContainsFunc(w.Fields, w.hasOtherArity)
}

// hasOtherArity reports whether a field's tuples do not fit its columns, where those are given.
func (w *Witness) hasOtherArity(field Field) bool {
	return len(field.Columns) > 0 && slices.ContainsFunc(w.States, func(state State) bool {
		tuples := state[field.Key]
		return len(tuples) > 0 && len(tuples[0]) != len(field.Columns)
	})
}
