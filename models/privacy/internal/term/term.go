// Package term holds the data types that architectures and policies speak of: names, records, ciphertexts and consents.
package term

// Kind tells what a term is, and so what its holder can get out of it.
type Kind uint8

// The kinds of term.
const (
	Simple Kind = iota
	Compound
	Senc
	Aenc
	HomEnc
	PrivateKey
	Hash
	Mac
	Pseudonym
	Meta
	Time
	CollectionConsent
	UsageConsent
	StorageConsent
	TransferConsent
)

// Term is a data type. Two terms are the same type exactly when their Text is equal.
type Term struct {
	Kind   Kind
	Name   string // in lower case
	Args   []*Term
	Text   string // the whole term in lower case, without spaces
	Size   int    // how many terms it is made of, itself included
	Offset int    // in bytes, from the start of the text that was parsed
}

// builtin describes a function with a fixed meaning. Every other function is a Compound.
func builtin(name string) (kind Kind, arity int, usage string) {
	switch name {
	case "senc":
		return Senc, 2, "Senc(data,key)"
	case "aenc":
		return Aenc, 2, "Aenc(data,publickey)"
	case "homenc":
		return HomEnc, 2, "HomEnc(data,publickey)"
	case "sk":
		return PrivateKey, 1, "Sk(publickey)"
	case "hash":
		return Hash, 1, "Hash(data)"
	case "mac":
		return Mac, 2, "Mac(data,key)"
	case "p":
		return Pseudonym, 1, "P(ds)"
	case "meta":
		return Meta, 1, "Meta(data)"
	case "time":
		return Time, 1, "Time(t)"
	case "cconsent":
		return CollectionConsent, 2, "Cconsent(data,entity)"
	case "uconsent":
		return UsageConsent, 2, "Uconsent(data,entity)"
	case "sconsent":
		return StorageConsent, 2, "Sconsent(data,entity)"
	case "fwconsent":
		return TransferConsent, 2, "Fwconsent(data,entity)"
	}
	return Compound, 0, ""
}

// IsCiphertext reports whether some key opens t.
func (t *Term) IsCiphertext() bool { return t.Kind == Senc || t.Kind == Aenc || t.Kind == HomEnc }

// IsConsent reports whether t is one of the four consents.
func (t *Term) IsConsent() bool { return t.Kind >= CollectionConsent }

// Keys gives the texts of the terms that open a ciphertext, the proper key first. A public key opens nothing that
// was encrypted to it. But it can be computed from its private key, which matters where it serves as a symmetric key.
func (t *Term) Keys() []string {
	private := "sk(" + t.Args[1].Text + ")"
	if t.Kind == Senc {
		return []string{t.Args[1].Text, private}
	}
	return []string{private}
}

// Walk calls visit on t and, wherever visit returns true, on the arguments.
func (t *Term) Walk(visit func(*Term) bool) {
	if visit(t) {
		for _, arg := range t.Args {
			arg.Walk(visit)
		}
	}
}

// Contents calls visit on t and on all that it carries: the parts of compounds and the plaintext of ciphertexts.
func (t *Term) Contents(visit func(*Term)) {
	visit(t)
	switch {
	case t.Kind == Compound:
		for _, part := range t.Args {
			part.Contents(visit)
		}
	case t.IsCiphertext():
		t.Args[0].Contents(visit)
	}
}
