package report

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"path"
	"path/filepath"
	"strings"

	"cidcheck/internal/source"
)

type junitSuites struct {
	XMLName xml.Name `xml:"testsuites"`
	Name    string   `xml:"name,attr"`
	junitCounts
	Suites []*junitSuite `xml:"testsuite"`
}

type junitCounts struct {
	Tests    int          `xml:"tests,attr"`
	Failures int          `xml:"failures,attr"`
	Errors   int          `xml:"errors,attr"`
	Time     junitSeconds `xml:"time,attr"`
}

type junitSuite struct {
	Name string `xml:"name,attr"`
	junitCounts
	Skipped  int         `xml:"skipped,attr"`
	Cases    []junitCase `xml:"testcase"`
	Warnings string      `xml:"system-err,omitempty"`
}

type junitCase struct {
	Name      string        `xml:"name,attr"`
	ClassName string        `xml:"classname,attr"`
	Time      junitSeconds  `xml:"time,attr"`
	Skipped   *junitProblem `xml:"skipped"`
	Error     *junitProblem `xml:"error"`
	Failure   *junitProblem `xml:"failure"`
	Output    string        `xml:"system-out,omitempty"`
}

type junitProblem struct {
	Message string `xml:"message,attr"`
	Type    string `xml:"type,attr,omitempty"`
	Text    string `xml:",chardata"`
}

type junitSeconds float64

// MarshalXMLAttr writes milliseconds and no exponent, as the schemas demand.
func (s junitSeconds) MarshalXMLAttr(name xml.Name) (xml.Attr, error) {
	return xml.Attr{Name: name, Value: fmt.Sprintf("%.3f", float64(s))}, nil
}

func (c *junitCounts) count(test *junitCase) {
	c.Tests++
	c.Time += test.Time
	if test.Failure != nil {
		c.Failures++
	}
	if test.Error != nil {
		c.Errors++
	}
}

const (
	// junitBytes is the size from which GitLab refuses a report.
	junitBytes = 30_000_000
	// caseBytes is what the details of one case may take. Parsers refuse a text of more than 10 MB.
	caseBytes = 1 << 20
)

// WriteJUnit writes a test suite for each file and a test case for each item. An undecided item is an error, even one
// that a baseline knows. Under a baseline a regression fails, and a known failure is skipped. A doubt is a case that is
// skipped, or fails under --strict. Other warnings are the standard error of a suite. A rule that neither fails nor
// passes is skipped.
func WriteJUnit(w io.Writer, d *Document) error {
	// A report that is too large keeps every case, with fewer details.
	for detailBytes := caseBytes; ; detailBytes /= 16 {
		text, err := xml.MarshalIndent(newJUnit(d, detailBytes), "", "  ")
		if err != nil {
			return err
		}
		if len(xml.Header)+len(text) < junitBytes || detailBytes == 0 {
			_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, text)
			return err
		}
	}
}

// junitBuilder fills the suites from a document.
type junitBuilder struct {
	doc         *Document
	detailBytes int
	root        junitSuites
	suites      map[string]*junitSuite // by their names
	uses        map[[2]string]int      // of each class name with a case's name
}

func newJUnit(d *Document, detailBytes int) junitSuites {
	b := &junitBuilder{doc: d, detailBytes: detailBytes, suites: map[string]*junitSuite{}, uses: map[[2]string]int{}}
	b.root.Name = "cidcheck " + d.Command

	messages := d.AllMessages()
	for _, m := range messages {
		if !m.IsWarning() {
			problem := &junitProblem{Message: source.Printable(m.Text), Type: string(m.Severity), Text: m.String()}
			b.add(m.Location.File, junitCase{Name: "read " + m.Location.String(), Error: problem})
		}
	}
	for i := range d.Items {
		b.addItem(&d.Items[i])
	}
	for _, change := range d.deleted() {
		failure := &junitProblem{Message: "regression: " + change.What, Type: "deleted"}
		b.add(change.File, junitCase{Name: change.Key, Failure: failure})
	}
	for _, m := range d.Doubts() {
		b.addDoubt(m)
	}

	if d.Interrupted && b.root.Errors == 0 {
		b.add("", junitCase{Name: "complete the run", Error: &junitProblem{Message: "the run was interrupted"}})
	}
	if len(b.root.Suites) == 0 {
		b.add("", junitCase{Name: "no findings"}) // CI systems take a report without tests for a fault
	}
	b.addWarnings(messages)
	return b.root
}

