package lsp

import (
	"maps"
	"slices"

	"github.com/sourcegraph/jsonrpc2"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"cidcheck/alloy"
)

// renameable finds the name at a position, if it means one symbol that can be renamed.
func (s *server) renameable(params protocol.TextDocumentPositionParams) (name, error) {
	n, err := s.nameAt(params)
	switch {
	case err != nil:
		return n, err
	case len(n.symbols) == 0:
		return n, refusal(codeFailed, "there is no declared name here")
	case len(n.symbols) > 1:
		return n, refusal(codeFailed, "%s has several meanings here; rename it at a declaration", n.span.Text())
	case n.symbols[0].InLibrary:
		return n, refusal(codeFailed, "%s belongs to a built-in module", n.span.Text())
	case n.symbols[0].Kind == alloy.SymbolModule:
		return n, refusal(codeFailed, "a module is known by the name of its file, which has to be renamed by hand")
	}
	return n, nil
}

func (s *server) prepareRename(params protocol.TextDocumentPositionParams) (protocol.Range, error) {
	n, err := s.renameable(params)
	if err != nil {
		return protocol.Range{}, err
	}
	return n.view.rangeOf(n.span), nil
}

// rename tries the edits on every model that they touch. In a language with overloading, a new name can change what
// other names mean without any error, so it refuses unless each still leads to the same declaration.
func (s *server) rename(params protocol.RenameParams) (*protocol.WorkspaceEdit, error) {
	n, err := s.renameable(params.TextDocumentPositionParams)
	if err != nil {
		return nil, err
	}
	if !isName(params.NewName) {
		return nil, refusal(jsonrpc2.CodeInvalidParams, "%q is not a name that Alloy 6 allows", params.NewName)
	}

	symbol := n.symbols[0]
	views := s.viewsOf(n.view, symbol, symbol.Name, params.NewName)
	mentions := s.mentions(views, symbol)
	places := slices.SortedFunc(maps.Keys(mentions), comparePlaces)
	renamed := s.withNameAt(places, params.NewName)
	for _, v := range views {
		if at, found := unresolved(v, symbol.Name); found {
			return nil, refusal(codeFailed, "an error hides what %s means at %s; mend that first", symbol.Name, at)
		}
		path := fileOf(v.main().File)
		after := loadView(path, renamed)
		if errorCount(after) > errorCount(v) || !slices.Equal(meanings(v), meanings(after)) {
			return nil, refusal(codeFailed, "with the name %s, %s would have an error or another meaning",
				params.NewName, path)
		}
	}

	changes := map[string][]protocol.TextEdit{}
	for _, at := range places {
		mention := mentions[at]
		edit := protocol.TextEdit{Range: mention.Range, NewText: params.NewName}
		changes[mention.URI] = append(changes[mention.URI], edit)
	}
	return &protocol.WorkspaceEdit{Changes: changes}, nil
}

func isName(text string) bool {
	parsed, err := alloy.Parse("name", []byte("var sig "+text+" {}"))
	return err == nil && parsed.Sigs[0].Name.Text == text
}

// withNameAt gives the texts that result if a name is written at each of the places, which are in order.
func (s *server) withNameAt(places []place, name string) alloy.Unsaved {
	texts := s.unsaved()
	for _, at := range slices.Backward(places) {
		text, isRead := texts[at.path]
		if !isRead {
			text = s.textOf(at.path)
		}
		texts[at.path] = text[:at.start] + name + text[at.end:]
	}
	return texts
}

// unresolved finds a word whose meaning is unknown in a model with errors. It may be a use that a rename would miss.
func unresolved(v *view, word string) (alloy.Place, bool) {
	if v.Model != nil {
		return alloy.Place{}, false
	}
	file := v.main().File
	for t := range v.main().Tokens(0) {
		if t.Kind == alloy.TokenName && t.Value == word && len(v.Index().At(file, t.Span.Start)) == 0 {
			return file.Place(t.Span.Start), true
		}
	}
	return alloy.Place{}, false
}

func errorCount(v *view) (count int) {
	for _, m := range v.messages {
		if !m.IsWarning() {
			count++
		}
	}
	return count
}

// meaning identifies a declaration in a way that survives a change of names: by its rank in its file.
type meaning struct {
	path string
	rank int
}

// meanings lists what each name in a model means, in the order of the text.
func meanings(v *view) (all []meaning) {
	index := v.Index()
	known := map[*alloy.Symbol]meaning{}
	for _, parsed := range v.Syntax {
		for _, use := range occurrences(index, parsed.File) {
			if _, isKnown := known[use.Symbol]; !isKnown {
				for rank, symbol := range index.Symbols(use.Symbol.Span.File) {
					known[symbol] = meaning{fileOf(symbol.Span.File), rank}
				}
			}
			all = append(all, known[use.Symbol])
		}
	}
	return all
}
