// Package misguess makes replies that differ from the specs, as those of a deployment
// would where we guessed wrong. It is for tests, and goes by the specs alone, so that it
// can say what the decoder should do without sharing its code.
//
// A reply is JSON as encoding/json decodes it into an any, with UseNumber.
package misguess

import (
	"bytes"
	"encoding/json"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/scai-go/scai/internal/spec"
)

// Parse decodes a reply. It gives nil for anything but JSON.
func Parse(body []byte) any {
	var reply any
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.UseNumber()
	if decoder.Decode(&reply) != nil {
		return nil
	}
	return reply
}

// ReplySchema returns the schema of an operation's JSON success, or nil.
func ReplySchema(op spec.Operation) *openapi3.SchemaRef {
	for code, response := range op.Responses.Map() {
		if media := response.Value.Content["application/json"]; code[0] == '2' && media != nil {
			return media.Schema
		}
	}
	return nil
}

// Field is one field of a reply, and what the spec says of it.
type Field struct {
	// Path leads to the field by keys and list indexes.
	Path   []string
	Schema *openapi3.Schema
	// Guessed is set if the spec marks the field, or a schema around it, as assumed.
	Guessed bool
	// Essential is set if the field's object is no use without it.
	Essential bool
	// Known is set for a field whose value an argument of the call also gives.
	Known bool
	// Fatal is set if the call fails when the field cannot be read.
	Fatal bool
	// DecidesAccess is set for a field that takes no doubtful spelling.
	DecidesAccess bool
	// Lost leads to what is zero if the field cannot be read and is not fatal.
	Lost []string

	inRead, inAccess, inEssentials bool
}

// Fields lists the fields of the object or the items in a reply. It leaves out those of
// envelopes and of users' own documents.
func Fields(op spec.Operation, reply any) []Field {
	path, schema := Payload(op)
	var fields []Field
	isRead := op.Method == http.MethodGet || op.Extensions["x-read"] == true
	walk(Get(reply, path), Field{Path: path, Schema: schema, inRead: isRead, inEssentials: true}, &fields)
	for i, field := range fields {
		fields[i].Known = len(field.Path) == len(path)+1 && isKnown(op, schema, field.Path[len(path)])
	}
	return fields
}

func isKnown(op spec.Operation, result *openapi3.Schema, name string) bool {
	if op.Method != http.MethodGet {
		known, _ := op.Extensions["x-may-be-empty"].(map[string]any)
		return known[name] != nil
	}
	last, isParameter := strings.CutSuffix(op.Path[strings.LastIndex(op.Path, "{")+1:], "}")
	return strings.Contains(op.Path, "{"+name+"}") || name == "id" && isParameter && result.Properties[last] == nil
}

// Payload returns where a reply's object or list is, and its schema.
func Payload(op spec.Operation) ([]string, *openapi3.Schema) {
	ref := ReplySchema(op)
	path := op.PayloadPath(ref)
	for _, key := range path {
		ref = ref.Value.Properties[key]
	}
	return path, ref.Value
}

func walk(value any, outer Field, fields *[]Field) {
	schema := spec.WithoutNull(outer.Schema)
	outer.Guessed = outer.Guessed || schema.Extensions["x-assumed"] == true
	switch value := value.(type) {
	case []any:
		for i, item := range value {
			if schema.Items != nil {
				inner := outer
				inner.Path = append(slices.Clip(outer.Path), strconv.Itoa(i))
				inner.Schema = schema.Items.Value
				walk(item, inner, fields)
			}
		}
	case map[string]any:
		for _, name := range slices.Sorted(maps.Keys(value)) {
			property := schema.Properties[name]
			if property == nil || extension(property, "x-wire-only") == true {
				continue
			}
			field := newField(outer, schema, name)
			*fields = append(*fields, field)
			if extension(property, "x-document") != true {
				walk(value[name], field, fields)
			}
		}
	}
}

func newField(outer Field, owner *openapi3.Schema, name string) Field {
	property := owner.Properties[name]
	essential := extension(property, "x-essential")
	if essential == "may-be-blank" || essential == nil && name == "id" && slices.Contains(owner.Required, name) {
		essential = true
	}
	field := Field{
		Path:          append(slices.Clip(outer.Path), name),
		Schema:        spec.WithoutNull(property.Value),
		Guessed:       outer.Guessed || extension(property, "x-assumed") == true,
		Essential:     essential == true,
		DecidesAccess: essential == "if-present",

		inRead:       outer.inRead,
		inAccess:     outer.inAccess || essential == "if-present",
		inEssentials: outer.inEssentials && essential == true,
	}
	field.Fatal = extension(property, "x-display") != true && (field.inRead || field.inAccess || field.inEssentials)
	field.Lost = field.Path
	if essential == true {
		field.Lost = outer.Lost
	}
	return field
}

func extension(property *openapi3.SchemaRef, name string) any {
	if value, ok := property.Extensions[name]; ok {
		return value
	}
	return property.Value.Extensions[name]
}

// Get returns the value at a path, or nil.
func Get(reply any, path []string) any {
	for _, step := range path {
		switch container := reply.(type) {
		case map[string]any:
			reply = container[step]
		case []any:
			index, _ := strconv.Atoi(step)
			reply = container[index]
		default:
			return nil
		}
	}
	return reply
}

// With returns a copy of a reply with another value at a path. A nil value removes the key.
func With(reply any, path []string, value any) any {
	if len(path) == 0 {
		return value
	}
	if list, isList := reply.([]any); isList {
		index, _ := strconv.Atoi(path[0])
		list = slices.Clone(list)
		list[index] = With(list[index], path[1:], value)
		return list
	}
	object := map[string]any{}
	if old, isObject := reply.(map[string]any); isObject {
		maps.Copy(object, old)
	}
	object[path[0]] = With(object[path[0]], path[1:], value)
	if object[path[0]] == nil {
		delete(object, path[0])
	}
	return object
}
