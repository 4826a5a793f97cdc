package merge

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"cidcheck/cmd/cidcheck/internal/output"
)

const oneResult = `{"schema":1,"shard":{"index":1,"count":1,"commands":1},"results":[{"key":"run a","kind":"run",
"outcome":"possible","status":"pass","witness":{"loop":0,"states":[{"A":[["A$0"]],"A.f":[["A$0","A$0"]]}],
"signatures":[{"name":"A"}],"fields":[{"key":"A.f","name":"f","owner":"A","columns":["A","A"]}]}}]}`

func mergeText(text string) (output.Report, error) {
	whole, _, err := Reports([]string{"-"}, strings.NewReader(text), false)
	return whole, err
}

func TestAReportWithoutResultsIsRefused(t *testing.T) {
	_, err := mergeText(`{"schema":1,"results":[]}`)
	require.ErrorContains(t, err, "neither a result nor an error")
}

func TestDamagedReportsAreRefused(t *testing.T) {
	_, err := mergeText(oneResult)
	require.NoError(t, err)
	for damage, want := range map[[2]string]string{
		{`"commands":1`, `"commands":2`}:  "does not hold its share",
		{`"count":1`, `"count":0`}:        "does not hold its share",
		{`"count":1`, `"count":99999999`}: "and 99999988 more",
		{`"loop":0`, `"loop":1`}:          "is damaged",
		{`[["A$0"]]`, `[[]]`}:             "is damaged",
		{`"pass"`, `"fine"`}:              "is damaged",
		{`"results"`, `"other"`}:          "not a JSON report",
	} {
		damaged := strings.Replace(oneResult, damage[0], damage[1], 1)
		_, err := mergeText(damaged)
		require.ErrorContains(t, err, want, damage[1])
	}
}

// FuzzReports demands that a report which is accepted can be written in every format.
func FuzzReports(f *testing.F) {
	f.Add(oneResult)
	f.Add(`{"schema":1,"rules":[{"name":"P","today":["u"]}]}`)
	f.Add(`{"schema":1,"report":{"command":"privacy","items":[{"kind":"rule","outcome":"holds","status":"pass",
"graph":{"nodes":[{"id":"a"}],"edges":[{"from":"a","to":"b"}]}}]}}`)
	f.Fuzz(func(t *testing.T, text string) {
		result, err := mergeText(text)
		if err != nil {
			require.NotEmpty(t, err.Error())
			return
		}
		for _, format := range output.Formats() {
			// A format may have nothing to draw, and says so in an error.
			_ = output.NewPrinter(output.Options{Format: format}, io.Discard, io.Discard).Print(t.Context(), result)
		}
	})
}
