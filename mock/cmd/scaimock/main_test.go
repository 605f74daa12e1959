package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
)

// TestMain lets the test binary stand in for the program.
func TestMain(m *testing.M) {
	if os.Getenv("RUN_AS_SCAIMOCK") == "" {
		os.Exit(m.Run())
	}
	main()
}

type program struct {
	*exec.Cmd
	t   *testing.T
	env map[string]string
	log strings.Builder // Read it only after Wait.
}

func start(t *testing.T, args ...string) *program {
	p := &program{Cmd: exec.CommandContext(t.Context(), os.Args[0], append([]string{"-port", "0"}, args...)...), t: t, env: map[string]string{}}
	p.Env, p.Stderr = []string{"RUN_AS_SCAIMOCK=1", "GORACE=atexit_sleep_ms=0"}, &p.log
	lines := bufio.NewScanner(expect.Call(p.StdoutPipe()).OK(t))
	expect.OK(t, p.Start())
	t.Cleanup(func() { _ = p.Wait() }) // The test's context has killed it.
	for p.env["SCAIMOCK_URL"] == "" && lines.Scan() {
		name, value, _ := strings.Cut(lines.Text(), "=")
		p.env[name] = value
	}
	expect.Contains(t, p.env["SCAIMOCK_URL"], "http://127.0.0.1:")
	return p
}

// curl sends what curl -d would, and returns the status and the body. The address
// and the headers may use the program's variables.
func (p *program) curl(method, url, body string, headers ...string) string {
	p.t.Helper()
	expand := func(text string) string { return os.Expand(text, func(name string) string { return p.env[name] }) }
	req := expect.Call(http.NewRequest(method, expand(url), strings.NewReader(expand(body)))).OK(p.t)
	req.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	for _, header := range headers {
		name, value, _ := strings.Cut(expand(header), ": ")
		if req.Header.Set(name, value); name == "Host" {
			req.Host = value
		}
	}
	resp, err := http.DefaultClient.Do(req)
	expect.OK(p.t, err)
	defer resp.Body.Close()
	return fmt.Sprint(resp.StatusCode, " ", string(expect.Call(io.ReadAll(resp.Body)).OK(p.t)))
}

// signIn puts a user's token into $TOKEN.
func (p *program) signIn(user string) {
	var reply struct {
		AccessToken string `json:"access_token"`
	}
	expect.OK(p.t, json.Unmarshal([]byte(p.curl("POST", "$SCAIMOCK_URL/tokens", `{"user_id":"`+user+`"}`)[4:]), &reply))
	p.env["TOKEN"] = reply.AccessToken
}

const bearer, asJSON = "Authorization: Bearer $TOKEN", "Content-Type: application/json"

func TestTheControlAPI(t *testing.T) {
	p := start(t, "-deploy-auth", "api_key")
	expect.Equal(t, []string{p.env["SCAIFLOW_DEPLOY_AUTH"], p.env["SCAIGRID_API_KEY"]}, []string{"api_key", ""})
	p.signIn("usr_bob")
	for _, step := range [][4]string{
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
		expect.Contains(t, p.curl(step[0], step[1], step[2], bearer), step[3])
	}
	for _, header := range []string{"Origin: https://evil.example", "Origin: null", "Sec-Fetch-Site: cross-site", "Host: evil.example"} {
		expect.Contains(t, p.curl("POST", "$SCAIMOCK_URL/tokens", `{"user_id":"usr_bob"}`, header), "403")
	}
}

// These are the vendor's own curl commands.
func TestThePublishedRequests(t *testing.T) {
	p := start(t)
	p.signIn("usr_alice")
	expect.Contains(t, p.curl("POST", "$SCAIGRID_BASE_URL/v1/api-keys",
		`{"name": "production-integration", "expires_at": "2127-04-22T00:00:00Z", "assigned_user_id": null}`, bearer), `"key":"sgk_`)
	expect.Equal(t, p.curl("POST", "$SCAIFLOW_BASE_URL/api/v1/tenants/me/scaigrid_credentials",
		`{"api_key": "sgk_xxxxxxxxxxxx", "base_url": "https://scaigrid.scailabs.ai"}`, bearer, asJSON), "204 ")
	expect.Contains(t, p.curl("POST", "$SCAISEND_BASE_URL/api/admin/group-mappings",
		`{"group_id": "grp_devs", "role_id": "role_developer"}`, bearer, asJSON), "201")
	p.signIn("usr_root")
	expect.Contains(t, p.curl("GET", "$SCAISEND_BASE_URL/api/admin/tenants?partner_id=prt_acme", "", bearer), "tnt_acme", "tnt_globex")
}

func TestItLogsAndStopsCleanly(t *testing.T) {
	for _, signal := range []os.Signal{syscall.SIGINT, syscall.SIGTERM} {
		p := start(t, "-world", "../../world/testdata/v1.yaml")
		p.signIn("usr_erin")
		p.curl("GET", "$SCAIGRID_BASE_URL/v1/me", "", bearer)
		expect.OK(t, p.Process.Signal(signal))
		expect.OK(t, p.Wait())
		expect.Contains(t, p.log.String(), "control POST /tokens 200\n", "scaigrid GetMe 200 credential=user_jwt caller=usr_erin tenant=tnt_cafe\n")
		expect.Equal(t, strings.Count(p.log.String(), "\n"), 2)
	}
}

func TestBadFlags(t *testing.T) {
	for args, want := range map[string]string{
		"-host 0.0.0.0": "-allow-remote", "-host=": "-allow-remote", "-port 65535": "-port", "-deploy-auth jwt": "user_jwt",
		"world.yaml": "-world", "-world missing.yaml": "missing.yaml", "-world main.go": "main.go: world:",
	} {
		expect.Says(t, run(t.Context(), strings.Fields(args), io.Discard, io.Discard), want)
	}
}
