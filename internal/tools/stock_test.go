package tools_test

import (
	"os/exec"
	"path/filepath"
	"testing"

	// The generated clients import these packages, so go.mod must keep them.
	_ "github.com/oapi-codegen/runtime"
	_ "github.com/oapi-codegen/runtime/types"
)

// Other teams generate clients from the specs without our configuration, templates or overlay.
func TestAStockClientCompilesFromEachSpec(t *testing.T) {
	paths, err := filepath.Glob("../../openapi/scai*.yaml")
	if err != nil || len(paths) == 0 {
		t.Fatalf("found no specs: %v", err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			client := filepath.Join(t.TempDir(), "client.go")
			runGo(t, "tool", "oapi-codegen", "-generate", "types,client", "-package", "stock", "-o", client, path)
			runGo(t, "build", client)
		})
	}
}

func runGo(t *testing.T, args ...string) {
	t.Helper()
	if output, err := exec.CommandContext(t.Context(), "go", args...).CombinedOutput(); err != nil {
		t.Fatalf("go %s: %v\n%s", args[0], err, output)
	}
}
