// Package decode turns the body of a 2xx reply into a value or a drift.
//
// The specs are partly guessed, so a reply may differ from its type. Another form is
// read only when it can mean just one thing, and anything else is an error. The scai
// struct tags, which come from the specs, say what each field is for: see wire.Field.
package decode

import (
	"encoding/json"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/wire"
)

// Judge decides a drift, whose Service and Operation are still empty. An error ends
// the decoding, and is returned as it is.
type Judge func(scai.Drift) error

// These are the Expected of the drifts that are about a reply as a whole, not about one field.
const (
	ExpectedSuccess    = "no report of a failure"
	ExpectedWholeList  = "the whole array and not only part of it"
	ExpectedOneWrapper = "either a wrapper or the object's own data"
)

// Rules say how to read one reply.
type Rules struct {
	Judge Judge
	// Write is set for the reply to a write. The write has happened, so an unreadable
	// field is left zero, unless it is essential or decides access.
	Write bool
	// Fragment is set for a stream's chunk or an event, which needs only its essential fields.
	Fragment bool
	// Unwatched is set if the judge only returns [scai.Drift.Fatal], so that other drifts need no report.
	Unwatched bool
}

// Into decodes v into what target points to.
func Into(v Value, target any, rules Rules) error {
	value := reflect.ValueOf(target).Elem()
	value.SetZero()
	d := decoder{Rules: rules}
	d.read(v, value, place{required: true})
	return d.err
}

type decoder struct {
	Rules
	path     []string
	reported []scai.Drift // A list's items tend to drift alike.
	changes  int          // How many values did not come as their fields expect.
	err      error        // The judge's first.
}

// place is where a value stands in a reply.
type place struct {
	field *wire.Field // Nil for the reply itself, and for the items of a reply that is a list.
	// Values that are required fail the call if they cannot be read.
	required bool
	// access is set in and below a field that decides access.
	access bool
}

func (d *decoder) enter(step string) { d.path = append(d.path, step) }

func (d *decoder) leave() { d.path = d.path[:len(d.path)-1] }

func (d *decoder) report(expected string, got Value, fatal bool) {
	field := strings.TrimPrefix(strings.ReplaceAll(strings.Join(d.path, "."), ".[]", "[]"), ".")
	drift := scai.Drift{Field: field, Expected: expected, Got: got.Type(), Fatal: fatal}
	if d.err == nil && !slices.Contains(d.reported, drift) {
		d.reported = append(d.reported, drift)
		d.err = d.Judge(drift)
	}
}

// respelled reports a value that was read, though it came in another form.
func (d *decoder) respelled(v Value, t reflect.Type) {
	d.changes++
	d.report(describe(t), v, false)
}

// unreadable reports a value that could not be read, and returns false.
func (d *decoder) unreadable(v Value, t reflect.Type, at place) bool {
	d.changes++
	d.report(describe(t), v, at.required)
	return false
}

// read sets target from v. After it returns false, the field that holds target is to be zero.
func (d *decoder) read(v Value, target reflect.Value, at place) bool {
	t := target.Type()
	isDocument := at.field != nil && at.field.Document
	switch {
	case d.err != nil:
		return false
	case t == rawMessageType:
		return setScalar(v, target)
	case v.IsNull():
		return d.unreadable(v, t, at)
	case t.Kind() == reflect.Pointer:
		target.Set(reflect.New(t.Elem()))
		return d.read(v, target.Elem(), at)
	case t.Kind() == reflect.Slice && t != bytesType:
		return d.readList(v, target, at)
	case t.Kind() == reflect.Map:
		return d.readMap(v, target, at)
	case t.Kind() == reflect.Struct && len(wire.Fields(t)) > 0 && !isDocument:
		return d.readStruct(v, target, at)
	}
	return d.readScalar(v, target, at)
}

