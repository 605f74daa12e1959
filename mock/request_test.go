package mock_test

import (
	"io"
	"net/http"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
)

// No goroutine may outlive the platforms of these tests.
func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// whoami is a route of each service that an admin's token opens.
var whoami = map[string]string{
	mock.Flow:  "/api/v1/flows",
	mock.Key:   "/api/v1/admin/users/",
	mock.Vault: "/v1/auth/whoami",
	mock.Grid:  "/v1/me",
	mock.Send:  "/v3/auth/me",
}

type answer struct {
	status int
	body   string
}

// send makes a request with no SDK in between.
func send(t *testing.T, p *mock.Platform, method, url, token, body string) answer {
	t.Helper()
	req := expect.Call(http.NewRequestWithContext(t.Context(), method, url, strings.NewReader(body))).OK(t)
	req.Header.Set("Content-Type", "application/json")
	if strings.HasPrefix(body, "--part") {
		req.Header.Set("Content-Type", "multipart/form-data; boundary=part")
	}
	if token != "" {
		req.Header.Set("Authorization", "Bearer "+token)
	}
	resp, err := p.RoundTrip(req)
	expect.OK(t, err)
	defer resp.Body.Close()
	return answer{resp.StatusCode, string(expect.Call(io.ReadAll(resp.Body)).OK(t))}
}
