package decode

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/wire"
)

// Shape is what the spec says of a reply that is one object.
type Shape struct {
	// Wrapped is set if the object should arrive under "data".
	Wrapped bool
	// MayBeEmpty lets a write succeed with an empty reply or a plain acknowledgement.
	MayBeEmpty bool
	// Known holds the fields of the result that the call's arguments give.
	Known []Known
}

// Known is a string field, by its JSON name, and its value.
type Known struct{ Name, Value string }

// One decodes a reply that is one object into the struct that target points to.
func One(reply Value, target any, shape Shape, rules Rules) error {
	t := reflect.TypeOf(target).Elem()
	reflect.ValueOf(target).Elem().SetZero()
	outer := reply.Object()
	inner := outer.Get("data").Object()
	isWrapped, isCertain := isUnderData(outer, inner, t, shape.Wrapped)
	body, object := reply, outer
	if isWrapped {
		body, object = outer.Get("data"), inner
	}

	isResource := isCertain && hasAnyField(object, t)
	var failure error
	switch {
	case !isResource:
		failure = CheckSuccess(reply, rules.Judge)
	case isWrapped:
		failure = checkObject(reply, outer, nil, rules.Judge)
	case !hasField(t, "data") || countRequired(outer, t) == 0: // A resource's own data reports nothing.
		failure = checkObject(outer.Get("data"), inner, nil, rules.Judge)
	}
	if failure == nil && isResource {
		failure = checkResource(body, object, t, rules)
	}
	if failure != nil {
		return failure
	}

	d := decoder{Rules: rules, path: []string{"data"}}
	switch {
	case !isCertain:
		d.report(ExpectedOneWrapper, "{}", true)
	case !isResource && shape.MayBeEmpty && isAcknowledgement(reply, shape.Known):
		return readAcknowledgement(body, target, shape.Known, rules)
	case !isResource:
		return Into(body, target, rules)
	case isWrapped && !shape.Wrapped:
		d.report("nothing", body, false)
	case !isWrapped && shape.Wrapped:
		d.report("object", "", false)
	}
	if rules.Write && hasAcknowledgingStatus(object, t) {
		object = object.with("status", "")
		body = object.encode()
	}
	for _, known := range shape.Known {
		if lacks(object, t, known.Name) {
			d.path = []string{known.Name}
			d.report("string", object.Get(known.Name), false)
			object = object.with(known.Name, quote(known.Value))
			body = object.encode()
		}
	}
	if d.err != nil {
		return d.err
	}
	return Into(body, target, rules)
}

// checkResource looks for a reported failure among the members of a resource. One that is read
// while it is in error, such as a Core, may say why.
func checkResource(body Value, object Object, t reflect.Type, rules Rules) error {
	hasReason := !rules.Write && object.Get("error").Type() == "string"
	if hasReason && hasField(t, "status") && ReportsFailure(object, Member{Key: "status", Value: object.Get("status")}) {
		object = object.with("error", "")
	}
	return checkObject(body, object, t, rules.Judge)
}

// isUnderData reports whether a reply has its object of type t under "data", or else is that object.
func isUnderData(outer, inner Object, t reflect.Type, expectWrapped bool) (isWrapped, isCertain bool) {
	data := outer.Get("data")
	switch {
	case data.Type() != "object":
		return expectWrapped && data != "" && likeness(outer, t) == 0, true
	case expectWrapped && likeness(outer, t) == 0:
		return true, true
	case hasField(t, "data") && !expectWrapped:
		// A secret's data may have any keys, those of a secret included.
		own, nested := countRequired(outer, t), countRequired(inner, t)
		hasData := inner.Get("data") != ""
		isWrapped = own == 0 && hasData && nested > 0
		return isWrapped, isWrapped || own == 0 && !hasData && nested == 0 || own > 0 && (!hasData || own >= nested)
	}
	own, nested := likeness(outer.with("data", ""), t), likeness(inner, t)
	winsTie := expectWrapped || nested > 0 && outer.Get("id") == ""
	return nested > own || nested == own && winsTie, true
}

