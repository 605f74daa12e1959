package openapi_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
)

func TestTheSpecsUseNothingThatBreaksOtherTools(t *testing.T) {
	forbidden := map[string]string{
		"<<:":       "YAML 1.2 has no merge keys, so write the fields out",
		"x-go-type": "Go types belong in config/overlay.yaml",
	}
	paths := expect.Call(filepath.Glob("*.yaml")).OK(t)
	expect.Equal(t, len(paths), 6)
	for _, path := range paths {
		lines := strings.Split(string(expect.Call(os.ReadFile(path)).OK(t)), "\n")
		for i, line := range lines {
			for text, reason := range forbidden {
				if strings.Contains(line, text) {
					t.Errorf("%s:%d: %s", path, i+1, reason)
				}
			}
		}
	}
}
