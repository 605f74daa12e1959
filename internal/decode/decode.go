// Package decode reads replies into types whose shape is partly guessed. It is
// strict about what matters, tolerant about the rest, and reports each difference.
//
// A reply that fits is decoded by encoding/json and then looked over by [Sound].
// Any other is first repaired, as JSON, until it fits. What matters is told by the
// scai struct tags, which come from the specs: see wire.Field.
package decode

import (
	"bytes"
	"encoding/json"
	"reflect"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/wire"
)

// Judge decides a drift, whose Service and Operation are still empty. An error ends
// the decoding, and is returned as it is.
type Judge func(scai.Drift) error

// Mode says how whole a value has to be.
type Mode int

const (
	// Whole is for a reply that should have all its required fields.
	Whole Mode = iota
	// Unwatched is Whole for a caller that wants no word of harmless drifts. [Sound] then
	// passes a reply that lacks required fields, since a repair would give the same value.
	Unwatched
	// Fragment is for a stream's chunk or an event, which needs only its essential fields.
	Fragment
	// Receipt is for the reply to a write that has happened, which may lack anything.
	Receipt
)

func (m Mode) isWhole() bool { return m == Whole || m == Unwatched }

// Into decodes data, which must be valid JSON, into what target points to.
func Into(data []byte, target any, mode Mode, judge Judge) error {
	value := reflect.ValueOf(target).Elem()
	if json.Unmarshal(data, target) == nil && Sound(data, target, mode) {
		return nil
	}
	value.SetZero()

	r := repairer{mode: mode, judge: judge}
	repaired, _ := r.repair(data, value.Type(), place{vital: true, outermost: true})
	if r.err != nil {
		return r.err
	}
	if json.Unmarshal(repaired, target) != nil {
		// Each field fits by itself, but the type's own UnmarshalJSON refuses the whole.
		value.SetZero()
		return judge(scai.Drift{Expected: describe(value.Type()), Got: TypeOf(data), Fatal: true})
	}
	return nil
}

// Likeness counts the keys of an object that name fields of struct type t. An
// optional "status" does not count, since envelopes have one too.
func Likeness(object map[string]json.RawMessage, t reflect.Type) int {
	count := 0
	for _, f := range wire.Fields(t) {
		if _, found := findKey(object, f); found && identifies(f) {
			count++
		}
	}
	return count
}

func identifies(f wire.Field) bool { return f.Required || f.Name != "status" }

// findKey returns the key under which an object gives a field. Like encoding/json, it
// ignores case. A null gives way to an alias.
func findKey(object map[string]json.RawMessage, f wire.Field) (string, bool) {
	value, found := object[f.Name]
	if found && !isNull(value) {
		return f.Name, true
	}
	for _, alias := range f.Aliases {
		if !isNull(object[alias]) {
			return alias, true
		}
	}
	if found {
		return f.Name, true
	}
	for key := range object {
		if strings.EqualFold(key, f.Name) {
			return key, true
		}
	}
	return "", false
}

// TypeOf names the JSON type of raw, or says "nothing" if it is empty.
func TypeOf(raw []byte) string {
	raw = bytes.TrimSpace(raw)
	if len(raw) == 0 {
		return "nothing"
	}
	switch raw[0] {
	case '{':
		return "object"
	case '[':
		return "array"
	case '"':
		return "string"
	case 't', 'f':
		return "boolean"
	case 'n':
		return "null"
	}
	return "number"
}

func isNull(raw []byte) bool {
	kind := TypeOf(raw)
	return kind == "null" || kind == "nothing"
}

// describe names the JSON that a Go type expects.
func describe(t reflect.Type) string {
	switch t {
	case reflect.TypeFor[scai.Time]():
		return "time"
	case reflect.TypeFor[scai.Secret](), reflect.TypeFor[[]byte]():
		return "string"
	case reflect.TypeFor[json.RawMessage]():
		return "any value"
	}
	switch t.Kind() {
	case reflect.Pointer:
		return describe(t.Elem())
	case reflect.Slice:
		return "array of " + describe(t.Elem())
	case reflect.String:
		return "string"
	case reflect.Bool:
		return "boolean"
	case reflect.Int, reflect.Int64:
		return "integer"
	case reflect.Float64:
		return "number"
	}
	return "object"
}
