package demo_test

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/examples/internal/demo"
	"github.com/scai-go/scai/internal/dev/expect"
)

func TestOnlyA403NamesTheCredential(t *testing.T) {
	for status, isNamed := range map[int]bool{403: true, 404: false} {
		example := func(_ context.Context, env *demo.Env) error {
			env.Needs("an admin's token")
			return &scai.Error{Status: status}
		}
		_, err := demo.Output(t.Context(), example, map[string]string{"SCAIKEY_BASE_URL": "unused"})
		expect.Equal(t, strings.HasSuffix(err.Error(), "This example needs an admin's token"), isNamed)
	}
}

func TestEachExampleSaysWhichCredentialItNeeds(t *testing.T) {
	// The doctor reports each missing permission itself, and the other two sign their own user in.
	exempt := []string{"doctor", "login", "webapp"}
	for _, path := range expect.Call(filepath.Glob("../../*/main.go")).OK(t) {
		source := string(expect.Call(os.ReadFile(path)).OK(t))
		if !strings.Contains(source, "env.Needs(") && !slices.Contains(exempt, filepath.Base(filepath.Dir(path))) {
			t.Errorf("%s does not call env.Needs", path)
		}
	}
}
