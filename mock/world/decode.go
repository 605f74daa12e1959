package world

import (
	"encoding/json"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/scai-go/scai/internal/wire"
)

// maxPath bounds how deep a secret's JSON may nest.
const maxPath = 2048

const quoted = yaml.SingleQuotedStyle | yaml.DoubleQuotedStyle

// decoder fills a World from a tree whose aliases are checked, and remembers the line of each path.
type decoder struct {
	lines    map[string]int
	problems problems
	inAlias  int // How many aliases lead to the node at hand.
}

func (d *decoder) fail(path, format string, args ...any) { d.problems.add(path, format, args...) }

// place gives the line of a path, or of the nearest thing around it that the file has.
func (d *decoder) place(path string) string {
	for ; path != ""; path = path[:max(0, strings.LastIndexAny(path, ".["))] {
		if line, ok := d.lines[path]; ok {
			return fmt.Sprintf("line %d: ", line)
		}
	}
	return ""
}

func (d *decoder) decode(n *yaml.Node, v reflect.Value, path string) {
	if n.Kind == yaml.AliasNode {
		d.inAlias++
		d.decode(n.Alias, v, path)
		d.inAlias--
		return
	}
	kind := v.Kind()
	switch {
	case n.ShortTag() == "!!null":
	case v.Type() == reflect.TypeFor[json.RawMessage]():
		v.SetBytes(d.decodeObject(n, path))
	case kind == reflect.Interface:
		v.Set(reflect.ValueOf(d.decodeJSON(n, path)))
	case kind == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		d.decode(n, v.Elem(), path)
	case kind == reflect.Slice && n.Kind == yaml.SequenceNode:
		d.decodeItems(n, v, path)
	case (kind == reflect.Struct || kind == reflect.Map) && n.Kind == yaml.MappingNode:
		d.decodeKeys(n, v, path)
	case kind == reflect.String && n.Kind == yaml.ScalarNode:
		v.SetString(n.Value) // As written: 007 and 1.10 are not numbers here.
	case kind == reflect.Bool && n.ShortTag() == "!!bool", kind == reflect.Int && n.ShortTag() == "!!int":
		if n.Decode(v.Addr().Interface()) != nil {
			d.fail(path, "it must be %s", kinds[kind])
		}
	case (kind == reflect.Bool || kind == reflect.Int) && n.Style&quoted != 0:
		d.fail(path, "it must be %s, with no quotes", kinds[kind])
	case kind == reflect.Int && n.ShortTag() == "!!float":
		d.fail(path, "it must be a whole number, in digits alone")
	default:
		d.fail(path, "it must be %s", kinds[kind])
	}
}

// note remembers a path's line. What an alias stands for is placed at the alias, which saves much memory.
func (d *decoder) note(path string, n *yaml.Node) {
	if d.inAlias == 0 {
		d.lines[path] = n.Line
	}
}

func (d *decoder) decodeItems(n *yaml.Node, v reflect.Value, path string) {
	v.Set(reflect.MakeSlice(v.Type(), len(n.Content), len(n.Content)))
	for i, item := range n.Content {
		at := path + "[" + strconv.Itoa(i) + "]"
		d.note(at, item)
		d.decode(item, v.Index(i), at)
	}
}

func (d *decoder) decodeObject(n *yaml.Node, path string) json.RawMessage {
	fields := map[string]any{}
	d.decode(n, reflect.ValueOf(&fields).Elem(), path)
	encoded, _ := wire.Marshal(fields) // It holds only what decodeJSON gives.
	return encoded
}

var jsonNumber = regexp.MustCompile(`^-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?$`)

// decodeJSON returns a value that is not null, and keeps a number's digits as they are written.
func (d *decoder) decodeJSON(n *yaml.Node, path string) any {
	tag := n.ShortTag()
	switch {
	case len(path) > maxPath:
		secret, _, _ := strings.Cut(path, ".json")
		d.fail(secret+".json", "it is nested too deeply")
	case n.Kind == yaml.MappingNode:
		return d.decodeObject(n, path)
	case n.Kind == yaml.SequenceNode:
		var items []any
		d.decodeItems(n, reflect.ValueOf(&items).Elem(), path)
		return items
	case tag == "!!bool":
		return strings.EqualFold(n.Value, "true")
	case jsonNumber.MatchString(n.Value) && (n.Style == 0 || tag != "!!str"):
		return json.Number(n.Value)
	case tag == "!!int" || tag == "!!float":
		d.fail(path, "%s is not a number as JSON writes one; put it in quotes if it is text", n.Value)
	}
	return n.Value
}

var kinds = map[reflect.Kind]string{
	reflect.Slice:  "a list",
	reflect.Struct: "a map",
	reflect.Map:    "a map",
	reflect.String: "text",
	reflect.Bool:   "true or false",
	reflect.Int:    "a whole number",
}

func (d *decoder) decodeKeys(n *yaml.Node, v reflect.Value, path string) {
	for pair := range slices.Chunk(n.Content, 2) {
		if pair[0].ShortTag() == "!!merge" {
			d.decode(pair[1], v, path)
		}
	}
	seen := map[string]bool{}
	for pair := range slices.Chunk(n.Content, 2) {
		key := pair[0].Value
		at := strings.TrimPrefix(path+"."+key, ".")
		d.note(at, pair[0])
		switch {
		case pair[0].Kind != yaml.ScalarNode:
			d.fail(at, "a key must be text")
		case seen[key]:
			d.fail(at, "the key is given twice")
		case pair[0].ShortTag() == "!!merge":
		case v.Kind() == reflect.Map:
			if v.IsNil() {
				v.Set(reflect.MakeMap(v.Type()))
			}
			value := reflect.New(v.Type().Elem()).Elem()
			d.decode(pair[1], value, at)
			v.SetMapIndex(reflect.ValueOf(key), value)
		default:
			d.decodeField(pair[1], v, key, at)
		}
		seen[key] = true
	}
}

func (d *decoder) decodeField(n *yaml.Node, v reflect.Value, key, path string) {
	var known []string
	for _, f := range wire.Fields(v.Type()) {
		if f.Name == key {
			v.Field(f.Index).SetZero() // It replaces what a merge put there.
			d.decode(n, v.Field(f.Index), path)
			return
		}
		known = append(known, f.Name)
	}
	d.fail(path, "unknown key; the keys here are %s", strings.Join(known, ", "))
}
