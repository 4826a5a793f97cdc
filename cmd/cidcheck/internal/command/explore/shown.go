package explore

import (
	"cmp"
	"slices"
	"strings"

	"cidcheck/alloy"
	"cidcheck/cmd/cidcheck/internal/analysis/branch"
	"cidcheck/cmd/cidcheck/internal/format/htmlreport"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
)

// shown is an answer that a page can show: a command's own, or a witness that was searched for. It never changes.
type shown struct {
	id       int
	round    *round
	command  *command
	item     report.Item
	messages []report.Message

	query *alloy.Query
	trace *branch.Trace // nil if there is no witness
}

func firstShown(r *round, c *command) *shown {
	w := &shown{round: r, command: c, item: c.result.Item, messages: c.result.Messages}
	if found := c.result.Found; found != nil && w.item.Witness != nil {
		w.query, w.trace = found.Query, &branch.Trace{Instance: found.Instance}
	}
	return w
}

// display is a shown answer as the page is sent it.
type display struct {
	ID       int       `json:"id"`
	Title    string    `json:"title"`
	Headline string    `json:"headline"`
	Mark     string    `json:"mark"`
	Tone     string    `json:"tone"`
	Messages []message `json:"messages"`
	HTML     string    `json:"html"`
	Sources  []excerpt `json:"sources"` // for each sentence of the story, and then of the conclusion

	Witness *outline `json:"witness,omitempty"`
	Differs []string `json:"differs,omitempty"` // from the witness that a search started at
}

// outline is what the page's controls need to know of a witness.
type outline struct {
	Temporal bool `json:"temporal"`
	States   int  `json:"states"`
	Loop     int  `json:"loop"`
	viewChoices
}

func (s *session) display(w *shown) (*display, error) {
	it := w.item
	d := &display{
		ID: w.id, Title: source.OneLine(it.Title), Headline: source.OneLine(it.Headline()),
		Mark: it.Mark(), Tone: htmlreport.Tone(&it), Sources: w.sources(),
	}

	var warnings []report.Message
	if w.trace != nil {
		it.View, warnings = s.viewOf(w)
		d.Witness = &outline{it.Witness.Temporal, len(it.Witness.States), it.Witness.Loop, choicesOf(w, it.View)}
	}
	d.Messages = messagesOf(slices.Concat(w.messages, warnings))

	var err error
	d.HTML, err = htmlreport.Fragment(&it)
	return d, err
}

// excerpt is some lines of a model around a place. It has none if the place is in a table.
type excerpt struct {
	Place string   `json:"place"`
	First int      `json:"first"` // the number of the first of Lines
	Line  int      `json:"line"`
	Lines []string `json:"lines"`
}

// sources gives each sentence its excerpt, so that no request has to name a file. A step stands at its operation, a
// breach at the rule that follows it, and all else at the command.
func (w *shown) sources() []excerpt {
	it := &w.item
	excerpts := []excerpt{}
	for _, line := range it.Story {
		excerpts = append(excerpts, w.excerptAt(cmp.Or(line.Location, line.Operation, it.Location)))
	}

	hasPlace := func(line report.Line) bool { return line.Location.File != "" }
	for i := range it.Conclusion {
		place := it.Location
		if next := slices.IndexFunc(it.Conclusion[i:], hasPlace); next >= 0 {
			place = it.Conclusion[i+next].Location
		}
		excerpts = append(excerpts, w.excerptAt(place))
	}
	return excerpts
}

func (w *shown) excerptAt(place report.Location) excerpt {
	const before, after = 3, 10
	e := excerpt{Place: source.OneLine(place.String()), First: max(place.Line-before, 1), Line: place.Line}
	for _, file := range w.round.set.Files {
		at := slices.IndexFunc(file.Model.Files, func(f *alloy.File) bool { return f.Name == place.File })
		if at < 0 {
			continue
		}
		lines := strings.Split(strings.TrimSuffix(file.Model.Files[at].Text, "\n"), "\n")
		for _, line := range lines[min(e.First-1, len(lines)):min(place.Line+after, len(lines))] {
			e.Lines = append(e.Lines, source.Printable(strings.ReplaceAll(line, "\t", "    ")))
		}
		break
	}
	return e
}
