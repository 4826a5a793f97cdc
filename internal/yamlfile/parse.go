package yamlfile

import (
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"

	"cidcheck/internal/limits"
	"cidcheck/internal/source"
)

// Read reads and parses a file in any encoding.
func Read(path string) (*Document, error) {
	file, err := source.Read(path)
	if err != nil {
		return nil, err
	}
	return Parse(file)
}

// Parse parses one YAML document. errors.As finds a *source.Diagnostic in its errors.
func Parse(file *source.File) (doc *Document, err error) {
	defer func() {
		// The library indexes past the end of some malformed token streams.
		if recover() != nil {
			doc, err = nil, file.ErrorfAt(1, 1, "this is not valid YAML")
		}
	}()
	b := builder{doc: &Document{File: file}, anchors: map[string]*Node{}, maxNodes: limits.YAMLNodes.Value()}
	if err := checkSize(file); err != nil {
		return nil, err
	}
	tokens := lexer.Tokenize(file.Text)
	if err := checkNesting(file, tokens); err != nil {
		return nil, err
	}
	tokens = slices.DeleteFunc(tokens, func(t *token.Token) bool { return t.Type == token.CommentType })
	if err := checkOmitted(file, tokens); err != nil {
		return nil, err
	}
	tokens, b.pieces = cutLongMappings(tokens)
	parsed, err := parser.Parse(tokens, 0, parser.AllowDuplicateMapKey())
	if err != nil {
		return nil, syntaxError(file, err)
	}
	for _, part := range parsed.Docs {
		if _, directive := part.Body.(*ast.DirectiveNode); directive || part.Body == nil {
			continue
		}
		node := b.build(part.Body)
		if b.doc.Root != nil && node.kind != Null {
			_ = node.Errorf("a second YAML document starts here; the file must hold one")
		} else if node.kind != Null {
			b.doc.Root = node
		}
	}
	for key := range b.pieces {
		if len(b.doc.faults) == 0 {
			return nil, file.ErrorfAt(key.Position.Line, key.Position.Column, "the mapping around this key is not valid YAML")
		}
	}
	if b.doc.Root == nil {
		b.doc.Root = &Node{doc: b.doc, line: 1, column: 1}
	}
	if err := b.doc.Err(); err != nil {
		return nil, err
	}
	return b.doc, nil
}

func syntaxError(file *source.File, err error) *source.Diagnostic {
	type placed interface {
		error
		GetToken() *token.Token
		GetMessage() string
	}
	line, column, message := 1, 1, err.Error()
	if cause, ok := errors.AsType[placed](err); ok && cause.GetToken() != nil {
		line, column, message = cause.GetToken().Position.Line, cause.GetToken().Position.Column, cause.GetMessage()
	}
	fault := file.ErrorfAt(line, column, "this is not valid YAML: %s", message)
	if strings.HasPrefix(strings.TrimLeft(fault.Source, " "), "\t") {
		fault.Hint = "indent with spaces, not tabs"
	}
	return fault
}

// checkSize refuses a file with too many nodes before the library spends memory on it. It counts the marks that
// introduce a node.
func checkSize(file *source.File) error {
	nodes := 0
	for _, mark := range []string{",", "[", "{", ": ", ":\n", "- ", "-\n", "? "} {
		nodes += strings.Count(file.Text, mark)
	}
	// No node has more than a few of these, and the library makes a token of each.
	for _, mark := range "]}&*!#|>\"'\n" {
		nodes = max(nodes, strings.Count(file.Text, string(mark))/2)
	}
	if err := limits.YAMLNodes.Check(nodes); err != nil {
		return file.ErrorfAt(1, 1, "%v", err)
	}
	return nil
}

// maxKeyLength is the YAML standard's. The library copies a key for every node below it.
const maxKeyLength = 1024

