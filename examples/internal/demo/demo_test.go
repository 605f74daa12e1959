package demo_test

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/examples/internal/demo"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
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

func TestA401SaysWhenTheTokenHasExpired(t *testing.T) {
	p := mock.Start(t)
	expired := expect.Call(p.Mint(mock.TokenSpec{UserID: "usr_bob", Lifetime: -time.Minute})).OK(t)
	tests := map[string]struct {
		token    string
		status   int
		wantHint bool
	}{
		"an expired token": {expired, 401, true},
		"another status":   {expired, 404, false},
		"a valid token":    {p.Token("usr_bob"), 401, false},
		"no token":         {"", 401, false},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			example := func(context.Context, *demo.Env) error { return &scai.Error{Status: test.status} }
			variables := map[string]string{"SCAIKEY_BASE_URL": "unused", "SCAIKEY_ACCESS_TOKEN": test.token}
			_, err := demo.Output(t.Context(), example, variables)
			expect.Equal(t, strings.Contains(err.Error(), "SCAIKEY_ACCESS_TOKEN has expired"), test.wantHint)
		})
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
