package htmlreport

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/performance"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/cmd/cidcheck/internal/report/reporttest"
)

func ground(role, duty string) report.Ground {
	return report.Ground{Path: &report.Path{Duty: duty, Text: role + " permits " + duty, Roles: []string{role}}}
}

// sampleAudit has a role that breaks a rule on its own for 120 users, a waiver, a trace and a pass.
func sampleAudit() *report.Document {
	enter, pay := ground("Clerk", "enter"), ground("Treasurer", "pay")
	other := pay
	other.Account, other.Assigned = `BANK\a.keller`, report.Location{File: "staff.csv", Line: 7}

	payments := report.Breaches{Level: "high", Roles: []string{"Super", "Dormant"}, Outlook: "someone else can"}
	payments.Today = []report.Offender{
		{User: "ann", Grounds: []report.Ground{enter, other}, Same: "for company 1000"},
		{User: "bob", Grounds: []report.Ground{enter, pay}, Waived: true, Waiver: "waived by compliance"},
	}
	super := []report.Ground{ground("Super", "enter"), ground("Super", "pay")}
	for i := range 120 {
		holder := report.Offender{User: fmt.Sprintf("user%03d", i), Through: "Super", Grounds: super}
		payments.Today = append(payments.Today, holder)
	}
	payments.After = []report.Offender{{User: "dora", Grounds: []report.Ground{enter, pay}}}
	vendors := report.Breaches{Level: "critical"}
	vendors.Today = []report.Offender{{User: "ann", Grounds: []report.Ground{enter}}}

	d := reporttest.Audit(reporttest.Rule("clean", report.Breaches{}),
		reporttest.Rule("payments", payments), reporttest.Rule("vendors", vendors))
	d.Tables = []report.Table{{Title: "Waivers", Header: []string{"user"}, Rows: [][]string{{"bob"}, {"eve"}}}}
	return d
}

func hostileAudit(name string) *report.Document {
	place := report.Location{File: name, Line: 1}
	path := &report.Path{Duty: name, Text: name, Roles: []string{name}, Granted: place}
	grounds := []report.Ground{{Path: path, Account: name, Assigned: place}}

	d := reporttest.Hostile(name)
	d.Audited, d.Items = []report.Setting{{Name: name, Value: name}}, d.Items[1:]
	d.Items[0].Audit = &report.Breaches{
		Level: name, Description: name, Outlook: name, Roles: []string{name},
		Today: []report.Offender{{User: name, Through: name, Waiver: name, Same: name, Grounds: grounds}},
	}
	return d
}

func TestHostileNamesStayTextInAnAudit(t *testing.T) {
	want := skeleton(t, written(t, hostileAudit("harmless")))
	for _, name := range reporttest.HostileNames() {
		assert.Equal(t, want, skeleton(t, written(t, hostileAudit(name))), "%.40q", name)
	}
}

func TestOnlyACleanAuditIsGreen(t *testing.T) {
	for want, change := range map[string]func(*report.Document){
		"passed: 1 rule passed":                              func(*report.Document) {},
		"unanswered: No rule was audited":                    func(d *report.Document) { d.Items = nil },
		"unanswered: 1 rule passed; the run was interrupted": func(d *report.Document) { d.Interrupted = true },
		"unanswered: 1 rule passed; 1 error": func(d *report.Document) {
			d.Messages = []report.Message{{Severity: report.Limit}}
		},
		"unanswered: 1 of 1 rule not applicable": func(d *report.Document) {
			d.Items[0].Outcome = report.Vacuous
		},
		"breakable: 1 of 1 rule breakable in more steps": func(d *report.Document) { d.Items[0].Audit.Longer = true },
	} {
		d := reporttest.Audit(reporttest.Rule("clean", report.Breaches{}))
		change(d)
		verdict, tone := auditVerdict(d, rulingCounts(d))
		assert.Equal(t, want, tone+": "+verdict)
	}
}

func TestALargeAuditIsSmallAndSaysWhatNeedsTheScript(t *testing.T) {
	page := written(t, reporttest.LargeAudit())
	assert.Less(t, len(page), 5_000_000)
	assert.Equal(t, 200, strings.Count(page, "These are not all."))
	assert.Contains(t, page, "some rows that assign a role are not named")
}

// awaitViews waits until the script has read the page's data.
func (b *browser) awaitViews(t testing.TB) {
	t.Helper()
	for start := time.Now(); b.Eval(t, `document.querySelector(".toolbar").hidden`) != "false"; {
		require.Less(t, time.Since(start), time.Minute, "the views did not appear")
		time.Sleep(5 * time.Millisecond)
	}
}

// click clicks the first visible element that matches and has the text, and waits for the folds to be filled.
func (b *browser) click(t testing.TB, selector, text string) {
	t.Helper()
	b.Eval(t, fmt.Sprintf(`[...document.querySelectorAll(%q)]
		.find(e => e.checkVisibility() && e.textContent.includes(%q)).click()`, selector, text))
	for start := time.Now(); b.Eval(t, `all("details[open]").some(fold => fills.has(fold))`) != "false"; {
		require.Less(t, time.Since(start), time.Minute, "an open fold stays empty")
	}
}

func (b *browser) search(t testing.TB, query string) {
	t.Helper()
	b.Eval(t, fmt.Sprintf(`Object.assign(document.getElementById("filter"), {value: %q})
		.dispatchEvent(new Event("input"))`, query))
}

