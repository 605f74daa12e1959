package mock_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/spec"
)

// The routes check the limits of a query by generated code, and the handlers those of a body by hand.
// This test keeps both the same as the specs.
func TestTheFakesEnforceTheLimitsInTheSpecs(t *testing.T) {
	guard(t, func(f *fixture) func(spec.Operation) {
		return func(op spec.Operation) {
			f.exceedQueryLimits(op)
			if op.BodySchema() == nil || op.Open() {
				return
			}
			var valid any
			expect.OK(f.t, json.Unmarshal([]byte(f.body(op, "changed")), &valid))
			for _, value := range beyondLimits(op.BodySchema(), valid) {
				body := string(expect.Call(json.Marshal(value)).OK(f.t))
				f.want(op, fmt.Sprintf("%.300s", body), f.asOwner(op, body), 400, 422)
			}
		}
	})
}

func (f *fixture) exceedQueryLimits(op spec.Operation) {
	original := f.queries
	defer func() { f.queries = original }()
	for _, p := range op.Parameters {
		if p.Value.In != "query" {
			continue
		}
		for _, value := range beyondLimits(p.Value.Schema.Value, nil) {
			query := fmt.Sprintf("%s=%v", p.Value.Name, value)
			f.queries = map[string]string{op.OperationID: query}
			f.want(op, query, f.asOwner(op, ""), 400, 422)
		}
	}
}

// beyondLimits returns variants of a valid value, each of which is just beyond one limit of the schema.
// The valid value is nil if the request leaves it out.
func beyondLimits(schema *openapi3.Schema, valid any) []any {
	if schema.Extensions["x-keep-unknown"] == "lenient" {
		return nil // A flow's graph is stored as it is, and checked when it is compiled.
	}
	var variants []any
	if schema.Min != nil {
		variants = append(variants, *schema.Min-1)
	}
	if schema.Max != nil {
		variants = append(variants, *schema.Max+1)
	}
	if schema.MinLength > 0 {
		variants = append(variants, strings.Repeat("a", int(schema.MinLength)-1))
	}
	if schema.MaxLength != nil {
		variants = append(variants, strings.Repeat("a", int(*schema.MaxLength)+1))
	}
	if schema.Items != nil {
		variants = append(variants, beyondListLimits(schema, valid)...)
	}
	object, _ := valid.(map[string]any)
	for name, property := range schema.Properties {
		for _, value := range beyondLimits(property.Value, object[name]) {
			variant := map[string]any{}
			maps.Copy(variant, object)
			variant[name] = value
			variants = append(variants, variant)
		}
	}
	return variants
}

func beyondListLimits(schema *openapi3.Schema, valid any) []any {
	var item any
	if list, _ := valid.([]any); len(list) > 0 {
		item = list[0]
	} else { // The sample is always JSON.
		_ = json.Unmarshal([]byte(sample(schema.Items.Value, nil, "aGk=")), &item)
	}
	var variants []any
	if schema.MinItems > 0 {
		variants = append(variants, slices.Repeat([]any{item}, int(schema.MinItems)-1))
	}
	if schema.MaxItems != nil {
		variants = append(variants, slices.Repeat([]any{item}, int(*schema.MaxItems)+1))
	}
	for _, value := range beyondLimits(schema.Items.Value, item) {
		variants = append(variants, []any{value})
	}
	return variants
}