func (b *junitBuilder) add(heading string, test junitCase) {
	heading = source.Printable(cmp.Or(heading, b.doc.Command))
	if b.suites[heading] == nil {
		b.suites[heading] = &junitSuite{Name: heading}
		b.root.Suites = append(b.root.Suites, b.suites[heading])
	}
	suite := b.suites[heading]

	// Of the cases that share a class and a name, GitLab shows only the first.
	test.ClassName, test.Name = className(heading), source.Printable(test.Name)
	identity := [2]string{test.ClassName, test.Name}
	b.uses[identity]++
	if use := b.uses[identity]; use > 1 {
		test.Name += fmt.Sprintf(" (%d)", use)
	}

	b.root.count(&test)
	suite.count(&test)
	if test.Skipped != nil {
		suite.Skipped++
	}
	suite.Cases = append(suite.Cases, test)
}

// className turns "models/bank.v2.als" into "models.bank_v2". Jenkins splits the name at its last dot, into a package
// and a class.
func className(heading string) string {
	file := filepath.ToSlash(heading)
	var parts []string
	for part := range strings.SplitSeq(strings.TrimSuffix(file, path.Ext(file)), "/") {
		part = strings.Trim(part, ".")
		if part != "" {
			parts = append(parts, strings.ReplaceAll(part, ".", "_"))
		}
	}
	return cmp.Or(strings.Join(parts, "."), "cidcheck")
}

func (b *junitBuilder) addItem(it *Item) {
	d := b.doc
	test := junitCase{Name: it.Key, Time: junitSeconds(it.Seconds)}
	problem := &junitProblem{
		Message: clip(source.Printable(d.headline(it)), lineBytes), Type: string(it.Outcome),
		Text: clipLines(it.details(), b.detailBytes),
	}
	switch {
	case it.Outcome == Broken, d.leavesUndecided(it):
		test.Error = problem
	case d.fails(it):
		test.Failure = problem
	case it.Status != Pass:
		test.Skipped = &junitProblem{Message: "known from the baseline: " + problem.Message}
		test.Output = problem.Text
	case it.fallsShortOfPass():
		test.Skipped = &junitProblem{Message: problem.Message}
		test.Output = problem.Text
	default:
		test.Output = problem.Message + "\n" + problem.Text
	}
	b.add(it.Heading(), test)
}

// addDoubt names the case without a line, so that its history survives edits above it.
func (b *junitBuilder) addDoubt(m Message) {
	test := junitCase{Name: "doubt " + string(m.Code)}
	message := source.Printable(m.Statement())
	if b.doc.IsFinding(m) {
		test.Failure = &junitProblem{Message: message, Type: "doubt", Text: m.String()}
	} else {
		test.Skipped = &junitProblem{Message: message}
		test.Output = m.String()
	}
	b.add(m.Location.File, test)
}

// addWarnings puts each warning that is no doubt with the suite of its file, or else with the first suite.
func (b *junitBuilder) addWarnings(messages []Message) {
	lines := map[*junitSuite][]string{}
	for _, m := range messages {
		if m.IsWarning() && !m.IsDoubt() {
			suite := cmp.Or(b.suites[source.Printable(m.Location.File)], b.root.Suites[0])
			lines[suite] = append(lines[suite], m.String()+"\n")
		}
	}
	for suite, warnings := range lines {
		suite.Warnings = clipLines(strings.Join(warnings, ""), caseBytes)
	}
}
