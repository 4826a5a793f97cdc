package alloytext

import (
	"strings"
	"unicode"

	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
)

// names is the set of the identifiers that are taken.
type names map[string]bool

// fresh takes an identifier that is as close to wanted as it can be.
func (n names) fresh(wanted string) string {
	name := identifier(wanted)
	for n[name] {
		name += "_"
	}
	n[name] = true
	return name
}

func identifier(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return '_'
	}, text)
}

// inMainModule reports whether the file that has the command declares the signature.
func inMainModule(sig report.Signature) bool {
	return sig.Label == "" || strings.HasPrefix(sig.Label, "this/")
}

// canName reports whether the main module sees the signature.
func canName(sig report.Signature) bool { return !sig.Private || inMainModule(sig) }

// nameAtoms gives each atom its expression: its signature if it is a constant, and otherwise a variable. It also
// notes the state in which each variable's atom is first there.
func (p *predicate) nameAtoms() {
	taken := names{}
	for _, field := range p.w.Fields {
		taken[field.Name] = true
	}
	for _, sig := range p.w.Signatures {
		taken[source.Unqualified(sig.Name)] = true
		atoms := p.w.States[0][sig.Name]
		if sig.IsConstant() && canName(sig) && len(atoms) == 1 {
			p.atoms[atoms[0][0]] = sig.Name
		}
	}

	for _, sig := range p.w.Signatures {
		if !sig.IsTopLevel() {
			continue
		}
		f := family{sig: sig, arrivals: make([][]string, len(p.w.States))}
		for state, relations := range p.w.States {
			for _, tuple := range relations[sig.Name] {
				if atom := tuple[0]; p.atoms[atom] == "" {
					p.atoms[atom] = taken.fresh(variableFor(atom, sig))
					f.arrivals[state] = append(f.arrivals[state], p.atoms[atom])
				} else if state == 0 {
					f.constants = append(f.constants, p.atoms[atom])
				}
			}
		}
		p.families = append(p.families, f)
	}
}

// variableFor gives "Node0" for "Node$0". A name from a table could be a keyword, so it follows its signature's.
func variableFor(atom string, sig report.Signature) string {
	stem, number, numbered := report.SplitAtom(source.Unqualified(atom))
	if numbered && unicode.IsLetter([]rune(stem)[0]) {
		return stem + number
	}
	return source.Unqualified(sig.Name) + "_" + atom
}
