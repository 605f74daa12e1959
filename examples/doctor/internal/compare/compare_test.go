package compare_test

import (
	"bytes"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/scai-go/scai/examples/doctor/internal/compare"
	"github.com/scai-go/scai/examples/doctor/internal/report"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/spec"
)

func outcomeOf(t *testing.T, service string, document []byte) compare.Outcome {
	t.Helper()
	read := expect.Call(compare.Read(bytes.NewReader(document))).OK(t)
	return expect.Call(read.Compare(service)).OK(t)
}

// linesOf returns an operation's differences.
func linesOf(outcome compare.Outcome, operation string) []string {
	var lines []string
	for _, d := range outcome.Differences {
		if slices.Contains(d.Operations, operation) {
			lines = append(lines, fmt.Sprint(d.Result, " ", d.Detail))
		}
	}
	return lines
}

func TestDocumentsThatFastAPIWrote(t *testing.T) {
	want := map[string][]string{
		"GetSecret": nil,
		"PutSecret": nil,
		"DeleteSecret": {
			"FAIL the header x-ticket is required, and the SDK never sends it",
			"FAIL the query parameter reason is required, and the SDK never sends it",
		},
		"CreatePolicy": {
			"note the document has POST /v1/policies/, which differs in its final slash; " +
				"FastAPI redirects the call, which a proxy in front of it may break",
			"FAIL the request field rules[].conditions.require_mfa must be array, and the SDK sends boolean",
			"FAIL the request field owner_team is required, and the SDK never sends it",
		},
		"GetVersion": {"note the object comes under data, not bare"},
		"ListAuditExports": {
			"note the list comes under results, not under exports",
			"note estimated_records seems to be called estimatedRecords",
			"FAIL status is object, and the SDK expects string",
		},
		"AcknowledgeEvents": {
			"FAIL the request field event_ids is not in the document; the candidates for its name are: ids",
		},
		"UpdateWebhook": {
			"FAIL PATCH /v1/webhooks/{webhook_id} is not in the document; the closest is PUT /v1/webhooks/{id}",
		},
		"EnableRotationPolicy": {
			"FAIL POST /v1/rotation/policies/{rotation_policy_id}/enable is not in the document; " +
				"the closest is POST /v1/rotation-policies/{id}/enable",
		},
	}
	for _, file := range []string{"fastapi-0.92.0.json", "fastapi-0.115.11.json"} {
		t.Run(file, func(t *testing.T) {
			outcome := outcomeOf(t, "scaivault", expect.Call(os.ReadFile("testdata/"+file)).OK(t))
			got := map[string][]string{}
			for operation := range want {
				got[operation] = linesOf(outcome, operation)
			}
			expect.Equal(t, got, want)
			expect.Equal(t, outcome.Matched, 7)
			expect.Equal(t, outcome.Untyped, []string{
				"GET /v1/dynamic/engines", "POST /v1/rotation-policies/{id}/enable", "PUT /v1/webhooks/{id}",
			})

			var moved []string
			for _, d := range outcome.Differences {
				if d.Kind == report.KindRoute && d.Go() != "" {
					moved = append(moved, d.Operations...)
				}
			}
			expect.Equal(t, moved, []string{"CreatePolicy", "EnableRotationPolicy", "UpdateWebhook"})
		})
	}
}

func ownDocument(t *testing.T, service string) []byte {
	return expect.Call(expect.Call(spec.Load(service)).OK(t).MarshalJSON()).OK(t)
}

func TestEachSpecAgreesWithItself(t *testing.T) {
	for _, service := range spec.Services {
		outcome := outcomeOf(t, service, ownDocument(t, service))
		expect.Equal(t, outcome, compare.Outcome{Matched: outcome.Total, Total: outcome.Total})
	}
}

func TestAnApplicationThatIsMountedUnderAPrefix(t *testing.T) {
	mounted := bytes.ReplaceAll(ownDocument(t, "scaiflow"), []byte(`"/api/v1/`), []byte(`"/v1/`))
	expect.Equal(t, outcomeOf(t, "scaiflow", mounted).Differences, nil)
}

// replying returns a document in which ScaiGrid's GetMe has a reply.
func replying(schema, components string) []byte {
	return fmt.Appendf(nil, `{"openapi": "3.1.0", "components": {"schemas": {%s}}, "paths": {"/v1/me": {"get": {
		"responses": {"200": {"content": {"application/json": {"schema": %s}}}}}}}}`, components, schema)
}

