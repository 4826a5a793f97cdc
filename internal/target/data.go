package target

import (
	"context"

	"cidcheck/alloy"
)

// Data is the tables bound to one model.
type Data struct{}

func (f *File) query(ctx context.Context, c *alloy.Command, options alloy.Options) (*alloy.Query, error) {
	return f.Model.Query(ctx, c, options)
}
