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
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
)

const (
	bearer = "Authorization: Bearer $TOKEN"
	asJSON = "Content-Type: application/json"
)

// TestMain lets the test binary stand in for the program.
func TestMain(m *testing.M) {
	if os.Getenv("RUN_AS_SCAIMOCK") == "" {
		os.Exit(m.Run())
	}
	main()
}

var programEnv = []string{"RUN_AS_SCAIMOCK=1", "GORACE=atexit_sleep_ms=0"}

type program struct {
	*exec.Cmd
	t   *testing.T
	env map[string]string
	log strings.Builder // Read it only after Wait.
}

// command prepares the program, on free ports unless args say otherwise.
func command(t *testing.T, args ...string) *program {
	cmd := exec.CommandContext(t.Context(), os.Args[0], append([]string{"-port", "0"}, args...)...)
	p := &program{Cmd: cmd, t: t, env: map[string]string{}}
	p.Env = programEnv
	p.Stderr = &p.log
	t.Cleanup(func() { _ = p.Wait() }) // The test's context has killed it.
	return p
}

// start runs the program until it is ready.
func start(t *testing.T, args ...string) *program {
	p := command(t, args...)
	lines := bufio.NewScanner(expect.Call(p.StdoutPipe()).OK(t))
	expect.OK(t, p.Start())
	for p.env["SCAIMOCK_URL"] == "" {
		if !lines.Scan() {
			t.Fatal(p.Wait(), p.log.String())
		}
		name, value, _ := strings.Cut(lines.Text(), "=")
		p.env[name] = value
	}
	return p
}

func (p *program) expand(text string) string {
	return os.Expand(text, func(name string) string { return p.env[name] })
}

// curl sends what curl -d would, and returns the status and the body. The address, the body
// and the headers may use the program's variables. Whatever host it names, it goes to loopback.
func (p *program) curl(method, url, body string, headers ...string) string {
	p.t.Helper()
	req := expect.Call(http.NewRequest(method, p.expand(url), strings.NewReader(p.expand(body)))).OK(p.t)
	req.URL.Host = "127.0.0.1:" + req.URL.Port()
	req.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	for _, header := range headers {
		name, value, _ := strings.Cut(p.expand(header), ": ")
		req.Header.Set(name, value)
		if name == "Host" {
			req.Host = value
		}
	}
	resp, err := http.DefaultClient.Do(req)
	expect.OK(p.t, err)
	defer resp.Body.Close()
	reply := expect.Call(io.ReadAll(resp.Body)).OK(p.t)
	return fmt.Sprintf("%d %s%s", resp.StatusCode, resp.Header.Get("Access-Control-Allow-Origin"), reply)
}

// signIn puts a user's token into $TOKEN.
func (p *program) signIn(user string) {
	var reply struct {
		AccessToken string `json:"access_token"`
	}
	body := strings.TrimPrefix(p.curl("POST", "$SCAIMOCK_URL/tokens", `{"user_id":"`+user+`"}`), "200 ")
	expect.OK(p.t, json.Unmarshal([]byte(body), &reply))
	p.env["TOKEN"] = reply.AccessToken
}
