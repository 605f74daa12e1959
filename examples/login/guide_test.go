//go:build unix

package main

import (
	"bufio"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaikey"
)

const repository = "../.."

// startScaimock returns the variables that scaimock prints.
func startScaimock(t *testing.T) map[string]string {
	program := filepath.Join(t.TempDir(), "scaimock")
	expect.OK(t, exec.CommandContext(t.Context(), "go", "build", "-o", program, repository+"/mock/cmd/scaimock").Run())
	scaimock := exec.CommandContext(t.Context(), program, "-port", "0", "-strict")
	lines := bufio.NewScanner(expect.Call(scaimock.StdoutPipe()).OK(t))
	expect.OK(t, scaimock.Start())
	t.Cleanup(func() { _ = scaimock.Wait() }) // The test's context has killed it.

	variables := map[string]string{}
	for variables["SCAIMOCK_URL"] == "" && lines.Scan() {
		name, value, _ := strings.Cut(lines.Text(), "=")
		variables[name] = value
	}
	return variables
}

// register does step 1 with the scopes in the guide's table, and a free port in place of 8400.
func register(t *testing.T, variables map[string]string, guide string) (port int) {
	listener := expect.Call(net.Listen("tcp", "127.0.0.1:0")).OK(t)
	defer listener.Close()
	update := scaikey.UpdateApplicationRequest{RedirectURIs: []string{fmt.Sprintf("http://%s/callback", listener.Addr())}}
	for _, row := range regexp.MustCompile(`(?m)^\| \w+ scopes.*`).FindAllString(guide, -1) {
		for _, scopes := range regexp.MustCompile("`([a-z][a-z: ]+)`").FindAllStringSubmatch(row, -1) {
			update.AllowedScopes = append(update.AllowedScopes, strings.Fields(scopes[1])...)
		}
	}

	key := expect.Call(scaikey.New(variables["SCAIKEY_BASE_URL"])).OK(t)
	oauth := expect.Call(scaikey.NewOAuth(key, scaikey.OAuthConfig{
		ClientID:     variables["SCAIKEY_CLIENT_ID"],
		ClientSecret: scai.NewSecret(variables["SCAIKEY_CLIENT_SECRET"]),
	})).OK(t)
	admin := key.With(scai.WithCredential(oauth.ServiceCredential()))
	expect.Call(admin.UpdateApplication(t.Context(), "app_platform", update)).OK(t)
	return listener.Addr().(*net.TCPAddr).Port
}

func TestTheGuidesCommandsWorkOnScaimock(t *testing.T) {
	guide := string(expect.Call(os.ReadFile(repository + "/docs/guides/trying-your-deployment.md")).OK(t))
	variables := startScaimock(t)
	port := register(t, variables, guide)

	// The shell gets only the variables that the guide exports, with scaimock's values.
	var script string
	for _, block := range regexp.MustCompile("(?s)```sh\n(.*?)```").FindAllStringSubmatch(guide, -1) {
		script += block[1]
	}
	script = regexp.MustCompile(`export \w+=.*`).ReplaceAllStringFunc(script, func(line string) string {
		name, _, _ := strings.Cut(strings.TrimPrefix(line, "export "), "=")
		return fmt.Sprintf("export %s=%s", name, variables[name])
	})
	script = strings.Replace(script, "login -env", fmt.Sprint("login -env -port ", port), 1)

	shell := exec.CommandContext(t.Context(), "sh", "-ec", script)
	shell.Dir = repository
	shell.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool { return strings.HasPrefix(variable, "SCAI") })
	var printed, messages strings.Builder
	shell.Stdout = &printed
	lines := bufio.NewScanner(expect.Call(shell.StderrPipe()).OK(t))
	expect.OK(t, shell.Start())
	for lines.Scan() {
		fmt.Fprintln(&messages, lines.Text())
		if strings.HasPrefix(lines.Text(), variables["SCAIKEY_BASE_URL"]) {
			page, err := http.Get(lines.Text() + "&login_hint=usr_alice")
			expect.OK(t, err)
			expect.OK(t, page.Body.Close())
		}
	}
	if err := shell.Wait(); err != nil {
		t.Fatalf("%v\n%s\n%s", err, &messages, &printed)
	}
	expect.Contains(t, messages.String(), "Open this address", "Signed in.", "tenant tnt_acme", "Stays permanently")
	expect.Contains(t, printed.String(),
		"Nothing is wrong", "Nothing was changed", "The deployment was changed", "Say hello.")
}
