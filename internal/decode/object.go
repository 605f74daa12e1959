package decode

import (
	"maps"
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
	Known map[string]string
}

// One decodes a reply that is one object into the struct that target points to.
func One(reply Value, target any, shape Shape, rules Rules) error {
	t := reflect.TypeOf(target).Elem()
	body, isWrapped, isCertain := unwrap(reply, t, shape.Wrapped)
	object := body.Object()
	isResource := isCertain && likeness(object, t) > 0
	if err := checkAround(reply, body, isResource, t, rules); err != nil {
		return err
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
	for name, known := range shape.Known {
		if lacks(object, t, name) {
			d.path = []string{name}
			d.report("string", object.Get(name), false)
			object = object.with(name, quote(known))
			body = object.encode()
		}
	}
	if d.err != nil {
		return d.err
	}
	return Into(body, target, rules)
}

// checkAround looks for a reported failure in a reply and in its body.
func checkAround(reply, body Value, isResource bool, t reflect.Type, rules Rules) error {
	if !isResource {
		return CheckSuccess(reply, rules.Judge)
	}
	object := body.Object()
	other := reply // The level of the reply that is not the resource.
	if body == reply {
		other = object.Get("data")
	}
	isOwnData := body == reply && hasField(t, "data") && countRequired(object, t) > 0
	if !isOwnData {
		if err := checkObject(other, nil, rules.Judge); err != nil {
			return err
		}
	}

	// A resource that is read while it is in error, such as a Core, may say why.
	isInError := hasField(t, "status") && ReportsFailure(object, Member{Key: "status", Value: object.Get("status")})
	if isInError && !rules.Write && object.Get("error").Type() == "string" {
		body = object.with("error", "").encode()
	}
	return checkObject(body, t, rules.Judge)
}

// unwrap finds an object of type t in a reply: under "data", or bare.
func unwrap(reply Value, t reflect.Type, expectWrapped bool) (body Value, isWrapped, isCertain bool) {
	outer := reply.Object()
	data := outer.Get("data")
	inner := data.Object()
	isCertain = true
	switch {
	case data.Type() != "object":
		isWrapped = expectWrapped && data != "" && likeness(outer, t) == 0
	case hasField(t, "data") && !expectWrapped:
		// A secret's data may have any keys, those of a secret included.
		own, nested := countRequired(outer, t), countRequired(inner, t)
		hasData := inner.Get("data") != ""
		isWrapped = own == 0 && hasData && nested > 0
		isCertain = isWrapped || own == 0 && !hasData && nested == 0 || own > 0 && (!hasData || own >= nested)
	default:
		own, nested := likeness(outer.with("data", ""), t), likeness(inner, t)
		winsTie := expectWrapped || nested > 0 && outer.Get("id") == ""
		isWrapped = nested > own || nested == own && winsTie
	}
	if isWrapped {
		return data, true, true
	}
	return reply, false, isCertain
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
	// chatter is the keys with which an envelope talks about the call, and not about its result.
	chatter = []string{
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
func isAcknowledgement(v Value, known map[string]string) bool {
	if v.Type() == "array" {
		return v.IsEmpty()
	}
	for key, value := range v.Members() {
		isCount := value.Type() == "number" && value != "0" && !isID(key)
		isEcho := slices.Contains(slices.Collect(maps.Values(known)), value.Text())
		switch {
		case key == "meta", slices.Contains(chatter, key), value.IsEmpty(), value == "true", isCount, isEcho:
		case key != "data" && key != "result", !isAcknowledgement(value, known):
			return false
		}
	}
	return true
}

// readAcknowledgement gives the result what the arguments say, and none of the reply's words.
func readAcknowledgement(body Value, target any, known map[string]string, rules Rules) error {
	result := reflect.ValueOf(target).Elem()
	result.SetZero()
	for _, f := range wire.Fields(result.Type()) {
		if argument, ok := known[f.Name]; ok {
			result.Field(f.Index).SetString(argument)
		}
	}
	return rules.Judge(scai.Drift{Expected: fieldsOf(result.Type()), Got: body.Type()})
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
