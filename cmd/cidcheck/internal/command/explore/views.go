package explore

import (
	"context"
	"slices"

	"cidcheck/cmd/cidcheck/internal/format/picture"
	"cidcheck/cmd/cidcheck/internal/report"
	"cidcheck/cmd/cidcheck/internal/report/view"
	"cidcheck/internal/source"
)

// viewChoices is a model's view, and what a witness offers to choose for it.
type viewChoices struct {
	View       report.View `json:"view"`
	ViewFile   string      `json:"viewFile"` // "" if the view lasts only as long as the explorer runs
	Signatures []signature `json:"signatures"`
	Fields     []string    `json:"fields"`
}

// signature has Atoms if the witness can be projected over it.
type signature struct {
	Name  string `json:"name"`
	Atoms []atom `json:"atoms,omitempty"`
}

type atom struct {
	Name  string `json:"name"`
	Short string `json:"short"`
}

func (w *shown) viewFile() string { return view.Path(w.item.File, w.round.set.Inputs) }

func choicesOf(w *shown, v report.View) viewChoices {
	witness := w.item.Witness
	choices := viewChoices{
		View: v, ViewFile: source.OneLine(w.viewFile()), Signatures: []signature{}, Fields: []string{},
	}

	short := witness.ShortNames()
	for _, sig := range witness.Signatures {
		// A constant goes with its parent, unless a view file names it, for then it must be possible to bring it back.
		if sig.One && sig.Parent != "" && !slices.Contains(v.Hide, sig.Name) {
			continue
		}
		choice := signature{Name: sig.Name}
		if sig.IsTopLevel() {
			for _, name := range picture.Atoms(witness, sig.Name) {
				choice.Atoms = append(choice.Atoms, atom{name, source.OneLine(short(name))})
			}
		}
		choices.Signatures = append(choices.Signatures, choice)
	}

	for _, field := range witness.Fields {
		choices.Fields = append(choices.Fields, field.Key)
	}
	return choices
}

// viewOf reads the view file each time, since the user may edit it too.
func (s *session) viewOf(w *shown) (report.View, []report.Message) {
	path := w.viewFile()
	if path == "" {
		s.mu.Lock()
		defer s.mu.Unlock()
		return s.unsaved[w.item.File], nil
	}
	return view.For(w.item.Witness, path)
}

// setView keeps the view of a witness's model, and draws the witness by it.
func (s *session) setView(_ context.Context, w *shown, v report.View) (*display, error) {
	if path := w.viewFile(); path != "" {
		if err := view.Write(path, v); err != nil {
			return nil, err
		}
	} else {
		s.mu.Lock()
		s.unsaved[w.item.File] = v
		s.mu.Unlock()
	}
	return s.display(w)
}
