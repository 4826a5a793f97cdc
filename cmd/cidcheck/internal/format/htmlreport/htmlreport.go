// Package htmlreport writes a report as one HTML file that needs nothing else.
//
// There are two pages. That of an audit (audit*) carries its findings as compressed data, which its script lays out.
// The other (page*) is complete without its script, which adds the filter and the stepper. The content security
// policy of each admits only its script and its stylesheet, by their hashes, and no request of any kind.
package htmlreport

import (
	"cmp"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"strings"
	"time"

	"cidcheck/cmd/cidcheck/internal/format/picture"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
)

//go:embed *.html *.css *.js
var files embed.FS

// The files that make up each page's stylesheet and script.
var (
	pageStyle   = []string{"page.css"}
	pageScript  = []string{"common.js", "stepper.js", "page.js"}
	auditStyle  = []string{"page.css", "audit.css"}
	auditScript = []string{"common.js", "audit_data.js", "audit_lists.js", "audit_views.js"}

	fragmentScript = []string{"common.js", "stepper.js"}
)

// securityPolicy admits a stylesheet and a script by their hashes. The image is the page's empty icon.
const securityPolicy = "default-src 'none'; style-src '%s'; script-src '%s'; img-src data:; " +
	"base-uri 'none'; form-action 'none'"

// titles gives the page's title for a command.
var titles = map[string]string{
	"check":   "Model check",
	"audit":   "Separation of duties audit",
	"privacy": "Data protection check",
}

// templates escape all text. Their function "text" also spells out what could reorder or hide a line.
func templates() (*template.Template, error) {
	functions := template.FuncMap{"text": source.OneLine, "count": source.Count}
	return template.New("").Funcs(functions).ParseFS(files, "*.html")
}

// Write writes the report.
func Write(w io.Writer, d *report.Document) error {
	t, err := templates()
	if err != nil {
		return err
	}
	if d.Audited == nil {
		return t.ExecuteTemplate(w, "page.html", newPage(d))
	}

	p, err := newAuditPage(d)
	if err != nil {
		return err
	}
	return t.ExecuteTemplate(w, "audit.html", p)
}

// frame is what both pages have.
type frame struct {
	Style           template.CSS
	Script          template.JS
	Policy, Written string
	Title, Subject  string
}

func newFrame(d *report.Document, style, script []string) frame {
	css, js := Joined(files, style...)+picture.Stylesheet(), Joined(files, script...)
	return frame{
		Style: template.CSS(css), Script: template.JS(js), Policy: fmt.Sprintf(securityPolicy, Hash(css), Hash(js)),
		Written: time.Now().UTC().Format("2006-01-02 15:04 UTC"),
		Title:   cmp.Or(titles[d.Command], "Report"), Subject: subject(d),
	}
}

// Joined gives the text of some embedded files. A browser hashes it with its line ends made uniform.
func Joined(files embed.FS, names ...string) string {
	var text []byte
	for _, name := range names {
		content, _ := files.ReadFile(name) // It fails only for a misspelt name.
		text = append(text, content...)
	}
	return strings.ReplaceAll(string(text), "\r", "")
}

// Hash names a stylesheet or script in a content security policy.
func Hash(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "sha256-" + base64.StdEncoding.EncodeToString(sum[:])
}
