package fake

import (
	"encoding/json"
	"slices"
	"strings"
)

// Object is an envelope or an error body, whose keys depend on the service.
type Object map[string]any

// Set puts a value at a dotted path.
func (o Object) Set(path string, value any) {
	key, rest, nested := strings.Cut(path, ".")
	if !nested {
		o[key] = value
		return
	}
	if _, ok := o[key].(Object); !ok {
		o[key] = Object{}
	}
	o[key].(Object).Set(rest, value)
}

// encoded is a reply's JSON, on its way into an envelope.
type encoded []byte

// appendTo writes an envelope with its keys sorted. Unlike json.Marshal, it does not scan the
// encoded reply a second time. The keys are the fakes' own, and need no escaping.
func (o Object) appendTo(out []byte) []byte {
	keys := make([]string, 0, 8)
	for key := range o {
		keys = append(keys, key)
	}
	slices.Sort(keys)
	out = append(out, '{')
	for i, key := range keys {
		if i > 0 {
			out = append(out, ',')
		}
		out = append(out, '"')
		out = append(out, key...)
		out = append(out, `":`...)
		switch value := o[key].(type) {
		case encoded:
			out = append(out, value...)
		case Object:
			out = value.appendTo(out)
		default:
			out = append(out, must(json.Marshal(value))...)
		}
	}
	return append(out, '}')
}
