package sample_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock/internal/sample"
)

func validate(t *testing.T, schema string, value []byte) error {
	t.Helper()
	const address = "urn:sample"
	compiler := jsonschema.NewCompiler()
	compiler.AssertFormat()
	expect.OK(t, compiler.AddResource(address, expect.Call(jsonschema.UnmarshalJSON(strings.NewReader(schema))).OK(t)))
	compiled := expect.Call(compiler.Compile(address)).OK(t)
	return compiled.Validate(expect.Call(jsonschema.UnmarshalJSON(bytes.NewReader(value))).OK(t))
}

func TestAValueFitsItsSchema(t *testing.T) {
	for _, schema := range []string{
		`{}`,
		`{"type":["null","integer"],"minimum":5,"multipleOf":4}`,
		`{"type":"integer","exclusiveMaximum":-3}`,
		`{"type":"integer","minimum":-9007199254740991,"maximum":9007199254740991}`,
		`{"type":"number","exclusiveMinimum":0,"exclusiveMaximum":1}`,
		`{"type":"number","minimum":0.3,"maximum":0.9,"multipleOf":0.1}`,
		`{"type":"number","minimum":0.01,"multipleOf":0.01,"maximum":0.07}`,
		`{"type":"integer","minimum":1.5,"multipleOf":2.5}`,
		`{"type":"string","minLength":9}`,
		`{"type":"string","maxLength":2}`,
		`{"type":"string","pattern":"^[A-Z]{2}-\\d+$","minLength":8}`,
		`{"type":"string","pattern":"^(ab|c)*$","minLength":3,"maxLength":4}`,
		`{"type":"string","format":"date-time"}`,
		`{"type":"string","format":"email","pattern":"^[a-z]+@acme\\.example$"}`,
		`{"type":"array","items":{"type":"string","format":"uuid"},"minItems":3,"uniqueItems":true}`,
		`{"type":"array","items":{"type":"integer","maximum":1},"minItems":3,"uniqueItems":true}`,
		`{"type":"array","prefixItems":[{"const":7},{"type":"boolean"}],"items":false}`,
		`{"type":"array","maxItems":0}`,
		`{"type":"object","required":["a"],"additionalProperties":{"enum":["x"]}}`,
		`{"type":"object","properties":{"a":false,"b":true},"additionalProperties":false}`,
		`{"properties":{"kids":{"type":"array","items":{"$ref":"#"}}},"required":["kids"]}`,
		`{"$defs":{"n":{"properties":{"next":{"anyOf":[{"$ref":"#/$defs/n"},{"type":"null"}]}},"required":["next"]}},
			"$ref":"#/$defs/n"}`,
		`{"$defs":{"a":{"required":["a"],"properties":{"a":{"type":"string"}}}},
			"allOf":[{"$ref":"#/$defs/a"},{"required":["b"],"properties":{"b":{"type":"integer"}}}]}`,
		`{"oneOf":[{"type":"integer","minimum":2,"maximum":1},{"type":"boolean"}]}`,
	} {
		value, err := sample.JSON([]byte(schema))
		if err == nil {
			err = validate(t, schema, value)
		}
		if err != nil {
			t.Errorf("%s: got %s: %v", schema, value, err)
		}
	}
}

func TestASchemaThatCannotBeFittedSaysWhy(t *testing.T) {
	for schema, why := range map[string]string{
		`{"type":"integer","minimum":2,"maximum":1}`:         "no value fits",
		`{"required":["a"],"properties":{"a":{"$ref":"#"}}}`: "requires itself",
		`{"$ref":"other.json"}`:                              "it has no other.json",
		`{"type":"array","minItems":1000000000}`:             "too large",
		`{"type":"string","minLength":1000000000}`:           "too large",
	} {
		expect.Says(t, expect.Call(sample.JSON([]byte(schema))).Err(), why)
	}
}
