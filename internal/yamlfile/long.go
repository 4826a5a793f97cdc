package yamlfile

import (
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"

	"cidcheck/internal/source"
)

// The library parses a block mapping in time quadratic in its length. So the entries of a long one are cut out of
// the token stream in pieces, which are parsed apart and put back before the key that followed them.

const pieceLength = 64

// run is a block mapping whose keys are still being counted.
type run struct {
	column, keys int
	start        int // where the current piece starts among the kept tokens
	pieces       []token.Tokens
	anchor       *token.Token // the key that follows the pieces
}

// cutLongMappings returns the tokens that remain, and the pieces that belong before each key.
func cutLongMappings(tokens token.Tokens) (kept token.Tokens, before map[*token.Token][]token.Tokens) {
	before = map[*token.Token][]token.Tokens{}
	var open []run
	brackets, line := 0, 0
	for i, t := range tokens {
		if at := t.Position; brackets == 0 && at.Line != line {
			isKey := isScalar(t) && i+1 < len(tokens) && tokens[i+1].Type == token.MappingValueType
			for len(open) > 0 {
				top := open[len(open)-1]
				if top.column < at.Column || top.column == at.Column && (isKey || t.Type == token.SequenceEntryType) {
					break
				}
				open = open[:len(open)-1]
			}
			if isKey && (len(open) == 0 || open[len(open)-1].column < at.Column) {
				open = append(open, run{column: at.Column, start: len(kept)})
			}
			if isKey {
				r := &open[len(open)-1]
				if r.keys++; r.keys%pieceLength == 0 {
					r.pieces = append(r.pieces, append(token.Tokens(nil), kept[r.start:]...))
					kept = kept[:r.start]
					delete(before, r.anchor)
					r.anchor, before[t] = t, r.pieces
				}
			}
		}
		brackets, line = max(brackets+bracket(t), 0), t.Position.Line
		kept = append(kept, t)
	}
	return kept, before
}

func isScalar(t *token.Token) bool {
	return t.Indicator == token.QuotedScalarIndicator || t.Indicator == token.NotIndicator && t.Type != token.MergeKeyType
}

// bracket is 1 for an opening bracket or brace, -1 for a closing one, and otherwise 0.
func bracket(t *token.Token) int {
	switch t.Type {
	case token.SequenceStartType, token.MappingStartType:
		return 1
	case token.SequenceEndType, token.MappingEndType:
		return -1
	}
	return 0
}

// restore puts the pieces back among a mapping's pairs.
func (b *builder) restore(pairs []*ast.MappingValueNode) []*ast.MappingValueNode {
	if len(b.pieces) == 0 {
		return pairs
	}
	var all []*ast.MappingValueNode
	for _, pair := range pairs {
		key := pair.Key.GetToken()
		for _, piece := range b.pieces[key] {
			parsed, err := parser.Parse(piece, 0, parser.AllowDuplicateMapKey())
			if err != nil {
				b.doc.faults = append(b.doc.faults, syntaxError(b.doc.File, err))
				break
			}
			mapping, ok := parsed.Docs[0].Body.(*ast.MappingNode)
			if !ok || len(parsed.Docs) != 1 {
				return append(all, pair) // the pieces stay in b.pieces, which Parse reports
			}
			all = append(all, mapping.Values...)
		}
		delete(b.pieces, key)
		all = append(all, pair)
	}
	return all
}

// maxOmitted is the most values that lists and braces may leave out. The library moves all later tokens for each.
const maxOmitted = 10_000

// checkOmitted counts "-" with nothing after it, and the keys without values in {a, b: }.
func checkOmitted(file *source.File, tokens token.Tokens) error {
	var inBraces []bool
	omitted, hasValue := 0, false
	for i, t := range tokens {
		switch t.Type {
		case token.SequenceEntryType:
			if i+1 < len(tokens) && tokens[i+1].Position.Column <= t.Position.Column {
				omitted++
			}
		case token.SequenceStartType, token.MappingStartType:
			inBraces, hasValue = append(inBraces, t.Type == token.MappingStartType), false
		case token.MappingValueType:
			hasValue = true
		case token.CollectEntryType, token.SequenceEndType, token.MappingEndType:
			if len(inBraces) == 0 {
				continue
			}
			before := tokens[i-1].Type
			if inBraces[len(inBraces)-1] && !hasValue && bracket(t) == 0 || before == token.MappingValueType {
				omitted++
			}
			inBraces, hasValue = inBraces[:len(inBraces)+bracket(t)], bracket(t) < 0
		}
		if omitted > maxOmitted {
			fault := file.ErrorfAt(t.Position.Line, t.Position.Column, "more than %d values are left out in lists and braces", maxOmitted)
			fault.Hint = "write [] for an empty value"
			return fault
		}
	}
	return nil
}
