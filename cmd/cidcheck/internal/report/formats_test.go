package report

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"cidcheck/cmd/cidcheck/internal/host/terminal"
)

const hostile = "<script>]]>&|[a](http://b) @all ``` \x1b[2J\x00\n# \u202e"

func sample() *Document {
	at := Location{File: "my models/bank.als", Line: 7, Column: 3}
	return &Document{
		Command: "check", Version: "1.0",
		Inputs: []Input{{File: at.File, SHA256: "00"}},
		Items: []Item{
			{
				Key: "check good", Title: "good", Kind: Check, Outcome: Holds, Status: Pass, Scope: "4",
				Location: at, Seconds: 1e-7,
			},
			{
				Key: "check " + hostile, Title: hostile, Kind: Check, Outcome: Violated, Status: Fail, Scope: "4",
				Location:   at,
				Story:      []Line{{Label: "1", Text: hostile, Details: []string{hostile}, Location: at}},
				Conclusion: []Line{{Text: hostile, Location: at}},
				Tables:     []Table{{Header: []string{hostile}, Rows: [][]string{{hostile}}}},
			},
			{Key: "run slow", Title: "slow", Kind: Run, Outcome: Unknown, Status: Undecided, Location: at},
		},
	}
}

func written(t *testing.T, write func(io.Writer, *Document) error, d *Document) []byte {
	t.Helper()
	var out bytes.Buffer
	require.NoError(t, write(&out, d))
	return out.Bytes()
}

func TestJUnit(t *testing.T) {
	type counts struct {
		Tests    int `xml:"tests,attr"`
		Failures int `xml:"failures,attr"`
		Errors   int `xml:"errors,attr"`
		Cases    []struct {
			Time    string    `xml:"time,attr"`
			Skipped *struct{} `xml:"skipped"`
			Failure string    `xml:"failure"`
		} `xml:"testsuite>testcase"`
	}
	read := func(d *Document) (got counts) {
		require.NoError(t, xml.Unmarshal(written(t, WriteJUnit, d), &got))
		return got
	}
	d := sample()
	got := read(d)
	require.Equal(t, []int{3, 1, 1}, []int{got.Tests, got.Failures, got.Errors})
	require.Equal(t, "0.000", got.Cases[0].Time)
	require.Contains(t, got.Cases[1].Failure, "<script>]]>&")

	d.Comparison = &Comparison{Regressions: []Change{
		{Key: "check good", What: "smaller scope"}, {Key: "check old", Gone: true},
	}}
	got = read(d)
	require.Equal(t, []int{4, 2, 0}, []int{got.Tests, got.Failures, got.Errors})
	require.NotNil(t, got.Cases[1].Skipped, "a known failure")

	d.Comparison = &Comparison{Undecided: 1}
	got = read(d)
	require.Equal(t, ExitUndecided, d.Exit())
	require.Equal(t, []int{3, 0, 1}, []int{got.Tests, got.Failures, got.Errors}, "it is still undecided")
}

func TestSARIF(t *testing.T) {
	var log sarifLog
	require.NoError(t, json.Unmarshal(written(t, WriteSARIF, sample()), &log))
	run := log.Runs[0]
	require.Len(t, run.Tool.Driver.Rules, 3)
	require.Len(t, run.Results, 2, "what holds raises no alert")
	for i, level := range []string{"error", "warning"} {
		result := run.Results[i]
		require.Equal(t, level, result.Level)
		require.Equal(t, result.RuleID, run.Tool.Driver.Rules[result.RuleIndex].ID)
		place := sarifPhysical{sarifFile{"my%20models/bank.als"}, sarifRegion{7, 3}}
		require.Equal(t, place, result.Locations[0].Physical)
	}
	require.NotContains(t, run.Results[0].Message.Text, "[a](")
	require.Len(t, run.Results[0].CodeFlows, 1)
}

func TestMarkdownKeepsTextAsText(t *testing.T) {
	var outside strings.Builder
	fence := ""
	for line := range strings.Lines(string(written(t, WriteMarkdown, sample()))) {
		switch {
		case fence == "" && strings.HasPrefix(line, "```"):
			fence = strings.TrimSuffix(line, "text\n")
		case fence == "":
			outside.WriteString(line)
		case strings.Contains(line, fence):
			require.Equal(t, fence+"\n", line)
			fence = ""
		}
	}
	require.Contains(t, outside.String(), "&lt;script&gt;")
	for _, markup := range []string{"<script>", "[a](", "@all", "http://", "```", "\x1b", "\n# ", ";|["} {
		require.NotContains(t, outside.String(), markup)
	}
}

func TestMarkdownTextOpensNoBlock(t *testing.T) {
	for text, want := range map[string]string{
		"---": `\---`, "+ a": `\+ a`, "12. a": `12\. a`, "3) a": `3\) a`, "    a": "a", "12 users": "12 users", "": "",
	} {
		require.Equal(t, want, markdownOpening(text))
	}
}

func TestTextCannotSteerATerminal(t *testing.T) {
	var out strings.Builder
	WriteText(&out, terminal.Style{}, &sample().Items[1])
	change := []Change{{File: hostile, Title: hostile, What: hostile}}
	comparison := Comparison{File: hostile, Regressions: change, Improvements: change, Notes: []string{hostile}}
	comparison.WriteText(&out, terminal.Style{})
	require.Contains(t, out.String(), `\u001b[2J`)
	require.False(t, strings.ContainsAny(out.String(), "\x1b\x00\u202e"))
}

func TestExit(t *testing.T) {
	d := sample()
	require.Equal(t, ExitFinding, d.Exit(), "a finding wins over undecided")
	d.Comparison = &Comparison{}
	require.Equal(t, ExitOK, d.Exit(), "nothing regressed")
	d.Interrupted = true
	require.Equal(t, ExitUndecided, d.Exit())
	d.Messages = []Message{{Severity: Error}}
	require.Equal(t, ExitBadInput, d.Exit())
}
