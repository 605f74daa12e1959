package decode

import (
	"bytes"
	"encoding/json"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/wire"
)

var (
	null            = json.RawMessage("null")
	unmarshalerType = reflect.TypeFor[json.Unmarshaler]()
)

// repairer rewrites JSON until it fits a type, and reports what it had to do.
type repairer struct {
	mode     Mode
	judge    Judge
	reported map[scai.Drift]bool // A list's items tend to drift alike.
	err      error               // The judge's first.
}

// place is where a value stands in a reply.
type place struct {
	path string
	// vital values fail the call if they cannot be read. Any other is dropped, together
	// with the nearest field around it that the reply can do without.
	vital bool
	// access is set inside a field that decides access, where a guess at the meaning is not good enough.
	access bool
	// outermost is set for the reply itself, and for the items of a reply that is a list.
	outermost bool
}

func (p place) field(f wire.Field) place {
	return place{
		path:   strings.TrimPrefix(p.path+"."+f.Name, "."),
		vital:  p.vital && f.Essential || f.Access,
		access: f.Access,
	}
}

func (p place) item(suffix string) place {
	p.path += suffix
	return p
}

func (r *repairer) report(drift scai.Drift) {
	if r.err != nil || r.reported[drift] {
		return
	}
	if r.reported == nil {
		r.reported = map[scai.Drift]bool{}
	}
	r.reported[drift] = true
	r.err = r.judge(drift)
}

// respelled reports a value that was read, though it came in another form.
func (r *repairer) respelled(raw []byte, t reflect.Type, at place) {
	r.report(scai.Drift{Field: at.path, Expected: describe(t), Got: TypeOf(raw)})
}

// unreadable reports a value that could not be read.
func (r *repairer) unreadable(raw []byte, t reflect.Type, at place) (json.RawMessage, bool) {
	r.report(scai.Drift{Field: at.path, Expected: describe(t), Got: TypeOf(raw), Fatal: at.vital})
	return null, false
}

// repair returns JSON that a t can be read from. If ok is false, that is less than came.
func (r *repairer) repair(raw []byte, t reflect.Type, at place) (repaired json.RawMessage, ok bool) {
	for t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	isList := t.Kind() == reflect.Slice && t.Elem().Kind() != reflect.Uint8
	switch {
	case r.err != nil:
		return null, false
	case t.Kind() == reflect.Struct && len(wire.Fields(t)) > 0 && (at.outermost || !isDocument(t)):
		return r.repairStruct(raw, t, at)
	case planFor(t) == nil && wire.Fits(raw, t):
		return raw, true
	case isList:
		return r.repairList(raw, t, at)
	case t.Kind() == reflect.Map:
		return r.repairMap(raw, t, at)
	case wire.Fits(raw, t):
		return raw, true
	}

	// A number may be an id, but is not the name of a role or a status.
	isID := strings.HasSuffix(at.path, "id") || strings.HasSuffix(at.path, "ids[]")
	repaired, ok = wire.Respell(raw, t)
	if !ok || at.access && t.Kind() == reflect.String && !isID {
		return r.unreadable(raw, t, at)
	}
	r.respelled(raw, t, at)
	return repaired, true
}

func (r *repairer) repairList(raw []byte, t reflect.Type, at place) (json.RawMessage, bool) {
	var items []json.RawMessage
	if json.Unmarshal(raw, &items) != nil {
		if !isListOfOne(raw, t, at) {
			return r.unreadable(raw, t, at)
		}
		r.respelled(raw, t, at)
		items = []json.RawMessage{raw}
	}
	whole := true
	for i, item := range items {
		var ok bool
		items[i], ok = r.repair(item, t.Elem(), at.item("[]"))
		whole = whole && ok
	}
	if !whole && !at.outermost {
		return null, false
	}
	return encode(items), whole
}

// isListOfOne reports whether raw is one text that stands for a list of texts.
func isListOfOne(raw []byte, t reflect.Type, at place) bool {
	var text string
	if t.Elem().Kind() != reflect.String || json.Unmarshal(raw, &text) != nil || text == "" {
		return false
	}
	return !at.access || !strings.ContainsAny(text, ", ") // That may be several permissions.
}

