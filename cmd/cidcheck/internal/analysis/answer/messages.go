package answer

import (
	"errors"
	"fmt"

	"cidcheck/alloy"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/finder"
	"cidcheck/internal/source"
)

var (
	noCommands     = source.NewDoubt("no-commands", "the file has no run or check")
	vacuous        = source.NewDoubt("vacuous", "a command with expect 0 passes because the facts have no instance")
	idlePremise    = source.NewDoubt("idle-premise", "a check holds because its premise never does")
	vacuityUnknown = source.NewDoubt("vacuity-unknown", "it could not be told whether a check holds vacuously")
)

// giveUp records that there is no verdict: because of a limit, or because of a fault.
func (j *job) giveUp(err error) {
	r := &j.result
	r.dropEvidence()
	messages := report.Messages(r.File, err)

	if reason := j.options.Undecided(err); reason != "" {
		r.Verdict = Unknown
		r.LeaveUndecided(reason)
		if j.found.States > 0 && j.found.Verdict == finder.Unknown && j.temporal() {
			searched := source.Count(j.found.States, "state")
			r.Notes = []string{fmt.Sprintf("there is no %s of up to %s", j.sought(), searched)}
		}
		if endless, ok := errors.AsType[*alloy.RecursionError](err); ok {
			messages[0].Location = report.At(endless.Place)
			messages[0].Hint = "give it a case that ends it, or rule out the cycle that it follows with a fact"
		}
		if messages[0].Severity == report.Limit {
			j.say(messages[0])
		}
		return
	}

	for _, message := range messages {
		j.say(message)
	}
	r.Verdict, r.Outcome, r.Status = Error, report.Broken, report.Fail
	r.Summary = "error (" + messages[0].Text + ")"
}

// dropEvidence removes all that was recorded in support of a verdict that no longer stands.
func (r *Result) dropEvidence() {
	r.Witness, r.Story, r.Conclusion, r.Notes, r.Findings = nil, nil, nil, nil, nil
	r.Core, r.Optimum, r.Proof, r.Found = nil, nil, nil, nil
	r.Proved, r.AnyScope, r.Certified, r.Vacuous = false, false, false, false
	r.Overflow, r.Minimal, r.MayBeShorter = false, false, false
	r.Breaches = 0
}

// say adds a message, at the command unless it has a line of its own. It drops a doubt that a comment accepts.
func (j *job) say(message report.Message) {
	if message.IsDoubt() && j.accepted(message.Code, message.Location) {
		j.recordAccepted(message.Code)
		return
	}
	if message.Location.Line == 0 {
		message.Location = j.result.Location
	}
	if message.Source == "" {
		message.Source = j.sourceLine(message.Location)
	}
	j.result.Messages = append(j.result.Messages, message)
}

func (j *job) warn(code source.Code, at report.Location, format string, args ...any) {
	j.say(report.Warn(code, at, format, args...))
}

func (j *job) sourceLine(at report.Location) string {
	for _, file := range j.command.File.Model.Files {
		if file.Name == at.File {
			return file.Line(at.Line)
		}
	}
	return ""
}