func testAuditPage(t *testing.T, b *browser) {
	const subjects = ".findings td:first-child"

	t.Run("by rule", func(t *testing.T) {
		b.open(t, sampleAudit())
		b.awaitViews(t)
		assert.Equal(t, "critical 1 rule 1 1 – | high 1 rule 2 121 1 | no level 1 rule – – –",
			b.Visible(t, ".level"))
		assert.Equal(t,
			"vendors critical | payments high | The role Super breaks it on its own | payments high | clean",
			b.Visible(t, ".title"))
		assert.Equal(t, "ann | ann | bob", b.Visible(t, subjects))

		b.click(t, "summary", "The role Super")
		assert.Equal(t, "Showing 50 of 120.", b.Visible(t, ".more span"))
		b.click(t, "button", "Show more")
		assert.Contains(t, b.Visible(t, subjects), "user000 | user001")
		assert.Contains(t, b.Visible(t, subjects), "user119 | ann | bob")
		assert.Empty(t, b.Visible(t, ".more, .preview"))
	})

	t.Run("search", func(t *testing.T) {
		b.open(t, sampleAudit())
		b.awaitViews(t)
		// Unlike a keyboard, chromedp types the slash even though the page has taken its key.
		b.Do(t, chromedp.KeyEvent("/"+kb.Backspace+"USER119"))
		assert.Equal(t, "user119", b.Visible(t, subjects))
		assert.Equal(t, "The search leaves 1 of 4 entries, with 1 user today.", b.Visible(t, "#shown"))

		for query, want := range map[string]string{
			"keller payments": "ann", "treasurer": "ann | bob", "compliance": "bob", "company 1000": "ann", "zzz": "",
		} {
			b.search(t, query)
			assert.Equal(t, want, b.Visible(t, subjects), query)
		}
		b.search(t, "eve")
		assert.Equal(t, "eve", b.Visible(t, ".listing td"))
		b.click(t, "#overview a", "clean")
		assert.Equal(t, "bob | eve", b.Visible(t, ".listing td"))
	})

	t.Run("by user and by role", func(t *testing.T) {
		b.open(t, sampleAudit())
		b.awaitViews(t)
		b.click(t, ".link", "ann")
		assert.Equal(t, "✗ ann 2 rules today", b.Visible(t, "main summary"))
		assert.Equal(t, `Clerk permits enter | Clerk permits enter | as BANK\a.keller: Treasurer permits pay `+
			`staff.csv:7 | for company 1000`, b.Visible(t, ".findings li"))
		b.search(t, "dora")
		assert.Equal(t, "after permitted changes", b.Visible(t, ".findings td:last-child"))
		b.search(t, "")
		assert.Equal(t, "Showing 50 of 123.", b.Visible(t, ".more span"))

		b.click(t, ".views button", "By role")
		assert.Equal(t, "Super | Clerk | Treasurer | Dormant", b.Visible(t, ".title"))
		b.search(t, "super")
		assert.Equal(t, "breaks 1 rule on its own; 120 users today | on its own; 120 users today",
			b.Visible(t, ".answer"))
	})

	t.Run("hostile names stay text", func(t *testing.T) {
		name := strings.Join(reporttest.HostileNames()[:12], " ")
		b.open(t, hostileAudit(name))
		b.awaitViews(t)
		assert.Equal(t, name, b.Visible(t, subjects))
		for _, view := range []string{"By user", "By role"} {
			b.click(t, ".views button", view)
			assert.Contains(t, b.Visible(t, ".title"), name)
		}
		injected := `document.querySelectorAll("img, pwn, [onload], [onfocus]").length`
		assert.Equal(t, "1 0", b.Eval(t, `document.scripts.length + " " + `+injected))
	})
}

// processTime is the CPU time in seconds that the page's process has used.
func (b *browser) processTime(t testing.TB) float64 {
	result, err := chromedp.Call(b.Context(), performance.GetMetrics, cdp.Empty{})
	require.NoError(t, err)
	at := slices.IndexFunc(result.Metrics, func(m *performance.Metric) bool { return m.Name == "ProcessTime" })
	require.GreaterOrEqual(t, at, 0)
	return result.Metrics[at].Value
}

// BenchmarkLargeAuditInBrowser measures the time until the page can be used, and that of each view and of a search.
// It also gives CPU time, which depends less on what else the machine does.
func BenchmarkLargeAuditInBrowser(t *testing.B) {
	b, page := startBrowser(t), written(t, reporttest.LargeAudit())
	file := filepath.Join(t.TempDir(), "report.html")
	require.NoError(t, os.WriteFile(file, []byte(page), 0o600))
	open := func(t *testing.B) {
		b.Do(t, chromedp.Navigate("file://"+filepath.ToSlash(file)))
		b.awaitViews(t)
	}
	open(t)
	_, err := chromedp.Call(b.Context(), performance.Enable, performance.EnableParams{})
	require.NoError(t, err)

	measure := func(name string, action func(*testing.B)) {
		t.Run(name, func(t *testing.B) {
			before := b.processTime(t)
			for t.Loop() {
				action(t)
			}
			t.ReportMetric((b.processTime(t)-before)/float64(t.N), "CPU-s/op")
			t.ReportMetric(float64(len(page))/1e6, "MB")
		})
	}
	measure("open", open)
	for _, view := range []string{"By user", "By role", "By rule"} {
		measure(view, func(t *testing.B) { b.click(t, ".views button", view) })
	}
	measure("search", func(t *testing.B) {
		b.search(t, "u0999")
		require.Contains(t, b.Visible(t, "#shown"), "users today")
	})
}
