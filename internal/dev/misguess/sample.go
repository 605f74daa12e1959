package misguess

import (
	"encoding/json"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"time"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/scai-go/scai/internal/spec"
)

// Sample makes a value that fits a schema and has every field. Its strings are digits, and
// its lists have one item, so that both have another spelling.
func Sample(schema *openapi3.Schema, random *rand.Rand) any {
	schema = spec.WithoutNull(schema)
	digits := strconv.Itoa(1 + random.IntN(1_000_000))
	switch {
	case len(schema.Enum) > 0:
		return schema.Enum[random.IntN(len(schema.Enum))]
	case schema.Example != nil:
		return schema.Example
	case schema.Format == "date-time":
		return time.Unix(1_500_000_000+random.Int64N(1<<29), 0).UTC().Format(time.RFC3339)
	case isBase64(schema):
		return "aGk="
	case schema.Type.Includes("string") || schema.Type == nil:
		return digits
	case schema.Type.Includes("integer"), schema.Type.Includes("number"):
		return json.Number(digits)
	case schema.Type.Includes("boolean"):
		return random.IntN(2) == 0
	case schema.Type.Includes("array"):
		return []any{Sample(schema.Items.Value, random)}
	}

	object := map[string]any{}
	for _, name := range slices.Sorted(maps.Keys(schema.Properties)) {
		object[name] = Sample(schema.Properties[name].Value, random)
	}
	if values := schema.AdditionalProperties.Schema; values != nil {
		object["key"+digits] = Sample(values.Value, random)
	}
	return object
}

// isBase64 reads contentEncoding from the encoded schema, because older versions of kin-openapi have no field for it.
func isBase64(schema *openapi3.Schema) bool {
	encoded, _ := schema.MarshalYAML()
	keywords, _ := encoded.(map[string]any)
	return keywords["contentEncoding"] == "base64" || schema.Format == "byte"
}
