package wire

import (
	"encoding"
	"errors"
	"fmt"
	"net/url"
	"reflect"
	"strconv"
	"strings"

	"github.com/scai-go/scai"
)

// Query encodes the fields that are set in params, a pointer to a struct or nil.
func Query(params any) url.Values {
	v := reflect.Indirect(reflect.ValueOf(params))
	if !v.IsValid() {
		return nil
	}
	query := url.Values{}
	for _, f := range Fields(v.Type()) {
		if text, ok := formatText(v.Field(f.Index)); ok {
			query.Set(f.Name, text)
		}
	}
	return query
}

// formatText writes a field of a query or a form, and reports false if it is unset.
// A pointer to false or 0 is set; no pointer makes empty text or a zero time so.
func formatText(v reflect.Value) (string, bool) {
	if isUnset(v) {
		return "", false
	}
	v = reflect.Indirect(v)
	if t, ok := reflect.TypeAssert[scai.Time](v); ok {
		return t.UTC().Format("2006-01-02T15:04:05.999999Z"), !t.IsZero()
	}
	if v.Kind() != reflect.Slice {
		text := fmt.Sprint(v.Interface())
		return text, text != ""
	}
	var items []string
	for i := range v.Len() {
		if text, ok := formatText(v.Index(i)); ok {
			items = append(items, text)
		}
	}
	return strings.Join(items, ","), len(items) > 0
}

// ParseQuery fills the struct that target points to. It reports each value that
// has the wrong type, and each required one that is missing.
func ParseQuery(query url.Values, target any) []scai.Problem {
	var problems []scai.Problem
	v := reflect.ValueOf(target).Elem()
	for _, f := range Fields(v.Type()) {
		text := query.Get(f.Name)
		var err error
		switch {
		case text != "":
			err = parseText(text, v.Field(f.Index))
		case f.Required && v.Field(f.Index).IsZero():
			err = errors.New("is required")
		}
		if err != nil {
			problems = append(problems, scai.Problem{Field: f.Name, Message: err.Error()})
		}
	}
	return problems
}

func parseText(text string, v reflect.Value) error {
	if target, ok := reflect.TypeAssert[encoding.TextUnmarshaler](v.Addr()); ok {
		return target.UnmarshalText([]byte(text))
	}
	switch v.Kind() {
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		return parseText(text, v.Elem())
	case reflect.String:
		v.SetString(text)
	case reflect.Bool:
		value, err := strconv.ParseBool(text)
		if err != nil {
			return errors.New("must be true or false")
		}
		v.SetBool(value)
	case reflect.Int, reflect.Int64:
		value, err := strconv.ParseInt(text, 10, v.Type().Bits())
		if err != nil {
			return errors.New("must be an integer")
		}
		v.SetInt(value)
	case reflect.Float64:
		value, err := strconv.ParseFloat(text, 64)
		if err != nil {
			return errors.New("must be a number")
		}
		v.SetFloat(value)
	case reflect.Slice:
		for part := range strings.SplitSeq(text, ",") {
			item := reflect.New(v.Type().Elem()).Elem()
			if err := parseText(part, item); err != nil {
				return err
			}
			v.Set(reflect.Append(v, item))
		}
	default:
		return errors.New("must be a file")
	}
	return nil
}