func (d *decoder) readScalar(v Value, target reflect.Value, at place) bool {
	if setScalar(v, target) {
		return true
	}
	// A number may be an id, but it is not the name of a role or a status.
	isName := target.Kind() == reflect.String && at.field != nil && at.field.Access && !isID(at.field.Name)
	respelled, ok := wire.Respell([]byte(v), target.Type())
	if !ok || isName {
		return d.unreadable(v, target.Type(), at)
	}
	d.respelled(v, target.Type())
	return setScalar(Value(respelled), target)
}

func isID(name string) bool { return strings.HasSuffix(name, "id") || strings.HasSuffix(name, "ids") }

// setScalar reads v as encoding/json does, which is slow for a single value.
func setScalar(v Value, target reflect.Value) bool {
	if own, ok := reflect.TypeAssert[json.Unmarshaler](target.Addr()); ok {
		return own.UnmarshalJSON([]byte(v)) == nil
	}
	switch kind := target.Kind(); {
	case kind == reflect.String && v.Type() == "string":
		target.SetString(strings.Clone(v.Text()))
	case kind == reflect.Bool && v.Type() == "boolean":
		target.SetBool(v == "true")
	case target.CanInt():
		number, err := strconv.ParseInt(string(v), 10, target.Type().Bits())
		target.SetInt(number)
		return err == nil
	case kind == reflect.Float64:
		number, err := strconv.ParseFloat(string(v), 64)
		target.SetFloat(number)
		return err == nil
	default:
		return json.Unmarshal([]byte(v), target.Addr().Interface()) == nil
	}
	return true
}

func (d *decoder) readList(v Value, target reflect.Value, at place) bool {
	t := target.Type()
	if v.Type() != "array" {
		if t.Elem().Kind() != reflect.String || !isOneItem(v) {
			return d.unreadable(v, t, at)
		}
		d.respelled(v, t)
		v = "[" + v + "]"
	}

	d.enter("[]")
	defer d.leave()
	target.Set(reflect.MakeSlice(t, 0, 0))
	whole := true
	for item := range v.Items() {
		i := target.Len()
		target.Grow(1)
		target.SetLen(i + 1)
		whole = d.read(item, target.Index(i), at) && whole
	}
	return whole
}

// isOneItem reports whether v is a string that cannot be several items joined together.
func isOneItem(v Value) bool {
	text := v.Text()
	if strings.HasPrefix(text, "-----BEGIN ") {
		return strings.Count(text, "-----BEGIN ") == 1
	}
	return v.Type() == "string" && text != "" && !strings.ContainsAny(text, ",;|[ \t\n")
}

func (d *decoder) readMap(v Value, target reflect.Value, at place) bool {
	t := target.Type()
	if v.Type() != "object" {
		return d.unreadable(v, t, at)
	}

	d.enter("*") // A map's keys are values too, which a drift must not hold.
	defer d.leave()
	target.Set(reflect.MakeMap(t))
	whole := true
	for _, member := range v.Object() {
		entry := reflect.New(t.Elem()).Elem()
		whole = d.read(member.Value, entry, at) && whole
		target.SetMapIndex(reflect.ValueOf(strings.Clone(member.Key)), entry)
	}
	return whole
}

var (
	rawMessageType = reflect.TypeFor[json.RawMessage]()
	bytesType      = reflect.TypeFor[[]byte]()
)

var kindNames = map[reflect.Kind]string{
	reflect.String: "string", reflect.Bool: "boolean", reflect.Int: "integer", reflect.Int64: "integer",
	reflect.Float64: "number", reflect.Struct: "object", reflect.Map: "object",
}

// describe names the JSON that a Go type expects.
func describe(t reflect.Type) string {
	switch {
	case t == reflect.TypeFor[scai.Time]():
		return "time"
	case t == reflect.TypeFor[scai.Secret](), t == bytesType:
		return "string"
	case t == rawMessageType:
		return "any value"
	case t.Kind() == reflect.Pointer:
		return describe(t.Elem())
	case t.Kind() == reflect.Slice:
		return "array of " + describe(t.Elem())
	}
	return kindNames[t.Kind()]
}
