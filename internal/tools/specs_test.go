package tools_test

import (
	"path/filepath"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
)

// The root module's version of kin-openapi can read OpenAPI 3.1, but cannot validate it.
func TestSpecsAreValidOpenAPI(t *testing.T) {
	paths, err := filepath.Glob("../../openapi/scai*.yaml")
	if err != nil || len(paths) == 0 {
		t.Fatalf("found no specs: %v", err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			spec, err := openapi3.NewLoader().LoadFromFile(path)
			if err != nil {
				t.Fatal(err)
			}
			if err := spec.Validate(t.Context()); err != nil {
				t.Error(err)
			}
		})
	}
}
