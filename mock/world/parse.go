package world

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"regexp"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v4"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const maxFile = 64 << 20

// invisibleSpace is white space that looks right in an editor and that YAML rejects.
var invisibleSpace = regexp.MustCompile(`(?m)^ *[\t\x{a0}]|[:-]\x{a0}`)

// Parse reads a world file, which is YAML or JSON in UTF-8 or UTF-16. The file may be up to 64 MiB,
// and YAML aliases may add another 128 MiB. The error gives the line and the path of each unknown key,
// wrong type and dangling reference.
func Parse(data []byte) (World, error) {
	w, d, err := decodeFile(data)
	if err != nil {
		return World{}, err
	}
	found := d.problems
	if found.count == 0 || w.Version > 1 { // A later version's keys are not errors.
		filled := w.clone()
		filled.fill()
		found = filled.check()
	}
	if found.count > 0 {
		return World{}, found.report(d.place)
	}
	return w, nil
}

// decodeFile returns an error if the file cannot be read at all. Lesser problems are in the decoder.
func decodeFile(data []byte) (World, *decoder, error) {
	root, err := parseTree(data)
	if err != nil {
		return World{}, nil, fmt.Errorf("world: %w", err)
	}
	var w World
	d := &decoder{lines: map[string]int{}}
	d.decode(root, reflect.ValueOf(&w).Elem(), "")
	return w, d, nil
}

func parseTree(data []byte) (*yaml.Node, error) {
	if len(data) > maxFile {
		return nil, fmt.Errorf("the file is larger than %d MiB", maxFile>>20)
	}
	text, err := toUTF8(data)
	if err != nil {
		return nil, err
	}
	if json.Valid(text) { // YAML would reject some of JSON's escapes.
		reader := jsonReader{Decoder: json.NewDecoder(bytes.NewReader(text)), text: text, line: 1}
		reader.UseNumber()
		return mapping(reader.node())
	}
	if line, found := jsonComment(text); found {
		return nil, fmt.Errorf("line %d: JSON has no comments; remove this one, or start it with #", line)
	}
	if bytes.HasPrefix(bytes.TrimSpace(text), []byte("```")) {
		return nil, errors.New("the file starts with a Markdown fence; remove the lines with ```")
	}
	root, err := parseYAML(text)
	if err != nil {
		return nil, err
	}
	if err := checkAliases(root); err != nil {
		return nil, err
	}
	return mapping(root)
}

// jsonComment finds a // or /* in a string that is JSON up to there.
func jsonComment(text []byte) (line int, found bool) {
	syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(text, new(json.RawMessage)))
	if !ok || syntax.Offset == 0 {
		return 0, false
	}
	at := int(syntax.Offset) - 1
	found = bytes.HasPrefix(text[at:], []byte("//")) || bytes.HasPrefix(text[at:], []byte("/*"))
	return lineAt(text, at), found
}

func lineAt(text []byte, offset int) int { return 1 + bytes.Count(text[:offset], []byte("\n")) }

func parseYAML(text []byte) (*yaml.Node, error) {
	var document, second yaml.Node
	documents := yaml.NewDecoder(bytes.NewReader(text))
	err := documents.Decode(&document)
	if errors.Is(err, io.EOF) {
		return nil, errors.New("the file is empty")
	}
	if err != nil {
		return nil, explainSpace(err, text)
	}
	if err := documents.Decode(&second); !errors.Is(err, io.EOF) {
		return nil, errors.Join(errors.New("the file goes on after its first document"), err)
	}
	return document.Content[0], nil
}

// explainSpace adds to a YAML error the cause that its reader cannot see.
func explainSpace(err error, text []byte) error {
	at := invisibleSpace.FindIndex(text)
	if at == nil {
		return err
	}
	space := "a no-break space"
	if text[at[1]-1] == '\t' {
		space = "a tab"
	}
	return fmt.Errorf("%w; line %d has %s where YAML needs plain spaces", err, lineAt(text, at[0]), space)
}

func mapping(root *yaml.Node) (*yaml.Node, error) {
	if root.Kind != yaml.MappingNode {
		return nil, errors.New("the file is not a map of keys such as tenants and users")
	}
	return root, nil
}

// toUTF8 undoes what editors and shells do to a text file.
func toUTF8(data []byte) ([]byte, error) {
	fallback := encoding.Nop
	switch { // UTF-16 without a mark shows in the first character, which is ASCII.
	case len(data) > 1 && data[0] == 0:
		fallback = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case len(data) > 1 && data[1] == 0:
		fallback = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	}
	data = bytes.TrimPrefix(data, []byte("\ufeff")) // Or else bad UTF-8 after it would be replaced.
	text, _, err := transform.Bytes(unicode.BOMOverride(fallback.NewDecoder()), data)
	if err != nil || !utf8.Valid(text) || bytes.Contains(text, []byte{0}) {
		return nil, errors.New("the file is not text in UTF-8 or UTF-16; save it as UTF-8")
	}
	return []byte(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(text))), nil
}

// jsonReader makes the same tree of valid JSON that the YAML parser makes of YAML.
type jsonReader struct {
	*json.Decoder
	text         []byte
	offset, line int
}

func (r *jsonReader) node() *yaml.Node {
	token, _ := r.Token() // The text is valid.
	end := int(r.InputOffset())
	r.line += bytes.Count(r.text[r.offset:end], []byte("\n"))
	r.offset = end
	n := &yaml.Node{Kind: yaml.ScalarNode, Line: r.line, Value: fmt.Sprint(token)}
	switch token := token.(type) {
	case nil:
		n.Tag = "!!null"
	case bool:
		n.Tag = "!!bool"
	case json.Number:
		n.Tag = "!!int"
		if strings.ContainsAny(n.Value, ".eE") {
			n.Tag = "!!float"
		}
	case string:
		n.Tag = "!!str"
		n.Style = yaml.DoubleQuotedStyle
	case json.Delim:
		n.Kind = yaml.SequenceNode
		if token == '{' {
			n.Kind = yaml.MappingNode
		}
		for r.More() {
			n.Content = append(n.Content, r.node())
		}
		_, _ = r.Token() // The closing bracket.
	}
	return n
}
