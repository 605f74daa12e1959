package decode

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"

	"github.com/scai-go/scai/internal/wire"
)

func (d *decoder) readStruct(v Value, target reflect.Value, at place) bool {
	t := target.Type()
	own, hasOwnRules := reflect.TypeAssert[json.Unmarshaler](target.Addr())
	object := v.Object()
	if v.Type() != "object" {
		isOwnForm := hasOwnRules && own.UnmarshalJSON([]byte(v)) == nil
		return isOwnForm || d.unreadable(v, t, at)
	}
	if !d.Fragment && d.isUnrecognized(object, t, at) {
		d.changes++
		d.report(fieldsOf(t), v, at.required)
		return false
	}

	whole := true
	fixed := object
	fields := wire.Fields(t)
	for i := range fields {
		f := &fields[i]
		key, value := find(object, f)
		if hasOwnRules && readsOwnForm(t, f, value) {
			continue
		}
		changes := d.changes
		ok := d.readField(key, value, target.Field(f.Index), d.placeOf(f, at))
		whole = whole && (ok || !f.Essential)
		switch {
		case !hasOwnRules || d.changes == changes:
		case ok:
			encoded, _ := wire.Marshal(target.Field(f.Index).Interface()) // What was decoded can be encoded.
			fixed = fixed.with(f.Name, Value(encoded))
		case !wire.Fits(alone(f, value), t): // Or else the type keeps it in Extra.
			fixed = fixed.with(key, "")
		}
	}

	// The type's own method comes last. It keeps the keys that are not modelled.
	if hasOwnRules && own.UnmarshalJSON([]byte(fixed.encode())) != nil {
		return d.unreadable(v, t, at)
	}
	return whole || at.required // A required struct gets here without an essential field only if a handler accepted that.
}

// placeOf holds the rule for what an unreadable field does to its call.
func (d *decoder) placeOf(f *wire.Field, outer place) place {
	at := place{field: f, access: outer.access || f.Access}
	switch {
	case f.Display:
	case d.Write:
		at.required = at.access || outer.required && f.Essential
	default:
		at.required = true
	}
	return at
}

// readField reads the value that came under a key, and reports whether nothing was lost.
func (d *decoder) readField(key string, v Value, target reflect.Value, at place) bool {
	f := at.field
	d.enter(f.Name)
	defer d.leave()
	if slices.Contains(f.Aliases, key) {
		d.respelled("", f.Type)
	}

	switch {
	case f.Essential && v.IsNull():
		return d.unreadable(v, f.Type, at)
	case f.Essential && !f.MayBeBlank && v == `""`, f.NonEmpty && v.Type() == "array" && v.IsEmpty():
		d.report(describe(f.Type)+" that is not empty", v, at.required)
		return false
	case v == "":
		if f.Required && !d.Fragment && !d.Unwatched {
			d.report(describe(f.Type), v, false)
		}
		return true
	case v == "null" && takesNull(f):
		return true
	}
	ok := d.read(v, target, at)
	if !ok {
		target.SetZero()
	}
	return ok
}

// takesNull reports whether a field's zero value says what null does. A number or a
// boolean that must be there has no such value.
func takesNull(f *wire.Field) bool {
	switch f.Type.Kind() {
	case reflect.Bool, reflect.Int, reflect.Int64, reflect.Float64:
		return !f.Required
	}
	return f.Type != rawMessageType
}

// find returns the member that gives a field. A null gives way to an alias. Like
// encoding/json, it ignores case.
func find(object Object, f *wire.Field) (key string, value Value) {
	value = object.Get(f.Name)
	if !value.IsNull() {
		return f.Name, value
	}
	for _, alias := range f.Aliases {
		if other := object.Get(alias); !other.IsNull() {
			return alias, other
		}
	}
	for _, member := range object {
		if value == "" && len(member.Key) == len(f.Name) && strings.EqualFold(member.Key, f.Name) {
			return member.Key, member.Value
		}
	}
	return f.Name, value
}

// likeness counts the fields of t that an object gives, and the essential ones twice.
// The keys that an envelope has too do not count, unless they are essential.
func likeness(object Object, t reflect.Type) int {
	count := 0
	fields := wire.Fields(t)
	for i := range fields {
		f := &fields[i]
		switch _, value := find(object, f); {
		case value == "":
		case f.Essential:
			count += 2
		case f.Name != "status" && f.Name != "error" && f.Name != "success":
			count++
		}
	}
	return count
}

func hasAnyField(object Object, t reflect.Type) bool {
	return slices.ContainsFunc(object, func(member Member) bool { return likeness(Object{member}, t) > 0 })
}

// isUnrecognized reports whether an object has none of its type's fields. Inside a reply, a status is
// enough. As an optional field, it may also be empty, or of a type that keeps unknown keys.
func (d *decoder) isUnrecognized(object Object, t reflect.Type, at place) bool {
	if hasAnyField(object, t) || len(d.path) > 0 && hasField(t, "status") && object.Get("status") != "" {
		return false
	}
	_, keepsUnknown := t.FieldByName("Extra")
	return at.field == nil || at.field.Essential || len(object) > 0 && !keepsUnknown
}

func hasField(t reflect.Type, name string) bool {
	return slices.ContainsFunc(wire.Fields(t), func(f wire.Field) bool {
		return f.Name == name || slices.Contains(f.Aliases, name)
	})
}

func fieldsOf(t reflect.Type) string { return "the fields of " + t.String() }

// readsOwnForm reports whether the owner's UnmarshalJSON reads a value that its field cannot
// hold, as a message's content may fill its Parts. A value that is only kept in Extra was not read.
func readsOwnForm(owner reflect.Type, f *wire.Field, v Value) bool {
	if v.Type() != "array" || wire.Fits([]byte(v), f.Type) {
		return false
	}
	probe := reflect.New(owner)
	if json.Unmarshal(alone(f, v), probe.Interface()) != nil {
		return false
	}
	if extra := probe.Elem().FieldByName("Extra"); extra.IsValid() {
		extra.SetZero()
	}
	return !probe.Elem().IsZero()
}

// alone returns an object that has only one field.
func alone(f *wire.Field, v Value) []byte { return []byte(Object{{Key: f.Name, Value: v}}.encode()) }
