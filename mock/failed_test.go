package mock_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
)

func TestFailedCallsSayWhy(t *testing.T) {
	p := mock.Start(t, mock.InMemory())
	key := p.World().GridKeys[0].Key
	send(t, p, "GET", p.URL(mock.Grid)+"/v1/me", key, "")
	send(t, p, "GET", p.URL(mock.Grid)+"/v1/users/usr_bob", p.Token("usr_carol"), "")
	send(t, p, "GET", p.URL(mock.Grid)+"/v1/keys/"+key+"?a=b", "", "")
	send(t, p, "POST", p.URL(mock.Flow)+"/api/v1/flows", p.Token("usr_bob"), `{"name":7}`)

	var lines []string
	for _, call := range p.FailedCalls("", "") {
		lines = append(lines, call.String())
	}
	expect.Equal(t, lines, []string{
		"scaigrid GET /v1/users/usr_bob as usr_carol: 403 AUTHZ_PERMISSION_DENIED: " +
			"The caller lacks the permission users:manage",
		"scaigrid GET /v1/keys/[redacted]: 404 NOT_FOUND: Not Found",
		"scaiflow POST /api/v1/flows as usr_bob: 422: The request is not valid: name must not be this number",
	})
}

// loggedTest is a test whose outcome is given, and whose cleanups are run by hand.
type loggedTest struct {
	*testing.T
	failed   bool
	log      strings.Builder
	cleanups []func()
}

func (l *loggedTest) Failed() bool                    { return l.failed }
func (l *loggedTest) Cleanup(cleanup func())          { l.cleanups = append(l.cleanups, cleanup) }
func (l *loggedTest) Logf(format string, args ...any) { fmt.Fprintf(&l.log, format, args...) }

func TestOnlyAFailedTestLogsItsLastFailedCalls(t *testing.T) {
	logOf := func(failed bool) string {
		test := &loggedTest{T: t, failed: failed}
		p := mock.Start(test, mock.InMemory())
		for i := range 7 {
			send(t, p, "GET", fmt.Sprint(p.URL(mock.Grid), "/v1/users/", i), "", "")
		}
		for _, cleanup := range slices.Backward(test.cleanups) {
			cleanup()
		}
		return test.log.String()
	}
	expect.Equal(t, logOf(false), "")
	expect.Contains(t, logOf(true), "(5 of 7):\nscaigrid GET /v1/users/2: 401 AUTH_TOKEN_MISSING", "/v1/users/6")
}
