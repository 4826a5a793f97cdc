package report

import "strings"

// SplitAtom splits the name of an atom that a search has made up, such as "Node$0". A name from a table is mostly not
// of that form, even if it has a dollar sign, as the account of a computer does.
func SplitAtom(atom string) (signature, number string, ok bool) {
	at := strings.LastIndexByte(atom, '$')
	number = atom[at+1:]
	if at <= 0 || number == "" || strings.Trim(number, "0123456789") != "" {
		return "", "", false
	}
	return atom[:at], number, true
}

// ShortNames maps the atoms of a witness to the names that a reader sees: "Node0" for "Node$0", and
// "Switzerland" for the atom of a one sig. An atom whose short name would be ambiguous keeps its own.
func (w *Witness) ShortNames() func(atom string) string {
	singletons := map[string]bool{}
	for _, sig := range w.Signatures {
		singletons[sig.Name] = sig.One && !sig.Var
	}

	shorten := func(atom string) string {
		sig, number, numbered := SplitAtom(atom)
		one, isSignature := singletons[sig]
		switch {
		case !numbered || !isSignature:
			return atom
		case one:
			return sig
		}
		return sig + number
	}

	// Two atoms can have one short name, as A$10 and A1$0 do.
	owners, shared := map[string]string{}, map[string]bool{}
	for _, state := range w.States {
		for _, sig := range w.Signatures {
			for _, tuple := range state[sig.Name] {
				short := shorten(tuple[0])
				if owner, taken := owners[short]; taken && owner != tuple[0] {
					shared[short] = true
				}
				owners[short] = tuple[0]
			}
		}
	}

	return func(atom string) string {
		if short := shorten(atom); !shared[short] {
			return short
		}
		return atom
	}
}