func TestSchemasOfAReply(t *testing.T) {
	me := func(roles string) string {
		return `{"properties": {"data": {"additionalProperties": true, "properties": {"roles": ` + roles + `}}}}`
	}
	const objects = "FAIL roles[] is object, and the SDK expects string"
	tests := []struct{ name, schema, components, want string }{
		{"untyped", `{}`, ``, ""},
		{"any object", `{"type": "object"}`, ``, ""},
		{"untyped data", `{"properties": {"data": {}}}`, ``, ""},
		{"untyped items", me(`{"type": "array", "items": {}}`), ``, ""},
		{"a list of types", me(`{"type": ["array", "null"], "items": {"type": "object"}}`), ``, objects},
		{"one of two types fits", me(`{"anyOf": [{"type": "integer"}, {"type": "array"}]}`), ``, ""},
		{"a text for a list", me(`{"type": "string"}`), ``, "note roles is string, and the SDK expects array"},
		{
			"a chain of references",
			me(`{"$ref": "#/components/schemas/A"}`),
			`"A": {"$ref": "#/components/schemas/B"}, "B": {"allOf": [{"type": "array", "items": {"type": "object"}}]}`,
			objects,
		},
		{"a circle", me(`{"$ref": "#/components/schemas/A"}`), `"A": {"anyOf": [{"$ref": "#/components/schemas/A"}]}`, ""},
		{"a reference to nothing", me(`{"$ref": "#/components/schemas/A"}`), ``, ""},
		{"a reference to another file", me(`{"$ref": "other.json#/A"}`), ``, ""},
		{"keywords of the wrong types", me(`{"type": 7, "items": [], "anyOf": {}, "properties": true}`), ``, ""},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			outcome := outcomeOf(t, "scaigrid", replying(test.schema, test.components))
			expect.Equal(t, strings.Join(linesOf(outcome, "GetMe"), "\n"), test.want)
		})
	}
}

func TestReferencesThatDoubleAtEachStepAreReadOnce(t *testing.T) {
	components := `"S30": {"type": "boolean"}`
	for i := range 30 {
		next := fmt.Sprintf(`{"$ref": "#/components/schemas/S%d"}`, i+1)
		components += fmt.Sprintf(`, "S%d": {"anyOf": [%s, %[2]s]}`, i, next)
	}
	outcome := outcomeOf(t, "scaigrid", replying(`{"$ref": "#/components/schemas/S0"}`, components))
	expect.Contains(t, strings.Join(linesOf(outcome, "GetMe"), "\n"), "FAIL the reply is boolean")
}

func TestDocumentsThatCannotBeUsed(t *testing.T) {
	var manyRoutes strings.Builder
	for i := range 10_001 {
		fmt.Fprintf(&manyRoutes, `"/r%d": {"get": {}},`, i)
	}
	tests := []struct{ name, document, want string }{
		{"empty", ``, "not valid JSON"},
		{"cut short", `{"openapi": "3.1.0", "paths": {`, "not valid JSON, from byte 31"},
		{"YAML", "openapi: 3.1.0\n", "not valid JSON"},
		{"nested without end", strings.Repeat("[", 1<<20), "not valid JSON"},
		{"another kind", `{"detail": "PRIVATE"}`, "not an OpenAPI 3 document"},
		{"a list", `[]`, "not an OpenAPI 3 document"},
		{"no routes", `{"openapi": "3.1.0", "paths": []}`, "no routes"},
		{"huge", strings.Repeat(" ", 17<<20), "larger than 16 MiB"},
		{"too many routes", `{"openapi": "3.1.0", "paths": {` + manyRoutes.String() + `"/": {}}}`, "more than 10000 routes"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			expect.Says(t, expect.Call(compare.Read(strings.NewReader(test.document))).Err(), test.want)
		})
	}
}

func FuzzCompare(f *testing.F) {
	f.Add(expect.Call(os.ReadFile("testdata/fastapi-0.115.11.json")).OK(f))
	f.Fuzz(func(t *testing.T, data []byte) {
		document, err := compare.Read(bytes.NewReader(data))
		if err != nil {
			return
		}
		outcome, _ := document.Compare("scaivault")
		for _, d := range outcome.Differences {
			if d.Remedy.Advice == "" {
				t.Errorf("no remedy for %+v", d)
			}
		}
	})
}
