package conform

import (
	"context"

	"cidcheck/internal/limits"
)

// meter holds one pass over an architecture to the stated limits, and to its context.
type meter struct {
	ctx                 context.Context
	workLeft, stepsLeft int
	err                 error // why the pass must stop
}

func newMeter(ctx context.Context) meter {
	return meter{ctx: ctx, workLeft: limits.PrivacyWork.Value(), stepsLeft: limits.PrivacySteps.Value()}
}

// spend counts work, and reports whether the pass may go on.
func (m *meter) spend(work int) bool {
	m.workLeft -= work
	switch {
	case m.err != nil:
	case m.workLeft < 0:
		m.err = limits.PrivacyWork.Exceeded()
	case m.stepsLeft < 0:
		m.err = limits.PrivacySteps.Exceeded()
	default:
		m.err = m.ctx.Err()
	}
	return m.err == nil
}
