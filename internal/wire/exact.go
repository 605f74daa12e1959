package wire

import (
	"bytes"
	"encoding/json"
	"reflect"
	"strconv"
)

// UnmarshalExact is json.Unmarshal, except that it changes no number. Where the
// target has an interface value, a number is a float64 if that encodes as the same
// number again, and otherwise a json.Number.
func UnmarshalExact(data []byte, target any) error {
	if !json.Valid(data) {
		return json.Unmarshal(data, target) // For its error: a Decoder would ignore what trails the value.
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	err := decoder.Decode(target)
	narrowNumbers(reflect.ValueOf(target), map[uintptr]bool{})
	return err
}

// narrowNumbers makes a float64 of each json.Number in an interface value, where
// that is exact. The target is the user's, so its pointers may form a cycle.
func narrowNumbers(v reflect.Value, visited map[uintptr]bool) {
	switch v.Kind() {
	case reflect.Interface:
		number, isNumber := reflect.TypeAssert[json.Number](v)
		if !isNumber {
			narrowNumbers(v.Elem(), visited)
		} else if value, exact := exactFloat(number); exact && v.CanSet() && v.NumMethod() == 0 {
			v.Set(reflect.ValueOf(value))
		}
	case reflect.Pointer:
		if !v.IsNil() && !visited[v.Pointer()] {
			visited[v.Pointer()] = true
			narrowNumbers(v.Elem(), visited)
		}
	case reflect.Struct:
		for declared, field := range v.Fields() {
			embedsStruct := declared.Anonymous && declared.Type.Kind() != reflect.Interface
			if declared.IsExported() || embedsStruct {
				narrowNumbers(field, visited)
			}
		}
	case reflect.Slice, reflect.Array:
		for i := range v.Len() {
			narrowNumbers(v.Index(i), visited)
		}
	case reflect.Map:
		if !v.CanInterface() {
			return
		}
		for key, value := range v.Seq2() {
			settable := reflect.New(value.Type()).Elem()
			settable.Set(value)
			narrowNumbers(settable, visited)
			v.SetMapIndex(key, settable)
		}
	}
}

func exactFloat(number json.Number) (float64, bool) {
	value, err := number.Float64()
	if err != nil {
		return 0, false
	}
	given, ok := parseNumber(number.String())
	if !ok {
		return 0, false
	}
	again, _ := parseNumber(strconv.FormatFloat(value, 'g', -1, 64))
	return value, given.Cmp(again) == 0
}
