package source

import "strings"

// ignoreDirective starts a comment that accepts doubts, and is followed by their codes.
const ignoreDirective = "cidcheck:ignore"

// Accepted holds the doubts that a file's comments accept. The zero value accepts none.
type Accepted map[codeOnLine]bool

type codeOnLine struct {
	code Code
	line int
}

// AcceptedDoubts reads the comments of the form "cidcheck:ignore CODE..." that follow the marker, such as "#". One
// that ends a line speaks for that line, and one on a line of its own speaks for the next line that is no comment.
func (f *File) AcceptedDoubts(marker string) Accepted {
	if !strings.Contains(f.Text, ignoreDirective) {
		return nil
	}

	accepted := Accepted{}
	var pending []Code
	number := 0
	for line := range strings.Lines(f.Text) {
		number++
		content, comment, isCommented := strings.Cut(line, marker)
		pending = append(pending, ignoredBy(comment)...)
		hasContent := !isCommented || strings.TrimSpace(content) != ""
		if hasContent || number == 1 { // a doubt about the whole file stands on its first line
			accepted.add(pending, number)
		}
		if hasContent {
			pending = nil
		}
	}
	return accepted
}

// AcceptedCodes lists the doubts that the file's comments name, each as often as it is named.
func (f *File) AcceptedCodes() (codes []Code) {
	for line := range strings.Lines(f.Text) {
		codes = append(codes, ignoredBy(line)...)
	}
	return codes
}

func ignoredBy(comment string) (codes []Code) {
	_, words, _ := strings.Cut(comment, ignoreDirective)
	for word := range strings.FieldsSeq(strings.ReplaceAll(words, ",", " ")) {
		if Code(word).IsDoubt() {
			codes = append(codes, Code(word))
		}
	}
	return codes
}

func (a Accepted) add(codes []Code, line int) {
	for _, code := range codes {
		a[codeOnLine{code, line}] = true
	}
}

// Has reports whether the code is that of a doubt, and is accepted on the line.
func (a Accepted) Has(code Code, line int) bool { return a[codeOnLine{code, line}] }

// LinesWithAcceptedDoubts gives the lines for which such a comment speaks, after any of the markers.
func (f *File) LinesWithAcceptedDoubts(markers ...string) map[int]bool {
	lines := map[int]bool{}
	for _, marker := range markers {
		for accepted := range f.AcceptedDoubts(marker) {
			lines[accepted.line] = true
		}
	}
	return lines
}
