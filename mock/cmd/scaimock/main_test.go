package main

import (
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock/world"
)

func TestTheControlAPI(t *testing.T) {
	p := start(t, "-deploy-auth", "api_key", "-allow-origin", "https://shop.example, http://localhost:5173")
	expect.Contains(t, p.env["SCAIMOCK_URL"], "http://127.0.0.1:")
	expect.Contains(t, p.curl("GET", "$SCAIGRID_BASE_URL/health", "", "Origin: http://localhost:5173"), "200 http://")
	expect.Equal(t, []string{p.env["SCAIFLOW_DEPLOY_AUTH"], p.env["SCAIGRID_API_KEY"]}, []string{"api_key", ""})
	p.signIn("usr_bob")
	for _, step := range []struct{ method, url, body, want string }{
		{"GET", "$SCAIGRID_BASE_URL/v1/me", "", `"id":"usr_bob"`},
		{"POST", "$SCAIMOCK_URL/faults", `{"service":"scaigrid","operation":"GetMe","retry_after":"3s"}`, "200"},
		{"GET", "$SCAIGRID_BASE_URL/v1/me", "", "429"},
		{"GET", "$SCAIMOCK_URL/calls?service=scaigrid", "", `"credential":"user_jwt","status":429,"faulted":true`},
		{"DELETE", "$SCAIMOCK_URL/faults", "", "200"},
		{"POST", "$SCAIMOCK_URL/clock", `{"advance":"2h"}`, `200 {"now":`},
		{"GET", "$SCAIGRID_BASE_URL/v1/me", "", "AUTH_TOKEN_EXPIRED"},
		{"POST", "$SCAIMOCK_URL/reset", "", "200"},
		{"GET", "$SCAIMOCK_URL/calls", "", `{"calls":[]}`},
		{"GET", "$SCAIGRID_BASE_URL/v1/me", "", `"id":"usr_bob"`},
		{"POST", "$SCAIMOCK_URL/tokens", `{"user_id":"nobody"}`, `400 {"error":"mock: there is no user`},
		{"POST", "$SCAIMOCK_URL/tokens", `{"user":"usr_bob"}`, "unknown field"},
		{"POST", "$SCAIMOCK_URL/clock", `{"advance":"-1h"}`, "only forward"},
		{"POST", "$SCAIMOCK_URL/clock", `{}`, "advance is required"},
		{"POST", "$SCAIMOCK_URL/faults", `{"service":"scaigrid","operation":"Nope","status":500}`, "400"},
	} {
		expect.Contains(t, p.curl(step.method, step.url, step.body, bearer), step.want)
	}
	for _, header := range []string{
		"Origin: https://evil.example", "Origin: null", "Sec-Fetch-Site: cross-site", "Host: evil.example",
		"Origin: http://localhost:5173",
	} {
		expect.Contains(t, p.curl("GET", "$SCAIMOCK_URL/", "", header, "Accept: text/html"), "403")
		expect.Contains(t, p.curl("POST", "$SCAIMOCK_URL/tokens", `{"user_id":"usr_bob"}`, header), "403")
	}
}

// These are the vendor's own curl commands.
func TestThePublishedRequests(t *testing.T) {
	p := start(t)
	p.signIn("usr_alice")
	expect.Contains(t, p.curl("POST", "$SCAIGRID_BASE_URL/v1/api-keys",
		`{"name": "production-integration", "expires_at": "2127-04-22T00:00:00Z", "assigned_user_id": null}`,
		bearer), `"key":"sgk_`)
	expect.Equal(t, p.curl("POST", "$SCAIFLOW_BASE_URL/api/v1/tenants/me/scaigrid_credentials",
		`{"api_key": "sgk_xxxxxxxxxxxx", "base_url": "https://scaigrid.scailabs.ai"}`, bearer, asJSON), "204 ")
	expect.Contains(t, p.curl("POST", "$SCAISEND_BASE_URL/api/admin/group-mappings",
		`{"group_id": "grp_devs", "role_id": "role_developer"}`, bearer, asJSON), "201")
	p.signIn("usr_root")
	expect.Contains(t, p.curl("GET", "$SCAISEND_BASE_URL/api/admin/tenants?partner_id=prt_acme", "", bearer),
		"tnt_acme", "tnt_globex")
}

func TestItLogsAndStopsCleanly(t *testing.T) {
	for _, signal := range []os.Signal{syscall.SIGINT, syscall.SIGTERM} {
		p := start(t, "-world", "../../world/testdata/v1.yaml")
		p.signIn("usr_erin")
		p.curl("GET", "$SCAIGRID_BASE_URL/v1/me", "", bearer)
		expect.OK(t, p.Process.Signal(signal))
		expect.OK(t, p.Wait())
		expect.Contains(t, p.log.String(), "control POST /tokens 200\n",
			"scaigrid GetMe 200 credential=user_jwt caller=usr_erin tenant=tnt_cafe\n")
		expect.Equal(t, strings.Count(p.log.String(), "\n"), 2)
	}
}

