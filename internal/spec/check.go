package spec

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"mime"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/getkin/kin-openapi/openapi3"
)

// Difference is one way in which a message does not fit. It names fields, never values.
type Difference struct {
	Text string
	// Harmless differences, an unknown field or enum value, never fail a decode.
	Harmless bool
}

func differs(format string, args ...any) []Difference {
	return []Difference{{Text: fmt.Sprintf(format, args...)}}
}

// CheckRequest lists how a request differs from the spec.
func (op Operation) CheckRequest(query url.Values, body []byte) (found []Difference) {
	for name := range query {
		if op.Parameters.GetByInAndName("query", name) == nil {
			found = append(found, differs("the query parameter %s is not in the spec", name)...)
		}
	}
	for _, p := range op.Parameters {
		if p.Value.In == "query" && p.Value.Required && !query.Has(p.Value.Name) {
			found = append(found, differs("the query parameter %s is missing", p.Value.Name)...)
		}
	}
	if schema := op.BodySchema(); schema != nil && len(body) > 0 {
		found = append(found, checkJSON(schema, body)...)
	}
	return found
}

// CheckReply lists how a reply differs from the spec.
func (op Operation) CheckReply(status int, contentType string, body []byte) []Difference {
	response := op.Responses.Status(status)
	if response == nil && status >= 400 {
		response = op.Responses.Default()
	}
	if response == nil {
		return differs("the status %d is not in the spec", status)
	}
	kind, _, _ := mime.ParseMediaType(contentType)
	media := response.Value.Content[kind]
	switch {
	case len(response.Value.Content) == 0 && len(body) == 0:
	case media == nil:
		return differs("a body of type %q is not in the spec", kind)
	case kind == "application/json" && media.Schema != nil:
		return checkJSON(media.Schema.Value, body)
	}
	return nil
}

func checkJSON(schema *openapi3.Schema, body []byte) []Difference {
	var value any
	if json.Unmarshal(body, &value) != nil {
		return differs("the body is not JSON")
	}
	found := describe(schema.VisitJSON(value, openapi3.MultiErrors()))
	found = append(found, unknownKeys(schema, value, "body")...)
	slices.SortFunc(found, func(a, b Difference) int { return cmp.Compare(a.Text, b.Text) })
	return slices.Compact(found)
}

var (
	listIndex = regexp.MustCompile(`\.\d+\b`)
	// A key of another shape is more likely data than a field's name.
	fieldName = regexp.MustCompile(`^[$_a-zA-Z][\w-]{0,31}$`)
)

// reasons holds the messages for the most common schema violations.
var reasons = map[string]string{
	"required": "is missing",
	"nullable": "is null",
	"type":     "has another type",
	"enum":     "has a value that is not listed",
}

// describe rewords kin-openapi's errors, which quote the value at fault.
func describe(err error) (found []Difference) {
	if err == nil {
		return nil
	}
	if many, ok := err.(openapi3.MultiError); ok { //nolint:errorlint // Its As method would find only the first.
		for _, one := range many {
			found = append(found, describe(one)...)
		}
		return found
	}
	broken, ok := errors.AsType[*openapi3.SchemaError](err)
	if !ok {
		return differs("the body does not fit the spec")
	}
	steps := append([]string{"body"}, broken.JSONPointer()...)
	path := listIndex.ReplaceAllString(strings.Join(steps, "."), "[]")
	rule := broken.SchemaField
	reason := cmp.Or(reasons[rule], "breaks the rule "+rule)
	return []Difference{{Text: path + " " + reason, Harmless: rule == "enum"}}
}

// unknownKeys lists the keys that the schema lacks, except in free-form objects.
func unknownKeys(schema *openapi3.Schema, value any, path string) (found []Difference) {
	schema = WithoutNull(schema)
	switch value := value.(type) {
	case []any:
		for _, item := range value {
			if schema.Items != nil {
				found = append(found, unknownKeys(schema.Items.Value, item, path+"[]")...)
			}
		}
	case map[string]any:
		for key, item := range value {
			property := schema.Properties[key]
			switch {
			case property != nil:
				found = append(found, unknownKeys(property.Value, item, path+"."+key)...)
			case !IsFreeForm(schema):
				name := cmp.Or(fieldName.FindString(key), "(a key)")
				found = append(found, Difference{Text: path + "." + name + " is not in the spec", Harmless: true})
			}
		}
	}
	return found
}

// IsFreeForm reports whether an object may have keys that its schema does not name.
func IsFreeForm(schema *openapi3.Schema) bool {
	additional := schema.AdditionalProperties
	takesAnyKey := additional.Has != nil || additional.Schema != nil || schema.Extensions["x-keep-unknown"] != nil
	return takesAnyKey || len(schema.Properties) == 0
}

// WithoutNull returns the first choice of an "anyOf" whose second is null, and any other schema as it is.
func WithoutNull(schema *openapi3.Schema) *openapi3.Schema {
	if len(schema.AnyOf) == 2 && schema.AnyOf[1].Value.Type.Is("null") {
		return schema.AnyOf[0].Value
	}
	return schema
}
