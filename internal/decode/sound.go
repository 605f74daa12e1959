package decode

import (
	"bytes"
	"reflect"
	"slices"
	"sync"

	"github.com/scai-go/scai/internal/wire"
)

// Sound reports whether target, which encoding/json has filled from data without an
// error, can be used as it is. Unknown and missing keys are no error there, so any
// object at all would pass. False only means that the reply needs a closer look.
func Sound(data []byte, target any, mode Mode) bool {
	v := reflect.ValueOf(target).Elem()
	return planFor(v.Type()).sound(v, data, mode)
}

// plan is what Sound has to look at in values of one type. A nil plan accepts any.
type plan struct {
	elem   *plan // Of a pointer, slice or map.
	fields []fieldPlan
	// mayBeZero is set for a struct that is neither a whole reply nor a list's item.
	mayBeZero bool
}

type fieldPlan struct {
	wire.Field
	key     []byte // The name in quotes, as it stands in a reply.
	aliases [][]byte
	plan    *plan
}

var plans sync.Map // reflect.Type to *plan

func planFor(t reflect.Type) *plan {
	if cached, ok := plans.Load(t); ok {
		return cached.(*plan)
	}
	p := newPlan(t, false, nil)
	plans.Store(t, p)
	return p
}

// newPlan makes the plan of t, which stands inside the struct types in outer.
func newPlan(t reflect.Type, mayBeZero bool, outer []reflect.Type) *plan {
	switch t.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Map:
		elem := newPlan(t.Elem(), mayBeZero && t.Kind() == reflect.Pointer, outer)
		if elem == nil {
			return nil
		}
		return &plan{elem: elem}
	case reflect.Struct:
		isNested := len(outer) > 0
		if len(wire.Fields(t)) == 0 || slices.Contains(outer, t) || isNested && isDocument(t) {
			return nil
		}
		p := &plan{mayBeZero: mayBeZero}
		for _, f := range wire.Fields(t) {
			field := fieldPlan{Field: f, key: quote(f.Name), plan: newPlan(f.Type, true, append(outer, t))}
			for _, alias := range f.Aliases {
				field.aliases = append(field.aliases, quote(alias))
			}
			p.fields = append(p.fields, field)
		}
		return p
	}
	return nil
}

func quote(name string) []byte { return []byte(`"` + name + `"`) }

// isDocument reports whether a struct is a part of what a user wrote, such as a flow's
// graph. It keeps whatever it is given, so nothing in it is missing or unknown.
func isDocument(t reflect.Type) bool {
	extra, ok := t.FieldByName("Extra")
	return ok && extra.Tag.Get("scai") == "document"
}

func (p *plan) sound(v reflect.Value, data []byte, mode Mode) bool {
	if p == nil {
		return true
	}
	switch v.Kind() {
	case reflect.Pointer:
		return v.IsNil() || p.elem.sound(v.Elem(), data, mode)
	case reflect.Slice:
		for i := range v.Len() {
			if !p.elem.sound(v.Index(i), data, mode) {
				return false
			}
		}
	case reflect.Map:
		for entry := v.MapRange(); entry.Next(); {
			if !p.elem.sound(entry.Value(), data, mode) {
				return false
			}
		}
	case reflect.Struct:
		return p.soundStruct(v, data, mode)
	}
	return true
}

func (p *plan) soundStruct(v reflect.Value, data []byte, mode Mode) bool {
	identified := p.mayBeZero || mode != Whole
	for i := range p.fields {
		f := &p.fields[i]
		hasRules := f.Required || f.Essential || f.aliases != nil || f.plan != nil
		if identified && !hasRules {
			continue
		}
		field := v.Field(f.Index)
		if field.IsZero() {
			if !f.mayBeZeroIn(data, mode) {
				return false
			}
			continue
		}
		if f.NonEmpty && field.Len() == 0 || !f.plan.sound(field, data, mode) {
			return false
		}
		identified = identified || identifies(f.Field)
	}
	return identified
}

// mayBeZeroIn tells a field that came as zero from one that has another name. A search
// of the whole reply is enough for that, and costs far less than parsing it again.
func (f *fieldPlan) mayBeZeroIn(data []byte, mode Mode) bool {
	if f.Essential {
		return false
	}
	for _, alias := range f.aliases {
		if bytes.Contains(data, alias) {
			return false
		}
	}
	if f.plan != nil && f.Type.Kind() == reflect.Struct && mode == Whole {
		// An object may have come, none of whose keys is known.
		return !f.Required && !bytes.Contains(data, f.key)
	}
	return !f.Required || mode != Whole || bytes.Contains(data, f.key)
}
