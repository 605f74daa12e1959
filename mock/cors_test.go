package mock_test

import (
	"net/http"
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaikey"
)

// expectOrigin checks a preflight, and a refusal's reply, at each of the five fakes.
func expectOrigin(t *testing.T, p *mock.Platform, origin string, allowed bool) {
	t.Helper()
	want := ""
	if allowed {
		want = origin
	}
	for service, path := range whoami {
		for method, status := range map[string]int{http.MethodOptions: 204, http.MethodGet: 401} {
			req := expect.Call(http.NewRequestWithContext(t.Context(), method, p.URL(service)+path, nil)).OK(t)
			req.Header.Set("Origin", origin)
			req.Header.Set("Access-Control-Request-Method", http.MethodPatch)
			req.Header.Set("Access-Control-Request-Headers", "authorization,content-type")
			resp, err := p.RoundTrip(req)
			expect.OK(t, err)
			expect.OK(t, resp.Body.Close())
			expect.Equal(t, resp.StatusCode, status)
			expect.Equal(t, resp.Header.Get("Access-Control-Allow-Origin"), want)
		}
	}
}

func TestOnlyTheOriginsThatWereNamedAreAllowed(t *testing.T) {
	w := world.Default()
	w.Key.AllowedOrigins = []string{"https://Shop.example:443/"}
	p := mock.Start(t, mock.InMemory(), mock.WithWorld(w), mock.WithAllowedOrigins("http://localhost:5173"))
	for origin, allowed := range map[string]bool{
		"http://localhost:5173":         true,
		"https://shop.example":          true,
		"http://localhost:5174":         false,
		"http://shop.example":           false,
		"https://shop.example.org.test": false,
		"null":                          false,
	} {
		expectOrigin(t, p, origin, allowed)
	}
}

func TestOriginsFollowTheApplications(t *testing.T) {
	const first, second = "https://first.example", "https://second.example"
	p, ctx := mock.Start(t, mock.InMemory()), t.Context()
	alice := p.Key("usr_alice")
	register := func(origins ...string) string {
		return expect.Call(alice.CreateApplication(ctx, scaikey.CreateApplicationRequest{
			Name:            "page",
			ApplicationType: scaikey.ApplicationTypeSPA,
			Scope:           scaikey.ApplicationScopeTenant,
			AllowedOrigins:  origins,
		})).OK(t).ID
	}
	one, other := register(first), register(first, "*")
	expectOrigin(t, p, second, false)

	move := scaikey.UpdateApplicationRequest{AllowedOrigins: []string{second}}
	expect.Call(alice.UpdateApplication(ctx, one, move)).OK(t)
	expectOrigin(t, p, first, true)
	expectOrigin(t, p, second, true)

	expect.OK(t, alice.DeleteApplication(ctx, other))
	expectOrigin(t, p, first, false)
	expect.OK(t, p.Reset())
	expectOrigin(t, p, second, false)
}
