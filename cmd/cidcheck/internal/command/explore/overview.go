package explore

import (
	"encoding/json"
	"fmt"
	"net/http"

	"cidcheck/cmd/cidcheck/internal/format/htmlreport"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/internal/source"
)

// overview is the list of commands, as the page is sent it after each change.
type overview struct {
	Target   string    `json:"target"`
	Messages []message `json:"messages"`
	Commands []entry   `json:"commands"`
}

// entry is one command. The last four fields are empty until it is answered.
type entry struct {
	File  string `json:"file"`
	Key   string `json:"key"`
	Title string `json:"title"`

	Answer  int    `json:"answer,omitempty"` // the ID of what is shown for it first
	Mark    string `json:"mark,omitempty"`
	Tone    string `json:"tone,omitempty"`
	Summary string `json:"summary,omitempty"`
}

// message is an error or a warning, with its line of the model and a caret.
type message struct {
	Text    string `json:"text"`
	IsError bool   `json:"isError"`
}

func messagesOf(all []report.Message) []message {
	messages := make([]message, len(all))
	for i, m := range all {
		messages[i] = message{m.String(), !m.IsWarning()}
	}
	return messages
}

// overview gives nil until the files have been read.
func (s *session) overview() *overview {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.round == nil {
		return nil
	}

	o := &overview{Target: source.OneLine(s.Target), Messages: messagesOf(s.round.set.Messages), Commands: []entry{}}
	for _, c := range s.round.commands {
		it := &c.result.Item
		e := entry{File: source.OneLine(it.File), Key: it.Key, Title: source.OneLine(it.Title)}
		if c.first != nil {
			e.Answer, e.Summary = c.first.id, source.OneLine(it.Summary)
			e.Mark, e.Tone = it.Mark(), htmlreport.Tone(it)
		}
		o.Commands = append(o.Commands, e)
	}
	return o
}

// streamOverview sends server-sent events for as long as a page is open. Their end is how its closing is noticed.
func (s *session) streamOverview(w http.ResponseWriter, r *http.Request) {
	changed, leave := s.join()
	defer leave()

	w.Header().Set("Content-Type", "text/event-stream")
	for {
		if o := s.overview(); o != nil {
			data, _ := json.Marshal(o) // It is all strings and numbers.
			fmt.Fprintf(w, "data: %s\n\n", data)
		}
		if http.NewResponseController(w).Flush() != nil {
			return
		}

		select {
		case <-changed:
		case <-r.Context().Done():
			return
		}
	}
}
