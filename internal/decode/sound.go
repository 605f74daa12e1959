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
	check := inspection{data: data, mode: mode}
	return check.sound(planFor(v.Type()), v)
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

// inspection is one run of Sound.
type inspection struct {
	data []byte
	mode Mode
	// excused holds the fields that may be zero in this reply, so that a long list is not
	// searched again for each item. One that does not fit in it is only slower.
	excused      [16]*fieldPlan
	excusedCount int
}

func (in *inspection) sound(p *plan, v reflect.Value) bool {
	if p == nil {
		return true
	}
	switch v.Kind() {
	case reflect.Pointer:
		return v.IsNil() || in.sound(p.elem, v.Elem())
	case reflect.Slice:
		for i := range v.Len() {
			if !in.sound(p.elem, v.Index(i)) {
				return false
			}
		}
	case reflect.Map:
		for entry := v.MapRange(); entry.Next(); {
			if !in.sound(p.elem, entry.Value()) {
				return false
			}
		}
	case reflect.Struct:
		return in.soundStruct(p, v)
	}
	return true
}

func (in *inspection) soundStruct(p *plan, v reflect.Value) bool {
	identified := p.mayBeZero || !in.mode.isWhole()
	for i := range p.fields {
		f := &p.fields[i]
		hasRules := f.Required || f.Essential || f.aliases != nil || f.plan != nil
		if identified && !hasRules {
			continue
		}
		field := v.Field(f.Index)
		if field.IsZero() {
			if !in.excuses(f) {
				return false
			}
			continue
		}
		if f.NonEmpty && field.Len() == 0 || !in.sound(f.plan, field) {
			return false
		}
		identified = identified || identifies(f.Field)
	}
	return identified
}

// excuses is mayBeZero with a memory.
func (in *inspection) excuses(f *fieldPlan) bool {
	if slices.Contains(in.excused[:in.excusedCount], f) {
		return true
	}
	if !in.mayBeZero(f) {
		return false
	}
	if in.excusedCount < len(in.excused) {
		in.excused[in.excusedCount] = f
		in.excusedCount++
	}
	return true
}

// mayBeZero tells a field that came as zero from one that has another name. A search
// of the whole reply is enough for that, and costs far less than parsing it again.
func (in *inspection) mayBeZero(f *fieldPlan) bool {
	if f.Essential {
		return false
	}
	for _, alias := range f.aliases {
		if bytes.Contains(in.data, alias) {
			return false
		}
	}
	isWanted := f.Required && in.mode == Whole
	if f.plan != nil && f.Type.Kind() == reflect.Struct && in.mode.isWhole() {
		// An object may have come, none of whose keys is known.
		return !isWanted && !bytes.Contains(in.data, f.key)
	}
	return !isWanted || bytes.Contains(in.data, f.key)
}
