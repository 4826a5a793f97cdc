package finder

import "context"

// Cores shares a number of processor cores among searches that run side by side.
// Whoever starts a search holds one core for it; a hard search borrows those that nobody holds.
type Cores struct{ held chan struct{} }

// NewCores makes a pool of n cores, and at least one.
func NewCores(n int) *Cores { return &Cores{make(chan struct{}, max(n, 1))} }

// Acquire waits for a core.
func (c *Cores) Acquire(ctx context.Context) error {
	select {
	case c.held <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// TryAcquire takes a core if one is idle. A nil pool has none.
func (c *Cores) TryAcquire() bool {
	if c == nil {
		return false
	}
	select {
	case c.held <- struct{}{}:
		return true
	default:
		return false
	}
}

// Release gives a core back.
func (c *Cores) Release() { <-c.held }