func TestBadFlags(t *testing.T) {
	for args, want := range map[string]string{
		"-host 0.0.0.0":                "-allow-remote",
		"-host=":                       "-allow-remote",
		"-port 65535":                  "-port",
		"-deploy-auth jwt":             "user_jwt",
		"world.yaml":                   "-world",
		"-world missing.yaml":          "missing.yaml",
		"-world main.go":               "main.go: world:",
		"-public-host http://scaimock": "not a bare name",
		"-public-host scaimock:8410":   "not a bare name",
		"-allow-origin *":              "not an origin",
		"-health":                      "must not be 0",
	} {
		expect.Says(t, run(t.Context(), strings.Fields("-port 0 "+args), io.Discard, io.Discard), want)
	}
}

func TestASignalStopsItWhileItReadsTheWorld(t *testing.T) {
	p := command(t, "-world", "/dev/stdin")
	file := expect.Call(p.StdinPipe()).OK(t)
	expect.OK(t, p.Start())
	// This is more than a pipe holds, so the program is reading by the time that it is written.
	expect.Call(io.WriteString(file, strings.Repeat("# More is to come.\n", 100_000))).OK(t)
	expect.OK(t, p.Process.Signal(syscall.SIGTERM))
	expect.OK(t, p.Wait())
}

func TestEveryStartPrintsTheSameCredentials(t *testing.T) {
	changes := func(name, _ string) bool { return strings.HasSuffix(name, "_URL") || name == "SCAIKEY_ACCESS_TOKEN" }
	first, second := start(t).env, start(t).env
	maps.DeleteFunc(first, changes)
	maps.DeleteFunc(second, changes)
	expect.Equal(t, second, first)
	// Users' files hold these, so no release may change them.
	expect.Equal(t, first["SCAIKEY_CLIENT_ID"], "50d24afccc7f09792f3a6493d0883ee5")
}

func TestAMadeUpKeyMayBeCopiedIntoTheWorld(t *testing.T) {
	earlier := world.Default()
	fillStableSecrets(&earlier)
	w := world.Default()
	w.SendKeys = append(w.SendKeys, earlier.SendKeys[0], world.SendKey{Tenant: "tnt_acme"})
	fillStableSecrets(&w)
	expect.Call(w.Complete()).OK(t)
}

func TestEveryOptionHasAFlag(t *testing.T) {
	source := string(expect.Call(os.ReadFile("flags.go")).OK(t))
	option := regexp.MustCompile(`(?m)^func ([A-Z]\w*)\(.*\) Option \{`)
	found := 0
	for _, path := range expect.Call(filepath.Glob("../../*.go")).OK(t) {
		for _, match := range option.FindAllSubmatch(expect.Call(os.ReadFile(path)).OK(t), -1) {
			found++
			name := string(match[1])
			if name != "InMemory" && !strings.Contains(source, "mock."+name+"(") { // A program needs its sockets.
				t.Errorf("no flag sets mock.%s", name)
			}
		}
	}
	expect.Equal(t, found > 0, true)
	expect.Contains(t, start(t, "-mustache-only").curl("GET", "$SCAIMOCK_URL/world", ""), `"mustache_only":true`)
	expect.Contains(t, start(t, "-strict").curl("GET", "$SCAIMOCK_URL/world", ""), `"mustache_only":true`)
}

func TestTheRecipeInTheDocsEndsWhetherOrNotItStarts(t *testing.T) {
	page := expect.Call(os.ReadFile("../../../docs/scaimock.md")).OK(t)
	recipe := string(regexp.MustCompile(`(?s): > scaimock\.env.*?set \+a\n`).Find(page))
	taken := start(t).port("SCAIMOCK_URL")
	for port, want := range map[int]string{0: "ready at http://127.0.0.1:", taken - controlPort: "already in use"} {
		script := strings.Replace(recipe, "./scaimock ", fmt.Sprintf("%q -port %d ", os.Args[0], port), 1)
		shell := exec.CommandContext(t.Context(), "sh", "-c", script+`[ -z "$SCAIMOCK_URL" ] || kill $!
			echo "ready at $SCAIMOCK_URL"`)
		shell.Dir = t.TempDir()
		shell.Env = append([]string{"PATH=" + os.Getenv("PATH")}, programEnv...)
		expect.Contains(t, string(expect.Call(shell.CombinedOutput()).OK(t)), want)
	}
}

func TestVersionFlagPrintsAndStartsNothing(t *testing.T) {
	var stdout strings.Builder
	expect.OK(t, run(t.Context(), []string{"-version"}, &stdout, io.Discard))
	expect.Equal(t, stdout.String(), "scaimock (devel)\n") // A test binary has no version.
}
