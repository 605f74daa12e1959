package compare

import (
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/scai-go/scai/internal/doctor/report"
	"github.com/scai-go/scai/internal/spec"
)

// Rename is a field of a reply that seems to have another name.
type Rename struct {
	// Path leads to the field within the reply's object, or within an item of its list.
	Path         string
	Ours, Theirs string
}

// Difference reports the rename.
func (r Rename) Difference(service, operation string, fails bool) report.Difference {
	return report.Difference{
		Service:    service,
		Operations: []string{operation},
		Kind:       report.KindReplyField,
		Field:      r.Path,
		Result:     report.FailIf(fails),
		Detail:     fmt.Sprintf("%s seems to be called %s", r.Path, r.Theirs),
		Remedy:     report.RenameInReply(r.Theirs, r.Ours),
	}
}

// Renames looks through a reply for unknown keys that are like a missing field's name. A
// client cannot tell an optional field with another name from one that was left out.
//
// It does not look into free-form maps, whose keys are values.
func Renames(op spec.Operation, status int, body []byte) []Rename {
	response := op.Responses.Status(status)
	var value any
	if response == nil || response.Value.Content[jsonMedia] == nil || json.Unmarshal(body, &value) != nil {
		return nil
	}
	schema := response.Value.Content[jsonMedia].Schema
	if schema == nil {
		return nil
	}
	wrapper := op.ListAt()
	if op.Extensions["x-list"] == nil && schema.Ref == "" { // An inline object is an envelope.
		wrapper = "data"
	}
	for key := range strings.SplitSeq(wrapper, ".") {
		if inner := schema.Value.Properties[key]; inner != nil {
			schema = inner
		}
		if inner := asNode(value)[key]; inner != nil {
			value = inner
		}
	}

	var found []Rename
	findRenames(schema.Value, value, "", func(r Rename) {
		r.Path = strings.TrimPrefix(r.Path, "[].")
		if !slices.Contains(found, r) {
			found = append(found, r)
		}
	})
	return found
}

// fieldName is what a key must look like to be repeated. Any other is more likely data.
var fieldName = regexp.MustCompile(`^[a-z][a-zA-Z_]{0,39}$`)

func findRenames(schema *openapi3.Schema, value any, path string, found func(Rename)) {
	if len(schema.AnyOf) > 0 {
		schema = schema.AnyOf[0].Value // The SDK's specs use anyOf only to allow null.
	}
	if items, ok := value.([]any); ok && schema.Items != nil {
		for _, item := range items {
			findRenames(schema.Items.Value, item, path+"[]", found)
		}
	}
	object := asNode(value)
	more := schema.AdditionalProperties
	isFreeForm := schema.Extensions["x-keep-unknown"] != nil || more.Has != nil || more.Schema != nil
	if object == nil || isFreeForm {
		return
	}

	unknown := slices.DeleteFunc(object.keys(), func(key string) bool {
		return schema.Properties[key] != nil || !fieldName.MatchString(key)
	})
	for _, name := range slices.Sorted(maps.Keys(schema.Properties)) {
		field := schema.Properties[name]
		aliases := slices.Concat(node(field.Extensions).texts("x-aliases"), node(field.Value.Extensions).texts("x-aliases"))
		if key, ok := keyIn(object, name, aliases); ok {
			findRenames(field.Value, object[key], join(path, name), found)
			continue
		}
		if other := likeliestName(name, unknown, slices.Contains(schema.Required, name)); other != "" {
			found(Rename{Path: join(path, name), Ours: name, Theirs: other})
		}
	}
}
