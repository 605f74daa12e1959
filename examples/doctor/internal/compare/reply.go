package compare

import (
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/scai-go/scai/examples/doctor/internal/report"
	"github.com/scai-go/scai/internal/spec"
)

// Rename is a field of a reply that seems to have another name.
type Rename struct {
	// Path leads to the field within the reply's object, or within an item of its list.
	Path string
	// Theirs is empty if the new name is not certain. Candidates then lists the possible ones.
	Ours, Theirs, Candidates string
}

// Difference reports the rename.
func (r Rename) Difference(service, operation string, fails bool) report.Difference {
	d := report.Difference{
		Service:    service,
		Operations: []string{operation},
		Kind:       report.KindReplyField,
		Field:      r.Path,
		Result:     report.FailIf(fails),
		Detail:     fmt.Sprintf("%s seems to be called %s", r.Path, r.Theirs),
		Remedy:     report.RenameInReply(r.Theirs, r.Ours),
	}
	if r.Theirs == "" {
		d.Detail = fmt.Sprintf("%s is missing; the candidates for its name are: %s", r.Path, r.Candidates)
		d.Remedy = report.ChooseInReply()
	}
	return d
}

func newRename(path, name string, match nameMatch) Rename {
	return Rename{Path: path, Ours: name, Theirs: match.certain, Candidates: strings.Join(match.candidates, ", ")}
}

// UnknownFields are the keys of a reply that its spec lacks.
type UnknownFields struct {
	// Renames are those that are like a missing field's name. A client cannot tell an
	// optional field with another name from one that was left out.
	Renames []Rename
	// Unread holds the paths of the others.
	Unread []string
}

// FindUnknownFields looks through a reply, but not into free-form maps, whose keys are values.
func FindUnknownFields(op spec.Operation, status int, body []byte) UnknownFields {
	response := op.Responses.Status(status)
	var value any
	if response == nil || response.Value.Content[jsonMedia] == nil || json.Unmarshal(body, &value) != nil {
		return UnknownFields{}
	}
	schema := response.Value.Content[jsonMedia].Schema
	if schema == nil {
		return UnknownFields{}
	}
	for _, key := range op.PayloadPath(schema) {
		if inner := schema.Value.Properties[key]; inner != nil {
			schema = inner
		}
		if inner := asNode(value)[key]; inner != nil {
			value = inner
		}
	}

	var found UnknownFields
	found.search(schema, value, "")
	return found
}

// fieldName is what a key must look like to be repeated. Any other is more likely data.
var fieldName = regexp.MustCompile(`^[a-z][a-zA-Z_]{0,39}$`)

func (s *UnknownFields) search(reference *openapi3.SchemaRef, value any, path string) {
	schema := spec.WithoutNull(reference.Value)
	if items, ok := value.([]any); ok && schema.Items != nil {
		if path != "" { // Paths start within the items of a reply that is a list.
			path += "[]"
		}
		for _, item := range items {
			s.search(schema.Items, item, path)
		}
	}
	object := asNode(value)
	if object == nil || spec.IsFreeForm(schema) {
		return
	}

	unknown := slices.DeleteFunc(object.keys(), func(key string) bool { return !fieldName.MatchString(key) })
	var missing []string
	for _, name := range slices.Sorted(maps.Keys(schema.Properties)) {
		field := schema.Properties[name]
		aliases := slices.Concat(node(field.Extensions).texts("x-aliases"), node(field.Value.Extensions).texts("x-aliases"))
		key, found := keyIn(object, name, aliases)
		if !found {
			missing = append(missing, name)
			continue
		}
		unknown = without(unknown, key)
		s.search(field, object[key], join(path, name))
	}

	matches := matchNames(typeName(reference.Ref), missing, unknown, schema.Required)
	for _, name := range missing {
		if match, found := matches[name]; found {
			unknown = without(unknown, match.certain)
			s.Renames = appendNew(s.Renames, newRename(join(path, name), name, match))
		}
	}
	// An object with none of the expected fields may be a map.
	if len(missing) < len(schema.Properties) {
		for _, key := range unknown {
			s.Unread = appendNew(s.Unread, join(path, key))
		}
	}
}

// appendNew adds an item once, to a list that stays short enough to read.
func appendNew[T comparable](list []T, item T) []T {
	const longest = 50
	if len(list) >= longest || slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}