// checkNesting bounds the depth, and the keys, before the library's parser recurses.
func checkNesting(file *source.File, tokens token.Tokens) error {
	limit, brackets := limits.Nesting.Value(), 0
	var indents []int // the columns of the open block collections
	for _, t := range tokens {
		if t.Type == token.MappingValueType && t.Prev != nil && utf8.RuneCountInString(t.Prev.Value) > maxKeyLength {
			return file.ErrorfAt(t.Prev.Position.Line, t.Prev.Position.Column, "a key in YAML may have at most %d characters", maxKeyLength)
		}
		brackets = max(brackets+bracket(t), 0)
		switch t.Type {
		case token.SequenceEntryType, token.MappingKeyType, token.MappingValueType:
			if brackets > 0 {
				continue
			}
			column := t.Position.Column
			if t.Type == token.MappingValueType && t.Prev != nil {
				column = t.Prev.Position.Column
			}
			for len(indents) > 0 && indents[len(indents)-1] >= column {
				indents = indents[:len(indents)-1]
			}
			indents = append(indents, column)
		}
		if brackets+len(indents) > limit {
			return file.ErrorfAt(t.Position.Line, t.Position.Column, "%v", limits.Nesting.Exceeded())
		}
	}
	return nil
}

// builder turns the library's tree into Nodes. An alias shares its anchor's node, and counts at its full size.
type builder struct {
	doc      *Document
	anchors  map[string]*Node
	pieces   map[*token.Token][]token.Tokens
	maxNodes int
	tooLarge bool
}

func (b *builder) build(from ast.Node) *Node {
	n := &Node{doc: b.doc, size: 1, line: 1, column: 1}
	if from == nil {
		return n
	}
	if t := from.GetToken(); t != nil {
		n.line, n.column = t.Position.Line, t.Position.Column
	}
	switch from := from.(type) {
	case *ast.AnchorNode:
		n = b.build(from.Value)
		b.anchors[from.Name.GetToken().Value] = n
	case *ast.AliasNode:
		name := from.Value.GetToken().Value
		if target := b.anchors[name]; target != nil {
			return target
		}
		n.Errorf("no anchor &%s comes before this alias", name).Hint = "put quotes around a name that starts with *"
	case *ast.TagNode:
		if !strings.HasPrefix(from.Start.Value, "!!") {
			n.Errorf("the tag %s has no meaning here", from.Start.Value).Hint = "put quotes around a name that starts with !"
		}
		return b.build(from.Value)
	case *ast.MappingKeyNode:
		return b.build(from.Value)
	case *ast.SequenceNode:
		n.kind = Sequence
		for _, value := range from.Values {
			n.items = append(n.items, b.child(n, value))
		}
	case *ast.MappingNode:
		b.mapping(n, from.Values, from.IsFlowStyle)
	case *ast.MappingValueNode:
		b.mapping(n, []*ast.MappingValueNode{from}, false)
	case *ast.LiteralNode:
		n.kind, n.text = Scalar, from.Value.Value
	case *ast.StringNode:
		n.kind, n.text = Scalar, from.Value
	case *ast.NullNode:
		if from.Token.Type != token.ImplicitNullType {
			n.kind, n.text, n.nullWord = Scalar, from.Token.Value, true
		}
	default:
		n.kind, n.text = Scalar, from.GetToken().Value
	}
	return n
}

func (b *builder) child(parent *Node, from ast.Node) *Node {
	n := b.build(from)
	parent.size = min(parent.size+n.size, b.maxNodes+1)
	if parent.size > b.maxNodes && !b.tooLarge {
		b.tooLarge = true
		_ = parent.Errorf("%v", limits.YAMLNodes.Exceeded())
	}
	return n
}

func (b *builder) mapping(n *Node, pairs []*ast.MappingValueNode, flow bool) {
	n.kind = Mapping
	pairs = b.restore(pairs)
	seen := make(map[string]*Node, len(pairs))
	var merged []*Node
	for i, pair := range pairs {
		key, value := b.child(n, pair.Key), b.child(n, pair.Value)
		if i == 0 && !flow {
			n.line, n.column = key.line, key.column
		}
		switch {
		case pair.Key.IsMergeKey() && value.kind == Sequence:
			merged = append(merged, value.items...)
		case pair.Key.IsMergeKey():
			merged = append(merged, value)
		case !key.is(Scalar):
		case seen[key.text] != nil:
			_ = key.Errorf("the key %q is already given on line %d", key.text, seen[key.text].line)
		default:
			seen[key.text] = key
			n.entries = append(n.entries, Entry{key, value})
		}
	}
	if b.tooLarge {
		return
	}
	for _, other := range merged {
		for _, entry := range other.Entries() {
			if seen[entry.Key.text] == nil {
				seen[entry.Key.text] = entry.Key
				n.entries = append(n.entries, entry)
			}
		}
	}
}
