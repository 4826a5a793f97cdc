package syntax

import (
	"cidcheck/internal/limits"
	"cidcheck/internal/source"
)

// limitError is both a *source.Diagnostic and a *limits.Error to errors.As.
type limitError struct {
	place *source.Diagnostic
	limit *limits.Error
}

func (e *limitError) Error() string   { return e.place.Error() }
func (e *limitError) Unwrap() []error { return []error{e.place, e.limit} }

// Exceeds is the error for a limit that the text passes at this span.
func (s Span) Exceeds(limit limits.Limit) error {
	return &limitError{s.Errorf("%v", limit.Exceeded()), limit.Exceeded()}
}
