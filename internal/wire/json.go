package wire

import (
	"bytes"
	"encoding/json"
	"reflect"
)

var marshalerType = reflect.TypeFor[json.Marshaler]()

// Marshal encodes a generated type. It differs from json.Marshal in writing a required
// list or map that is nil as empty, since the services reject null, and in leaving
// out an optional field however it is unset.
func Marshal(value any) ([]byte, error) {
	if value == nil {
		return []byte("null"), nil
	}
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(normalize(reflect.ValueOf(value)).Interface()); err != nil {
		return nil, err
	}
	return bytes.TrimSuffix(out.Bytes(), []byte("\n")), nil
}

// normalize copies v as far as it has to, and leaves the caller's value alone.
func normalize(v reflect.Value) reflect.Value {
	t := v.Type()
	if t == rawMessageType && v.Len() == 0 {
		return reflect.Zero(t) // encoding/json fails on raw JSON that is empty but not nil.
	}
	if t.NumMethod() > 0 && t.Implements(marshalerType) { // The count is far cheaper than the search.
		return v
	}
	switch v.Kind() {
	case reflect.Pointer:
		if v.IsNil() {
			return v
		}
		out := reflect.New(t.Elem())
		out.Elem().Set(normalize(v.Elem()))
		return out
	case reflect.Struct:
		return normalizeStruct(v)
	case reflect.Slice:
		if !v.IsNil() && t.Elem().Kind() != reflect.Struct {
			return v
		}
		out := reflect.MakeSlice(t, v.Len(), v.Len())
		for i := range v.Len() {
			out.Index(i).Set(normalize(v.Index(i)))
		}
		return out
	case reflect.Map:
		out := reflect.MakeMapWithSize(t, v.Len())
		for key, value := range v.Seq2() {
			out.SetMapIndex(key, normalize(value))
		}
		return out
	}
	return v
}

// isPlain reports whether encoding/json already writes every value of a type as it should be.
func isPlain(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.String, reflect.Bool, reflect.Int, reflect.Int64:
		return true
	}
	return false
}

func normalizeStruct(v reflect.Value) reflect.Value {
	out := reflect.New(v.Type()).Elem()
	out.Set(v)
	for _, f := range Fields(v.Type()) {
		if isPlain(f.Type) {
			continue
		}
		field := v.Field(f.Index)
		if f.Required || !isUnset(field) {
			out.Field(f.Index).Set(normalize(field))
		} else {
			out.Field(f.Index).SetZero()
		}
	}
	return out
}