func (r *repairer) repairMap(raw []byte, t reflect.Type, at place) (json.RawMessage, bool) {
	var entries map[string]json.RawMessage
	if json.Unmarshal(raw, &entries) != nil {
		return r.unreadable(raw, t, at)
	}
	for _, key := range slices.Sorted(maps.Keys(entries)) {
		repaired, ok := r.repair(entries[key], t.Elem(), at.item(".*")) // A map's keys are values too.
		if !ok {
			return null, false
		}
		entries[key] = repaired
	}
	return encode(entries), true
}

func (r *repairer) repairStruct(raw []byte, t reflect.Type, at place) (json.RawMessage, bool) {
	var object map[string]json.RawMessage
	if json.Unmarshal(raw, &object) != nil || object == nil {
		if !isNull(raw) && wire.Fits(raw, t) { // The type's own UnmarshalJSON takes this form.
			return raw, true
		}
		return r.unreadable(raw, t, at)
	}
	if r.mode.isWhole() && Likeness(object, t) == 0 && r.isStrange(object, at) {
		r.report(scai.Drift{Field: at.path, Expected: "the fields of " + t.String(), Got: "object", Fatal: at.vital})
		return null, false
	}

	whole := true
	for _, f := range wire.Fields(t) {
		ok := r.repairField(object, t, f, at)
		whole = whole && (ok || !f.Essential)
	}
	if !whole && !at.vital {
		return null, false
	}
	// A vital struct gets here without an essential field only if a handler accepted that.
	return encode(object), true
}

// isStrange reports whether an object that has none of its type's fields is a drift.
// As a field of another, it may be empty, or hold only a status.
func (r *repairer) isStrange(object map[string]json.RawMessage, at place) bool {
	return at.outermost || len(object) > 0 && object["status"] == nil
}

// repairField leaves a field's repaired value under its own name in object.
func (r *repairer) repairField(object map[string]json.RawMessage, owner reflect.Type, f wire.Field, outer place) bool {
	at := outer.field(f)
	key, found := findKey(object, f)
	raw := object[key]
	if !found {
		raw = nil
	}
	if isMissing(raw, f) {
		if r.mode == Receipt && outer.outermost {
			return true
		}
		r.missing(raw, f, at)
		return !f.Essential
	}
	if slices.Contains(f.Aliases, key) {
		r.report(scai.Drift{Field: at.path, Expected: describe(f.Type), Got: "nothing"})
	} else {
		delete(object, key)
	}

	// A type with its own UnmarshalJSON may take more than its field's type does.
	hasOwnRules := reflect.PointerTo(owner).Implements(unmarshalerType)
	if hasOwnRules && !wire.Fits(raw, f.Type) && readsField(owner, f, raw) {
		object[f.Name] = raw
		return true
	}
	repaired, ok := r.repair(raw, f.Type, at)
	if ok {
		object[f.Name] = repaired
	} else if hasOwnRules && !at.vital && !wire.Fits(raw, f.Type) && wire.Fits(single(f, raw), owner) {
		object[f.Name] = raw // The type keeps what its field cannot hold.
	}
	return ok
}

// readsField reports whether decoding raw as the only key of an owner gives it a value, as a
// message's content may fill its Parts. A value that is merely kept in Extra was not read.
func readsField(owner reflect.Type, f wire.Field, raw []byte) bool {
	value := reflect.New(owner)
	if json.Unmarshal(single(f, raw), value.Interface()) != nil {
		return false
	}
	if extra := value.Elem().FieldByName("Extra"); extra.IsValid() {
		extra.SetZero()
	}
	return !value.Elem().IsZero()
}

func single(f wire.Field, raw []byte) []byte { return encode(map[string]json.RawMessage{f.Name: raw}) }

func isMissing(raw []byte, f wire.Field) bool {
	if isNull(raw) {
		return true
	}
	var items []json.RawMessage
	isEmptyList := f.NonEmpty && json.Unmarshal(raw, &items) == nil && len(items) == 0
	return isEmptyList || f.Essential && !f.MayBeBlank && string(raw) == `""`
}

func (r *repairer) missing(raw []byte, f wire.Field, at place) {
	drift := scai.Drift{Field: at.path, Expected: describe(f.Type), Got: TypeOf(raw)}
	switch {
	case f.Essential:
		drift.Fatal = at.vital
		if !isNull(raw) {
			drift.Expected += " that is not empty"
		}
	case !f.Required || raw != nil || r.mode == Fragment:
		return
	}
	r.report(drift)
}

// encode writes a list or an object of raw values without changing their escapes.
func encode(value any) json.RawMessage {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value) // Every part was valid JSON when it was split out.
	return bytes.TrimSpace(out.Bytes())
}
