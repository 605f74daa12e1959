package control

import (
	"encoding/json"
	"maps"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/scai-go/scai/internal/dev/expect"
)

var loadSpec = sync.OnceValues(func() (*openapi3.T, error) {
	return openapi3.NewLoader().LoadFromFile("../../../openapi/scaimock.yaml")
})

// operations returns those of the OpenAPI file, by their patterns.
func operations(t *testing.T) map[string]*openapi3.Operation {
	found := map[string]*openapi3.Operation{}
	for path, item := range expect.Call(loadSpec()).OK(t).Paths.Map() {
		for method, op := range item.Operations() {
			found[method+" "+path] = op
		}
	}
	return found
}

func jsonSchema(content openapi3.Content) *openapi3.Schema {
	return content["application/json"].Schema.Value
}

func inputSchema(op *openapi3.Operation) *openapi3.Schema {
	if op.RequestBody != nil {
		return jsonSchema(op.RequestBody.Value.Content)
	}
	query := openapi3.NewObjectSchema()
	for _, parameter := range op.Parameters {
		query.Properties[parameter.Value.Name] = parameter.Value.Schema
	}
	return query
}

func TestTheOpenAPIFileDescribesEveryRouteAndKey(t *testing.T) {
	described := operations(t)
	for _, route := range new(API).routes() {
		op := described[route.pattern]
		if op == nil {
			t.Errorf("the file lacks %s", route.pattern)
			continue
		}
		delete(described, route.pattern)
		compareKeys(t, route.pattern+" takes ", route.input, inputSchema(op))
		compareKeys(t, route.pattern+" gives ", route.output, jsonSchema(op.Responses.Status(200).Value.Content))
	}
	for pattern := range described {
		t.Errorf("%s is not served", pattern)
	}
}

// compareKeys fails unless a type and its schema have the same keys, at any depth but inside maps.
func compareKeys(t *testing.T, path string, goType reflect.Type, schema *openapi3.Schema) {
	switch {
	case goType.Implements(reflect.TypeFor[json.Marshaler]()): // A time, raw JSON, or a type of a service's spec.
	case goType.Kind() == reflect.Pointer:
		compareKeys(t, path, goType.Elem(), schema)
	case goType.Kind() == reflect.Slice && schema.Items != nil:
		compareKeys(t, path, goType.Elem(), schema.Items.Value)
	case goType.Kind() == reflect.Struct:
		properties := openapi3.Schemas{}
		maps.Copy(properties, schema.Properties)
		for _, part := range schema.AllOf {
			maps.Copy(properties, part.Value.Properties)
		}
		for _, field := range reflect.VisibleFields(goType) {
			key, _, _ := strings.Cut(field.Tag.Get("json"), ",")
			if property := properties[key]; property != nil {
				compareKeys(t, path+key+".", field.Type, property.Value)
				delete(properties, key)
			} else if !field.Anonymous {
				t.Errorf("%s%s, which the file lacks", path, key)
			}
		}
		for _, key := range slices.Sorted(maps.Keys(properties)) {
			t.Errorf("%s%s only in the file", path, key)
		}
	}
}
