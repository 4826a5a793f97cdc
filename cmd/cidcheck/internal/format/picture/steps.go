package picture

import (
	"fmt"
	"strings"

	"cidcheck/cmd/cidcheck/internal/report"
)

// Step is the caption of one state of a trace.
type Step struct {
	Name string // "Start", "Step 2"
	Text string // what the story says of it
	Then string // what follows the last state
}

func (s Step) caption() string {
	if s.Then == "" {
		return s.Text
	}
	return strings.TrimSpace(s.Text + " (" + s.Then + ")")
}

// Steps gives a caption for each state of the item's trace, and none if it has only one state.
func Steps(it *report.Item) []Step {
	if it.Witness == nil || len(it.Witness.States) < 2 {
		return nil
	}

	told := map[string]string{} // by the number of the step
	for _, line := range it.Story {
		told[line.Label] = strings.Join(strings.Fields(line.Text), " ")
	}
	steps := []Step{{Name: "Start"}}
	for state := 1; state < len(it.Witness.States); state++ {
		steps = append(steps, Step{Name: fmt.Sprintf("Step %d", state), Text: told[fmt.Sprint(state)]})
	}

	last := &steps[len(steps)-1]
	loop := it.Witness.Loop
	switch closing := told[fmt.Sprint(len(steps))]; {
	case loop == len(steps)-1:
		last.Then = "then nothing changes"
	case closing != "":
		last.Then = "then " + closing + ", and back to " + strings.ToLower(steps[loop].Name)
	default:
		last.Then = "then back to " + strings.ToLower(steps[loop].Name)
	}
	return steps
}