// countRequired counts the required fields of t, other than "data", that an object gives.
func countRequired(object Object, t reflect.Type) int {
	count := 0
	for _, f := range wire.Fields(t) {
		if f.Required && f.Name != "data" && object.Get(f.Name) != "" {
			count++
		}
	}
	return count
}

// lacks reports whether a field is missing from an object that is the resource. If an unknown
// member looks more like the resource, the object is a wrapper, and a filled-in id would hide that.
func lacks(object Object, t reflect.Type, name string) bool {
	fields := wire.Fields(t)
	i := slices.IndexFunc(fields, func(f wire.Field) bool { return f.Name == name })
	if _, value := find(object, &fields[i]); !value.IsNull() && value != `""` {
		return false
	}
	return !slices.ContainsFunc(object, func(member Member) bool {
		return !hasField(t, member.Key) && likeness(member.Value.Object(), t) > likeness(object, t)
	})
}

var (
	// envelopeKeys are the keys with which an envelope talks about the call, and not about its result.
	envelopeKeys = []string{
		"status", "status_code", "code", "success", "ok", "message", "msg", "detail", "error", "errors", "warnings",
		"request_id", "trace_id", "timestamp", "object", "api_version",
	}
	successWords = []string{
		"ok", "success", "successful", "succeeded", "done", "accepted", "acknowledged",
		"updated", "modified", "changed", "patched", "saved", "applied", "added", "assigned",
	}
)

func isSuccessWord(v Value) bool { return slices.Contains(successWords, strings.ToLower(v.Text())) }

// isAcknowledgement reports whether v only says that a write was done. Anything more may be
// the result under names that we do not know.
func isAcknowledgement(v Value, known []Known) bool {
	if v.Type() == "array" {
		return v.IsEmpty()
	}
	for _, member := range v.Object() {
		key, value := member.Key, member.Value
		isCount := value.Type() == "number" && value != "0" && !isID(key)
		isEcho := slices.ContainsFunc(known, func(k Known) bool { return k.Value == value.Text() })
		switch {
		case key == "meta", slices.Contains(envelopeKeys, key), value.IsEmpty(), value == "true", isCount, isEcho:
		case key != "data" && key != "result", !isAcknowledgement(value, known):
			return false
		}
	}
	return true
}

// readAcknowledgement gives the result what the arguments say, and none of the reply's words.
func readAcknowledgement(body Value, target any, known []Known, rules Rules) error {
	var fields Object
	for _, k := range known {
		fields = fields.with(k.Name, quote(k.Value))
	}
	_ = json.Unmarshal([]byte(fields.encode()), target) // Known fields are strings.
	return rules.Judge(scai.Drift{Expected: fieldsOf(reflect.TypeOf(target).Elem()), Got: body.Type()})
}

// hasAcknowledgingStatus reports whether a status such as "updated" is about the write. It is
// the resource's own if it is essential, or if it is free text beside more than an id.
func hasAcknowledgingStatus(object Object, t reflect.Type) bool {
	return isSuccessWord(object.Get("status")) && slices.ContainsFunc(wire.Fields(t), func(f wire.Field) bool {
		isEnum := f.Type.PkgPath() != ""
		return f.Name == "status" && !f.Essential && (isEnum || hasField(t, "id") && likeness(object, t) <= 2)
	})
}

// CheckRun reports a run of a Core that has no output, though nothing says that it is unfinished or failed.
func CheckRun(status string, output []byte, judge Judge) error {
	isFinished := status == "" || strings.HasPrefix(strings.ToLower(status), "complete") || isSuccessWord(quote(status))
	if !isFinished || output != nil {
		return nil
	}
	return judge(scai.Drift{Field: "output", Expected: "any value", Got: "nothing", Fatal: true})
}
