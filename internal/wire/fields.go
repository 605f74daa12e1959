// Package wire converts the generated types to and from JSON, query strings and
// forms. It is driven by their struct tags, and serves clients and fakes alike.
package wire

import (
	"encoding/json"
	"reflect"
	"strings"
	"sync"
)

// Field is a struct field that travels on the wire. All but Name, Index and
// Required come from its scai tag, such as `scai:"essential,alias=user_id"`.
type Field struct {
	Name  string
	Index int
	Type  reflect.Type
	// Required fields have no omitzero or omitempty, so they are always sent.
	Required bool
	// Essential fields are the main result. A reply without them is an error.
	Essential bool
	// NonEmpty marks an essential list that must have an item.
	NonEmpty bool
	// MayBeBlank marks an essential string for which "" is a value.
	MayBeBlank bool
	// Access fields decide what someone may do. They may be absent, but not unreadable.
	Access bool
	// Display fields are only shown to people, so an unreadable one is left zero.
	Display bool
	// Document fields hold what a user wrote. Their type keeps whatever it is given.
	Document bool
	// Aliases are other names under which a reply may give the value.
	Aliases []string
}

var fieldCache sync.Map // reflect.Type to []Field

// Fields lists the tagged fields of a struct type.
func Fields(t reflect.Type) []Field {
	if cached, ok := fieldCache.Load(t); ok {
		return cached.([]Field)
	}
	var fields []Field
	for declared := range t.Fields() {
		field := parseField(declared)
		if field.Name != "" && field.Name != "-" {
			fields = append(fields, field)
		}
	}
	fieldCache.Store(t, fields)
	return fields
}

func parseField(declared reflect.StructField) Field {
	name, options, _ := strings.Cut(declared.Tag.Get("json"), ",")
	field := Field{
		Name:     name,
		Index:    declared.Index[0],
		Type:     declared.Type,
		Required: !strings.Contains(options, "omit"),
	}
	for option := range strings.SplitSeq(declared.Tag.Get("scai"), ",") {
		key, value, _ := strings.Cut(option, "=")
		switch key {
		case "essential":
			field.Essential = true
		case "nonempty":
			field.NonEmpty = true
		case "blank":
			field.MayBeBlank = true
		case "access":
			field.Access = true
		case "display":
			field.Display = true
		case "document":
			field.Document = true
		case "alias":
			field.Aliases = append(field.Aliases, value)
		}
	}
	return field
}

var rawMessageType = reflect.TypeFor[json.RawMessage]()

// isUnset reports whether v holds nothing to send. Unlike reflect's IsZero, it also
// knows a zero time that has a zone, empty raw JSON, and a struct of such values.
func isUnset(v reflect.Value) bool {
	if v.IsZero() {
		return true
	}
	if v.Type() == rawMessageType {
		return v.Len() == 0
	}
	if v.Kind() != reflect.Struct {
		return false
	}
	if value, ok := reflect.TypeAssert[interface{ IsZero() bool }](v); ok {
		return value.IsZero()
	}
	for declared, field := range v.Fields() {
		if !declared.IsExported() || !isUnset(field) {
			return false
		}
	}
	return true
}

// IsNil reports whether value is nil, or holds a nil pointer, map or raw JSON.
func IsNil(value any) bool {
	v := reflect.ValueOf(value)
	switch {
	case !v.IsValid():
		return true
	case v.Type() == rawMessageType:
		return v.Len() == 0
	}
	return (v.Kind() == reflect.Pointer || v.Kind() == reflect.Map) && v.IsNil()
}
