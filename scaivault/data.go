package scaivault

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"reflect"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/wire"
)

// Data is a secret's payload, a JSON object. It prints and logs as "[redacted]",
// keys included, and encodes to JSON as itself. The zero Data holds nothing.
type Data struct{ object scai.Secret }

// NewData encodes a struct or a map as [json.Marshal] does. Put binary values in a []byte: a string that
// is not valid UTF-8 is an error, because JSON encoding would change it.
func NewData(value any) (Data, error) {
	encoded, err := json.Marshal(value)
	if err != nil { // Its text may quote the value.
		return Data{}, fmt.Errorf("scaivault NewData: the %T cannot be encoded as JSON", value)
	}
	// The encoder writes this escape only in place of a byte that is not UTF-8.
	if bytes.Contains(bytes.ReplaceAll(encoded, []byte(`\\`), nil), []byte(`\ufffd`)) {
		return Data{}, errors.New("scaivault NewData: a string is not UTF-8; put binary values in a []byte")
	}
	var data Data
	err = data.UnmarshalJSON(encoded)
	if err != nil || data.IsZero() {
		const advice = "pass a struct or a map that is not nil"
		return Data{}, fmt.Errorf("scaivault NewData: the %T is not a JSON object; %s", value, advice)
	}
	return data, nil
}

// Decode fills the struct or map that target points to, as [json.Unmarshal] does. Fields of type
// [scai.Secret] stay redacted. An error never quotes a value.
//
// Numbers keep their exact value in a map[string]any or any other interface value. A number becomes a
// float64 if that loses nothing, and otherwise a [json.Number].
func (d Data) Decode(target any) error {
	if d.IsZero() {
		return errors.New("scaivault Decode: there is no data")
	}
	err := wire.UnmarshalExact([]byte(d.object.Reveal()), target)
	if err == nil {
		return nil
	}
	if _, ok := errors.AsType[*json.InvalidUnmarshalError](err); ok {
		return fmt.Errorf("scaivault Decode: the target is a %T; pass a pointer that is not nil", target)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && mismatch.Field != "" {
		return fmt.Errorf("scaivault Decode: the field %s does not fit a %s", mismatch.Field, mismatch.Type)
	}
	return fmt.Errorf("scaivault Decode: the data does not fit a %T", target)
}

// Field returns the string under one key. It reports false if the key is missing
// or holds something else.
func (d Data) Field(key string) (scai.Secret, bool) {
	var fields map[string]json.RawMessage
	if d.Decode(&fields) != nil {
		return scai.Secret{}, false
	}
	var value *string
	if json.Unmarshal(fields[key], &value) != nil || value == nil {
		return scai.Secret{}, false
	}
	return scai.NewSecret(*value), true
}

// IsZero reports whether there is no data at all. An empty object is not zero.
func (d Data) IsZero() bool { return d.object.IsZero() }

// Equal reports whether two values hold the same JSON text, spacing aside. It
// lets go-cmp compare types that hold a Data.
func (d Data) Equal(other Data) bool { return d == other }

// String returns "[redacted]", or "" for the zero Data.
func (d Data) String() string { return d.object.String() }

// Format prints [Data.String] for every verb.
func (d Data) Format(f fmt.State, verb rune) { d.object.Format(f, verb) }

// LogValue keeps the data out of slog output.
func (d Data) LogValue() slog.Value { return d.object.LogValue() }

// MarshalJSON encodes the real object, or null for the zero Data.
func (d Data) MarshalJSON() ([]byte, error) {
	if d.IsZero() {
		return []byte("null"), nil
	}
	return []byte(d.object.Reveal()), nil
}

// UnmarshalJSON keeps a JSON object as it is. Null gives the zero Data.
func (d *Data) UnmarshalJSON(data []byte) error {
	var compact bytes.Buffer
	err := json.Compact(&compact, data)
	switch {
	case err == nil && compact.String() == "null":
		*d = Data{}
	case err == nil && compact.Bytes()[0] == '{':
		d.object = scai.NewSecret(compact.String())
	default:
		return &json.UnmarshalTypeError{Value: "non-object", Type: reflect.TypeFor[Data]()}
	}
	return nil
}
