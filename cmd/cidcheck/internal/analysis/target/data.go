package target

import (
	"context"
	"slices"
	"time"

	"cidcheck/alloy"
	"cidcheck/cmd/cidcheck/internal/analysis/bind"
	"cidcheck/finder"
	"cidcheck/internal/source"
	"cidcheck/relational"
)

// Bind fixes the signatures and fields of each model to the tables in dir. A model that the tables
// do not fit is dropped, with Messages: it must not be answered without its data. Dates are held
// against day, or against today if that is the zero time.
func (s *Set) Bind(dir string, day time.Time) {
	dir = source.Joinable(dir)
	s.watched.AddTree(dir, ".csv", ".tsv", ".txt", ".xlsx")
	s.Files = slices.DeleteFunc(s.Files, func(file *File) bool {
		if len(file.Commands) == 0 {
			return false
		}
		err := Guard(func() (err error) {
			file.data, err = bind.Read(dir, file.Model, day)
			if err == nil && file.data.Complete {
				// A mistake in a table is then told once, and not again by every command.
				_, err = file.query(context.Background(), file.Commands[0], alloy.Options{Find: findNothing})
			}
			return err
		})
		if err != nil {
			s.addMessages(dir, err)
			return true
		}
		s.addMessages(dir, file.data.Warnings)
		for _, input := range file.data.Inputs {
			s.addInput(input)
		}
		return false
	})
}

// Data gives what the tables fix, or nil if there are none.
func (f *File) Data() *alloy.Data {
	if f.data == nil {
		return nil
	}
	return f.data.Data
}

// DropUnbound drops, with Messages, each model that makes no sense without tables.
func (s *Set) DropUnbound() {
	s.Files = slices.DeleteFunc(s.Files, func(file *File) bool {
		err := bind.WithoutData(file.Model)
		if err != nil {
			s.addMessages(file.Name, err)
		}
		return err != nil
	})
}

// findNothing leaves recursion all but folded, for a query that is built only to have its data checked.
func findNothing(context.Context, *relational.Problem) (*relational.Instance, error) { return nil, nil }

// Tables gives the tables to which the file is bound, or nil.
func (f *File) Tables() *bind.Binding { return f.data }

// Day gives the day against which dates in the tables are held, and whether there are any.
func (s *Set) Day() (time.Time, bool) {
	for _, file := range s.Files {
		if file.data != nil && file.data.Dated {
			return file.data.Day, true
		}
	}
	return time.Time{}, false
}

func (f *File) query(ctx context.Context, c *alloy.Command, options alloy.Options) (*alloy.Query, error) {
	if options.Find == nil {
		options.Find = finder.Options{}.Find
	}
	if f.data == nil {
		return f.Model.Query(ctx, c, options)
	}
	options.Data = f.data.Data
	options.CheckMultiplicities = true
	options.DataCache = &f.data.Cache
	q, err := f.Model.Query(ctx, c, options)
	if err != nil {
		return nil, f.data.Explain(err)
	}
	return q, nil
}
