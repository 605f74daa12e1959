package spec_test

import (
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/spec"
)

func eachSpec(t *testing.T, test func(*testing.T, *spec.Spec)) {
	for _, service := range spec.Services {
		t.Run(service, func(t *testing.T) { test(t, expect.Call(spec.Load(service)).OK(t)) })
	}
}

func TestEachOperationSaysWhatIsKnownAndWhatItNeeds(t *testing.T) {
	eachSpec(t, func(t *testing.T, s *spec.Spec) {
		for _, op := range s.Operations {
			switch {
			case !slices.Contains([]string{"documented", "partial", "named", "assumed"}, op.Text("x-evidence")):
				t.Errorf("%s has no x-evidence", op.OperationID)
			case op.ExternalDocs == nil || !strings.HasPrefix(op.ExternalDocs.URL, "https://www.scailabs.ai/"):
				t.Errorf("%s cites no page of the vendor's", op.OperationID)
			case op.Open() == (op.Text("x-permission") != ""):
				t.Errorf("%s must have either x-permission or an empty security", op.OperationID)
			case op.Responses.Default() == nil:
				t.Errorf("%s has no refusal", op.OperationID)
			}
		}
	})
}

// Without the mark a type gets no LogValue, and slog's JSON handler shows its secrets.
func TestEachTypeWithASecretIsMarked(t *testing.T) {
	eachSpec(t, func(t *testing.T, s *spec.Spec) {
		for name, schema := range s.Components.Schemas {
			marks := schema.Value.Extensions
			isGoStruct := len(schema.Value.Properties) > 0 && marks["x-wire-only"] == nil
			if isGoStruct && marks["x-holds-secret"] == nil && holdsSecret(schema, nil) {
				t.Errorf("%s needs x-holds-secret", name)
			}
		}
	})
}

func holdsSecret(ref *openapi3.SchemaRef, within []*openapi3.Schema) bool {
	if ref == nil || slices.Contains(within, ref.Value) || ref.Value.Extensions["x-wire-only"] != nil {
		return false
	}
	s := ref.Value
	inner := append(openapi3.SchemaRefs{s.Items, s.AdditionalProperties.Schema}, s.AnyOf...)
	for _, property := range s.Properties {
		inner = append(inner, property)
	}
	return s.Format == "password" || spec.IsSecretDocument(s) ||
		slices.ContainsFunc(inner, func(ref *openapi3.SchemaRef) bool { return holdsSecret(ref, append(within, s)) })
}

func TestDifferencesAreFound(t *testing.T) {
	op, _ := expect.Call(spec.Load("scaikey")).OK(t).Operation("ListUsers")
	expect.Equal(t, op.CheckRequest(url.Values{"page": {"1"}, "size": {"1"}}, nil), []spec.Difference{
		{Text: "the query parameter size is not in the spec"},
	})
	expect.Equal(t, op.CheckReply(202, "", nil), []spec.Difference{{Text: "the status 202 is not in the spec"}})

	reply := []byte(`{"items":[{"id":1},{"id":2,"bob@acme.example":1},{}]}`)
	expect.Equal(t, op.CheckReply(200, "application/json", reply), []spec.Difference{
		{Text: "body.items[].(a key) is not in the spec", Harmless: true},
		{Text: "body.items[].id has another type"},
		{Text: "body.items[].id is missing"},
	})
}

// Generators for other languages read an object with no fields as one that accepts nothing.
func TestEachFreeFormObjectSaysSoAndEachOperationHasATag(t *testing.T) {
	eachSpec(t, func(t *testing.T, s *spec.Spec) {
		for name, schema := range s.Components.Schemas {
			checkFreeForm(t, name, schema)
		}
		for _, op := range s.Operations {
			if len(op.Tags) != 1 || s.Tags.Get(op.Tags[0]) == nil {
				t.Errorf("%s needs one of the spec's tags", op.OperationID)
			}
			for _, response := range op.Responses.Map() {
				for _, media := range response.Value.Content {
					checkFreeForm(t, op.OperationID, media.Schema)
				}
			}
		}
	})
}

func checkFreeForm(t *testing.T, path string, ref *openapi3.SchemaRef) {
	if ref == nil || ref.Ref != "" {
		return // A named schema is checked under its name.
	}
	s := ref.Value
	takesKeys := s.AdditionalProperties.Has != nil || s.AdditionalProperties.Schema != nil
	isOpen := len(s.Properties) == 0 || s.Extensions["x-keep-unknown"] != nil
	if s.Type.Includes("object") && isOpen && !takesKeys {
		t.Errorf("%s needs additionalProperties", path)
	}
	for name, property := range s.Properties {
		checkFreeForm(t, path+"."+name, property)
	}
	for _, inner := range slices.Concat(s.AnyOf, s.OneOf, openapi3.SchemaRefs{s.Items, s.AdditionalProperties.Schema}) {
		checkFreeForm(t, path+"[]", inner)
	}
}

func TestTheVendorsExampleOfAVaultWebhookFitsTheSpec(t *testing.T) {
	op, _ := expect.Call(spec.Load("scaivault")).OK(t).Operation("GetWebhook")
	reply := []byte(`{"id": "wh_1",
		"statistics": {"deliveries_24h": 40, "success_rate_24h": 0.95, "avg_latency_ms": 87},
		"last_delivery": {"id": "del_1", "timestamp": "2026-04-23T14:00:00Z", "status": "success", "response_code": 200}}`)
	expect.Equal(t, op.CheckReply(200, "application/json", reply), nil)
}
