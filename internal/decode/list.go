package decode

import (
	"cmp"
	"reflect"
	"slices"
	"strings"

	"github.com/scai-go/scai"
)

// List decodes the items of a reply into the slice that target points to, and returns what the
// rest of the reply says about pages. The spec expects the items at a dotted path.
func List(reply Value, target any, path string, request Request, judge Judge) (*Page, error) {
	envelope, err := flatten("", reply, judge)
	if err != nil {
		return nil, err
	}
	list := reflect.ValueOf(target).Elem()
	list.SetZero()

	expected := envelope.Get(path)
	foundAt, found := path, expected.Type() == "array"
	if !found {
		foundAt, found = findList(envelope, list.Type().Elem())
	}
	page := &Page{request: request, moved: foundAt != path}
	if found {
		page.Items = envelope.Get(foundAt)
		envelope = envelope.with(foundAt, "")
	}
	if err := page.readEnvelope(envelope, judge); err != nil {
		return nil, err
	}

	if !found || foundAt != path {
		// A null in place of the list is an empty one, if the reply also says that there is nothing.
		isEmpty := expected == "null" && page.fields.Total != nil && page.Total == 0
		drift := scai.Drift{Field: path, Expected: "array", Got: expected.Type(), Fatal: !found && !isEmpty}
		if err := judge(drift); err != nil || !found {
			return page, err
		}
	}
	err = Into(page.Items, target, Rules{Judge: judge})
	page.count = list.Len()
	return page, err
}

// flatten lists the members of an envelope by dotted path, and fails if its top or its "data"
// reports a failure. It goes into the objects in which the services put a list or its paging.
// A reply that is not an object is at the path "".
func flatten(path string, v Value, judge Judge) (Object, error) {
	object := v.Object()
	if path == "" || path == "data" {
		if err := checkObject(v, object, nil, judge); err != nil {
			return nil, err
		}
	}
	isContainer := path == "" || slices.Contains([]string{"data", "meta", "pagination"}, lastKey(path))
	if v.Type() != "object" || !isContainer || strings.Count(path, ".") > 1 {
		return Object{{Key: path, Value: v}}, nil
	}
	var members Object
	for _, member := range object {
		inner, err := flatten(strings.TrimPrefix(path+"."+cmp.Or(member.Key, "?"), "."), member.Value, judge)
		if err != nil {
			return nil, err
		}
		members = append(members, inner...)
	}
	return members, nil
}

func lastKey(path string) string { return path[strings.LastIndexByte(path, '.')+1:] }

// findList returns the path of the only member that could hold items of type t. An empty
// array or a null could. An object could too, but a filled array is taken before it.
func findList(envelope Object, t reflect.Type) (path string, found bool) {
	var candidates Object
	hasObject := false
	for _, member := range envelope {
		key := strings.TrimPrefix(member.Key, "data.")
		if strings.Contains(key, ".") || slices.Contains(envelopeKeys, key) || isPagingKey(key) || key == "meta" {
			continue
		}
		hasObject = hasObject || member.Value.Type() == "object"
		isEmptyList := member.Value.IsNull() || member.Value.Type() == "array" && member.Value.IsEmpty()
		if isEmptyList || firstItem(member.Value).Type() == describe(t) {
			candidates = append(candidates, member)
		}
	}
	if len(candidates) != 1 {
		return "", false
	}
	only := candidates[0]
	return only.Key, only.Value.Type() == "array" && (!only.Value.IsEmpty() || !hasObject)
}

func firstItem(v Value) Value {
	for item := range v.Items() {
		return item
	}
	return ""
}
