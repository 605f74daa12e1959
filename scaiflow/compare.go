package scaiflow

import (
	"bytes"
	"encoding/json"
	"reflect"
	"strconv"
	"strings"

	"github.com/scai-go/scai/internal/wire"
)

// sameGraph reports whether saving wanted over stored would change nothing that matters.
func sameGraph(wanted, stored Graph) (bool, error) {
	// The server or the canvas sets these fields.
	stored.ID = wanted.ID
	stored.Version = wanted.Version
	stored.Metadata.Created = wanted.Metadata.Created
	// It may fill these in where a graph leaves them out.
	if wanted.Schema == "" {
		stored.Schema = ""
	}
	if wanted.ScaiCoreTarget == "" {
		stored.ScaiCoreTarget = ""
	}
	if wanted.Metadata.Author == "" {
		stored.Metadata.Author = ""
	}

	a, err := canonical(wanted)
	if err != nil {
		return false, err
	}
	b, err := canonical(stored)
	return reflect.DeepEqual(a, b), err
}

// canonical returns a graph as a JSON value that does not depend on how it was spelled.
func canonical(graph Graph) (any, error) {
	data, err := json.Marshal(graph)
	if err != nil {
		return nil, err
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	var value any
	if err := decoder.Decode(&value); err != nil {
		return nil, err
	}
	value = respellNumbers(value)
	dropZeroFields(value, reflect.TypeFor[Graph]())
	return value, nil
}

// respellNumbers writes 1.0 and 1e0 as 1. Like the server, it keeps an integer exact and
// reads any other number as a float64.
func respellNumbers(value any) any {
	switch value := value.(type) {
	case map[string]any:
		for key, member := range value {
			value[key] = respellNumbers(member)
		}
	case []any:
		for i, item := range value {
			value[i] = respellNumbers(item)
		}
	case json.Number:
		number, err := value.Float64()
		if err == nil && number == 0 {
			return json.Number("0") // Also for -0.
		}
		if err == nil && strings.ContainsAny(string(value), ".eE") {
			return json.Number(strconv.FormatFloat(number, 'f', -1, 64))
		}
	}
	return value
}

// dropZeroFields removes each key that type t models and whose value means the same as no key,
// such as "is_async": false. Unknown keys and raw JSON stay as they are, since a null or an
// empty list may matter there.
func dropZeroFields(value any, t reflect.Type) {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if items, ok := value.([]any); ok && t.Kind() == reflect.Slice {
		for _, item := range items {
			dropZeroFields(item, t.Elem())
		}
	}
	object, ok := value.(map[string]any)
	if !ok || t.Kind() != reflect.Struct {
		return
	}
	for _, field := range wire.Fields(t) {
		dropZeroFields(object[field.Name], field.Type)
		if isZeroOf(object[field.Name], field.Type) {
			delete(object, field.Name)
		}
	}
}

func isZeroOf(value any, t reflect.Type) bool {
	if t.Kind() == reflect.Pointer || t == reflect.TypeFor[json.RawMessage]() {
		return value == nil
	}
	switch value := value.(type) {
	case map[string]any:
		return len(value) == 0
	case []any:
		return len(value) == 0
	}
	return value == nil || value == false || value == "" || value == json.Number("0")
}
