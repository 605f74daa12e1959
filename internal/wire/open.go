package wire

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"strings"
)

// UnmarshalOpen decodes an object into the struct that target points to, and
// leaves in extra whatever MarshalOpen needs to give the same object back:
// unknown keys, known keys whose field would encode differently (null, false,
// 1.0), and a nil entry for each required key that was absent.
func UnmarshalOpen(data []byte, target any, extra *map[string]json.RawMessage) error {
	return unmarshalOpen(data, target, extra, false)
}

// UnmarshalLenient is UnmarshalOpen for a document that others wrote. A value in
// another spelling, such as 5.0 in an int, is read and also left in extra. One that
// its field cannot hold, such as 1e30, is only left there.
func UnmarshalLenient(data []byte, target any, extra *map[string]json.RawMessage) error {
	return unmarshalOpen(data, target, extra, true)
}

// UnmarshalFields decodes an object into the struct that target points to. Unlike
// json.Unmarshal, it takes a key for a field only if the case of its letters matches too.
func UnmarshalFields(data []byte, target any) error {
	var unused map[string]json.RawMessage
	return UnmarshalOpen(data, target, &unused)
}

func unmarshalOpen(data []byte, target any, extra *map[string]json.RawMessage, lenient bool) error {
	var keys map[string]json.RawMessage
	if err := json.Unmarshal(data, &keys); err != nil {
		return err
	}
	if keys == nil {
		return nil // As with encoding/json, null leaves the target alone.
	}
	v := reflect.ValueOf(target).Elem()
	v.SetZero()
	for _, f := range Fields(v.Type()) {
		raw, present := keys[f.Name]
		if !present {
			if f.Required {
				keys[f.Name] = nil
			}
			continue
		}
		field := v.Field(f.Index)
		if err := json.Unmarshal(raw, field.Addr().Interface()); err != nil {
			if lenient {
				field.Set(readLeniently(raw, field.Type()))
				continue
			}
			if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
				mismatch.Field = strings.TrimSuffix(f.Name+"."+mismatch.Field, ".")
			}
			return err
		}
		if encodesAs(f, field, raw) {
			delete(keys, f.Name)
		}
	}
	if len(keys) > 0 {
		*extra = keys
	}
	return nil
}

// encodesAs reports whether a field, written out again, says all that raw did.
func encodesAs(f Field, field reflect.Value, raw json.RawMessage) bool {
	if field.IsZero() && !f.Required {
		return false
	}
	// Nested objects keep their own unknown keys, and strings lose nothing.
	if bytes.ContainsAny(raw[:1], `{["`) {
		return true
	}
	again, err := Marshal(field.Interface())
	return err == nil && bytes.Equal(again, raw)
}

// MarshalOpen encodes a struct together with its extra keys. A field that was
// changed since UnmarshalOpen wins over what extra holds for it.
func MarshalOpen(value any, extra map[string]json.RawMessage) ([]byte, error) {
	keys := make(map[string]json.RawMessage)
	maps.Copy(keys, extra)
	v := reflect.ValueOf(value)
	for _, f := range Fields(v.Type()) {
		field := v.Field(f.Index)
		if raw, kept := keys[f.Name]; kept && decodesTo(raw, field) {
			continue
		}
		keys[f.Name] = nil
		if f.Required || !isUnset(field) {
			raw, err := Marshal(field.Interface())
			if err != nil {
				return nil, fmt.Errorf("%s: %w", f.Name, err)
			}
			keys[f.Name] = raw
		}
	}
	maps.DeleteFunc(keys, func(_ string, raw json.RawMessage) bool { return len(raw) == 0 })
	return Marshal(keys)
}

func decodesTo(raw json.RawMessage, field reflect.Value) bool {
	return reflect.DeepEqual(readLeniently(raw, field.Type()).Interface(), field.Interface())
}

// readLeniently returns raw as a t, or the zero t if raw is absent or does not fit.
func readLeniently(raw json.RawMessage, t reflect.Type) reflect.Value {
	if !Fits(raw, t) {
		raw, _ = Respell(raw, t)
	}
	value := reflect.New(t)
	if json.Unmarshal(raw, value.Interface()) != nil {
		return reflect.Zero(t)
	}
	return value.Elem()
}
