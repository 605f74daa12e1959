// Package spec reads the OpenAPI files, for the tests, the doctor and the
// generated docs. No client imports it.
package spec

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/scai-go/scai/openapi"
)

// Services names the specs.
var Services = []string{"scaiflow", "scaikey", "scaivault", "scaigrid", "scaisend"}

// Spec is one service's file.
type Spec struct {
	*openapi3.T
	// Operations are sorted by path and method.
	Operations []Operation
}

// Operation is a route, with its path's parameters merged into its own.
type Operation struct {
	*openapi3.Operation
	Method, Path string
}

var loaded sync.Map // Service to func() (*Spec, error).

// Load returns a service's spec, which must not be changed.
func Load(service string) (*Spec, error) {
	once, _ := loaded.LoadOrStore(service, sync.OnceValues(func() (*Spec, error) { return load(service) }))
	return once.(func() (*Spec, error))()
}

func load(service string) (*Spec, error) {
	data, err := openapi.Specs.ReadFile(service + ".yaml")
	if err != nil {
		return nil, err
	}
	doc, err := openapi3.NewLoader().LoadFromData(data)
	if err != nil {
		return nil, fmt.Errorf("%s.yaml: %w", service, err)
	}
	s := &Spec{T: doc}
	for path, item := range doc.Paths.Map() {
		for method, op := range item.Operations() {
			merged := *op
			merged.Parameters = slices.Concat(item.Parameters, op.Parameters)
			s.Operations = append(s.Operations, Operation{&merged, method, path})
		}
	}
	slices.SortFunc(s.Operations, func(a, b Operation) int {
		return cmp.Or(cmp.Compare(a.Path, b.Path), cmp.Compare(a.Method, b.Method))
	})
	return s, nil
}

// Operation finds an operation by its id.
func (s *Spec) Operation(id string) (Operation, bool) {
	i := slices.IndexFunc(s.Operations, func(op Operation) bool { return op.OperationID == id })
	if i < 0 {
		return Operation{}, false
	}
	return s.Operations[i], true
}

// Open reports whether the operation takes no bearer token.
func (op Operation) Open() bool { return op.Security != nil && len(*op.Security) == 0 }

// Text returns an extension such as x-evidence, or "".
func (op Operation) Text(extension string) string {
	text, _ := op.Extensions[extension].(string)
	return text
}

// ListAt returns the dotted path of a list's items, which is "" for a bare array.
func (op Operation) ListAt() string {
	list, _ := op.Extensions["x-list"].(map[string]any)
	at, _ := list["at"].(string)
	return at
}

// ListPath is [Operation.ListAt] key by key.
func (op Operation) ListPath() []string {
	return strings.FieldsFunc(op.ListAt(), func(r rune) bool { return r == '.' })
}

// PayloadPath returns the keys that lead to the object or the list in a reply with the given schema.
func (op Operation) PayloadPath(reply *openapi3.SchemaRef) []string {
	if op.Extensions["x-list"] == nil && reply.Ref == "" { // An inline object is an envelope.
		return []string{"data"}
	}
	return op.ListPath()
}

// BodySchema returns the schema of the JSON request body, or nil.
func (op Operation) BodySchema() *openapi3.Schema {
	if op.RequestBody == nil {
		return nil
	}
	if media := op.RequestBody.Value.Content["application/json"]; media != nil && media.Schema != nil {
		return media.Schema.Value
	}
	return nil
}

// IsSecretDocument reports whether a schema is a free-form object of secret values, such as a secret's data.
func IsSecretDocument(schema *openapi3.Schema) bool {
	return len(schema.Properties) == 0 && schema.Extensions["x-holds-secret"] == true
}
