package report

// Exit is the status with which the process ends.
type Exit int

// The exit codes.
const (
	ExitOK        Exit = 0
	ExitFinding   Exit = 1
	ExitBadInput  Exit = 2
	ExitUndecided Exit = 3
)

// Worse is the code that wins where both apply: bad input, then a finding, then undecided.
func (e Exit) Worse(other Exit) Exit {
	for _, code := range []Exit{ExitBadInput, ExitFinding, ExitUndecided} {
		if e == code || other == code {
			return code
		}
	}
	return ExitOK
}

// Exit is the code that the message calls for.
func (m Message) Exit() Exit {
	switch m.Severity {
	case Error:
		return ExitBadInput
	case Limit:
		return ExitUndecided
	}
	return ExitOK
}

// Exit is the code that the document calls for. Under a baseline, only regressions are findings, and
// under --strict doubts are too. An interrupted run is undecided, whatever it had found.
func (d *Document) Exit() Exit {
	code := ExitOK
	if d.Interrupted {
		code = ExitUndecided
	}
	for _, m := range d.Messages {
		code = code.Worse(m.Exit())
	}

	found := len(d.Regressions()) > 0 || d.Strict && len(d.Doubts()) > 0
	for i := range d.Items {
		switch it := &d.Items[i]; {
		case it.Outcome == Broken:
			code = ExitBadInput
		case it.Status == Fail && d.Comparison == nil:
			found = true
		case it.Status == Undecided && !d.excusesUndecided():
			code = code.Worse(ExitUndecided)
		}
	}

	if d.Comparison != nil && d.Comparison.Undecided > 0 {
		code = code.Worse(ExitUndecided)
	}
	if found && !d.Interrupted {
		code = code.Worse(ExitFinding)
	}
	return code
}
