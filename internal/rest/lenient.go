package rest

import (
	"bytes"
	"encoding/json"
	"reflect"

	"github.com/scai-go/scai/internal/wire"
)

// These read JSON whose shape is not known beforehand. Each gives its zero value
// for JSON of another shape.

func object(raw []byte) (keys map[string]json.RawMessage) {
	if json.Unmarshal(raw, &keys) != nil {
		return nil
	}
	return keys
}

func array(raw []byte) (items []json.RawMessage) {
	if json.Unmarshal(raw, &items) != nil {
		return nil
	}
	return items
}

// text reads a string, or a number as it was written.
func text(raw []byte) string {
	var s string
	if json.Unmarshal(raw, &s) == nil {
		return s
	}
	var n json.Number
	if json.Unmarshal(raw, &n) == nil {
		return n.String()
	}
	return ""
}

// scalar reads a number or a boolean in any spelling.
func scalar[T int | bool](raw []byte) (value T, ok bool) {
	if isNull(raw) {
		return value, false
	}
	if json.Unmarshal(raw, &value) == nil {
		return value, true
	}
	respelled, ok := wire.Respell(raw, reflect.TypeFor[T]())
	ok = ok && json.Unmarshal(respelled, &value) == nil
	return value, ok
}

func isNull(raw []byte) bool { return len(raw) == 0 || string(raw) == "null" }

func texts(raw []byte) []string {
	var out []string
	for _, item := range array(raw) {
		out = append(out, text(item))
	}
	return out
}

// reencode writes JSON again with Go's own escapes, so that a secret in it can be found.
func reencode(raw []byte) string {
	var value any
	decoder := json.NewDecoder(bytes.NewReader(raw))
	decoder.UseNumber()
	_ = decoder.Decode(&value) // It was split out of valid JSON.
	out, _ := json.Marshal(value)
	return string(out)
}
