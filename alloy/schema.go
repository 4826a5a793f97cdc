package alloy

import (
	"cidcheck/internal/source"
	"cidcheck/relational"
)

// Sig is a signature.
type Sig struct {
	// Name is unique in the model. It is qualified, as in "stack/Cell", only if the signature is
	// private to an opened module or several have the same plain name.
	Name string
	// Label is the name as the Alloy Analyzer gives it: "this/Role", "stack/Cell".
	Label string
	// Parents is the signature extended, or those of which this is a Subset; empty at the top level.
	Parents []string

	Subset, Abstract, Enum, Var bool
	One, Lone, Some             bool
	Private                     bool
	Meta                        bool // such as "Role$", which reflects on the model
	Internal                    bool // Meta, or private to a built-in module: no use to a reader

	Doc   string
	Place source.Place
	Expr  relational.Expr // the signature's atoms, its children's included
}

// Field is a field of a signature.
type Field struct {
	Name  string // "Role.permits"
	Sig   string // "Role"
	Label string // "permits"
	// Columns names, for each column from the signature's own on, the signatures that it draws on.
	// They are never subset signatures, and may be "Int", "seq/Int", "String" or "univ".
	Columns [][]string

	Var, Private, Defined bool
	Internal              bool // as for Sig

	Doc   string
	Place source.Place
	Expr  relational.Expr // with all its columns
}

// Predicate is a predicate of the user's files, lowered over free variables.
type Predicate struct {
	Name   string
	Doc    string
	Place  source.Place
	Params []relational.Decl  // a domain may mention earlier parameters
	Body   relational.Formula // with the constraints of Params that a Decl cannot state
}
