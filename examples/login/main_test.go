package main

import (
	"bufio"
	"context"
	"encoding/base64"
	"io"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/examples/internal/demo"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaikey"
)

func TestOnTheFakes(t *testing.T) {
	expect.Contains(t, expect.Call(demo.Output(t.Context(), run, nil)).OK(t), "Signed in as usr_bob of tnt_acme",
		"Refreshed")
	expect.Says(t, expect.Call(demo.Output(t.Context(), run, nil, "-email", "nobody@acme.example")).Err(),
		"login_required")
}

func TestThroughABrowser(t *testing.T) {
	p := mock.Start(t)
	variables, args := p.Env(), []string{"-email", "carol@acme.example", "-port", "0"}
	printed, out := io.Pipe()
	go func() {
		out.CloseWithError(demo.Run(t.Context(), run, args, func(name string) string { return variables[name] }, out))
	}()
	var all string
	lines := bufio.NewScanner(printed)
	for lines.Scan() {
		if all += lines.Text(); strings.HasPrefix(lines.Text(), p.URL(mock.Key)) {
			// The port is known only now, so the redirect URI is registered this late.
			update := scaikey.UpdateApplicationRequest{
				RedirectURIs: expect.Call(url.Parse(lines.Text())).OK(t).Query()["redirect_uri"],
			}
			expect.Call(p.Key("usr_root").UpdateApplication(t.Context(), "app_platform", update)).OK(t)
			resp, err := http.Get(lines.Text())
			expect.OK(t, err)
			expect.OK(t, resp.Body.Close())
		}
	}
	expect.OK(t, lines.Err())
	expect.Contains(t, all, "real deployment", "Signed in as usr_carol")
}

func TestEnvPrintsOnlyTheAssignment(t *testing.T) {
	tests := map[string]struct {
		args []string
		want string
	}{
		"by default":       {[]string{"-env"}, "openid profile email"},
		"for the vault":    {[]string{"-env", "-vault"}, "secrets:read secrets:write"},
		"with more scopes": {[]string{"-scope", "email,secrets:list", "-env"}, "openid profile email secrets:list"},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			printed := expect.Call(demo.Output(t.Context(), run, nil, test.args...)).OK(t)
			assignment := regexp.MustCompile(`^export SCAIKEY_ACCESS_TOKEN='[\w-]+\.([\w-]+)\.[\w-]+'\n$`)
			match := assignment.FindStringSubmatch(printed)
			if match == nil {
				t.Fatalf("printed %q", printed)
			}
			expect.Contains(t, string(expect.Call(base64.RawURLEncoding.DecodeString(match[1])).OK(t)), test.want)
		})
	}
}

func TestEnvPrintsNothingForAShellToRunAfterAFailure(t *testing.T) {
	for _, args := range [][]string{{"-env", "-email", "nobody@acme.example"}, {"-unknown", "-env"}, {"-env", "-h"}} {
		printed, err := demo.Output(t.Context(), run, nil, args...)
		if err == nil || printed != "" {
			t.Errorf("%v printed %q and returned %v", args, printed, err)
		}
	}
}

func TestATokenIsQuotedForTheShell(t *testing.T) {
	printToken := func(_ context.Context, env *demo.Env) error {
		return export(env, scai.Tokens{AccessToken: scai.NewSecret("a'$(b) c")})
	}
	printed := expect.Call(demo.Output(t.Context(), printToken, map[string]string{"SCAIKEY_BASE_URL": "unused"})).OK(t)
	expect.Contains(t, printed, `export SCAIKEY_ACCESS_TOKEN='a'\''$(b) c'`)
}

func TestSaveStoresAPrivateSession(t *testing.T) {
	path := filepath.Join(t.TempDir(), "session.json")
	printed := expect.Call(demo.Output(t.Context(), run, nil, "-save", path)).OK(t)
	tokens := expect.Call(demo.SessionFile(path).Load(t.Context())).OK(t)
	if tokens.RefreshToken.IsZero() || strings.Contains(printed, "Refreshed") {
		t.Errorf("the file must hold an unspent refresh token; the output was %q", printed)
	}
	if runtime.GOOS != "windows" {
		expect.Equal(t, expect.Call(os.Stat(path)).OK(t).Mode().Perm(), 0o600)
	}
}
