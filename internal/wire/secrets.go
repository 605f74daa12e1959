package wire

import (
	"bytes"
	"encoding/json"
	"fmt"
	"log/slog"
	"reflect"
)

// hidden is a value that prints one way and encodes another: scai.Secret and
// the vault's secret data.
type hidden interface {
	fmt.Formatter
	json.Marshaler
}

// LogValue renders a struct that holds secrets as a slog group. Left to itself,
// slog's JSON handler would encode the struct, real values and all.
func LogValue(value any) slog.Value { return logValue(reflect.ValueOf(value)) }

func logValue(v reflect.Value) slog.Value {
	v = reflect.Indirect(v)
	if !v.IsValid() {
		return slog.AnyValue(nil)
	}
	if secret, ok := reflect.TypeAssert[hidden](v); ok {
		return slog.StringValue(fmt.Sprint(secret))
	}
	var attrs []slog.Attr
	switch {
	case v.Kind() == reflect.Struct && len(Fields(v.Type())) > 0:
		for _, f := range Fields(v.Type()) {
			attrs = append(attrs, slog.Attr{Key: f.Name, Value: logValue(v.Field(f.Index))})
		}
	case len(secretsIn(v)) == 0:
		return slog.AnyValue(v.Interface())
	default: // A list or a map with secrets inside.
		return slog.StringValue(fmt.Sprintf("%+v", v.Interface()))
	}
	return slog.GroupValue(attrs...)
}

// Secrets returns the real text of every secret within value.
func Secrets(value any) []string { return secretsIn(reflect.ValueOf(value)) }

func secretsIn(v reflect.Value) []string {
	if v.Kind() == reflect.Interface {
		v = v.Elem()
	}
	v = reflect.Indirect(v)
	if !v.IsValid() || !v.CanInterface() {
		return nil
	}
	if secret, ok := reflect.TypeAssert[hidden](v); ok {
		return scalarsOf(secret)
	}
	var found []string
	switch v.Kind() {
	case reflect.Struct:
		for _, field := range v.Fields() {
			found = append(found, secretsIn(field)...)
		}
	case reflect.Slice, reflect.Map:
		if v.Type().Elem().Kind() != reflect.Uint8 {
			for _, item := range v.Seq2() {
				found = append(found, secretsIn(item)...)
			}
		}
	}
	return found
}

// scalarsOf returns the strings and numbers in a secret's JSON, without the keys.
func scalarsOf(secret hidden) []string {
	data, _ := secret.MarshalJSON() // What cannot be encoded was never sent.
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	var found []string
	for {
		token, err := decoder.Token()
		if err != nil {
			return found
		}
		following := bytes.TrimSpace(data[decoder.InputOffset():])
		if bytes.HasPrefix(following, []byte(":")) {
			continue // The token is a key.
		}
		switch value := token.(type) {
		case string:
			found = append(found, value)
		case json.Number:
			found = append(found, value.String())
		}
	}
}
