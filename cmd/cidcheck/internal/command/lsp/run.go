package lsp

import (
	"context"
	"encoding/json"
	"slices"
	"strconv"

	"github.com/sourcegraph/jsonrpc2"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"cidcheck/cmd/cidcheck/internal/analysis/answer"
	"cidcheck/cmd/cidcheck/internal/analysis/target"
	"cidcheck/cmd/cidcheck/internal/report"
)

// run is a command of a model while it is being answered.
type run struct {
	request  jsonrpc2.ID
	document *document
	view     *view // of the text as it was when the run started
	index    int
	progress *progress
	cancel   context.CancelFunc
}

func isRunOf(d *document, index int) func(*run) bool {
	return func(r *run) bool { return r.document == d && r.index == index }
}

type executeParams struct {
	Command       string
	Arguments     []json.RawMessage
	WorkDoneToken json.RawMessage
}

// execute does what a lens offers. The response to answerCommand follows when the answer is known, and is the
// command's result as in the JSON of check.
func (s *server) execute(ctx context.Context, request jsonrpc2.ID, params executeParams) error {
	if params.Command != answerCommand && params.Command != cancelCommand {
		return refusal(jsonrpc2.CodeInvalidParams, "there is no command %q", params.Command)
	}
	var uri string
	var index int
	arguments := params.Arguments
	if len(arguments) != 2 || json.Unmarshal(arguments[0], &uri) != nil || json.Unmarshal(arguments[1], &index) != nil {
		return refusal(jsonrpc2.CodeInvalidParams, "%s takes a URI and the index of a command", params.Command)
	}
	d, err := s.document(uri)
	if err != nil {
		return err
	}

	s.cancelRuns(isRunOf(d, index))
	switch {
	case params.Command == cancelCommand:
		return nil
	case d.view.Model == nil:
		return refusal(codeFailed, "the model has errors, and a verdict on the rest of it would mean nothing")
	case index < 0 || index >= len(d.view.Model.Commands):
		return refusal(jsonrpc2.CodeInvalidParams, "the model has no command %d", index)
	}

	r := &run{request: request, document: d, view: d.view, index: index}
	r.progress = s.newProgress(request, params.WorkDoneToken)
	ctx, r.cancel = context.WithCancel(ctx)
	s.running = append(s.running, r)
	s.refreshLenses()
	s.runs.Go(func() {
		defer r.cancel()
		var result *answer.Result
		err := target.Guard(func() (err error) {
			result, err = r.answer(ctx, s.search)
			return err
		})
		s.finish(r, result, err)
	})
	return errRepliesLater
}

// answer answers the command as check does. It runs beside the handling of messages, and so leaves the server alone.
func (r *run) answer(ctx context.Context, search answer.Search) (*answer.Result, error) {
	command := r.view.Model.Commands[r.index]
	end := r.progress.begin(ctx, string(command.Kind)+" "+command.Name)
	defer end()

	set := search.Adopt(r.view.Model)
	if len(set.Files) == 0 { // its tables are missing, or do not fit
		isError := func(m report.Message) bool { return !m.IsWarning() }
		return nil, refusal(codeFailed, "%s", set.Messages[slices.IndexFunc(set.Messages, isError)])
	}

	options := answer.Options{Search: search, Patterns: []string{strconv.Itoa(r.index)}}
	options.Finder.Progress = r.progress.note
	answers := answer.Plan(set, options).Answer(ctx, nil, func(*answer.Result) {})
	if answers.Interrupted {
		return nil, refusal(codeCancelled, "%s was cancelled", command.Name)
	}
	result := &answers.Results[0]
	result.Messages = append(result.Messages, set.Messages...)
	return result, nil
}

// finish shows a verdict on its command. If the text has changed meanwhile, the verdict is not about what the editor
// shows, and is only told.
func (s *server) finish(r *run, result *answer.Result, err error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.running = slices.DeleteFunc(s.running, func(other *run) bool { return other == r })

	if d := r.document; err == nil && s.phase == serving && s.documents[d.path] == d {
		s.refresh()
		if d.view == r.view {
			d.setVerdict(result)
			s.publish()
		} else {
			text := "Before the latest edits, " + result.Name + ": " + result.Headline()
			s.notify("window/showMessage", protocol.ShowMessageParams{Type: protocol.MessageTypeInfo, Message: text})
		}
	}
	s.refreshLenses()
	s.reply(r.request, result, err)
}

func (d *document) setVerdict(result *answer.Result) {
	if d.verdicts == nil {
		d.verdicts = map[int]*answer.Result{}
	}
	d.verdicts[result.Index] = result
}

func (s *server) cancelRuns(which func(*run) bool) {
	for _, r := range s.running {
		if which(r) {
			r.cancel()
		}
	}
}

func (s *server) cancelRequest(params struct{ ID jsonrpc2.ID }) error {
	s.cancelRuns(func(r *run) bool { return r.request == params.ID })
	return nil
}

func (s *server) cancelProgress(params progressToken) error {
	s.cancelRuns(func(r *run) bool { return slices.Equal(r.progress.token, params.Token) })
	return nil
}
